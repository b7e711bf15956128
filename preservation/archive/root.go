package archive

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"

	"platen/internal/blob"
)

const (
	identityKey = "platen.json"
	rootMarker  = Root + "/0=ocfl_1.1"

	layoutName = "0003-hash-and-id-n-tuple-storage-layout"
)

// ErrNewer means that a later release wrote something.
var ErrNewer = errors.New("run a newer release")

// Identity ties a store to the database that goes with it. A replica has the same.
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

	if err := json.Unmarshal(data, &identity); err != nil || identity.ID == "" {
		return identity, unreadableIdentityError{a.store}
	}

	if identity.Format > FormatVersion {
		return identity, fmt.Errorf("the archive in %s has format %d and this Platen knows up to %d; %w", a.store, identity.Format, FormatVersion, ErrNewer)
	}

	return identity, nil
}

type unreadableIdentityError struct{ store blob.Store }

func (e unreadableIdentityError) Error() string {
	return fmt.Sprintf("%s in %s cannot be read; copy it from a replica", identityKey, e.store)
}

func (unreadableIdentityError) Unwrap() error { return ErrDamaged }

// Exists reports whether the store has any file of an archive. One that is not mounted has none.
func (a *Archive) Exists(ctx context.Context) (bool, error) {
	for _, key := range []string{identityKey, rootMarker} {
		object, err := a.store.Open(ctx, key)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return false, err
		}

		return true, object.Close()
	}

	return false, nil
}

// Create makes the storage root. The identity comes last, so that an interrupted start can be repeated.
func (a *Archive) Create(ctx context.Context, identity Identity) error {
	for _, file := range rootFiles(identity) {
		if err := a.put(ctx, file.key, file.text); err != nil {
			return err
		}
	}

	return nil
}

func rootFiles(identity Identity) []expected {
	identity.Format = FormatVersion

	indented := func(value any) []byte {
		data, _ := json.MarshalIndent(value, "", "  ") // these are plain values

		return append(data, '\n')
	}

	return []expected{
		literal(rootMarker, []byte("ocfl_1.1\n")),
		literal(path.Join(Root, "extensions", layoutName, "config.json"), indented(map[string]any{
			"extensionName": layoutName, "digestAlgorithm": "sha256", "tupleSize": tupleSize, "numberOfTuples": tuples,
		})),
		literal(path.Join(Root, "ocfl_layout.json"), indented(map[string]string{
			"extension": layoutName, "description": "Three levels of three digits of the SHA-256 of the object id, then the encoded id",
		})),
		literal(identityKey, indented(identity)),
	}
}
