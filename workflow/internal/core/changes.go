package core

import (
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Changes is what a transaction has done that may alter public output. The BeforeCommit hook works from it.
type Changes struct {
	Touched  map[record.Subject]bool
	Pages    map[string]PageChange // by the id of a touched item
	Outdated []catalog.Outdating   // groups of items whose output has certainly changed

	// Rebuilding keeps a datestamp whose digest is not known.
	Rebuilding bool
}

// PageChange is the only file name under which a transaction changes a long published item.
type PageChange struct {
	Item   *record.Item
	Name   string
	Before string // the digest of the page's output
}

// Touch says that the output of an item or a record may have changed.
func (tx *Tx) Touch(subject record.Subject) {
	if tx.Changes.Touched == nil {
		tx.Changes.Touched = map[record.Subject]bool{}
	}

	tx.Changes.Touched[subject] = true
}

// Outdate says that the output of a group of items has changed.
func (tx *Tx) Outdate(items catalog.Outdating) {
	tx.Changes.Outdated = append(tx.Changes.Outdated, items)
}
