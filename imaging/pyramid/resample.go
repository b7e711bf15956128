package pyramid

import (
	"math"

	"github.com/disintegration/imaging"
)

// The imaging library scales whole images that are in memory. A region starts
// between the pixels of a level and may be too large to hold, so the library's
// filter is applied here, one row at a time.

const (
	pixelBytes = 4  // RGBA
	weightBits = 16 // of the fraction of a weight
)

// rows gives row y of an image, until the next call. y never decreases.
type rows func(y int) ([]byte, error)

// span is the pixels from one up to another, along one axis.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

// axis says how one direction is scaled: pixel i of the result covers the
// source from origin + i*step, and is made of pixels that lie in within.
type axis struct {
	origin, step   float64
	result, within span
}

// newAxis scales the stretch of a source that starts at origin to n pixels.
func newAxis(origin, length float64, n, sourceSize int) axis {
	// Halving drops an odd pixel, so a stretch that is that near to n is copied, which keeps it sharp.
	if origin == math.Trunc(origin) && math.Abs(length-float64(n)) < slack(n) {
		length = float64(n)
	}

	from := min(int(origin), sourceSize-1)
	to := max(from+1, min(int(math.Ceil(origin+length)), sourceSize))

	return axis{origin: origin, step: length / float64(n), result: span{0, n}, within: span{from, to}}
}

// slack is how far a stretch may be from n pixels and still count as that many.
func slack(n int) float64 { return min(1, float64(n)/16) }

func (a axis) copies() bool { return a.step == 1 && a.origin == math.Trunc(a.origin) }

func (a axis) radius() float64 {
	if a.copies() {
		return 0
	}

	return imaging.CatmullRom.Support * max(1, a.step)
}

// window returns the source pixels that make pixel i, and where its centre lies among them.
func (a axis) window(i int) (_ span, centre float64) {
	centre = min(max(a.origin+(float64(i)+0.5)*a.step-0.5, float64(a.within.from)), float64(a.within.to-1))

	return span{max(a.within.from, int(math.Ceil(centre-a.radius()))), min(a.within.to, int(centre+a.radius())+1)}, centre
}

// source returns the pixels that the whole result is made of.
func (a axis) source() span {
	first, _ := a.window(a.result.from)
	last, _ := a.window(a.result.to - 1)

	return span{first.from, last.to}
}

// widestWindow returns the most source pixels that make one.
func (a axis) widestWindow() int { return min(int(2*a.radius())+2, a.within.length()) }

// weights returns the first source pixel of pixel i, and the share of each from there on.
func (a axis) weights(i int) (first int, shares []int32) {
	window, centre := a.window(i)
	weight := func(at int) float64 { return imaging.CatmullRom.Kernel((float64(at) - centre) / max(1, a.step)) }

	var total, sum float64
	for at := window.from; at < window.to; at++ {
		total += weight(at)
	}

	// Rounding the running sum makes the shares add up to exactly one, however many they are.
	shares, given := make([]int32, window.length()), int32(0)
	for j := range shares {
		sum += weight(window.from + j)
		shares[j] = int32(math.Round(sum/total*(1<<weightBits))) - given
		given += shares[j]
	}

	return window.from, shares
}

// scaling is one change of size.
type scaling struct{ x, y axis }

// apply scales rows that hold the pixels of x.source. The pass down keeps rows, so it goes where they are shorter.
func (s scaling) apply(source rows) rows {
	if s.x.step > 1 {
		return down(across(source, s.x), s.y, s.x.result.length())
	}

	return across(down(source, s.y, s.x.source().length()), s.x)
}

func (s scaling) memory() int64 {
	const rowsAtWork = 16 // sums, results and the weights across, counted as rows

	from, to := int64(s.x.source().length()), int64(s.x.result.length())

	return pixelBytes * (int64(s.y.widestWindow())*min(from, to) + rowsAtWork*max(from, to))
}

func across(source rows, a axis) rows {
	held := a.source()
	if a.copies() && held.length() == a.result.length() {
		return source
	}

	starts, weights := make([]int, a.result.length()), make([][]int32, a.result.length())
	for i := range starts {
		starts[i], weights[i] = a.weights(a.result.from + i)
	}

	scaled := make([]byte, pixelBytes*len(starts))

	return func(y int) ([]byte, error) {
		row, err := source(y)
		if err != nil {
			return nil, err
		}

		for i, start := range starts {
			var r, g, b int32

			pixels := row[pixelBytes*(start-held.from):]
			for j, weight := range weights[i] {
				pixel := pixels[pixelBytes*j:][:3]
				r, g, b = r+weight*int32(pixel[0]), g+weight*int32(pixel[1]), b+weight*int32(pixel[2])
			}
			*(*[pixelBytes]byte)(scaled[pixelBytes*i:]) = [pixelBytes]byte{sample(r), sample(g), sample(b), math.MaxUint8}
		}

		return scaled, nil
	}
}

func down(source rows, a axis, width int) rows {
	if a.copies() {
		return func(y int) ([]byte, error) { return source(min(y+int(a.origin), a.within.to-1)) }
	}

	recent, unread := make([][]byte, a.widestWindow()), a.source().from
	sums, scaled := make([]int32, pixelBytes*width), make([]byte, pixelBytes*width)

	return func(y int) ([]byte, error) {
		first, weights := a.weights(y)

		for ; unread < first+len(weights); unread++ {
			row, err := source(unread)
			if err != nil {
				return nil, err
			}
			recent[unread%len(recent)] = append(recent[unread%len(recent)][:0], row...)
		}

		clear(sums)

		for j, weight := range weights {
			for i, value := range recent[(first+j)%len(recent)][:len(sums)] {
				sums[i] += weight * int32(value)
			}
		}

		for i, sum := range sums {
			scaled[i] = sample(sum)
		}

		return scaled, nil
	}
}

func sample(sum int32) byte {
	return byte(min(max((sum+1<<(weightBits-1))>>weightBits, 0), math.MaxUint8))
}
