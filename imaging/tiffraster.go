package imaging

import (
	"fmt"

	"platen/imaging/internal/tiffdir"
)

// maxSamples allows multispectral captures.
const maxSamples = 256

// tiffScheme describes a value of the Compression tag.
type tiffScheme struct {
	name      Text
	lossless  *bool // nil where the scheme can be either
	bestRatio int64 // 0 where the scheme has no useful bound
}

var tiffSchemes = map[int64]tiffScheme{
	1:     {Uncompressed, new(true), 1},
	2:     {"ccitt-rle", new(true), 0},
	3:     {"ccitt-g3", new(true), 0},
	4:     {"ccitt-g4", new(true), 0},
	5:     {"lzw", new(true), 3000},
	6:     {CompressedJPEG, new(false), 0},
	7:     {CompressedJPEG, new(false), 0},
	8:     {"deflate", new(true), deflateBestRatio},
	32766: {"next", new(true), 0},
	32771: {"ccitt-rle", new(true), 0},
	32773: {"packbits", new(true), 64},
	32809: {"thunderscan", new(true), 0},
	32946: {"deflate", new(true), deflateBestRatio},
	33003: {CompressedJPEG2000, nil, 0},
	33004: {CompressedJPEG2000, nil, 0},
	33005: {CompressedJPEG2000, nil, 0},
	34661: {"jbig", new(true), 0},
	34676: {"sgilog", nil, 0},
	34677: {"sgilog", nil, 0},
	34712: {CompressedJPEG2000, nil, 0},
	34887: {"lerc", nil, 0},
	34925: {"lzma", new(true), 0},
	50000: {"zstd", new(true), 0},
	50001: {"webp", nil, 0},
	50002: {"jpegxl", nil, 0},
}

// Values of the PhotometricInterpretation tag.
const (
	whiteIsZero     = 0
	blackIsZero     = 1
	photometricRGB  = 2
	paletteColor    = 3
	transparency    = 4
	separated       = 5
	photometricYCC  = 6
	cieLab          = 8
	iccLab          = 9
	ituLab          = 10
	photometricNone = -1
)

func tiffRaster(src *source, dir tiffdir.Dir, t *Technical) (Raster, error) {
	width, height := dir.Int(tiffdir.ImageWidth, 0), dir.Int(tiffdir.ImageLength, 0)
	if err := checkDimensions(width, height); err != nil {
		return Raster{}, err
	}

	if !dir.Has(tiffdir.StripOffsets) && !dir.Has(tiffdir.TileOffsets) && !dir.Has(tiffdir.JPEGInterchange) {
		return Raster{}, malformed("its header does not say where the pixels are")
	}

	r := Raster{Width: Count(width), Height: Count(height)}
	if err := r.readTIFFSamples(dir); err != nil {
		return Raster{}, err
	}

	if err := r.readTIFFCompression(src, dir); err != nil {
		return Raster{}, err
	}

	// TIFF 6.0 makes the inch the unit when the tag is absent.
	unit := inchesPerUnit(dir.Int(tiffdir.ResolutionUnit, 2))
	r.setPPI(dir.Real(tiffdir.XResolution)*unit, dir.Real(tiffdir.YResolution)*unit, "tiff")
	r.setOrientation(dir.Int(tiffdir.Orientation, 0))

	if icc, ok := dir.Entries[tiffdir.ICCProfile]; ok {
		r.readProfileAt(src, icc.Offset, icc.End()-icc.Offset, t)
	}

	r.Layout.Tiled = dir.Has(tiffdir.TileWidth)
	r.Layout.Planar = len(r.BitsPerSample) > 1 && dir.Int(tiffdir.PlanarConfiguration, 1) == 2
	r.Layout.NonInteger = dir.Int(tiffdir.SampleFormat, 1) != 1

	offsets, _ := stripTags(dir)
	if listed, needed := dir.Entries[offsets].Count, stripsNeeded(dir, &r); listed < needed && !r.Layout.OldJPEG {
		t.warn("missing-strips", "The header lists %d strips or tiles, but the image needs %d.", listed, needed)
	}

	return r, nil
}

