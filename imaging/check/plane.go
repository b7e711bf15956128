package check

import "image"

// plane is a small picture in grey levels from 0 to 255.
type plane struct {
	size image.Point
	pix  []float64
}

func (p *plane) at(x, y int) float64 { return p.pix[y*p.size.X+x] }

// planeOf averages an image down to a size, a row at a time.
func planeOf(img *image.Gray, size image.Point) plane {
	out := plane{size, make([]float64, size.X*size.Y)}
	columns := make([]float64, img.Rect.Dx())
	stepX, stepY := float64(img.Rect.Dx())/float64(size.X), float64(img.Rect.Dy())/float64(size.Y)

	for y := range size.Y {
		top, bottom := float64(y)*stepY, float64(y+1)*stepY
		clear(columns)

		for row := int(top); float64(row) < bottom && row < img.Rect.Dy(); row++ {
			weight := (min(bottom, float64(row+1)) - max(top, float64(row))) / (stepX * stepY)
			for x, v := range img.Pix[row*img.Stride:][:len(columns)] {
				columns[x] += weight * float64(v)
			}
		}

		taken, whole, before := 0, 0.0, 0.0

		for x := range size.X {
			end := float64(x+1) * stepX
			for ; taken < len(columns)-1 && float64(taken+1) <= end; taken++ {
				whole += columns[taken]
			}

			upToEnd := whole + (end-float64(taken))*columns[taken]
			out.pix[y*size.X+x] = upToEnd - before
			before = upToEnd
		}
	}

	return out
}

// sums is a summed-area table: it gives the sum of any rectangle in constant time.
type sums struct{ plane }

func (p plane) sums() *sums {
	size := p.size.Add(image.Pt(1, 1))
	s := &sums{plane{size, make([]float64, size.X*size.Y)}}

	for y := range p.size.Y {
		row := 0.0

		for x := range p.size.X {
			row += p.at(x, y)
			s.pix[(y+1)*size.X+x+1] = s.at(x+1, y) + row
		}
	}

	return s
}

// total returns the sum of a rectangle that lies within the picture.
func (s *sums) total(left, top, right, bottom int) float64 {
	upper, lower := top*s.size.X, bottom*s.size.X

	return s.pix[lower+right] - s.pix[lower+left] - s.pix[upper+right] + s.pix[upper+left]
}

// blurred returns a part of the picture with each pixel the mean of those within reach in that part.
func (s *sums) blurred(part image.Rectangle, reach image.Point) plane {
	out := plane{part.Size(), make([]float64, 0, part.Dx()*part.Dy())}

	for y := part.Min.Y; y < part.Max.Y; y++ {
		top, bottom := max(part.Min.Y, y-reach.Y), min(part.Max.Y, y+reach.Y+1)

		for x := part.Min.X; x < part.Max.X; x++ {
			left, right := max(part.Min.X, x-reach.X), min(part.Max.X, x+reach.X+1)
			out.pix = append(out.pix, s.total(left, top, right, bottom)/float64((right-left)*(bottom-top)))
		}
	}

	return out
}

// inset moves each side of a rectangle in by a share of its length.
func inset(r image.Rectangle, share float64) image.Rectangle {
	by := image.Pt(int(float64(r.Dx())*share), int(float64(r.Dy())*share))

	return image.Rectangle{r.Min.Add(by), r.Max.Sub(by)}
}
