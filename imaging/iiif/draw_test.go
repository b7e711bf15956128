package iiif_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"platen/imaging/iiif"
	"platen/imaging/pyramid"
	"platen/imaging/render"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

// Odd sides, so that halving drops a pixel.
var chartSize = image.Pt(2101, 1303)

// chartAt gives the colour of each place of a chart. Red and green tell the place
// roughly, and waves of brightness show a shift of a pixel or two.
func chartAt(x, y float64) [3]float64 {
	wave := 25*math.Sin(x/14) + 25*math.Sin(y/11)

	return [3]float64{60 + 130*x/float64(chartSize.X) + wave, 60 + 130*y/float64(chartSize.Y) + wave, 128 + wave}
}

func picture(size image.Point, at func(x, y float64) [3]float64) []byte {
	img := image.NewNRGBA(image.Rectangle{Max: size})

	for y := range size.Y {
		for x := range size.X {
			c := at(float64(x)+0.5, float64(y)+0.5)
			img.SetNRGBA(x, y, color.NRGBA{R: byte(c[0] + 0.5), G: byte(c[1] + 0.5), B: byte(c[2] + 0.5), A: 255})
		}
	}

	return specimen.TIFF(specimen.Page{Image: img})
}

// stored is a pyramid's file, which counts the tiles that are read from it.
type stored struct {
	t     *testing.T
	file  []byte
	tiles int
}

func (s *stored) ReadAt(p []byte, offset int64) (int, error) {
	const longestTables = 1000

	n, err := bytes.NewReader(s.file).ReadAt(p, offset)
	if n > longestTables && bytes.HasPrefix(p, []byte{0xff, 0xd8}) {
		s.tiles++
	}

	return n, err
}

// eachEngine runs a test on the pyramid that each engine makes of a master.
func eachEngine(t *testing.T, master []byte, test func(*stored)) {
	for name, renderer := range map[string]render.Renderer{render.Builtin: {Timeout: time.Minute}, render.Libvips: render.Find()} {
		t.Run(name, func(t *testing.T) {
			if name == render.Libvips && renderer.Vips == "" {
				t.Skip("needs libvips")
			}

			s, path := &stored{t: t}, filepath.Join(t.TempDir(), "master")
			testbed.OK(t, os.WriteFile(path, master, 0o600))
			testbed.OK(t, renderer.Render(t.Context(), path, func(page render.Page) (err error) {
				s.file, err = os.ReadFile(page.Path)

				return err
			}))

			test(s)
		})
	}
}

func (s *stored) tryDrawing(limit int, request string) (iiif.Plan, []byte, error) {
	opened, err := pyramid.Open(s, int64(len(s.file)))
	if err != nil {
		return iiif.Plan{}, nil, err
	}

	p, err := plan(iiif.Present(opened.Size(), limit), request)
	if err != nil {
		return p, nil, err
	}

	s.tiles = 0
	file, _, err := p.Draw(s.t.Context(), opened, iiif.NewBudget())

	return p, file, err
}

func (s *stored) draw(limit int, request string) (iiif.Plan, image.Image, []byte) {
	s.t.Helper()

	p, file, err := s.tryDrawing(limit, request)
	testbed.OK(s.t, err)

	img, format, err := image.Decode(bytes.NewReader(file))
	testbed.OK(s.t, err)
	testbed.Equal(s.t, request, "image/"+format, p.MediaType())

	return p, img, file
}

// wantChart compares an image with the part of the chart that its request names.
func (s *stored) wantChart(limit int, request string) {
	s.t.Helper()

	p, img, _ := s.draw(limit, request)
	size, want := img.Bounds().Size(), p.Size

	if p.Degrees%180 != 0 {
		want = image.Pt(want.Y, want.X)
	}
	testbed.Equal(s.t, request, size, want)

	var difference, samples float64

	for y := 0; y < size.Y; y += 3 {
		for x := 0; x < size.X; x += 3 {
			u, v := (float64(x)+0.5)/float64(size.X), (float64(y)+0.5)/float64(size.Y)
			for range p.Degrees / 90 {
				u, v = v, 1-u
			}

			if p.Mirrored {
				u = 1 - u
			}

			wanted := chartAt(
				(float64(p.Region.Min.X)+u*float64(p.Region.Dx()))*float64(chartSize.X)/float64(p.Image.Size.X),
				(float64(p.Region.Min.Y)+v*float64(p.Region.Dy()))*float64(chartSize.Y)/float64(p.Image.Size.Y))

			r, g, b, _ := img.At(x, y).RGBA()
			for i, got := range []uint32{r, g, b} {
				difference, samples = difference+math.Abs(float64(got>>8)-wanted[i]), samples+1
			}
		}
	}

	if difference/samples > 2 {
		s.t.Errorf("%s under a limit of %d is %.1f levels from the chart", request, limit, difference/samples)
	}
}

