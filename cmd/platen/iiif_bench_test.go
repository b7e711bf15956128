package main

import (
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"math/rand/v2"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/internal/ident"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/catalog"
)

// printedPage returns a TIFF that compresses like a scan: lines of dark strokes on grainy paper.
func printedPage(width, height int) []byte {
	page, grain := image.NewNRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 1))

	for y := range height {
		for x := range width {
			shade := 215 + grain.IntN(20)
			if y%90 < 45 && math.Sin(float64(x)/5+3*math.Sin(float64(x*7+y*11)/97)) > 0.5 {
				shade -= 170
			}
			page.SetNRGBA(x, y, color.NRGBA{R: byte(shade + 10), G: byte(shade), B: byte(shade - 20), A: 255})
		}
	}

	return sp.TIFF(sp.Page{Image: page, Tags: sp.Scanned("Acme", "Flatbed 9", 400)})
}

// publishPage publishes an item of one scan in "maps", and returns its id and its file's.
func (s *server) publishPage(scan []byte) (item, file string) {
	s.tb.Helper()

	s.addCollection()
	s.platen("upload", writeFolder(s.tb, map[string][]byte{"page.tif": scan}), "--collection", "maps", "--producer", "North", "--wait").want(exitDone)

	made := s.items()[0]
	s.call("PATCH /items/"+made.ID, `{"fields": {"title": "Plànol"}}`, nil)
	s.call("POST /items/"+made.ID+"/publish", "", nil)

	return made.ID, made.Files[0].ID
}

// discard reads an answer to its end, and returns its length.
func discard(b *testing.B, address string) int64 {
	b.Helper()

	request, _ := http.NewRequestWithContext(b.Context(), http.MethodGet, address, nil)

	response, err := http.DefaultClient.Do(request)
	if err != nil {
		b.Error(err)

		return 0
	}
	defer func() { _ = response.Body.Close() }()

	length, err := io.Copy(io.Discard, response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		b.Errorf("%s: status %d, %v", address, response.StatusCode, err)
	}

	return length
}

// processorMilliseconds returns how long a running process has computed, which other work changes less than it does a wait.
func processorMilliseconds(b *testing.B, pid int) float64 {
	b.Helper()

	const userTicks, millisecondsPerTick = 13, 10 // the place of the field, and its unit; the system's ticks follow

	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		b.Skip("needs Linux")
	}

	var user, system float64

	_, err = fmt.Sscan(strings.Join(strings.Fields(string(stat))[userTicks:], " "), &user, &system)
	testbed.OK(b, err)

	return millisecondsPerTick * (user + system)
}

func BenchmarkImages(b *testing.B) {
	const width, height, tile = 5000, 7000, 512

	s := startServer(b, backend.Local(b))
	_, file := s.publishPage(printedPage(width, height))
	random := rand.New(rand.NewPCG(2, 2))

	address := func(request string) string { return s.url + "/iiif/3/" + file + "/" + request + "/0/default.jpg" }
	p95 := func(b *testing.B, requests int, request func() string) {
		b.Helper()

		for b.Loop() {
			before := processorMilliseconds(b, s.process.Process.Pid)

			b.ReportMetric(percentile95(b, requests, func(int) string { return address(request()) }, "\xff\xd9"), "p95-ms")
			b.ReportMetric((processorMilliseconds(b, s.process.Process.Pid)-before)/float64(requests), "server-cpu-ms")
		}
	}

	// gridOf returns the requests that a viewer makes of a page at every scale.
	gridOf := func(width, height int) (whole, edge []string) {
		for factor := 1; factor*tile < 2*height; factor *= 2 {
			for side, y := factor*tile, 0; y < height; y += side {
				for x := 0; x < width; x += side {
					w, h := min(side, width-x), min(side, height-y)
					if request := fmt.Sprintf("%d,%d,%d,%d/%d,%d", x, y, w, h, w/factor, h/factor); w == side && h == side {
						whole = append(whole, request)
					} else {
						edge = append(edge, request)
					}
				}
			}
		}

		return whole, edge
	}
	anyOf := func(requests ...string) func() string {
		return func() string { return requests[random.IntN(len(requests))] }
	}

	whole, edge := gridOf(width, height)

	b.Run("stored tile", func(b *testing.B) { p95(b, 2000, anyOf(whole...)) })
	b.Run("edge tile", func(b *testing.B) { p95(b, 300, anyOf(edge...)) })
	b.Run("any tile of the grid", func(b *testing.B) { p95(b, 1000, anyOf(append(edge, whole...)...)) })
	b.Run("unaligned region", func(b *testing.B) {
		p95(b, 300, func() string {
			return fmt.Sprintf("%d,%d,512,512/max", random.IntN(width-tile), random.IntN(height-tile))
		})
	})
	b.Run("access image", func(b *testing.B) { p95(b, 21, anyOf("full/!2000,2000")) })

	b.Run("tiles beside eight of the largest", func(b *testing.B) {
		var large sync.WaitGroup

		for range 8 {
			large.Go(func() { discard(b, address("full/max")) })
		}

		p95(b, 500, anyOf(append(edge, whole...)...))
		large.Wait()
		b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")
	})

	b.Run("tile under a limit", func(b *testing.B) {
		var settings map[string]any

		s.call("GET /records/maps/settings", "", &settings)
		settings["maxImageSide"] = 2100
		testbed.OK(b, s.Call(b.Context(), http.MethodPut, "/records/maps/settings", settings, nil))

		capped, _ := gridOf(1500, 2100)
		p95(b, 200, anyOf(capped...))
	})
}

// BenchmarkAPDF copies one page's row and pyramid, because rendering thousands would take most of the time.
func BenchmarkAPDF(b *testing.B) {
	for _, pages := range []int{100, 4000} {
		b.Run(fmt.Sprint(pages, " pages"), func(b *testing.B) {
			c := backend.Local(b)
			s := startServer(b, c)
			item, file := s.publishPage(printedPage(500, 700))
			s.stop(os.Interrupt)

			store := backend.Store(b, c)

			testbed.OK(b, catalog.New(backend.Database(b, c)).Update(b.Context(), func(tx *catalog.Tx) error {
				page, err := tx.File(file)

				for i := 1; i < pages && err == nil; i++ {
					page.ID, page.Name = ident.New(), fmt.Sprintf("page%d.tif", i)
					if err = tx.AddFile(page); err == nil {
						err = store.Copy(b.Context(), archive.PyramidKey(page.ID, 1), archive.PyramidKey(file, 1))
					}
				}

				return err
			}))

			s = startServer(b, c)

			for b.Loop() {
				b.ReportMetric(float64(discard(b, s.url+"/items/"+item+"/pdf"))/1e6, "PDF-MB")
				b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")

				start := time.Now()
				_, manifest := fetch(b, s.url+"/iiif/items/"+item+"/manifest")
				b.ReportMetric(time.Since(start).Seconds(), "manifest-s")
				testbed.Equal(b, "canvases", strings.Count(manifest, `"type":"Canvas"`), pages)
			}
		})
	}
}

func BenchmarkAIIIFCollection(b *testing.B) {
	s, ids := largeCatalogue(b, backend.Local(b), benchmarkItems)

	for b.Loop() {
		_, collection := fetch(b, s.url+"/iiif/collections/maps")
		testbed.Equal(b, "manifests", strings.Count(collection, `"type":"Manifest"`), len(ids))
		b.ReportMetric(float64(len(collection))/1e6, "MB")
	}
}
