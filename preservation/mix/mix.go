// Package mix encodes what is known of one image as MIX 2.0 (ANSI/NISO Z39.87).
// Values go in and XML comes out; it looks nothing up, and leaves out what nobody stated.
package mix

import (
	"cmp"
	"math"
	"strconv"
	"time"

	"platen/imaging"
	"platen/internal/xmltree"
	"platen/preservation/record"
)

// The namespace and schema of MIX 2.0, and the namespace of what it has no element for.
const (
	Namespace          = "http://www.loc.gov/mix/v20"
	Schema             = "http://www.loc.gov/standards/mix/mix20/mix20.xsd"
	ExtensionNamespace = "urn:platen:mix:1.0"
)

var (
	schemes = map[imaging.Text]string{
		imaging.Uncompressed: "Uncompressed", imaging.CompressedJPEG: "JPEG", imaging.CompressedJPEG2000: "JPEG 2000",
		"lzw": "LZW", "deflate": "Deflate", "packbits": "PackBits",
		"ccitt-rle": "CCITT 1D", "ccitt-g3": "CCITT Group 3", "ccitt-g4": "CCITT Group 4",
	}

	colourSpaces = map[imaging.Text]string{
		imaging.RGB: "RGB", imaging.Gray: "Grayscale", imaging.Bilevel: "Bilevel",
		imaging.Palette: "PaletteColor", imaging.CMYK: "CMYK", imaging.Lab: "Lab",
	}

	orientations = map[imaging.Count]string{
		1: "normal*", 2: "normal, image flipped", 3: "normal, rotated 180°", 4: "normal, image flipped, rotated 180°",
		5: "normal, image flipped, rotated cw 90°", 6: "normal, rotated ccw 90°",
		7: "normal, image flipped, rotated ccw 90°", 8: "normal, rotated cw 90°",
	}
)

// Declared is what people say of how a file was made.
type Declared struct {
	Producers []string
	Device    string
}

// Encode returns the MIX of one page of a master, from 1.
func Encode(file *record.File, page int, declared Declared) *xmltree.Element {
	raster := &file.Technical.Rasters()[page-1]

	return xmltree.New("mix",
		object(file, raster), image(raster), capture(&file.Technical.Capture, raster, declared), assessment(raster),
		xmltree.Group("Extension", extension(&file.Technical, page, declared)),
	).Set("xmlns", Namespace)
}

func object(file *record.File, r *imaging.Raster) *xmltree.Element {
	return xmltree.New("BasicDigitalObjectInformation",
		xmltree.New("ObjectIdentifier", xmltree.Text("objectIdentifierType", "local"), xmltree.Text("objectIdentifierValue", file.ID)),
		xmltree.Text("fileSize", strconv.FormatInt(file.Size, 10)),
		xmltree.Group("FormatDesignation", xmltree.Stated("formatName", file.Technical.MIME), text("formatVersion", file.Technical.FormatVersion)),
		xmltree.Group("Compression", xmltree.Stated("compressionScheme", cmp.Or(schemes[r.Compression], string(r.Compression)))))
}

func image(r *imaging.Raster) *xmltree.Element {
	colour := xmltree.Group("PhotometricInterpretation",
		xmltree.Stated("colorSpace", cmp.Or(colourSpaces[r.ColorSpace], string(r.ColorSpace))),
		xmltree.Group("ColorProfile", xmltree.Group("IccProfile", text("iccProfileName", r.ICCProfile))))

	return xmltree.Group("BasicImageInformation",
		xmltree.Group("BasicImageCharacteristics", count("imageWidth", r.Width), count("imageHeight", r.Height), colour))
}

