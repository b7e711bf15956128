package render_test

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"platen/imaging/pyramid"
	"platen/imaging/render"
	sp "platen/internal/specimen"
)

func withVips(t *testing.T) render.Renderer {
	t.Helper()

	r := render.Find()
	if r.Vips == "" || r.TIFF2RGBA == "" || r.OpjDecompress == "" {
		if os.Getenv("CI") != "" {
			t.Fatal("vips, tiff2rgba and opj_decompress must be installed")
		}
		t.Skip("needs vips, tiff2rgba and opj_decompress")
	}

	return r
}

func builtin(*testing.T) render.Renderer { return render.Renderer{Timeout: time.Minute} }

// withProgram returns a renderer whose vips is a shell script.
func withProgram(t *testing.T, script string) render.Renderer {
	t.Helper()

	if runtime.GOOS != "linux" {
		t.Skip("needs Linux")
	}

	path := filepath.Join(t.TempDir(), "vips")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}

	return render.Renderer{Vips: path, Timeout: time.Minute, Memory: render.DefaultMemory}
}

// draw renders a master and returns each page, scaled to fit a square.
func draw(t *testing.T, r render.Renderer, master []byte, side int) ([]image.Image, error) {
	t.Helper()

	path := filepath.Join(t.TempDir(), "master")
	if err := os.WriteFile(path, master, 0o600); err != nil {
		t.Fatal(err)
	}

	var pages []image.Image

	err := r.Render(t.Context(), path, func(page render.Page) error {
		if page.Look.Complaint != "" {
			t.Errorf("page %d: %s", page.Number, page.Look.Complaint)
		}

		data, err := os.ReadFile(page.Path)
		if err != nil {
			return err
		}

		p, err := pyramid.Open(strings.NewReader(string(data)), int64(len(data)))
		if err != nil {
			return err
		}

		img, err := p.Scaled(pyramid.Fit(page.Size, image.Pt(side, side)))
		pages = append(pages, img)

		return err
	})

	return pages, err
}

func mustDraw(t *testing.T, r render.Renderer, master []byte) []image.Image {
	t.Helper()

	pages, err := draw(t, r, master, 600)
	if err != nil {
		t.Fatal(err)
	}

	return pages
}

// look describes a rendered card: its size and which quarter is red.
func look(img image.Image) string {
	size := img.Bounds().Size()
	seen := fmt.Sprintf("%dx%d", size.X, size.Y)

	for i, quarter := range []string{"top-left", "top-right", "bottom-left", "bottom-right"} {
		switch at := img.At(size.X*(1+i%2*2)/4, size.Y*(1+i/2*2)/4); {
		case alike(at, sp.Red):
			seen += " " + quarter
		case !alike(at, sp.Paper):
			seen += fmt.Sprintf(" (%s is %v)", quarter, at)
		}
	}

	return seen
}

func alike(a, b color.Color) bool {
	ar, ag, ab, _ := a.RGBA()
	br, bg, bb, _ := b.RGBA()
	apart := func(x, y uint32) uint32 { return (max(x, y) - min(x, y)) >> 8 }

	return max(apart(ar, br), apart(ag, bg), apart(ab, bb)) <= 8
}

// fallbackOnly returns a renderer whose vips refuses masters but not converted files.
func fallbackOnly(t *testing.T) render.Renderer {
	t.Helper()

	r := withVips(t)
	r.Vips = withProgram(t, fmt.Sprintf(`case "$2" in input.*) exit 1;; esac; exec %q "$@"`, r.Vips)).Vips

	return r
}

// commandOnly returns a renderer that starts vips for each operation, as on macOS and Windows.
func commandOnly(t *testing.T) render.Renderer {
	t.Helper()

	r := withVips(t)
	r.Residents = nil

	return r
}

var engines = map[string]func(*testing.T) render.Renderer{
	"libvips": withVips, "libvips as a command": commandOnly, "tiff2rgba": fallbackOnly, "builtin": builtin,
}

func TestEveryOrientationComesOutUpright(t *testing.T) {
	upright := []string{
		"60x40 top-left", "60x40 top-right", "60x40 bottom-right", "60x40 bottom-left",
		"40x60 top-left", "40x60 top-right", "40x60 bottom-right", "40x60 bottom-left",
	}

	var pages []sp.Page
	for i := range upright {
		pages = append(pages, sp.Page{Image: sp.Card(60, 40, 0), Tags: sp.Tags{274: sp.Short(uint16(i + 1))}})
	}

	for name, engine := range engines {
		t.Run(name, func(t *testing.T) {
			drawn := mustDraw(t, engine(t), sp.TIFF(pages...))
			if len(drawn) != len(upright) {
				t.Fatalf("%d pages", len(drawn))
			}

			for i, page := range drawn {
				if got := look(page); got != upright[i] {
					t.Errorf("orientation %d: %s, want %s", i+1, got, upright[i])
				}
			}
		})
	}
}

func TestPagesAreDrawnAndThumbnailsAreNot(t *testing.T) {
	master := sp.TIFF(
		sp.Page{Image: sp.Card(12, 8, 0), Tags: sp.Tags{254: sp.Long(1)}},
		sp.Page{Image: sp.Card(1800, 1200, 0)},
		sp.Page{Image: sp.Card(400, 500, 0)},
	)

	for name, engine := range engines {
		t.Run(name, func(t *testing.T) {
			pages := mustDraw(t, engine(t), master)
			if len(pages) != 2 || look(pages[0]) != "600x400 top-left" || look(pages[1]) != "400x500 top-left" {
				t.Errorf("%d pages; the first is %s", len(pages), look(pages[0]))
			}
		})
	}
}

