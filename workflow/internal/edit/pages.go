package edit

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Limits on a table of contents.
const (
	MaxChapters     = 5000
	MaxChapterLevel = 9
)

// PagesView is an item's pages as they are arranged.
type PagesView struct {
	Revision int              `json:"revision"`
	Natural  bool             `json:"natural" doc:"No order has been set by hand"`
	Pages    []describe.Page  `json:"pages" nullable:"false"`
	Contents []record.Chapter `json:"contents" nullable:"false"`
}

// Numbering labels the pages from one to another.
type Numbering struct {
	ingest.Numbering

	From *describe.PageRef `json:"from,omitempty" doc:"By default the first page"`
	To   *describe.PageRef `json:"to,omitempty" doc:"By default the last"`
}

// Label is one page's label. An empty one clears it.
type Label struct {
	describe.PageRef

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
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*PagesView, error) {
		item, files, err := tx.Item(id)
		if err != nil {
			return nil, err
		}

		return pagesView(item, files), nil
	})
}

func pagesView(item *record.Item, files []*record.File) *PagesView {
	pages := describe.PagesIn(describe.CurrentFiles(files), item.Structure)

	return &PagesView{
		Revision: item.Revision, Natural: len(item.Structure.Order) == 0,
		Pages: pages, Contents: describe.ContentsOf(pages, item.Structure),
	}
}

// Arrange orders and labels the pages of an item, and sets its table of contents. It makes a revision.
func (s *Service) Arrange(ctx context.Context, by account.User, edit core.Edit, id string, change Arrangement) (*PagesView, error) {
	return core.Update(ctx, s.env, by, edit, func(tx *core.Tx) (*PagesView, error) {
		item, files, err := tx.Item(id)
		if err != nil {
			return nil, err
		}

		// A reviewer may correct the pages while they are held. Only a librarian may change what the public sees.
		if item.Status != record.Draft || !by.Can(account.Review, item.Collection) {
			if err := tx.Require(account.Describe, item.Collection); err != nil {
				return nil, err
			}
		}

		if err := tx.CheckFresh(id, item.Revision); err != nil {
			return nil, err
		}

		a := arranger{Structure: item.Structure, files: describe.CurrentFiles(files)}
		if err := core.Refuse("The pages cannot be arranged", a.apply(change)); err != nil {
			return nil, err
		}

		changed := structureAsFields(item.Structure).Changed(structureAsFields(a.Structure))
		item.Structure = a.Structure
		if len(changed) > 0 {
			err = tx.ReviseItem(item, record.EventArranged, core.ChangedDetail(changed))
		}

		return pagesView(item, a.files), err
	})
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
