// Package pyramid reads and writes the one derivative that Platen keeps of a
// page: a tiled TIFF of JPEG tiles in sRGB, upright, with each level half the
// size of the one before. Every image that is served is cut from it.
package pyramid

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"io"
	"math"

	"github.com/disintegration/imaging"

	"platen/imaging/internal/tiffdir"
)

const (
	// TileSize is the edge of a tile, in pixels.
	TileSize = 512

	// Quality is the JPEG quality of tiles and of the images made from them.
	Quality = 85

	maxLevels = 32
)

// ErrDamaged means that the pyramid has to be made again.
var ErrDamaged = errors.New("the derivative is damaged")

// Pyramid is an open derivative.
type Pyramid struct {
	r      io.ReaderAt
	levels []level
}

type level struct {
	dir    tiffdir.Dir
	size   image.Point
	factor float64 // how many of the page's pixels lie along one of its own
}

// Open reads the directories of a pyramid.
func Open(r io.ReaderAt, size int64) (*Pyramid, error) {
	file, err := tiffdir.Open(r, size)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}

	p := &Pyramid{r: r}

	for offset := file.First; offset != 0 && len(p.levels) < maxLevels; {
		dir, err := file.Dir(offset)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
		}

		size := image.Pt(int(dir.Int(tiffdir.ImageWidth, 0)), int(dir.Int(tiffdir.ImageLength, 0)))
		if size.X < 1 || size.Y < 1 || dir.Int(tiffdir.TileWidth, 0) != TileSize || dir.Int(tiffdir.TileLength, 0) != TileSize {
			return nil, fmt.Errorf("%w: level %d is not tiled", ErrDamaged, len(p.levels))
		}

		p.levels = append(p.levels, level{dir: dir, size: size, factor: math.Ldexp(1, len(p.levels))})
		offset = dir.Next
	}

	if len(p.levels) == 0 {
		return nil, fmt.Errorf("%w: it has no levels", ErrDamaged)
	}

	return p, nil
}

// Size returns the size of the page at full resolution.
func (p *Pyramid) Size() image.Point { return p.levels[0].size }

// Fit returns the largest size with the proportions of page that fits in box
// and is no larger than page.
func Fit(page, box image.Point) image.Point {
	scale := min(1, float64(box.X)/float64(page.X), float64(box.Y)/float64(page.Y))

	return image.Pt(max(1, int(float64(page.X)*scale+0.5)), max(1, int(float64(page.Y)*scale+0.5)))
}

// Scaled returns the whole page at the given size.
func (p *Pyramid) Scaled(size image.Point) (image.Image, error) {
	return p.Cut(p.Size(), image.Rectangle{Max: p.Size()}, size).Draw(context.Background())
}

// Luminance returns the smallest level whose long side has at least so many pixels, or else the largest.
func (p *Pyramid) Luminance(side int) (*image.Gray, error) {
	source := p.levels[0]
	for _, l := range p.levels {
		if max(l.size.X, l.size.Y) >= side {
			source = l
		}
	}

	grey := image.NewGray(image.Rectangle{Max: source.size})

	for y := 0; y < source.size.Y; y += TileSize {
		err := p.decodeRow(source, y/TileSize, 0, tilesAcross(source.size.X), func(tile image.Image, at image.Point) {
			if coloured, ok := tile.(*image.YCbCr); ok {
				tile = &image.Gray{Pix: coloured.Y, Stride: coloured.YStride, Rect: coloured.Rect}
			}
			copyGrey(grey, tile, at)
		})
		if err != nil {
			return nil, err
		}
	}

	return grey, nil
}

// copyGrey copies a grey tile without converting each pixel, which is all that image/draw offers.
func copyGrey(onto *image.Gray, tile image.Image, at image.Point) {
	area := tile.Bounds().Add(at).Intersect(onto.Rect)

	grey, ok := tile.(*image.Gray)
	if !ok {
		draw.Draw(onto, area, tile, image.Point{}, draw.Src)

		return
	}

	for y := range area.Dy() {
		copy(onto.Pix[onto.PixOffset(at.X, at.Y+y):][:area.Dx()], grey.Pix[y*grey.Stride:])
	}
}

// EncodeJPEG writes an image as Platen serves it.
func EncodeJPEG(w io.Writer, img image.Image) error {
	return imaging.Encode(w, img, imaging.JPEG, imaging.JPEGQuality(Quality))
}
