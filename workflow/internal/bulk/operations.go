package bulk

import (
	"context"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Operation is one step of a bulk edit.
type Operation struct {
	Op     string // set, add, remove, replace or fix
	Field  string // replace and fix may leave it empty, for all fields
	Values []record.Value

	Find, With string // for replace
	Problem    string // for fix: only this problem's; all when empty
}

// BulkRequest applies operations to the listed items of a collection, or to those that a search finds.
type BulkRequest struct {
	Selection

	Operations []Operation
	DryRun     bool
}

// EditInBulk changes many items in one transaction, which can be undone as one.
func (s *Service) EditInBulk(ctx context.Context, by account.User, edit core.Edit, request BulkRequest) (BulkResult, error) {
	return apply(ctx, s, by, edit, request.Collection, request.DryRun, request.plan)
}

// Edit is EditInBulk inside a transaction.
func Edit(tx *core.Tx, request BulkRequest) (BulkResult, error) {
	if err := tx.CheckNamedCollection(account.Describe, request.Collection); err != nil {
		return BulkResult{}, err
	}

	return applyInTx(tx, request.Collection, request.DryRun, request.plan)
}

func (r BulkRequest) plan(b *changeSet) error {
	if err := core.Refuse("The edit cannot be made", r.check()); err != nil {
		return err
	}

	var steps []string
	for _, o := range r.Operations {
		steps = append(steps, strings.TrimSpace(o.Op+" "+o.Field))
	}

	b.summary = strings.Join(slices.Compact(steps), ", ")

	return EachSelected(b.tx, r.Selection, func(before *record.Item) error {
		after := copyOf(before)
		for _, o := range r.Operations {
			o.apply(after.Fields, b.describer)
		}

		after.Fields = after.Fields.Tidy()

		return b.change(source{}, before, after)
	})
}

func (r BulkRequest) check() (problems record.Problems) {
	const mostOperations = 100

	need := func(field, label string, given bool) {
		if !given {
			problems = append(problems, profile.Fault(field, "required", profile.Args{"Label": label}))
		}
	}

	need("items", "Either a list of items or a search", (r.Items == nil) != (r.Search == nil))
	need("operations", "A list of 1 to 100 operations", len(r.Operations) > 0 && len(r.Operations) <= mostOperations)

	for _, o := range r.Operations {
		need("field", "The field of "+o.Op, o.Field != "" || o.Op == "replace" || o.Op == "fix")
		need("values", "A value to "+o.Op, len(o.Values) > 0 || (o.Op != "add" && o.Op != "set"))
		need("find", "The text to find", o.Find != "" || o.Op != "replace")

		if o.Field != "" {
			problems = append(problems, profile.CheckItemInput(record.Fields{o.Field: o.Values})...)
		}

		problems = append(problems, profile.CheckLine("with", strings.ReplaceAll(o.With, "\n", " "))...)
	}

	return problems
}

// matches reports whether a value is the one meant. A language or a URI counts only if it is given.
func matches(v, meant record.Value) bool {
	return (meant.Value == "" || text.Key(v.Value) == text.Key(meant.Value)) && (meant.URI == "" || v.URI == meant.URI) &&
		(meant.Lang == "" || profile.LanguageTag(v.Lang) == profile.LanguageTag(meant.Lang))
}

// apply changes an item's own fields. It never writes into a list, which an earlier revision shares.
func (o Operation) apply(fields record.Fields, d *describe.Describer) {
	given := record.Fields{o.Field: o.Values}.Tidy()[o.Field]
	among := func(values []record.Value, meant record.Value) bool {
		return slices.ContainsFunc(values, func(v record.Value) bool { return matches(v, meant) })
	}

	switch o.Op {
	case "set":
		fields[o.Field] = given
	case "add":
		// Adding to an inherited field must not hide what was inherited.
		shown := fields[o.Field]
		if len(shown) == 0 {
			shown = d.Settings.Defaults[o.Field]
		}

		for _, v := range given {
			if !among(shown, v) {
				shown = append(slices.Clip(shown), v)
				fields[o.Field] = shown
			}
		}
	case "remove":
		fields[o.Field] = slices.DeleteFunc(slices.Clone(fields[o.Field]), func(v record.Value) bool {
			return len(o.Values) == 0 || slices.ContainsFunc(given, func(meant record.Value) bool { return matches(v, meant) })
		})
	default:
		for code, values := range fields {
			if o.Field != "" && o.Field != code {
				continue
			}

			if o.Op == "fix" {
				fields[code] = d.Profile.Fixed(code, values, o.Problem)
			} else {
				fields[code] = o.replaced(values)
			}
		}
	}
}

func (o Operation) replaced(values []record.Value) []record.Value {
	values = slices.Clone(values)

	for i, v := range values {
		if typed, find := text.Key(v.Value), text.Key(o.Find); strings.Contains(typed, find) && len(typed) <= profile.MaxValueBytes {
			// More replacements than this make the value too long anyway, and it is refused for that.
			values[i].Value, values[i].Date = strings.Replace(typed, find, o.With, profile.MaxValueBytes/max(1, len(o.With))+1), ""
		}
	}

	return values
}
