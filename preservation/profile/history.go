package profile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/preservation/record"
)

// mostNamed is how many files a line of the history names before it counts them.
const mostNamed = 5

// change is what happened to some files on one day.
type change struct {
	day     string
	version int // 0 for a removal
}

// history tells the story of an item's files: how they first came, and then
// each day's new versions and removals.
func (w writer) history(files []*record.File) []record.Value {
	var originals []*record.File

	changes := map[change][]*record.File{}
	day := func(t time.Time) string { return t.UTC().Format(time.DateOnly) }

	for _, file := range files {
		if file.Version == 1 {
			originals = append(originals, file)
		} else {
			c := change{day(file.DeliveredAt), file.Version}
			changes[c] = append(changes[c], file)
		}

		if file.Standing == record.Removed {
			c := change{day: day(file.RetiredAt)}
			changes[c] = append(changes[c], file)
		}
	}

	var lines []string
	for _, image := range w.images(originals) {
		lines = append(lines, w.say("original", Args{"Image": image}))
	}

	// Within a day, new versions come in order and removals last.
	for _, c := range slices.SortedFunc(maps.Keys(changes), func(a, b change) int {
		return cmp.Or(strings.Compare(a.day, b.day), cmp.Compare(uint(a.version-1), uint(b.version-1)))
	}) {
		args := Args{"Date": c.day, "Files": w.names(changes[c]), "Image": strings.Join(w.images(changes[c]), "; ")}
		if c.version == 0 {
			lines = append(lines, w.say("removed", args))
		} else {
			lines = append(lines, w.say("replaced", args))
		}
	}

	return (&distinct{list: lines}).values(w.lang)
}

// images describes the files, once for each format and compression.
func (w writer) images(files []*record.File) []string {
	pages := pagesOf(files)

	var described []string

	for _, first := range distinctBy(pages, page.coding) {
		parts := []string{first.format}
		if compression := w.compression(first); compression != "" {
			parts = append(parts, compression)
		}

		alike := slices.DeleteFunc(slices.Clone(pages), func(p page) bool { return p.coding() != first.coding() })
		if ppi := w.ppi(alike); ppi != "" {
			parts = append(parts, w.say("at", Args{"PPI": ppi}))
		}
		described = append(described, strings.Join(parts, ", "))
	}

	return described
}

func (w writer) names(files []*record.File) string {
	if len(files) > mostNamed {
		return w.say("files", Args{"Count": strconv.Itoa(len(files))})
	}

	var names distinct
	for _, file := range files {
		names.add(file.Name)
	}

	return strings.Join(names.list, ", ")
}
