package check_test

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"platen/imaging/check"
	"platen/imaging/pyramid"
	"platen/imaging/render"
	"platen/internal/corpus"
	"platen/internal/testbed"
)

// flags reports whether a check flags any of some pages.
func flags(b *testing.B, name string, looks ...check.Look) bool {
	b.Helper()

	run := check.NewRun(nil)
	run.Item(check.Looking(b, looks...))

	return slices.ContainsFunc(run.Findings(), func(f check.Finding) bool { return f.Check == name })
}

// BenchmarkRealScans prints the pages of the corpus that are flagged, for a
// reader to judge, and counts those that are recognised after a simulated rescan.
func BenchmarkRealScans(b *testing.B) {
	const side = 1100

	var (
		names            []string
		looks            []check.Look
		rescanned, found float64
	)

	for _, scan := range corpus.Scans(b) {
		master := filepath.Join(b.TempDir(), "master")

		content, err := os.ReadFile(scan.Path)
		testbed.OK(b, err)
		testbed.OK(b, os.WriteFile(master, content, 0o600))

		testbed.OK(b, render.Find().Render(b.Context(), master, func(page render.Page) error {
			names, looks = append(names, fmt.Sprintf("%s#%d", scan.File, page.Number)), append(looks, page.Look)
			if max(page.Size.X, page.Size.Y) < 700 {
				return nil
			}

			grey, seed := greyOf(b, page.Path, side), uint64(len(looks))
			if rescanned++; flags(b, check.LookAlike, check.LookOf(b, check.Rescan(grey, seed)), check.LookOf(b, check.Rescan(grey, seed+100))) {
				found++
			}

			return nil
		}))
	}

	for i, look := range looks {
		if flags(b, check.Blank, look) {
			fmt.Println("blank:", names[i])
		}

		for j := range i {
			if flags(b, check.LookAlike, looks[j], look) {
				fmt.Println("alike:", names[j], names[i])
			}
		}
	}

	b.ReportMetric(float64(len(looks)), "pages")
	b.ReportMetric(found, fmt.Sprintf("rescans-found/%g", rescanned))
}

func greyOf(b *testing.B, path string, side int) *image.Gray {
	b.Helper()

	file, err := os.ReadFile(path)
	testbed.OK(b, err)

	p, err := pyramid.Open(bytes.NewReader(file), int64(len(file)))
	testbed.OK(b, err)

	img, err := p.Scaled(pyramid.Fit(p.Size(), image.Pt(side, side)))
	testbed.OK(b, err)

	grey := image.NewGray(img.Bounds())
	draw.Draw(grey, grey.Rect, img, image.Point{}, draw.Src)

	return grey
}
