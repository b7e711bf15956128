package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"time"

	"github.com/srerickson/ocfl-go"
	"github.com/srerickson/ocfl-go/digest"

	"platen/internal/blob"
	"platen/preservation/record"
)

// ErrDamaged means that an object has to be repaired before it can have another version.
var ErrDamaged = errors.New("run `platen audit --repair`")

// Content is one file of an object: bytes that are in the store, or a document.
type Content struct {
	Path string // the logical path

	Key, SHA256 string
	Document    *Document
}

// Version is the whole of what an object is to hold next.
type Version struct {
	// Ledger has the versions that the caller knows to be complete.
	Ledger

	Contents []Content
	Events   []record.Event // the whole history, which must go on from the archived one

	At      time.Time
	Agent   string
	Message string
}

// Committed says where things are after a commit.
type Committed struct {
	Ledger

	Keys map[string]string // of each content, by SHA-256
}

// Commit makes v the object's head, unless the head already holds the same.
//
// A version is complete once its own inventory's sidecar is written; only then does the object's inventory name it.
// Commit first finishes or undoes one that was interrupted, so it can be repeated after a crash at any point.
func (a *Archive) Commit(ctx context.Context, v Version) (Committed, error) {
	dir, err := ObjectKey(v.Subject)
	if err != nil {
		return Committed{}, err
	}

	if err := a.settle(ctx, dir, v.Inventories); err != nil {
		return Committed{}, fmt.Errorf("archiving %s: %w", v.Subject, err)
	}

	inventory, err := a.write(ctx, dir, v)
	if err != nil {
		return Committed{}, fmt.Errorf("archiving %s: %w", v.Subject, err)
	}

	committed := Committed{Ledger: Ledger{Subject: v.Subject, Inventories: slices.Clone(v.Inventories)}, Keys: map[string]string{}}

	// A crash may have left versions between those that the caller knows and this one.
	for number := len(v.Inventories) + 1; number < inventory.Head().Num(); number++ {
		digest, err := inventoryDigest(ctx, dir, number, []*Archive{a})
		if err != nil {
			return Committed{}, fmt.Errorf("archiving %s: %w", v.Subject, err)
		}
		committed.Inventories = append(committed.Inventories, digest)
	}

	if len(committed.Inventories) < inventory.Head().Num() {
		committed.Inventories = append(committed.Inventories, inventory.Digest())
	}

	for sum, paths := range inventory.Manifest() {
		committed.Keys[sum] = path.Join(dir, paths[0])
	}

	return committed, nil
}

func (a *Archive) write(ctx context.Context, dir string, v Version) (ocfl.Inventory, error) {
	// ocfl-go writes the object's inventory before the version's, so a crash between the two would damage the object.
	fsys := &storeFS{store: a.store, heldBack: []string{path.Join(dir, inventoryName), path.Join(dir, sidecarName)}}

	object, err := ocfl.NewObject(ctx, fsys, dir)
	if err != nil {
		return nil, err
	}

	if object.Exists() && object.Inventory().ID() != v.Subject.URN() {
		return nil, fmt.Errorf("%s holds another object, %s", dir, object.Inventory().ID())
	}

	if err := a.checkSequel(ctx, dir, object, v); err != nil {
		return nil, err
	}

	state, source := stage(fsys, v.Contents)
	if object.Exists() && object.Inventory().Version(0).State().Eq(state) {
		return object.Inventory(), nil
	}

	stored := storedPaths(v.Contents)

	err = object.Commit(ctx, &ocfl.Commit{
		ID:      v.Subject.URN(),
		Stage:   &ocfl.Stage{State: state, DigestAlgorithm: digest.SHA256, ContentSource: source},
		Created: v.At,
		Message: anchored(v.Message, v.Events),
		User:    ocfl.User{Name: v.Agent, Address: "urn:platen:agent:" + escapeAgent(v.Agent)},

		// The same bytes under several names are stored once.
		ContentPathFunc: func(paths []string) []string { return []string{stored[slices.Min(paths)]} },
	})
	if err != nil {
		return nil, err
	}

	return object.Inventory(), a.promote(ctx, dir, object.Inventory().Head().Num())
}

