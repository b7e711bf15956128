package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const manualIndex = "docs/README.md"

var (
	checkoutFiles = os.DirFS("../..")

	relativePageLink = regexp.MustCompile(`\]\(([^:)#]+\.md)[#)]`)

	// The first group takes the rest of a web address, so that another project's docs can be told from ours.
	manualPathMention = regexp.MustCompile(`(https?://\S*)?\b(docs/[\w./-]+\.(?:md|jpg|png))`)
)

func checkoutText(t *testing.T, name string) string {
	t.Helper()

	text, err := fs.ReadFile(checkoutFiles, name)
	if err != nil {
		t.Fatal(err)
	}

	return string(text)
}

// checkoutFilesUnder lists the files under each root, without installed packages and test data.
func checkoutFilesUnder(t *testing.T, roots ...string) []string {
	t.Helper()

	var names []string

	collect := func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "node_modules" || entry.Name() == "testdata":
			return fs.SkipDir
		case entry.Type().IsRegular():
			names = append(names, name)
		}

		return nil
	}

	for _, root := range roots {
		if err := fs.WalkDir(checkoutFiles, root, collect); err != nil {
			t.Fatal(err)
		}
	}

	return names
}

func TestTheManualsIndexLinksToEveryPage(t *testing.T) {
	listed := []string{manualIndex}
	for _, link := range relativePageLink.FindAllStringSubmatch(checkoutText(t, manualIndex), -1) {
		listed = append(listed, path.Join(path.Dir(manualIndex), link[1]))
	}

	for _, name := range checkoutFilesUnder(t, "docs") {
		if path.Ext(name) == ".md" && !slices.Contains(listed, name) {
			t.Errorf("%s does not link to %s", manualIndex, name)
		}
	}
}

func TestEveryManualPageThatTheProductNamesExists(t *testing.T) {
	sources := checkoutFilesUnder(t, "api", "cmd", "deploy", "imaging", "ingest", "internal", "preservation", "scripts", "web", "workflow",
		"compose.yaml", "Dockerfile", "Makefile")

	found := 0

	for _, source := range sources {
		if strings.HasSuffix(source, "_test.go") {
			continue
		}

		for _, mention := range manualPathMention.FindAllStringSubmatch(checkoutText(t, source), -1) {
			if mention[1] != "" {
				continue
			}

			found++

			if _, err := fs.Stat(checkoutFiles, mention[2]); err != nil {
				t.Errorf("%s names a page of the manual: %v", source, err)
			}
		}
	}

	if found == 0 {
		t.Error("no page is named, though the systemd unit names one")
	}
}

// The released systemd unit and compose.yaml give this path, and users keep their own copies of both.
func TestTheInstallationPageKeepsItsReleasedPath(t *testing.T) {
	if _, err := fs.Stat(checkoutFiles, "docs/installing.md"); err != nil {
		t.Error(err)
	}
}
