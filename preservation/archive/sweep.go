package archive

import (
	"context"
	"net/url"
	"path"
	"slices"
	"strings"

	"platen/preservation/record"
)

// The shape of the storage layout.
const (
	tupleSize = 3
	tuples    = 3
)

// Found is an object as a listing shows it.
type Found struct {
	Subject record.Subject
	Dir     string
	Last    int // its last version that was completed, or 0
}

// Sweep goes through the whole storage root without reading any content. It calls object for each object's folder, and
// stray for each file outside those.
func (a *Archive) Sweep(ctx context.Context, object func(Found) error, stray func(record.Damage)) error {
	var (
		current Found
		own     = rootFiles(Identity{})
	)

	flush := func() error {
		if current.Subject == "" {
			return nil
		}

		return object(current)
	}

	// Both kinds of store list a folder's keys together.
	err := a.store.Walk(ctx, Root, func(name string, _ int64) (err error) {
		key, parts := path.Join(Root, name), strings.SplitN(name, "/", tuples+2)

		if len(parts) == tuples+2 {
			if dir := strings.TrimSuffix(key, "/"+parts[tuples+1]); dir != current.Dir {
				if err := flush(); err != nil {
					return err
				}

				current = Found{Dir: dir}
				current.Subject, err = a.subjectIn(ctx, dir)
			}

			if inside := parts[tuples+1]; inside == path.Join(versionName(versionOf(inside)), sidecarName) {
				current.Last = max(current.Last, versionOf(inside))
			}
		}

		if (len(parts) < tuples+2 || current.Subject == "") && !slices.ContainsFunc(own, func(f expected) bool { return f.key == key }) {
			stray(*a.damage(&Expectation{}, expected{key: key, name: key}, record.Unexpected, "it belongs to no object"))
		}

		return err
	})
	if err != nil {
		return err
	}

	return flush()
}

// subjectIn returns the subject whose object belongs in a folder, or "".
func (a *Archive) subjectIn(ctx context.Context, dir string) (record.Subject, error) {
	belongs := func(id string) record.Subject {
		subject := record.Subject(strings.TrimPrefix(id, record.Subject("").URN()))
		if key, err := ObjectKey(subject); err != nil || key != dir {
			return ""
		}

		return subject
	}

	id, _ := url.PathUnescape(path.Base(dir))
	if subject := belongs(id); subject != "" {
		return subject, nil
	}

	// The layout shortens a long id.
	for _, key := range []string{path.Join(dir, inventoryName), path.Join(dir, versionName(1), inventoryName)} {
		data, err := a.readIfThere(ctx, key)
		if err != nil {
			return "", err
		}

		if parsed, err := parseInventory(data); err == nil && belongs(parsed.ID) != "" {
			return belongs(parsed.ID), nil
		}
	}

	return "", nil
}

// Stranger describes an object that the catalogue lacks.
func (a *Archive) Stranger(found Found) record.Damage {
	e := &Expectation{ledger: Ledger{Subject: found.Subject}}

	return *a.damage(e, expected{key: found.Dir, name: found.Dir}, record.Unknown, "the catalogue knows nothing of this object; "+catchUpAdvice)
}
