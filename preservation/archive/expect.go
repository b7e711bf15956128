package archive

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"platen/preservation/record"
)

// Ledger is the catalogue's record of an object: the SHA-256 of the inventory of each version of an object. Every other
// byte of the object follows from those.
type Ledger struct {
	Subject     record.Subject
	Inventories []string
}

// Expectation is every file that each copy of an object, or of the storage root, must hold.
type Expectation struct {
	ledger    Ledger
	dir       string
	files     []expected // in an order that is safe to write them in
	inventory *inventory // nil if no store has a good one
}

// expected is one file.
type expected struct {
	key     string
	name    string // for people
	sha256  string
	version int    // 0 for the files that every version rewrites
	text    []byte // if it can be made again from nothing
	twin    string // another key that has the same bytes
	content bool
}

func literal(key string, text []byte) expected {
	return expected{key: key, name: key, sha256: digestOf(text), text: text}
}

// ExpectRoot returns what a store must hold besides its objects.
func ExpectRoot(identity Identity) *Expectation { return &Expectation{files: rootFiles(identity)} }

// Expect finds a good inventory in any of the archives, and from it all that the object holds. It fails only if none
// has one and some could not be read.
func Expect(ctx context.Context, ledger Ledger, archives ...*Archive) (*Expectation, error) {
	dir, err := ObjectKey(ledger.Subject)
	if err != nil {
		return nil, err
	}

	e := &Expectation{ledger: ledger, dir: dir}

	e.inventory, err = e.goodInventory(ctx, archives)
	if err != nil {
		return nil, err
	}

	e.add(0, objectMarker, expected{text: []byte("ocfl_object_1.1\n")})

	contents, head := e.contents(), len(ledger.Inventories)

	for i, digest := range ledger.Inventories {
		version, file := versionName(i+1), expected{sha256: digest}
		if i+1 == head {
			file.twin = path.Join(dir, inventoryName)
		}

		e.files = append(e.files, contents[i+1]...)
		e.add(i+1, path.Join(version, inventoryName), file)
		e.add(i+1, path.Join(version, sidecarName), expected{text: sidecarOf(digest)})
	}

	e.add(0, inventoryName, expected{sha256: ledger.Inventories[head-1], twin: path.Join(dir, versionName(head), inventoryName)})
	e.add(0, sidecarName, expected{text: sidecarOf(ledger.Inventories[head-1])})

	return e, nil
}

func (e *Expectation) add(version int, name string, file expected) {
	file.key = path.Join(e.dir, name)
	file.name = name
	file.version = version
	if file.text != nil {
		file.sha256 = digestOf(file.text)
	}
	e.files = append(e.files, file)
}

func (e *Expectation) goodInventory(ctx context.Context, archives []*Archive) (good *inventory, failure error) {
	head := len(e.ledger.Inventories)

	for _, a := range archives {
		for _, key := range []string{path.Join(e.dir, versionName(head), inventoryName), path.Join(e.dir, inventoryName)} {
			data, err := a.readIfThere(ctx, key)
			switch {
			case isBadMedium(err):
			case err != nil:
				failure = cmp.Or(failure, err)
			case digestOf(data) == e.ledger.Inventories[head-1]:
				return parseInventory(data)
			}
		}
	}

	return good, failure
}

// contents returns the files of the manifest, by version.
func (e *Expectation) contents() map[int][]expected {
	byVersion := map[int][]expected{}
	if e.inventory == nil {
		return byVersion
	}

	head := e.inventory.Versions[e.inventory.Head].State

	for digest, stored := range e.inventory.Manifest {
		for _, name := range stored {
			file := expected{key: path.Join(e.dir, name), name: name, sha256: digest, version: versionOf(name), content: true}
			if len(head[digest]) > 0 {
				file.name = slices.Min(head[digest])
			}
			byVersion[file.version] = append(byVersion[file.version], file)
		}
	}

	for files := range maps.Values(byVersion) {
		slices.SortFunc(files, func(a, b expected) int { return strings.Compare(a.key, b.key) })
	}

	return byVersion
}

// Vouches reports whether a history is unbroken, and has the events that each version names.
func (e *Expectation) Vouches(events []record.Event) bool {
	if record.Unbroken(e.ledger.Subject, events) < len(events) {
		return false
	}

	if e.inventory == nil {
		return true
	}

	for _, version := range e.inventory.Versions {
		if !anchorIn(version.Message).Holds(events) {
			return false
		}
	}

	return true
}

// Whole reports whether some store has a good inventory of the object, without which its contents are not known.
func (e *Expectation) Whole() bool { return e.inventory != nil }

// Dir returns the folder of the object in a store.
func (e *Expectation) Dir() string { return e.dir }

func (e *Expectation) file(key string) (expected, bool) {
	i := slices.IndexFunc(e.files, func(f expected) bool { return f.key == key })
	if i < 0 {
		return expected{}, false
	}

	return e.files[i], true
}