// stripsNeeded returns how many strips or tiles cover a page (TIFF 6.0, sections 3 and 15).
func stripsNeeded(dir tiffdir.Dir, r *Raster) int64 {
	parts := func(whole Count, tag uint16) int64 {
		if part := dir.Int(tag, 0); part > 0 {
			return (int64(whole)-1)/part + 1
		}

		return 1
	}

	needed := parts(r.Height, tiffdir.RowsPerStrip)
	if r.Layout.Tiled {
		needed = parts(r.Width, tiffdir.TileWidth) * parts(r.Height, tiffdir.TileLength)
	}

	if r.Layout.Planar {
		needed *= int64(len(r.BitsPerSample))
	}

	return needed
}

func (r *Raster) readTIFFSamples(dir tiffdir.Dir) error {
	stated := dir.Ints(tiffdir.BitsPerSample, 0, maxSamples)

	samples := dir.Int(tiffdir.SamplesPerPixel, int64(max(1, len(stated))))
	if samples < 1 || samples > maxSamples {
		return malformed("its header claims %d samples per pixel", samples)
	}

	bits := repeat(1, int(samples))
	for i := range bits {
		if len(stated) == 0 {
			break
		}

		// Some writers give one value for all the samples.
		value := stated[min(i, len(stated)-1)]
		if value < 1 || value > 128 {
			return malformed("its header claims %d bits per sample", value)
		}
		bits[i] = int(value)
	}
	r.setSamples(bits...)

	photometric := dir.Int(tiffdir.Photometric, photometricNone)
	r.ColorSpace, r.Layout.Colours = tiffColorSpace(photometric, bits)
	r.Layout.YCbCr = photometric == photometricYCC

	// An extra sample of unspecified meaning, such as a film scanner's infrared, is not alpha.
	const unspecified, unassociatedAlpha = 0, 2

	hasExtra := r.Layout.Colours > 0 && len(bits) > r.Layout.Colours
	r.Alpha = hasExtra && dir.Int(tiffdir.ExtraSamples, unassociatedAlpha) != unspecified

	return nil
}

// tiffColorSpace returns the colour space and how many samples it takes.
func tiffColorSpace(photometric int64, bits []int) (Text, int) {
	if photometric == photometricNone && len(bits) >= 3 {
		photometric = photometricRGB
	}

	switch photometric {
	case whiteIsZero, blackIsZero, transparency, photometricNone:
		if len(bits) == 1 && bits[0] == 1 {
			return Bilevel, 1
		}

		return Gray, 1
	case photometricRGB, photometricYCC:
		if len(bits) < 3 {
			return Gray, 1
		}

		return RGB, 3
	case paletteColor:
		return Palette, 1
	case separated:
		return CMYK, 4
	case cieLab, iccLab, ituLab:
		return Lab, 3
	default:
		return "", 0
	}
}

func (r *Raster) readTIFFCompression(src *source, dir tiffdir.Dir) error {
	code := dir.Int(tiffdir.Compression, 1)

	scheme, known := tiffSchemes[code]
	if !known {
		scheme.name = Text(fmt.Sprintf("tiff-%d", code))
	}

	r.Compression = scheme.name
	r.Layout.OldJPEG = code == 6
	if scheme.lossless != nil {
		r.Lossless = new(*scheme.lossless)
	}

	if scheme.name == CompressedJPEG {
		r.JPEGQuality = tiffJPEGQuality(src, dir)
	}

	if scheme.bestRatio == 0 {
		return nil
	}

	// Subsampled chroma can shrink the data to little more than a third.
	if dir.Int(tiffdir.Photometric, 0) == photometricYCC {
		scheme.bestRatio *= 3
	}

	return checkPlausible(r, src.size, scheme.bestRatio)
}

// tiffJPEGQuality looks for the quantisation tables in each place where a
// TIFF can keep them.
func tiffJPEGQuality(src *source, dir tiffdir.Dir) Count {
	const enough = 1024

	if quality := streamQuality(dir.Bytes(tiffdir.JPEGTables, enough)); quality != 0 {
		return quality
	}

	for _, tag := range []uint16{tiffdir.JPEGInterchange, tiffdir.StripOffsets, tiffdir.TileOffsets} {
		if quality := streamQuality(src.upTo(dir.Int(tag, 0), enough)); quality != 0 {
			return quality
		}
	}

	return 0
}
