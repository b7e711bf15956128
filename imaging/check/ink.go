package check

import (
	"image"
	"math"
)

// Contrasts are shares of the paper's brightness.
const (
	// unlikePaper is the contrast at which an area is ink or backdrop, however smooth.
	unlikePaper = 0.3

	// A mark stands out from the pixels around it by at least faintestMark.
	// Grain and bleed-through, which are everywhere, raise that up to surestMark.
	faintestMark = 0.045
	surestMark   = 0.11
	grainShare   = 0.95
	overGrain    = 2.0

	// darkestPaper keeps the noise of a black page from counting as contrast.
	darkestPaper = 64

	surroundings = 4 // pixels on each side
	smallestMark = 5 // pixels; anything smaller is dust

	// Shares of a side: what is cut off as the paper's edge, and where shadows, folds and the facing page lie.
	edgeShare   = 0.015
	marginShare = 0.17
)

// sheet is the paper within a picture.
type sheet struct {
	area  image.Rectangle
	tone  float64
	scale float64 // from grey levels to contrast
}

func (s *sheet) contrast(a, b float64) float64 { return math.Abs(a-b) * s.scale }

// findSheet takes the middle of the picture for paper, and trims the rows and columns that have little of it.
func findSheet(page plane) sheet {
	whole := image.Rectangle{Max: page.size}
	middle := inset(whole, 0.25)

	var tones histogram

	for y := middle.Min.Y; y < middle.Max.Y; y++ {
		for x := middle.Min.X; x < middle.Max.X; x++ {
			tones.add(page.at(x, y))
		}
	}

	s := sheet{tone: tones.quantile(0.5)}
	s.scale = 1 / max(s.tone, darkestPaper)
	inColumn, inRow := make([]int, page.size.X), make([]int, page.size.Y)

	for y := range page.size.Y {
		for x := range page.size.X {
			if s.contrast(page.at(x, y), s.tone) < unlikePaper {
				inColumn[x]++
				inRow[y]++
			}
		}
	}

	s.area.Min.X, s.area.Max.X = span(inColumn, page.size.Y/3)
	s.area.Min.Y, s.area.Max.Y = span(inRow, page.size.X/3)

	// So little paper is a part of a picture.
	if 3*s.area.Dx()*s.area.Dy() < whole.Dx()*whole.Dy() {
		s.area = whole
	}
	s.area = inset(s.area, edgeShare)

	return s
}

// span returns the range from the first to the last count above a limit.
func span(counts []int, limit int) (from, to int) {
	for to = len(counts); to > 0 && counts[to-1] <= limit; {
		to--
	}

	for from < to && counts[from] <= limit {
		from++
	}

	return from, to
}

// inkPercent returns how much of the sheet is marked.
func inkPercent(page plane, s *sums, paper sheet) float64 {
	size := paper.area.Size()
	contrasts := s.blurred(paper.area, image.Pt(surroundings, surroundings)).pix // each takes the place of the mean that it is made from
	body := inset(paper.area, marginShare)

	var grain histogram

	for y := paper.area.Min.Y; y < paper.area.Max.Y; y++ {
		for x := paper.area.Min.X; x < paper.area.Max.X; x++ {
			i := (y-paper.area.Min.Y)*size.X + x - paper.area.Min.X

			contrast := paper.contrast(page.at(x, y), contrasts[i])
			if image.Pt(x, y).In(body) {
				grain.add(contrast * 1000)
			}

			if paper.contrast(page.at(x, y), paper.tone) > unlikePaper {
				contrast = 1
			}
			contrasts[i] = contrast
		}
	}

	least := min(max(overGrain*grain.quantile(grainShare)/1000, faintestMark), surestMark)
	marks := marks{size: size, marked: make([]bool, len(contrasts))}

	for i, contrast := range contrasts {
		marks.marked[i] = contrast > least
	}

	return math.Round(1e5*float64(marks.content())/float64(len(contrasts))) / 1000
}

// marks is the pixels of a sheet that stand out.
type marks struct {
	size   image.Point
	marked []bool
}

// content counts the marked pixels, less dust and what belongs to the edges. It clears them as it goes.
func (m marks) content() int {
	whole := image.Rectangle{Max: m.size}
	body, total := inset(whole, marginShare), 0

	for i := range m.marked {
		if !m.marked[i] {
			continue
		}

		pixels, box, inBody := m.take(image.Pt(i%m.size.X, i/m.size.X), body)
		isFold := box.Dx() <= 2 && box.Dy() > 8 || 4*box.Dy() > m.size.Y || 2*box.Dx() > m.size.X

		if pixels >= smallestMark && (inBody || box.In(whole.Inset(1)) && !isFold) {
			total += pixels
		}
	}

	return total
}

// take clears the mark that a pixel is part of, and returns its size, its bounds and whether it reaches into body.
func (m marks) take(start image.Point, body image.Rectangle) (pixels int, box image.Rectangle, inBody bool) {
	m.marked[start.Y*m.size.X+start.X] = false
	box = image.Rectangle{start, start}

	for waiting := []image.Point{start}; len(waiting) > 0; pixels++ {
		at := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		box.Min.X = min(box.Min.X, at.X)
		box.Min.Y = min(box.Min.Y, at.Y)
		box.Max.X = max(box.Max.X, at.X+1)
		box.Max.Y = max(box.Max.Y, at.Y+1)
		inBody = inBody || at.In(body)

		for y := max(0, at.Y-1); y < min(m.size.Y, at.Y+2); y++ {
			for x := max(0, at.X-1); x < min(m.size.X, at.X+2); x++ {
				if m.marked[y*m.size.X+x] {
					m.marked[y*m.size.X+x] = false
					waiting = append(waiting, image.Pt(x, y))
				}
			}
		}
	}

	return pixels, box, inBody
}

// histogram counts values from 0 to 255.
type histogram struct {
	counts [256]int
	total  int
}

func (h *histogram) add(value float64) {
	h.counts[min(max(int(value+0.5), 0), 255)]++
	h.total++
}

func (h *histogram) quantile(share float64) float64 {
	below := 0

	for value, n := range h.counts {
		below += n
		if float64(below) >= share*float64(h.total) {
			return float64(value)
		}
	}

	return 255
}
