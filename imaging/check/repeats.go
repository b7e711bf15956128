package check

import (
	"cmp"
	"fmt"
	"strconv"
)

const (
	defaultMaxInkPercent      = 0.015
	defaultMinLikenessPercent = 45
	defaultWithinPages        = 20
	maxWithinPages            = 200
)

func (r *Run) maxInk() float64 { return cmp.Or(r.profile.Blank.MaxInkPercent, defaultMaxInkPercent) }

func (r *Run) isBlank(look Look) bool {
	return look.Version == lookVersion && look.InkPercent <= r.maxInk()
}

func (r *Run) checkBlanks(leaves []leaf) {
	for _, l := range leaves {
		if !r.profile.Blank.Off && r.isBlank(l.look) {
			value, limit := fmt.Sprintf("%g%% marked", l.look.InkPercent), fmt.Sprintf("more than %g%% marked", r.maxInk())
			r.add(l.place, Finding{Check: Blank, Level: Warning, Value: value, Limit: limit, Facts: Facts{"found": fmt.Sprint(l.look.InkPercent)}},
				"the page looks blank: it is %s, and a page with content is %s.", value, limit)
		}
	}
}

// checkSameBytes flags every one of a set of identical files, since none is more the original than another.
func (r *Run) checkSameBytes() {
	for _, copies := range r.byBytes {
		if r.profile.Duplicates.Off || len(copies) < 2 {
			continue
		}

		for i, at := range copies {
			others := copies[0].path
			if i == 0 {
				others = copies[1].path
			}

			facts := Facts{"other": others, "copies": strconv.Itoa(len(copies))}
			if len(copies) > 2 {
				others += " and " + count(len(copies)-2, "other file")
			}

			r.add(at, Finding{Check: Duplicate, Level: Warning, Value: "the same bytes as " + others, Limit: "each file once", Facts: facts},
				"the file has the same bytes as %s; each is kept.", others)
		}
	}
}

// checkLookAlikes compares each page with those shortly before it, which is
// where an operator who has lost their place takes up again.
func (r *Run) checkLookAlikes(leaves []*leaf) {
	rule := r.profile.Duplicates
	if rule.Off || len(leaves) < 2 {
		return
	}

	within, least := cmp.Or(rule.WithinPages, defaultWithinPages), cmp.Or(rule.MinLikenessPercent, defaultMinLikenessPercent)
	recent, flagged := make([]*pattern, within+1), make([]bool, len(leaves))

	flag := func(i, other int, likeness float64) {
		if !flagged[i] {
			flagged[i] = true
			value, limit := fmt.Sprintf("%.0f%% like %s", likeness, leaves[other].place), fmt.Sprintf("less than %g%% alike", least)
			facts := Facts{"found": fmt.Sprintf("%.0f", likeness), "other": leaves[other].path, "otherPage": strconv.Itoa(leaves[other].page)}
			r.add(leaves[i].place, Finding{Check: LookAlike, Level: Warning, Value: value, Limit: limit, Facts: facts},
				"the page may have been scanned twice: it is %s, and different pages are %s.", value, limit)
		}
	}

	for i, l := range leaves {
		var own *pattern
		if !r.isBlank(l.look) {
			own = patternOf(l.look)
		}
		recent[i%len(recent)] = own

		for j := i - 1; own != nil && j >= max(0, i-within); j-- {
			other, theirs := leaves[j], recent[j%len(recent)]
			sameBytes := l.origin != other.origin && l.sha256 != "" && l.sha256 == other.sha256

			if theirs == nil || sameBytes || !l.isNew && !other.isNew {
				continue
			}

			if likeness := own.likeness(theirs, least); likeness >= least {
				flag(i, j, likeness)
				flag(j, i, likeness)

				break
			}
		}
	}
}