func TestRegionsSizesAndRotationsShowTheRightPixels(t *testing.T) {
	eachEngine(t, picture(chartSize, chartAt), func(s *stored) {
		for _, request := range []string{
			"full/max", "full/1050,651", "full/1051,652", "full/!700,700", "square/400,", "full/900,300", "pct:10,20,30,40/pct:70",
			"512,512,512,512/max", "1024,0,1024,1024/512,512", "2048,1024,53,279/max", "2048,1024,53,279/27,140",
			"499,501,513,333/max", "333,777,1001,401/300,", "1999,1201,1,1/max", "700,700,60,40/^500,", "100,100,900,50/^200,400",
		} {
			s.wantChart(0, request+"/0/default.jpg")
		}

		for _, rotation := range []string{"90", "180", "270", "!0", "!90", "!180", "!270"} {
			s.wantChart(0, "300,200,900,500/450,/"+rotation+"/color.png")
			s.wantChart(0, "0,0,512,512/max/"+rotation+"/default.jpg")
		}

		for _, request := range []string{"full/max", "full/600,", "full/!400,400", "512,0,512,512/max", "1340,800,60,68/max", "700,300,90,70/^300,"} {
			s.wantChart(1400, request+"/0/default.png")
		}
	})
}

func TestOnlyTheTilesUnderARegionAreReadAndAWholeOneIsNotDecoded(t *testing.T) {
	eachEngine(t, picture(chartSize, chartAt), func(s *stored) {
		for request, want := range map[string]string{
			"512,512,512,512/max/0/default.jpg":        "1 stored",
			"1024,0,1024,1024/512,512/0/color.jpg":     "1 stored",
			"512,512,512,512/max/0/gray.jpg":           "1 drawn",
			"2048,0,53,512/max/0/default.jpg":          "1 drawn",
			"0,1024,1024,279/512,140/0/default.jpg":    "1 drawn",
			"0,0,1024,1024/300,/0/default.jpg":         "1 drawn",
			"500,512,512,512/max/0/default.jpg":        "2 drawn",
			"500,500,512,512/max/0/default.jpg":        "4 drawn",
			"full/!200,200/0/default.jpg":              "1 drawn",
			"full/!1000,1000/0/default.jpg":            "6 drawn",
			"1024,0,1024,1024/512,512/!0/default.jpg":  "1 drawn",
			"1024,0,1024,1024/512,512/360/default.jpg": "1 stored",
		} {
			_, _, file := s.draw(0, request)

			// Shared tables are put before a tile's own bytes.
			way := map[bool]string{true: "stored", false: "drawn"}[bytes.Contains(s.file, file[700:])]
			testbed.Equal(s.t, request, fmt.Sprint(s.tiles, " ", way), want)
		}
	})
}

func TestGrayHasNoColourAndBitonalNoShades(t *testing.T) {
	eachEngine(t, specimen.TIFF(specimen.Page{Image: specimen.Card(64, 64, 0)}), func(s *stored) {
		for request, want := range map[string][2]byte{"gray.png": {81, 235}, "gray.jpg": {81, 235}, "bitonal.png": {0, 255}} {
			_, img, _ := s.draw(0, "full/max/0/"+request)

			grey, ok := img.(*image.Gray)
			if !ok || math.Abs(float64(grey.GrayAt(9, 9).Y)-float64(want[0]))+math.Abs(float64(grey.GrayAt(50, 9).Y)-float64(want[1])) > 2 {
				s.t.Fatalf("%s is %T with %v and %v", request, img, img.At(9, 9), img.At(50, 9))
			}

			if shades := len(grey.Pix) - bytes.Count(grey.Pix, []byte{0}) - bytes.Count(grey.Pix, []byte{255}); want[0] == 0 && shades > 0 {
				s.t.Errorf("%s has %d grey pixels", request, shades)
			}
		}
	})
}