// capture names the device as a scanner, as Z39.87 reads TIFF's Make and Model.
// No header says whether it was one, so captureDevice is left out.
func capture(c *imaging.Capture, r *imaging.Raster, declared Declared) *xmltree.Element {
	var producers []*xmltree.Element
	for _, producer := range declared.Producers {
		producers = append(producers, declaration("imageProducer", producer))
	}

	general := append([]*xmltree.Element{xmltree.Stated("dateTimeCreated", schemaTime(string(c.CaptureTime)))}, producers...)

	model := text("scannerModelName", c.Model)
	if c.Device() == "" {
		model = declaration("scannerModelName", declared.Device)
	}

	return xmltree.Group("ImageCaptureMetadata",
		xmltree.Group("GeneralCaptureInformation", append(general, text("imageProducer", c.Operator))...),
		xmltree.Group("ScannerCapture", text("scannerManufacturer", c.Make), xmltree.Group("ScannerModel", model),
			xmltree.Group("ScanningSystemSoftware", text("scanningSoftwareName", c.Software))),
		xmltree.Stated("orientation", orientations[r.Orientation]))
}

// schemaTime keeps only the day of a time that XML Schema cannot hold: one
// without seconds, or in a zone that does not exist.
func schemaTime(stated string) string {
	const furthestZone = 14 * 60 * 60

	if _, err := time.Parse("2006-01-02T15:04:05", stated); err == nil {
		return stated
	}

	t, err := time.Parse(time.RFC3339, stated)
	if _, zone := t.Zone(); err == nil && max(zone, -zone) <= furthestZone {
		return stated
	}

	return stated[:min(len(stated), len(time.DateOnly))]
}

func assessment(r *imaging.Raster) *xmltree.Element {
	var spatial *xmltree.Element
	if r.PPIX > 0 {
		spatial = xmltree.New("SpatialMetrics",
			xmltree.Text("samplingFrequencyUnit", "in."), rational("xSamplingFrequency", r.PPIX), rational("ySamplingFrequency", r.PPIY))
	}

	bits := make([]*xmltree.Element, len(r.BitsPerSample))
	for i, n := range r.BitsPerSample {
		bits[i] = count("bitsPerSampleValue", imaging.Count(n))
	}

	return xmltree.Group("ImageAssessmentMetadata", spatial,
		xmltree.Group("ImageColorEncoding", xmltree.Group("BitsPerSample", bits...), count("samplesPerPixel", imaging.Count(len(bits)))))
}

func extension(t *imaging.Technical, page int, declared Declared) *xmltree.Element {
	r := &t.Rasters()[page-1]

	e := xmltree.New("image").Set("xmlns", ExtensionNamespace)
	if t.Pages > 1 {
		e.Set("page", strconv.Itoa(page))
	}

	if r.Lossless != nil {
		e.Set("lossless", strconv.FormatBool(*r.Lossless))
	}

	if r.JPEGQuality > 0 {
		e.Set("estimatedJPEGQuality", strconv.Itoa(int(r.JPEGQuality)))
	}

	if r.Alpha {
		e.Set("alpha", "true")
	}

	if t.Device() != "" {
		e.Set("deviceSource", t.DeviceSource).Set("declaredDevice", declared.Device)
	}

	if e.Set("ppiSource", r.PPISource).Set("namedColorSpace", string(r.NamedSpace)); len(e.Attrs) == 1 {
		return nil
	}

	return e
}

// declaration marks a value that does not come from the file.
func declaration(name, value string) *xmltree.Element {
	if value == "" {
		return nil
	}

	return xmltree.Text(name, value).Set("use", "declared")
}

func text(name string, value imaging.Text) *xmltree.Element {
	return xmltree.Stated(name, string(value))
}

func count(name string, n imaging.Count) *xmltree.Element {
	if n <= 0 {
		return nil
	}

	return xmltree.Text(name, strconv.Itoa(int(n)))
}

// rational writes a resolution exactly: it is kept to two decimals.
func rational(name string, value imaging.Measure) *xmltree.Element {
	numerator, denominator := int64(math.Round(float64(value)*100)), int64(100)
	if numerator%denominator == 0 {
		numerator, denominator = numerator/denominator, 1
	}

	return xmltree.New(name,
		xmltree.Text("numerator", strconv.FormatInt(numerator, 10)), xmltree.Text("denominator", strconv.FormatInt(denominator, 10)))
}
