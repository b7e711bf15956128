package specimen

import (
	"encoding/binary"
	"math"
	"slices"
)

// Primaries are the XYZ of red, green and blue, adapted to D50.
type Primaries [3][3]float64

// The primaries of two common working spaces.
var (
	AdobePrimaries    = Primaries{{0.60974, 0.31111, 0.01947}, {0.20528, 0.62567, 0.06087}, {0.14919, 0.06322, 0.74457}}
	ProPhotoPrimaries = Primaries{{0.79767, 0.28804, 0}, {0.13519, 0.71188, 0}, {0.03134, 0.00009, 0.82491}}
)

// AdobeRGB returns a profile with the primaries and the gamma of Adobe RGB (1998).
func AdobeRGB() []byte {
	return RGBProfile("Compatible with Adobe RGB (1998)", AdobePrimaries, GammaCurve(563.0/256), nil)
}

// GammaCurve returns an ICC curve that is a power.
func GammaCurve(gamma float64) []byte { return TableCurve(uint16(math.Round(gamma * 256))) }

// TableCurve returns an ICC curve through evenly spaced values.
func TableCurve(values ...uint16) []byte {
	tag, _ := binary.Append(binary.BigEndian.AppendUint32([]byte("curv\x00\x00\x00\x00"), uint32(len(values))), binary.BigEndian, values)

	return tag
}

// RGBProfile returns a version 2 display profile of a matrix and one curve (ICC.1, annex F), with any further tags.
func RGBProfile(name string, primaries Primaries, curve []byte, more map[string][]byte) []byte {
	be := binary.BigEndian
	white := xyzTag([3]float64{0.9642, 1, 0.8249})
	description := slices.Concat(be.AppendUint32([]byte("desc\x00\x00\x00\x00"), uint32(len(name)+1)), []byte(name), make([]byte, 1+8+3+67))

	names := []string{"desc", "wtpt", "rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"}
	tags := [][]byte{description, white, xyzTag(primaries[0]), xyzTag(primaries[1]), xyzTag(primaries[2]), curve, curve, curve}

	for name, tag := range more {
		names = append(names, name)
		tags = append(tags, tag)
	}

	header := make([]byte, 128)
	copy(header[8:], "\x02\x10\x00\x00mntrRGB XYZ ")
	copy(header[36:], "acsp")
	copy(header[68:], white[8:])

	table, data := be.AppendUint32(nil, uint32(len(tags))), []byte(nil)
	for i, tag := range tags {
		table = be.AppendUint32(be.AppendUint32(append(table, names[i]...), uint32(len(header)+4+12*len(tags)+len(data))), uint32(len(tag)))
		data = append(append(data, tag...), make([]byte, -len(tag)&3)...)
	}

	profile := slices.Concat(header, table, data)
	be.PutUint32(profile, uint32(len(profile)))

	return profile
}

func xyzTag(xyz [3]float64) []byte {
	tag := []byte("XYZ \x00\x00\x00\x00")
	for _, value := range xyz {
		tag = binary.BigEndian.AppendUint32(tag, uint32(int32(math.Round(value*65536))))
	}

	return tag
}
