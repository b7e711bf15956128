package archive

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/srerickson/ocfl-go"
	"github.com/srerickson/ocfl-go/digest"

	"platen/internal/blob"
	"platen/internal/text"
	"platen/preservation/record"
)

const (
	inventoryName = "inventory.json"
	sidecarName   = inventoryName + ".sha256"
)

// Content is one file of an object: bytes that are in the store, or a document.
type Content struct {
	Path string // the logical path

	Key, SHA256 string
	Data        []byte
}

// Version is the whole of what an object is to hold next.
type Version struct {
	Subject  record.Subject
	Contents []Content

	// After is the last version that the caller knows to be complete, or 0.
	After int

	At      time.Time
	Agent   string
	Message string
}

// Committed says where things are after a commit.
type Committed struct {
	Version int
	Keys    map[string]string // of each content, by SHA-256
}

// Commit makes v the object's head, unless the head already holds the same.
//
// A version is complete once its own inventory's sidecar is written; only then
// does the object's inventory name it. Commit first finishes or undoes one
// that was cut short, so it can be repeated after a crash at any point.
func (a *Archive) Commit(ctx context.Context, v Version) (Committed, error) {
	dir, err := ObjectKey(v.Subject)
	if err != nil {
		return Committed{}, err
	}

	if err := a.settle(ctx, dir, v.After); err != nil {
		return Committed{}, fmt.Errorf("archiving %s: %w", v.Subject, err)
	}

	inventory, err := a.write(ctx, dir, v)
	if err != nil {
		return Committed{}, fmt.Errorf("archiving %s: %w", v.Subject, err)
	}

	committed := Committed{Version: inventory.Head().Num(), Keys: map[string]string{}}
	for sum, paths := range inventory.Manifest() {
		committed.Keys[sum] = path.Join(dir, paths[0])
	}

	return committed, nil
}

func (a *Archive) write(ctx context.Context, dir string, v Version) (ocfl.Inventory, error) {
	// ocfl-go writes the object's inventory before the version's, which a crash would tear.
	fsys := &storeFS{store: a.store, heldBack: []string{path.Join(dir, inventoryName), path.Join(dir, sidecarName)}}

	object, err := ocfl.NewObject(ctx, fsys, dir)
	if err != nil {
		return nil, err
	}

	if object.Exists() && object.Inventory().ID() != v.Subject.URN() {
		return nil, fmt.Errorf("%s holds another object, %s", dir, object.Inventory().ID())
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
		Message: v.Message,
		User:    ocfl.User{Name: v.Agent, Address: "urn:platen:agent:" + escapeAgent(v.Agent)},

		// The same bytes under several names are stored once.
		ContentPathFunc: func(paths []string) []string { return []string{stored[slices.Min(paths)]} },
	})
	if err != nil {
		return nil, err
	}

	return object.Inventory(), a.promote(ctx, dir, object.Inventory().Head().Num())
}

// settle deals with what an interrupted commit has left. It never touches a
// version that the caller knows, so it cannot turn damage into loss.
func (a *Archive) settle(ctx context.Context, dir string, known int) error {
	entries, err := a.store.List(ctx, dir)
	if err != nil {
		return err
	}

	last := 0

	for _, entry := range entries {
		var number ocfl.VNum
		if entry.IsDir && ocfl.ParseVNum(entry.Name, &number) == nil {
			last = max(last, number.Num())
		}
	}

	if last < known {
		return fmt.Errorf("version %d is missing from %s in %s", known, dir, a.store)
	}

	if last > known {
		if last, err = a.dropIfUnfinished(ctx, dir, last); err != nil {
			return err
		}
	}

	switch {
	case last == 0 && len(entries) > 0:
		return a.store.Delete(ctx, path.Join(dir, "0=ocfl_object_1.1"))
	case last > known:
		return a.promote(ctx, dir, last)
	default:
		return nil
	}
}

