package imaging_test

import (
	"testing"

	"platen/imaging"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

func TestFaultsOfStructureAreWarnings(t *testing.T) {
	density := pngDensity(11811, 1)
	density[len(density)-1]++

	for want, file := range map[string][]byte{"missing-strips": tiffWith(sp.Tags{278: sp.Long(5)}), "bad-checksum": sp.PNG(card, density)} {
		var codes []string
		for _, warning := range mustInspect(t, file, "scan").Warnings {
			codes = append(codes, warning.Code)
		}

		testbed.Equal(t, "warnings", codes, []string{want})
	}
}

func TestAColourSpaceCanBeNamedWithoutAProfile(t *testing.T) {
	// The Exif directory is the second in the block, where a TIFF has its second page.
	withExif := func(space uint16) []byte {
		const second = 8 + 2 + 12 + 4

		block := sp.TIFF(sp.Page{Tags: sp.Tags{34665: sp.Long(second)}}, sp.Page{Tags: sp.Tags{40961: sp.Short(space)}})

		return sp.JPEG(card, 90, sp.Segment(0xe1, append([]byte("Exif\x00\x00"), block...)))
	}

	for name, c := range map[string]struct {
		file []byte
		want imaging.Text
	}{
		"JP2":          {sp.JP2Headers(30, 20, nil), imaging.SRGB},
		"PNG":          {sp.PNG(card, sp.Chunk("sRGB", []byte{0})), imaging.SRGB},
		"Exif":         {withExif(1), imaging.SRGB},
		"uncalibrated": {withExif(0xffff), ""},
		"plain TIFF":   {tiffWith(nil), ""},
	} {
		testbed.Equal(t, name, mustInspect(t, c.file, "scan").NamedSpace, c.want)
	}
}
