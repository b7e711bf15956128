package demo

import (
	"image/color"
	"math"
)

// rosette draws the paths of a pen in a wheel that rolls inside a ring.
func rosette(c canvas) {
	for _, r := range []struct {
		lobes, turns, reach, swing float64
		ink                        color.RGBA
	}{{61, 24, 345, 95, indigo}, {37, 15, 175, 80, madder}, {19, 7, 55, 40, sepia}} {
		c.curve(2*math.Pi*r.turns, r.ink, func(t float64) (float64, float64) {
			wheel := t * (r.lobes - r.turns) / r.turns

			return r.reach*math.Cos(t) + r.swing*math.Cos(wheel), r.reach*math.Sin(t) - r.swing*math.Sin(wheel)
		})
	}
}

// pendulums draws the trace of two pendulums as they come to rest.
func pendulums(c canvas) {
	c.curve(260, indigo, func(t float64) (float64, float64) {
		rest := math.Exp(-t / 150)

		return rest * (270*math.Sin(2.008*t) + 160*math.Sin(3*t+0.6)), rest * (300*math.Sin(3.006*t+1.4) + 180*math.Sin(2*t+2))
	})
}

// cardioid draws the chords of a circle that join each point to its double.
func cardioid(c canvas) {
	const chords, radius = 220, 430

	c.curve(2*math.Pi, sepia, func(t float64) (float64, float64) { return radius * math.Sin(t), radius * math.Cos(t) })

	for i := range chords {
		a := 2 * math.Pi * float64(i) / chords
		c.line(centreX+radius*math.Sin(a), centreY+radius*math.Cos(a), centreX+radius*math.Sin(2*a), centreY+radius*math.Cos(2*a), 0.45, madder)
	}
}

// fern draws Barnsley's fern, by its four affine maps.
func fern(c canvas) {
	var x, y float64

	for range 500_000 {
		chance := c.random.Float64()

		switch {
		case chance < 0.01:
			x, y = 0, 0.16*y
		case chance < 0.86:
			x, y = 0.85*x+0.04*y, -0.04*x+0.85*y+1.6
		case chance < 0.93:
			x, y = 0.2*x-0.26*y, 0.23*x+0.22*y+1.6
		default:
			x, y = -0.15*x+0.28*y, 0.26*x+0.24*y+0.44
		}

		c.dot(centreX-35+x*150, 1270-y*104, 0.6, green, 0.35)
	}
}

// seedHead sets each seed at the golden angle from the one before.
func seedHead(c canvas) {
	const seeds = 1100

	for i := 1.0; i <= seeds; i++ {
		angle := i * math.Pi * (3 - math.Sqrt(5))
		out := math.Sqrt(i / seeds)
		x := centreX + 430*out*math.Cos(angle)
		y := centreY + 430*out*math.Sin(angle)

		c.dot(x, y, 6+5*out, sepia, 0.9)
		c.dot(x, y, 4.5+5*out, ochre, out*out)
	}
}

// island draws the coast, depths and contours of a heap of random hills.
func island(c canvas) {
	type hill struct{ x, y, spread, height float64 }

	hills := []hill{{centreX, centreY, 300, 0.7}}
	for range 60 {
		hills = append(hills, hill{
			centreX + 560*(c.random.Float64()-0.5), centreY + 760*(c.random.Float64()-0.5), 25 + 70*c.random.Float64(), c.random.Float64()*0.7 - 0.27,
		})
	}

	level := func(x, y int) int {
		var height float64

		for _, h := range hills {
			if far := ((float64(x)-h.x)*(float64(x)-h.x) + (float64(y)-h.y)*(float64(y)-h.y)) / (h.spread * h.spread); far < 12 {
				height += h.height * math.Exp(-far)
			}
		}

		return int(math.Floor((height - 0.27) * 14))
	}

	above := make([]int, plateWidth)

	for y := 210; y < 1280; y++ {
		for x, left := 140, level(140, y); x < plateWidth-140; x++ {
			here := level(x, y)
			c.shade(x, y, here, min(here, left, above[x]) != max(here, left, above[x]) && y > 210)
			left = here
			above[x] = here
		}
	}
}

func (c canvas) shade(x, y, level int, onContour bool) {
	switch {
	case onContour && level >= -1:
		c.dot(float64(x), float64(y), 0.6, sepia, 0.45)
	case onContour:
		c.dot(float64(x), float64(y), 0.5, indigo, 0.3)
	case level < 0:
		c.tint(x, y, sea, 0.08-0.08*float64(level))
	case level < 4:
		c.tint(x, y, green, 0.34-0.07*float64(level))
	default:
		c.tint(x, y, ochre, min(0.8, 0.04*float64(level)))
	}
}
