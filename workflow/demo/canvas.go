package demo

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gosmallcaps"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// The size of a plate, and the middle of its picture.
const (
	plateWidth, plateHeight = 1200, 1600
	centreX, centreY        = 600, 720
)

var (
	sepia  = color.RGBA{R: 58, G: 42, B: 30, A: 255}
	madder = color.RGBA{R: 150, G: 48, B: 36, A: 255}
	indigo = color.RGBA{R: 38, G: 68, B: 112, A: 255}
	sea    = color.RGBA{R: 40, G: 140, B: 180, A: 255}
	green  = color.RGBA{R: 44, G: 92, B: 52, A: 255}
	ochre  = color.RGBA{R: 196, G: 142, B: 48, A: 255}
)

// canvas is a sheet of old paper to draw on.
type canvas struct {
	*image.RGBA

	random *rand.Rand
}

// plate returns a framed and captioned sheet with a picture, marked as a sample.
func plate(heading, caption string, seed uint64, picture func(canvas)) (image.Image, error) {
	c := canvas{RGBA: image.NewRGBA(image.Rect(0, 0, plateWidth, plateHeight)), random: rand.New(rand.NewPCG(seed, 1))}

	c.paper()
	picture(c)
	c.frame(84, 2.2)
	c.frame(98, 0.8)

	for _, line := range []struct {
		text    string
		face    []byte
		size, y float64
		ink     color.RGBA
	}{
		{heading, gosmallcaps.TTF, 34, 170, sepia},
		{caption, goitalic.TTF, 50, 1370, sepia},
		{"Sample · drawn by Platen · not a real scan", gosmallcaps.TTF, 28, 1445, madder},
	} {
		if err := c.centred(line.text, line.face, line.size, line.y, line.ink); err != nil {
			return nil, err
		}
	}

	return c.RGBA, nil
}

// paper fills the sheet with a grain that darkens towards the edges.
func (c canvas) paper() {
	for y := range plateHeight {
		for x := range plateWidth {
			u := float64(2*x)/plateWidth - 1
			v := float64(2*y)/plateHeight - 1
			age := 12*(u*u*u*u+v*v*v*v) + 4*c.random.Float64()

			c.SetRGBA(x, y, color.RGBA{R: uint8(245 - age), G: uint8(237 - 1.25*age), B: uint8(216 - 1.8*age), A: 255})
		}
	}
}

func (c canvas) tint(x, y int, ink color.RGBA, strength float64) {
	under := c.RGBAAt(x, y)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*strength) }

	c.SetRGBA(x, y, color.RGBA{R: mix(under.R, ink.R), G: mix(under.G, ink.G), B: mix(under.B, ink.B), A: 255})
}

// dot puts down a round spot of ink with a soft edge.
func (c canvas) dot(x, y, radius float64, ink color.RGBA, strength float64) {
	for py := int(y - radius - 1); py <= int(y+radius+1); py++ {
		for px := int(x - radius - 1); px <= int(x+radius+1); px++ {
			if cover := radius + 0.5 - math.Hypot(float64(px)-x, float64(py)-y); cover > 0 {
				c.tint(px, py, ink, strength*min(1, cover))
			}
		}
	}
}

func (c canvas) line(x0, y0, x1, y1, radius float64, ink color.RGBA) {
	steps := math.Ceil(2 * math.Hypot(x1-x0, y1-y0))
	for i := 0.0; i < steps; i++ {
		c.dot(x0+(x1-x0)*i/steps, y0+(y1-y0)*i/steps, radius, ink, 0.4)
	}
}

// curve draws the path that at takes as t goes from 0 to end.
func (c canvas) curve(end float64, ink color.RGBA, at func(t float64) (x, y float64)) {
	x0, y0 := at(0)

	for t := 0.01; t <= end+0.01; t += 0.01 {
		x1, y1 := at(t)
		c.line(centreX+x0, centreY+y0, centreX+x1, centreY+y1, 0.65, ink)
		x0, y0 = x1, y1
	}
}

func (c canvas) frame(margin, radius float64) {
	right, bottom := plateWidth-margin, plateHeight-margin

	c.line(margin, margin, right, margin, radius, sepia)
	c.line(right, margin, right, bottom, radius, sepia)
	c.line(right, bottom, margin, bottom, radius, sepia)
	c.line(margin, bottom, margin, margin, radius, sepia)
}

func (c canvas) centred(text string, typeface []byte, size, y float64, ink color.RGBA) error {
	parsed, err := opentype.Parse(typeface)
	if err != nil {
		return err
	}

	face, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: size, DPI: 72})
	if err != nil {
		return err
	}

	pen := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(ink), Face: face}
	pen.Dot = fixed.Point26_6{X: (fixed.I(plateWidth) - pen.MeasureString(text)) / 2, Y: fixed.I(int(y))}
	pen.DrawString(text)

	return face.Close()
}
