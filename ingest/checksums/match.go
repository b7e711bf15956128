package checksums

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"platen/imaging"
	"platen/ingest"
	"platen/preservation/record"
)

var (
	sidecarEnding = regexp.MustCompile(`(?i)[._](?:md5|sha-?[0-9]*|checksum)(?:sums?)?(?:\.txt)?$`)
	absolute      = regexp.MustCompile(`^(?:/|[A-Za-z]:/)`)
)

// Match is a line of a list with the file that it is about.
type Match struct {
	Path     string // of the file; if it is absent, where it would be
	Found    bool
	Checksum record.Checksum
}

// Subject returns the path that a list is named after, such as a.tif for a.tif.md5, or "".
func Subject(listPath string) string {
	if subject := sidecarEnding.ReplaceAllString(listPath, ""); subject != listPath && !strings.HasSuffix(subject, "/") {
		return subject
	}

	return ""
}

// Match finds the file that each line is about, and reports whether the list is
// the sidecar of one file. The error is about a value whose file cannot be told.
func (l List) Match(files *Index) (matches []Match, isSidecar bool, err error) {
	subject, subjectErr := l.subject(files)

	matches = l.matchNames(files)
	isSidecar = subject.Found && len(matches) > 0

	for i, line := range l.Lines {
		// The name inside a.tif.md5 is stale once both files have been renamed.
		renamed := len(l.Lines) == 1 && !matches[i].Found && subject.Found && fold(subject.Path) == fold(Subject(l.Path))

		if line.Name == "" || renamed {
			matches[i].Path = subject.Path
			matches[i].Found = subject.Found
			err = cmp.Or(err, subjectErr)
		}
		isSidecar = isSidecar && matches[i].Path == subject.Path
	}

	// Of a.tif and a.jpg, a.md5 may name either.
	if len(matches) == 1 && matches[0].Found && slices.Contains(files.withStem(Subject(l.Path)), matches[0].Path) {
		isSidecar = true
	}

	// md5sum * > MD5SUMS lists the list itself, while it is still empty.
	return slices.DeleteFunc(matches, func(m Match) bool { return m.Path == "" || m.Path == l.Path }), isSidecar, err
}

// subject finds the file that a sidecar is named after.
func (l List) subject(files *Index) (Match, error) {
	named := Subject(l.Path)
	if named == "" {
		return Match{}, fmt.Errorf("%s holds a checksum without a file's name; name it after its file, as in a.tif.md5", l.Path)
	}

	if found, ok := files.Find(named); ok {
		return Match{Path: found, Found: true}, nil
	}

	candidates := slices.DeleteFunc(slices.Clone(files.withStem(named)), ingest.IsChecksumList)
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(p string) bool {
			return imaging.MediaTypeByName(p) == "" && !strings.EqualFold(path.Ext(p), ".zip")
		})

		if len(candidates) != 1 {
			return Match{}, fmt.Errorf("%s could be the checksum of several files; give it the whole name of one, as in a.tif.md5", l.Path)
		}
	}

	if len(candidates) == 0 {
		return Match{Path: named}, nil
	}

	return Match{Path: candidates[0], Found: true}, nil
}

// origin turns the paths of a list into those of the delivery: the sender's folder is replaced by one here.
type origin struct{ theirs, ours string }

func (o origin) place(listed string) (string, bool) {
	rest, ok := strings.CutPrefix(listed, o.theirs)
	if !ok || absolute.MatchString(rest) {
		return listed, false
	}

	return path.Join(o.ours, rest), true
}

func (l List) matchNames(files *Index) []Match {
	matches, listed := make([]Match, len(l.Lines)), make([]string, len(l.Lines))

	for i, line := range l.Lines {
		matches[i].Checksum = line.Checksum
		if line.Name != "" {
			listed[i] = path.Clean(strings.ReplaceAll(line.Name, `\`, "/"))
		}
	}

	from, anyFound := l.origin(files, listed)
	claimed := map[string]bool{}

	for i, line := range l.Lines {
		if listed[i] == "" {
			continue
		}

		matches[i].Path, _ = from.place(listed[i])

		// Outside Windows a backslash may be part of a name.
		for _, candidate := range []string{path.Join(path.Dir(l.Path), line.Name), matches[i].Path} {
			if found, ok := files.Find(candidate); ok && !matches[i].Found && (candidate == matches[i].Path || strings.Contains(found, `\`)) {
				matches[i].Path = found
				matches[i].Found = true
				claimed[found] = true
			}
		}
	}

	for i := range matches {
		if listed[i] == "" || matches[i].Found {
			continue
		}

		if found := l.guess(files, matches[i].Path, anyFound); found != "" && !claimed[found] {
			matches[i].Path = found
			matches[i].Found = true
		}
	}

	return matches
}

// guess finds a file for a line that the list's origin does not explain, or returns "".
func (l List) guess(files *Index, expected string, anyFound bool) string {
	if absolute.MatchString(expected) {
		for _, o := range l.origins(expected) {
			if found, ok := o.find(files, expected); ok {
				return found
			}
		}
	}

	if l.inCodePage || strings.Contains(expected, "?") {
		if found := files.lookUp(&files.masked, mask, expected); found != "" {
			return found
		}
	}

	// A list of bare names may stand above the folder that holds them.
	if folder := path.Dir(l.Path); !anyFound && path.Dir(expected) == folder && Subject(l.Path) == "" {
		if found := files.lookUp(&files.names, foldedName, expected); folder == "." || strings.HasPrefix(found, folder+"/") {
			return found
		}
	}

	return ""
}

func (o origin) find(files *Index, listed string) (string, bool) {
	if placed, ok := o.place(listed); ok {
		return files.Find(placed)
	}

	return "", false
}

// origin finds where a list was made. One answer serves all of its lines, so
// that an absent book2/0001.tif is not taken for some other 0001.tif.
func (l List) origin(files *Index, listed []string) (best origin, anyFound bool) {
	explained := func(o origin) (count int) {
		for _, name := range listed {
			if found, ok := o.find(files, name); ok && found != l.Path {
				count++
			}
		}

		return count
	}

	best = origin{ours: path.Dir(l.Path)}

	if count := explained(best); count > 0 {
		if named := (origin{ours: Subject(l.Path)}); named.ours != "" && explained(named) > count {
			return named, true
		}

		return best, true
	}

	votes := map[origin]int{}

	for _, name := range listed {
		for _, o := range l.origins(name) {
			if _, ok := o.find(files, name); ok {
				if votes[o]++; votes[o] > votes[best] {
					best = o
				}
			}
		}
	}

	return best, len(votes) > 0
}

// origins returns the ways to place a listed path, those that keep most of it first.
func (l List) origins(listed string) (all []origin) {
	folder := path.Dir(l.Path)
	bases := []string{folder}

	// book1.md5 may list the folder book1, beside it or beside the folder that holds the lists.
	if subject := Subject(l.Path); subject != "" {
		bases = append(bases, subject, path.Join(path.Dir(folder), path.Base(subject)))
	}

	// A sidecar is about a file beside it, and never about its namesake further up.
	if len(l.Lines) > 1 || Subject(l.Path) == "" {
		bases = append(bases, path.Dir(folder), ".")
	}

	for cut := range len(listed) {
		if cut > ingest.MaxPathBytes {
			break
		}

		for i, base := range bases {
			if (cut == 0 || listed[cut-1] == '/') && slices.Index(bases, base) == i {
				all = append(all, origin{theirs: listed[:cut], ours: base})
			}
		}
	}

	return all
}
