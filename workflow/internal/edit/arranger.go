package edit

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// arranger makes a new structure, and gathers what is wrong with a change.
type arranger struct {
	record.Structure

	files    []*record.File
	pages    []describe.Page
	places   map[describe.PageRef]int
	problems record.Problems
}

func (a *arranger) apply(change Arrangement) record.Problems {
	if change.Order != nil {
		a.reorder(*change.Order)
	}

	a.pages = describe.PagesIn(a.files, a.Structure)
	a.places = describe.PlacesOf(a.pages)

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

	return a.problems[:min(len(a.problems), core.MaxItemsReported)]
}

// place returns a page's number in the item, or 0 after reporting that there is no such page.
func (a *arranger) place(field string, ref describe.PageRef) int {
	at := a.places[describe.PageRef{Name: text.Key(ref.Name), Page: max(1, ref.Page)}]
	if at == 0 {
		a.problems = append(a.problems, profile.Fault(field, "unknown-page", profile.Args{"Name": ref.Name, "Value": strconv.Itoa(max(1, ref.Page))}))
	}

	return at
}

func (a *arranger) reorder(names []string) {
	order := make([]string, len(names))
	times := map[string]int{}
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
	from := 1
	to := len(a.pages)
	if n.From != nil {
		from = a.place("numbering", *n.From)
	}

	if n.To != nil {
		to = a.place("numbering", *n.To)
	}

	if from == 0 || to == 0 {
		return
	}

	if to < from {
		a.problems = append(a.problems, profile.Fault("numbering", "numbering-backwards", nil))

		return
	}

	labels, err := n.Labels(to - from + 1)
	if err != nil {
		a.problems = append(a.problems, core.FaultFrom("numbering", "bad-numbering", err))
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
	a.Contents = nil
	if len(chapters) > MaxChapters {
		a.problems = append(a.problems, profile.Fault("contents", "too-many", profile.Args{"Label": "contents", "Limit": strconv.Itoa(MaxChapters)}))

		return
	}

	for _, s := range chapters {
		s = record.Chapter{Title: strings.TrimSpace(s.Title), Level: max(1, s.Level), Name: text.Key(s.Name), Page: max(1, s.Page)}
		if s.Title == "" || s.Level > MaxChapterLevel {
			a.problems = append(a.problems, profile.Fault("contents", "bad-chapter", profile.Args{"Name": s.Name, "Limit": strconv.Itoa(MaxChapterLevel)}))
		}

		a.place("contents", describe.PageRef{Name: s.Name, Page: s.Page})
		a.Contents, a.problems = append(a.Contents, s), append(a.problems, profile.CheckLine("contents", s.Title)...)
	}
}
