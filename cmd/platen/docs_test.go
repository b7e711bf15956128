package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/edm"
	"platen/preservation/profile"
)

var update = flag.Bool("update", false, "rewrite the generated pages of the manual")

func TestTheFieldReferenceIsCurrent(t *testing.T) {
	const path = "../../docs/fields.md"

	want := "# Fields\n\nMade from the field definitions by `make generate`. " +
		"A **bold** field is required to publish; an *italic* one is recommended.\n" + itemFieldTable() + entityTables()

	if *update {
		testbed.OK(t, os.WriteFile(path, []byte(want), 0o644))
	}

	got, err := os.ReadFile(path)
	testbed.OK(t, err)
	testbed.Equal(t, "docs/fields.md, which `make generate` rewrites", string(got), want)
}

func emphasised(code string, required, recommended []string) string {
	switch {
	case slices.Contains(required, code):
		return "**" + code + "**"
	case slices.Contains(recommended, code):
		return "*" + code + "*"
	default:
		return code
	}
}

func itemFieldTable() string {
	var page strings.Builder

	page.WriteString("\n## Item profiles\n\n| Profile | Fields, in order |\n|---|---|\n")

	for _, p := range profile.All() {
		var codes []string
		for _, code := range p.Fields {
			codes = append(codes, emphasised(code, p.Required, nil))
		}
		fmt.Fprintf(&page, "| `%s` | %s |\n", p.Name, strings.Join(codes, ", "))
	}

	page.WriteString("\n## Item fields\n\nAn item may have any of these, whatever its profile. " +
		"[Exports](exports.md) gives the rules that the table does not show.\n\n" +
		"| Code | Label | Qualified DC | Simple DC | EDM, on the original |\n|---|---|---|---|---|\n")

	for _, f := range profile.ItemFields().All() {
		term := f.Term
		if f.Labelled {
			term += ", behind its label"
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s | %s | %s |\n", f.Code, f.Label(profile.English), term, f.Element, edm.PropertyOf(f))
	}

	return page.String()
}

func entityTables() string {
	var page strings.Builder

	for _, entity := range profile.Entities() {
		fmt.Fprintf(&page, "\n## Record: %s\n\n| Section | Fields |\n|---|---|\n", entity.Type)

		for _, s := range entity.Sections {
			name, codes := s.Name, []string{}
			if s.Group {
				name = fmt.Sprintf("group `%s`, %d or more", s.Name, s.Least)
			}

			for _, code := range s.Fields {
				codes = append(codes, emphasised(code, s.Mandatory, s.Recommended))
			}
			fmt.Fprintf(&page, "| %s | %s |\n", name, strings.Join(codes, ", "))
		}

		var needs []string
		for _, need := range entity.Needs {
			needs = append(needs, profile.Or(need))
		}
		fmt.Fprintf(&page, "\nTo be published it needs a relation to: %s.\n", strings.Join(needs, "; and to "))
	}

	page.WriteString("\n## Roles of relations\n\n| Role | From | To |\n|---|---|---|\n")

	for _, role := range profile.Roles() {
		for _, entity := range profile.Entities() {
			if to := role.Joins[entity.Type]; to != nil {
				fmt.Fprintf(&page, "| `%s` | %s | %s |\n", role.Name, entity.Type, profile.Or(to))
			}
		}
	}

	return page.String() + "| `see-also`, or any other text | any | any; meets no need |\n"
}