func TestTilesThatAreGreyOrRGBKeepTheirColours(t *testing.T) {
	vips := render.Find().Vips
	if vips == "" {
		t.Skip("needs libvips")
	}

	dir := t.TempDir()
	testbed.OK(t, os.WriteFile(filepath.Join(dir, "chart.tif"), picture(chartSize, chartAt), 0o600))

	convert := func(space, options string) *stored {
		command := exec.CommandContext(t.Context(), vips, "colourspace", "chart.tif",
			"out.tif[tile,pyramid,compression=jpeg,tile_width=512,tile_height=512,"+options+"]", space)
		command.Dir = dir
		testbed.OK(t, command.Run())

		file, err := os.ReadFile(filepath.Join(dir, "out.tif"))
		testbed.OK(t, err)

		return &stored{t: t, file: file}
	}

	const tile = "512,0,512,512/max/0/default.jpg"

	// From quality 90 on, libvips stores RGB.
	rgb := convert("srgb", "Q=95")
	rgb.wantChart(0, tile)

	_, img, _ := rgb.draw(0, tile)
	testbed.Equal(t, "an RGB tile is served as", fmt.Sprintf("%T", img), "*image.YCbCr")

	grey := convert("b-w", "Q=85")
	_, whole, _ := grey.draw(0, tile)
	_, part, _ := grey.draw(0, "500,0,100,100/max/0/default.png")
	testbed.Equal(t, "a grey pixel", color.GrayModel.Convert(part.At(62, 50)), whole.At(50, 50))
}

func TestUnderALimitEveryRegionIsAPartOfTheOneReducedPage(t *testing.T) {
	const limit = 700

	random := rand.New(rand.NewPCG(1, 2))
	noise := func(_, _ float64) [3]float64 { return [3]float64{0, 255 * random.Float64(), 0} }

	eachEngine(t, picture(image.Pt(1300, 900), noise), func(s *stored) {
		_, whole, _ := s.draw(limit, "full/max/0/default.png")
		testbed.Equal(s.t, "the whole", whole.Bounds().Size(), image.Pt(700, 485))

		for range 25 {
			at := image.Pt(random.IntN(700), random.IntN(485))
			request := fmt.Sprintf("%d,%d,%d,%d/max/0/default.png", at.X, at.Y, 1+random.IntN(200), 1+random.IntN(200))
			p, part, _ := s.draw(limit, request)

			for i := range p.Size.X * p.Size.Y {
				if x, y := i%p.Size.X, i/p.Size.X; part.At(x, y) != whole.At(at.X+x, at.Y+y) {
					s.t.Fatalf("%s differs from the whole at %d,%d", request, x, y)
				}
			}
		}

		// An enlargement has no more than that to go by.
		_, enlarged, _ := s.draw(limit, "300,200,1,1/^40,40/0/default.png")
		for i := range 40 * 40 {
			testbed.Equal(s.t, "an enlarged pixel", enlarged.At(i%40, i/40), whole.At(300, 200))
		}
	})
}

func TestAnyAcceptedRequestCanBeDrawn(t *testing.T) {
	const mostPixels = 200_000 // to keep the test quick

	random := rand.New(rand.NewPCG(4, 4))

	for _, size := range []image.Point{{1, 1}, {3, 2500}, {1025, 515}, {4099, 7}} {
		eachEngine(t, picture(size, func(_, _ float64) [3]float64 { return [3]float64{200, 200, 200} }), func(s *stored) {
			for drawn := 0; drawn < 25; {
				limit, request := random.IntN(2)*(100+random.IntN(1000)), randomRequest(random)
				if p, err := plan(iiif.Present(size, limit), request); err != nil || p.Size.X*p.Size.Y > mostPixels || p.Quality == iiif.Bitonal {
					continue
				}
				drawn++

				_, img, _ := s.draw(limit, request)

				// The margin of the last tiles must not show.
				for _, corner := range []image.Point{{}, img.Bounds().Max.Sub(image.Pt(1, 1))} {
					if r, _, _, _ := img.At(corner.X, corner.Y).RGBA(); r>>8 < 180 || r>>8 > 220 {
						s.t.Errorf("%v under %d, %s: %v is %d", size, limit, request, corner, r>>8)
					}
				}
			}
		})
	}
}

func TestATileThatIsCutShortIsDamage(t *testing.T) {
	eachEngine(t, picture(image.Pt(512, 512), chartAt), func(s *stored) {
		_, _, tile := s.draw(0, "full/max/0/default.jpg")
		lost := tile[len(tile)/2:]
		s.file = bytes.Replace(s.file, lost, make([]byte, len(lost)), 1)

		for _, request := range []string{"full/max/0/default.jpg", "full/max/0/default.png"} {
			if _, _, err := s.tryDrawing(0, request); !errors.Is(err, pyramid.ErrDamaged) {
				s.t.Errorf("%s: %v", request, err)
			}
		}
	})
}
