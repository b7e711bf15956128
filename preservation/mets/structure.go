package mets

import (
	"strconv"

	"platen/internal/xmltree"
	"platen/preservation/record"
)

// structure returns the map of the pages, that of the contents, and the links
// between them. point adds to a page the files that show it.
func structure(d *record.Description, point func(page *xmltree.Element, number int, image record.Image)) []*xmltree.Element {
	pages := xmltree.New("mets:div").Set("ID", "PAGES").Set("TYPE", "physSequence")
	numbers := make(map[record.Chapter]int, len(d.Images))

	for i, image := range d.Images {
		page := xmltree.New("mets:div").
			Set("ID", numbered("PAGE", i+1)).Set("TYPE", "page").Set("ORDER", strconv.Itoa(i+1)).Set("ORDERLABEL", image.Label)

		point(page, i+1, image)
		pages.Add(page)
		numbers[record.Chapter{Name: image.Name, Page: image.Page}] = i + 1
	}

	c := contents{
		chapters: d.Contents, links: xmltree.New("mets:structLink", link("ITEM", "PAGES")), pages: len(d.Images),
		start: func(chapter record.Chapter) int {
			return numbers[record.Chapter{Name: chapter.Name, Page: chapter.Page}]
		},
	}

	whole := xmltree.New("mets:div", c.below(0)...).
		Set("ID", "ITEM").Set("TYPE", "item").Set("DMDID", descriptionID).Set("LABEL", d.Fields.First("title").Text())

	return []*xmltree.Element{
		xmltree.New("mets:structMap", pages).Set("TYPE", "PHYSICAL"), xmltree.New("mets:structMap", whole).Set("TYPE", "LOGICAL"), c.links,
	}
}

// contents nests a table of contents, and links each chapter to its pages.
type contents struct {
	chapters []record.Chapter
	next     int
	start    func(record.Chapter) int
	pages    int
	links    *xmltree.Element
}

// below takes the coming chapters that are deeper than a level.
func (c *contents) below(level int) (divs []*xmltree.Element) {
	for c.next < len(c.chapters) && c.chapters[c.next].Level > level {
		chapter := c.chapters[c.next]
		c.next++

		id := numbered("CHAPTER", c.next)
		divs = append(divs, xmltree.New("mets:div", c.below(chapter.Level)...).Set("ID", id).Set("TYPE", "chapter").Set("LABEL", chapter.Title))

		first, last := c.start(chapter), c.pages
		if c.next < len(c.chapters) {
			last = max(first, c.start(c.chapters[c.next])-1)
		}

		for page := first; page <= last; page++ {
			c.links.Add(link(id, numbered("PAGE", page)))
		}
	}

	return divs
}

func pointer(id string) *xmltree.Element { return xmltree.New("mets:fptr").Set("FILEID", id) }

func link(from, to string) *xmltree.Element {
	return xmltree.New("mets:smLink").Set("xlink:from", from).Set("xlink:to", to)
}
