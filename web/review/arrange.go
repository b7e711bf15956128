package review

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// spareChapters is how many empty rows the table of contents offers.
const spareChapters = 3

type arrangeView struct {
	*workflow.PagesView

	r           *ui.Request
	item        *record.Item
	files       [][]workflow.Page // the pages of each file, in order
	byID        map[string]*record.File
	removed     []*record.File
	attachments []*record.Attachment
	editable    bool
	problems    record.Problems
}

func arrange(r *ui.Request) error {
	v, err := loadPages(r)
	if err != nil {
		return err
	}

	if r.Posted() {
		revision, _ := strconv.Atoi(r.Form("revision"))

		_, err = r.Service.Arrange(r, r.User, workflow.Edit{From: []int{revision}}, v.item.ID, v.change())
		if err == nil {
			return r.Redirect(ui.With(r), ui.T(r, "Done."))
		}
	}

	return v.show(err)
}

// show answers with the page, and with why a change was refused.
func (v *arrangeView) show(refusal error) error {
	problems, status := ui.Refused(refusal)
	v.problems = problems

	if problems == nil && refusal != nil {
		return refusal
	}

	if errors.Is(refusal, workflow.ErrStale) {
		v.problems = ui.Fault("", ui.T(v.r, "Someone has changed this item meanwhile. Save again to keep what you see here."))
	}

	page := ui.Page{Title: ui.T(v.r, "Order and labels"), Section: ui.Items, Width: "wide", Scripts: []string{"arrange"}, Status: status}

	return v.r.Show(page, arrangePage(v))
}

func loadPages(r *ui.Request) (*arrangeView, error) {
	id := r.Param("id")

	item, err := r.Service.Item(r, r.User, id)
	if err != nil {
		return nil, err
	}

	pages, err := r.Service.Pages(r, r.User, id)
	if err != nil {
		return nil, err
	}

	files, err := r.Service.Files(r, r.User, id)
	if err != nil {
		return nil, err
	}

	attachments, err := r.Service.Attachments(r, r.User, record.SubjectOfItem(id))
	if err != nil {
		return nil, err
	}

	v := &arrangeView{PagesView: pages, r: r, item: item.Item, byID: map[string]*record.File{}, attachments: attachments}
	v.editable = r.User.Can(account.Describe, v.item.Collection) || (v.item.Status == record.Draft && r.User.Can(account.Review, v.item.Collection))

	for _, file := range files {
		v.byID[file.ID] = file

		if file.Standing == record.Removed {
			v.removed = append(v.removed, file)
		}
	}

	for _, page := range pages.Pages {
		if page.Page == 1 {
			v.files = append(v.files, nil)
		}

		v.files[len(v.files)-1] = append(v.files[len(v.files)-1], page)
	}

	return v, nil
}

// typed returns what the form sent for a field, or the stored value if it had no such field.
func (v *arrangeView) typed(name string, stored any) string {
	form := v.r.Gin.Request.PostForm
	if form.Has(name) {
		return form.Get(name)
	}

	return fmt.Sprint(stored)
}

func labelField(page workflow.Page) string { return fmt.Sprintf("label-%s-%d", page.File, page.Page) }

// change reads the form. It names only the labels that differ, so that a numbering holds for the others.
func (v *arrangeView) change() (change workflow.Arrangement) {
	r := v.r

	change.Order = v.order()

	if r.Form("natural") != "" {
		change.Order = &[]string{}
	}

	for _, page := range v.Pages {
		label := v.typed(labelField(page), page.Label)
		if label != page.Label {
			change.Labels = append(change.Labels, workflow.Label{PageRef: page.PageRef, Label: label})
		}
	}

	style := r.Form("style")
	if style != "" {
		start, _ := strconv.Atoi(r.Form("start"))
		change.Numbering = []workflow.Numbering{{
			Numbering: ingest.Numbering{Style: style, Start: start, Prefix: r.Form("prefix"), Suffix: r.Form("suffix")},
			From:      v.find(r.Form("from")), To: v.find(r.Form("to")),
		}}
	}

	contents := []record.Chapter{}

	for _, row := range v.chapters() {
		if strings.TrimSpace(row.title) != "" {
			level, _ := strconv.Atoi(row.level)
			start := cmp.Or(v.find(row.start), &workflow.PageRef{})
			contents = append(contents, record.Chapter{Title: row.title, Level: level, Name: start.Name, Page: start.Page})
		}
	}

	change.Contents = &contents

	return change
}

