// Package imaging reads the technical metadata of a scan from its headers.
//
// It touches kilobytes whatever the size of the file, decodes no pixels, and
// reports only what the file states. It knows nothing of HTTP, databases or
// object stores.
package imaging

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
)

// Media types of the formats that Inspect reads.
const (
	TIFF = "image/tiff"
	JPEG = "image/jpeg"
	JP2  = "image/jp2"
	PNG  = "image/png"
	PDF  = "application/pdf"
)

// Colour spaces. YCbCr counts as RGB, because that is what it encodes.
const (
	RGB     = "rgb"
	Gray    = "gray"
	Bilevel = "bilevel"
	Palette = "palette"
	CMYK    = "cmyk"
	Lab     = "lab"
)

// SRGB is the NamedSpace of a file that names sRGB.
const SRGB = "sRGB"

// Compression schemes that other packages tell apart. Rarer ones are named in
// the same manner.
const (
	Uncompressed       = "none"
	CompressedJPEG     = "jpeg"
	CompressedJPEG2000 = "jpeg2000"
)

// Technical is what a file says about itself. Its Raster is the first page's.
type Technical struct {
	MIME string `json:"mime"`
	Raster
	Pages int `json:"pages"`
	Capture

	Format         string        `json:"format" doc:"TIFF, BigTIFF, JPEG, JPEG 2000, PNG or PDF"`
	FormatVersion  Text          `json:"formatVersion" nullable:"true"`
	PRONOM         Text          `json:"pronom" nullable:"true"`
	PageDetails    []Raster      `json:"pageDetails,omitempty" doc:"Every page, when there are several"`
	History        []HistoryStep `json:"history,omitempty" doc:"What the file's XMP says was done to it, in its order"`
	HistoryOmitted int           `json:"historyOmitted,omitempty" doc:"How many more steps it has than are kept"`
	Warnings       []Warning     `json:"warnings,omitempty"`
}

// Raster describes the pixels of one page, as they are stored. For a page of a
// PDF it describes the image that fills the page, if there is one.
type Raster struct {
	Width         Count   `json:"width" nullable:"true"`
	Height        Count   `json:"height" nullable:"true"`
	BitsPerPixel  Count   `json:"bitsPerPixel" nullable:"true" doc:"Alpha included; the index size for a palette"`
	BitsPerSample []int   `json:"bitsPerSample"`
	ColorSpace    Text    `json:"colorSpace" nullable:"true"`
	Alpha         bool    `json:"alpha,omitempty"`
	Compression   Text    `json:"compression" nullable:"true"`
	Lossless      *bool   `json:"lossless"`
	JPEGQuality   Count   `json:"jpegQuality" nullable:"true" doc:"Estimated from the quantisation tables, 1 to 100"`
	PPIX          Measure `json:"ppiX" nullable:"true"`
	PPIY          Measure `json:"ppiY" nullable:"true"`
	PPISource     string  `json:"ppiSource,omitempty" doc:"The part of the file that states the resolution"`
	Orientation   Count   `json:"orientation" nullable:"true" doc:"1 to 8, as in TIFF and Exif"`
	ICCProfile    Text    `json:"iccProfile" nullable:"true"`
	NamedSpace    Text    `json:"namedColorSpace,omitempty" doc:"A colour space that the file names without embedding its profile"`
	Directory     int     `json:"directory,omitempty" doc:"The page's place among the directories of a TIFF, from 0"`
	PageWidth     Measure `json:"pageWidth,omitempty" doc:"Of a PDF page, in points"`
	PageHeight    Measure `json:"pageHeight,omitempty" doc:"Of a PDF page, in points"`

	Layout Layout `json:"-"`
}

// Layout is what a renderer needs to know of how a page lies in its file. It is not stored: a renderer inspects the
// file that it is about to render.
type Layout struct {
	DirectoryOffset int64 // of a TIFF page
	PageObject      int   // the number of a PDF page's dictionary
	ProfileOffset   int64 // of the ICC profile in a TIFF or JP2
	ProfileLength   int64
	StreamOffset    int64 // of the scan on a PDF page, if it is stored under one filter
	StreamLength    int64
	Tiled           bool
	Planar          bool // each sample has a plane of its own
	YCbCr           bool // stored as luma and chroma
	OldJPEG         bool // compressed as in TIFF 6.0 section 22
	Colours         int  // samples that make the colour; any others follow them
	NonInteger      bool // samples are signed or floating-point
}

