package check

import (
	"encoding/binary"
	"image"
	"math"
	"math/bits"
)

// A pattern is a grid of samples over the page. Each compares the two diagonals
// of a small square, which cancels whatever runs straight across or down:
// lines of text, margins, rules and borders. What is left is where the words
// and gaps fall, and pages of one layout do not share that.
const (
	gridSide     = 64
	patternBytes = 2 * gridSide * gridSide / 8

	quarterCells = 2.0 // the side of a quarter of the square, in cells
	blurCells    = 2.0

	faintestSample = 0.5 // grey levels
	strongShare    = 0.3 // of the typical sample, below which one counts as neither sign

	// With fewer samples, pages that differ only in a word or a number would pass for the same.
	fewestSamples = gridSide * gridSide / 8

	// Regions are matched one by one, each a little out of place, which takes up a turn or a change of scale.
	regions    = 4
	regionSide = gridSide / regions
	wholeSlack = 2
	localSlack = 1

	// A region with fewer samples on its two pages together has no say.
	fewestInRegion = regionSide * regionSide / 2
)

// pattern has a bit for each sample that is clearly above zero, and one for each that is clearly below.
type pattern struct{ above, below [gridSide]uint64 }

// tracePattern samples a page on a grid that is centred on its content, so that it moves with the page.
func tracePattern(s *sums, paper image.Rectangle) []byte {
	cellX, cellY := float64(s.size.X-1)/gridSide, float64(s.size.Y-1)/gridSide
	if min(cellX, cellY) < 1 {
		return nil
	}

	quarter := image.Pt(int(quarterCells*cellX+0.5), int(quarterCells*cellY+0.5))
	blur := image.Pt(int(blurCells*cellX/2+0.5), int(blurCells*cellY/2+0.5))
	inside := image.Rectangle{paper.Min.Add(quarter).Add(blur), paper.Max.Sub(quarter).Sub(blur)}

	// Unblurred, the lines of a page that lies askew would beat against the edges of the square.
	s = s.blurred(image.Rectangle{Max: s.size.Sub(image.Pt(1, 1))}, blur).sums()

	sample := func(x, y int) float64 {
		if !image.Pt(x, y).In(inside) {
			return 0
		}

		left, top, right, bottom := x-quarter.X, y-quarter.Y, x+quarter.X, y+quarter.Y
		falling, rising := s.total(left, top, x, y)+s.total(x, y, right, bottom), s.total(x, top, right, y)+s.total(left, y, x, bottom)

		return (falling - rising) / float64(quarter.X*quarter.Y)
	}

	centreX, centreY, typical := centreOf(inside, sample)
	least := max(faintestSample, strongShare*typical)

	var p pattern

	for row := range gridSide {
		for column := range gridSide {
			x, y := centreX+float64(column-gridSide/2)*cellX, centreY+float64(row-gridSide/2)*cellY

			switch value := sample(int(math.Round(x)), int(math.Round(y))); {
			case value > least:
				p.above[row] |= 1 << column
			case value < -least:
				p.below[row] |= 1 << column
			}
		}
	}

	if p.samples(0, gridSide, math.MaxUint64) < fewestSamples {
		return nil
	}

	encoded, _ := binary.Append(nil, binary.LittleEndian, [2][gridSide]uint64{p.above, p.below})

	return encoded
}

// centreOf returns the centre of the samples that are not faint, and their mean strength.
func centreOf(area image.Rectangle, sample func(x, y int) float64) (centreX, centreY, typical float64) {
	var weights, count float64

	for y := area.Min.Y; y < area.Max.Y; y += 2 {
		for x := area.Min.X; x < area.Max.X; x += 2 {
			if strength := math.Abs(sample(x, y)); strength > faintestSample {
				weight := math.Sqrt(strength - faintestSample)
				centreX, centreY, weights = centreX+weight*float64(x), centreY+weight*float64(y), weights+weight
				typical, count = typical+strength, count+1
			}
		}
	}

	if count == 0 {
		return 0, 0, 0
	}

	return centreX / weights, centreY / weights, typical / count
}

// patternOf returns the pattern of a look, or nil if it has none that this version reads.
func patternOf(look Look) *pattern {
	if look.Version != lookVersion || len(look.Pattern) != patternBytes {
		return nil
	}

	p := &pattern{}
	for row := range gridSide {
		p.above[row] = binary.LittleEndian.Uint64(look.Pattern[8*row:])
		p.below[row] = binary.LittleEndian.Uint64(look.Pattern[8*(gridSide+row):])
	}

	return p
}

func (p *pattern) samples(top, bottom int, columns uint64) (n int) {
	for row := max(top, 0); row < min(bottom, gridSide); row++ {
		n += bits.OnesCount64((p.above[row] | p.below[row]) & columns)
	}

	return n
}

// agreement counts the samples of the same sign, less those of opposite signs, with the other pattern moved by shift.
func (p *pattern) agreement(other *pattern, shift image.Point, top, bottom int, columns uint64) (n int) {
	for row := max(top, 0, -shift.Y); row < min(bottom, gridSide, gridSide-shift.Y); row++ {
		above, below := bits.RotateLeft64(other.above[row+shift.Y], -shift.X)&columns, bits.RotateLeft64(other.below[row+shift.Y], -shift.X)&columns
		n += bits.OnesCount64(p.above[row]&above|p.below[row]&below) - bits.OnesCount64(p.above[row]&below|p.below[row]&above)
	}

	return n
}

// bestShift returns the shift near around at which a part of the patterns agrees most, and that agreement.
func (p *pattern) bestShift(other *pattern, around image.Point, slack, top, bottom int, columns uint64) (best image.Point, most int) {
	best = around

	for y := around.Y - slack; y <= around.Y+slack; y++ {
		for x := around.X - slack; x <= around.X+slack; x++ {
			if n := p.agreement(other, image.Pt(x, y), top, bottom, columns); n > most {
				best = image.Pt(x, y)
				most = n
			}
		}
	}

	return best, most
}

// likeness returns how alike two pages are in the region where they are least so, from 0 to 100.
// Going by the whole page would take two filled-in copies of one form for the same.
// It stops at the first region that is below floor.
func (p *pattern) likeness(other *pattern, floor float64) float64 {
	shift, _ := p.bestShift(other, image.Point{}, wholeSlack, 0, gridSide, math.MaxUint64)
	least, counted := 100.0, false

	for i := range regions * regions {
		top, columns := i/regions*regionSide, uint64(1<<regionSide-1)<<(i%regions*regionSide)
		local, agreed := p.bestShift(other, shift, localSlack, top, top+regionSide, columns)
		samples := p.samples(top, top+regionSide, columns) + other.samples(top+local.Y, top+local.Y+regionSide, bits.RotateLeft64(columns, local.X))

		if samples >= fewestInRegion {
			least = min(least, 200*float64(agreed)/float64(samples))
			counted = true
		}

		if least < floor {
			break
		}
	}

	if !counted {
		return 0
	}

	return least
}
