package render

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"platen/imaging"
	"platen/imaging/pyramid"
)

const (
	// A PDF page is rendered at the resolution of its scan, or at textPPI, within maxPDFPixels and the largest side
	// that cairo takes.
	textPPI      = 200
	maxPDFPixels = 150e6
	maxPDFSide   = 32000

	// Past this many pixels a pyramid could outgrow the offsets of plain TIFF.
	bigTIFFPixels = 1e9

	// From 8.17 on, libvips lets libtiff have 50 MB, which one strip can exceed. It then says this.
	// Older versions refuse the option that lifts the cap, and the process has a limit of its own.
	libtiffCap = "limit defined in open options"
)

// turns lists the operations that make each orientation upright.
var turns = map[imaging.Count][][]string{
	2: {{"flip", "horizontal"}},
	3: {{"rot", "d180"}},
	4: {{"flip", "vertical"}},
	5: {{"rot", "d90"}, {"flip", "horizontal"}},
	6: {{"rot", "d90"}},
	7: {{"rot", "d270"}, {"flip", "horizontal"}},
	8: {{"rot", "d270"}},
}

// input is a page as libvips is to load it. All names are relative to the
// job's folder and made here, because libvips reads options from a file name.
type input struct {
	name        string
	space       imaging.Text
	embedded    bool   // the file holds a profile that libvips finds by itself
	profile     string // or else the file that holds the page's profile
	orientation imaging.Count
	prepare     [][]string
}

func (j *job) renderWithVips(ctx context.Context, page *Page, r *imaging.Raster) error {
	// An excerpt is only a shortcut. Once one fails, the master has the last word on this page and the rest.
	if j.excerpt != nil && j.converted == "" {
		complaint := j.complaint

		if err := j.attempt(ctx, page, r, j.fromExcerpt); err == nil || ctx.Err() != nil {
			return err
		}
		j.excerpt = nil
		j.complaint = complaint
	}

	var first error

	if j.converted == "" {
		first = j.attempt(ctx, page, r, j.direct)
		if first != nil && strings.Contains(first.Error(), libtiffCap) {
			j.uncapped = true
			first = j.attempt(ctx, page, r, j.direct)
		}

		if first == nil || ctx.Err() != nil || isMachineFault(first) {
			return first
		}
	}

	var second error

	switch j.technical.MIME {
	case imaging.TIFF:
		second = j.attempt(ctx, page, r, j.throughTIFF2RGBA)
	case imaging.JP2:
		second = j.attempt(ctx, page, r, j.throughOpenJPEG)
	default:
		return first
	}

	if first == nil || second == nil {
		return second
	}

	return fmt.Errorf("%w; %w", first, second)
}

type loader func(ctx context.Context, page int, r *imaging.Raster) (input, error)

func (j *job) attempt(ctx context.Context, page *Page, r *imaging.Raster, load loader) error {
	in, err := load(ctx, page.Number, r)
	if err != nil {
		return err
	}

	for i, step := range append(in.prepare, turns[in.orientation]...) {
		next := fmt.Sprintf("step%d.v", i)
		if err := j.vips(ctx, step, in.name, next); err != nil {
			return err
		}
		in.name = next
	}

	out := fmt.Sprintf("%s[tile,pyramid,compression=jpeg,Q=%d,tile_width=%d,tile_height=%[3]d,background=255,strip,bigtiff=%t]",
		filepath.Base(page.Path), pyramid.Quality, pyramid.TileSize, r.Pixels() > bigTIFFPixels)

	// A profile that does not fit its image should not cost the preview.
	if managed := in.managedConversion(); managed != nil {
		if err := j.vips(ctx, managed, in.name, out); err == nil || ctx.Err() != nil || isMachineFault(err) {
			return err
		}
	}

	if in.space == imaging.Gray || in.space == imaging.Bilevel {
		return j.vips(ctx, []string{"colourspace", "b-w"}, in.name, out)
	}

	return j.vips(ctx, []string{"colourspace", "srgb"}, in.name, out)
}

// managedConversion returns the operation that applies the page's profile, or
// nil if there is none to apply.
func (in input) managedConversion() []string {
	switch {
	case in.space == imaging.Lab || in.space == imaging.Bilevel:
		return nil
	case in.profile != "":
		return []string{"icc_transform", "srgb", "--input-profile", in.profile}
	case in.space == imaging.CMYK:
		return []string{"icc_transform", "srgb", "--embedded", "--input-profile", "cmyk", "--black-point-compensation"}
	case in.embedded:
		return []string{"icc_transform", "srgb", "--embedded"}
	default:
		return nil
	}
}

func (j *job) vips(ctx context.Context, operation []string, in, out string) error {
	return j.runVips(ctx, append([]string{operation[0], in, out}, operation[1:]...))
}

func (j *job) direct(_ context.Context, page int, r *imaging.Raster) (input, error) {
	if j.technical.MIME == imaging.TIFF {
		return j.inputOf(filepath.Base(j.master), r.Directory, r)
	}

	return j.inputOf(filepath.Base(j.master), page-1, r)
}

