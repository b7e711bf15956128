package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"image/jpeg"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"platen/api"
	"platen/internal/config"
	"platen/internal/corpus"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestTheMainJobOnRealScans(t *testing.T) {
	scans := corpus.Scans(t)

	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c, "--base-url", publicBase)
		s.addCollection()

		report := s.platen("upload", filepath.Dir(scans[0].Path), "--collection", "maps", "--producer", "North", "--wait", "--json").
			want(exitDone).report()
		testbed.Equal(t, "accepted", report.Accepted, len(scans))

		want, got := map[string]string{}, map[string]string{}
		for _, scan := range scans {
			want[scan.File] = scan.SHA256
		}

		pages := 0

		for _, item := range s.items() {
			for _, file := range item.Files {
				got[file.Name] = fmt.Sprintf("%x", sha256.Sum256(s.master(file.ID)))
				pages += file.Technical.Pages
				s.wantPreviews(file)
			}

			s.call("PATCH /items/"+item.ID, fmt.Sprintf(`{"fields": {"title": %q}}`, item.LocalID), nil)
			s.call("POST /items/"+item.ID+"/publish", "", nil)
		}
		testbed.Equal(t, "digests", got, want)

		for format, kind := range map[string]string{"dc": "oai_dc", "qdc": "qdc", "edm": "edm", "premis": "premis", "mets": "mets"} {
			documents := unzip(t, s.export(format))
			testbed.Equal(t, format+" documents", len(documents), len(report.Items))
			corpus.Validate(t, kind, documents...)

			if kind == "mets" {
				images := cutOutMIX(t, documents)
				testbed.Equal(t, "MIX documents", len(images), pages)
				corpus.Validate(t, "mix", images...)
			}
		}

		s.wantValidMICHAEL(s.export("michael"))

		before := s.exports()

		testbed.Equal(t, "exit status", s.stop(os.Interrupt), exitDone)
		testbed.Equal(t, "objects", wantEveryObjectValid(t, c), len(report.Items)+5) // three records, the batch and the settings

		c = backend.WithoutDatabase(t, c)
		offline(t, c, "rebuild").want(exitDone)
		wantSameOutputs(t, startServer(t, c, "--base-url", publicBase).exports(), before)
	})
}

// exports returns each export of each item, and that of their collection.
func (s *server) exports() map[string]string {
	s.tb.Helper()

	paths := []string{"/collections/maps/export/michael"}

	for _, item := range s.items() {
		for _, format := range []string{"dc", "qdc", "edm", "ese", "premis", "mets"} {
			paths = append(paths, "/items/"+item.ID+"/export/"+format)
		}
	}

	documents := map[string]string{}

	for _, path := range paths {
		var document bytes.Buffer

		testbed.OK(s.tb, s.Download(s.tb.Context(), path, &document))
		documents[path] = document.String()
	}

	return documents
}

// cutOutMIX saves each MIX of some METS documents as a file of its own.
func cutOutMIX(t *testing.T, documents []string) (paths []string) {
	dir, image := t.TempDir(), regexp.MustCompile(`(?s)<mix .*?</mix>`)

	for _, document := range documents {
		whole, err := os.ReadFile(document)
		testbed.OK(t, err)

		for _, part := range image.FindAll(whole, -1) {
			paths = append(paths, filepath.Join(dir, fmt.Sprintf("%d.xml", len(paths))))
			testbed.OK(t, os.WriteFile(paths[len(paths)-1], part, 0o600))
		}
	}

	return paths
}

func (s *server) wantPreviews(file api.File) {
	s.tb.Helper()

	for page := 1; page <= file.Technical.Pages; page++ {
		var preview bytes.Buffer

		testbed.OK(s.tb, s.Download(s.tb.Context(), fmt.Sprintf("/files/%s/preview?page=%d", file.ID, page), &preview))

		if size, err := jpeg.DecodeConfig(&preview); err != nil || max(size.Width, size.Height) > 2000 {
			s.tb.Errorf("%s, page %d: %+v, %v", file.Name, page, size, err)
		}
	}
}

func (s *server) export(format string) string {
	s.tb.Helper()

	out := filepath.Join(s.tb.TempDir(), format)
	s.platen("export", "--collection", "maps", "--format", format, "--out", out).want(exitDone)

	return out
}

// get returns the body of a public address.
func (s *server) get(url string) []byte {
	s.tb.Helper()

	request, err := http.NewRequestWithContext(s.tb.Context(), http.MethodGet, url, nil)
	testbed.OK(s.tb, err)

	response, err := http.DefaultClient.Do(request)
	testbed.OK(s.tb, err)

	defer func() { _ = response.Body.Close() }()

	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.tb.Fatalf("%s: %s, %v", url, response.Status, err)
	}

	return body
}

func (s *server) wantValidMICHAEL(path string) {
	s.tb.Helper()

	xmllint := exec.CommandContext(s.tb.Context(), "xmllint", "--noout", "--nonet", "--schema", "-", path)
	xmllint.Stdin = bytes.NewReader(s.get(s.url + api.SchemaPath))

	if output, err := xmllint.CombinedOutput(); err != nil {
		s.tb.Errorf("%v: %s", err, output)
	}
}

func unzip(t *testing.T, path string) []string {
	t.Helper()

	files, err := zip.OpenReader(path)
	testbed.OK(t, err)

	dir := t.TempDir()
	testbed.OK(t, os.CopyFS(dir, files))
	testbed.OK(t, files.Close())

	paths, err := filepath.Glob(filepath.Join(dir, "*"))
	testbed.OK(t, err)

	return paths
}
