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

	// likelyGap is the longest that is believed where few numbers follow each other.
	likelyGap = 3

	maxDigits = 18
)

var (
	digitRuns = regexp.MustCompile(`[0-9]+`)
	leafSide  = regexp.MustCompile(`^[ _.-]?(recto|verso|bis|[a-z])$`)
	dateAtEnd = regexp.MustCompile(`(?:^|[^0-9])((?:1[5-9]|20)\d\d)[_.-]?(\d\d)[_.-]?(\d\d)$|(?:^|[^0-9])(\d\d)[_.-](\d\d)[_.-]((?:1[5-9]|20)\d\d)$`)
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
// as ms12_0007_300dpi, counts by the one that most other names vary in.
func seriesAmong(files []place) map[series][]numbered {
	type reading struct {
		series
		numbered
	}

	readings, sizes := make([][]reading, len(files)), map[series]int{}
	seen := map[string]bool{}

	for i, file := range files {
		stem := text.Fold(stemOf(file.name))
		isRepeat := seen[stem]
		seen[stem] = true

		for _, run := range digitRuns.FindAllStringIndex(stem, -1) {
			if run[1]-run[0] > maxDigits || isInDate(stem, run[1]) {
				continue
			}

			n := reading{series{stem[:run[0]], stem[run[1]:]}, numbered{place: file, digits: run[1] - run[0]}}
			n.number, _ = strconv.ParseInt(stem[run[0]:run[1]], 10, 64)

			if side := leafSide.FindStringSubmatch(n.after); side != nil {
				n.after, n.side = "", side[1][:1]
			}
			readings[i] = append(readings[i], n)

			if !isRepeat {
				sizes[n.series]++
			}
		}
	}

	all := map[series][]numbered{}

	for _, choices := range readings {
		// The last number that varies at all is the page's; those before it are volumes and issues.
		for _, choice := range slices.Backward(choices) {
			if sizes[choice.series] > 1 {
				all[choice.series] = append(all[choice.series], choice.numbered)

				break
			}
		}
	}

	return all
}

// isInDate reports whether the digits that end at the given place end a date.
// Days on which nothing was issued are no gap.
func isInDate(stem string, end int) bool {
	if end < len("20060102") {
		return false
	}

	m := dateAtEnd.FindStringSubmatch(stem[:end])
	if m == nil {
		return false
	}

	_, err := time.Parse("20060102", m[1]+m[2]+m[3]+m[6]+m[5]+m[4])

	return err == nil
}

func (r *Run) checkSeries(members []numbered) {
	steps := map[int64]int{}
	total := 0

	for i := 1; i < len(members); i++ {
		if step := members[i].number - members[i-1].number; step > 0 {
			steps[step]++
			total++
		}
	}

	// Shelfmarks and years rarely follow each other; rectos alone go in twos.
	var stride, widest int64

	switch {
	case steps[1] > 0 && 2*steps[1] >= total:
		stride, widest = 1, maxGap
	case steps[1] == 0 && steps[2] >= 2 && 2*steps[2] > total:
		stride, widest = 2, maxGap
	case steps[1] > 0 && 3*steps[1] >= total, total <= 2 && members[0].number <= 1:
		stride, widest = 1, likelyGap
	default:
		return
	}

	for i := 1; i < len(members); i++ {
		before, after := members[i-1], members[i]

		if step := after.number - before.number; step > stride && step <= widest+1 && step%stride == 0 {
			absent := fmt.Sprintf("%0*d", before.digits, before.number+stride)
			if step > 2*stride {
				absent += fmt.Sprintf(" to %0*d", before.digits, after.number-stride)
			}
			r.addGap(before.place, after.place, absent)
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
			r.addGap(before.place, after.place, fmt.Sprintf("%0*dv", before.digits, before.number))
		}

		if before.number != after.number && sides[after.number] == "v" {
			r.addGap(before.place, after.place, fmt.Sprintf("%0*dr", after.digits, after.number))
		}
	}
}

func (r *Run) addGap(before, after place, absent string) {
	at := after
	if !at.isNew {
		at = before
	}

	r.add(at, Finding{Check: Gap, Level: Warning, Value: "no " + absent, Limit: "consecutive numbers"},
		"the numbering skips %s, between %s and %s.", absent, before.name, after.name)
}
