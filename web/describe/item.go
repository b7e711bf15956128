package describe

import (
	"context"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// properties are the keys of an item's form that are no fields.
var properties = []string{"localId", "physicalCollection", "embargo"}

// itemForm is an item with the state of its form.
type itemForm struct {
	*workflow.Rehearsal

	head        head
	form        *editor.Form
	controls    []editor.Control
	others      []ui.Option
	physicals   []ui.Option
	unpublished []workflow.Prospect // its collection
	page        int                 // of the scan that is shown, from 0
}

func describeItem(r *ui.Request) error {
	h, err := headOf(r, "")
	if err != nil {
		return err
	}

	item := h.view.Item

	stored := record.Fields{
		"localId": {{Value: item.LocalID}}, "physicalCollection": {{Value: item.PhysicalCollection}}, "embargo": {{Value: item.Embargo}},
	}

	maps.Copy(stored, item.Fields)

	f := editor.Open(r, stored, item.Revision, properties...)
	if !f.Saves() {
		return showItemForm(r, h, f)
	}

	notice, failure := saveItem(r, item.ID, f)
	if failure == nil {
		return redirectAfterSave(r, item, f, notice)
	}

	// It has been saved if only publishing was refused.
	h, err = headOf(r, "")
	if err != nil {
		return err
	}

	if err := f.Failed(r, failure, item.Subject(), h.view.Item.Revision); err != nil {
		return err
	}

	return showItemForm(r, h, f)
}

func patchOf(f *editor.Form) workflow.ItemPatch {
	patch := workflow.ItemPatch{
		Fields: record.Fields{}, LocalID: new(f.Text("localId")), PhysicalCollection: new(f.Text("physicalCollection")), Embargo: new(f.Text("embargo")),
	}

	for _, key := range slices.Concat(f.Shown, f.Values.Codes()) {
		if profile.ItemFields().Get(key) != nil {
			patch.Fields[key] = f.Values[key]
		}
	}

	return patch
}

// saveItem calls the use case of the button that was pressed.
func saveItem(r *ui.Request, id string, f *editor.Form) (notice string, _ error) {
	patch := patchOf(f)

	switch f.Do {
	case "withdraw":
		err := r.Service.Combined().WithdrawAndSaveItem(r, r.User, f.Edit(), id, patch)

		return ui.T(r, "Withdrawn from the public site."), err
	case "publish":
		saved, err := r.Service.Combined().SaveAndPublishItem(r, r.User, f.Edit(), id, patch)
		f.SavedAs(saved.Revision)

		return ui.T(r, "Saved and published."), err
	case "publish-collection":
		saved, err := r.Service.Combined().SaveItemAndPublishCollection(r, r.User, f.Edit(), id, patch)
		f.SavedAs(saved.Revision)

		return ui.T(r, "Saved.") + " " + ui.T(r, "The collection has been published."), err
	default:
		_, err := r.Service.EditItem(r, r.User, f.Edit(), id, patch)

		return ui.T(r, "Saved."), err
	}
}

// redirectAfterSave shows the item again, or the next one of the search that led to it.
func redirectAfterSave(r *ui.Request, item *record.Item, f *editor.Form, notice string) error {
	if f.Do != "next" {
		return r.Redirect(ui.With(r, "page", r.Form("page")), notice)
	}

	filter := r.Filter()
	if filter == (workflow.Filter{}) {
		filter.Collection = item.Collection
	}

	next, err := r.Service.Items(r, r.User, workflow.ItemQuery{Filter: filter, After: item.ID, Limit: 1})
	if err != nil {
		return err
	}

	if len(next.Items) == 0 {
		return r.Redirect(ui.To(r, "/staff/items")+queryOf(filter), ui.T(r, "Saved. That was the last item."))
	}

	return r.Redirect(ui.To(r, "/staff/items", next.Items[0].Item.ID)+queryOf(filter), ui.T(r, "Saved. This is the next item."))
}

// queryOf returns a search as the end of an address.
func queryOf(f workflow.Filter) string {
	query := url.Values{
		"collection": {f.Collection}, "status": {string(f.Status)}, "q": {f.Words}, "type": {f.Type},
		"language": {f.Language}, "century": {f.Century}, "rights": {f.Rights}, "missing": {f.Missing},
	}

	maps.DeleteFunc(query, func(_ string, values []string) bool { return values[0] == "" })

	return strings.TrimSuffix("?"+query.Encode(), "?")
}

func showItemForm(r *ui.Request, h head, f *editor.Form) error {
	d := &itemForm{head: h, form: f}

	err := d.previewEdit(r)
	if err != nil {
		return err
	}

	if f.On != "" {
		for _, c := range d.controls {
			f.Offer(c)
		}

		if err := d.previewEdit(r); err != nil {
			return err
		}
	}

	d.physicals, err = editor.Choices(r, record.PhysicalCollection)
	if err != nil {
		return err
	}

	d.unpublished, err = r.Service.UnpublishedCollection(r, r.User, d.Item.Collection)
	if err != nil {
		return err
	}

	// One that this user cannot list must not be lost by saving.
	id := f.Text("physicalCollection")
	if id != "" && !slices.ContainsFunc(d.physicals, func(o ui.Option) bool { return o.Value == id }) {
		d.physicals = append(d.physicals, ui.Option{Value: id, Label: id})
	}

	d.physicals = append([]ui.Option{{Label: ui.T(r, "From the collection")}}, d.physicals...)

	page, _ := strconv.Atoi(r.Gin.Request.FormValue("page"))
	d.page = max(0, min(page, len(d.Description.Images))-1)

	if !r.Posted() && h.editable && len(d.controls) > 0 {
		f.Focus = d.controls[0].Key
	}

	return r.Show(ui.Page{Title: h.title, Section: ui.Items, Width: "wide", Scripts: []string{"editor", "describe"}, Status: f.Status}, itemPage(d))
}

// previewEdit works out the item as the form would save it, and the controls from that.
func (d *itemForm) previewEdit(r *ui.Request) (err error) {
	d.Rehearsal, err = r.Service.Rehearse(r, r.User, d.head.view.Item.ID, patchOf(d.form))
	if err != nil {
		return err
	}

	d.form.Shown = append(d.form.Shown, d.Description.Fields.Codes()...)
	d.controls, d.others = editor.ItemControls(r, d.form, "", d.Profile.Fields)

	for i := range d.controls {
		c := &d.controls[i]
		c.Required = slices.Contains(d.Profile.Required, c.Code)
		c.Suggested = d.Suggestions[c.Code]
		c.Problems = d.form.Beside(c.Key, d.Problems)

		origin := d.Description.Origins[c.Code]
		if origin != record.Entered {
			typed := func(v record.Value) bool { return slices.Contains(d.Item.Fields[c.Code], v) }
			c.Origin = origin
			c.Given = slices.DeleteFunc(slices.Clone(d.Description.Fields[c.Code]), typed)
		}

		if slices.Contains(d.Profile.DigitalEdition, c.Code) {
			c.Hint = ui.T(r, "Of the digital edition, not of the original.")
		}
	}

	return nil
}

// checkItem answers each pause in typing with what would block publishing.
func checkItem(r *ui.Request) error {
	preview, err := r.Service.Rehearse(r, r.User, r.Param("id"), patchOf(editor.Open(r, nil, 0, properties...)))
	if err != nil {
		return err
	}

	return r.Part(0, readiness(preview))
}

// nextSteps returns the advice that would raise a tier.
func nextSteps(r *workflow.Rehearsal) record.Problems {
	return slices.DeleteFunc(slices.Clone(r.Europeana.Advice), func(p record.Problem) bool { return !strings.HasPrefix(p.Code, "tier-") })
}

func (d *itemForm) property(ctx context.Context, key, hint string) ui.Field {
	return ui.Field{Name: key, Label: editor.Name(ctx, profile.ItemFields(), key), Hint: hint, Value: d.form.Text(key)}
}

// releases reports whether publishing has anything to do: a published item may have new pages that wait.
func (d *itemForm) releases() bool {
	return d.Item.Status != record.Published || slices.ContainsFunc(d.Files, func(f *record.File) bool { return f.Held })
}

func pageName(i int, image record.Image) string {
	if image.Label != "" {
		return strconv.Itoa(i+1) + " · " + image.Label
	}

	return strconv.Itoa(i+1) + " · " + image.Name
}

func warnings(all record.Problems) record.Problems {
	return slices.DeleteFunc(slices.Clone(all), func(p record.Problem) bool { return p.Level == record.Error })
}
