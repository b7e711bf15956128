package describe

import (
	"slices"

	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// ChunkSize is how many items to read and describe at a time.
const ChunkSize = 200

// Published returns the items with some ids, in that order, and the description of each that is published.
func Published(tx *core.Tx, ids []string) ([]*record.Item, []*record.Description, error) {
	items, err := tx.Catalog.ItemsByID(ids)
	if err != nil {
		return nil, nil, err
	}

	published := slices.DeleteFunc(slices.Clone(items), func(item *record.Item) bool { return item.Status != record.Published })

	remaining, err := Descriptions(tx, published)
	if err != nil {
		return nil, nil, err
	}

	descriptions := make([]*record.Description, len(items))

	for i, item := range items {
		if item.Status == record.Published {
			descriptions[i] = remaining[0]
			remaining = remaining[1:]
		}
	}

	return items, descriptions, nil
}

// Descriptions describes items for output. In a transaction that caches records it makes a few queries for them all.
func Descriptions(tx *core.Tx, items []*record.Item) ([]*record.Description, error) {
	files, err := tx.Catalog.FilesOf(items)
	if err != nil {
		return nil, err
	}

	descriptions := make([]*record.Description, len(items))

	for i, item := range items {
		d, err := For(tx, item.Collection)
		if err != nil {
			return nil, err
		}

		result, err := d.Resolve(item, files[item.ID])
		if err != nil {
			return nil, err
		}

		descriptions[i] = &result.Description
	}

	if err := AddTerms(tx, descriptions...); err != nil {
		return nil, err
	}

	return descriptions, nil
}