// inputOf describes a page of a file in the master's format. index counts its directories or pages from 0.
func (j *job) inputOf(file string, index int, r *imaging.Raster) (input, error) {
	if kind := misrenderedByVips(j.technical.MIME, r); kind != "" {
		return input{}, errors.New("vips: no support for " + kind)
	}

	in := input{space: r.ColorSpace, embedded: needsConversion(r), orientation: r.Orientation}
	options := "fail_on=truncated"

	var err error

	switch j.technical.MIME {
	case imaging.TIFF:
		options = j.tiffOptions(index, r)

		if bands := bandsToKeep(r); bands < len(r.BitsPerSample) && r.ColorSpace != imaging.Palette {
			in.prepare = [][]string{{"extract_band", "0", "--n", strconv.Itoa(bands)}}
		}
	case imaging.PDF:
		in = input{}
		options += fmt.Sprintf(",page=%d,dpi=%.2f", index, pdfResolution(r))
	case imaging.JP2:
		// libvips does not read a JP2's profile.
		in.embedded = false
		in.profile, err = j.extractProfile(r)
	}

	in.name = fmt.Sprintf("%s[%s]", file, options)

	return in, err
}

// tiffOptions asks for the least strictness at which a strip or tile that does not decode is a failure.
// Before 8.17 it always is. Since then, "warning" would also fail a file of strips for an unknown tag.
func (j *job) tiffOptions(index int, r *imaging.Raster) string {
	level := "error"
	if r.Layout.Tiled {
		level = "warning"
	}

	options := fmt.Sprintf("fail_on=%s,page=%d", level, index)
	if j.uncapped {
		options += ",unlimited"
	}

	return options
}

// misrenderedByVips names the kind of a page that libvips can render wrongly and still report success, or returns "".
func misrenderedByVips(mime string, r *imaging.Raster) string {
	isTIFF, isJP2 := mime == imaging.TIFF, mime == imaging.JP2

	switch {
	case isTIFF && r.Layout.Tiled && r.Layout.Planar:
		return "tiles in separate planes"
	case isTIFF && r.Layout.YCbCr && (r.Layout.Planar || r.Compression != imaging.CompressedJPEG || r.Layout.OldJPEG):
		return "YCbCr outside plain JPEG"
	case isTIFF && (r.Layout.NonInteger || r.BitsPerSample[0] > 16):
		return "samples that are signed, floating-point or wider than 16 bits"
	case isTIFF && r.ColorSpace == "":
		return "this colour space"
	case isJP2 && r.ColorSpace == imaging.Palette:
		return "a palette"
	case isJP2 && r.BitsPerSample[0] != 8 && r.BitsPerSample[0] != 16:
		return "samples of other than 8 or 16 bits"
	default:
		return ""
	}
}

// bandsToKeep returns how many of a TIFF's samples libvips is to see. It takes
// any last one for alpha, and reads the alpha of Lab as negative.
func bandsToKeep(r *imaging.Raster) int {
	if r.Alpha && r.ColorSpace != imaging.Lab {
		return r.Layout.Colours + 1
	}

	return r.Layout.Colours
}

// throughTIFF2RGBA has libtiff rewrite the whole file, once, as plain RGBA.
func (j *job) throughTIFF2RGBA(ctx context.Context, _ int, r *imaging.Raster) (input, error) {
	const converted = "converted.tif"

	if j.converted == "" {
		if j.TIFF2RGBA == "" {
			return input{}, errors.New("tiff2rgba, which reads more kinds of TIFF, is not installed")
		}

		// It holds a whole page, and by itself refuses one of more than 256 MB.
		megabytes := strconv.FormatUint(j.Memory>>20, 10)

		if err := j.run(ctx, j.TIFF2RGBA, "-M", megabytes, "-8", "-c", "none", filepath.Base(j.master), converted); err != nil {
			return input{}, err
		}
		j.converted = converted
	}

	// libtiff applies the flips of an orientation but does not swap the axes.
	remaining := map[imaging.Count]imaging.Count{5: 5, 6: 7, 7: 5, 8: 7}
	in := input{name: fmt.Sprintf("%s[page=%d]", converted, r.Directory), orientation: remaining[r.Orientation]}

	var err error
	if r.ColorSpace == imaging.RGB || r.ColorSpace == imaging.Palette {
		in.profile, err = j.extractProfile(r)
	}

	return in, err
}

// throughOpenJPEG has OpenJPEG decode the file. It applies palette and profile itself.
func (j *job) throughOpenJPEG(ctx context.Context, _ int, _ *imaging.Raster) (input, error) {
	const converted = "converted.tif"

	if j.OpjDecompress == "" {
		return input{}, errors.New("opj_decompress, which reads more kinds of JPEG 2000, is not installed")
	}

	err := j.run(ctx, j.OpjDecompress, "-quiet", "-upsample", "-p", "8S", "-i", filepath.Base(j.master), "-o", converted)

	return input{name: converted}, err
}

func needsConversion(r *imaging.Raster) bool {
	return r.ICCProfile != "" && !strings.HasPrefix(string(r.ICCProfile), "sRGB IEC61966")
}

// extractProfile copies the page's profile to a file of its own and returns
// the name, or "" if the page needs none.
func (j *job) extractProfile(r *imaging.Raster) (string, error) {
	const name = "profile.icc"

	if !needsConversion(r) {
		return "", nil
	}

	master, err := os.Open(j.master)
	if err != nil {
		return "", err
	}
	defer func() { _ = master.Close() }()

	profile, err := io.ReadAll(io.NewSectionReader(master, r.Layout.ProfileOffset, r.Layout.ProfileLength))
	if err != nil {
		return "", err
	}

	return name, os.WriteFile(filepath.Join(j.dir, name), profile, 0o600)
}

func pdfResolution(r *imaging.Raster) float64 {
	ppi := float64(max(r.PPIX, r.PPIY))
	if ppi == 0 {
		ppi = textPPI
	}

	if width, height := float64(r.PageWidth)/72, float64(r.PageHeight)/72; width*height > 0 {
		ppi = min(ppi, math.Sqrt(maxPDFPixels/(width*height)), maxPDFSide/max(width, height))
	}

	return ppi
}
