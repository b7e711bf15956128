package editor

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
)

// Control is one field of a form, with all its values.
type Control struct {
	*profile.Field

	Key      string
	Source   string // the field that type-ahead asks about
	Hint     string
	Required bool
	Advised  bool

	Given     []record.Value // what the field has without being typed
	Origin    record.Origin  // of those
	Suggested []record.Value
	Problems  record.Problems
}

// ItemControls returns the controls of a profile's fields, and then of the others that the form has.
// prefix comes before each code in its key. It also returns the fields that can be added.
func ItemControls(ctx context.Context, f *Form, prefix string, codes []string) (controls []Control, others []ui.Option) {
	codes = slices.Clone(codes)

	for _, field := range profile.ItemFields().All() {
		switch key := prefix + field.Code; {
		case slices.Contains(codes, field.Code):
		case len(f.Values[key]) > 0 || slices.Contains(f.Shown, key):
			codes = append(codes, field.Code)
		default:
			others = append(others, ui.Option{Value: key, Label: field.Label(ui.Lang(ctx))})
		}
	}

	for _, code := range codes {
		field := profile.ItemFields().Get(code)
		controls = append(controls, Control{Field: field, Key: prefix + code, Source: code, Hint: ItemGuidance(ctx, field)})
	}

	return controls, Sorted(others)
}

// Sorted puts options in the order of their labels.
func Sorted(options []ui.Option) []ui.Option {
	slices.SortStableFunc(options, func(a, b ui.Option) int { return cmp.Compare(text.Fold(a.Label), text.Fold(b.Label)) })

	return options
}

// Beside returns the problems to show beside a key: those of what was just tried, and those that stand.
// An empty field is not marked as wrong until that has stopped something.
func (f *Form) Beside(key string, standing record.Problems) (own record.Problems) {
	for i, p := range slices.Concat(f.Problems, standing) {
		quiet := i >= len(f.Problems) && (p.Code == "required" || p.Code == "one-of-required") || p.Code == "recommended"
		if KeyOf(p) == key && !quiet && !slices.ContainsFunc(own, func(o record.Problem) bool { return o.Message == p.Message }) {
			own = append(own, p)
		}
	}

	return own
}

func (c Control) id() string { return "field-" + c.Key }

// rows returns the values to show a box for. What the files state needs none.
func (c Control) rows(f *Form) []record.Value {
	if len(f.Values[c.Key]) == 0 && c.Origin != record.Measured {
		return []record.Value{{}}
	}

	return f.Values[c.Key]
}

func (c Control) hasLanguage(v record.Value) bool {
	worded := []profile.Kind{profile.KindText, profile.KindReference, profile.KindPlace, profile.KindType, profile.KindDate}

	return v.Lang != "" || slices.Contains(worded, c.Kind)
}

func (c Control) isProse(v record.Value) bool {
	prose := []string{"description", "abstract", "tableOfContents", "provenance", "rights", "digitisation-process"}

	return slices.Contains(prose, c.Code) || strings.ContainsAny(v.Value, "\r\n") || len(v.Value) > 90
}

func (c Control) choosesRights(f *Form) bool {
	return c.Kind == profile.KindRights && len(f.Values[c.Key]) <= 1
}

// attributes ties the box of one value to the field's label, guidance and problems.
func (c Control) attributes(f *Form, row int) templ.Attributes {
	all := templ.Attributes{
		"name": c.Key, "aria-labelledby": c.id() + "-label", "aria-describedby": c.id() + "-hint " + c.id() + "-faults",
		"autofocus": f.Focus == c.Key && row == len(c.rows(f))-1, "autocomplete": "off",
	}

	if c.Kind != profile.KindChoice {
		all["placeholder"] = " " // by which the style sheet tells an empty box
	}

	if len(c.Problems.Errors()) > 0 {
		all["aria-invalid"] = "true"
	}

	return all
}

func (c Control) choices(v record.Value) []string {
	all := append([]string{""}, c.Options...)
	if slices.Contains(all, v.Value) {
		return all
	}

	return append([]string{"", v.Value}, c.Options...)
}

// statements returns the rights statements to choose from. The chosen one keeps the wording that it was typed in.
func statements(ctx context.Context, chosen record.Value) []ui.Statement {
	all := ui.Statements(ctx)
	if chosen.Text() == "" {
		return all
	}

	own := ui.StatementOf(ctx, cmp.Or(profile.ReadRights(chosen).URI(), chosen.Text()))
	at := slices.Index(all, own)

	own.URI = chosen.Text()

	if at < 0 {
		return append([]ui.Statement{own}, all...)
	}

	all[at] = own

	return all
}

// Wording returns a field's value as a person knows it.
func Wording(ctx context.Context, field *profile.Field, v record.Value) string {
	if field != nil && field.Kind == profile.KindRights {
		return ui.StatementOf(ctx, cmp.Or(profile.ReadRights(v).URI(), v.Text())).Name
	}

	return v.Text()
}

func originName(ctx context.Context, origin record.Origin) string {
	return map[record.Origin]string{
		record.Inherited: ui.T(ctx, "From the collection"), record.Delivered: ui.T(ctx, "From the delivery"),
		record.Measured: ui.T(ctx, "Measured"), record.Mixed: ui.T(ctx, "Measured"),
	}[origin]
}

func (f *Form) revision() string { return strconv.Itoa(f.Revision) }
