package archive

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"platen/internal/ident"
	"platen/preservation/record"
)

// ErrNoGoodCopy means that no store has the right bytes.
var ErrNoGoodCopy = errors.New("no store has a good copy")

// Mend repairs one thing that Check or Sweep found in this store, from a copy in any of the others that it has
// verified. It keeps a copy of the damaged bytes, and reads back what it wrote. Without a good copy it changes nothing.
func (a *Archive) Mend(ctx context.Context, e *Expectation, damage record.Damage, others ...*Archive) (repair record.Repair, err error) {
	repair.Damage = damage

	if damage.Kind == record.Unexpected {
		repair.Kept, err = a.keepAside(ctx, e.dir, damage.Key)
		if err != nil {
			return repair, err
		}

		return repair, a.remove(ctx, damage.Key)
	}

	file, isExpected := e.file(damage.Key)
	if !isExpected {
		return repair, ErrNoGoodCopy
	}

	from, err := a.goodSource(ctx, file, others)
	if err != nil {
		return repair, err
	}

	if from.archive != nil {
		repair.From = from.archive.String()
	}
	repair.Kept, err = a.replace(ctx, e.dir, file, damage.Kind, from)

	return repair, err
}

// MendFrom is Mend for a master or an attachment of an object, when this store has its bytes under another key.
func (a *Archive) MendFrom(ctx context.Context, owner record.Subject, damage record.Damage, sha256, key string) (repair record.Repair, _ error) {
	repair.Damage = damage

	dir, err := ObjectKey(owner)
	if err != nil {
		return repair, err
	}

	file := expected{key: damage.Key, name: damage.Name, sha256: sha256}
	repair.Kept, err = a.replace(ctx, dir, file, damage.Kind, source{a, key})

	return repair, err
}

// replace returns the key under which it has kept what was in a file's place.
func (a *Archive) replace(ctx context.Context, dir string, file expected, kind record.DamageKind, from source) (kept string, err error) {
	if kind != record.Lost {
		// A disk may be unable to copy what it cannot read, and that must not prevent the repair.
		kept, err = a.keepAside(ctx, dir, file.key)
		if err != nil && !isBadMedium(err) {
			return "", err
		}
	}

	return kept, a.bring(ctx, file, from)
}

// source is where the bytes of a file can be read. It has no archive if they can be generated.
type source struct {
	archive *Archive
	key     string
}

func (a *Archive) sources(file expected, others []*Archive) (sources []source) {
	if file.text != nil {
		return []source{{}}
	}

	for _, other := range others {
		sources = append(sources, source{other, file.key})
	}

	for _, holder := range append([]*Archive{a}, others...) {
		if file.twin != "" {
			sources = append(sources, source{holder, file.twin})
		}
	}

	return sources
}

func (a *Archive) goodSource(ctx context.Context, file expected, others []*Archive) (good source, failure error) {
	for _, from := range a.sources(file, others) {
		if from.archive == nil {
			return from, nil
		}

		damage, _, err := from.archive.CheckKey(ctx, from.key, file.name, file.sha256)
		if damage == nil && err == nil {
			return from, nil
		}
		failure = cmp.Or(failure, err)
	}

	return good, cmp.Or(failure, ErrNoGoodCopy)
}

// bring writes a file and reads it back. It fails with ErrNoGoodCopy, having written nothing, if the source is not what it should be.
func (a *Archive) bring(ctx context.Context, file expected, from source) error {
	var err error

	if from.archive == nil {
		err = a.put(ctx, file.key, file.text)
	} else {
		err = a.copyVerified(ctx, file, from)
	}

	if err != nil {
		return err
	}

	damage, _, err := a.CheckKey(ctx, file.key, file.name, file.sha256)
	if damage != nil {
		return fmt.Errorf("%s does not give back what was written to %s: %s", a, file.key, damage.Detail)
	}

	return err
}

func (a *Archive) copyVerified(ctx context.Context, file expected, from source) error {
	object, err := from.archive.store.Open(ctx, from.key)
	if errors.Is(err, fs.ErrNotExist) {
		return ErrNoGoodCopy
	} else if err != nil {
		return err
	}
	defer func() { _ = object.Close() }()

	if object.Size() == 0 && file.sha256 != digestOf(nil) {
		return ErrNoGoodCopy
	}

	return a.store.Put(ctx, file.key, &verifying{halt: ctx.Err, r: object, left: object.Size(), want: file.sha256, hash: sha256.New()}, object.Size())
}

// verifying withholds the last bytes of a source that has another digest, so that no store completes the write.
type verifying struct {
	halt func() error
	r    io.Reader
	left int64
	want string
	hash hash.Hash
}

