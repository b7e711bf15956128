package keep

import (
	"cmp"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// objectContents gathers all that the archive is to hold of a subject, and the holding if it is an item.
func objectContents(tx *core.Tx, subject record.Subject) (dossier *archive.Dossier, holding *record.Holding, _ error) {
	var errs [3]error

	dossier = &archive.Dossier{}
	dossier.Revisions, errs[0] = tx.Catalog.Revisions(subject)

	switch kind, id := subject.Split(); kind {
	case record.ItemKind:
		holding, errs[2] = addItem(tx, dossier, id)
	case record.BatchKind:
		errs[2] = addBatch(tx, dossier, id)
	case record.EditKind:
		errs[2] = addBulkEdit(tx, dossier, id)
	case record.VocabularyKind:
		errs[2] = addVocabulary(tx, dossier, id)
	case record.SettingsKind:
		dossier.Settings, errs[2] = tx.ArchivedSettings()
	default:
		errs[2] = addRecord(tx, dossier, id)
	}

	if holding != nil {
		dossier.Events = holding.Events
	} else {
		dossier.Events, errs[1] = tx.Catalog.Events(subject)
	}

	return dossier, holding, cmp.Or(errs[:]...)
}

func addItem(tx *core.Tx, dossier *archive.Dossier, id string) (holding *record.Holding, err error) {
	dossier.Item, err = tx.Catalog.Item(id)
	if err != nil {
		return nil, err
	}

	if dossier.Item.Status != record.Draft {
		dossier.Listings, err = tx.Catalog.ListingsOf(id, catalog.AllItems, catalog.EuropeanaItems)
	}

	if err != nil || dossier.Item.Status == record.Purged {
		return holding, err
	}

	dossier.Files, err = tx.Catalog.Files(dossier.Item)
	if err != nil {
		return nil, err
	}

	holding, err = describe.PreservedItem(tx, dossier.Item, dossier.Files)
	if err == nil {
		dossier.Attachments = holding.Attachments
	}

	return holding, err
}

func addBatch(tx *core.Tx, dossier *archive.Dossier, id string) error {
	var errs [5]error

	dossier.Batch, errs[0] = tx.Catalog.Batch(id)
	dossier.Arrivals, errs[1] = tx.Catalog.Arrivals(id)
	dossier.Findings, errs[2] = tx.Catalog.Findings(id)
	dossier.Attachments, errs[3] = tx.Catalog.Attachments(record.SubjectOfBatch(id))
	dossier.Unplaced, errs[4] = tx.Catalog.UnplacedAttachments(id)

	return cmp.Or(errs[:]...)
}

func addRecord(tx *core.Tx, dossier *archive.Dossier, id string) error {
	links, err := tx.Catalog.Links(id)
	if err != nil {
		return err
	}

	for _, link := range links {
		dossier.Relations = append(dossier.Relations, link.Relation)
	}

	dossier.Record, err = tx.Catalog.Record(id)
	if err != nil {
		return err
	}

	dossier.Listings, err = tx.Catalog.ListingsOf(id, catalog.List(dossier.Record.Type), catalog.Contexts)

	return err
}

func addBulkEdit(tx *core.Tx, dossier *archive.Dossier, id string) error {
	edit, items, err := tx.Catalog.BulkEdit(id)

	dossier.Edit = &archive.EditDossier{BulkEdit: edit, Revisions: make(map[string]int, len(items))}
	for _, item := range items {
		dossier.Edit.Revisions[item.ItemID] = item.Revision
	}

	return err
}

func addVocabulary(tx *core.Tx, dossier *archive.Dossier, id string) error {
	all, err := tx.Catalog.Vocabularies()
	if err != nil {
		return err
	}

	dossier.Vocabulary = &archive.VocabularyDossier{Vocabulary: record.Vocabulary{ID: id}, Deleted: true}
	if i := slices.IndexFunc(all, func(v record.Vocabulary) bool { return v.ID == id }); i >= 0 {
		dossier.Vocabulary = &archive.VocabularyDossier{Vocabulary: all[i]}
	}

	dossier.Terms.Offered, dossier.Terms.Former, err = tx.Catalog.TermsOf(id)

	return err
}
