package released_test

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/spf13/cobra"

	"platen/internal/testbed"
	"platen/internal/testbed/released"
)

// wantBroken wants a break that holds a text, or none at all if the text is empty.
func wantBroken(t *testing.T, broken []string, want string) {
	t.Helper()

	if report := strings.Join(broken, "\n"); !strings.Contains(report, want) || (want == "" && report != "") {
		t.Errorf("want %q, and the check found:\n%s", want, report)
	}
}

func TestGoNamesMayGrowOrMoveBehindAnAliasButNotChange(t *testing.T) {
	t.Parallel()

	const (
		item   = "type Item struct { Title string `json:\"title\"`; Pages int }\nfunc (Item) Label() string { return \"\" }\n"
		find   = "func Find(id string) *Item { return nil }\n"
		facade = "import \"example/shelf/internal/core\"\ntype Item = core.Item\n" + find
	)

	module := func(t *testing.T, shelf, core string) string {
		t.Helper()

		dir := t.TempDir()
		testbed.OK(t, os.CopyFS(dir, fstest.MapFS{
			"go.mod":                      {Data: []byte("module example\n\ngo 1.26\n")},
			"desk/desk.go":                {Data: []byte("package desk\nimport \"example/shelf\"\nfunc Lend(shelf.Item) {}\n")},
			"shelf/shelf.go":              {Data: []byte("package shelf\n" + shelf)},
			"shelf/internal/core/core.go": {Data: []byte("package core\n" + core)},
		}))

		return dir
	}

	snapshot, err := released.GoNames(t.Context(), module(t, item+find, "func Helper() {}"))
	testbed.OK(t, err)

	for name, c := range map[string]struct{ shelf, core, want string }{
		"a new name, and an internal one gone": {item + find + "func List() {}", "", ""},
		"a type moved":                         {facade, item, ""},
		"a type moved and renamed":             {strings.Replace(facade, "core.Item", "core.Work", 1), strings.ReplaceAll(item, "Item", "Work"), ""},
		"a function gone":                      {item, "", "Find: removed"},
		"a parameter changed":                  {item + strings.Replace(find, "string", "int", 1), "", "Find: changed"},
		"a field of a moved type gone":         {facade, strings.Replace(item, "Pages", "Leaves", 1), "Item.Pages: removed"},
		"a method of a moved type gone":        {facade, strings.Replace(item, "Label", "Name", 1), "Item.Label: removed"},
		"a key of a moved type changed":        {facade, strings.Replace(item, `"title"`, `"name"`, 1), `Item.Title: JSON key changed from "title"`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			broken, err := released.BrokenGoNames(t.Context(), snapshot, module(t, c.shelf, c.core))
			testbed.OK(t, err)
			wantBroken(t, broken, c.want)
		})
	}
}

func TestCommandsMayGrowButNotChange(t *testing.T) {
	type definition struct {
		name, flag, shorthand, value, required string
		arguments                              int
	}

	describe := func(d definition) []string {
		root, cmd := &cobra.Command{Use: "platen"}, &cobra.Command{Use: d.name, Args: cobra.MaximumNArgs(d.arguments)}
		root.AddCommand(cmd)
		cmd.Flags().StringP(d.flag, d.shorthand, d.value, "")
		cmd.Flags().String("format", "", "")

		if d.required != "" {
			testbed.OK(t, cmd.MarkFlagRequired(d.required))
		}

		return released.Commands(root)
	}
	before := describe(definition{"export", "out", "o", "-", "format", 1})

	for after, want := range map[definition]string{
		{"export", "out", "o", "-", "", 2}:        "",
		{"dump", "out", "o", "-", "format", 1}:    "gone: platen export: exists",
		{"export", "file", "o", "-", "format", 1}: "gone: platen export: has --out",
		{"export", "out", "", "-", "format", 1}:   "gone: platen export: has -o",
		{"export", "out", "o", "x", "format", 1}:  `by default "-"`,
		{"export", "out", "o", "-", "out", 1}:     "new: platen export: requires --out",
		{"export", "out", "o", "-", "format", 0}:  "gone: platen export: takes 1 arguments",
	} {
		wantBroken(t, released.BrokenCommands(before, describe(after)), want)
	}
}

func TestAReleasedFileMayNotBeEditedOrRemoved(t *testing.T) {
	sums := func(files fstest.MapFS) []string {
		lines, err := released.Checksums(files, "*.sql")
		testbed.OK(t, err)

		return lines
	}
	first, second := &fstest.MapFile{Data: []byte("CREATE")}, &fstest.MapFile{Data: []byte("ALTER")}
	before := sums(fstest.MapFS{"1.sql": first})

	wantBroken(t, released.Missing(before, sums(fstest.MapFS{"1.sql": first, "2.sql": second})), "")
	wantBroken(t, released.Missing(before, sums(fstest.MapFS{"1.sql": second})), "1.sql")
	wantBroken(t, released.Missing(before, sums(fstest.MapFS{"2.sql": first})), "1.sql")
}

func TestOperationsMayGrowButNotChange(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "oasdiff")

	const before = `{"openapi": "3.1.0", "info": {"title": "Shelf", "version": "1"}, "paths": {"/items": {"post": {
		"parameters": [{"name": "reason", "in": "query", "required": false, "schema": {"type": "string"}}],
		"requestBody": {"content": {"application/json": {"schema": {"type": "object", "properties": {"localId": {"type": "string"}}}}}},
		"responses": {"200": {"description": "OK", "content": {"application/json": {"schema": {"type": "object", "required": ["id"],
			"properties": {"id": {"type": "string"}, "note": {"type": "string"}, "state": {"type": "string", "enum": ["draft"]}}}}}}}}}}}`

	for _, c := range []struct{ old, new, want string }{
		{`"note":`, `"pages": {"type": "integer"}, "note":`, ""},
		{`["draft"]`, `["draft", "published"]`, ""},
		{`/items`, `/works`, "api-path-removed"},
		{`"id"`, `"key"`, "response-required-property-removed"},
		{`"note"`, `"remark"`, "response-optional-property-removed"},
		{`"localId"`, `"shelfmark"`, "request-property-removed"},
		{`"reason"`, `"why"`, "request-parameter-removed"},
		{`false`, `true`, "request-parameter-became-required"},
	} {
		broken, err := released.BrokenOperations(t.Context(), t.TempDir(), []byte(before), []byte(strings.ReplaceAll(before, c.old, c.new)))
		testbed.OK(t, err)
		wantBroken(t, broken, c.want)
	}
}
