package render_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	pixels "github.com/disintegration/imaging"

	"platen/imaging"
	"platen/imaging/render"
	"platen/internal/corpus"
)

const (
	comparedSide = 24

	// Mean differences per sample, out of 255. The wider one is for the same
	// picture in other colours: from the builtin engine, from CMYK without a
	// profile, and from images so small that JPEG's halved chroma shows.
	closeTolerance = 6.0
	wideTolerance  = 16.0
)

func TestRealScansLookAsASecondRendererDrawsThem(t *testing.T) {
	scans, r := corpus.Scans(t), withVips(t)
	srgb := srgbProfile(t, r)

	for _, scan := range scans {
		t.Run(scan.File, func(t *testing.T) {
			t.Parallel()

			master, err := os.ReadFile(scan.Path)
			if err != nil {
				t.Fatal(err)
			}

			technical, err := imaging.Inspect(bytes.NewReader(master), int64(len(master)), scan.File)
			if err != nil {
				t.Fatal(err)
			}

			pages := mustDraw(t, r, master)
			if len(pages) != technical.Pages {
				t.Fatalf("%d pages drawn of %d", len(pages), technical.Pages)
			}

			plain, err := draw(t, builtin(t), master, 600)
			if err != nil && !errors.Is(err, render.ErrNeedsLibvips) {
				t.Error(err)
			}

			for i, raster := range technical.Rasters() {
				want, tolerance := secondOpinion(t, scan.Path, technical.MIME, i, &raster, srgb), closeTolerance
				if (raster.ColorSpace == imaging.CMYK && raster.ICCProfile == "") || max(raster.Width, raster.Height) < 2*comparedSide {
					tolerance = wideTolerance
				}
				compare(t, fmt.Sprintf("libvips, page %d", i+1), pages[i], want, tolerance)

				if i < len(plain) {
					compare(t, fmt.Sprintf("builtin, page %d", i+1), plain[i], want, wideTolerance)
				}
			}
		})
	}
}

// srgbProfile has libvips write its sRGB profile into an image, from which ImageMagick can take it.
func srgbProfile(t *testing.T, r render.Renderer) string {
	t.Helper()

	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }

	output(t, r.Vips, "black", in("black.v"), "1", "1", "--bands", "3")
	output(t, r.Vips, "jpegsave", in("black.v"), in("black.jpg"), "--profile", "srgb")
	output(t, "convert", in("black.jpg"), in("srgb.icc"))

	return in("srgb.icc")
}

// secondOpinion renders a page with ImageMagick, or a PDF's with pdftoppm.
func secondOpinion(t *testing.T, path, mime string, page int, r *imaging.Raster, srgb string) image.Image {
	t.Helper()

	var drawn []byte

	if mime == imaging.PDF {
		drawn = output(t, "pdftoppm", "-png", "-cropbox", "-scale-to", "600", "-f", fmt.Sprint(page+1), "-singlefile", path)
	} else {
		// ImageMagick reads neither palettes nor faulty tile indexes in JPEG 2000.
		coder := map[string]string{imaging.TIFF: "tiff", imaging.JPEG: "jpeg", imaging.PNG: "png", imaging.JP2: "png"}[mime]
		if mime == imaging.JP2 {
			decoded := filepath.Join(t.TempDir(), "decoded.png")
			output(t, "opj_decompress", "-i", path, "-o", decoded)
			path = decoded
		}

		args := []string{fmt.Sprintf("%s:%s[%d]", coder, path, r.Directory), "-auto-orient"}
		if r.ColorSpace == imaging.RGB {
			// It would convert old-style JPEG from YCbCr twice, and apply a PNG's gamma, which libvips does not.
			args = append(args, "-set", "colorspace", "sRGB")
		}

		if r.ICCProfile != "" {
			args = append(args, "-profile", srgb)
		}
		drawn = output(t, "convert", append(args,
			"-colorspace", "sRGB", "-background", "white", "-alpha", "remove", "-scale", "600x600>", "-depth", "8", "png24:-")...)
	}

	img, err := png.Decode(bytes.NewReader(drawn))
	if err != nil {
		t.Fatal(err)
	}

	return img
}

func output(t *testing.T, program string, args ...string) []byte {
	t.Helper()

	var complaints bytes.Buffer

	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &complaints

	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, &complaints)
	}

	return out
}

func compare(t *testing.T, what string, got, want image.Image, tolerance float64) {
	t.Helper()

	shape := func(img image.Image) float64 { return float64(img.Bounds().Dx()) / float64(img.Bounds().Dy()) }
	if math.Abs(shape(got)/shape(want)-1) > 0.02 {
		t.Errorf("%s: size %v, want the shape of %v", what, got.Bounds().Size(), want.Bounds().Size())
	}

	a := pixels.Resize(got, comparedSide, comparedSide, pixels.Linear)
	b := pixels.Resize(want, comparedSide, comparedSide, pixels.Linear)

	var sum float64
	for i := range a.Pix {
		sum += math.Abs(float64(a.Pix[i]) - float64(b.Pix[i]))
	}

	if mean := sum / (3 * comparedSide * comparedSide); mean > tolerance {
		t.Errorf("%s: differs by %.1f of 255 on average", what, mean)
	}
}