// checkSequel checks that a version can safely follow the object's last one.
func (a *Archive) checkSequel(ctx context.Context, dir string, object *ocfl.Object, v Version) error {
	if record.Unbroken(v.Subject, v.Events) < len(v.Events) {
		return fmt.Errorf("its history in the catalogue has been altered; %w", ErrDamaged)
	}

	if !object.Exists() {
		return nil
	}

	if !anchorIn(object.Inventory().Version(0).Message()).Holds(v.Events) {
		return fmt.Errorf("the archive has events that the catalogue lacks; %s, and otherwise %w", catchUpAdvice, ErrDamaged)
	}

	// New bytes that the object has already are not stored again, so the old ones must be good.
	manifest, e := object.Inventory().Manifest(), &Expectation{dir: dir}

	for _, content := range v.Contents {
		if len(manifest[content.SHA256]) == 0 || path.Dir(content.Key) != incoming {
			continue
		}

		file := expected{key: path.Join(dir, manifest[content.SHA256][0]), name: content.Path, sha256: content.SHA256, twin: content.Key}
		e.files = []expected{file}

		damage, _, err := a.CheckKey(ctx, file.key, file.name, file.sha256)
		if damage != nil {
			_, err = a.Mend(ctx, e, *damage)
		}

		if err != nil {
			return err
		}
	}

	return nil
}

// settle completes or removes what an interrupted commit has left. It never touches a version that the caller knows, so
// it cannot turn damage into loss.
func (a *Archive) settle(ctx context.Context, dir string, inventories []string) error {
	entries, err := a.store.List(ctx, dir)
	if err != nil {
		return err
	}

	last, known := 0, len(inventories)

	for _, entry := range entries {
		if entry.IsDir {
			last = max(last, versionOf(entry.Name))
		}
	}

	if last < known {
		return fmt.Errorf("version %d is missing from %s in %s; %w", known, dir, a.store, ErrDamaged)
	}

	if last > known {
		last, err = a.dropIfUnfinished(ctx, dir, last)
		if err != nil {
			return err
		}
	}

	switch {
	case last == 0 && len(entries) > 0:
		return a.store.Delete(ctx, path.Join(dir, objectMarker))
	case last == 0:
		return nil
	case last > known:
		return a.promote(ctx, dir, last)
	}

	whole, err := a.rootIsAmong(ctx, dir, inventories[known-1:], false)
	if err != nil {
		return err
	}

	if !whole {
		return fmt.Errorf("the inventory of %s in %s is damaged; %w", dir, a.store, ErrDamaged)
	}

	return nil
}

// dropIfUnfinished removes a version that was never completed, and returns the last one left.
func (a *Archive) dropIfUnfinished(ctx context.Context, dir string, number int) (int, error) {
	version := path.Join(dir, versionName(number))

	if _, err := blob.ReadAll(ctx, a.store, path.Join(version, sidecarName)); !errors.Is(err, fs.ErrNotExist) {
		return number, err
	}

	// If the object's inventory names it, it was complete and has since been damaged.
	inventory, err := ocfl.ReadInventory(ctx, &storeFS{store: a.store}, dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return number, err
	}

	if err == nil && inventory.Head().Num() >= number {
		return number, fmt.Errorf("%s is missing from %s in %s; %w", sidecarName, version, a.store, ErrDamaged)
	}

	return number - 1, a.store.DeleteAll(ctx, version)
}

// promote makes a complete version's inventory the object's. It writes a second copy and not a link, so that one bad
// block cannot damage both.
func (a *Archive) promote(ctx context.Context, dir string, number int) error {
	for _, name := range []string{inventoryName, sidecarName} {
		data, err := blob.ReadAll(ctx, a.store, path.Join(dir, versionName(number), name))
		if err != nil {
			return err
		}

		if err := a.put(ctx, path.Join(dir, name), data); err != nil {
			return err
		}
	}

	return nil
}
