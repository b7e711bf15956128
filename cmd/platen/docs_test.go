package main

import (
	"cmp"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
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
	wantGenerated(t, "reference/fields.md", "# Fields\n\nMade from the field definitions by `make generate`. "+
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

// anchorsOf returns the fragments that a page's headings can be linked by.
func anchorsOf(page string) (anchors []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.+)$`).FindAllStringSubmatch(page, -1) {
		anchors = append(anchors, strings.ReplaceAll(regexp.MustCompile(`[^\pL\pN _-]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}

	return anchors
}

func TestTheREADMEListsEveryPageAndEveryLinkLeadsSomewhere(t *testing.T) {
	const root = "../.."

	pages, err := fs.Glob(os.DirFS(root), "docs/*.md")
	testbed.OK(t, err)

	inFolders, err := fs.Glob(os.DirFS(root), "docs/*/*.md")
	testbed.OK(t, err)

	pages = append(pages, inFolders...)

	read := func(name string) string {
		text, err := os.ReadFile(path.Join(root, name))
		if err != nil {
			t.Error(err)
		}

		return string(text)
	}

	for _, page := range pages {
		wantText(t, read("README.md"), "("+page+")")
	}

	for _, page := range append(pages, "README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^:)#]*)(?:#([^)]+))?\)`).FindAllStringSubmatch(read(page), -1) {
			target := read(path.Join(path.Dir(page), cmp.Or(link[1], path.Base(page))))
			if link[2] != "" && !slices.Contains(anchorsOf(target), link[2]) {
				t.Errorf("%s links to %s#%s, which is no heading", page, link[1], link[2])
			}
		}
	}
}
