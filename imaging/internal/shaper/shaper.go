// Package shaper converts pixels between two ICC profiles of the plainest kind,
// three curves and a matrix, by table lookup alone. Nearly every colour master
// has such a profile, and Little CMS takes several times as long over it.
package shaper

import (
	"encoding/binary"
	"math"
)

// Light is held in 16 bits: one is unit, and zero lies at origin, which leaves
// room for the colours of a wider space on either side.
const (
	unit   = 1 << 14
	origin = 3 * unit / 2
	levels = 1 << 16
)

// Table converts RGB of 8 or 16 bits a sample to 8 bits.
type Table struct {
	// For each sample, the light that it adds to the three of the result, side by side in one number.
	narrow [3][1 << 8]uint64
	wide   [3][1 << 16]uint64

	encoded [3][levels]byte
}

// New returns nil unless both profiles are of the kind that it reads.
func New(from, to []byte) *Table {
	source, okSource := parse(from)
	target, okTarget := parse(to)

	mix := target.toXYZ.inverse().times(source.toXYZ)
	if !okSource || !okTarget || !mix.fits() {
		return nil
	}

	t := &Table{}

	for c := range 3 {
		for sample := range t.wide[c] {
			light := source.curves[c](float64(sample) / math.MaxUint16)
			if math.IsNaN(light) {
				return nil
			}

			// A negative share borrows from its neighbour, and the origin pays that back.
			for out := range 3 {
				share := int64(math.Round(mix[out][c] * min(max(light, 0), 1) * unit))
				if c == 0 {
					share += origin
				}
				t.wide[c][sample] += uint64(share << (16 * out))
			}
		}

		for sample := range t.narrow[c] {
			t.narrow[c][sample] = t.wide[c][sample*0x101]
		}
		t.invert(c, target.curves[c])
	}

	return t
}

// invert finds for each amount of light the nearest sample of the target.
func (t *Table) invert(c int, target curve) {
	level := 0

	for sample := range math.MaxUint8 {
		for halfway := origin + unit*target((float64(sample)+0.5)/math.MaxUint8); level < levels && float64(level) < halfway; level++ {
			t.encoded[c][level] = byte(sample)
		}
	}

	for ; level < levels; level++ {
		t.encoded[c][level] = math.MaxUint8
	}
}

// Convert8 fills dst from as many pixels of src.
func (t *Table) Convert8(dst, src []byte) {
	src = src[:len(dst)]

	for i := 0; i < len(dst)-2; i += 3 {
		light := t.narrow[0][src[i]] + t.narrow[1][src[i+1]] + t.narrow[2][src[i+2]]
		dst[i], dst[i+1], dst[i+2] = t.encoded[0][uint16(light)], t.encoded[1][uint16(light>>16)], t.encoded[2][uint16(light>>32)]
	}
}

// Convert16 does the same for samples of two bytes, in the machine's order.
func (t *Table) Convert16(dst, src []byte) {
	order := binary.NativeEndian

	for i := 0; i < len(dst)-2; i += 3 {
		pixel := (*[6]byte)(src[2*i:])
		light := t.wide[0][order.Uint16(pixel[0:])] + t.wide[1][order.Uint16(pixel[2:])] + t.wide[2][order.Uint16(pixel[4:])]
		dst[i], dst[i+1], dst[i+2] = t.encoded[0][uint16(light)], t.encoded[1][uint16(light>>16)], t.encoded[2][uint16(light>>32)]
	}
}

type matrix [3][3]float64

func (m matrix) times(n matrix) (product matrix) {
	for row := range 3 {
		for column := range 3 {
			product[row][column] = m[row][0]*n[0][column] + m[row][1]*n[1][column] + m[row][2]*n[2][column]
		}
	}

	return product
}

func (m matrix) inverse() (inverse matrix) {
	cofactor := func(r, c int) float64 {
		return m[(r+1)%3][(c+1)%3]*m[(r+2)%3][(c+2)%3] - m[(r+1)%3][(c+2)%3]*m[(r+2)%3][(c+1)%3]
	}
	determinant := m[0][0]*cofactor(0, 0) + m[0][1]*cofactor(0, 1) + m[0][2]*cofactor(0, 2)

	for row := range 3 {
		for column := range 3 {
			inverse[row][column] = cofactor(column, row) / determinant
		}
	}

	return inverse
}

// fits reports whether every colour's light stays within its 16 bits. It is false of a matrix that holds NaN.
func (m matrix) fits() bool {
	const rounding = 2

	for _, row := range m {
		least, most := float64(origin), float64(origin)
		for _, share := range row {
			least, most = least+unit*min(share, 0), most+unit*max(share, 0)
		}

		if within := least >= rounding && most < levels-rounding; !within {
			return false
		}
	}

	return true
}
