package shaper

import (
	"encoding/binary"
	"math"
)

const headerSize, entrySize = 128, 12

// space is an RGB profile of three curves and a matrix (ICC.1, annex F.3).
type space struct {
	curves [3]curve // from a sample to light, both from 0 to 1
	toXYZ  matrix
}

type curve func(float64) float64

// parse reports false for any other profile, and for one with lookup tables, which take precedence over its matrix.
func parse(profile []byte) (s space, ok bool) {
	if len(profile) < headerSize+4 || string(profile[16:24]) != "RGB XYZ " {
		return s, false
	}

	tags := tagsOf(profile)
	for name := range tags {
		if kind := name[:3]; kind == "A2B" || kind == "B2A" || kind == "D2B" || kind == "B2D" {
			return s, false
		}
	}

	for c, colour := range []string{"r", "g", "b"} {
		xyz := tags[colour+"XYZ"]
		s.curves[c] = parseCurve(tags[colour+"TRC"])
		if s.curves[c] == nil || len(xyz) < 20 || string(xyz[:4]) != "XYZ " {
			return s, false
		}

		for row := range 3 {
			s.toXYZ[row][c] = fixed(xyz[8+4*row:])
		}
	}

	return s, true
}

func tagsOf(profile []byte) map[string][]byte {
	be, tags := binary.BigEndian, map[string][]byte{}

	table := profile[headerSize+4:]
	for n := be.Uint32(profile[headerSize:]); n > 0 && len(table) >= entrySize; n, table = n-1, table[entrySize:] {
		if start, length := uint64(be.Uint32(table[4:])), uint64(be.Uint32(table[8:])); start+length <= uint64(len(profile)) {
			tags[string(table[:4])] = profile[start : start+length]
		}
	}

	return tags
}

// fixed reads an s15Fixed16Number.
func fixed(b []byte) float64 { return float64(int32(binary.BigEndian.Uint32(b))) / 65536 }

func parseCurve(tag []byte) curve {
	switch {
	case len(tag) < 12:
		return nil
	case string(tag[:4]) == "curv":
		return sampledCurve(uint64(binary.BigEndian.Uint32(tag[8:])), tag[12:])
	case string(tag[:4]) == "para":
		return parametricCurve(int(binary.BigEndian.Uint16(tag[8:])), tag[12:])
	default:
		return nil
	}
}

// sampledCurve reads a curveType (10.6): no value is the identity, one is a gamma, and more are points.
func sampledCurve(n uint64, data []byte) curve {
	value := func(i int) float64 { return float64(binary.BigEndian.Uint16(data[2*i:])) }

	switch {
	case uint64(len(data)) < 2*n:
		return nil
	case n == 0:
		return func(x float64) float64 { return x }
	case n == 1:
		return func(x float64) float64 { return math.Pow(x, value(0)/256) }
	default:
		return func(x float64) float64 {
			at := x * float64(n-1)
			i := min(int(at), int(n)-2)

			return (value(i) + (value(i+1)-value(i))*(at-float64(i))) / math.MaxUint16
		}
	}
}

// parametricCurve reads a parametricCurveType (10.18). Each of its five kinds is a case of the last.
func parametricCurve(kind int, data []byte) curve {
	counts := []int{1, 3, 4, 5, 7}
	if kind >= len(counts) || len(data) < 4*counts[kind] {
		return nil
	}

	p := [7]float64{1: 1}
	for i := range counts[kind] {
		p[i] = fixed(data[4*i:])
	}

	g, a, b, c, d, e, f := p[0], p[1], p[2], p[3], p[4], p[5], p[6]
	if kind == 1 || kind == 2 {
		c, d, e, f = 0, -b/a, c, c
	}

	return func(x float64) float64 {
		if x < d {
			return c*x + f
		}

		return math.Pow(max(0, a*x+b), g) + e
	}
}
