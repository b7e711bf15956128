package catalog

import "platen/preservation/record"

// Scanned is an item that has files, with no more of it than a list needs.
type Scanned struct {
	ID     string
	Fields record.Fields `gorm:"serializer:json"`

	// Drawn says that one of its current files is rendered and not held back.
	Drawn bool
}

// ScannedItems returns one page of the items that have files, oldest first, without counting the rest.
func (tx *Tx) ScannedItems(q ItemQuery) (items []Scanned, _ error) {
	const currentFile = "SELECT 1 FROM files WHERE item_id = items.id AND standing = ?"

	err := tx.listable(q).Select("id, fields, EXISTS ("+currentFile+" AND preview_state = ? AND NOT held) AS drawn", record.Current, record.Ready).
		Where("id > ? AND EXISTS ("+currentFile+")", q.After, record.Current).Order("id").Limit(q.Limit).Scan(&items).Error

	return items, err
}

// UndrawnFiles returns the files of an item that wait to be rendered.
func (tx *Tx) UndrawnFiles(itemID string) ([]*record.File, error) {
	return findFiles(tx.db.Where("item_id = ? AND preview_state = ?", itemID, record.Received))
}