// order returns the files by their typed positions, or nil if none has moved. One that is given another's position takes it.
func (v *arrangeView) order() *[]string {
	type placed struct {
		name     string
		was, now int
	}

	all := make([]placed, len(v.files))
	for i, pages := range v.files {
		now, _ := strconv.Atoi(v.typed("position-"+pages[0].File, i+1))
		all[i] = placed{pages[0].Name, i + 1, cmp.Or(now, i+1)}
	}

	// Those that stay fill the places that the moved ones leave free.
	moved := slices.DeleteFunc(slices.Clone(all), func(p placed) bool { return p.now == p.was })
	if len(moved) == 0 {
		return nil
	}

	slices.SortStableFunc(moved, func(a, b placed) int { return cmp.Compare(a.now, b.now) })

	all = slices.DeleteFunc(all, func(p placed) bool { return p.now != p.was })
	for _, p := range moved {
		all = slices.Insert(all, min(max(p.now, 1)-1, len(all)), p)
	}

	names := make([]string, len(all))
	for i, p := range all {
		names[i] = p.name
	}

	return &names
}

// written is how a form names a page: by its file, and after the first of a file with its number.
func written(ref workflow.PageRef) string {
	if ref.Page > 1 {
		return fmt.Sprintf("%s #%d", ref.Name, ref.Page)
	}

	return ref.Name
}

// find returns the page that a form names, or nil for none. An unknown name is left for the use case to refuse.
func (v *arrangeView) find(name string) *workflow.PageRef {
	if strings.TrimSpace(name) == "" {
		return nil
	}

	for _, page := range v.Pages {
		if strings.TrimSpace(written(page.PageRef)) == strings.TrimSpace(name) {
			return &page.PageRef
		}
	}

	return &workflow.PageRef{Name: name}
}

type chapterRow struct{ title, level, start string }

// chapters returns the rows of the table of contents as they were sent, or else as they are stored.
func (v *arrangeView) chapters() (rows []chapterRow) {
	form := v.r.Gin.Request.PostForm
	titles := form["title"]
	levels := form["level"]
	starts := form["starts"]
	if len(titles) > 0 {
		for i := range min(len(titles), len(levels), len(starts)) {
			rows = append(rows, chapterRow{titles[i], levels[i], starts[i]})
		}

		return rows
	}

	for _, c := range v.Contents {
		rows = append(rows, chapterRow{c.Title, strconv.Itoa(c.Level), written(workflow.PageRef{Name: c.Name, Page: c.Page})})
	}

	return append(rows, slices.Repeat([]chapterRow{{level: "1"}}, spareChapters)...)
}

// addFiles takes more pages, new versions or attachments. A file that is refused does not stop the others.
func addFiles(r *ui.Request) error {
	form, err := r.StreamedForm()
	if err != nil {
		return err
	}

	var refused record.Problems

	for {
		name, body, err := form.Next()
		if errors.Is(err, io.EOF) {
			break
		}

		if err != nil {
			return fmt.Errorf("reading the form's next file: %w", err)
		}

		to := workflow.Destination{Item: r.Param("id"), Path: path.Base(name), Attachment: form.Fields.Get("attachment") != ""}
		_, err = r.Service.Deliver(r, r.User, workflow.Edit{}, to, workflow.Upload{Body: body, Size: -1})

		problems, _ := ui.RefusedFile(r, path.Base(name), err)
		refused = append(refused, problems...)

		if problems == nil && err != nil {
			return err
		}
	}

	if refused != nil {
		v, err := loadPages(r)
		if err != nil {
			return err
		}

		return v.show(&workflow.Refusal{Problems: refused})
	}

	return r.Redirect(ui.To(r, "/staff/items", r.Param("id"), "pages"), ui.T(r, "Done."))
}
