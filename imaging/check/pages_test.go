package check

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	pixels "github.com/disintegration/imaging"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"platen/imaging/pyramid"
	"platen/internal/testbed"
)

// A4 at 100 ppi.
const pageWidth, pageHeight = 827, 1169

// printer sets type on a white page.
type printer struct {
	*image.Gray
	*rand.Rand
}

func newPrinter(seed uint64) printer {
	page := image.NewGray(image.Rect(0, 0, pageWidth, pageHeight))
	copy(page.Pix, bytes.Repeat([]byte{255}, len(page.Pix)))

	return printer{page, rand.New(rand.NewPCG(seed, 1))}
}

func (p printer) between(low, high float64) float64 { return low + (high-low)*p.Float64() }

func (p printer) pen(ttf []byte, points float64, grey uint8) *font.Drawer {
	parsed, _ := opentype.Parse(ttf)
	face, _ := opentype.NewFace(parsed, &opentype.FaceOptions{Size: points, DPI: 100})

	return &font.Drawer{Dst: p.Gray, Src: image.NewUniform(color.Gray{Y: grey}), Face: face}
}

func (p printer) words(n int) string {
	const letters = "eeeeettttaaaooooiiinnnsssrrhhllddcumfpgwybv"

	var text []byte

	for range n {
		for range 2 + p.IntN(4) + p.IntN(4) {
			text = append(text, letters[p.IntN(len(letters))])
		}
		text = append(text, ' ')
	}

	return string(text)
}

func write(pen *font.Drawer, x, y int, text string) {
	pen.Dot = fixed.P(x, y)
	pen.DrawString(text)
}

// column fills a column with justified lines.
func (p printer) column(pen *font.Drawer, left, right, leading int) {
	for y := 130; y < pageHeight-110; y += leading {
		var line []string

		spare := fixed.I(right - left)
		for word := p.words(1); pen.MeasureString(word) < spare; word = p.words(1) {
			line, spare = append(line, word), spare-pen.MeasureString(word)
		}

		pen.Dot = fixed.P(left, y)
		for _, word := range line {
			pen.DrawString(word)
			pen.Dot.X += spare / fixed.Int26_6(max(1, len(line)-1))
		}
	}
}

func (p printer) fill(r image.Rectangle, grey uint8) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(p.Pix[p.PixOffset(r.Min.X, y):], bytes.Repeat([]byte{grey}, r.Dx()))
	}
}

func (p printer) runningHead() {
	write(p.pen(goitalic.TTF, 11, 30), 290, 85, fmt.Sprintf("A history of the county          %d", p.IntN(400)))
}

// layouts are kinds of full page. Two pages of a kind differ only in their words.
var layouts = map[string]func(p printer){
	"book": func(p printer) {
		p.runningHead()
		p.column(p.pen(goregular.TTF, 12, 30), 100, 727, 21)
	},
	"small print": func(p printer) {
		p.column(p.pen(goregular.TTF, 7, 30), 70, 400, 11)
		p.column(p.pen(goregular.TTF, 7, 30), 427, 757, 11)
	},
	"typescript": func(p printer) {
		for y, pen := 130, p.pen(gomono.TTF, 11, 70); y < pageHeight-110; y += 33 {
			write(pen, 100, y, p.words(20)[:58+p.IntN(3)])
		}
	},
	"ledger": func(p printer) {
		for y, pen := 130, p.pen(goregular.TTF, 11, 30); y < pageHeight-110; y += 26 {
			p.fill(image.Rect(80, y+6, 750, y+7), 60)
			write(pen, 90, y, p.words(2+p.IntN(3)))

			for x := 420; x < 750; x += 110 {
				p.fill(image.Rect(x, y-20, x+1, y+6), 60)
				write(pen, x+10, y, fmt.Sprint(p.IntN(1<<(4+p.IntN(20)))))
			}
		}
	},
	"form": func(p printer) {
		labels, printed, hand := newPrinter(0), p.pen(goregular.TTF, 11, 30), p.pen(goitalic.TTF, 15, 60)

		for y := 130; y < pageHeight-110; y += 60 {
			write(printed, 90, y, labels.words(5+labels.IntN(9)))
			write(hand, 200+p.IntN(200), y+28, p.words(1+p.IntN(4)))
		}
	},
}

