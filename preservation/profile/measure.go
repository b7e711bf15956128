package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"platen/imaging"
	"platen/preservation/record"
)

const (
	// mostListed is how many distinct values are listed before they become a range.
	mostListed = 3

	// JPEG qualities from which the compression is called low and medium.
	lowCompressionFrom    = 90
	mediumCompressionFrom = 70
)

var schemeNames = map[imaging.Text]string{
	"lzw": "LZW", "deflate": "Deflate", "packbits": "PackBits", "jpeg": "JPEG", "jpeg2000": "JPEG 2000",
	"ccitt-rle": "CCITT RLE", "ccitt-g3": "CCITT G3", "ccitt-g4": "CCITT G4",
}

// measurement is what the files state for one field.
type measurement struct {
	code   string
	values []record.Value

	// complete means that every page states it, and that people have nothing to add.
	complete bool
}

// repeats reports whether v says the same as a measured value.
func (m measurement) repeats(v record.Value) bool {
	mediaType, _ := MediaType(v.Value)

	return slices.ContainsFunc(m.values, func(own record.Value) bool { return own.Value == v.Value || own.Value == mediaType })
}

// page is one page with the format of its file.
type page struct {
	imaging.Raster

	format string
}

func pagesOf(files []*record.File) []page {
	var pages []page

	for _, file := range files {
		format := strings.TrimPrefix(file.Technical.Format, "Big")
		for _, raster := range file.Technical.Rasters() {
			pages = append(pages, page{Raster: raster, format: format})
		}
	}

	return pages
}

func measure(s Sources) []measurement {
	w, pages := writer{lang: s.Language}, pagesOf(s.Pages)

	var formats, devices, compressions, depths distinct

	everyDevice := true

	for _, file := range s.Pages {
		formats.add(file.Technical.MIME)
		devices.add(file.Technical.Device())
		everyDevice = everyDevice && file.Technical.Device() != ""
	}

	for _, p := range distinctBy(pages, page.coding) {
		compressions.add(w.formatAndCompression(p))
	}

	for _, p := range distinctBy(pages, func(p page) imaging.Count { return p.BitsPerPixel }) {
		depths.add(w.depth(p))
	}

	every := func(stated func(page) bool) bool {
		return !slices.ContainsFunc(pages, func(p page) bool { return !stated(p) })
	}

	return []measurement{
		{"format", formats.values(""), false},
		{"captureDevice", devices.values(""), everyDevice},
		{"resolution", w.resolution(pages), every(func(p page) bool { return p.PPIX != 0 })},
		{"compression", compressions.values(w.lang), every(func(p page) bool { return p.Compression != "" })},
		{"colorDepth", depths.values(w.lang), every(func(p page) bool { return p.BitsPerPixel != 0 })},
		{"changeHistory", w.history(s.History), false},
	}
}

// distinctBy keeps the first page for each key.
func distinctBy[K comparable](pages []page, key func(page) K) []page {
	seen := map[K]bool{}

	return slices.DeleteFunc(slices.Clone(pages), func(p page) bool {
		k := key(p)
		again := seen[k]
		seen[k] = true

		return again
	})
}

// coding is how a page is compressed; degree is the key of its wording.
type coding struct{ format, scheme, degree string }

func (p page) coding() coding {
	c := coding{format: p.format, scheme: cmp.Or(schemeNames[p.Compression], strings.ToUpper(string(p.Compression)))}
	if c.scheme == c.format {
		c.scheme = ""
	}

	switch {
	case p.Compression == "":
	case p.Compression == imaging.Uncompressed:
		c.degree = "uncompressed"
	case p.Lossless == nil:
		c.degree = "compressed"
	case *p.Lossless:
		c.degree = "lossless"
	case p.JPEGQuality == 0:
		c.degree = "lossy"
	case p.JPEGQuality >= lowCompressionFrom:
		c.degree = "low"
	case p.JPEGQuality >= mediumCompressionFrom:
		c.degree = "medium"
	default:
		c.degree = "high"
	}

	return c
}

// writer words measurements in one language.
type writer struct{ lang string }

func (w writer) say(id string, args Args) string {
	return strings.Join(strings.Fields(say(w.lang, "derived."+id, args)), " ")
}

func (w writer) compression(p page) string {
	c := p.coding()
	if c.degree == "" {
		return ""
	}

	return w.say(c.degree, Args{"Scheme": c.scheme})
}

func (w writer) formatAndCompression(p page) string {
	switch p.Compression {
	case "":
		return ""
	case imaging.Uncompressed:
		return p.format + " " + w.compression(p)
	default:
		return p.format + ", " + w.compression(p)
	}
}

func (w writer) depth(p page) string {
	switch p.BitsPerPixel {
	case 0:
		return ""
	case 1:
		return w.say("bit", nil)
	default:
		return w.say("bits", Args{"Bits": strconv.Itoa(int(p.BitsPerPixel))})
	}
}

func (w writer) resolution(pages []page) []record.Value {
	sizes := distinctBy(pages, func(p page) [2]imaging.Count { return [2]imaging.Count{p.Width, p.Height} })
	sizes = slices.DeleteFunc(sizes, func(p page) bool { return p.Width == 0 })
	if len(sizes) == 0 {
		return nil
	}

	var listed distinct

	if len(sizes) > mostListed {
		widths := w.span(sizes, func(p page) float64 { return float64(p.Width) })
		listed.add(widths + " x " + w.span(sizes, func(p page) float64 { return float64(p.Height) }))
	} else {
		for _, p := range sizes {
			listed.add(fmt.Sprintf("%d x %d", p.Width, p.Height))
		}
	}

	wording := w.say("pixels", Args{"Size": strings.Join(listed.list, " / ")})
	if ppi := w.ppi(pages); ppi != "" {
		wording += "; " + ppi
	}

	return []record.Value{{Value: wording, Lang: w.lang}}
}

// ppi sums up the stated resolutions, or returns "" if there are none.
func (w writer) ppi(pages []page) string {
	stated := slices.DeleteFunc(slices.Clone(pages), func(p page) bool { return p.PPIX == 0 })
	slices.SortStableFunc(stated, func(a, b page) int { return cmp.Compare(a.PPIX, b.PPIX) })

	var listed distinct

	for _, p := range stated {
		across, down := w.number(float64(p.PPIX)), w.number(float64(p.PPIY))
		if across != down {
			across += " x " + down
		}
		listed.add(across)
	}

	summary := strings.Join(listed.list, " / ")
	if len(listed.list) > mostListed {
		summary = w.span(stated, func(p page) float64 { return float64(p.PPIX) })
	}

	switch summary = w.say("ppi", Args{"PPI": summary}); len(stated) {
	case 0:
		return ""
	case len(pages):
		return summary
	default:
		return w.say("partly", Args{"Value": summary})
	}
}

func (w writer) span(pages []page, of func(page) float64) string {
	least, most := of(pages[0]), of(pages[0])
	for _, p := range pages {
		least = min(least, of(p))
		most = max(most, of(p))
	}

	if w.number(least) == w.number(most) {
		return w.number(least)
	}

	return w.number(least) + "-" + w.number(most)
}

// number writes 300 for the 299.99 that comes of storing it per metre.
func (w writer) number(n float64) string {
	if math.Abs(n-math.Round(n)) < 0.025 {
		n = math.Round(n)
	}

	digits := strconv.FormatFloat(n, 'f', -1, 64)
	if w.lang == English {
		return digits
	}

	return strings.Replace(digits, ".", ",", 1)
}