func TestAPDFIsDrawnAtTheResolutionOfItsScans(t *testing.T) {
	pages := mustDraw(t, withVips(t), sp.PDF(144, sp.Card(300, 200, 0), sp.Card(100, 400, 0)))

	if len(pages) != 2 || look(pages[0]) != "300x200 top-left" || look(pages[1]) != "100x400 top-left" {
		t.Errorf("%d pages; the first is %s", len(pages), look(pages[0]))
	}
}

func TestTransparencyShowsAsWhite(t *testing.T) {
	for name, engine := range map[string]func(*testing.T) render.Renderer{"libvips": withVips, "builtin": builtin} {
		t.Run(name, func(t *testing.T) {
			page := mustDraw(t, engine(t), sp.PNG(image.NewNRGBA64(image.Rect(0, 0, 20, 20))))[0]

			if !alike(page.At(10, 10), color.White) {
				t.Errorf("got %v", page.At(10, 10))
			}
		})
	}
}

// flat returns a TIFF of 48 x 48 pixels that all have the same 8-bit samples.
func flat(tags sp.Tags, samples ...byte) []byte {
	// The builder writes three bytes for each pixel, so a wider image carries the samples.
	carrier := image.NewNRGBA(image.Rect(0, 0, 16*len(samples), 48))
	for i := range 48 * 48 * len(samples) {
		carrier.Pix[i/3*4+i%3], carrier.Pix[i/3*4+3] = samples[i%len(samples)], 255
	}

	all := sp.Tags{256: sp.Long(48), 258: sp.Short(8), 277: sp.Short(uint16(len(samples)))}
	maps.Copy(all, tags)

	return sp.TIFF(sp.Page{Image: carrier, Tags: all})
}

func TestKindsThatLibvipsAloneMisdrawsKeepTheirColour(t *testing.T) {
	for name, c := range map[string]struct {
		master []byte
		want   color.Color
	}{
		"Lab with alpha":             {flat(sp.Tags{262: sp.Short(8), 338: sp.Short(2)}, 128, 0, 0, 255), color.Gray{Y: 119}},
		"RGB with infrared":          {flat(sp.Tags{338: sp.Short(0)}, 200, 30, 30, 0), sp.Red},
		"RGB with alpha and another": {flat(sp.Tags{338: sp.Short(2, 0)}, 200, 30, 30, 255, 0), sp.Red},
		"uncompressed YCbCr":         {flat(sp.Tags{262: sp.Short(6), 530: sp.Short(1, 1)}, 81, 99, 213), sp.Red},
	} {
		if got := mustDraw(t, withVips(t), c.master)[0].At(20, 20); !alike(got, c.want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func wantFailure(t *testing.T, err error, says string) {
	t.Helper()

	if _, ok := errors.AsType[*render.Failure](err); !ok || !strings.Contains(err.Error(), says) {
		t.Errorf("got %v, want a failure that says %q", err, says)
	}
}

func TestWhatCannotBeDrawnFailsWithItsCause(t *testing.T) {
	t.Run("a renderer that hangs", func(t *testing.T) {
		r := withProgram(t, "sleep 600")
		r.Timeout = 200 * time.Millisecond

		_, err := draw(t, r, sp.Scan(1), 100)
		wantFailure(t, err, "took more than 200ms")
	})

	t.Run("a renderer that crashes", func(t *testing.T) {
		_, err := draw(t, withProgram(t, "kill -ABRT $$"), sp.Scan(1), 100)
		wantFailure(t, err, "aborted")
	})

	t.Run("a renderer that writes nothing", func(t *testing.T) {
		_, err := draw(t, withProgram(t, "exit 0"), sp.Scan(1), 100)
		wantFailure(t, err, "wrote no image")
	})

	t.Run("a JP2 that no program decodes", func(t *testing.T) {
		_, err := draw(t, withVips(t), sp.JP2Headers(30, 20, nil), 100)
		wantFailure(t, err, "opj_decompress")
	})

	t.Run("a JPEG whose data stops early", func(t *testing.T) {
		whole := sp.JPEG(sp.Card(900, 900, 0), 90)

		_, err := draw(t, withVips(t), append(whole[:len(whole)/2], 0xff, 0xd9), 100)
		wantFailure(t, err, "remature end")
	})

	t.Run("a tiled TIFF with a tile that does not decode", func(t *testing.T) {
		tiled := sp.Tags{
			259: sp.Short(8), 273: {}, 278: {}, 279: {},
			322: sp.Long(16), 323: sp.Long(16), 324: sp.Long(8), 325: sp.Long(700),
		}

		_, err := draw(t, withVips(t), sp.TIFF(sp.Page{Image: sp.Card(16, 16, 0), Tags: tiled}), 100)
		wantFailure(t, err, "tiff2rgba")
	})

	t.Run("a PDF without libvips", func(t *testing.T) {
		_, err := draw(t, builtin(t), sp.PDF(72, sp.Card(30, 20, 0)), 100)
		wantFailure(t, err, "preview needs libvips")
	})
}

func TestAChildHasAMemoryLimitAndNoCredentials(t *testing.T) {
	t.Setenv("PLATEN_S3_SECRET_KEY", "secret")

	r := withProgram(t, `until [ "$(ulimit -d)" != unlimited ]; do :; done; echo "limit=$(ulimit -d) key=$PLATEN_S3_SECRET_KEY." >&2; exit 1`)
	r.Memory = 512 << 20

	_, err := draw(t, r, sp.PNG(sp.Card(4, 4, 0)), 100)
	wantFailure(t, err, "limit=524288 key=.")
}
