package catalog

import (
	"platen/internal/database"
	"platen/preservation/record"
)

type editRow struct {
	ID         string
	Collection string
	Summary    string
	Agent      string
	At         database.Stamp
	Items      int
	UndoneBy   string
}

func (editRow) TableName() string { return "edits" }

func (r *editRow) edit() record.BulkEdit {
	return record.BulkEdit{
		ID: r.ID, Collection: r.Collection, Summary: r.Summary, Agent: r.Agent, At: r.At.Time(), Items: r.Items, UndoneBy: r.UndoneBy,
	}
}

// EditedItem is an item, and the revision that a bulk edit made of it.
type EditedItem struct {
	EditID   string
	ItemID   string
	Revision int
}

// TableName tells the ORM where these are kept.
func (EditedItem) TableName() string { return "edit_items" }

// AddToBulkEdit records items as a bulk edit has left them, and the edit itself with its first items.
func (tx *Tx) AddToBulkEdit(edit record.BulkEdit, items []*record.Item) error {
	row := &editRow{
		ID: edit.ID, Collection: edit.Collection, Summary: edit.Summary, Agent: edit.Agent, At: database.StampOf(edit.At), Items: edit.Items,
	}
	if err := tx.db.Save(row).Error; err != nil {
		return err
	}

	edited := make([]*EditedItem, len(items))
	for i, item := range items {
		edited[i] = &EditedItem{EditID: edit.ID, ItemID: item.ID, Revision: item.Revision}
	}

	return insert(tx.db, edited)
}

// BulkEdit returns a bulk edit with its items.
func (tx *Tx) BulkEdit(id string) (record.BulkEdit, []EditedItem, error) {
	var (
		row   editRow
		items []EditedItem
	)

	if err := tx.db.Take(&row, "id = ?", id).Error; err != nil {
		return record.BulkEdit{}, nil, translate(err, "edit", id)
	}

	err := tx.db.Order("item_id").Find(&items, "edit_id = ?", id).Error

	return row.edit(), items, err
}

// BulkEdits returns one page of a collection's bulk edits, oldest first.
func (tx *Tx) BulkEdits(collection, after string, limit int) (Page[record.BulkEdit], error) {
	return paginate(tx.db.Where("collection = ?", collection), after, limit, func(row *editRow) (record.BulkEdit, string) { return row.edit(), row.ID })
}

// SetUndone records which edit undid another.
func (tx *Tx) SetUndone(id, by string) error {
	return tx.db.Updates(&editRow{ID: id, UndoneBy: by}).Error
}
