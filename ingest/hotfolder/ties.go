package hotfolder

import (
	"io"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"platen/imaging"
	"platen/ingest"
	"platen/ingest/checksums"
	"platen/ingest/delivery"
	"platen/internal/text"
)

// innerExtension is the .tif of a.tif.xml, and not the .1 of vol.1.xml.
var innerExtension = regexp.MustCompile(`\.(?:[a-z]{2,5}|jp2)$`)

// tie sorts entries into groups that wait for each other: a file with its
// sidecars and companions, and a checksum list or a tree such as alto/ with what it names.
func tie(root *os.Root, watches []*watch) [][]*watch {
	parent := map[string]string{}

	find := func(key string) string {
		top := key
		for parent[top] != "" {
			top = parent[top]
		}

		if top != key {
			parent[key] = top
		}

		return top
	}

	known := map[string]bool{}
	for _, w := range watches {
		known[w.key()] = true
	}

	for _, w := range watches {
		for _, key := range w.mentions(root) {
			if a, b := find(w.key()), find(key); known[key] && a != b {
				parent[b] = a
			}
		}
	}

	var groups [][]*watch

	position := map[string]int{}

	for _, w := range watches {
		top := find(w.key())
		if _, ok := position[top]; !ok {
			position[top] = len(groups)
			groups = append(groups, nil)
		}
		groups[position[top]] = append(groups[position[top]], w)
	}

	return groups
}

// key is the same for an entry and the files that are named after it.
func (w *watch) key() string { return keyOf(w.finalName(), w.isFolder()) }

func keyOf(name string, isFolder bool) string {
	key := strings.ToLower(text.Key(name))
	if !isFolder {
		key = innerExtension.ReplaceAllString(strings.TrimSuffix(key, path.Ext(key)), "")
	}

	return "/" + key
}

// mentions returns the keys of what an entry without scans names, in its paths and in its checksum lists.
func (w *watch) mentions(root *os.Root) (keys []string) {
	for name := range w.files {
		if imaging.MediaTypeByName(name) != "" {
			return nil
		}
	}

	add := func(name string) {
		parts := strings.Split(strings.ReplaceAll(name, `\`, "/"), "/")
		for i, part := range parts {
			keys = append(keys, keyOf(part, i < len(parts)-1))
		}
	}

	for name, stamp := range w.files {
		add(name)

		if ingest.IsChecksumList(name) && stamp.mode.IsRegular() {
			for _, line := range readList(root, name).Lines {
				add(line.Name)
			}
		}
	}

	return keys
}

// readList gives what can be read of a list. The delivery reports its faults.
func readList(root *os.Root, name string) checksums.List {
	file, err := root.Open(name)
	if err != nil {
		return checksums.List{}
	}
	defer func() { _ = file.Close() }()

	data, _ := io.ReadAll(io.LimitReader(file, checksums.MaxListBytes))
	list, _ := checksums.Parse(name, data)

	return list
}

// takeSidecars removes from some entries the checksum lists that are named after a ZIP and after nothing else.
func takeSidecars(zip *watch, entries []*watch) (sidecars, rest []*watch) {
	for _, w := range entries {
		rival := func(other *watch) bool {
			return other != w && delivery.IsNamedAfter(w.name, other.name) && !ingest.IsChecksumList(other.name)
		}

		if !zip.isFolder() && !w.isFolder() && delivery.IsNamedAfter(w.name, zip.name) && !slices.ContainsFunc(entries, rival) {
			sidecars = append(sidecars, w)
		} else {
			rest = append(rest, w)
		}
	}

	return sidecars, rest
}
