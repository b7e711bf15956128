package reader

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"platen/internal/text"
	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/preservation/schemaorg"
	"platen/web/ui"
	"platen/workflow"
)

// browseFacet is one of the ways in which MICHAEL's inventory is browsed.
type browseFacet struct {
	parameter, label string

	// choices returns the values that a digital collection has.
	choices func(record.Entry) []ui.Choice
}

func browseFacets(ctx context.Context) []browseFacet {
	byField := func(parameter, code string) browseFacet {
		return browseFacet{parameter, profile.RecordFields().Get(code).Label(ui.Lang(ctx)), func(entry record.Entry) (found []ui.Choice) {
			for _, v := range entry.Record.Fields[code] {
				found = append(found, ui.Choice{Value: text.Fold(v.Text()), Label: v.Text()})
			}

			return found
		}}
	}

	return []browseFacet{
		byField("subject", "subject"), byField("period", "period"), byField("place", "spatial-coverage"),
		{"institution", ui.TypeName(ctx, record.Institution), func(entry record.Entry) (found []ui.Choice) {
			for _, institution := range profile.Meeting([]record.Type{record.Institution}, entry.Links) {
				found = append(found, ui.Choice{Value: institution.ID, Label: ui.Title(ctx, institution)})
			}

			return found
		}},
	}
}

func (w browseFacet) facet(collections []record.Entry) ui.Facet {
	all := map[string]ui.Choice{}

	for _, entry := range collections {
		counted := map[string]bool{}

		for _, choice := range w.choices(entry) {
			if !counted[choice.Value] {
				choice.Count = all[choice.Value].Count + 1
				counted[choice.Value] = true
				all[choice.Value] = choice
			}
		}
	}

	return ui.Facet{Parameter: w.parameter, Label: w.label, Choices: slices.SortedFunc(maps.Values(all), func(a, b ui.Choice) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), cmp.Compare(a.Value, b.Value))
	})}
}

func inventory(r *ui.Request) error {
	all, err := r.Service.Public().Inventory(r)
	if err != nil {
		return err
	}

	slices.SortFunc(all, func(a, b record.Entry) int {
		return cmp.Compare(text.Fold(ui.Title(r, a.Record)), text.Fold(ui.Title(r, b.Record)))
	})

	byType := map[record.Type][]record.Entry{}
	for _, entry := range all {
		byType[entry.Record.Type] = append(byType[entry.Record.Type], entry)
	}

	collections := byType[record.DigitalCollection]
	delete(byType, record.DigitalCollection)

	for _, w := range browseFacets(r) {
		wanted := r.Query(w.parameter)
		if wanted != "" {
			byType = nil
			collections = slices.DeleteFunc(collections, func(entry record.Entry) bool {
				return !slices.ContainsFunc(w.choices(entry), func(c ui.Choice) bool { return c.Value == wanted })
			})
		}
	}

	var facets []ui.Facet
	for _, w := range browseFacets(r) {
		facets = append(facets, w.facet(collections))
	}

	return r.Show(ui.Page{Title: ui.T(r, "Inventory"), Section: ui.Inventory}, inventoryPage(collections, facets, byType))
}

func recordPage(r *ui.Request) error {
	entry, err := r.Service.Public().Record(r, r.Param("id"))
	if err != nil {
		return err
	}

	wanted := preferred(r.Gin, htmlType, jsonLDType, jsonType, xmlType)
	if wanted != htmlType {
		return writeData(r.Gin, wanted, schemaorg.Record(entry), michael.Encode(entry))
	}

	var found *results

	if entry.Record.Type == record.DigitalCollection {
		filter := r.Filter()
		filter.Collection = entry.Record.ID

		items, err := find(r, filter)
		if err != nil {
			return err
		}

		items.Facets = items.Facets[1:]

		if items.Total > 0 || filter != (workflow.Filter{Collection: entry.Record.ID}) {
			found = &items
		}
	}

	address := entry.URLs[entry.Record.ID]
	about := &head{Canonical: address, Thing: schemaorg.Record(entry), Alternates: []alternate{{xmlType, "MICHAEL", address + "/export/michael"}}}

	return r.Show(ui.Page{Title: ui.Title(r, entry.Record), Head: headOf(about)}, entryPage(entry, found))
}

// summary returns what a record says of itself in running text.
func summary(ctx context.Context, r *record.Record) record.Value {
	return ui.Best(ctx, slices.Concat(r.Fields["description"], r.Fields["abstract"]))
}

// entryRows lists what the heading, the summary and the illustrations do not show.
func entryRows(ctx context.Context, entry record.Entry) (rows []ui.Row) {
	shown := []string{"title", "name", "description", "abstract"}

	for _, section := range profile.EntityOf(entry.Record.Type).Sections {
		for _, fields := range section.Occurrences(entry.Record) {
			for _, code := range section.Fields {
				repeats := !section.Group && len(fields[code]) == 1 && slices.Contains(shown, code)
				if len(fields[code]) > 0 && len(section.OneOf) == 0 && !repeats {
					rows = append(rows, ui.FieldRow(ctx, profile.RecordFields().Get(code), fields[code]))
				}
			}
		}
	}

	return rows
}

func relationRows(ctx context.Context, entry record.Entry) (rows []ui.Row) {
	for _, link := range entry.Links {
		label := ui.RelationName(ctx, link)
		other := linked(ui.Title(ctx, link.Other), entry.URLs[link.Other.ID])

		i := slices.IndexFunc(rows, func(row ui.Row) bool { return row.Label == label })
		if i >= 0 {
			rows[i].Values = append(rows[i].Values, other...)
		} else {
			rows = append(rows, ui.Row{Label: label, Values: other})
		}
	}

	return rows
}

// cover returns the first illustration that Platen itself serves. A page loads nothing from other sites.
func cover(ctx context.Context, entry record.Entry) string {
	for _, illustration := range entry.Record.Groups["illustration"] {
		address := entry.Illustrations[illustration.First("file").Value]
		if address != "" {
			return ui.Local(ctx, address)
		}
	}

	return ""
}
