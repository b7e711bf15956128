package imaging

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// referenceLuminance is table K.1 of ITU-T T.81, which most encoders scale.
// It is sorted, so that the comparison does not depend on coefficient order.
var referenceLuminance = slices.Sorted(slices.Values([]int{
	16, 11, 10, 16, 24, 40, 51, 61,
	12, 12, 14, 19, 26, 58, 60, 55,
	14, 13, 16, 24, 40, 57, 69, 56,
	14, 17, 22, 29, 51, 87, 80, 62,
	18, 22, 37, 56, 68, 109, 103, 77,
	24, 35, 55, 64, 81, 104, 113, 92,
	49, 64, 78, 87, 103, 121, 120, 101,
	72, 92, 95, 98, 112, 100, 103, 99,
}))

// streamQuality estimates the quality of the JPEG stream that starts with head.
func streamQuality(head []byte) Count {
	if !bytes.HasPrefix(head, []byte{0xff, markerSOI}) {
		return 0
	}

	for rest := head[2:]; len(rest) >= 4 && rest[0] == 0xff; {
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}

		if rest[1] == markerDQT {
			if quality := tableQuality(rest[4:end]); quality != 0 {
				return quality
			}
		}
		rest = rest[end:]
	}

	return 0
}

// tableQuality returns the libjpeg quality whose luminance table is nearest to
// table 0 of a DQT segment, or 0 if the segment does not define that table.
func tableQuality(segment []byte) Count {
	for len(segment) > 0 {
		width, id := 1+int(segment[0]>>4), segment[0]&0x0f
		if width > 2 || len(segment) < 1+64*width {
			return 0
		}

		if id == 0 {
			table := make([]int, 64)
			for i := range table {
				for _, b := range segment[1+i*width:][:width] {
					table[i] = table[i]<<8 | int(b)
				}
			}
			slices.Sort(table)

			return nearestQuality(table, 1<<(8*width)-1)
		}
		segment = segment[1+64*width:]
	}

	return 0
}

func nearestQuality(table []int, ceiling int) Count {
	best, bestDistance := 0, -1

	for quality := 1; quality <= 100; quality++ {
		scale := 200 - 2*quality
		if quality < 50 {
			scale = 5000 / quality
		}

		distance := 0
		for i, base := range referenceLuminance {
			difference := min(max((base*scale+50)/100, 1), ceiling) - table[i]
			distance += max(difference, -difference)
		}

		if bestDistance < 0 || distance <= bestDistance {
			best, bestDistance = quality, distance
		}
	}

	return Count(best)
}
