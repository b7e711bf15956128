package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"platen/internal/testbed"
)

// layers lists the packages from the top down. Each may import only those
// below it, and its own subpackages. Those on one line are siblings.
var layers = [][]string{
	{"cmd/platen"},
	{"api", "web"},
	{"internal/httpstatus"},
	{"workflow/demo"},
	{"workflow"},
	{"workflow/internal/people"},
	{"workflow/internal/recovery"},
	{"workflow/internal/public"},
	{"workflow/internal/steprun"},
	{"workflow/internal/deliver"},
	{"workflow/internal/keep"},
	{"workflow/internal/derivative"},
	{"workflow/internal/combined"},
	{"workflow/internal/publish"},
	{"workflow/internal/batch"},
	{"workflow/internal/bulk"},
	{"workflow/internal/edit"},
	{"workflow/internal/listing"},
	{"workflow/internal/describe"},
	{"workflow/internal/webhook"},
	{"workflow/internal/definition"},
	{"workflow/internal/core"},
	{"workflow/steps"},
	{"ingest"},
	{"preservation/archive"},
	{"preservation/catalog"},
	{"preservation/mets"},
	{"preservation/premis"},
	{"preservation/mix"},
	{"preservation/michael"},
	{"preservation/edm"},
	{"preservation/schemaorg"},
	{"preservation/presentation"},
	{"preservation/dublincore"},
	{"preservation/profile"},
	{"preservation/record"},
	{"imaging"},
	{"internal"},
}

// frontEnds call the use cases, and never the catalogue.
var frontEnds = []string{"cmd/platen", "api", "web"}

// plumbing is what the packages from the encoders down to imaging must know nothing of.
var plumbing = []string{
	"net/http", "database/sql", "gorm.io", "github.com/gin-gonic", "github.com/danielgtaylor", "github.com/minio",
	"platen/internal/blob", "platen/internal/database", "platen/internal/config", "platen/internal/account", "platen/internal/jobs",
}

func within(path, dir string) bool { return path == dir || strings.HasPrefix(path, dir+"/") }

// layerOf finds the longest name that a folder lies in. Each capability must be listed itself.
func layerOf(dir string) (depth int, name string) {
	depth = -1

	for i, siblings := range layers {
		for _, sibling := range siblings {
			if within(dir, sibling) && len(sibling) > len(name) {
				depth, name = i, sibling
			}
		}
	}

	if name == "workflow" && dir != name {
		return -1, ""
	}

	return depth, name
}

// faultOf says what is wrong with an import, or returns "".
func faultOf(dir, imported string) string {
	from, own := layerOf(dir)
	firstPure, _ := layerOf("preservation/mets")

	target, ours := strings.CutPrefix(imported, "platen/")
	to, other := layerOf(target)

	switch {
	case from < 0:
		return "is in no layer"
	case within(dir, "internal/testbed"):
		return "" // only tests import it, and it starts the whole service for them
	case from >= firstPure && own != "internal" && slices.ContainsFunc(plumbing, func(p string) bool { return within(imported, p) }):
		return "must know nothing of " + imported
	case slices.Contains(frontEnds, own) && within(target, "preservation/catalog"):
		return "must reach the catalogue through workflow, which checks permission"
	case ours && other != own && to <= from:
		return "may not import " + target
	}

	return ""
}

func TestImportsPointDownTheLayers(t *testing.T) {
	const root = "../.."

	checked := 0

	testbed.OK(t, filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}

		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}

		dir := strings.TrimPrefix(filepath.ToSlash(filepath.Dir(path)), root+"/")
		imports := []string{"C"} // so that a file with no imports is still placed

		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			imports = append(imports, imported)
		}

		for _, imported := range imports {
			if fault := faultOf(dir, imported); fault != "" {
				t.Errorf("%s %s", path, fault)
			}
		}
		checked++

		return nil
	}))

	if checked < len(layers) {
		t.Errorf("only %d files were checked", checked)
	}
}

func TestTheLayerCheckFindsEachKindOfFault(t *testing.T) {
	for _, c := range [][2]string{
		{"workflow", "platen/api"},
		{"workflow/internal/core", "platen/workflow/internal/listing"},
		{"workflow/internal/batch", "platen/workflow/internal/deliver"},
		{"workflow/internal/edit", "platen/workflow"},
		{"workflow/internal/unlisted", "fmt"},
		{"web", "platen/api/client"},
		{"api/oai", "platen/preservation/catalog"},
		{"web/reader", "platen/preservation/catalog"},
		{"cmd/platen", "platen/preservation/catalog"},
		{"preservation/dublincore", "platen/preservation/edm"},
		{"internal/blob", "platen/imaging"},
		{"internal/blob", "platen/internal/httpstatus"},
		{"imaging/render", "net/http"},
		{"preservation/edm", "gorm.io/gorm"},
		{"util", "fmt"},
	} {
		if faultOf(c[0], c[1]) == "" {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
