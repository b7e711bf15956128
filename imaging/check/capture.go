package check

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"platen/imaging"
	"platen/internal/text"
)

const (
	notStated = "not stated"

	archivalPDF = "pdfa"
	anyLossless = "lossless"

	// ppiRounding lets 300 ppi pass as 300 when a file has it as 118 to the centimetre.
	ppiRounding = 0.001
)

var (
	formats      = []string{"tiff", "jp2", "jpeg", "png", "pdf", archivalPDF}
	compressions = []string{
		imaging.Uncompressed, anyLossless, "lzw", "deflate", "packbits", "ccitt-g3", "ccitt-g4", "ccitt-rle", "jbig2", "zstd",
		imaging.CompressedJPEG, imaging.CompressedJPEG2000,
	}

	formatOf = map[string]string{imaging.TIFF: "tiff", imaging.JP2: "jp2", imaging.JPEG: "jpeg", imaging.PNG: "png", imaging.PDF: "pdf"}

	formatTitles = map[string]string{"tiff": "TIFF", "jp2": "JP2", "jpeg": "JPEG", "png": "PNG", "pdf": "PDF", archivalPDF: "PDF/A"}

	formatFaults = map[string]string{
		"bare-codestream": "a JPEG 2000 codestream with no JP2 container", "plain-pdf": "PDF that does not declare itself PDF/A",
	}

	formatSpellings = map[string]string{
		"tiff": "tiff", "tif": "tiff", "jp2": "jp2", "jpeg2000": "jp2", "jpeg": "jpeg", "jpg": "jpeg",
		"png": "png", "pdf": "pdf", "pdfa": archivalPDF,
	}
)

// checkCapture holds each page of a file against the profile.
func (r *Run) checkCapture(at place, t *imaging.Technical) {
	p := &r.profile

	fail := func(at place, check, subject, value, limit string, facts Facts) {
		facts["profile"] = p.Name
		r.add(at, Finding{Check: check, Level: Error, Value: value, Limit: limit, Facts: facts},
			"%s is %s; %s asks for %s.", subject, value, p.Name, limit)
	}

	if found, ok := p.acceptsFormat(t); !ok {
		title := func(format string) string { return formatTitles[format] }
		fail(at, Format, "the format", cmp.Or(formatFaults[found], found), text.Either(p.Formats, title),
			Facts{"found": found, "allowed": lines(p.Formats, title)})
	}

	rasters := t.Rasters()
	for i := range rasters {
		raster, page := &rasters[i], at.onPage(i, len(rasters))

		if value := resolutionOf(raster); !p.acceptsResolution(raster) {
			fail(page, Resolution, "the resolution", value, p.resolutionLimit(),
				Facts{"found": fact(value), "least": fmt.Sprint(p.MinPPI), "most": fmt.Sprint(p.MaxPPI)})
		}

		if value, ok := p.acceptsDepth(raster); !ok {
			fail(page, BitDepth, "the depth", value, text.Either(p.BitsPerChannel, strconv.Itoa)+" bits per channel",
				Facts{"found": bitsAndModel(raster), "allowed": lines(p.BitsPerChannel, strconv.Itoa)})
		}

		if value, ok := p.acceptsCompression(raster); !ok {
			facts := Facts{"found": string(raster.Compression), "allowed": lines(p.Compressions, strings.Clone)}
			if raster.Lossless != nil && !*raster.Lossless {
				facts["lossy"] = "true"
			}
			fail(page, Compression, "the compression", value, text.Either(p.Compressions, strings.Clone), facts)
		}

		if value, ok := p.acceptsColour(raster); !ok {
			allowed, title := slices.Concat(p.ColorSpaces, p.ICCProfiles), func(name string) string { return spaceNamed(name).title }
			fail(page, ColorSpace, "the colour space", value, text.Either(allowed, title),
				Facts{"found": fact(profileOf(raster)), "model": string(raster.ColorSpace), "allowed": lines(allowed, title)})
		}
	}
}

func lines[T any](list []T, word func(T) string) string {
	words := make([]string, len(list))
	for i, entry := range list {
		words[i] = word(entry)
	}

	return strings.Join(words, "\n")
}