// dropIfUnfinished removes a version that was never completed, and returns the last one left.
func (a *Archive) dropIfUnfinished(ctx context.Context, dir string, number int) (int, error) {
	version := path.Join(dir, ocfl.V(number).String())

	if _, err := blob.ReadAll(ctx, a.store, path.Join(version, sidecarName)); !errors.Is(err, fs.ErrNotExist) {
		return number, err
	}

	// If the object's inventory names it, it was complete and has since been damaged.
	inventory, err := ocfl.ReadInventory(ctx, &storeFS{store: a.store}, dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return number, err
	}

	if err == nil && inventory.Head().Num() >= number {
		return number, fmt.Errorf("%s is missing from %s in %s", sidecarName, version, a.store)
	}

	return number - 1, a.store.DeleteAll(ctx, version)
}

// promote makes a complete version's inventory the object's. It writes a
// second copy and not a link, so that one bad block cannot take both.
func (a *Archive) promote(ctx context.Context, dir string, number int) error {
	for _, name := range []string{inventoryName, sidecarName} {
		data, err := blob.ReadAll(ctx, a.store, path.Join(dir, ocfl.V(number).String(), name))
		if err != nil {
			return err
		}

		if err := a.put(ctx, path.Join(dir, name), data); err != nil {
			return err
		}
	}

	return nil
}

// contentSource tells ocfl-go where to find each content, by digest.
type contentSource struct {
	store    *storeFS
	contents map[string]Content
}

func stage(store *storeFS, contents []Content) (ocfl.DigestMap, contentSource) {
	state, source := ocfl.DigestMap{}, contentSource{store: store, contents: map[string]Content{}}

	for _, content := range contents {
		if content.Key == "" {
			sum := sha256.Sum256(content.Data)
			content.SHA256 = hex.EncodeToString(sum[:])
		}

		state[content.SHA256] = append(state[content.SHA256], content.Path)
		source.contents[content.SHA256] = content
	}

	return state, source
}

func (c contentSource) GetContent(sum string) (ocfl.FS, string) {
	switch content, ok := c.contents[sum]; {
	case !ok:
		return nil, ""
	case content.Key != "":
		return c.store, content.Key
	default:
		return document(content.Data), content.Path
	}
}

// document is a file system that holds the same bytes under every name.
type document []byte

func (d document) OpenFile(_ context.Context, name string) (fs.File, error) {
	return storedFile{Object: struct {
		*bytes.Reader
		io.Closer
	}{bytes.NewReader(d), io.NopCloser(nil)}, name: name}, nil
}

func (document) ReadDir(context.Context, string) ([]fs.DirEntry, error) { return nil, nil }

var (
	unportable     = regexp.MustCompile(`[\\:*?"<>|]|[. ]$`)
	reservedOnDOS  = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
	unsafeInAgents = regexp.MustCompile(`[^A-Za-z0-9._-]`)
)

// storedPaths maps each logical path to the one that its bytes are stored
// under. That is the same path, unless some file system could not hold it or
// could not tell it from another.
func storedPaths(contents []Content) map[string]string {
	const longestName = 240

	stored, taken := map[string]string{}, map[string]bool{}

	for i, content := range contents {
		dir, name := path.Split(content.Path)

		name = unportable.ReplaceAllString(name, "_")
		for reservedOnDOS.MatchString(name) || taken[text.Fold(dir+name)] {
			name = fmt.Sprintf("%d_%s", i+1, strings.ToValidUTF8(name[max(0, len(name)-longestName):], ""))
		}

		stored[content.Path], taken[text.Fold(dir+name)] = dir+name, true
	}

	return stored
}

func escapeAgent(name string) string {
	return unsafeInAgents.ReplaceAllStringFunc(name, func(unsafe string) string {
		return "%" + strings.ReplaceAll(fmt.Sprintf("% X", unsafe), " ", "%")
	})
}
