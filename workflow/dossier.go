package workflow

import (
	"cmp"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// dossier gathers all that the archive is to hold of a subject, and the holding if it is an item.
func (s *session) dossier(subject record.Subject) (dossier *archive.Dossier, holding *record.Holding, _ error) {
	var errs [3]error

	dossier = &archive.Dossier{}
	dossier.Revisions, errs[0] = s.tx.Revisions(subject)

	switch kind, id := subject.Split(); kind {
	case record.ItemKind:
		holding, errs[2] = s.addItem(dossier, id)
	case record.BatchKind:
		errs[2] = s.addBatch(dossier, id)
	case record.EditKind:
		errs[2] = s.addBulkEdit(dossier, id)
	case record.VocabularyKind:
		errs[2] = s.addVocabulary(dossier, id)
	case record.SettingsKind:
		dossier.Settings, errs[2] = s.archivedSettings()
	default:
		errs[2] = s.addRecord(dossier, id)
	}

	if holding != nil {
		dossier.Events = holding.Events
	} else {
		dossier.Events, errs[1] = s.tx.Events(subject)
	}

	return dossier, holding, cmp.Or(errs[:]...)
}

func (s *session) addItem(dossier *archive.Dossier, id string) (holding *record.Holding, err error) {
	if dossier.Item, err = s.tx.Item(id); err != nil {
		return nil, err
	}

	if dossier.Item.Status != record.Draft {
		dossier.Listings, err = s.tx.ListingsOf(id, catalog.AllItems, catalog.EuropeanaItems)
	}

	if err != nil || dossier.Item.Status == record.Purged {
		return holding, err
	}

	if dossier.Files, err = s.tx.Files(dossier.Item); err != nil {
		return nil, err
	}

	if holding, err = s.holding(dossier.Item, dossier.Files); err == nil {
		dossier.Attachments = holding.Attachments
	}

	return holding, err
}

func (s *session) addBatch(dossier *archive.Dossier, id string) error {
	var errs [5]error

	dossier.Batch, errs[0] = s.tx.Batch(id)
	dossier.Arrivals, errs[1] = s.tx.Arrivals(id)
	dossier.Findings, errs[2] = s.tx.Findings(id)
	dossier.Attachments, errs[3] = s.tx.Attachments(record.SubjectOfBatch(id))
	dossier.Unplaced, errs[4] = s.tx.UnplacedAttachments(id)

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

	if dossier.Record, err = s.tx.Record(id); err != nil {
		return err
	}
	dossier.Listings, err = s.tx.ListingsOf(id, catalog.List(dossier.Record.Type), catalog.Contexts)

	return err
}

func (s *session) addBulkEdit(dossier *archive.Dossier, id string) error {
	edit, items, err := s.tx.BulkEdit(id)

	dossier.Edit = &archive.EditDossier{BulkEdit: edit, Revisions: make(map[string]int, len(items))}
	for _, item := range items {
		dossier.Edit.Revisions[item.ItemID] = item.Revision
	}

	return err
}

func (s *session) addVocabulary(dossier *archive.Dossier, id string) error {
	all, err := s.tx.Vocabularies()
	if err != nil {
		return err
	}

	dossier.Vocabulary = &archive.VocabularyDossier{Vocabulary: record.Vocabulary{ID: id}, Deleted: true}
	if i := slices.IndexFunc(all, func(v record.Vocabulary) bool { return v.ID == id }); i >= 0 {
		dossier.Vocabulary = &archive.VocabularyDossier{Vocabulary: all[i]}
	}
	dossier.Terms.Offered, dossier.Terms.Former, err = s.tx.TermsOf(id)

	return err
}
