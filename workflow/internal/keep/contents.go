package keep

import (
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// objectContents gathers all that the archive is to hold of a subject. For an item it also returns the preserved description.
func objectContents(tx *core.Tx, subject record.Subject) (*archive.Dossier, *record.Holding, error) {
	revisions, err := tx.Catalog.Revisions(subject)
	if err != nil {
		return nil, nil, err
	}

	contents := &archive.Dossier{Revisions: revisions}

	preserved, err := addSubject(tx, contents, subject)
	if err != nil {
		return nil, nil, err
	}

	if preserved != nil {
		contents.Events = preserved.Events

		return contents, preserved, nil
	}

	contents.Events, err = tx.Catalog.Events(subject)
	if err != nil {
		return nil, nil, err
	}

	return contents, nil, nil
}

// addSubject adds what is particular to a kind of subject. It returns a result only for an item that has not been purged.
func addSubject(tx *core.Tx, contents *archive.Dossier, subject record.Subject) (preserved *record.Holding, err error) {
	switch kind, id := subject.Split(); kind {
	case record.ItemKind:
		preserved, err = addItem(tx, contents, id)
	case record.BatchKind:
		err = addBatch(tx, contents, id)
	case record.EditKind:
		err = addBulkEdit(tx, contents, id)
	case record.VocabularyKind:
		err = addVocabulary(tx, contents, id)
	case record.SettingsKind:
		contents.Settings, err = tx.ArchivedSettings()
	default:
		err = addRecord(tx, contents, id)
	}

	return preserved, err
}

func addItem(tx *core.Tx, dossier *archive.Dossier, id string) (holding *record.Holding, err error) {
	dossier.Item, err = tx.Catalog.Item(id)
	if err != nil {
		return nil, err
	}

	if dossier.Item.Status != record.Draft {
		dossier.Listings, err = tx.Catalog.ListingsOf(id, catalog.AllItems, catalog.EuropeanaItems)
		if err != nil {
			return nil, err
		}
	}

	if dossier.Item.Status == record.Purged {
		return holding, nil
	}

	dossier.Files, err = tx.Catalog.Files(dossier.Item)
	if err != nil {
		return nil, err
	}

	holding, err = describe.PreservedItem(tx, dossier.Item, dossier.Files)
	if err != nil {
		return nil, err
	}

	dossier.Attachments = holding.Attachments

	return holding, nil
}

func addBatch(tx *core.Tx, dossier *archive.Dossier, id string) (err error) {
	dossier.Batch, err = tx.Catalog.Batch(id)
	if err != nil {
		return err
	}

	dossier.Arrivals, err = tx.Catalog.Arrivals(id)
	if err != nil {
		return err
	}

	dossier.Findings, err = tx.Catalog.Findings(id)
	if err != nil {
		return err
	}

	dossier.Attachments, err = tx.Catalog.Attachments(record.SubjectOfBatch(id))
	if err != nil {
		return err
	}

	dossier.Unplaced, err = tx.Catalog.UnplacedAttachments(id)

	return err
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
	if err != nil {
		return err
	}

	dossier.Edit = &archive.EditDossier{BulkEdit: edit, Revisions: make(map[string]int, len(items))}
	for _, item := range items {
		dossier.Edit.Revisions[item.ItemID] = item.Revision
	}

	return nil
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