// acceptsFormat takes a PDF for PDF/A if it declares itself so, which is all that a header can show.
func (p *Profile) acceptsFormat(t *imaging.Technical) (found string, ok bool) {
	format, wantsArchival := formatOf[t.MIME], slices.Contains(p.Formats, archivalPDF)

	switch {
	case len(p.Formats) == 0:
		return "", true
	case t.FormatVersion == "codestream":
		return "bare-codestream", false
	case slices.Contains(p.Formats, format):
		return "", true
	case t.MIME == imaging.PDF && wantsArchival:
		return "plain-pdf", strings.HasPrefix(string(t.FormatVersion), "PDF/A")
	default:
		return t.Format, false
	}
}

func (p *Profile) acceptsResolution(r *imaging.Raster) bool {
	if p.MinPPI == 0 && p.MaxPPI == 0 {
		return true
	}

	lowest, highest := float64(min(r.PPIX, r.PPIY)), float64(max(r.PPIX, r.PPIY))

	return lowest > 0 && lowest >= p.MinPPI*(1-ppiRounding) && (p.MaxPPI == 0 || highest <= p.MaxPPI*(1+ppiRounding))
}

func (p *Profile) resolutionLimit() string {
	switch {
	case p.MaxPPI == 0:
		return fmt.Sprintf("at least %g ppi", p.MinPPI)
	case p.MinPPI == 0:
		return fmt.Sprintf("at most %g ppi", p.MaxPPI)
	default:
		return fmt.Sprintf("%g to %g ppi", p.MinPPI, p.MaxPPI)
	}
}

func resolutionOf(r *imaging.Raster) string {
	switch r.PPIX {
	case 0:
		return notStated
	case r.PPIY:
		return fmt.Sprintf("%g ppi", float64(r.PPIX))
	default:
		return fmt.Sprintf("%g x %g ppi", float64(r.PPIX), float64(r.PPIY))
	}
}

func (p *Profile) acceptsDepth(r *imaging.Raster) (value string, ok bool) {
	switch {
	case len(p.BitsPerChannel) == 0:
		return "", true
	case len(r.BitsPerSample) == 0:
		return notStated, false
	case r.ColorSpace == imaging.Palette && r.BitsPerSample[0] > 1:
		// The bits number the colours of a table, and are not those of a channel.
		return depthOf(r), false
	default:
		return fmt.Sprintf("%s per channel", count(r.BitsPerSample[0], "bit")), slices.Contains(p.BitsPerChannel, r.BitsPerSample[0])
	}
}

func depthOf(r *imaging.Raster) string {
	if len(r.BitsPerSample) == 0 {
		return notStated
	}

	return strings.TrimSpace(fmt.Sprintf("%d-bit %s", r.BitsPerSample[0], r.ColorSpace))
}

// bitsAndModel is depthOf as a fact, such as "8 rgb".
func bitsAndModel(r *imaging.Raster) string {
	if len(r.BitsPerSample) == 0 {
		return ""
	}

	return strings.TrimSpace(fmt.Sprintf("%d %s", r.BitsPerSample[0], r.ColorSpace))
}

func (p *Profile) acceptsCompression(r *imaging.Raster) (value string, ok bool) {
	lossless := r.Lossless != nil && *r.Lossless
	ok = len(p.Compressions) == 0 || slices.Contains(p.Compressions, string(r.Compression)) || lossless && slices.Contains(p.Compressions, anyLossless)

	if r.Lossless != nil && !lossless {
		return "lossy " + string(r.Compression), ok
	}

	return cmp.Or(string(r.Compression), notStated), ok
}

func (p *Profile) acceptsColour(r *imaging.Raster) (value string, ok bool) {
	described := profileOf(r)

	switch {
	case len(p.ColorSpaces)+len(p.ICCProfiles) == 0:
		return "", true
	case described == notStated:
		return notStated, false
	case slices.ContainsFunc(p.ICCProfiles, func(own string) bool { return squeeze(own) == squeeze(described) }):
		return "", true
	}

	found := spaceNamed(spaceDescribedAs(described))
	if found.model != "" && found.model != r.ColorSpace && r.ColorSpace != imaging.Palette {
		return fmt.Sprintf("%s on %s pixels", described, cmp.Or(r.ColorSpace, "unknown")), false
	}

	return described, slices.Contains(p.ColorSpaces, found.name)
}

func profileOf(r *imaging.Raster) string {
	return string(cmp.Or(r.ICCProfile, r.NamedSpace, notStated))
}
