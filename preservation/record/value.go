// Package record holds the plain types that the catalogue, the archive and the
// encoders share. It knows no rules of description and no storage.
//
// The JSON form of these types is what the database and the archive hold, so a
// key is never renamed or given another meaning.
package record

import (
	"maps"
	"slices"
	"strings"
)

// Value is one value of a field, as a person typed it.
type Value struct {
	Value string `json:"value"`
	Lang  string `json:"lang,omitempty"`
	URI   string `json:"uri,omitempty"`

	// Date is the day that wording such as 03/04/1921 was found to mean.
	Date string `json:"date,omitempty" doc:"The day that an ambiguous wording means, in ISO 8601"`
}

// Text returns the wording of the value, or its URI if it has no other.
func (v Value) Text() string {
	if v.Value == "" {
		return v.URI
	}

	return v.Value
}

// Fields maps a field's code to its values, in order.
type Fields map[string][]Value

// Groups maps a group's name to its occurrences.
type Groups map[string][]Fields

// First returns the first value of a field, or the zero Value.
func (f Fields) First(code string) Value {
	if len(f[code]) == 0 {
		return Value{}
	}

	return f[code][0]
}

// Codes returns the codes in alphabetical order.
func (f Fields) Codes() []string { return slices.Sorted(maps.Keys(f)) }

// Tidy returns a copy without surrounding spaces, empty values and empty fields.
func (f Fields) Tidy() Fields {
	tidy := Fields{}

	for code, values := range f {
		for _, v := range values {
			v.Value = strings.TrimSpace(v.Value)
			v.Lang = strings.TrimSpace(v.Lang)
			v.URI = strings.TrimSpace(v.URI)
			if v.Text() != "" {
				tidy[code] = append(tidy[code], v)
			}
		}
	}

	return tidy
}

// Changed returns the codes whose values differ in other.
func (f Fields) Changed(other Fields) []string {
	both := Fields{}
	maps.Copy(both, f)
	maps.Copy(both, other)

	return slices.DeleteFunc(both.Codes(), func(code string) bool { return slices.Equal(f[code], other[code]) })
}

// Tidy returns a copy with each occurrence tidied and the empty ones left out.
func (g Groups) Tidy() Groups {
	tidy := Groups{}

	for name, occurrences := range g {
		for _, fields := range occurrences {
			fields = fields.Tidy()
			if len(fields) > 0 {
				tidy[name] = append(tidy[name], fields)
			}
		}
	}

	return tidy
}

// Changed returns the names of the groups that differ in other.
func (g Groups) Changed(other Groups) []string {
	both := Groups{}
	maps.Copy(both, g)
	maps.Copy(both, other)

	return slices.DeleteFunc(slices.Sorted(maps.Keys(both)), func(name string) bool {
		return slices.EqualFunc(g[name], other[name], func(a, b Fields) bool { return len(a.Changed(b)) == 0 })
	})
}