// bleedThrough shows the other side of the leaf, blurred and at 4 to 12% of its strength.
func bleedThrough(p printer) {
	other := newPrinter(p.Uint64())
	layouts["book"](other)

	through, strength := pixels.Blur(pixels.FlipH(other.Gray), 1), p.between(0.04, 0.12)
	for i := range p.Pix {
		p.Pix[i] = uint8(float64(p.Pix[i]) * (1 - strength*(1-float64(through.Pix[4*i])/255)))
	}
}

var blanks = map[string]func(p printer){
	"clean":         func(printer) {},
	"bleed-through": bleedThrough,
	"dust": func(p printer) {
		for range 12 {
			p.fill(image.Rect(0, 0, 1+p.IntN(2), 1+p.IntN(2)).Add(image.Pt(p.IntN(800), p.IntN(1100))), 60)
		}
	},
	"gutter": func(p printer) {
		for x, width := 0, 30+p.IntN(50); x < width; x++ {
			p.fill(image.Rect(x, 0, x+1, pageHeight), uint8(110+145*x/width))
		}
	},
}

func pencilNote(p printer) {
	write(p.pen(goitalic.TTF, 14, uint8(p.between(160, 195))), 50+p.IntN(550), 60+p.IntN(1050), p.words(3))
}

var nearlyBlanks = map[string]func(p printer){
	"short line": func(p printer) {
		write(p.pen(goregular.TTF, 10, 30), 60+p.IntN(550), 60+p.IntN(1050), strings.ToUpper(p.words(1)[:1])+p.words(2))
	},
	"pencil note":               pencilNote,
	"pencil over bleed-through": func(p printer) { bleedThrough(p); pencilNote(p) },
}

func printed(kind func(printer), seed uint64) *image.Gray {
	p := newPrinter(seed)
	kind(p)

	return p.Gray
}

// scan captures a page as a scanner might: turned by up to 1°, moved by up to
// 2%, cropped up to 1% differently, unevenly lit and with noise. An odd seed
// leaves a dark border around it.
func scan(page *image.Gray, seed uint64) *image.NRGBA {
	p := printer{Rand: rand.New(rand.NewPCG(seed, 2))}
	size, frame, backdrop := page.Rect.Size(), p.between(0.99, 1.01), 255.0

	if seed%2 == 1 {
		frame, backdrop = frame+0.1, p.between(10, 50)
	}

	out := image.NewNRGBA(image.Rect(0, 0, int(float64(size.X)*frame), int(float64(size.Y)*frame)))
	sin, cos := math.Sincos(p.between(-1, 1) * math.Pi / 180)
	centreX, centreY := float64(size.X)*p.between(0.48, 0.52), float64(size.Y)*p.between(0.48, 0.52)
	tone, slope, noise := p.between(0.7, 0.95), p.between(-0.06, 0.06), p.between(2, 10)

	at := func(x, y int) float64 {
		if !image.Pt(x, y).In(page.Rect) {
			return backdrop
		}

		return float64(page.Pix[y*page.Stride+x])
	}

	for i := range len(out.Pix) / 4 {
		dx, dy := float64(i%out.Rect.Dx()-out.Rect.Dx()/2), float64(i/out.Rect.Dx()-out.Rect.Dy()/2)
		fx, fy := centreX+dx*cos-dy*sin, centreY+dx*sin+dy*cos
		x, y := int(math.Floor(fx)), int(math.Floor(fy))
		fx, fy = fx-float64(x), fy-float64(y)

		v := (at(x, y)*(1-fx)+at(x+1, y)*fx)*(1-fy) + (at(x, y+1)*(1-fx)+at(x+1, y+1)*fx)*fy
		v = min(max(v*tone*(1+slope*dx/float64(size.X))+noise*p.NormFloat64(), 0), 255)
		out.Pix[4*i], out.Pix[4*i+1], out.Pix[4*i+2], out.Pix[4*i+3] = uint8(v), uint8(v*0.98), uint8(v*0.9), 255
	}

	return out
}

func pyramidOf(tb testing.TB, img *image.NRGBA) *pyramid.Pyramid {
	tb.Helper()

	var file bytes.Buffer
	testbed.OK(tb, pyramid.Write(&file, img))

	p, err := pyramid.Open(bytes.NewReader(file.Bytes()), int64(file.Len()))
	testbed.OK(tb, err)

	return p
}

func lookOf(tb testing.TB, img *image.NRGBA) Look {
	tb.Helper()

	look, err := LookAt(pyramidOf(tb, img))
	testbed.OK(tb, err)

	return look
}
