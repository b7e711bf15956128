package pdfbook

import "fmt"

// entry is a bookmark, or the root, with its place in the tree.
type entry struct {
	Bookmark

	number   int
	children []*entry
}

// writeOutline writes the bookmarks as objects from a number on, and returns the catalogue's entries for them.
func writeOutline(f *file, number int, bookmarks []Bookmark) string {
	if len(bookmarks) == 0 {
		return ""
	}

	root := &entry{number: number}
	open := []*entry{root}

	for i, bookmark := range bookmarks {
		for len(open) > 1 && open[len(open)-1].Level >= bookmark.Level {
			open = open[:len(open)-1]
		}

		parent, child := open[len(open)-1], &entry{Bookmark: bookmark, number: number + 1 + i}
		parent.children = append(parent.children, child)
		open = append(open, child)
	}

	f.object(root.number, "/Type/Outlines%s", root.childLinks(len(root.children)))
	root.writeChildren(f)

	return "/PageMode/UseOutlines/Outlines " + reference(root.number)
}

func (e *entry) writeChildren(f *file) {
	for i, child := range e.children {
		// A negative count shows the entry closed.
		links := child.childLinks(-len(child.children))

		if i > 0 {
			links += "/Prev " + reference(e.children[i-1].number)
		}

		if i+1 < len(e.children) {
			links += "/Next " + reference(e.children[i+1].number)
		}

		f.object(child.number, "/Title%s/Parent %s/Dest[%s/Fit]%s", literal(child.Title), reference(e.number), reference(pageObject(child.Page)), links)
		child.writeChildren(f)
	}
}

func (e *entry) childLinks(count int) string {
	if len(e.children) == 0 {
		return ""
	}

	return fmt.Sprintf("/First %s/Last %s/Count %d", reference(e.children[0].number), reference(e.children[len(e.children)-1].number), count)
}
