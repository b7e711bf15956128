package imaging_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"
	"strings"
	"testing"

	pdfapi "github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"

	"platen/imaging"
	sp "platen/internal/specimen"
)

var card = sp.Card(30, 20, 1)

const xmpPacket = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:xmp="http://ns.adobe.com/xap/1.0/"
  xmlns:mm="http://ns.adobe.com/xap/1.0/mm/" xmp:CreateDate="2019-05-04T10:20:30+02:00">
<mm:Pantry><rdf:Bag><rdf:li><rdf:Description tiff:Make="Another document's"/></rdf:li></rdf:Bag></mm:Pantry>
<tiff:Make>Acme &amp; Sons</tiff:Make><tiff:Model>Cradle 2</tiff:Model>
</rdf:Description></rdf:RDF></x:xmpmeta>`

func inspect(data []byte, name string) (*imaging.Technical, error) {
	return imaging.Inspect(bytes.NewReader(data), int64(len(data)), name)
}

func mustInspect(t *testing.T, data []byte, name string) *imaging.Technical {
	t.Helper()

	technical, err := inspect(data, name)
	if err != nil {
		t.Fatal(err)
	}

	return technical
}

func wantFault(t *testing.T, err error, name string, kind error) {
	t.Helper()

	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), name+" ") {
		t.Errorf("got %v, want an error of kind %q that names %s", err, kind, name)
	}
}

func tiffWith(tags sp.Tags) []byte { return sp.TIFF(sp.Page{Image: card, Tags: tags}) }

func resolution(value uint32, unit sp.Tag) sp.Tags {
	return sp.Tags{282: sp.Ratio(value, 1), 283: sp.Ratio(value, 1), 296: unit}
}

func pngDensity(perUnit uint32, unit byte) []byte {
	data, _ := binary.Append(nil, binary.BigEndian, []uint32{perUnit, perUnit})

	return sp.Chunk("pHYs", append(data, unit))
}

func jp2Resolution(kind string) []byte {
	return sp.Box("res ", sp.Box(kind, []byte{0x75, 0x30, 0, 254, 0x75, 0x30, 0, 254, 2, 2}))
}

var headerCases = []struct {
	name string
	data []byte
	want map[string]any
}{
	{"resolution per centimetre becomes ppi", tiffWith(resolution(100, sp.Short(3))), map[string]any{"ppiX": 254.0}},
	{"resolution with unit none is no resolution", tiffWith(resolution(100, sp.Short(1))), map[string]any{"ppiX": nil}},
	{"resolution with no unit tag is per inch", tiffWith(resolution(100, sp.Tag{})), map[string]any{"ppiY": 100.0}},
	{"resolution of zero is no resolution", tiffWith(resolution(0, sp.Short(2))), map[string]any{"ppiX": nil}},
	{"a file that states nothing has nothing", tiffWith(nil), map[string]any{"ppiX": nil, "make": nil, "orientation": nil}},
	{
		"Exif resolution beats JFIF",
		sp.JPEG(card, 80, sp.JFIF(1, 72), sp.Exif(resolution(300, sp.Short(2)))),
		map[string]any{"ppiX": 300.0, "ppiSource": "exif", "pronom": "fmt/43"},
	},
	{
		"JFIF counts when Exif has no usable resolution",
		sp.JPEG(card, 80, sp.JFIF(2, 100), sp.Exif(resolution(0, sp.Short(2)))),
		map[string]any{"ppiX": 254.0},
	},
	{"JFIF without a unit is no resolution", sp.JPEG(card, 80, sp.JFIF(0, 72)), map[string]any{"ppiX": nil}},
	{"PNG resolution per metre becomes ppi", sp.PNG(card, pngDensity(11811, 1)), map[string]any{"ppiX": 300.0}},
	{"PNG resolution of unknown unit is none", sp.PNG(card, pngDensity(300, 0)), map[string]any{"ppiX": nil}},
	{"JP2 capture resolution counts", sp.JP2Headers(30, 20, jp2Resolution("resc")), map[string]any{"ppiX": 300.0, "lossless": true}},
	{"JP2 display resolution does not", sp.JP2Headers(30, 20, jp2Resolution("resd")), map[string]any{"ppiX": nil}},
	{"a model needs no make", tiffWith(sp.Tags{272: sp.Text("Cradle 2  ")}), map[string]any{"make": nil, "model": "Cradle 2"}},
	{"a name in Windows-1252 is read", tiffWith(sp.Tags{315: sp.Text("Estudi Pl\xe0nol")}), map[string]any{"operator": "Estudi Plànol"}},
	{
		"a device only in XMP is found",
		tiffWith(sp.Tags{700: sp.Bytes([]byte(xmpPacket))}),
		map[string]any{"make": "Acme & Sons", "model": "Cradle 2", "captureTime": "2019-05-04T10:20:30+02:00"},
	},
	{
		"a make in XMP is not joined to a model in the tags",
		tiffWith(sp.Tags{272: sp.Text("Other"), 700: sp.Bytes([]byte(xmpPacket))}),
		map[string]any{"make": nil, "model": "Other"},
	},
	{
		"a device in XMP after a PNG's pixels is found",
		sp.PNG(card, sp.Chunk("iTXt", []byte("XML:com.adobe.xmp\x00\x00\x00\x00\x00"+xmpPacket))),
		map[string]any{"model": "Cradle 2", "pronom": "fmt/13"},
	},
	{
		"a device in a JP2 Exif box is found",
		sp.JP2Headers(30, 20, nil, sp.Box("uuid", []byte("JpgTiffExif->JP2"), sp.TIFF(sp.Page{Tags: sp.Scanned("Acme", "Back", 600)}))),
		map[string]any{"make": "Acme", "ppiX": nil},
	},
	{
		"a bad Exif tag costs only itself",
		sp.JPEG(card, 80, sp.Exif(sp.Tags{271: {Type: 2, Count: 1 << 30, Value: []byte("lying")}, 272: sp.Text("Back"), 270: {Type: 2}})),
		map[string]any{"make": nil, "model": "Back"},
	},
	{"an unset clock is no capture time", tiffWith(sp.Tags{306: sp.Text("0000:00:00 00:00:00")}), map[string]any{"captureTime": nil}},
	{
		"a turned image keeps its stored size",
		tiffWith(sp.Tags{274: sp.Short(6)}),
		map[string]any{"width": 30.0, "height": 20.0, "orientation": 6.0},
	},
	{
		"a flagged thumbnail before the page is no page",
		sp.TIFF(sp.Page{Image: sp.Card(6, 4, 0), Tags: sp.Tags{254: sp.Long(1)}}, sp.Page{Image: card}),
		map[string]any{"pages": 1.0, "width": 30.0, "directory": 1.0},
	},
	{
		"a thumbnail without a flag is no page",
		sp.TIFF(sp.Page{Image: sp.Card(900, 600, 0)}, sp.Page{Image: card}),
		map[string]any{"pages": 1.0},
	},
	{
		"a smaller page is a page",
		sp.TIFF(sp.Page{Image: sp.Card(900, 600, 0)}, sp.Page{Image: sp.Card(450, 300, 0)}),
		map[string]any{"pages": 2.0},
	},
	{"a last link that points at the end of the file is no page", danglingTIFF(), map[string]any{"pages": 1.0}},
	{"a JPEG with a trailer is whole", append(sp.JPEG(card, 80), bytes.Repeat([]byte("trailer"), 2000)...), map[string]any{"width": 30.0}},
	{
		"a PDF is described by the scans on its pages",
		sp.PDF(150, card, card, card),
		map[string]any{"pages": 3.0, "width": 30.0, "ppiX": 150.0, "compression": "jpeg", "jpegQuality": 90.0, "pronom": "fmt/18"},
	},
	{
		"a PDF without scans has no resolution",
		sp.PDFOf("<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 595 842]>>", "<</Type/Page/Parent 2 0 R>>"),
		map[string]any{"pages": 1.0, "width": nil, "ppiX": nil, "pageWidth": 595.0},
	},
	{
		"a PDF stream that claims vast rows costs only itself",
		sp.PDFOf("<</Type/Catalog/Pages 2 0 R/Metadata 4 0 R>>", "<</Type/Pages/Kids[3 0 R]/Count 1>>", "<</Type/Page/Parent 2 0 R>>",
			"<</Filter/FlateDecode/DecodeParms<</Predictor 12/Columns 99999999999>>/Length 8>>\nstream\nx\x9c\x03\x00\x00\x00\x00\x01\nendstream"),
		map[string]any{"pages": 1.0},
	},
	{
		"a PDF with wrong offsets is still read",
		bytes.Replace(sp.PDF(150, card, card), []byte("1 0 obj"), []byte("%shifted\n1 0 obj"), 1),
		map[string]any{"pages": 2.0},
	},
}

func TestHeaders(t *testing.T) {
	for _, c := range headerCases {
		t.Run(c.name, func(t *testing.T) {
			got := asJSON(t, mustInspect(t, c.data, "scan"))

			for key, want := range c.want {
				if value, present := got[key]; !present || !near(value, want) {
					t.Errorf("%s = %v, want %v", key, value, want)
				}
			}
		})
	}
}

func TestJPEGQualityIsEstimatedFromTheTables(t *testing.T) {
	for _, quality := range []int{10, 35, 50, 75, 85, 92, 100} {
		if got := mustInspect(t, sp.JPEG(card, quality), "a.jpg").JPEGQuality; int(got) != quality {
			t.Errorf("quality %d is estimated as %d", quality, got)
		}
	}
}

func TestAMisleadingExtensionGivesAWarning(t *testing.T) {
	got := mustInspect(t, sp.JPEG(card, 80), "SCAN.TIF")

	if got.MIME != imaging.JPEG || len(got.Warnings) != 1 || got.Warnings[0].Code != "extension-mismatch" {
		t.Errorf("got %s with warnings %v", got.MIME, got.Warnings)
	}
}

func danglingTIFF() []byte {
	file := tiffWith(nil)
	binary.LittleEndian.PutUint32(file[len(file)-4:], uint32(len(file)))

	return file
}

func loopedTIFF() []byte {
	file := sp.TIFF(sp.Page{Image: card}, sp.Page{Image: card})
	copy(file[len(file)-4:], file[4:8])

	return file
}

// nestedTIFF returns a file in which each directory is a SubIFD of the one after it.
func nestedTIFF(depth int) []byte {
	le := binary.LittleEndian
	file := tiffWith(nil)

	for range depth {
		child := le.Uint32(file[4:])
		le.PutUint32(file[4:], uint32(len(file)))
		file, _ = binary.Append(file, le, []uint16{1, 330, 4, 1, 0, uint16(child), uint16(child >> 16), 0, 0})
	}

	return file
}

func TestBadFilesAreRefusedWithTheirCause(t *testing.T) {
	cut := func(data []byte) []byte { return data[:len(data)-20] }
	dot := sp.Page{Image: image.NewGray(image.Rect(0, 0, 1, 1))}

	hugePNG := sp.PNG(card)
	copy(hugePNG[8:], sp.Chunk("IHDR", []byte{0, 0, 0x75, 0x30, 0, 0, 0x75, 0x30, 8, 6, 0, 0, 0}))

	for name, c := range map[string]struct {
		data []byte
		kind error
	}{
		"empty":                {nil, imaging.ErrEmpty},
		"text":                 {[]byte("Dear library,"), imaging.ErrUnsupported},
		"cut TIFF":             {cut(tiffWith(nil)), imaging.ErrTruncated},
		"cut JPEG":             {cut(sp.JPEG(card, 80)), imaging.ErrTruncated},
		"cut PNG":              {cut(sp.PNG(card)), imaging.ErrTruncated},
		"cut JP2":              {cut(sp.JP2Headers(30, 20, nil)), imaging.ErrTruncated},
		"cut PDF":              {cut(sp.PDF(72, card)), imaging.ErrTruncated},
		"strip past the end":   {tiffWith(sp.Tags{279: sp.Long(1 << 20)}), imaging.ErrTruncated},
		"TIFF claims too much": {tiffWith(sp.Tags{256: sp.Long(30000), 257: sp.Long(30000)}), imaging.ErrTruncated},
		"PNG claims too much":  {hugePNG, imaging.ErrTruncated},
		"no width":             {tiffWith(sp.Tags{256: sp.Long(0)}), imaging.ErrMalformed},
		"loop of directories":  {loopedTIFF(), imaging.ErrMalformed},
		"loop of PDF pages":    {sp.PDFOf("<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Kids[2 0 R]/Count 1>>"), imaging.ErrMalformed},
		"too many pixels":      {sp.JP2Headers(200_000, 200_000, nil), imaging.ErrTooLarge},
		"too many pages":       {sp.TIFF(slices.Repeat([]sp.Page{dot}, imaging.MaxPages+1)...), imaging.ErrTooLarge},
		"nested too deeply":    {nestedTIFF(imaging.MaxNesting + 1), imaging.ErrTooLarge},
	} {
		_, err := inspect(c.data, name)
		wantFault(t, err, name, c.kind)
	}
}

// sparse is a file of zeros with a few parts filled in. It counts what is read.
type sparse struct {
	parts map[int64][]byte
	read  int
}

func (s *sparse) ReadAt(p []byte, offset int64) (int, error) {
	clear(p)
	s.read += len(p)

	for start, part := range s.parts {
		if from := start - offset; from < int64(len(p)) && -from < int64(len(part)) {
			copy(p[max(0, from):], part[max(0, -from):])
		}
	}

	return len(p), nil
}

func TestAGigabyteTIFFCostsKilobytes(t *testing.T) {
	const width, rows, start = 2000, 180_000, 2 << 20

	offsets, counts := make([]uint32, rows), slices.Repeat([]uint32{3 * width}, rows)
	for i := range offsets {
		offsets[i] = uint32(start + i*3*width)
	}

	file := &sparse{parts: map[int64][]byte{0: tiffWith(sp.Tags{
		256: sp.Long(width), 257: sp.Long(rows), 273: sp.Long(offsets...), 278: sp.Long(1), 279: sp.Long(counts...),
	})}}

	got, err := imaging.Inspect(file, start+3*width*rows, "big.tif")
	if err != nil || got.Height != rows || file.read > 64<<10 {
		t.Errorf("read %d bytes: %+v, %v", file.read, got, err)
	}
}

func TestALargePNGCostsKilobytes(t *testing.T) {
	const chunks = 5000

	small, data := sp.PNG(card), sp.Chunk("IDAT", make([]byte, 8192))
	whole := slices.Concat(small[:33], bytes.Repeat(data, chunks), pngDensity(11811, 1), sp.Chunk("IEND", nil))
	file := &sparse{parts: map[int64][]byte{0: whole}}

	got, err := imaging.Inspect(file, int64(len(whole)), "big.png")
	if err != nil || got.PPIX != 300 || file.read > 256<<10 {
		t.Errorf("read %d bytes: %+v, %v", file.read, got, err)
	}
}

func TestALargePDFCostsKilobytes(t *testing.T) {
	plain := sp.PDFOf(
		"<</Type/Catalog/Pages 2 0 R>>",
		"<</Type/Pages/Kids[3 0 R]/Count 1>>",
		"<</Type/Page/Parent 2 0 R/MediaBox[0 0 720 720]/Contents 4 0 R/Resources<</XObject<</Im 5 0 R>>>>>>",
		"<</Length 26>>\nstream\n720 0 0 720 0 0 cm /Im Do \nendstream",
		"<</Subtype/Image/Width 3000/Height 3000/ColorSpace/DeviceGray/BitsPerComponent 8/Length 9000000>>\nstream\n"+
			strings.Repeat("x", 9_000_000)+"\nendstream")

	// The same document, with object streams and a compressed cross-reference stream.
	conf := model.NewStatelessConfiguration()
	conf.WriteObjectStream, conf.WriteXRefStream = true, true

	var packed bytes.Buffer

	err := pdfapi.Optimize(t.Context(), bytes.NewReader(plain), &packed, conf, nil)
	if err != nil || !bytes.Contains(packed.Bytes(), []byte("/ObjStm")) {
		t.Fatalf("no object streams were written: %v", err)
	}

	for _, whole := range [][]byte{plain, packed.Bytes()} {
		file := &sparse{parts: map[int64][]byte{0: whole}}

		got, err := imaging.Inspect(file, int64(len(whole)), "big.pdf")
		if err != nil || got.PPIX != 300 || len(got.Warnings) > 0 || file.read > 256<<10 {
			t.Errorf("read %d bytes: %+v, %v", file.read, got, err)
		}
	}
}

type failingReader struct{}

func (failingReader) ReadAt([]byte, int64) (int, error) { return 0, io.ErrClosedPipe }

func TestAFailingStoreIsNotADamagedFile(t *testing.T) {
	_, err := imaging.Inspect(failingReader{}, 1000, "a.tif")

	if _, isFault := errors.AsType[*imaging.FileError](err); isFault || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