func (v *verifying) Read(p []byte) (int, error) {
	if err := v.halt(); err != nil {
		return 0, err
	}

	n, err := v.r.Read(p)
	_, _ = v.hash.Write(p[:n])

	v.left -= int64(n)
	if isBadMedium(err) || (v.left <= 0 && hex.EncodeToString(v.hash.Sum(nil)) != v.want) {
		return 0, ErrNoGoodCopy
	}

	return n, err
}

// keptKey returns the folder for the damaged bytes of an object, or of no object.
func keptKey(dir string) string {
	if dir == "" {
		return path.Join(damaged, "other")
	}

	return path.Join(damaged, path.Base(dir))
}

func (a *Archive) keepAside(ctx context.Context, dir, key string) (string, error) {
	kept := path.Join(keptKey(dir), ident.New(), strings.TrimPrefix(key, dir+"/"))
	if err := a.store.Copy(ctx, kept, key); err != nil {
		return "", err
	}

	return kept, nil
}

// KeepAside stores evidence that concerns an object beside its damaged bytes, and returns the key.
func (a *Archive) KeepAside(ctx context.Context, e *Expectation, name string, data []byte) (string, error) {
	kept := path.Join(keptKey(e.dir), ident.New(), name)

	return kept, a.put(ctx, kept, data)
}

// remove deletes a key, and the folders that this leaves empty, which OCFL forbids.
func (a *Archive) remove(ctx context.Context, key string) error {
	if err := a.store.Delete(ctx, key); err != nil {
		return err
	}
	a.store.Prune(path.Dir(key))

	return nil
}

// Fill brings a replica that holds the first versions of an object up to the
// last, verifying each file on the way and reading it back. It copies all that
// it can, and reports whether there is damage, here or at the source, for Check to find.
func (a *Archive) Fill(ctx context.Context, e *Expectation, has int, sources ...*Archive) (doubtful bool, _ error) {
	if e.inventory == nil {
		return true, ErrNoGoodCopy
	}

	rootIsOwn, err := a.rootIsAmong(ctx, e.dir, e.ledger.Inventories, true)
	if err != nil {
		return false, err
	}

	for _, file := range e.files {
		isRoot := file.version == 0 && file.name != objectMarker

		switch {
		case isRoot && rootIsOwn:
			err = a.bringFromAny(ctx, file, sources)
		case isRoot:
			doubtful = true
		case file.version > has || has == 0:
			err = a.fillOne(ctx, file, sources)
		}

		if errors.Is(err, ErrNoGoodCopy) {
			doubtful, err = true, nil
		} else if err != nil {
			return doubtful, err
		}
	}

	return doubtful, nil
}

// fillOne never overwrites: other bytes in a file's place are damage, which an audit repairs and records.
func (a *Archive) fillOne(ctx context.Context, file expected, sources []*Archive) error {
	switch found, _, err := a.CheckKey(ctx, file.key, file.name, file.sha256); {
	case found == nil:
		return err
	case found.Kind == record.Lost:
		return a.bringFromAny(ctx, file, sources)
	default:
		return ErrNoGoodCopy
	}
}

func (a *Archive) bringFromAny(ctx context.Context, file expected, sources []*Archive) (failure error) {
	for _, from := range a.sources(file, sources) {
		err := a.bring(ctx, file, from)
		if err == nil {
			return nil
		}

		if !errors.Is(err, ErrNoGoodCopy) {
			failure = cmp.Or(failure, err)
		}
	}

	return cmp.Or(failure, ErrNoGoodCopy)
}

// rootIsAmong reports whether an object's own inventory and its sidecar are each that of one of some versions.
func (a *Archive) rootIsAmong(ctx context.Context, dir string, inventories []string, orAbsent bool) (bool, error) {
	data, err := a.readIfThere(ctx, path.Join(dir, inventoryName))
	if err != nil || (!slices.Contains(inventories, digestOf(data)) && (data != nil || !orAbsent)) {
		return false, err
	}

	sidecar, err := a.readIfThere(ctx, path.Join(dir, sidecarName))

	return slices.ContainsFunc(inventories, func(digest string) bool { return string(sidecarOf(digest)) == string(sidecar) }) ||
		(sidecar == nil && orAbsent), err
}

// Erase removes an object permanently, with any of its damaged bytes that were kept.
func (a *Archive) Erase(ctx context.Context, subject record.Subject) error {
	dir, err := ObjectKey(subject)
	if err != nil {
		return err
	}

	return errors.Join(a.store.DeleteAll(ctx, dir), a.store.DeleteAll(ctx, keptKey(dir)))
}
