// Package delivery opens what a studio sends, whether a file, a folder, a ZIP
// or a bag, and accounts for every file in it. It knows nothing of items or of the server.
package delivery

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"platen/imaging"
	"platen/ingest"
	"platen/internal/text"
	"platen/preservation/record"
)

// The kinds of delivery. A zipped bag is a bag.
const (
	KindFile   = "file"
	KindFolder = "folder"
	KindZIP    = "zip"
	KindBag    = "bag"
)

// Delivery accounts for every file that was sent.
type Delivery struct {
	Kind  string
	Files []File // scans and all other files, in natural order

	Skipped  []ingest.Omission // not meant to be delivered
	Rejected []ingest.Omission // meant to be, but unfit
	Missing  []ingest.Omission // listed, but absent

	Warnings []string
	Declared record.Declared

	// Sidecars gives, for the Source of each skipped sidecar, the Path of the file whose checksum it held.
	Sidecars map[string]string

	closer io.Closer
}

// Options change how a delivery is read.
type Options struct {
	// NameEncoding is the encoding of the names that a ZIP does not mark as UTF-8, such as cp850.
	NameEncoding string

	// Name is what the sender called a file or ZIP that is kept under another name.
	Name string

	// Only limits a folder to these entries at its top, named as on disk. Nil means all.
	// What a checksum list states about the other entries is passed over.
	Only []string
}

// Open reads the names in a delivery, and its checksum lists and tag files. It hashes
// no payload, except a ZIP as a whole when a list beside it states its checksum.
// An error refuses the whole delivery.
func Open(path string) (*Delivery, error) { return OpenWith(path, Options{}) }

// OpenWith is Open with options.
func OpenWith(path string, options Options) (*Delivery, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, unreadable(path, err)
	}

	d := &Delivery{Sidecars: map[string]string{}}
	options.Name = cmp.Or(options.Name, legible(filepath.Base(path)))

	switch {
	case info.IsDir():
		err = d.readFolder(path, options)
	case info.Mode().IsRegular():
		err = d.readFile(File{Path: options.Name, Size: info.Size(), Source: path, open: onDisk(os.Open, path)}, options)
	default:
		err = fmt.Errorf("%s is neither a file nor a folder; save what it gives as a file", path)
	}

	if err != nil {
		return nil, errors.Join(err, d.Close())
	}

	d.sort()

	return d, nil
}

// Close releases the folder or the ZIP. Its files cannot be read afterwards.
func (d *Delivery) Close() error {
	if d.closer == nil {
		return nil
	}

	closer := d.closer
	d.closer = nil

	return closer.Close()
}

// readFile reads a delivery that is one file on disk, which may be a ZIP.
func (d *Delivery) readFile(file File, options Options) error {
	isZIP, err := isZIP(file)
	if err != nil {
		return err
	}

	contents := d.readListsBeside(&file, isZIP)
	if isZIP {
		return d.readZIP(file, contents, options)
	}

	d.Kind = KindFile
	d.add(file)
	d.dropMisnamed()

	return nil
}

// add lists a file, and tells whether it is a scan.
func (d *Delivery) add(file File) {
	if ingest.IsClutter(file.Path) {
		d.skip(file.Path, "a system file")

		return
	}

	// What is named as a scan counts as one, so that a broken one is refused and not kept as an attachment.
	file.Scan = imaging.MediaTypeByName(file.Path) != ""

	if !file.Scan || file.Source != "" {
		head, err := file.head(imaging.HeadSize)
		if errors.Is(err, ErrUnreadable) {
			d.reject(file.Path, "%v; check its permissions and send it again", err)

			return
		}

		// A ZIP that stores a PDF has the PDF's signature among its first bytes.
		file.Scan = file.Scan || (imaging.Recognises(head) && !bytes.HasPrefix(head, []byte(entrySignature)))
	}

	d.Files = append(d.Files, file)
}

// dropMisnamed rejects the files whose paths cannot be kept, and tells targets from pages, once paths are final.
func (d *Delivery) dropMisnamed() {
	seen := make(map[string]bool, len(d.Files))
	files := d.Files[:0]

	for _, file := range d.Files {
		switch _, _, err := ingest.Place(file.Path); {
		case err != nil:
			d.reject(file.Path, "%q %v", file.Path, err)
		case seen[file.Path]:
			d.reject(file.Path, "%s is the name of two files; rename one", file.Path)
		default:
			seen[file.Path] = true
			file.Scan = file.Scan && !ingest.IsTarget(file.Path)
			files = append(files, file)
		}
	}

	d.Files = files
}

func (d *Delivery) skip(name, reason string) {
	d.Skipped = append(d.Skipped, ingest.Omission{Name: name, Reason: reason})
}

// reject lists what is unfit, unless it is clutter, which never blocks a delivery.
func (d *Delivery) reject(name, format string, args ...any) {
	if ingest.IsClutter(name) {
		d.skip(name, "a system file")
	} else {
		d.Rejected = append(d.Rejected, ingest.Omission{Name: name, Reason: fmt.Sprintf(format, args...)})
	}
}

func (d *Delivery) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

func (d *Delivery) sort() {
	sortByPath(d.Files, func(f File) string { return f.Path })

	for _, omissions := range []*[]ingest.Omission{&d.Skipped, &d.Missing} {
		sortByPath(*omissions, func(o ingest.Omission) string { return o.Name })
		*omissions = slices.CompactFunc(*omissions, func(a, b ingest.Omission) bool { return a.Name == b.Name })
	}

	sortByPath(d.Rejected, func(o ingest.Omission) string { return o.Name })
}

// sortByPath sorts in natural order, folder by folder.
func sortByPath[T any](all []T, pathOf func(T) string) {
	type keyed struct {
		key   string
		value T
	}

	sorted := make([]keyed, len(all))

	for i, value := range all {
		var key strings.Builder
		for part := range strings.SplitSeq(pathOf(value), "/") {
			key.WriteString(text.NaturalKey(part) + "\x00" + part + "\x00")
		}
		sorted[i] = keyed{key.String(), value}
	}

	slices.SortStableFunc(sorted, func(a, b keyed) int { return strings.Compare(a.key, b.key) })

	for i, k := range sorted {
		all[i] = k.value
	}
}
