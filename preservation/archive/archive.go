// Package archive keeps items and records as OCFL 1.1 objects in a blob store, so that they can be read without Platen.
// It knows nothing of the database: its caller says what an object is to hold, and ensures that only one writer works
// on an object at a time.
package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"

	"github.com/srerickson/ocfl-go"
	"github.com/srerickson/ocfl-go/extension"

	"platen/internal/blob"
	"platen/preservation/record"
)

// The areas of the store. Only Root is OCFL.
const (
	Root        = "ocfl"
	incoming    = "incoming"
	unclaimed   = "unclaimed"
	derivatives = "derivatives"
	damaged     = "damaged"
	logs        = "log"
)

// FormatVersion is the version of the layout of the store and of record.json.
const FormatVersion = 1

var layout, _ = extension.Ext0003().(extension.Layout)

// Archive is the store, seen as Platen lays it out.
type Archive struct{ store blob.Store }

// New returns the archive in a store.
func New(store blob.Store) *Archive { return &Archive{store: store} }

// String names the store.
func (a *Archive) String() string { return a.store.String() }

// Incoming returns the ids of all that waits to be moved into an object.
func (a *Archive) Incoming(ctx context.Context) ([]string, error) {
	entries, err := a.store.List(ctx, incoming)

	ids := make([]string, len(entries))
	for i, entry := range entries {
		ids[i] = entry.Name
	}

	return ids, err
}

// IncomingKey is where a file waits to be moved into its object.
func IncomingKey(fileID string) string { return path.Join(incoming, fileID) }

// UnclaimedKey is where an incoming file goes that nothing refers to.
func UnclaimedKey(id string) string { return path.Join(unclaimed, id) }

// SetAside moves such a file there.
func (a *Archive) SetAside(ctx context.Context, id string) error {
	if err := a.store.Copy(ctx, UnclaimedKey(id), IncomingKey(id)); err != nil {
		return err
	}

	return a.store.Delete(ctx, IncomingKey(id))
}

// DerivativesKey is the folder of a file's pyramids. The end of an id is its most varied part.
func DerivativesKey(fileID string) string {
	return path.Join(derivatives, fileID[max(0, len(fileID)-2):], fileID)
}

// PyramidKey is where the pyramid of one page is cached.
func PyramidKey(fileID string, page int) string {
	return fmt.Sprintf("%s/%d.tif", DerivativesKey(fileID), page)
}

// ObjectKey returns the folder of an object in the store.
func ObjectKey(subject record.Subject) (string, error) {
	dir, err := layout.Resolve(subject.URN())

	return path.Join(Root, dir), err
}

func (a *Archive) put(ctx context.Context, key string, data []byte) error {
	return a.store.Put(ctx, key, bytes.NewReader(data), int64(len(data)))
}

// Validation is what an OCFL validator found in one object.
type Validation struct {
	Versions int
	Errors   []error
	Warnings []error
}

// Validate checks an object against the OCFL specification, reading every byte.
// It finds the object as any OCFL tool would, through the storage root.
func (a *Archive) Validate(ctx context.Context, subject record.Subject) (Validation, error) {
	fsys := &storeFS{store: a.store}

	root, err := ocfl.NewRoot(ctx, fsys, Root)
	if err != nil {
		return Validation{}, err
	}

	found := root.ValidateObject(ctx, subject.URN())
	result := Validation{Errors: found.Errors(), Warnings: found.WarnErrors()}

	object, err := root.NewObject(ctx, subject.URN(), ocfl.ObjectMustExist())
	if err != nil {
		// An object that is missing or invalid is a result, not a failure.
		if len(result.Errors) > 0 || errors.Is(err, fs.ErrNotExist) {
			return result, nil
		}

		return result, err
	}

	result.Versions = object.Inventory().Head().Num()

	return result, nil
}
