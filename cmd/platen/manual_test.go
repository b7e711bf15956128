package main

import (
	"cmp"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	checkoutFiles = os.DirFS("../..")

	markdownLink    = regexp.MustCompile(`\]\(([^)]*)\)`)
	markdownHeading = regexp.MustCompile(`(?m)^#+ (.+)$`)
	fencedCode      = regexp.MustCompile("(?ms)^```.*?^```")
	notInAnAnchor   = regexp.MustCompile(`[^\pL\pN _-]`)

	// The first group takes the rest of a web address, so that another project's docs can be told from ours.
	manualPathMention = regexp.MustCompile(`(https?://\S*)?\b(docs/[\w./-]+\.(?:md|jpg|png))(?:#([\w-]+))?`)
)

// manualLink leads to a file of the checkout, and to one of its headings if it has an anchor.
type manualLink struct{ file, anchor string }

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

func manualPages(t *testing.T) []string {
	t.Helper()

	pages := slices.DeleteFunc(checkoutFilesUnder(t, "docs"), func(name string) bool { return path.Ext(name) != ".md" })
	if len(pages) == 0 {
		t.Fatal("docs has no pages")
	}

	return pages
}

// proseOf leaves out a page's code blocks, in which a shell comment looks like a heading.
func proseOf(t *testing.T, page string) string {
	t.Helper()

	return fencedCode.ReplaceAllString(checkoutText(t, page), "")
}

func relativeLinksOf(t *testing.T, page string) []manualLink {
	t.Helper()

	var links []manualLink

	for _, match := range markdownLink.FindAllStringSubmatch(proseOf(t, page), -1) {
		if strings.Contains(match[1], "://") {
			continue
		}

		target, anchor, _ := strings.Cut(match[1], "#")
		file := path.Join(path.Dir(page), cmp.Or(target, path.Base(page)))
		links = append(links, manualLink{file: file, anchor: anchor})
	}

	return links
}

// anchorsOf returns the fragments that a page's headings can be linked by.
func anchorsOf(t *testing.T, page string) []string {
	t.Helper()

	var anchors []string

	for _, heading := range markdownHeading.FindAllStringSubmatch(proseOf(t, page), -1) {
		words := notInAnAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}

	return anchors
}

func wantLinkResolves(t *testing.T, source string, link manualLink) {
	t.Helper()

	if _, err := fs.Stat(checkoutFiles, link.file); err != nil {
		t.Errorf("%s has a broken link: %v", source, err)

		return
	}

	if link.anchor != "" && !slices.Contains(anchorsOf(t, link.file), link.anchor) {
		t.Errorf("%s links to #%s, which is not a heading of %s", source, link.anchor, link.file)
	}
}

func TestEveryLinkInTheManualResolves(t *testing.T) {
	for _, page := range append(manualPages(t), "README.md") {
		for _, link := range relativeLinksOf(t, page) {
			wantLinkResolves(t, page, link)
		}
	}
}

func TestTheManualsIndexAndTheREADMELinkToEveryPage(t *testing.T) {
	for _, index := range []string{"docs/README.md", "README.md"} {
		listed := []string{index}
		for _, link := range relativeLinksOf(t, index) {
			listed = append(listed, link.file)
		}

		for _, page := range manualPages(t) {
			if !slices.Contains(listed, page) {
				t.Errorf("%s does not link to %s", index, page)
			}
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

			wantLinkResolves(t, source, manualLink{file: mention[2], anchor: mention[3]})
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
