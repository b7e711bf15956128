package check

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/internal/text"
)

const (
	// maxGap is the longest run of absent numbers that is taken for a gap. A
	// wider jump starts another series, as from page 0312 to target 9001.
	maxGap = 100

	// likelyGap is the longest gap that is reported where few numbers follow each other.
	likelyGap = 3

	maxDigits = 18
)

var (
	digitRuns = regexp.MustCompile(`[0-9]+`)
	leafSide  = regexp.MustCompile(`^[ _.-]?(recto|verso|bis|[a-z])$`)
	datelike  = regexp.MustCompile(`(?:^|\D)((?:1[5-9]|20)\d\d(?:\d{4}|[ _.-]\d\d[ _.-]\d\d)|\d\d[ _.-]\d\d[ _.-](?:1[5-9]|20)\d\d)(?:\D|$)`)
)

// numbered is a file name taken apart around one of its numbers.
type numbered struct {
	place

	number int64
	digits int
	side   string // r, v or another letter after the number
}

// series is what the names of a sequence share.
type series struct{ before, after string }

func stemOf(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// checkNumbering looks for absent numbers in each series of names.
func (r *Run) checkNumbering(files []place) {
	if len(files) < 2 {
		return
	}

	for _, members := range seriesAmong(files) {
		slices.SortStableFunc(members, func(a, b numbered) int {
			return cmp.Or(cmp.Compare(a.number, b.number), strings.Compare(a.side, b.side))
		})
		r.checkSeries(members)
		r.checkSides(members)
	}
}

// seriesAmong puts each name in one series. A name with several numbers, such
// as ms12_0007_300dpi, counts by the last in which another name differs from it.
func seriesAmong(files []place) map[series][]numbered {
	type reading struct {
		series
		numbered
	}

	readings, sizes := make([][]reading, len(files)), map[series]int{}
	seen := map[string]bool{}

	for i, file := range files {
		stem := text.Fold(stemOf(file.name))
		dateFrom, dateTo := dateIn(stem)
		isRepeat := seen[stem]
		seen[stem] = true

		for _, run := range digitRuns.FindAllStringIndex(stem, -1) {
			if run[1]-run[0] > maxDigits || run[0] >= dateFrom && run[1] <= dateTo {
				continue
			}

			n := reading{series{stem[:run[0]], stem[run[1]:]}, numbered{place: file, digits: run[1] - run[0]}}
			n.number, _ = strconv.ParseInt(stem[run[0]:run[1]], 10, 64)

			if side := leafSide.FindStringSubmatch(n.after); side != nil {
				n.after = ""
				n.side = side[1][:1]
			}
			readings[i] = append(readings[i], n)

			if !isRepeat {
				sizes[n.series]++
			}
		}
	}

	all := map[series][]numbered{}

	for _, choices := range readings {
		for _, choice := range slices.Backward(choices) {
			if sizes[choice.series] > 1 {
				all[choice.series] = append(all[choice.series], choice.numbered)

				break
			}
		}
	}

	return all
}

// dateIn returns where a name has a date, or zeros. Days on which nothing was issued are no gap.
func dateIn(stem string) (from, to int) {
	if len(stem) < len("20060102") {
		return 0, 0
	}

	for _, m := range datelike.FindAllStringSubmatchIndex(stem, -1) {
		digits := strings.Join(digitRuns.FindAllString(stem[m[2]:m[3]], -1), "")

		for _, layout := range []string{"20060102", "02012006", "01022006"} {
			if _, err := time.Parse(layout, digits); err == nil {
				return m[2], m[3]
			}
		}
	}

	return 0, 0
}

// paceOf returns the step of a series and the longest gap to report in it, or zeros if the numbers do not count anything.
func paceOf(members []numbered) (stride, widest int64) {
	steps := map[int64]int{}
	total := 0

	for i := 1; i < len(members); i++ {
		if step := members[i].number - members[i-1].number; step > 0 {
			steps[step]++
			total++
		}
	}

	// Numbers that start at one or have leading zeros are a counter's. Others may be years or shelfmarks.
	first := members[0]
	isCounter := first.number <= 1 || first.digits > len(strconv.FormatInt(first.number, 10))

	widest = maxGap
	if !isCounter {
		widest = min(max(int64(total), likelyGap), maxGap)
	}

	switch {
	case steps[1] > 0 && 2*steps[1] >= total:
		return 1, widest
	case steps[1] == 0 && steps[2] >= 2 && 2*steps[2] > total: // rectos alone
		return 2, widest
	case isCounter && (3*steps[1] >= total || total <= 2):
		return 1, likelyGap
	default:
		return 0, 0
	}
}

func (r *Run) checkSeries(members []numbered) {
	stride, widest := paceOf(members)

	for i := 1; i < len(members) && stride > 0; i++ {
		before, after := members[i-1], members[i]
		isNewYear := before.digits == len("200612") && before.number%100 == 12 && after.number == before.number+89

		if step := after.number - before.number; step > stride && step <= widest+1 && step%stride == 0 && !isNewYear {
			first, last := fmt.Sprintf("%0*d", before.digits, before.number+stride), ""
			if step > 2*stride {
				last = fmt.Sprintf("%0*d", before.digits, after.number-stride)
			}
			r.addGap(before.place, after.place, first, last)
		}
	}
}

// checkSides finds a leaf with one side only, where most leaves have two. The
// first may lack its recto and the last its verso.
func (r *Run) checkSides(members []numbered) {
	sides := map[int64]string{}
	for _, m := range members {
		if (m.side == "r" || m.side == "v") && !strings.Contains(sides[m.number], m.side) {
			sides[m.number] += m.side
		}
	}

	whole := 0
	for _, has := range sides {
		whole += len(has) - 1
	}

	for i := 1; i < len(members) && 2*whole >= len(sides); i++ {
		before, after := members[i-1], members[i]

		if before.number != after.number && sides[before.number] == "r" {
			r.addGap(before.place, after.place, fmt.Sprintf("%0*dv", before.digits, before.number), "")
		}

		if before.number != after.number && sides[after.number] == "v" {
			r.addGap(before.place, after.place, fmt.Sprintf("%0*dr", after.digits, after.number), "")
		}
	}
}

// addGap reports the absent numbers from first to last, or first alone.
func (r *Run) addGap(before, after place, first, last string) {
	absent, facts := first, Facts{"first": first, "before": before.name, "after": after.name}
	if last != "" {
		absent = first + " to " + last
		facts["last"] = last
	}

	at := after
	if !at.isNew {
		at = before
	}

	r.add(at, Finding{Check: Gap, Level: Warning, Value: "no " + absent, Limit: "consecutive numbers", Facts: facts},
		"the numbering skips %s, between %s and %s.", absent, before.name, after.name)
}
