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

func addItem(tx *core.Tx, contents *archive.Dossier, id string) (preserved *record.Holding, err error) {
	contents.Item, err = tx.Catalog.Item(id)
	if err != nil {
		return nil, err
	}

	if contents.Item.Status != record.Draft {
		contents.Listings, err = tx.Catalog.ListingsOf(id, catalog.AllItems, catalog.EuropeanaItems)
		if err != nil {
			return nil, err
		}
	}

	if contents.Item.Status == record.Purged {
		return preserved, nil
	}

	contents.Files, err = tx.Catalog.Files(contents.Item)
	if err != nil {
		return nil, err
	}

	preserved, err = describe.PreservedItem(tx, contents.Item, contents.Files)
	if err != nil {
		return nil, err
	}

	contents.Attachments = preserved.Attachments

	return preserved, nil
}

func addBatch(tx *core.Tx, contents *archive.Dossier, id string) (err error) {
	contents.Batch, err = tx.Catalog.Batch(id)
	if err != nil {
		return err
	}

	contents.Arrivals, err = tx.Catalog.Arrivals(id)
	if err != nil {
		return err
	}

	contents.Findings, err = tx.Catalog.Findings(id)
	if err != nil {
		return err
	}

	contents.Attachments, err = tx.Catalog.Attachments(record.SubjectOfBatch(id))
	if err != nil {
		return err
	}

	contents.Unplaced, err = tx.Catalog.UnplacedAttachments(id)

	return err
}

func addRecord(tx *core.Tx, contents *archive.Dossier, id string) error {
	links, err := tx.Catalog.Links(id)
	if err != nil {
		return err
	}

	for _, link := range links {
		contents.Relations = append(contents.Relations, link.Relation)
	}

	contents.Record, err = tx.Catalog.Record(id)
	if err != nil {
		return err
	}

	contents.Listings, err = tx.Catalog.ListingsOf(id, catalog.List(contents.Record.Type), catalog.Contexts)

	return err
}

func addBulkEdit(tx *core.Tx, contents *archive.Dossier, id string) error {
	edit, items, err := tx.Catalog.BulkEdit(id)
	if err != nil {
		return err
	}

	contents.Edit = &archive.EditDossier{BulkEdit: edit, Revisions: make(map[string]int, len(items))}
	for _, item := range items {
		contents.Edit.Revisions[item.ItemID] = item.Revision
	}

	return nil
}

func addVocabulary(tx *core.Tx, contents *archive.Dossier, id string) error {
	all, err := tx.Catalog.Vocabularies()
	if err != nil {
		return err
	}

	contents.Vocabulary = &archive.VocabularyDossier{Vocabulary: record.Vocabulary{ID: id}, Deleted: true}
	if i := slices.IndexFunc(all, func(v record.Vocabulary) bool { return v.ID == id }); i >= 0 {
		contents.Vocabulary = &archive.VocabularyDossier{Vocabulary: all[i]}
	}

	contents.Terms.Offered, contents.Terms.Former, err = tx.Catalog.TermsOf(id)

	return err
}
