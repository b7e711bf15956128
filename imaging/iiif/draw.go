package iiif

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/png"
	"math"

	pixel "github.com/disintegration/imaging"

	"platen/imaging/pyramid"
)

type turn struct {
	mirrored bool
	degrees  int
}

// turns holds one operation for each rotation. The library turns anticlockwise.
var turns = map[turn]func(image.Image) *image.NRGBA{
	{false, 90}: pixel.Rotate270, {false, 180}: pixel.Rotate180, {false, 270}: pixel.Rotate90,
	{true, 0}: pixel.FlipH, {true, 90}: pixel.Transverse, {true, 180}: pixel.FlipV, {true, 270}: pixel.Transpose,
}

func (f Finish) turn() func(image.Image) *image.NRGBA { return turns[turn{f.Mirrored, f.Degrees}] }

func (f Finish) grey() bool { return f.Quality == Gray || f.Quality == Bitonal }

// Draw returns the file that a plan asks for. It waits until the budget has the memory for it, and the file's own bytes
// stay reserved until done is called. A stored tile does not wait.
func (p Plan) Draw(ctx context.Context, from *pyramid.Pyramid, budget *Budget) (file []byte, done func(), err error) {
	cut := from.Cut(p.Image.Size, p.Region, p.Size)

	if cut.IsStored() && p.turn() == nil && !p.grey() && p.Format == JPG {
		file, err = cut.Stored()

		return file, func() {}, err
	}

	booked, err := budget.book(ctx, cut.Memory()+p.memoryPerPixel()*int64(p.Size.X)*int64(p.Size.Y))
	if err != nil {
		return nil, nil, err
	}
	defer func() { booked.keep(int64(cap(file))) }()

	img, err := cut.Draw(ctx)
	if err != nil {
		return nil, nil, err
	}

	file, err = p.apply(img)

	return file, func() { booked.keep(0) }, err
}

// memoryPerPixel returns the bytes that apply needs. A file's buffer can grow to twice its length.
func (f Finish) memoryPerPixel() int64 {
	perPixel := map[string]int64{JPG: 2, PNG: 6}[f.Format]

	if f.turn() != nil {
		perPixel += 4
	}

	if f.grey() {
		perPixel++
	}

	return perPixel
}

func (f Finish) apply(img *image.RGBA) ([]byte, error) {
	// Without transparency RGBA and NRGBA hold the same bytes, and each library is quickest with its own.
	if turn := f.turn(); turn != nil {
		img = (*image.RGBA)(turn((*image.NRGBA)(img)))
	}

	var (
		finished image.Image = img
		file     bytes.Buffer
		err      error
	)

	if f.grey() {
		finished = luminance(img, f.Quality == Bitonal)
	}

	if f.Format == PNG {
		err = pixel.Encode(&file, finished, pixel.PNG, pixel.PNGCompressionLevel(png.BestSpeed))
	} else {
		err = pyramid.EncodeJPEG(&file, finished)
	}

	if err != nil {
		return nil, err
	}

	return file.Bytes(), nil
}

// luminance returns an image in grey, or in black and white. The threshold is fixed, so that tiles agree.
func luminance(img *image.RGBA, bitonal bool) *image.Gray {
	const middle = 128

	grey := image.NewGray(img.Rect)

	for i := range grey.Pix {
		y, _, _ := color.RGBToYCbCr(img.Pix[4*i], img.Pix[4*i+1], img.Pix[4*i+2])
		if bitonal {
			y = y / middle * math.MaxUint8
		}
		grey.Pix[i] = y
	}

	return grey
}
