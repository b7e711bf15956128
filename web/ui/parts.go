package ui

import (
	"slices"
	"strings"

	"github.com/a-h/templ"

	"platen/preservation/record"
)

// Field describes one control of a form. The problems whose Field is its Name stand beside it.
type Field struct {
	Name, Label, Hint, Value string

	ID           string // its Name, unless a page has that twice
	Type         string // of an input; text by default
	Autocomplete string
	Required     bool
	Focus        bool
}

// Option is one choice of a Select.
type Option struct{ Value, Label string }

// For returns the problems of some fields.
func For(problems record.Problems, fields ...string) record.Problems {
	return slices.DeleteFunc(slices.Clone(problems), func(p record.Problem) bool { return !slices.Contains(fields, p.Field) })
}

// Except returns the problems of all other fields.
func Except(problems record.Problems, fields ...string) record.Problems {
	return slices.DeleteFunc(slices.Clone(problems), func(p record.Problem) bool { return slices.Contains(fields, p.Field) })
}

func (f Field) id() string {
	if f.ID != "" {
		return f.ID
	}

	return "field-" + f.Name
}

// attributes ties a control to its label, its hint and its errors.
func (f Field) attributes(problems record.Problems) templ.OrderedAttributes {
	all := templ.OrderedAttributes{{Key: "id", Value: f.id()}, {Key: "name", Value: f.Name}, {Key: "required", Value: f.Required}}

	var described []string

	if f.Hint != "" {
		described = append(described, f.id()+"-hint")
	}

	own := For(problems, f.Name)
	if len(own) > 0 {
		described = append(described, f.id()+"-faults")
	}

	for _, attribute := range [][2]string{
		{"aria-describedby", strings.Join(described, " ")}, {"autocomplete", f.Autocomplete},
		{"aria-invalid", map[bool]string{true: "true"}[len(own.Errors()) > 0]},
	} {
		if attribute[1] != "" {
			all = append(all, templ.KV[string, any](attribute[0], attribute[1]))
		}
	}

	return append(all, templ.KV[string, any]("autofocus", f.Focus))
}

// Current marks a link as the one to this page, if it is.
func Current(is bool) templ.Attributes {
	if is {
		return templ.Attributes{"aria-current": "page"}
	}

	return nil
}
