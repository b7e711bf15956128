package delivery

import (
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/bagit"
	"platen/preservation/record"
)

// readBags gives the files of each bag their paths and checksums. A broken bag
// is an error if it is the whole delivery, and otherwise is rejected by itself.
func (d *Delivery) readBags(name string) error {
	inBag := map[string][]File{}
	folders := bagit.Find(d.paths())

	for _, folder := range folders {
		inBag[folder] = nil
	}

	d.Files = slices.DeleteFunc(d.Files, func(file File) bool {
		for _, folder := range bagit.Folders(file.Path) {
			if files, ok := inBag[folder]; ok {
				inBag[folder] = append(files, file)

				return true
			}
		}

		return false
	})

	declared := map[record.Declared]bool{}
	if slices.ContainsFunc(d.Files, func(f File) bool { return f.Scan }) {
		declared[record.Declared{}] = true
	}

	for _, folder := range folders {
		bag, err := bagit.Read(bagSource(folder, inBag[folder]))

		switch {
		case err == nil:
			d.addBag(folder, bag, inBag[folder])
			declared[bag.Declared()] = true
			d.Declared = bag.Declared()
		case folder == "":
			return fmt.Errorf("%s is not a valid bag: %w", name, err)
		default:
			d.reject(path.Clean(folder), "%s is not a valid bag: %v", path.Clean(folder), err)
		}
	}

	if len(declared) > 1 {
		d.Declared = record.Declared{}
		d.warn("the bags do not declare one producer and capture device for all scans, so none was taken; deliver each bag by itself")
	}

	return nil
}

func bagSource(folder string, files []File) bagit.Source {
	byPath := make(map[string]File, len(files))
	source := bagit.Source{Sizes: map[string]int64{}, Open: func(p string) (io.ReadCloser, error) { return byPath[p].Open(0) }}

	for _, file := range files {
		inner := strings.TrimPrefix(file.Path, folder)
		byPath[inner] = file
		source.Sizes[inner] = file.Size
	}

	return source
}

func (d *Delivery) addBag(folder string, bag *bagit.Bag, files []File) {
	delivered := func(inner string) string {
		if rest, ok := strings.CutPrefix(inner, bagit.Payload); ok {
			return folder + rest
		}

		return path.Join(ingest.TagFolder, folder, inner)
	}

	unlisted, rejected := map[string]bool{}, d.rejectedNames()

	for _, fault := range bag.Absent {
		if !rejected[folder+fault.Path] {
			d.Missing = append(d.Missing, ingest.Omission{Name: delivered(fault.Path), Reason: delivered(fault.Path) + " " + fault.Reason})
		}
	}

	for _, fault := range bag.Unlisted {
		unlisted[fault.Path] = true
		d.reject(delivered(fault.Path), "%s %s", delivered(fault.Path), fault.Reason)
	}

	for _, file := range files {
		if inner := strings.TrimPrefix(file.Path, folder); !unlisted[inner] {
			file.Path = delivered(inner)
			file.Stated = bag.Stated[inner]
			file.inBag = true
			file.Scan = file.Scan && strings.HasPrefix(inner, bagit.Payload)
			d.Files = append(d.Files, file)
		}
	}

	for _, warning := range bag.Warnings {
		if folder != "" {
			warning = "in " + path.Clean(folder) + ", " + warning
		}
		d.Warnings = append(d.Warnings, warning)
	}

	if folder == "" {
		d.Kind = KindBag
	}
}

func (d *Delivery) paths() []string {
	paths := make([]string, len(d.Files))
	for i, file := range d.Files {
		paths[i] = file.Path
	}

	return paths
}

func (d *Delivery) rejectedNames() map[string]bool {
	names := make(map[string]bool, len(d.Rejected))
	for _, omission := range d.Rejected {
		names[omission.Name] = true
	}

	return names
}
