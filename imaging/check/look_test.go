package check

import (
	"encoding/json"
	"fmt"
	"image"
	"maps"
	"slices"
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed"
)

// looking returns the pages of a book that have the given looks, as they come back from being stored.
func looking(tb testing.TB, looks ...Look) []Page {
	tb.Helper()

	pages := book(len(looks))

	for i := range pages {
		stored, err := json.Marshal(looks[i : i+1])
		testbed.OK(tb, err)
		testbed.OK(tb, json.Unmarshal(stored, &pages[i].Looks))
	}

	return pages
}

func flagged(profile *Profile, items ...[]Page) (lines []string) {
	for _, f := range findingsOf(profile, items...) {
		lines = append(lines, f.Path+" "+f.Check)
	}

	return lines
}

func TestBlankPagesAreToldFromNearlyBlankOnes(t *testing.T) {
	for name, kind := range blanks {
		page := printed(kind, 1)
		twice := looking(t, lookOf(t, scan(page, 1)), lookOf(t, scan(page, 2)))

		testbed.Equal(t, name, flagged(nil, twice), []string{"p1.tif blank", "p2.tif blank"})
		testbed.Equal(t, name+", switched off", flagged(&Profile{Blank: BlankRule{Off: true}}, twice), nil)
	}

	for name, kind := range nearlyBlanks {
		pages := looking(t, lookOf(t, scan(printed(kind, 1), 1)), lookOf(t, scan(printed(kind, 2), 2)))

		testbed.Equal(t, name, flagged(nil, pages), nil)
		testbed.Equal(t, name+", with a higher limit", len(flagged(&Profile{Blank: BlankRule{MaxInkPercent: 1}}, pages)), 2)
	}

	testbed.Equal(t, "a picture of smooth areas", flagged(nil, looking(t, lookOf(t, specimen.Card(600, 400, 0)))), nil)
	testbed.Equal(t, "a page with no look", flagged(nil, looking(t, Look{})), nil)
}

func TestAPageScannedTwiceIsToldFromAnotherOfItsLayout(t *testing.T) {
	for name, kind := range layouts {
		page := printed(kind, 1)
		pages := looking(t, lookOf(t, scan(page, 1)), lookOf(t, scan(printed(kind, 2), 1)), lookOf(t, scan(page, 3)))
		want := []string{"p1.tif look-alike", "p3.tif look-alike"}

		testbed.Equal(t, name, flagged(nil, pages), want)
		testbed.Equal(t, name+", loose", flagged(nil, singly(pages)...), want)
		testbed.Equal(t, name+", too far apart", flagged(&Profile{Duplicates: DuplicateRule{WithinPages: 1}}, pages), nil)

		pages[2].SHA256 = pages[0].SHA256
		testbed.Equal(t, name+", the same file", flagged(nil, pages), []string{"p1.tif duplicate", "p3.tif duplicate"})
	}
}

func TestAPageOfAnyShapeCanBeLookedAt(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {2, 3}, {1, 900}, {3000, 2}, {64, 64}, {65, 700}, {513, 513}, {5000, 90}} {
		look := lookOf(t, specimen.Card(size.X, size.Y, 0))

		if !(look.InkPercent >= 0 && look.InkPercent <= 100) {
			t.Errorf("%v: %g%% is marked", size, look.InkPercent)
		}
	}
}

func BenchmarkLookAt(b *testing.B) {
	p := pyramidOf(b, scan(printed(layouts["book"], 1), 1))

	for b.Loop() {
		_, err := LookAt(p)
		testbed.OK(b, err)
	}
}

// BenchmarkRates measures hits and false alarms, on other seeds than the limits were set by.
func BenchmarkRates(b *testing.B) {
	const pages, firstSeed = 40, 2000

	run := NewRun(nil)

	for _, kinds := range []map[string]func(printer){blanks, nearlyBlanks, layouts} {
		for _, name := range slices.Sorted(maps.Keys(kinds)) {
			b.Run(name, func(b *testing.B) {
				var blank, twice, pairs, mistaken float64
				var earlier []*pattern

				alike := func(p, q *pattern) bool { return p != nil && q != nil && p.likeness(q, 0) >= defaultMinLikenessPercent }

				for seed := uint64(firstSeed); seed < firstSeed+pages; seed++ {
					page := printed(kinds[name], seed)

					look := lookOf(b, scan(page, seed))
					if run.isBlank(look) {
						blank++

						continue
					}

					for _, other := range earlier {
						if pairs++; alike(patternOf(look), other) {
							mistaken++
						}
					}
					earlier = append(earlier, patternOf(look))

					if layouts[name] != nil && alike(patternOf(look), patternOf(lookOf(b, scan(page, seed+2*pages)))) {
						twice++
					}
				}

				b.ReportMetric(blank, fmt.Sprintf("blank/%d", pages))
				b.ReportMetric(twice, fmt.Sprintf("rescans-found/%d", pages))
				b.ReportMetric(mistaken, fmt.Sprintf("mistaken/%g-pairs", pairs))
			})
		}
	}
}
