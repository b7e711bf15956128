package main

import (
	"encoding/json"
	"errors"
	"image/jpeg"
	"net/http"
	"os/exec"
	"path"
	"path/filepath"
	"testing"

	"golang.org/x/net/html"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/web/assets"
)

// withoutScripts returns the program as it is built where the npm step has not run.
func withoutScripts(t *testing.T) *exec.Cmd {
	t.Helper()

	if !assets.HasScripts() {
		return program(t)
	}

	built, err := filepath.Glob("../../web/assets/static/built/*")
	testbed.OK(t, err)

	hidden := map[string]string{}
	for _, name := range built {
		hidden[name] = ""
	}

	overlay, err := json.Marshal(map[string]any{"Replace": hidden})
	testbed.OK(t, err)

	binary := filepath.Join(writeFolder(t, map[string][]byte{"platen.json": overlay}), "platen")

	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s", "-overlay", binary+".json", "-o", binary)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}

	process := program(t)
	process.Path = binary

	return process
}

func TestABinaryWithoutScriptsSaysSoAndTakesAScanToAReader(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	s := startProgram(t, withoutScripts(t), c, nil)

	guide := newVisitor(t).open(s.printed(`(http\S+/staff/setup\S+)`)).press("Make my account", "name", "systems", "password", password).
		press("Save the institution", "name", "Town Library", "country", "NL").
		press("Save the collection", "title", "Maps", "description", "Of the town", "subject", "Towns", "period", "1850s", "legal-status", "Free").
		press("Publish the collection").says("The collection has been published.")
	s.printed(`(built without the npm step.*deep zoom.*make build)`)

	batch := guide.follow("Deliver").choose("files", "harbour.tif", sp.Scan(1)).press("Send")
	s.checked(guide.visitor, path.Base(batch.address.Path))

	item := s.items()[0].ID
	describing := guide.open(s.url+"/staff/items/"+item).
		press("Publish", "title", "Harbour", "type", "Image", "subject", "Harbours", "europeanaRights", "PDM").says("Saved and published.")

	for _, p := range []page{describing, s.filePage(guide.visitor, item, 0), newVisitor(t).open(s.url + "/items/" + item)} {
		testbed.Equal(t, "the class of "+p.address.Path, attributeOf(elements(p.root, "html")[0], "class"), "no-scripts")

		for _, script := range elements(p.root, "script") {
			testbed.Equal(t, "a script in "+p.address.Path, attributeOf(script, "src"), "")
		}

		still := p.find("img", func(n *html.Node) bool { return attributeOf(n.Parent, "class") == "viewer-stage" }, "of the scan")

		response := p.do(http.MethodGet, p.resolve(attributeOf(still, "src")), "", nil)
		_, err := jpeg.Decode(response.Body)
		testbed.OK(t, errors.Join(err, response.Body.Close()))
	}
}
