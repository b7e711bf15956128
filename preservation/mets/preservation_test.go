package mets_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"platen/imaging"
	"platen/internal/corpus"
	"platen/internal/testbed"
	"platen/internal/xmltree"
	"platen/preservation/mets"
	"platen/preservation/premis"
	"platen/preservation/record"
)

var noon = time.Date(2026, time.March, 2, 12, 0, 0, 0, time.UTC)

func master(id, name string, standing record.Standing, pages int) *record.File {
	raster := imaging.Raster{Width: 3000, Height: 4000, PPIX: 300, PPIY: 300, BitsPerSample: []int{8, 8, 8}, ColorSpace: imaging.RGB, Compression: "lzw"}

	return &record.File{
		ID: id, Name: name, Standing: standing, Size: 9, SHA256: strings.Repeat("ab", 32), DeliveredAt: noon,
		Declared: record.Declared{Producer: "North & Sons"},
		Technical: imaging.Technical{
			MIME: imaging.TIFF, PRONOM: "fmt/353", Raster: raster, Pages: pages, PageDetails: slices.Repeat([]imaging.Raster{raster}, pages),
			Capture: imaging.Capture{Model: "OS 14000", Software: "Capture <7>"},
		},
	}
}

func empty() *record.Holding {
	return &record.Holding{Item: &record.Item{ID: "item"}, Description: &record.Description{URL: "https://example.org/items/item"}}
}

// book has a rescan, a file of two pages, a removed page, attachments, and events of every shape.
func book() *record.Holding {
	h := empty()

	h.Item.Embargo = "2030-01-01"
	h.Item.Structure = record.Structure{
		Labels:   map[string][]string{"b.tif": {"", "iv"}},
		Contents: []record.Chapter{{Title: "End", Level: 1, Name: "b.tif", Page: 2}, {Title: "Gone", Level: 1, Name: "c.tif", Page: 1}},
	}
	h.Description.Fields = record.Fields{
		"title": {{Value: "Atlas\x01"}}, "europeanaRights": {{Value: "CC BY 4.0"}}, "rightsHolder": {{Value: "Library"}},
		"colorDepth": {{Value: "24 bits"}},
	}
	h.Files = []*record.File{
		master("a1", "Plànol #1 100%.tif", record.Replaced, 1), master("a2", "Plànol #1 100%.tif", record.Current, 1),
		master("b", "b.tif", record.Current, 2), master("c", "c.tif", record.Removed, 1),
	}
	h.Attachments = []*record.Attachment{{ID: "t", Path: "x/ocr/b.txt", Name: "ocr/b.txt", Page: "b.tif", Standing: record.Current, MIME: "text/plain"}}
	h.Events = []record.Event{
		{Number: 1, Type: record.EventIngested, At: noon, Agent: "studio", File: "a1"},
		{Number: 2, Type: record.EventWorkDeclared, At: noon, Agent: "studio", File: "b", Work: &record.Work{Kind: "crop", Tool: "Editor"}},
		{Number: 3, Type: "not-yet-invented", At: noon, Agent: "platen"},
	}

	return h
}

func attrs(document *xmltree.Element, element, name string) (values []string) {
	for _, e := range document.Find(element) {
		values = append(values, e.Attr(name))
	}

	return values
}

func encoded(t *testing.T, document *xmltree.Element) []byte {
	var out bytes.Buffer

	testbed.OK(t, document.Write(&out))

	return out.Bytes()
}

func TestEveryFileIsLocatedByItsEscapedPath(t *testing.T) {
	testbed.Equal(t, "locations", attrs(mets.Preservation(book()), "mets:FLocat", "xlink:href"), []string{
		"masters/Pl%C3%A0nol%20%231%20100%25.tif", "masters/b.tif", "attachments/ocr/b.txt",
		"retired/a1/Pl%C3%A0nol%20%231%20100%25.tif", "retired/c/c.tif",
	})
}

func TestThePagesAreThoseOfTheCurrentMasters(t *testing.T) {
	document := mets.Preservation(book())
	pages := document.Find("mets:structMap")[0].Children[0]

	testbed.Equal(t, "MIX", attrs(pages, "mets:div", "ADMID"), []string{"MIX-a2-1", "MIX-b-1", "MIX-b-2"})
	testbed.Equal(t, "labels", attrs(pages, "mets:div", "ORDERLABEL"), []string{"", "", "iv"})
	testbed.Equal(t, "pages within a file", attrs(pages, "mets:div", "CONTENTIDS"), []string{"", "masters/b.tif#page=1", "masters/b.tif#page=2"})
	testbed.Equal(t, "files", attrs(pages, "mets:fptr", "FILEID"), []string{"FILE-a2", "FILE-b", "FILE-t", "FILE-b"})
	testbed.Equal(t, "chapters", attrs(document, "mets:smLink", "xlink:to"), []string{"PAGES", "PAGE-3"})
}

func TestAnEnteredProducerSpeaksOnlyForCurrentMasters(t *testing.T) {
	h := book()
	h.Files, h.Item.Fields = h.Files[:2], record.Fields{"producer": {{Value: "South"}}}

	testbed.Equal(t, "producers", mets.Preservation(h).Texts("imageProducer"), []string{"North & Sons", "South"})
}

func TestWorkOnAFileChangesNeitherDocument(t *testing.T) {
	worked := book()
	for _, f := range worked.Files {
		f.Archived, f.Location, f.Held, f.Preview = true, "elsewhere", true, record.Preview{State: record.Failed}
	}

	testbed.Equal(t, "METS", encoded(t, mets.Preservation(worked)), encoded(t, mets.Preservation(book())))
	testbed.Equal(t, "PREMIS", encoded(t, premis.Encode(worked)), encoded(t, premis.Encode(book())))
}

func TestBothDocumentsPassTheirSchemas(t *testing.T) {
	for kind, encode := range map[string]func(*record.Holding) *xmltree.Element{"mets": mets.Preservation, "premis": premis.Encode} {
		var paths []string

		for i, h := range []*record.Holding{empty(), book()} {
			paths = append(paths, filepath.Join(t.TempDir(), "item.xml"))
			testbed.OK(t, os.WriteFile(paths[i], encoded(t, encode(h)), 0o600))
		}
		corpus.Validate(t, kind, paths...)
	}
}

func BenchmarkPreservationDocuments(b *testing.B) {
	for _, pages := range []int{0, 400, 4000} {
		h := empty()

		for i := range pages {
			f := master(fmt.Sprintf("%026d", i), fmt.Sprintf("%04d.tif", i), record.Current, 1)
			event := record.Event{Number: i + 1, Type: record.EventIngested, At: noon, Agent: "studio", File: f.ID, Detail: f.SHA256, Hash: f.SHA256}
			h.Files, h.Events = append(h.Files, f), append(h.Events, event)
		}

		for kind, encode := range map[string]func(*record.Holding) *xmltree.Element{"mets": mets.Preservation, "premis": premis.Encode} {
			b.Run(fmt.Sprintf("%s/%d", kind, pages), func(b *testing.B) {
				var out bytes.Buffer

				for b.Loop() {
					_ = encode(h).Write(io.Discard)
				}

				testbed.OK(b, encode(h).Write(&out))
				b.ReportMetric(float64(out.Len()), "bytes")
			})
		}
	}
}
