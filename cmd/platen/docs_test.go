package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/profile"
)

var update = flag.Bool("update", false, "rewrite the generated pages of the manual")

func wantGenerated(t *testing.T, name, want string) {
	t.Helper()

	file := "../../docs/" + name
	if *update {
		testbed.OK(t, os.WriteFile(file, []byte(want), 0o644))
	}

	got, err := os.ReadFile(file)
	testbed.OK(t, err)
	testbed.Equal(t, "docs/"+name+", which `make generate` rewrites", string(got), want)
}

func TestTheFieldReferenceIsCurrent(t *testing.T) {
	wantGenerated(t, "reference/fields.md", "# Fields\n\n"+
		"Look up a field's code here, for a sheet, a command or the API. `make generate` writes this page.\n"+
		"A **bold** field is required to publish; an *italic* one is recommended.\n"+itemFieldTable()+entityTables())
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
		"[Mappings](mappings.md) says where each goes in an export.\n\n| Code | Label |\n|---|---|\n")

	for _, f := range profile.ItemFields().All() {
		fmt.Fprintf(&page, "| `%s` | %s |\n", f.Code, f.Label(profile.English))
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
		fmt.Fprintf(&page, "\nTo be published, it needs a relation to: %s.\n", strings.Join(needs, "; and to "))
	}

	page.WriteString("\n## Roles of relations\n\n| Role | From | To |\n|---|---|---|\n")

	for _, role := range profile.Roles() {
		for _, entity := range profile.Entities() {
			if to := role.Joins[entity.Type]; to != nil {
				fmt.Fprintf(&page, "| `%s` | %s | %s |\n", role.Name, entity.Type, profile.Or(to))
			}
		}
	}

	return page.String() + "| `see-also`, or any other text | any | any; does not count as a required relation |\n"
}
