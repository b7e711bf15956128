package describe

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// mostListed bounds the changes and the problems that a preview lists.
const mostListed = 100

// chosenItems is the items that were ticked, or that a search finds, collection by collection.
type chosenItems struct {
	selections []workflow.Selection
	count      int64
	scope      string
	ticked     []string // each as COLLECTION/ID
	back       string   // the address of the list
}

func choose(r *ui.Request) (chosenItems, error) {
	filter := r.Filter()
	c := chosenItems{scope: r.Form("scope"), ticked: r.Gin.PostFormArray("item"), back: ui.To(r, "/staff/items") + queryOf(filter)}

	if c.scope == "search" {
		counts, err := r.Service.Facets(r, r.User, filter)
		if err != nil {
			return c, err
		}

		for _, found := range counts["collection"] {
			if r.User.Can(account.Describe, found.Value) && (filter.Collection == "" || filter.Collection == found.Value) {
				c.selections = append(c.selections, workflow.Selection{Collection: found.Value, Search: &filter})
				c.count += found.Count
			}
		}

		return c, nil
	}

	byCollection := map[string][]string{}

	for _, ticked := range c.ticked {
		collection, id, _ := strings.Cut(ticked, "/")
		byCollection[collection] = append(byCollection[collection], id)
		c.count++
	}

	for _, collection := range slices.Sorted(maps.Keys(byCollection)) {
		c.selections = append(c.selections, workflow.Selection{Collection: collection, Items: byCollection[collection]})
	}

	return c, nil
}

func (c chosenItems) none(r *ui.Request) error {
	return r.Redirect(c.back, ui.T(r, "Tick some items first, or choose all that were found."))
}

func operationOf(r *ui.Request) workflow.Operation {
	o := workflow.Operation{Op: r.Form("op"), Field: r.Form("field"), Find: r.Form("find"), With: r.Form("with")}

	for line := range strings.Lines(r.Form("values")) {
		v := editor.ReadValue(line, strings.TrimSpace(r.Form("language")), "")
		if v.Text() != "" {
			o.Values = append(o.Values, v)
		}
	}

	return o
}

// previewHash is a hash of the terms of a preview. The button that applies it sends
// the hash, so that nothing is applied on other terms than were shown.
func previewHash(terms ...any) string {
	return fmt.Sprintf("apply:%x", sha256.Sum256(fmt.Appendf(nil, "%#v", terms)))
}

func editMany(r *ui.Request) error {
	c, err := choose(r)
	if err != nil {
		return err
	}

	if c.count == 0 {
		return c.none(r)
	}

	var preview *workflow.BulkResult

	f := editor.Open(r, nil, 0)
	operation := operationOf(r)

	if f.Do != "" {
		result, done, err := c.edit(r, f, operation)

		switch {
		case err != nil:
			if err := f.Refused(err); err != nil {
				return err
			}
		case done:
			return applied(r, c.selections[0].Collection, result)
		default:
			preview = &result
		}
	}

	for _, name := range []string{"op", "field", "values", "language", "find", "with"} {
		f.Values[name] = []record.Value{{Value: r.Form(name)}}
	}

	return r.Show(ui.Page{Title: ui.T(r, "Edit together"), Section: ui.Items, Status: f.Status}, bulkEditPage(c, f, preview, previewHash(operation)))
}

// edit returns a preview, or makes the edit if it is the one that was previewed and has no errors.
func (c chosenItems) edit(r *ui.Request, f *editor.Form, operation workflow.Operation) (_ workflow.BulkResult, done bool, _ error) {
	if !slices.ContainsFunc(operations(r), func(o ui.Option) bool { return o.Value == operation.Op }) {
		return workflow.BulkResult{}, false, &workflow.Refusal{Problems: ui.Fault("op", ui.T(r, "Choose one."))}
	}

	run := func(dryRun bool) (workflow.BulkResult, error) {
		return r.Service.Combined().EditCollections(r, r.User, workflow.Edit{Reason: f.Reason}, c.selections, []workflow.Operation{operation}, dryRun)
	}

	preview, err := run(true)
	if err != nil || r.Form("do") != previewHash(operation) || len(preview.Problems.Errors()) > 0 {
		return preview, false, err
	}

	result, err := run(false)

	return result, true, err
}

// applied goes on to where an edit can be undone.
func applied(r *ui.Request, collection string, result workflow.BulkResult) error {
	return r.Redirect(ui.To(r, "/staff/edits")+queryOf(workflow.Filter{Collection: collection}), tally(r, result))
}

func tally(ctx context.Context, result workflow.BulkResult) string {
	return ui.T(ctx, "New: {created}. Changed: {updated}. Unchanged: {unchanged}.",
		"created", ui.Number(ctx, result.Created), "updated", ui.Number(ctx, result.Updated), "unchanged", ui.Number(ctx, result.Unchanged))
}

func operations(ctx context.Context) []ui.Option {
	return []ui.Option{
		{Value: "add", Label: ui.T(ctx, "Add values")},
		{Value: "set", Label: ui.T(ctx, "Replace all values")},
		{Value: "remove", Label: ui.T(ctx, "Remove these values, or all if none is given")},
		{Value: "replace", Label: ui.T(ctx, "Find and replace text")},
		{Value: "fix", Label: ui.T(ctx, "Mend departures from the conventions")},
	}
}

// fieldChoices returns the fields of an item, after some other choices.
func fieldChoices(ctx context.Context, first ...ui.Option) []ui.Option {
	var fields []ui.Option
	for _, field := range profile.ItemFields().All() {
		fields = append(fields, ui.Option{Value: field.Code, Label: field.Label(ui.Lang(ctx))})
	}

	return append(first, editor.Sorted(fields)...)
}

// listed returns the problems that a preview has room for, errors first.
func listed(all record.Problems) record.Problems {
	return append(all.Errors(), warnings(all)...)[:min(len(all), mostListed)]
}

func publishMany(r *ui.Request) error {
	c, err := choose(r)
	if err != nil {
		return err
	}

	if c.count == 0 {
		return c.none(r)
	}

	page := ui.Page{Title: ui.T(r, "Publish"), Section: ui.Items}
	if r.Form("do") == "" {
		return r.Show(page, bulkPublishPage(c, nil))
	}

	var sum workflow.Publication

	for _, selection := range c.selections {
		result, err := r.Service.PublishInBulk(r, r.User, workflow.Edit{}, selection)

		refused, _ := ui.Refused(err)
		if err != nil && refused == nil {
			return err
		}

		sum.Published += result.Published
		sum.Unchanged += result.Unchanged
		sum.Refused += result.Refused
		sum.Problems = slices.Concat(refused, sum.Problems, result.Problems)
	}

	return r.Show(page, bulkPublishPage(c, &sum))
}
