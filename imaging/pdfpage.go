package imaging

import (
	"bytes"
	"math"
	"regexp"
	"strconv"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

const (
	pointsPerInch = 72

	// maxPageContent is room for the hidden text of a newspaper page.
	maxPageContent = 1 << 20
	maxFormDepth   = 4
	maxDrawings    = 64 // images and forms looked at on one page
)

// pdfToken matches what placing an image takes, and strings, to step over them.
var pdfToken = regexp.MustCompile(`\((?:\\.|[^\\)])*\)|/[^\s/\[\]()<>]*|[^\s/\[\]()<>]+`)

var pdfFilters = map[string]tiffScheme{
	"":                {name: Uncompressed, lossless: new(true)},
	"ASCII85Decode":   {name: Uncompressed, lossless: new(true)},
	"ASCIIHexDecode":  {name: Uncompressed, lossless: new(true)},
	"FlateDecode":     {name: "deflate", lossless: new(true)},
	"LZWDecode":       {name: "lzw", lossless: new(true)},
	"RunLengthDecode": {name: "packbits", lossless: new(true)},
	"CCITTFaxDecode":  {name: "ccitt-g3", lossless: new(true)},
	"DCTDecode":       {name: CompressedJPEG, lossless: new(false)},
	"JPXDecode":       {name: CompressedJPEG2000},
	"JBIG2Decode":     {name: "jbig2"},
}

// matrix is the part of a PDF transformation that scales and turns.
type matrix [4]float64

func (m matrix) times(n matrix) matrix {
	return matrix{m[0]*n[0] + m[1]*n[2], m[0]*n[1] + m[1]*n[3], m[2]*n[0] + m[3]*n[2], m[2]*n[1] + m[3]*n[3]}
}

// pageScan looks for the scan on a page: the image with the most pixels among
// those that cover at least half of it.
type pageScan struct {
	*pdfPages

	area     float64
	drawings int

	image         types.Object
	pixels        float64
	across, along float64 // the image's size on the page, in points
}

// raster describes a page by its scan. A page of text or drawings has none.
func (p *pdfPages) raster(page types.Dict) Raster {
	unit := math.Max(1, p.doc.Number(page["UserUnit"]))

	box := p.doc.List(page["CropBox"])
	if len(box) != 4 {
		box = p.doc.List(page["MediaBox"])
	}

	var r Raster
	if len(box) != 4 {
		return r
	}

	width := math.Abs(p.doc.Number(box[2])-p.doc.Number(box[0])) * unit
	height := math.Abs(p.doc.Number(box[3])-p.doc.Number(box[1])) * unit

	if width < MaxSide && height < MaxSide {
		r.PageWidth = round(width)
		r.PageHeight = round(height)
	}

	var content []byte
	for _, part := range p.doc.List(page["Contents"]) {
		if len(content) < maxPageContent {
			content = append(append(content, p.doc.Stream(part, maxPageContent)...), ' ')
		}
	}

	scan := pageScan{pdfPages: p, area: width * height}
	if scan.search(content, p.doc.Dict(page["Resources"]), matrix{unit, 0, 0, unit}, 0); scan.image != nil {
		scan.describe(&r)
	}

	return r
}

func (s *pageScan) search(content []byte, resources types.Dict, current matrix, depth int) {
	objects := s.doc.Dict(resources["XObject"])

	end := bytes.LastIndex(content[:min(len(content), maxPageContent)], []byte("Do"))
	if len(objects) == 0 || end < 0 || depth > maxFormDepth {
		return
	}

	var saved []matrix

	tokens := pdfToken.FindAll(content[:end+2], -1)
	for i, token := range tokens {
		switch operator := string(token); {
		case operator == "q":
			saved = append(saved, current)
		case operator == "Q" && len(saved) > 0:
			current, saved = saved[len(saved)-1], saved[:len(saved)-1]
		case operator == "cm" && i >= 6:
			var m matrix
			for j := range m {
				m[j], _ = strconv.ParseFloat(string(tokens[i-6+j]), 64)
			}
			current = m.times(current)
		case operator == "Do" && i >= 1 && s.drawings < maxDrawings:
			s.drawings++
			s.draw(s.doc.Resolve(objects[string(tokens[i-1][1:])]), resources, current, depth)
		}
	}
}

func (s *pageScan) draw(object types.Object, resources types.Dict, current matrix, depth int) {
	dict := s.doc.Dict(object)

	if s.doc.Name(dict["Subtype"]) == "Form" {
		if m := s.doc.List(dict["Matrix"]); len(m) == 6 {
			current = matrix{s.doc.Number(m[0]), s.doc.Number(m[1]), s.doc.Number(m[2]), s.doc.Number(m[3])}.times(current)
		}

		if own := s.doc.Dict(dict["Resources"]); own != nil {
			resources = own
		}
		s.search(s.doc.Stream(object, maxPageContent), resources, current, depth+1)

		return
	}

	width, height := s.doc.Number(dict["Width"]), s.doc.Number(dict["Height"])
	across, along := math.Hypot(current[0], current[1]), math.Hypot(current[2], current[3])

	if checkDimensions(int64(width), int64(height)) == nil && width*height > s.pixels && across*along >= s.area/2 {
		s.image = object
		s.pixels = width * height
		s.across = across
		s.along = along
	}
}

func (s *pageScan) describe(r *Raster) {
	dict := s.doc.Dict(s.image)

	r.Width = Count(s.doc.Number(dict["Width"]))
	r.Height = Count(s.doc.Number(dict["Height"]))
	r.setPPI(float64(r.Width)*pointsPerInch/s.across, float64(r.Height)*pointsPerInch/s.along, "pdf")
	s.describeCompression(dict, r)

	space, samples := s.colorSpace(dict["ColorSpace"], r)
	bits := int(s.doc.Number(dict["BitsPerComponent"]))

	if s.doc.Resolve(dict["ImageMask"]) == types.Boolean(true) || (space == Gray && bits == 1) {
		space, samples, bits = Bilevel, 1, 1
	}

	if space != "" && bits >= 1 && bits <= 16 {
		r.ColorSpace = space
		r.setSamples(repeat(bits, samples)...)
	}
}

func (s *pageScan) describeCompression(image types.Dict, r *Raster) {
	filters, name := s.doc.List(image["Filter"]), ""
	if len(filters) > 0 {
		name = s.doc.Name(filters[len(filters)-1])
	}

	scheme := pdfFilters[name]
	r.Compression = scheme.name
	if scheme.lossless != nil {
		r.Lossless = new(*scheme.lossless)
	}

	parameters := s.doc.List(image["DecodeParms"])
	if name == "CCITTFaxDecode" && len(parameters) > 0 && s.doc.Number(s.doc.Dict(parameters[len(parameters)-1])["K"]) < 0 {
		r.Compression = "ccitt-g4"
	}

	if len(filters) == 1 {
		r.Layout.StreamOffset, r.Layout.StreamLength = s.doc.Extent(s.image)
	}

	if name == "DCTDecode" && len(filters) == 1 {
		r.JPEGQuality = streamQuality(s.doc.Raw(s.image, 1024))
	}
}

// colorSpace returns the colour space and sample count, and notes the ICC profile in r.
func (s *pageScan) colorSpace(object types.Object, r *Raster) (Text, int) {
	parts := s.doc.List(object)
	if len(parts) == 0 {
		return "", 0
	}

	switch family := s.doc.Name(parts[0]); {
	case family == "DeviceGray", family == "CalGray":
		return Gray, 1
	case family == "DeviceRGB", family == "CalRGB":
		return RGB, 3
	case family == "DeviceCMYK":
		return CMYK, 4
	case family == "Lab":
		return Lab, 3
	case family == "Indexed":
		return Palette, 1
	case family == "ICCBased" && len(parts) > 1:
		ref, _ := parts[1].(types.IndirectRef)
		if _, known := s.profiles[ref]; !known {
			s.profiles[ref] = s.t.profileName(bytes.NewReader(s.doc.Stream(ref, maxProfile)))
		}
		r.ICCProfile = s.profiles[ref]

		samples := int(s.doc.Number(s.doc.Dict(ref)["N"]))

		return colorSpaceOfComponents(samples), samples
	default:
		return "", 0
	}
}
