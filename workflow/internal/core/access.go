package core

import (
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Require refuses unless the user holds a permission in a collection.
func (tx *Tx) Require(permission account.Permission, collection string) error {
	if tx.User.Can(permission, collection) {
		return nil
	}

	if collection == account.Everywhere {
		return Fail(ErrForbidden, "%s needs the permission to %s in all collections for this; ask an administrator", tx.User.Name, permission)
	}

	return Fail(ErrForbidden, "%s may not %s in %s; ask an administrator for a role there", tx.User.Name, permission, collection)
}

// CheckAdministrator returns an error unless the user may set up the installation.
func CheckAdministrator(by account.User) error {
	return (&Tx{User: by}).Require(account.Administer, account.Everywhere)
}

// PermissionScope returns where a permission must be held for a record. Records other
// than digital collections are shared among collections, so they need it everywhere.
func PermissionScope(r *record.Record) string {
	if r.Type == record.DigitalCollection {
		return r.ID
	}

	return account.Everywhere
}

// Collection returns a digital collection in which the user holds a permission.
func (tx *Tx) Collection(permission account.Permission, id string) (*record.Record, error) {
	if err := tx.Require(permission, id); err != nil {
		return nil, err
	}

	r, err := tx.Catalog.Record(id)
	if err != nil {
		return nil, err
	}

	if r.Type != record.DigitalCollection {
		return nil, Fail(ErrNotFound, "%s is of type %s, not a digital collection", id, r.Type)
	}

	return r, nil
}

// Record returns a record that the user may read: one of their collections, or
// a record of another type that is related to one.
func (tx *Tx) Record(id string) (*record.Record, error) {
	r, err := tx.Catalog.Record(id)
	if err != nil || tx.User.Can(account.Read, PermissionScope(r)) {
		return r, err
	}

	if r.Type == record.DigitalCollection && tx.User.Can(account.Deliver, r.ID) {
		return nil, tx.Require(account.Read, r.ID)
	}

	links, err := tx.Catalog.Links(id)
	if err != nil {
		return nil, err
	}

	mayRead := func(l record.Link) bool { return tx.User.Can(account.Read, PermissionScope(l.Other)) }
	if r.Type == record.DigitalCollection || !slices.ContainsFunc(links, mayRead) {
		return nil, NotFound("record", id)
	}

	return r, nil
}

// RecordToEdit returns a record that the user may change, at the revision that they expect.
func (tx *Tx) RecordToEdit(id string) (*record.Record, error) {
	r, err := tx.Record(id)
	if err != nil {
		return nil, err
	}

	if err := tx.Require(account.Describe, PermissionScope(r)); err != nil {
		return nil, err
	}

	return r, tx.CheckFresh(id, r.Revision)
}

// Item returns an item with those of its files that the user may see. A studio
// sees only the items that it has created or delivered to, and only its own files.
func (tx *Tx) Item(id string) (*record.Item, []*record.File, error) {
	item, err := tx.LiveItem(id)
	if err != nil {
		return nil, nil, err
	}

	files, err := tx.visibleFiles(item)
	if err != nil || tx.User.Can(account.Read, item.Collection) {
		return item, files, err
	}

	if !tx.User.Can(account.Deliver, item.Collection) || (len(files) == 0 && item.CreatedBy != tx.User.ID) {
		return nil, nil, NotFound("item", id)
	}

	return item, files, nil
}

// LiveItem returns an item, unless its creation has been undone or it has been purged.
func (tx *Tx) LiveItem(id string) (*record.Item, error) {
	item, err := tx.Catalog.Item(id)
	if err != nil {
		return nil, err
	}

	switch item.Status {
	case record.Discarded:
		return nil, NotFound("item", id)
	case record.Purged:
		return nil, Fail(ErrGone, "item %s has been purged; an administrator finds the reason in its history", id)
	default:
		return item, nil
	}
}

// RequireSomewhere refuses a user who holds a permission in no collection.
func (tx *Tx) RequireSomewhere(permission account.Permission) error {
	if everywhere, collections := tx.User.Scope(permission); !everywhere && len(collections) == 0 {
		return Fail(ErrForbidden, "%s may not %s in any collection; ask an administrator for a role", tx.User.Name, permission)
	}

	return nil
}

func (tx *Tx) visibleFiles(item *record.Item) ([]*record.File, error) {
	files, err := tx.Catalog.Files(item)

	return slices.DeleteFunc(files, func(f *record.File) bool { return !tx.MaySee(item, f) }), err
}

// MaySee reports whether the user may see a file of an item.
func (tx *Tx) MaySee(item *record.Item, file *record.File) bool {
	return tx.MaySeeDelivered(item.Collection, file.DeliveredBy)
}

// MaySeeDelivered reports whether the user may see what someone delivered to a collection.
func (tx *Tx) MaySeeDelivered(collection, deliverer string) bool {
	return tx.User.Can(account.Read, collection) || (tx.User.Can(account.Deliver, collection) && deliverer == tx.User.ID)
}

// ItemToEdit returns an item that the user may change, at the revision that they expect.
func (tx *Tx) ItemToEdit(id string) (*record.Item, []*record.File, error) {
	item, files, err := tx.Item(id)
	if err != nil {
		return nil, nil, err
	}

	if err := tx.Require(account.Describe, item.Collection); err != nil {
		return nil, nil, err
	}

	return item, files, tx.CheckFresh(id, item.Revision)
}

// File returns a file that the user may see, with its item.
func (tx *Tx) File(id string) (*record.File, *record.Item, error) {
	file, err := tx.Catalog.File(id)
	if err != nil {
		return nil, nil, err
	}

	item, err := tx.Catalog.Item(file.Item)
	if err != nil {
		return nil, nil, err
	}

	if !tx.MaySee(item, file) {
		return nil, nil, NotFound("file", id)
	}

	return file, item, nil
}

// Reach returns what a search by the user may find.
func (tx *Tx) Reach() catalog.Reach {
	reach := catalog.Reach{Deliverer: tx.User.ID}
	reach.All, reach.Collections = tx.User.Scope(account.Read)
	reach.DeliveredAnywhere, reach.DeliveredIn = tx.User.Scope(account.Deliver)

	return reach
}

// ItemToRead returns an item of which the user may see everything.
func (tx *Tx) ItemToRead(id string) (*record.Item, []*record.File, error) {
	item, files, err := tx.Item(id)
	if err != nil {
		return nil, nil, err
	}

	return item, files, tx.Require(account.Read, item.Collection)
}

// Batch returns a batch that the user may see.
func (tx *Tx) Batch(id string) (*record.Batch, error) {
	batch, err := tx.Catalog.Batch(id)
	if err != nil {
		return nil, err
	}

	if !tx.MaySeeDelivered(batch.Collection, batch.CreatedBy) {
		return nil, NotFound("batch", id)
	}

	return batch, nil
}

// FileToEdit returns a file that the user may change, with its item.
func (tx *Tx) FileToEdit(id string) (*record.File, *record.Item, error) {
	_, item, err := tx.File(id)
	if err != nil {
		return nil, nil, err
	}

	if err := tx.Require(account.Describe, item.Collection); err != nil {
		return nil, nil, err
	}

	// The item is locked now, so read the file again: it can no longer change.
	file, err := tx.Catalog.File(id)

	return file, item, err
}

// MayKnowOf reports whether the user may be told that a record exists.
func (tx *Tx) MayKnowOf(r *record.Record) bool {
	return r.Type != record.DigitalCollection || r.Status == record.Published || tx.User.Can(account.Read, r.ID)
}
