package describe

import (
	"errors"
	"maps"
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Entry prepares a record for export, as part of something with the given status.
func Entry(tx *core.Tx, r *record.Record, status record.Status) (record.Entry, error) {
	links, err := tx.Catalog.Links(r.ID)
	if err != nil {
		return record.Entry{}, err
	}

	entry := record.Entry{
		Record: r, Illustrations: map[string]string{},
		Links: slices.DeleteFunc(links, func(l record.Link) bool { return !MayName(status, l.Other) || !tx.MayKnowOf(l.Other) }),
	}

	entry.URLs = map[string]string{r.ID: tx.URLs.Record(r.ID)}
	for _, link := range entry.Links {
		entry.URLs[link.Other.ID] = tx.URLs.Record(link.Other.ID)
	}

	for _, illustration := range r.Groups["illustration"] {
		id := illustration.First("file").Value

		// An illustration follows its page through rescans.
		shown, _, err := PublicSuccessor(tx, id)
		if errors.Is(err, core.ErrNotFound) {
			continue
		}

		if err != nil {
			return record.Entry{}, err
		}

		entry.Illustrations[id] = tx.URLs.Image(shown.ID, 1, core.PreviewSide)
	}

	return entry, nil
}

// OutputContext returns all that a collection gives to the output of its items.
func (d *Describer) OutputContext() []any {
	given := []any{
		d.Collection.Title(), d.Profile.Fields, d.Profile.DigitalEdition, d.Settings.Language, d.Settings.Defaults,
		d.Settings.PublicMasters, d.Settings.MaxImageSide, PublicName(d.DataProvider), PublicName(d.provider),
	}
	if len(d.sources) == 1 {
		given = append(given, d.sources[0].ID, PublicName(d.sources[0]))
	}

	return given
}

// PublicName returns the title of a record, if public output may name it.
func PublicName(r *record.Record) (name record.Value) {
	if MayName(record.Published, r) {
		name = r.Title()
	}

	return name
}

// CheckPublic returns the error that the public gets for an item or a record that is not published.
func CheckPublic(kind, id string, status record.Status) error {
	switch status {
	case record.Published:
		return nil
	case record.Withdrawn, record.Purged:
		return core.Fail(core.ErrGone, "%s %s has been withdrawn", kind, id)
	default:
		return core.NotFound(kind, id)
	}
}

// CheckPublicItem also hides an item under embargo, as if it were a draft.
func CheckPublicItem(tx *core.Tx, item *record.Item) error {
	if tx.Now.Before(item.EmbargoEnds()) {
		return core.NotFound("item", item.ID)
	}

	return CheckPublic("item", item.ID, item.Status)
}

// PublicEntry prepares a published record for export.
func PublicEntry(tx *core.Tx, r *record.Record) (record.Entry, error) {
	entry, err := Entry(tx, PublicPart(r), record.Published)
	if err != nil {
		return record.Entry{}, err
	}

	for _, link := range entry.Links {
		PublicPart(link.Other)
	}

	return entry, nil
}

// PublicPart removes the private fields from r, and returns it.
func PublicPart(r *record.Record) *record.Record {
	r.Settings = record.Settings{}
	maps.DeleteFunc(r.Fields, func(code string, _ []record.Value) bool { return profile.RecordFields().Get(code).Private })

	return r
}

// PublicSuccessor returns the version of a file that the public sees in its place, and its item.
func PublicSuccessor(tx *core.Tx, fileID string) (*record.File, *record.Item, error) {
	file, err := tx.Catalog.File(fileID)
	if err != nil {
		return nil, nil, err
	}

	item, err := tx.Catalog.Item(file.Item)
	if err != nil {
		return nil, nil, err
	}

	shown := []*record.File{file}

	// Most pages have never been replaced, and a tile should cost few queries.
	if file.Version > 1 || file.Standing != record.Current {
		shown, err = tx.Catalog.Versions(item.ID, file.Name)
		if err != nil {
			return nil, nil, err
		}
	}

	shown = ShownFiles(item, shown)
	if CheckPublicItem(tx, item) != nil || len(shown) == 0 || shown[0].Preview.State == record.Failed {
		return nil, nil, core.NotFound("file", fileID)
	}

	return shown[0], item, nil
}
