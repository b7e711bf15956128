package describe

import (
	"platen/internal/text"
	"platen/preservation/record"
)

// PageRef names a page by its file's name, which a rescan keeps.
type PageRef struct {
	Name string `json:"name"`
	Page int    `json:"page,omitempty" minimum:"1" doc:"Within a multi-page file; the first by default"`
}

// Page is one page of an item.
type Page struct {
	PageRef

	File  string `json:"file"`
	Label string `json:"label,omitempty"`
}

// PagesIn returns the pages of some files, in the order and with the labels of a structure.
func PagesIn(files []*record.File, structure record.Structure) []Page {
	pages := make([]Page, 0, len(files))

	for _, file := range files {
		name := text.Key(file.Name)

		for i := range file.Technical.Pages {
			pages = append(pages, Page{PageRef: PageRef{Name: name, Page: i + 1}, File: file.ID, Label: structure.Label(name, i+1)})
		}
	}

	return pages
}

// PlacesOf returns the number of each page.
func PlacesOf(pages []Page) map[PageRef]int {
	places := make(map[PageRef]int, len(pages))
	for i, page := range pages {
		places[page.PageRef] = i + 1
	}

	return places
}

// ContentsOf returns the chapters whose page is there, in the order of the pages.
func ContentsOf(pages []Page, structure record.Structure) []record.Chapter {
	if len(structure.Contents) == 0 {
		return []record.Chapter{}
	}

	places := PlacesOf(pages)

	return structure.ContentsBy(func(c record.Chapter) int { return places[PageRef{c.Name, c.Page}] })
}
