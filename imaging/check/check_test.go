package check

import (
	"fmt"
	"math/rand/v2"
	"path"
	"runtime"
	"strings"
	"testing"

	"platen/imaging"
	"platen/internal/testbed"
)

// master returns a sound page that meets fadgi-general-books-3, changed as asked.
func master(name string, changes ...func(*Page)) Page {
	page := Page{File: name, Item: "book", Path: name, Name: path.Base(name), SHA256: name, New: true, Technical: &imaging.Technical{
		MIME: imaging.MediaTypeByName(name), Format: "TIFF", Pages: 1,
		Raster: imaging.Raster{
			Width: 2400, Height: 3500, PPIX: 300, PPIY: 300, BitsPerSample: []int{8, 8, 8}, ColorSpace: imaging.RGB,
			Compression: imaging.Uncompressed, Lossless: new(true), ICCProfile: "Adobe RGB (1998)",
		},
	}}

	for _, change := range changes {
		change(&page)
	}

	return page
}

func masters(names string) (pages []Page) {
	for name := range strings.FieldsSeq(names) {
		if path.Ext(name) == "" {
			name += ".tif"
		}
		pages = append(pages, master(name))
	}

	return pages
}

func book(pages int) []Page {
	all := make([]Page, pages)
	for i := range all {
		all[i] = master(fmt.Sprintf("p%d.tif", i+1))
	}

	return all
}

func ppi(value imaging.Measure) func(*Page) {
	return func(p *Page) { p.Technical.PPIX, p.Technical.PPIY = value, value }
}

func size(width, height imaging.Count) func(*Page) {
	return func(p *Page) { p.Technical.Width, p.Technical.Height = width, height }
}

func described(profile imaging.Text) func(*Page) {
	return func(p *Page) { p.Technical.ICCProfile = profile }
}

func findingsOf(profile *Profile, items ...[]Page) []Finding {
	run := NewRun(profile)
	for _, item := range items {
		run.Item(item)
	}

	return run.Findings()
}

// found lists the findings as "place check: value".
func found(profile *Profile, items ...[]Page) (lines []string) {
	for _, f := range findingsOf(profile, items...) {
		lines = append(lines, fmt.Sprintf("%s %s: %s", place{&origin{path: f.Path}, f.Page}, f.Check, f.Value))
	}

	return lines
}

func singly(pages []Page) (items [][]Page) {
	for i := range pages {
		items = append(items, pages[i:i+1])
	}

	return items
}

func TestAFindingNamesThePageTheValueAndTheLimit(t *testing.T) {
	profile := ProfileNamed("fadgi-general-books-3")
	findings := findingsOf(profile, []Page{master("book/p1.tif", ppi(200))})

	testbed.Equal(t, "findings", findings, []Finding{{
		Check: Resolution, Level: Error, Item: "book", File: "book/p1.tif", Path: "book/p1.tif", Value: "200 ppi", Limit: "at least 294 ppi",
		Message: "book/p1.tif: the resolution is 200 ppi; fadgi-general-books-3 asks for at least 294 ppi.",
		Facts:   Facts{"profile": "fadgi-general-books-3", "found": "200 ppi", "least": "294", "most": "0"},
	}})
	testbed.Equal(t, "failed", Summary(profile, findings), "header checks failed for fadgi-general-books-3: resolution (1)")
	testbed.Equal(t, "passed", Summary(profile, findingsOf(profile, book(9))), "header checks passed for fadgi-general-books-3")
	testbed.Equal(t, "with none", Summary(nil, findingsOf(nil, masters("1 2 4"))), "no capture profile is set; to look at: gap (1)")
}

