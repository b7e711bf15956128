package workflow

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Limits on a table of contents.
const (
	MaxChapters     = 5000
	MaxChapterLevel = 9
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

// PagesView is an item's pages as they are arranged.
type PagesView struct {
	Revision int              `json:"revision"`
	Natural  bool             `json:"natural" doc:"No order has been set by hand"`
	Pages    []Page           `json:"pages" nullable:"false"`
	Contents []record.Chapter `json:"contents" nullable:"false"`
}

// Numbering labels the pages from one to another.
type Numbering struct {
	ingest.Numbering

	From *PageRef `json:"from,omitempty" doc:"By default the first page"`
	To   *PageRef `json:"to,omitempty" doc:"By default the last"`
}

// Label is one page's label. An empty one clears it.
type Label struct {
	PageRef

	Label string `json:"label"`
}

// Arrangement changes what it names of an item's pages, in the order of its fields.
type Arrangement struct {
	Order     *[]string         `json:"order,omitempty" doc:"The name of every file, once; an empty list goes back to natural order"`
	Numbering []Numbering       `json:"numbering,omitempty" maxItems:"100"`
	Labels    []Label           `json:"labels,omitempty"`
	Contents  *[]record.Chapter `json:"contents,omitempty" doc:"Replaces the table of contents"`
}

// Pages returns the pages of an item in order, with their labels and the table of contents.
func (s *Service) Pages(ctx context.Context, by account.User, id string) (*PagesView, error) {
	return view(ctx, s, by, func(s *session) (*PagesView, error) {
		item, files, err := s.item(id)
		if err != nil {
			return nil, err
		}

		return pagesView(item, files), nil
	})
}

func pagesView(item *record.Item, files []*record.File) *PagesView {
	pages := pagesIn(current(files), item.Structure)

	return &PagesView{Revision: item.Revision, Natural: len(item.Structure.Order) == 0, Pages: pages, Contents: contentsOf(pages, item.Structure)}
}

func pagesIn(files []*record.File, structure record.Structure) []Page {
	pages := make([]Page, 0, len(files))

	for _, file := range files {
		name := text.Key(file.Name)

		for i := range file.Technical.Pages {
			pages = append(pages, Page{PageRef: PageRef{Name: name, Page: i + 1}, File: file.ID, Label: structure.Label(name, i+1)})
		}
	}

	return pages
}

func placesOf(pages []Page) map[PageRef]int {
	places := make(map[PageRef]int, len(pages))
	for i, page := range pages {
		places[page.PageRef] = i + 1
	}

	return places
}

// contentsOf returns the chapters whose page is there, in the order of the pages.
func contentsOf(pages []Page, structure record.Structure) []record.Chapter {
	if len(structure.Contents) == 0 {
		return []record.Chapter{}
	}

	places := placesOf(pages)

	return structure.ContentsBy(func(c record.Chapter) int { return places[PageRef{c.Name, c.Page}] })
}

// Arrange orders and labels the pages of an item, and sets its table of contents. It makes a revision.
func (s *Service) Arrange(ctx context.Context, by account.User, edit Edit, id string, change Arrangement) (*PagesView, error) {
	return update(ctx, s, by, edit, func(s *session) (*PagesView, error) {
		item, files, err := s.item(id)
		if err != nil {
			return nil, err
		}

		// A reviewer puts pages right while they are held; what the public sees is a librarian's to change.
		if item.Status != record.Draft || !by.Can(account.Review, item.Collection) {
			if err := s.require(account.Describe, item.Collection); err != nil {
				return nil, err
			}
		}

		if err := s.checkFresh(id, item.Revision); err != nil {
			return nil, err
		}

		a := arranger{Structure: item.Structure, files: current(files)}
		if err := refuse("The pages cannot be arranged", a.apply(change)); err != nil {
			return nil, err
		}

		changed := structureAsFields(item.Structure).Changed(structureAsFields(a.Structure))
		if item.Structure = a.Structure; len(changed) > 0 {
			err = s.saveItem(item, record.EventArranged, changedDetail(changed))
		}

		return pagesView(item, a.files), err
	})
}

// arranger makes a new structure, and gathers what is wrong with a change.
type arranger struct {
	record.Structure

	files    []*record.File
	pages    []Page
	places   map[PageRef]int
	problems record.Problems
}

func (a *arranger) apply(change Arrangement) record.Problems {
	if change.Order != nil {
		a.reorder(*change.Order)
	}

	a.pages = pagesIn(a.files, a.Structure)
	a.places = placesOf(a.pages)

	for _, numbering := range change.Numbering {
		a.number(numbering)
	}

	for _, label := range change.Labels {
		if at := a.place("labels", label.PageRef); at > 0 {
			a.pages[at-1].Label = strings.TrimSpace(label.Label)
		}
	}
	a.keepLabels()

	if change.Contents != nil {
		a.setContents(*change.Contents)
	}

	return a.problems[:min(len(a.problems), mostItemsReported)]
}

// place returns a page's number in the item, or 0 after reporting that there is no such page.
func (a *arranger) place(field string, ref PageRef) int {
	at := a.places[PageRef{text.Key(ref.Name), max(1, ref.Page)}]
	if at == 0 {
		a.problems = append(a.problems, profile.Fault(field, "unknown-page", profile.Args{"Name": ref.Name, "Value": strconv.Itoa(max(1, ref.Page))}))
	}

	return at
}

func (a *arranger) reorder(names []string) {
	order, times := make([]string, len(names)), map[string]int{}
	for i, name := range names {
		order[i] = text.Key(name)
		times[order[i]]++
	}

	for _, file := range a.files {
		if name := text.Key(file.Name); len(names) > 0 && times[name] != 1 {
			a.problems = append(a.problems, profile.Fault("order", "order-incomplete", profile.Args{"Name": name, "Count": strconv.Itoa(times[name])}))
		}
		delete(times, text.Key(file.Name))
	}

	for _, name := range slices.Sorted(maps.Keys(times)) {
		a.problems = append(a.problems, profile.Fault("order", "unknown-page", profile.Args{"Name": name, "Value": "1"}))
	}
	a.Order, a.files = order, catalog.InPageOrder(a.files, order)
}

func (a *arranger) number(n Numbering) {
	from, to := 1, len(a.pages)
	if n.From != nil {
		from = a.place("numbering", *n.From)
	}

	if n.To != nil {
		to = a.place("numbering", *n.To)
	}

	if from == 0 || to == 0 {
		return
	} else if to < from {
		a.problems = append(a.problems, profile.Fault("numbering", "numbering-backwards", nil))

		return
	}

	labels, err := n.Labels(to - from + 1)
	if err != nil {
		a.problems = append(a.problems, faultFrom("numbering", "bad-numbering", err))
	}

	for i, label := range labels {
		a.pages[from-1+i].Label = label
	}
}

func (a *arranger) keepLabels() {
	a.Labels = map[string][]string{}

	for _, page := range a.pages {
		if page.Label != "" {
			a.problems = append(a.problems, profile.CheckLine("labels", page.Label)...)
			a.Labels[page.Name] = append(a.Labels[page.Name], append(make([]string, page.Page-1-len(a.Labels[page.Name])), page.Label)...)
		}
	}

	if len(a.Labels) == 0 {
		a.Labels = nil
	}
}

func (a *arranger) setContents(chapters []record.Chapter) {
	if a.Contents = nil; len(chapters) > MaxChapters {
		a.problems = append(a.problems, profile.Fault("contents", "too-many", profile.Args{"Label": "contents", "Limit": strconv.Itoa(MaxChapters)}))

		return
	}

	for _, s := range chapters {
		s = record.Chapter{Title: strings.TrimSpace(s.Title), Level: max(1, s.Level), Name: text.Key(s.Name), Page: max(1, s.Page)}
		if s.Title == "" || s.Level > MaxChapterLevel {
			a.problems = append(a.problems, profile.Fault("contents", "bad-chapter", profile.Args{"Name": s.Name, "Limit": strconv.Itoa(MaxChapterLevel)}))
		}

		a.place("contents", PageRef{s.Name, s.Page})
		a.Contents, a.problems = append(a.Contents, s), append(a.problems, profile.CheckLine("contents", s.Title)...)
	}
}

// structureAsFields lets arrangements be compared as fields are.
func structureAsFields(s record.Structure) record.Fields {
	fields := record.Fields{}
	add := func(code, value string) { fields[code] = append(fields[code], record.Value{Value: value}) }

	for _, name := range s.Order {
		add("pages.order", name)
	}

	for _, name := range slices.Sorted(maps.Keys(s.Labels)) {
		add("pages.labels", fmt.Sprintf("%s: %q", name, s.Labels[name]))
	}

	for _, chapter := range s.Contents {
		add("pages.contents", fmt.Sprintf("%s%s (%s, page %d)", strings.Repeat("> ", chapter.Level-1), chapter.Title, chapter.Name, chapter.Page))
	}

	return fields
}
