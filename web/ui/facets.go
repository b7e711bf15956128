package ui

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// longestSearch is the most bytes of a search that are read.
const longestSearch = 1000

// Facet is one way to narrow a list: a parameter of its address, and the values that it may have.
type Facet struct {
	Parameter, Label string
	Choices          []Choice
}

// Choice is one value of a Facet, with how many things have it.
type Choice struct {
	Value, Label string
	Count        int64
}

// Text is Query for what is searched with, cut to a length that is worth searching for.
func (r *Request) Text(name string) string {
	typed := r.Query(name)

	return strings.ToValidUTF8(typed[:min(len(typed), longestSearch)], "")
}

// Filter returns the search that the address asks for.
func (r *Request) Filter() workflow.Filter {
	return workflow.Filter{
		Collection: r.Text("collection"), Status: record.Status(r.Text("status")), Words: r.Text("q"), Type: r.Text("type"),
		Language: r.Text("language"), Century: r.Text("century"), Rights: r.Text("rights"), Missing: r.Text("missing"),
	}
}

// ItemFacets words the counts of a search. collections gives their titles, by id.
func ItemFacets(ctx context.Context, counts map[string][]workflow.FacetCount, collections map[string]string) (facets []Facet) {
	add := func(parameter, label string, name func(value string) string) {
		facet := Facet{Parameter: parameter, Label: label}

		for _, count := range counts[parameter] {
			if count.Value != "" {
				facet.Choices = append(facet.Choices, Choice{Value: count.Value, Label: cmp.Or(name(count.Value), count.Value), Count: count.Count})
			}
		}

		if parameter == "century" {
			number := func(c Choice) int { n, _ := strconv.Atoi(c.Value); return n }
			slices.SortFunc(facet.Choices, func(a, b Choice) int { return number(a) - number(b) })
		}

		facets = append(facets, facet)
	}

	add("collection", T(ctx, "Collection"), func(id string) string { return collections[id] })
	add("status", T(ctx, "Status"), func(status string) string { return StatusName(ctx, record.Status(status)) })
	add("type", T(ctx, "Type"), func(term string) string { return ItemTypeName(ctx, term) })
	add("century", T(ctx, "Date"), func(key string) string { return CenturyName(ctx, key) })
	add("language", T(ctx, "Language"), func(code string) string { return LanguageName(ctx, code) })
	add("rights", T(ctx, "Rights"), func(uri string) string { return StatementOf(ctx, uri).Name })
	add("missing", T(ctx, "Has no"), func(code string) string { return profile.ItemFields().Get(code).Label(Lang(ctx)) })

	return facets
}

func (f Facet) isChosen(ctx context.Context, c Choice) bool {
	return requestIn(ctx).Query(f.Parameter) == c.Value
}

// toggle returns the address that chooses a value, or clears it.
func (f Facet) toggle(ctx context.Context, c Choice) string {
	if f.isChosen(ctx, c) {
		return With(ctx, f.Parameter, "")
	}

	return With(ctx, f.Parameter, c.Value)
}
