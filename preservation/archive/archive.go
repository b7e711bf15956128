// Package archive keeps items and records as OCFL 1.1 objects in a blob store,
// so that they can be read without Platen. It knows nothing of the database:
// its caller says what an object is to hold, and sees to it that only one
// writer works on an object at a time.
package archive

import (
	"bytes"
	"context"
	"encoding/json"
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

	identityKey = "platen.json"
)

// FormatVersion is the version of the layout of the store and of record.json.
const FormatVersion = 1

var layout, _ = extension.Ext0003().(extension.Layout)

// Archive is the store, seen as Platen lays it out.
type Archive struct{ store blob.Store }

// New returns the archive in a store.
func New(store blob.Store) *Archive { return &Archive{store: store} }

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

// UnclaimedKey is where a file goes that waited and that nothing refers to.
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

// Identity ties a store to the database that goes with it.
type Identity struct {
	Format int    `json:"format"`
	ID     string `json:"id"`

	// Repository is the part of every OAI identifier that names this installation.
	Repository string `json:"repository"`
}

// Identity returns the identity of the archive, or fs.ErrNotExist if the store is new.
func (a *Archive) Identity(ctx context.Context) (Identity, error) {
	var identity Identity

	data, err := blob.ReadAll(ctx, a.store, identityKey)
	if err != nil {
		return identity, err
	}

	if err := json.Unmarshal(data, &identity); err != nil {
		return identity, fmt.Errorf("%s in %s cannot be read: %w", identityKey, a.store, err)
	}

	if identity.Format > FormatVersion {
		return identity, fmt.Errorf("the archive in %s has format %d and this Platen knows up to %d; run a newer release",
			a.store, identity.Format, FormatVersion)
	}

	return identity, nil
}

// Create makes the storage root. The identity comes last, so that a start that
// was cut short is simply made again.
func (a *Archive) Create(ctx context.Context, identity Identity) error {
	identity.Format = FormatVersion

	if err := a.put(ctx, path.Join(Root, "0=ocfl_1.1"), []byte("ocfl_1.1\n")); err != nil {
		return err
	}

	for _, document := range []struct {
		key   string
		value any
	}{
		{path.Join(Root, "extensions", layout.Name(), "config.json"), layout},
		{path.Join(Root, "ocfl_layout.json"), map[string]string{
			"extension":   layout.Name(),
			"description": "Three levels of three digits of the SHA-256 of the object id, then the encoded id",
		}},
		{identityKey, identity},
	} {
		data, err := json.MarshalIndent(document.value, "", "  ")
		if err != nil {
			return err
		}

		if err := a.put(ctx, document.key, append(data, '\n')); err != nil {
			return err
		}
	}

	return nil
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
	if err == nil {
		result.Versions = object.Inventory().Head().Num()
	} else if len(result.Errors) == 0 && !errors.Is(err, fs.ErrNotExist) {
		return result, err
	}

	return result, nil
}