func TestEveryPageIsHeldAgainstTheProfile(t *testing.T) {
	pdf := func(version imaging.Text) Page {
		return master("a.pdf", func(p *Page) { p.Technical.FormatVersion = version })
	}
	with := func(change func(*imaging.Technical)) Page {
		return master("a.tif", func(p *Page) { change(p.Technical) })
	}

	for _, c := range []struct {
		profile string
		page    Page
		want    string
	}{
		{"metamorfoze-light", master("a.tif", ppi(294)), ""},
		{"metamorfoze-light", master("a.tif", ppi(293)), "a.tif resolution: 293 ppi"},
		{"metamorfoze-light", master("a.tif", ppi(0)), "a.tif resolution: not stated"},
		{"metamorfoze-light", with(func(t *imaging.Technical) { t.PPIY = 150 }), "a.tif resolution: 300 x 150 ppi"},
		{"metamorfoze-light", with(func(t *imaging.Technical) { t.Compression = "lzw" }), "a.tif compression: lzw"},
		{"metamorfoze-light", with(func(t *imaging.Technical) { t.ColorSpace = imaging.Palette }), "a.tif bit-depth: 8-bit palette"},
		{"metamorfoze-light", with(func(t *imaging.Technical) { t.ColorSpace = imaging.Gray }), "a.tif color-space: Adobe RGB (1998) on gray pixels"},
		{"metamorfoze-light", master("a.tif", described("")), "a.tif color-space: not stated"},
		{"metamorfoze-full", master("a.tif"), "a.tif color-space: Adobe RGB (1998)"},
		{"fadgi-maps-3", master("a.tif", described("")), ""},
		{"fadgi-newspapers-3", with(func(t *imaging.Technical) { t.ICCProfile, t.NamedSpace = "", imaging.SRGB }), ""},
		{"fadgi-rare-books-4", master("a.tif", ppi(400)), "a.tif bit-depth: 8 bits per channel"},
		{"fadgi-rare-books-3", master("a.jpg", func(p *Page) { p.Technical.Format = "JPEG" }), "a.jpg format: JPEG"},
		{"fadgi-rare-books-3", pdf("PDF/A-2b"), ""},
		{"fadgi-rare-books-3", pdf("1.7"), "a.pdf format: PDF that does not declare itself PDF/A"},
		{"fadgi-rare-books-3", with(func(t *imaging.Technical) {
			t.PageDetails = []imaging.Raster{t.Raster, master("", ppi(72)).Technical.Raster}
		}), "a.tif, page 2 resolution: 72 ppi"},
	} {
		testbed.Equal(t, c.profile, strings.Join(found(ProfileNamed(c.profile), []Page{c.page}), "|"), c.want)
	}
}

func TestDamageIsReportedAtItsLevel(t *testing.T) {
	var got []string

	for _, f := range findingsOf(nil, []Page{
		master("a.tif", func(p *Page) { p.Technical.Warnings = []imaging.Warning{{Code: "missing-strips"}} }),
		master("b.tif", func(p *Page) { p.Technical.Warnings = []imaging.Warning{{Code: "extension-mismatch"}} }),
		master("c.tif", func(p *Page) { p.Undrawn = "a strip is short" }),
		master("d.tif", func(p *Page) { p.Undrawn, p.NeedsLibvips = "preview needs libvips", true }),
		master("e.tif", func(p *Page) { p.Looks = []Look{{Complaint: "Premature EOL"}} }),
		master("f.tif", func(p *Page) { p.Undrawn, p.New = "an old fault", false }),
		{Name: "notes.txt", New: true},
	}) {
		got = append(got, f.Path+" "+f.Check+" "+f.Level)
	}

	testbed.Equal(t, "findings", got,
		[]string{"a.tif structure error", "b.tif structure warning", "c.tif decoding error", "d.tif decoding warning", "e.tif decoding warning"})
}

func TestGapsAreFoundInCountersAndNotInDatesOrShelfmarks(t *testing.T) {
	for names, want := range map[string]string{
		"p1 p2 p3 p10 cover":                              "p10.tif gap: no 4 to 9",
		"ms2043_0099 ms2043_0100 ms2043_0101 ms2043_0103": "ms2043_0103.tif gap: no 0102",
		"p001 p003":                           "p003.tif gap: no 002",
		"Scan_1 scan_2 SCAN_4":                "SCAN_4.tif gap: no 3",
		"v1_01 v1_02 v1_03 v2_01 v2_02 v2_04": "v2_04.tif gap: no 03",
		"01_300dpi 02_300dpi 04_300dpi":       "04_300dpi.tif gap: no 03",
		"f1r f1v f2r f3r f3v f4r":             "f3r.tif gap: no 2v",
		"f1r f1v f2r f2v f4r f4v":             "f4r.tif gap: no 3",
		"p1 p3 p5 p9 p11":                     "p9.tif gap: no 7",
		"1850-01-02_p1 1850-01-02_p2 1850-01-02_p4 1850-01-05_p1": "1850-01-02_p4.tif gap: no 3",

		"p3 p1 p2":                         "",
		"p7 p8 p8a p8b p9":                 "",
		"f1r f2r f3r f3v f4r":              "",
		"p1.tif p1.jpg p2.tif p3.jpg":      "",
		"0001 0002 0003 9001 9002":         "",
		"18500130 18500131 18500202":       "",
		"1850-01-01 1850-01-02 1850-01-04": "",
		"01-01-1850 02-01-1850 04-01-1850": "",
		"1901 1902 1903 1950":              "",
		"ms12 ms47 ms48 ms310 ms355":       "",
	} {
		testbed.Equal(t, names, strings.Join(found(nil, masters(names)), "|"), want)
		testbed.Equal(t, names+", loose", strings.Join(found(nil, singly(masters(names))...), "|"), want)
	}
}

