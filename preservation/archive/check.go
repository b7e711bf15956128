package archive

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sync/errgroup"

	"platen/preservation/record"
)

const readSize = 256 << 10

var buffers = sync.Pool{New: func() any { return new([readSize]byte) }}

// Checking says how a copy of an object is checked. The zero value reads all of it, a file at a time, at full speed.
type Checking struct {
	Readers int

	// Pace is called before a number of bytes is read, and may wait.
	Pace func(ctx context.Context, bytes int) error

	// Skip says which contents need not be read. They must still exist.
	Skip func(key string) bool

	// Passed is called for each content that has been read, until damage is found. With one reader they come in order.
	Passed func(key string)

	// Growing says that a further version may be under way.
	Growing bool
}

// Tally counts what has been read.
type Tally struct {
	Files int64
	Bytes int64
}

// Check compares this store's copy with what is expected. An error means that the store could not be read, not that the
// copy is damaged.
func (a *Archive) Check(ctx context.Context, e *Expectation, how Checking) (damage []record.Damage, read Tally, _ error) {
	damage, later, err := a.surplus(ctx, e, how.Growing)
	if err != nil {
		return nil, read, err
	}

	var mu sync.Mutex

	readers, ctx := errgroup.WithContext(ctx)
	readers.SetLimit(max(1, how.Readers))

	for _, file := range e.files {
		// The object's own inventory is then that of a version that the ledger lacks.
		if later && file.version == 0 && file.name != objectMarker {
			continue
		}

		readers.Go(func() error {
			found, size, err := a.examine(ctx, e, file, how)

			mu.Lock()
			defer mu.Unlock()

			read.Files++
			read.Bytes += size

			if found != nil {
				damage = append(damage, *found)
			} else if err == nil && file.content && size > 0 && how.Passed != nil && len(damage) == 0 {
				how.Passed(file.key)
			}

			return err
		})
	}

	err = readers.Wait()
	slices.SortFunc(damage, func(a, b record.Damage) int { return strings.Compare(a.Key, b.Key) })

	return damage, read, err
}

// After returns a Skip for the contents up to and including one that Passed was called for.
func (e *Expectation) After(key string) func(string) bool {
	done := map[string]bool{}
	for _, file := range e.files[:1+slices.IndexFunc(e.files, func(f expected) bool { return f.key == key })] {
		done[file.key] = true
	}

	return func(key string) bool { return done[key] }
}

// surplus finds what should not be in the object, and reports whether it has complete versions past the ledger's.
func (a *Archive) surplus(ctx context.Context, e *Expectation, growing bool) (damage []record.Damage, later bool, _ error) {
	if e.dir == "" {
		return nil, false, nil
	}

	names := map[string]bool{}

	err := a.store.Walk(ctx, e.dir, func(name string, _ int64) error {
		names[name] = true

		return nil
	})

	for _, file := range e.files {
		delete(names, strings.TrimPrefix(file.key, e.dir+"/"))
	}

	for _, name := range slices.Sorted(maps.Keys(names)) {
		version, file := versionOf(name), expected{key: path.Join(e.dir, name), name: name}
		isLater := version > len(e.ledger.Inventories)
		complete := isLater && names[path.Join(versionName(version), sidecarName)]

		switch later = later || complete; {
		case isLater && growing:
		case complete && name == path.Join(versionName(version), sidecarName):
			file = expected{key: path.Dir(file.key), name: path.Dir(name)}
			damage = append(damage, *a.damage(e, file, record.Unknown, "the catalogue knows nothing of this version; "+catchUpAdvice))
		case complete:
		case e.inventory == nil && version > 0: // nothing says what the contents should be
		default:
			damage = append(damage, *a.damage(e, file, record.Unexpected, "no inventory lists it"))
		}
	}

	return damage, later, err
}

const catchUpAdvice = "if the database came from a backup, run `platen rebuild --catch-up`"

func (a *Archive) damage(e *Expectation, file expected, kind record.DamageKind, detail string) *record.Damage {
	return &record.Damage{Store: a.String(), Object: e.ledger.Subject, Key: file.key, Name: file.name, Kind: kind, Detail: detail}
}

// examine returns what is wrong with one file, if anything, and how much of it was read.
func (a *Archive) examine(ctx context.Context, e *Expectation, file expected, how Checking) (found *record.Damage, size int64, _ error) {
	found, size, err := a.compareDigest(ctx, e, file, how)

	switch {
	case errors.Is(err, fs.ErrNotExist):
		return a.damage(e, file, record.Lost, "it is not there"), size, nil
	case isBadMedium(err):
		return a.damage(e, file, record.Unreadable, err.Error()), size, nil
	default:
		return found, size, err
	}
}

func (a *Archive) compareDigest(ctx context.Context, e *Expectation, file expected, how Checking) (found *record.Damage, size int64, _ error) {
	object, err := a.store.Open(ctx, file.key)
	if err != nil {
		return nil, 0, err
	}

	defer func() { _ = object.Close() }()

	if file.content && how.Skip != nil && how.Skip(file.key) {
		return found, 0, nil
	}

	digest, size, err := hashAll(ctx, object, object.Size(), how.Pace)
	if err != nil {
		return nil, size, err
	}

	if digest != file.sha256 {
		found = a.damage(e, file, record.Changed, fmt.Sprintf("its %d bytes have the SHA-256 %s, not %s", size, digest, file.sha256))
	}

	return found, size, nil
}

// isBadMedium reports whether a disk has failed to read a block.
func isBadMedium(err error) bool {
	return errors.Is(err, syscall.EIO) || errors.Is(err, syscall.EBADMSG)
}

func hashAll(ctx context.Context, r io.Reader, size int64, pace func(context.Context, int) error) (digest string, read int64, _ error) {
	buffer, _ := buffers.Get().(*[readSize]byte)
	defer buffers.Put(buffer)

	hash := sha256.New()

	for {
		if err := ctx.Err(); err != nil {
			return "", read, err
		}

		if pace != nil && read < size {
			if err := pace(ctx, int(min(readSize, size-read))); err != nil {
				return "", read, err
			}

		}

		n, err := readUpTo(r, buffer[:])
		_, _ = hash.Write(buffer[:n])
		read += int64(n)

		if errors.Is(err, io.EOF) {
			return hex.EncodeToString(hash.Sum(nil)), read, nil
		}
		if err != nil {
			return "", read, err
		}

	}
}

// readUpTo fills p. Unlike io.ReadFull it returns the reader's own error, so that a source that breaks off differs from one that ends.
func readUpTo(r io.Reader, p []byte) (int, error) {
	filled := 0

	for filled < len(p) {
		n, err := r.Read(p[filled:])
		filled += n
		if err != nil {
			return filled, err
		}

	}

	return filled, nil
}

// CheckKey compares bytes that are in no object yet with their SHA-256.
func (a *Archive) CheckKey(ctx context.Context, key, name, sha256 string) (*record.Damage, Tally, error) {
	found, size, err := a.examine(ctx, &Expectation{}, expected{key: key, name: name, sha256: sha256}, Checking{})

	return found, Tally{Files: 1, Bytes: size}, err
}
