package catalog

import (
	"cmp"
	"slices"
	"strings"

	"platen/internal/text"
	"platen/preservation/record"
)

// InPageOrder sorts files by an order that was set by hand, if there is one,
// and the versions of each oldest first. A file that came after the order was
// set follows the one before it in natural order, or goes last if none comes after it.
func InPageOrder(files []*record.File, order []string) []*record.File {
	type page struct {
		file          *record.File
		name, natural string
		place         int
	}

	pages := make([]page, len(files))
	for i, file := range files {
		pages[i] = page{file: file, name: text.Key(file.Name), natural: NaturalOrder(file.Name)}
	}

	slices.SortFunc(pages, func(a, b page) int {
		return cmp.Or(strings.Compare(a.natural, b.natural), strings.Compare(a.name, b.name), a.file.Version-b.file.Version)
	})

	if len(order) > 0 {
		places := make(map[string]int, len(order))
		for i, name := range order {
			places[name] = i + 1
		}

		// A place is doubled, which leaves the odd numbers for files that are not in the order.
		before, lastPlaced := 0, -1

		for i := range pages {
			pages[i].place = 2*before + 1
			if places[pages[i].name] != 0 {
				before, lastPlaced = places[pages[i].name], i
				pages[i].place = 2 * before
			}
		}

		for i := lastPlaced + 1; i < len(pages); i++ {
			pages[i].place = 2*len(order) + 1
		}
		slices.SortStableFunc(pages, func(a, b page) int { return a.place - b.place })
	}

	sorted := make([]*record.File, len(pages))
	for i, p := range pages {
		sorted[i] = p.file
	}

	return sorted
}

// NaturalOrder returns a key that sorts by the name less its extension first, so p1.tif comes before p1-back.tif.
func NaturalOrder(name string) string {
	if dot := strings.LastIndexByte(name, '.'); dot > 0 {
		return text.NaturalKey(name[:dot]) + "\x00" + text.NaturalKey(name[dot:])
	}

	return text.NaturalKey(name)
}
