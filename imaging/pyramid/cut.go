package pyramid

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/draw"
)

// A region that is squeezed along one axis only would be read from a level far
// larger than the result. Past both of these a smaller level is taken.
const (
	mostReadPerPixel = 8
	pixelsFreelyRead = 16 << 20
)

// Cut is the way to one image from a pyramid. Making it reads nothing.
type Cut struct {
	pyramid  *Pyramid
	level    level
	scalings []scaling // from the level to the result
	size     image.Point
}

// Cut plans a region at a size. The region lies in the page as it would be if
// it had the size given as page, and shows no more detail than that would.
func (p *Pyramid) Cut(page image.Point, region image.Rectangle, size image.Point) *Cut {
	l := p.bestLevel(page, region, size)
	if l.size.X <= page.X && l.size.Y <= page.Y {
		return &Cut{pyramid: p, level: l, scalings: []scaling{p.scalingFrom(l, page, region, size)}, size: size}
	}

	// The level shows too much. Every region is cut from one and the same
	// reduction of it, so that no set of regions adds up to more.
	whole := image.Rectangle{Max: page}
	l = p.bestLevel(page, whole, page)

	reduction := p.scalingFrom(l, page, whole, page)
	last := scaling{
		x: newAxis(float64(region.Min.X), float64(region.Dx()), size.X, page.X),
		y: newAxis(float64(region.Min.Y), float64(region.Dy()), size.Y, page.Y),
	}
	reduction.x.result = last.x.source()
	reduction.y.result = last.y.source()

	return &Cut{pyramid: p, level: l, scalings: []scaling{reduction, last}, size: size}
}

// perPixel returns how many of a level's pixels lie along one of the page at a size.
func (p *Pyramid) perPixel(l level, page image.Point) (x, y float64) {
	return float64(p.Size().X) / float64(page.X) / l.factor, float64(p.Size().Y) / float64(page.Y) / l.factor
}

// bestLevel returns the smallest level that has the pixels for a region at a size, or else the largest.
func (p *Pyramid) bestLevel(page image.Point, region image.Rectangle, size image.Point) level {
	best := p.levels[0]

	for _, smaller := range p.levels[1:] {
		x, y := p.perPixel(smaller, page)
		width, height := x*float64(region.Dx()), y*float64(region.Dy())

		enough := width > float64(size.X)-slack(size.X) && height > float64(size.Y)-slack(size.Y)
		if !enough && 4*width*height <= max(pixelsFreelyRead, mostReadPerPixel*float64(size.X)*float64(size.Y)) {
			break
		}
		best = smaller
	}

	return best
}

func (p *Pyramid) scalingFrom(l level, page image.Point, region image.Rectangle, size image.Point) scaling {
	x, y := p.perPixel(l, page)

	return scaling{
		x: newAxis(x*float64(region.Min.X), x*float64(region.Dx()), size.X, l.size.X),
		y: newAxis(y*float64(region.Min.Y), y*float64(region.Dy()), size.Y, l.size.Y),
	}
}

// source returns the part of the level that is read.
func (c *Cut) source() image.Rectangle {
	x, y := c.scalings[0].x.source(), c.scalings[0].y.source()

	return image.Rect(x.from, y.from, x.to, y.to)
}

// IsStored reports whether the image is exactly one stored tile. A tile at the
// page's edge is not: it is stored with a margin.
func (c *Cut) IsStored() bool {
	source, s, tile := c.source(), c.scalings[0], image.Pt(TileSize, TileSize)

	return len(c.scalings) == 1 && s.x.copies() && s.y.copies() && c.size == tile && source.Size() == tile &&
		source.Min.X%TileSize == 0 && source.Min.Y%TileSize == 0 && c.level.standsAlone()
}

// Stored returns the JPEG file of a cut that IsStored, without decoding it.
func (c *Cut) Stored() (file []byte, err error) {
	at := c.source().Min.Div(TileSize)

	if err := c.pyramid.readRow(c.level, at.Y, at.X, 1, func(_ int, tile []byte) { file = tile }); err != nil {
		return nil, err
	}

	if !bytes.HasSuffix(file, []byte{0xff, 0xd9}) {
		return nil, fmt.Errorf("%w: tile %d of row %d has no end", ErrDamaged, at.X, at.Y)
	}

	return file, nil
}

// Memory returns how many bytes Draw needs, with its result.
func (c *Cut) Memory() int64 {
	const decoding = (decodersAtOnce + 1) * TileSize * TileSize * pixelBytes

	source := c.source()
	total := decoding + pixelBytes*(int64(source.Dx())*int64(min(TileSize, source.Dy()))+int64(c.size.X)*int64(c.size.Y))

	for _, s := range c.scalings {
		total += s.memory()
	}

	return total
}

// Draw decodes the tiles under the region, one row of them at a time, so that memory follows the result and not the page.
func (c *Cut) Draw(ctx context.Context) (*image.RGBA, error) {
	rowOf := c.decoded(ctx)
	for _, s := range c.scalings {
		rowOf = s.apply(rowOf)
	}

	result := image.NewRGBA(image.Rectangle{Max: c.size})

	for y := range c.size.Y {
		row, err := rowOf(y)
		if err != nil {
			return nil, err
		}
		copy(result.Pix[y*result.Stride:], row)
	}

	return result, nil
}

// decoded returns the rows of the source.
func (c *Cut) decoded(ctx context.Context) rows {
	source := c.source()
	column := source.Min.X / TileSize

	strip := image.NewRGBA(image.Rect(0, 0, source.Dx(), min(TileSize, source.Dy())))
	strip.Rect = image.Rectangle{}

	paste := func(tile image.Image, at image.Point) {
		draw.Draw(strip, tile.Bounds().Add(at), tile, image.Point{}, draw.Src)
	}

	return func(y int) ([]byte, error) {
		if row := y / TileSize; y >= strip.Rect.Max.Y {
			if err := ctx.Err(); err != nil {
				return nil, err
			}

			strip.Rect = image.Rect(source.Min.X, y, source.Max.X, min((row+1)*TileSize, source.Max.Y))
			if err := c.pyramid.decodeRow(c.level, row, column, tilesAcross(source.Max.X)-column, paste); err != nil {
				return nil, err
			}
		}

		return strip.Pix[strip.PixOffset(source.Min.X, y):][:strip.Stride], nil
	}
}
