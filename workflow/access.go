package workflow

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Authenticate returns the user behind an API token.
func (s *Service) Authenticate(ctx context.Context, token string) (account.User, error) {
	given, operator := sha256.Sum256([]byte(token)), sha256.Sum256([]byte(s.config.AdminToken))
	if s.config.AdminToken != "" && subtle.ConstantTimeCompare(given[:], operator[:]) == 1 {
		return account.Operator(), nil
	}

	return s.Accounts.Authenticate(ctx, account.API, token)
}

// require refuses unless the user holds a permission in a collection.
func (s *session) require(permission account.Permission, collection string) error {
	if s.by.Can(permission, collection) {
		return nil
	}

	if collection == account.Everywhere {
		return fail(ErrForbidden, "%s needs the permission to %s in all collections for this; ask an administrator", s.by.Name, permission)
	}

	return fail(ErrForbidden, "%s may not %s in %s; ask an administrator for a role there", s.by.Name, permission, collection)
}

// CheckAdministrator returns an error unless the user may set up the installation.
func CheckAdministrator(by account.User) error {
	return (&session{by: by}).require(account.Administer, account.Everywhere)
}

// home returns where a permission must be held for a record. Records other
// than digital collections are shared among collections, so they need it everywhere.
func home(r *record.Record) string {
	if r.Type == record.DigitalCollection {
		return r.ID
	}

	return account.Everywhere
}

// collection returns a digital collection in which the user holds a permission.
func (s *session) collection(permission account.Permission, id string) (*record.Record, error) {
	if err := s.require(permission, id); err != nil {
		return nil, err
	}

	r, err := s.tx.Record(id)
	if err == nil && r.Type != record.DigitalCollection {
		return nil, fail(ErrNotFound, "%s is of type %s, not a digital collection", id, r.Type)
	}

	return r, err
}

// record returns a record that the user may read: one of their collections, or
// a record of another type that is related to one.
func (s *session) record(id string) (*record.Record, error) {
	r, err := s.tx.Record(id)
	if err != nil || s.by.Can(account.Read, home(r)) {
		return r, err
	}

	if r.Type == record.DigitalCollection && s.by.Can(account.Deliver, r.ID) {
		return nil, s.require(account.Read, r.ID)
	}

	links, err := s.tx.Links(id)
	if err != nil {
		return nil, err
	}

	if r.Type == record.DigitalCollection || !slices.ContainsFunc(links, func(l record.Link) bool { return s.by.Can(account.Read, home(l.Other)) }) {
		return nil, notFound("record", id)
	}

	return r, nil
}

// recordToEdit returns a record that the user may change, at the revision that they expect.
func (s *session) recordToEdit(id string) (*record.Record, error) {
	r, err := s.record(id)
	if err != nil {
		return nil, err
	}

	if err := s.require(account.Describe, home(r)); err != nil {
		return nil, err
	}

	return r, s.checkFresh(id, r.Revision)
}

// item returns an item with those of its files that the user may see. A studio
// sees only the items that it has created or delivered to, and only its own files.
func (s *session) item(id string) (*record.Item, []*record.File, error) {
	item, err := s.liveItem(id)
	if err != nil {
		return nil, nil, err
	}

	files, err := s.visibleFiles(item)
	if err != nil || s.by.Can(account.Read, item.Collection) {
		return item, files, err
	}

	if !s.by.Can(account.Deliver, item.Collection) || (len(files) == 0 && item.CreatedBy != s.by.ID) {
		return nil, nil, notFound("item", id)
	}

	return item, files, nil
}

// liveItem returns an item, unless its creation has been undone or it has been purged.
func (s *session) liveItem(id string) (*record.Item, error) {
	item, err := s.tx.Item(id)
	if err == nil && item.Status == record.Discarded {
		return nil, notFound("item", id)
	} else if err == nil && item.Status == record.Purged {
		return nil, fail(ErrGone, "item %s has been purged; an administrator finds the reason in its history", id)
	}

	return item, err
}

// requireSomewhere refuses a user who holds a permission in no collection.
func (s *session) requireSomewhere(permission account.Permission) error {
	if everywhere, collections := s.by.Scope(permission); !everywhere && len(collections) == 0 {
		return fail(ErrForbidden, "%s may not %s in any collection; ask an administrator for a role", s.by.Name, permission)
	}

	return nil
}

func (s *session) visibleFiles(item *record.Item) ([]*record.File, error) {
	files, err := s.tx.Files(item)

	return slices.DeleteFunc(files, func(f *record.File) bool { return !s.maySee(item, f) }), err
}

func (s *session) maySee(item *record.Item, file *record.File) bool {
	return s.maySeeDelivered(item.Collection, file.DeliveredBy)
}

// maySeeDelivered reports whether the user may see what someone delivered to a collection.
func (s *session) maySeeDelivered(collection, deliverer string) bool {
	return s.by.Can(account.Read, collection) || (s.by.Can(account.Deliver, collection) && deliverer == s.by.ID)
}

// itemToEdit returns an item that the user may change, at the revision that they expect.
func (s *session) itemToEdit(id string) (*record.Item, []*record.File, error) {
	item, files, err := s.item(id)
	if err != nil {
		return nil, nil, err
	}

	if err := s.require(account.Describe, item.Collection); err != nil {
		return nil, nil, err
	}

	return item, files, s.checkFresh(id, item.Revision)
}

// file returns a file that the user may see, with its item.
func (s *session) file(id string) (*record.File, *record.Item, error) {
	file, err := s.tx.File(id)
	if err != nil {
		return nil, nil, err
	}

	item, err := s.tx.Item(file.Item)
	if err != nil {
		return nil, nil, err
	}

	if !s.maySee(item, file) {
		return nil, nil, notFound("file", id)
	}

	return file, item, nil
}

// reach returns what a search by the user may find.
func (s *session) reach() catalog.Reach {
	reach := catalog.Reach{Deliverer: s.by.ID}
	reach.All, reach.Collections = s.by.Scope(account.Read)
	reach.DeliveredAnywhere, reach.DeliveredIn = s.by.Scope(account.Deliver)

	return reach
}

// itemToRead returns an item of which the user may see everything.
func (s *session) itemToRead(id string) (*record.Item, []*record.File, error) {
	item, files, err := s.item(id)
	if err != nil {
		return nil, nil, err
	}

	return item, files, s.require(account.Read, item.Collection)
}