// Capture says how the file was made.
type Capture struct {
	Make         Text   `json:"make" nullable:"true"`
	Model        Text   `json:"model" nullable:"true"`
	DeviceSource string `json:"deviceSource,omitempty" doc:"The part of the file that names the device"`
	Software     Text   `json:"software" nullable:"true"`
	CaptureTime  Text   `json:"captureTime" nullable:"true" doc:"ISO 8601, with a zone only if the file gives one"`
	Operator     Text   `json:"operator" nullable:"true"`
}

// Device joins make and model, without the make if the model repeats it.
func (c *Capture) Device() string {
	maker, model := string(c.Make), string(c.Model)

	brand, _, _ := strings.Cut(strings.ToLower(maker), " ")
	if first, _, _ := strings.Cut(strings.ToLower(model), " "); first == brand {
		return model
	}

	return strings.TrimSpace(maker + " " + model)
}

// Warning is a possible fault of a file that is still usable.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// Rasters returns one Raster for each page.
func (t *Technical) Rasters() []Raster {
	if len(t.PageDetails) > 0 {
		return t.PageDetails
	}

	return []Raster{t.Raster}
}

func (t *Technical) setPages(pages []Raster) {
	t.Raster = pages[0]
	t.Pages = len(pages)
	if len(pages) > 1 {
		t.PageDetails = pages
	}
}

func (t *Technical) warn(code, format string, args ...any) {
	for _, w := range t.Warnings {
		if w.Code == code {
			return
		}
	}

	t.Warnings = append(t.Warnings, Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// Pixels returns the number of pixels on the page.
func (r *Raster) Pixels() int64 { return int64(r.Width) * int64(r.Height) }

func (r *Raster) setSamples(bits ...int) {
	r.BitsPerSample = bits
	r.BitsPerPixel = 0
	for _, b := range bits {
		r.BitsPerPixel += Count(b)
	}
}

// setPPI keeps a resolution only if it is usable and none is known yet.
func (r *Raster) setPPI(x, y float64, source string) {
	const ceiling = 1e9

	usable := x > 0 && y > 0 && x < ceiling && y < ceiling
	if r.PPISource == "" && usable && round(x) > 0 && round(y) > 0 {
		r.PPIX = round(x)
		r.PPIY = round(y)
		r.PPISource = source
	}
}

func (r *Raster) setOrientation(value int64) {
	if r.Orientation == 0 && value >= 1 && value <= 8 {
		r.Orientation = Count(value)
	}
}

// fill takes from other what is still unknown. Make and model stay a pair,
// so that two descriptions are never joined into a device that does not exist.
func (c *Capture) fill(other Capture, source string) {
	if c.DeviceSource == "" && (other.Make != "" || other.Model != "") {
		c.Make = other.Make
		c.Model = other.Model
		c.DeviceSource = source
	}

	c.Software = cmp.Or(c.Software, other.Software)
	c.CaptureTime = cmp.Or(c.CaptureTime, other.CaptureTime)
	c.Operator = cmp.Or(c.Operator, other.Operator)
}

// Text is a string that the file may leave unstated. Unstated is JSON null.
type Text string

// Count is a whole number that the file may leave unstated.
type Count int

// Measure is a number that the file may leave unstated.
type Measure float64

// MarshalJSON writes null for the empty string.
func (t Text) MarshalJSON() ([]byte, error) { return statedOrNull(string(t)) }

// MarshalJSON writes null for zero.
func (c Count) MarshalJSON() ([]byte, error) { return statedOrNull(int(c)) }

// MarshalJSON writes null for zero.
func (m Measure) MarshalJSON() ([]byte, error) { return statedOrNull(float64(m)) }

func statedOrNull[T comparable](value T) ([]byte, error) {
	var unstated T
	if value == unstated {
		return []byte("null"), nil
	}

	return json.Marshal(value)
}
