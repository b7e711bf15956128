// Package bagit reads bags of BagIt 0.93 to 1.0 (RFC 8493), and writes those of
// 1.0. It never follows fetch.txt, and knows nothing of where a bag's files are kept.
package bagit

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/checksums"
	"platen/preservation/record"
)

// Payload is the folder of a bag that holds what it carries.
const Payload = "data/"

const declarationFile = "bagit.txt"

// Source is the files of a bag, by their paths from its top.
type Source struct {
	Sizes map[string]int64
	Open  func(path string) (io.ReadCloser, error)
}

// Bag is a bag whose structure and tag files are sound. Its payload has yet to be verified.
type Bag struct {
	Version  string
	Info     []Element
	Stated   map[string][]record.Checksum // by the path of a file in the source
	Unlisted []Fault                      // payload that a manifest should list and does not
	Absent   []Fault                      // payload that a manifest lists and the bag lacks
	Warnings []string

	source   Source
	paths    []string
	index    *checksums.Index
	encoding string
}

// Fault concerns one file of the payload.
type Fault struct {
	Path   string
	Reason string // what follows the file's name in a sentence
}

// Find returns the folders among some paths that are meant as bags, whether
// sound or not, each ending in a slash; the top is "". A bag inside a bag is payload.
func Find(paths []string) []string {
	bags, hasManifest := map[string]bool{}, map[string]bool{}

	for _, p := range paths {
		if folder, name := path.Split(p); name == declarationFile {
			bags[folder] = true
		} else if m := manifestName.FindStringSubmatch(name); m != nil && m[1] == "" {
			hasManifest[folder] = true
		}
	}

	for _, p := range paths {
		for _, folder := range Folders(p) {
			if hasManifest[folder] && strings.HasPrefix(p[len(folder):], Payload) {
				bags[folder] = true
			}
		}
	}

	return slices.DeleteFunc(slices.Sorted(maps.Keys(bags)), func(bag string) bool {
		return slices.ContainsFunc(Folders(bag), func(outer string) bool { return outer != bag && bags[outer] })
	})
}

// Folders returns the folders that a path is in, from the top, in the form that Find gives.
func Folders(p string) []string {
	folders := []string{""}

	for i := range len(p) {
		if p[i] == '/' {
			folders = append(folders, p[:i+1])
		}
	}

	return folders
}

// Read checks a bag's structure and its tag files, and reads no payload. An error refuses the whole bag.
func Read(source Source) (*Bag, error) {
	b := &Bag{source: source, paths: slices.Sorted(maps.Keys(source.Sizes)), Stated: map[string][]record.Checksum{}}
	b.index = checksums.NewIndex(b.paths)

	for _, step := range []func() error{b.readDeclaration, b.readManifests, b.verifyTagFiles, b.readInfo, b.readFetch} {
		if err := step(); err != nil {
			return nil, err
		}
	}

	b.checkOxum()

	return b, nil
}

// Validate checks a whole bag, payload included. A bag is valid if the error is nil; otherwise it gives every fault.
func Validate(fsys fs.FS) (warnings []string, err error) {
	source := Source{Sizes: map[string]int64{}, Open: func(p string) (io.ReadCloser, error) { return fsys.Open(p) }}

	err = fs.WalkDir(fsys, ".", func(p string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}

		if !entry.Type().IsRegular() {
			return fmt.Errorf("%s is a link or a device; put the file itself in its place", p)
		}

		info, err := entry.Info()
		if err != nil {
			return err
		}

		source.Sizes[p] = info.Size()

		return nil
	})
	if err != nil {
		return nil, err
	}

	b, err := Read(source)
	if err != nil {
		return nil, err
	}

	var faults []error

	for _, fault := range slices.Concat(b.Absent, b.Unlisted) {
		faults = append(faults, fmt.Errorf("%s %s", fault.Path, fault.Reason))
	}

	for _, p := range b.payload() {
		faults = append(faults, b.verify(p))
	}

	return b.Warnings, errors.Join(faults...)
}

// Declared returns what bag-info.txt says of the bag's files.
func (b *Bag) Declared() record.Declared {
	return record.Declared{Producer: cmp.Or(b.Value("Producer"), b.Value("Source-Organization")), CaptureDevice: b.Value("Capture-Device")}
}

// payload returns the paths under data/, less the clutter.
func (b *Bag) payload() []string {
	return slices.DeleteFunc(slices.Clone(b.paths), func(p string) bool { return !strings.HasPrefix(p, Payload) || ingest.IsClutter(p) })
}

func (b *Bag) verifyTagFiles() error {
	for _, p := range b.paths {
		if !strings.HasPrefix(p, Payload) && len(b.Stated[p]) > 0 {
			if err := b.verify(p); err != nil {
				return err
			}
		}
	}

	return nil
}

func (b *Bag) verify(p string) error {
	r, err := b.source.Open(p)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()

	_, err = checksums.Verify(p, r, b.Stated[p])

	return err
}

// checkOxum only warns, because the manifests say which file is at fault, if one is.
func (b *Bag) checkOxum() {
	stated := b.Value("Payload-Oxum")
	if stated == "" || len(b.Absent)+len(b.Unlisted) > 0 {
		return
	}

	oxum := func(paths []string) string {
		var size, count int64

		for _, p := range paths {
			if strings.HasPrefix(p, Payload) {
				size, count = size+b.source.Sizes[p], count+1
			}
		}

		return fmt.Sprintf("%d.%d", size, count)
	}

	if found := oxum(b.payload()); stated != found && stated != oxum(b.paths) {
		b.warn("Payload-Oxum is %s, but the payload's bytes and files come to %s", stated, found)
	}
}

func (b *Bag) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}
