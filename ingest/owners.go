package ingest

import (
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"platen/internal/text"
)

const companionWords = `(?:alto|h?ocr|te?xt|xml|mets|tei|mp[34]|audio)`

var (
	// innerExtension is what stands between a page's stem and the extension in 0001.alto.xml or 0001_ocr.txt.
	innerExtension = regexp.MustCompile(`(?:\.[a-z]{2,8}|\.jp2|[_-]` + companionWords + `)$`)

	// kindFolder matches a folder that is named for what its files are, and not as one of a series such as book2.
	kindFolder = regexp.MustCompile(`^[^0-9]*$|(?:^|[^a-z])` + companionWords + `(?:[^a-z]|$)`)
)

// Owners tells which item each file that is not a scan belongs to.
type Owners struct {
	grouping Grouping

	// inside has the scans of each folder. near has them under each path that
	// lacks one of its folders, so that book1 and tiff both lead to book1/tiff.
	inside, near map[string]*shelf

	mu    sync.Mutex
	names map[itemName]string // the path that has the name, or isFolder
}

// isFolder is no path, so no file can take the name of a folder.
const isFolder = "/"

type itemName struct{ localID, name string }

// claim is an item that a file may belong to. Where two items have a claim, localID is empty.
type claim struct{ localID, folder, page string }

// shelf indexes some scans.
type shelf struct {
	all   claim
	pages map[string]claim // by name, and by stem
	items map[string]claim // by the last part of the localId
}

// NewOwners indexes a delivery's scans, given as the localId of each path.
func NewOwners(grouping Grouping, scans map[string]string) *Owners {
	o := &Owners{grouping: grouping, inside: map[string]*shelf{}, near: map[string]*shelf{}, names: map[itemName]string{}}

	for scan, localID := range scans {
		folders, name := foldersOf(scan), path.Base(scan)
		c := claim{localID: localID, folder: strings.Join(folders, "/"), page: name}

		shelve(o.inside, c.folder, c)

		for i := range folders {
			shelve(o.near, without(folders, i, i+1), c)
		}
		o.names[itemName{localID, text.Key(name)}] = scan
	}

	return o
}

func shelve(shelves map[string]*shelf, folder string, c claim) {
	whole := claim{localID: c.localID, folder: c.folder}

	s := shelves[folder]
	if s == nil {
		s = &shelf{all: whole, pages: map[string]claim{}, items: map[string]claim{}}
		shelves[folder] = s
	}

	add := func(index map[string]claim, key string, c claim) {
		if earlier, ok := index[key]; ok {
			c = c.and(earlier)
		}
		index[key] = c
	}

	s.all = s.all.and(whole)
	add(s.pages, nameKey(c.page), c)
	add(s.pages, nameKey(stemOf(c.page)), c)
	add(s.items, nameKey(path.Base(c.localID)), whole)
}

// and returns what two claims agree on.
func (c claim) and(other claim) claim {
	if c.localID != other.localID {
		return claim{}
	}

	if c.page != other.page {
		c.page = ""
	}
	c.folder = min(c.folder, other.folder)

	return c
}

// Of returns the item that a file belongs to, or "" for the batch; its name
// there; and the name of the scan that it accompanies, if it does. Where two
// paths would have one name in an item, the one asked about later is named by
// its whole path, so ask in a fixed order. Of is safe for concurrent use.
func (o *Owners) Of(delivered string) (localID, name, page string) {
	if strings.HasPrefix(delivered, TagFolder+"/") || IsChecksumList(delivered) || (IsMetadataSheet(delivered) && path.Dir(delivered) == ".") {
		return "", delivered, ""
	}

	c := o.owner(delivered)
	if c.localID == "" {
		return "", delivered, ""
	}

	return c.localID, o.reserve(c.localID, relativeName(delivered, c.folder), delivered), c.page
}

