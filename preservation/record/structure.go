package record

import "slices"

// Structure is how a person has arranged an item's pages. It names files by
// their name in NFC, so it holds through rescans.
type Structure struct {
	// Order is empty while the pages are in natural order.
	Order []string `json:"order,omitempty"`

	// Labels gives a file's pages their labels, such as "iv" or "12r".
	Labels map[string][]string `json:"labels,omitempty"`

	Contents []Chapter `json:"contents,omitempty"`
}

// Label returns the label of a file's page, from 1, or "".
func (s Structure) Label(name string, page int) string {
	if labels := s.Labels[name]; page <= len(labels) {
		return labels[page-1]
	}

	return ""
}

// ContentsBy returns the chapters in the order of their first pages, less those whose place is 0.
func (s Structure) ContentsBy(place func(Chapter) int) []Chapter {
	contents := slices.DeleteFunc(slices.Clone(s.Contents), func(c Chapter) bool { return place(c) == 0 })
	slices.SortStableFunc(contents, func(a, b Chapter) int { return place(a) - place(b) })

	return contents
}

// Chapter is one entry of a table of contents. It lasts until the next one of its level or above.
type Chapter struct {
	Title string `json:"title"`
	Level int    `json:"level,omitempty" doc:"From 1; an entry is part of the last one of a lower level"`
	Name  string `json:"name" doc:"Of the file at which it starts"`
	Page  int    `json:"page,omitempty" doc:"Within a multi-page file, from 1"`
}
