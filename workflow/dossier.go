package workflow

import (
	"cmp"

	"platen/preservation/archive"
	"platen/preservation/record"
)

// dossier gathers all that the archive is to hold of a subject, and the description if it is an item.
func (s *session) dossier(subject record.Subject) (dossier archive.Dossier, description *record.Description, _ error) {
	var errs [3]error

	dossier.Revisions, errs[0] = s.tx.Revisions(subject)
	dossier.Events, errs[1] = s.tx.Events(subject)

	switch kind, id := subject.Split(); kind {
	case record.ItemKind:
		description, errs[2] = s.addItem(&dossier, id)
	case record.BatchKind:
		errs[2] = s.addBatch(&dossier, id)
	default:
		errs[2] = s.addRecord(&dossier, id)
	}

	return dossier, description, cmp.Or(errs[:]...)
}

func (s *session) addItem(dossier *archive.Dossier, id string) (_ *record.Description, err error) {
	if dossier.Item, err = s.tx.Item(id); err != nil {
		return nil, err
	}

	if dossier.Files, err = s.tx.Files(dossier.Item); err != nil {
		return nil, err
	}

	if dossier.Attachments, err = s.tx.Attachments(dossier.Item.Subject()); err != nil {
		return nil, err
	}

	v, err := s.itemView(dossier.Item, dossier.Files)
	if err != nil {
		return nil, err
	}

	return v.Description, nil
}

func (s *session) addBatch(dossier *archive.Dossier, id string) error {
	var errs [4]error

	dossier.Batch, errs[0] = s.tx.Batch(id)
	dossier.Arrivals, errs[1] = s.tx.Arrivals(id)
	dossier.Findings, errs[2] = s.tx.Findings(id)
	dossier.Attachments, errs[3] = s.tx.Attachments(record.SubjectOfBatch(id))

	return cmp.Or(errs[:]...)
}

func (s *session) addRecord(dossier *archive.Dossier, id string) error {
	links, err := s.tx.Links(id)
	if err != nil {
		return err
	}

	for _, link := range links {
		dossier.Relations = append(dossier.Relations, link.Relation)
	}
	dossier.Record, err = s.tx.Record(id)

	return err
}
