package bulk

import (
	"slices"

	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// EachSelected visits the items of a selection.
func EachSelected(tx *core.Tx, request Selection, visit func(*record.Item) error) error {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(request.Items))) {
		if err := core.Refuse("The edit cannot be made", profile.CheckLine("items", id)); err != nil {
			return err
		}

		item, err := tx.LiveItem(id)
		if err != nil {
			return err
		}

		if item.Collection != request.Collection {
			return core.NotFound("item", id)
		}

		if err := visit(item); err != nil {
			return err
		}
	}

	if request.Search == nil {
		return nil
	}

	return eachFound(tx, request.Collection, *request.Search, visit)
}

// eachFound lists the items that a search finds before it visits any, and then reads a few at a time.
func eachFound(tx *core.Tx, collection string, filter catalog.Filter, visit func(*record.Item) error) error {
	filter.Collection = collection

	found, err := tx.Catalog.Search(catalog.ItemQuery{Filter: filter, Reach: catalog.Reach{All: true}, Limit: maxItems})
	if err != nil {
		return err
	}

	if found.Total > maxItems {
		return core.Fail(core.ErrTooLarge, "the search finds %d items, and one edit takes %d; narrow it", found.Total, maxItems)
	}

	ids, _ := found.IDs()

	for some := range slices.Chunk(ids, describe.ChunkSize) {
		items, err := tx.Catalog.ItemsByID(some)

		if err != nil {
			return err
		}

		for _, item := range items {
			if err := visit(item); err != nil {
				return err
			}
		}
	}

	return nil
}

// maxItems is the most items that one search may hand to an edit.
const maxItems = 250_000

// Selection is the listed items of a collection, or those that a search finds in it.
type Selection struct {
	Collection string          `json:"collection"`
	Items      []string        `json:"items,omitzero"`
	Search     *catalog.Filter `json:"search,omitempty" doc:"An empty object is the whole collection"`
}
