package delivery

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"platen/ingest/bagit"
	"platen/internal/text"
)

// IsPackage reports whether a path is a ZIP or a bag, sound or not, and so a delivery by itself.
func IsPackage(source string) bool {
	info, err := os.Lstat(source)

	switch {
	case err != nil:
		return false
	case info.Mode().IsRegular():
		is, _ := isZIP(File{Path: filepath.Base(source), Size: info.Size(), open: onDisk(os.Open, source)})

		return is
	case !info.IsDir():
		return false
	}

	entries, _ := os.ReadDir(source)

	var names []string

	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name()+"/")
		} else {
			names = append(names, entry.Name())
		}
	}

	return len(bagit.Find(names)) > 0
}

func (d *Delivery) readFolder(source string, options Options) error {
	root, err := os.OpenRoot(source)
	if err != nil {
		return unreadable(source, err)
	}
	d.Kind = KindFolder
	d.closer = root

	entries, err := readDir(root, ".")
	if err != nil {
		return unreadable(source, err)
	}

	chosen, others := map[string]bool{}, map[string]bool{}
	for _, name := range options.Only {
		chosen[name] = true
	}

	for _, entry := range entries {
		if options.Only == nil || chosen[entry.Name()] {
			d.addEntry(root, entry, entry.Name(), legible(entry.Name()))
		} else {
			others[text.Key(legible(entry.Name()))] = true
		}
	}

	if err := d.readBags(options.Name); err != nil {
		return err
	}

	d.dropMisnamed()
	d.readLists(others)

	return nil
}

// addEntry lists a file, or all that a folder holds. Its name is its path on disk, from the root.
func (d *Delivery) addEntry(root *os.Root, entry fs.DirEntry, name, delivered string) {
	info, err := entry.Info()

	var entries []fs.DirEntry
	if err == nil && info.IsDir() {
		entries, err = readDir(root, name)
	}

	switch {
	case err != nil:
		d.reject(delivered, "%v; check its permissions and send it again", unreadable(delivered, err))
	case info.Mode()&fs.ModeSymlink != 0:
		d.reject(delivered, "%s is a link, which is never followed; put the file or folder itself in its place", delivered)
	case info.Mode().IsRegular():
		d.add(File{Path: delivered, Size: info.Size(), Source: filepath.Join(root.Name(), name), open: onDisk(root.Open, name)})
	case !info.IsDir():
		d.reject(delivered, "%s is not an ordinary file; put the file itself in its place, or remove it", delivered)
	}

	for _, entry := range entries {
		d.addEntry(root, entry, filepath.Join(name, entry.Name()), path.Join(delivered, legible(entry.Name())))
	}
}

// readDir does not go through fs.FS, which has no names that are not UTF-8.
func readDir(root *os.Root, name string) ([]fs.DirEntry, error) {
	folder, err := root.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = folder.Close() }()

	return folder.ReadDir(-1)
}

// legible reads a name that is not UTF-8 as Windows-1252, as old disks have it.
func legible(name string) string {
	if utf8.ValidString(name) {
		return name
	}

	decoded, _ := charmap.Windows1252.NewDecoder().String(name)

	return decoded
}
