package iiif

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"platen/imaging/pyramid"
)

// Limits of one served image, in pixels.
const (
	MaxSide = 10_000
	MaxArea = 25_000_000
)

// Image is a page as its service presents it.
type Image struct {
	Size    image.Point
	MaxSide int // of what is served
}

// Present returns a page of a size under a limit on its longer side, 0 for none. A larger page
// is presented as having the limit's size, so that no region can name a finer detail.
func Present(page image.Point, limit int) Image {
	if limit == 0 {
		return Image{Size: page, MaxSide: MaxSide}
	}

	return Image{Size: pyramid.Fit(page, image.Pt(limit, limit)), MaxSide: min(limit, MaxSide)}
}

// Fitted returns the size in which the whole image is served for a square.
func (i Image) Fitted(side int) image.Point {
	return i.largest(i.Size, size{form: confined, width: float64(side), height: float64(side)})
}

func (i Image) maxArea() int { return min(MaxArea, i.MaxSide*i.MaxSide) }

func (i Image) allows(width, height float64) bool {
	return max(width, height) <= float64(i.MaxSide) && width*height <= float64(i.maxArea())
}

// Plan is a request as it applies to one image.
type Plan struct {
	Image  Image
	Region image.Rectangle
	Size   image.Point // before rotation

	Finish
}

// Plan works out a request, or refuses it with a RequestError.
func (i Image) Plan(r Request) (Plan, error) {
	plan := Plan{Image: i, Region: r.region.in(i.Size), Finish: r.Finish}
	if plan.Region.Empty() {
		return plan, refuse("The region has no pixels of the image, which is %d x %d.", i.Size.X, i.Size.Y)
	}

	var err error

	plan.Size, err = i.scale(plan.Region.Size(), r.size)

	return plan, err
}

// in returns the region's pixels, cut off at the image's edges.
func (r region) in(full image.Point) image.Rectangle {
	corner := func(x, y float64) image.Point {
		if r.form == percent {
			x = math.Round(x * float64(full.X) / 100)
			y = math.Round(y * float64(full.Y) / 100)
		}

		return image.Pt(int(min(x, float64(full.X))), int(min(y, float64(full.Y))))
	}

	switch r.form {
	case whole:
		return image.Rectangle{Max: full}
	case square:
		side := min(full.X, full.Y)

		return image.Rect(0, 0, side, side).Add(full.Sub(image.Pt(side, side)).Div(2))
	default:
		return image.Rectangle{Min: corner(r.x, r.y), Max: corner(r.x+r.width, r.y+r.height)}
	}
}

func (i Image) scale(region image.Point, s size) (image.Point, error) {
	fullWidth, fullHeight := float64(region.X), float64(region.Y)

	var (
		width, height float64
		enlarges      bool
	)

	switch s.form {
	case percent:
		width = math.Round(fullWidth * s.width / 100)
		height = math.Round(fullHeight * s.height / 100)
		enlarges = s.width > 100
	case pixels:
		width = cmp.Or(s.width, max(1, math.Round(s.height*fullWidth/fullHeight)))
		height = cmp.Or(s.height, max(1, math.Round(s.width*fullHeight/fullWidth)))
		enlarges = width > fullWidth || height > fullHeight
	default:
		// For a box that is larger than the region both ways, the specification describes the region
		// as it is and IIIF's validator demands a refusal. A square is how clients and Platen's own
		// links say "at most this long" without knowing the image, so that is always served.
		fitted := i.largest(region, s)
		width = float64(fitted.X)
		height = float64(fitted.Y)
		enlarges = s.width > fullWidth && s.height > fullHeight && s.width != s.height
	}

	switch {
	case min(width, height) < 1:
		return image.Point{}, refuse("The size leaves less than a pixel of the region, which is %d x %d.", region.X, region.Y)
	case !i.allows(width, height):
		return image.Point{}, refuse("The size is past the limit of %d pixels a side and %d in all; ask for max, or for tiles.", i.MaxSide, i.maxArea())
	case enlarges && !s.upscaled:
		return image.Point{}, refuse("The size is larger than the region, which is %d x %d; ask for max, or write ^ before it.", region.X, region.Y)
	default:
		return image.Pt(int(width), int(height)), nil
	}
}

// largest returns the largest size with a region's proportions that the limits and a box, if there is one, allow.
func (i Image) largest(region image.Point, box size) image.Point {
	width, height, side := float64(region.X), float64(region.Y), float64(i.MaxSide)

	scale := min(min(cmp.Or(box.width, side), side)/width, min(cmp.Or(box.height, side), side)/height)
	if !box.upscaled {
		scale = min(scale, 1)
	}

	if w, h := max(1, math.Round(width*scale)), max(1, math.Round(height*scale)); i.allows(w, h) {
		return image.Pt(int(w), int(h))
	}
	scale = min(scale, math.Sqrt(float64(i.maxArea())/(width*height)))

	return image.Pt(int(width*scale), int(height*scale))
}

// Canonical returns the one spelling of the request that section 4.8 prefers, from the region on.
func (p Plan) Canonical() string {
	region := fmt.Sprintf("%d,%d,%d,%d", p.Region.Min.X, p.Region.Min.Y, p.Region.Dx(), p.Region.Dy())
	if p.Region.Size() == p.Image.Size {
		region = "full"
	}

	enlarged := p.Size.X > p.Region.Dx() || p.Size.Y > p.Region.Dy()

	scaled := fmt.Sprintf("%d,%d", p.Size.X, p.Size.Y)
	if p.Size == p.Image.largest(p.Region.Size(), size{upscaled: enlarged}) {
		scaled = "max"
	}

	if enlarged {
		scaled = "^" + scaled
	}

	mirror := ""
	if p.Mirrored {
		mirror = "!"
	}

	return fmt.Sprintf("%s/%s/%s%d/%s.%s", region, scaled, mirror, p.Degrees, p.Quality, p.Format)
}