func TestALooseFileOfSeveralPagesKeepsItsNumber(t *testing.T) {
	letters := masters("letter1 letter2 letter3 letter4")
	letters[2].Technical.PageDetails = []imaging.Raster{letters[2].Technical.Raster, letters[2].Technical.Raster}

	testbed.Equal(t, "findings", found(nil, singly(letters)...), nil)
}

func TestEarlierFilesAreOnlyContext(t *testing.T) {
	pages := masters("p1 p3 p4 p5 p6 p8")
	for i := range pages {
		pages[i].New = i == 4
	}
	pages[4].SHA256 = pages[0].SHA256

	testbed.Equal(t, "findings", found(nil, pages), []string{"p6.tif gap: no 7", "p6.tif duplicate: the same bytes as p1.tif"})
}

func TestTheSameBytesAreFlaggedWhereverTheyAreInABatch(t *testing.T) {
	first, second := masters("a/x a/y"), masters("b/x b/y")
	second[1].SHA256 = first[0].SHA256

	testbed.Equal(t, "findings", found(nil, first, second),
		[]string{"a/x.tif duplicate: the same bytes as b/y.tif", "b/y.tif duplicate: the same bytes as a/x.tif"})
	testbed.Equal(t, "switched off", found(&Profile{Duplicates: DuplicateRule{Off: true}}, first, second), nil)
}

func TestAnOddPageIsFlaggedAndItsNeighboursAreNot(t *testing.T) {
	for name, c := range map[string]struct {
		pages, from, to int
		change          func(*Page)
		want            string
	}{
		"a fold-out":          {20, 7, 7, size(7000, 3500), "p7.tif unlike-size: 7000 x 3500 pixels"},
		"a turned page":       {20, 7, 7, size(3500, 2400), ""},
		"another crop":        {20, 7, 7, size(2300, 3650), ""},
		"refocused":           {20, 7, 7, ppi(303), ""},
		"the first page":      {20, 1, 1, ppi(150), "p1.tif unlike-resolution: 150 ppi"},
		"the last of three":   {3, 3, 3, described(""), "p3.tif unlike-profile: not stated"},
		"one of two":          {2, 2, 2, ppi(150), ""},
		"deeper":              {5, 2, 2, func(p *Page) { p.Technical.BitsPerSample[0] = 16 }, "p2.tif unlike-depth: 16-bit rgb"},
		"two in a row":        {20, 7, 8, ppi(400), "p7.tif unlike-resolution: 400 ppi|p8.tif unlike-resolution: 400 ppi"},
		"a change that lasts": {40, 21, 40, ppi(400), "p21.tif unlike-resolution: 400 ppi"},
		"an access copy":      {20, 7, 7, func(p *Page) { p.Technical.MIME = imaging.JPEG; ppi(72)(p) }, ""},
	} {
		pages := book(c.pages)
		for i := c.from; i <= c.to; i++ {
			c.change(&pages[i-1])
		}

		testbed.Equal(t, name, strings.Join(found(nil, pages), "|"), c.want)
		testbed.Equal(t, name+", switched off", found(&Profile{Neighbours: NeighboursRule{Off: true}}, pages), nil)
	}

	photographs := book(9)
	size(900, 600)(&photographs[2])
	ppi(72)(&photographs[5])
	testbed.Equal(t, "loose files", found(nil, singly(photographs)...), []string{"p6.tif unlike-resolution: 72 ppi"})
}

// BenchmarkRun checks pages that all have patterns, none like another, in items of several sizes.
func BenchmarkRun(b *testing.B) {
	for _, c := range [][2]int{{1000, 1000}, {4000, 4000}, {100_000, 250}, {100_000, 1}} {
		b.Run(fmt.Sprintf("%d pages, %d to an item", c[0], c[1]), func(b *testing.B) {
			var before, after runtime.MemStats

			for b.Loop() {
				runtime.GC()
				runtime.ReadMemStats(&before)

				run, random := NewRun(ProfileNamed("fadgi-general-books-3")), rand.NewChaCha8([32]byte{})

				for first := 0; first < c[0]; first += c[1] {
					item := make([]Page, c[1])
					for i := range item {
						item[i] = master(fmt.Sprintf("p%06d.tif", first+i))
						item[i].Looks = []Look{{Version: lookVersion, InkPercent: 20, Pattern: make([]byte, patternBytes)}}
						_, _ = random.Read(item[i].Looks[0].Pattern)

						for at, above := range item[i].Looks[0].Pattern[:patternBytes/2] {
							item[i].Looks[0].Pattern[patternBytes/2+at] &^= above
						}
					}
					run.Item(item)
				}

				runtime.GC()
				runtime.ReadMemStats(&after)
				testbed.Equal(b, "findings", len(run.Findings()), 0)
			}

			b.ReportMetric(max(0, float64(after.HeapAlloc)-float64(before.HeapAlloc))/1e6, "MB-held")
		})
	}
}
