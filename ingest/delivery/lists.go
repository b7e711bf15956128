package delivery

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/bagit"
	"platen/ingest/checksums"
	"platen/internal/text"
)

// listing applies checksum lists to the files of a delivery.
type listing struct {
	*Delivery

	index    *checksums.Index
	files    map[string]*File
	rejected map[string]bool
	others   map[string]bool // entries at the top that are not part of this delivery

	sidecars map[string]bool
	covered  map[string]bool // folders in which every file should be listed
	paired   map[string]bool // folders in which every scan should have a sidecar
}

// readLists applies the lists among the files.
func (d *Delivery) readLists(others map[string]bool) {
	sortByPath(d.Files, func(f File) string { return f.Path })

	l := &listing{
		Delivery: d, files: make(map[string]*File, len(d.Files)), rejected: d.rejectedNames(), others: others,
		sidecars: map[string]bool{}, covered: map[string]bool{}, paired: map[string]bool{},
	}
	l.index = checksums.NewIndex(slices.Concat(d.paths(), slices.Collect(maps.Keys(l.rejected)), slices.Collect(maps.Keys(others))))

	for i := range d.Files {
		l.files[d.Files[i].Path] = &d.Files[i]
	}

	for _, file := range d.Files {
		if isList(file) {
			list, err := parseList(file)
			l.apply(list, err, file.inBag)
		}
	}

	d.Files = slices.DeleteFunc(d.Files, func(f File) bool { return l.sidecars[f.Path] || l.rejected[f.Path] })
	l.warnOfUnlisted()
}

// isList is not true of a bag's manifests, nor of those of a bag that another carries as its payload.
func isList(file File) bool {
	if file.inBag && bagit.IsManifest(path.Base(file.Path)) {
		return false
	}

	return !file.Scan && ingest.IsChecksumList(file.Path) && !strings.HasPrefix(file.Path, ingest.TagFolder+"/")
}

func parseList(file File) (checksums.List, error) {
	if file.Size > checksums.MaxListBytes {
		return checksums.List{Path: file.Path}, fmt.Errorf("%s is larger than %d MiB; split it", file.Path, checksums.MaxListBytes>>20)
	}

	data, err := file.head(checksums.MaxListBytes)
	if err != nil {
		return checksums.List{Path: file.Path}, err
	}

	return checksums.Parse(file.Path, data)
}

// apply states a list's checksums, also when some of its lines are at fault. In a
// bag the manifest says what is complete, so a list there only warns of what it misses.
func (l *listing) apply(list checksums.List, fault error, inBag bool) {
	matches, isSidecar, err := list.Match(l.index)

	var absent []string

	for _, m := range matches {
		if file := l.files[m.Path]; file != nil && !slices.Contains(file.Stated, m.Checksum) {
			file.Stated = append(file.Stated, m.Checksum)
		} else if !m.Found && !l.isExcused(m.Path) {
			absent = append(absent, m.Path)
		}
	}

	switch fault = cmp.Or(fault, err); {
	case fault != nil && inBag:
		l.warn("%v", fault)
	case fault != nil:
		l.rejected[list.Path] = true
		l.reject(list.Path, "%v", fault)
	case len(matches) == 1 && ingest.IsClutter(matches[0].Path) && checksums.Subject(list.Path) != "":
		l.sidecars[list.Path] = true
		l.skipSidecar(*l.files[list.Path], matches[0].Path)
	case isSidecar && len(matches) > 0:
		l.sidecars[list.Path] = true
		l.paired[path.Dir(list.Path)] = true
		l.skipSidecar(*l.files[list.Path], matches[0].Path)
	case len(matches) > len(absent):
		l.covered[l.scope(list.Path, matches)] = true
	}

	l.reportAbsent(list.Path, absent, inBag)
}

func (d *Delivery) skipSidecar(sidecar File, subject string) {
	d.skip(sidecar.Path, "the checksum of "+subject)

	if sidecar.Source != "" {
		d.Sidecars[sidecar.Source] = subject
	}
}

