package ingest

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"platen/imaging"
	"platen/internal/text"
)

// Scan is a file to deliver.
type Scan struct {
	Path   string // in the delivery, with slashes
	Source string // on this machine
	Size   int64
}

// Delivery accounts for every file in a folder.
type Delivery struct {
	Scans    []Scan     // in natural order
	Skipped  []Omission // not meant to be delivered
	Rejected []Omission // meant to be, but unreadable
}

// ReadFolder lists a folder, or a single file, for delivery.
func ReadFolder(root string) (*Delivery, error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w", root, cause(err))
	}

	d := &Delivery{}
	if info.IsDir() {
		d.addFolder(root, "")
	} else {
		d.addFile(root, legible(filepath.Base(root)))
	}

	return d, nil
}

func (d *Delivery) addFolder(source, delivered string) {
	entries, err := os.ReadDir(source)
	if err != nil {
		d.reject(path.Clean(delivered), err)
	}

	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return text.Natural(a.Name(), b.Name()) })

	for _, entry := range entries {
		from, to := filepath.Join(source, entry.Name()), path.Join(delivered, legible(entry.Name()))
		if entry.IsDir() {
			d.addFolder(from, to)
		} else {
			d.addFile(from, to)
		}
	}
}

func (d *Delivery) addFile(source, delivered string) {
	skip := func(reason string) { d.Skipped = append(d.Skipped, Omission{Name: delivered, Reason: reason}) }

	if IsClutter(delivered) {
		skip("a system file")

		return
	}

	info, err := os.Stat(source)

	switch {
	case err != nil:
		d.reject(delivered, err)
	case info.IsDir():
		skip("a link to a folder, which is not followed")
	case !info.Mode().IsRegular():
		skip("not an ordinary file")
	default:
		isScan, err := meantAsScan(source)

		switch {
		case err != nil:
			d.reject(delivered, err)
		case isScan:
			d.Scans = append(d.Scans, Scan{Path: delivered, Source: source, Size: info.Size()})
		default:
			skip("not a TIFF, JPEG, JPEG 2000, PNG or PDF file")
		}
	}
}

// reject lists what cannot be read, unless it is clutter, which never blocks a delivery.
func (d *Delivery) reject(delivered string, err error) {
	if IsClutter(delivered) {
		d.Skipped = append(d.Skipped, Omission{Name: delivered, Reason: "a system folder"})
	} else {
		d.Rejected = append(d.Rejected, Omission{Name: delivered, Reason: fmt.Sprintf("%s cannot be read: %v", delivered, cause(err))})
	}
}

// meantAsScan is true of a scan by any name, and of anything that is named as
// a scan, so that a broken one is refused and not passed over.
func meantAsScan(source string) (bool, error) {
	file, err := os.Open(source)
	if err != nil {
		return false, err
	}
	defer func() { _ = file.Close() }()

	head, err := io.ReadAll(io.LimitReader(file, imaging.HeadSize))

	return imaging.Recognises(head) || imaging.MediaTypeByName(source) != "", err
}

// legible reads a name that is not UTF-8 as Windows-1252, as old disks have it.
func legible(name string) string {
	if utf8.ValidString(name) {
		return name
	}

	decoded, _ := charmap.Windows1252.NewDecoder().String(name)

	return decoded
}

// cause drops the operation and path from a file system's error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}

	return err
}
