package check

import (
	"cmp"
	"fmt"
	"slices"

	"platen/imaging"
)

const (
	// reach is how many pages on each side are a page's neighbours.
	reach = 5

	// steadyPages is how many like pages on each side make a change a lasting one.
	steadyPages = 3

	defaultSizeTolerancePercent = 15

	// ppiTolerance allows for a camera that is refocused as a book gets thinner.
	ppiTolerance = 0.02
)

// traits is what pages are expected to share.
type traits struct {
	width, height              int
	ppi                        float64
	resolution, depth, profile string
	bitsAndModel               string
}

func traitsOf(r *imaging.Raster) traits {
	return traits{int(r.Width), int(r.Height), float64(max(r.PPIX, r.PPIY)), resolutionOf(r), depthOf(r), profileOf(r), bitsAndModel(r)}
}

// aspect is one way in which a page can stand out.
type aspect struct {
	check, subject string
	value          func(t *traits) string
	alike          func(a, b *traits, sizeTolerance float64) bool
}

var aspects = []aspect{
	{UnlikeSize, "size", func(t *traits) string { return fmt.Sprintf("%d x %d pixels", t.width, t.height) }, alikeInSize},
	{
		UnlikeResolution, "resolution", func(t *traits) string { return t.resolution },
		func(a, b *traits, _ float64) bool { return near(a.ppi, b.ppi, ppiTolerance) },
	},
	{UnlikeDepth, "depth", func(t *traits) string { return t.depth }, func(a, b *traits, _ float64) bool { return a.depth == b.depth }},
	{UnlikeProfile, "colour profile", func(t *traits) string { return t.profile }, func(a, b *traits, _ float64) bool { return a.profile == b.profile }},
}

func (a aspect) fact(t *traits) string {
	switch a.check {
	case UnlikeSize:
		return fmt.Sprintf("%d x %d", t.width, t.height)
	case UnlikeDepth:
		return t.bitsAndModel
	default:
		return fact(a.value(t))
	}
}

// alikeInSize compares long side with long and short with short, so that turning a page changes nothing.
func alikeInSize(a, b *traits, tolerance float64) bool {
	return near(float64(max(a.width, a.height)), float64(max(b.width, b.height)), tolerance) &&
		near(float64(min(a.width, a.height)), float64(min(b.width, b.height)), tolerance)
}

func near(a, b, tolerance float64) bool { return max(a, b) <= min(a, b)*(1+tolerance) }

// checkNeighbours flags a page that differs from most of those around it, and
// the first page of a change that lasts.
func (r *Run) checkNeighbours(leaves []*leaf, aspects []aspect) {
	if r.profile.Neighbours.Off || len(leaves) < 3 {
		return
	}

	// A PDF page of text has no pixels to compare.
	leaves = slices.DeleteFunc(slices.Clone(leaves), func(l *leaf) bool { return l.traits.width == 0 })
	tolerance := cmp.Or(r.profile.Neighbours.SizeTolerancePercent, defaultSizeTolerancePercent) / 100

	for _, a := range aspects {
		alike := func(x, y *leaf) bool { return a.alike(&x.traits, &y.traits, tolerance) }

		for i, l := range leaves {
			facts := Facts{}

			other, wording := usualAround(leaves, i, alike), "the %s is %s, but the pages around it have %s."
			if other == nil {
				other = beforeChange(leaves, i, alike)
				wording = "from here on the %s is %s, but the pages before have %s."
				facts["lasting"] = "true"
			}

			if other != nil {
				value, limit := a.value(&l.traits), a.value(&other.traits)
				facts["found"], facts["usual"] = a.fact(&l.traits), a.fact(&other.traits)
				r.add(l.place, Finding{Check: a.check, Level: Warning, Value: value, Limit: limit, Facts: facts}, wording, a.subject, value, limit)
			}
		}
	}
}

// usualAround returns a page that stands for the majority around page i, if page i is not one of them.
func usualAround(leaves []*leaf, i int, alike func(a, b *leaf) bool) *leaf {
	start := max(0, min(i-reach, len(leaves)-2*reach-1))
	window := leaves[start:min(len(leaves), start+2*reach+1)]

	isUsual := func(l *leaf) bool {
		like := 0

		for _, other := range window {
			if alike(l, other) {
				like++
			}
		}

		return 2*like > len(window)
	}

	if isUsual(leaves[i]) {
		return nil
	}

	if at := slices.IndexFunc(window, isUsual); at >= 0 {
		return window[at]
	}

	return nil
}

// beforeChange returns the page before page i, if a steady run ends there and another starts.
func beforeChange(leaves []*leaf, i int, alike func(a, b *leaf) bool) *leaf {
	if i < steadyPages || i+steadyPages > len(leaves) || alike(leaves[i-1], leaves[i]) || usualAround(leaves, i-1, alike) != nil {
		return nil
	}

	for n := 1; n < steadyPages; n++ {
		if !alike(leaves[i-1], leaves[i-1-n]) || !alike(leaves[i], leaves[i+n]) {
			return nil
		}
	}

	return leaves[i-1]
}