// scope returns the folder that a list is about: its own, or the one that it is named after.
func (l *listing) scope(listPath string, matches []checksums.Match) string {
	if named := checksums.Subject(listPath) + "/"; strings.HasPrefix(matches[0].Path, named) {
		return named
	}

	folder, _ := path.Split(listPath)

	return folder
}

// isExcused reports whether a listed file that is not among the files needs no report.
func (l *listing) isExcused(listed string) bool {
	top, _, _ := strings.Cut(listed, "/")

	return ingest.IsClutter(listed) || l.others[text.Key(top)] ||
		slices.ContainsFunc(bagit.Folders(listed), func(folder string) bool { return l.rejected[path.Clean(folder)] })
}

func (l *listing) reportAbsent(listPath string, absent []string, inBag bool) {
	if inBag && len(absent) > 0 {
		l.warn("%s lists what is not in the bag: %s", listPath, some(absent))

		return
	}

	for _, name := range absent {
		l.Missing = append(l.Missing, ingest.Omission{
			Name: name, Reason: fmt.Sprintf("%s is listed in %s but is not in the delivery; send it, or correct the list", name, listPath),
		})
	}
}

func (l *listing) warnOfUnlisted() {
	var unlisted []string

	for _, file := range l.Files {
		expected := (file.Scan && l.paired[path.Dir(file.Path)]) ||
			slices.ContainsFunc(bagit.Folders(file.Path), func(folder string) bool { return l.covered[folder] })

		if expected && len(file.Stated) == 0 && !file.inBag && !isList(file) {
			unlisted = append(unlisted, file.Path)
		}
	}

	if len(unlisted) > 0 {
		l.warn("no checksum list has %s", some(unlisted))
	}
}

// some names the first few of many files.
func some(paths []string) string {
	const few = 3

	if len(paths) <= few {
		return strings.Join(paths, ", ")
	}

	return fmt.Sprintf("%s and %d more", strings.Join(paths[:few], ", "), len(paths)-few)
}

// readListsBeside gives a single file what the lists in its folder state about
// it. It returns the lists that are named after a ZIP and are about its contents.
func (d *Delivery) readListsBeside(file *File, isZIP bool) (contents []File) {
	folder, own := filepath.Dir(file.Source), legible(filepath.Base(file.Source))

	// A folder that cannot be listed holds no list that the sender could have meant.
	entries, _ := os.ReadDir(folder)

	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = legible(entry.Name())
	}
	index := checksums.NewIndex(names)

	for i, entry := range entries {
		if names[i] == own || !ingest.IsChecksumList(names[i]) || ingest.IsClutter(names[i]) {
			continue
		}

		// The sidecars of other files need not be read.
		if subject, ok := index.Find(checksums.Subject(names[i])); ok && subject != own && !IsNamedAfter(names[i], own) {
			continue
		}

		info, err := entry.Info()
		if err != nil || !info.Mode().IsRegular() {
			continue
		}

		source := filepath.Join(folder, entry.Name())
		beside := File{Path: names[i], Size: info.Size(), Source: source, open: onDisk(os.Open, source)}

		list, fault := parseList(beside)
		matches, isSidecar, err := list.Match(index)

		stated := len(file.Stated)

		for _, m := range matches {
			if m.Found && m.Path == own {
				file.Stated = append(file.Stated, m.Checksum)
			}
		}

		switch fault = cmp.Or(fault, err); {
		case !IsNamedAfter(names[i], own):
		case fault != nil:
			d.reject(names[i], "%v", fault)
		case len(file.Stated) > stated:
			d.skipSidecar(beside, file.Path)
		case isZIP && !isSidecar:
			contents = append(contents, beside)
		}
	}

	return contents
}

// IsNamedAfter reports whether a checksum list has the name of a file, as a.tif.md5 and a.md5 have that of a.tif.
func IsNamedAfter(list, name string) bool {
	subject := text.Key(checksums.Subject(list))

	return subject != "" && (strings.EqualFold(subject, text.Key(name)) || strings.EqualFold(subject, text.Key(stem(name))))
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