// owner goes by a file's name first, and then by where it stands.
func (o *Owners) owner(delivered string) claim {
	shelves, isTarget := o.shelvesAround(foldersOf(delivered)), IsTarget(delivered)

	for _, s := range shelves {
		if c, ok := s.named(o.grouping, nameKey(path.Base(delivered)), isTarget); ok {
			return c
		}
	}

	for _, s := range shelves {
		// A file at the top is not an item's merely because there is only one.
		if s != o.inside[""] && s != o.near[""] {
			return s.all
		}
	}

	return claim{}
}

// shelvesAround returns the scans that a file in a folder may go with, nearest first.
func (o *Owners) shelvesAround(folders []string) []*shelf {
	own := strings.Join(folders, "/")
	shelves := []*shelf{o.inside[own], o.near[own]}

	if o.inside[own] == nil {
		// One or two folders such as ocr/alto may stand anywhere in the path.
		for length := 1; length <= 2; length++ {
			for i := len(folders) - length; i >= 0; i-- {
				if kindFolder.MatchString(folders[i]) && kindFolder.MatchString(folders[i+length-1]) {
					rest := without(folders, i, i+length)
					if rest != "" || length == 1 {
						shelves = append(shelves, o.inside[rest], o.near[rest])
					}
				}
			}
		}

		for i := len(folders) - 1; i > 0; i-- {
			shelves = append(shelves, o.inside[strings.Join(folders[:i], "/")])
		}
	}

	return slices.DeleteFunc(shelves, func(s *shelf) bool { return s == nil })
}

// named finds the page or the item that a file is named after.
func (s *shelf) named(grouping Grouping, name string, isTarget bool) (claim, bool) {
	stem := stemOf(name)

	stems := []string{stem, innerExtension.ReplaceAllString(stem, "")}
	if isTarget {
		stems = []string{targetStem.ReplaceAllString(stem, "$1")}
	}

	for _, stem := range stems {
		if c, ok := s.pages[stem]; ok && !isTarget {
			return c, true
		}
	}

	for _, stem := range stems {
		for _, item := range []string{stem, grouping.item(stem)} {
			if c, ok := s.items[item]; ok {
				return c, true
			}
		}
	}

	return claim{}, false
}

// relativeName drops from a path the first and last folders that it shares with the folder of an item's scans.
func relativeName(delivered, scans string) string {
	parts, shared := strings.Split(delivered, "/"), strings.Split(scans, "/")
	folders, name := parts[:len(parts)-1], parts[len(parts)-1]

	for len(folders) > 0 && len(shared) > 0 && nameKey(folders[0]) == shared[0] {
		folders, shared = folders[1:], shared[1:]
	}

	for len(folders) > 0 && len(shared) > 0 && nameKey(folders[len(folders)-1]) == shared[len(shared)-1] {
		folders, shared = folders[:len(folders)-1], shared[:len(shared)-1]
	}

	return path.Join(strings.Join(folders, "/"), name)
}

// reserve gives a path the name it asks for, or another if an earlier path has that.
func (o *Owners) reserve(localID, name, delivered string) string {
	o.mu.Lock()
	defer o.mu.Unlock()

	for attempt := 1; !o.isFree(localID, text.Key(name), delivered); attempt++ {
		name = delivered
		if attempt > 1 {
			name = strconv.Itoa(attempt) + "/" + delivered
		}
	}

	key := text.Key(name)
	o.names[itemName{localID, key}] = delivered

	for folder := path.Dir(key); folder != "." && folder != "/"; folder = path.Dir(folder) {
		o.names[itemName{localID, folder}] = isFolder
	}

	return name
}

func (o *Owners) isFree(localID, key, delivered string) bool {
	for folder := path.Dir(key); folder != "." && folder != "/"; folder = path.Dir(folder) {
		if holder, ok := o.names[itemName{localID, folder}]; ok && holder != isFolder {
			return false
		}
	}

	holder, ok := o.names[itemName{localID, key}]

	return !ok || text.Key(holder) == text.Key(delivered)
}

func nameKey(name string) string { return strings.ToLower(text.Key(name)) }

func foldersOf(delivered string) []string {
	parts := strings.Split(nameKey(delivered), "/")

	return parts[:len(parts)-1]
}

func without(folders []string, from, to int) string {
	return strings.Join(slices.Concat(folders[:from], folders[to:]), "/")
}
