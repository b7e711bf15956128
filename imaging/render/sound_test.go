package render_test

import (
	"bytes"
	"testing"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

func withOneStrip(tags sp.Tags, strip []byte) []byte {
	tags[273], tags[279] = sp.Long(0), sp.Long(uint32(len(strip)))
	tags[273] = sp.Long(uint32(len(sp.TIFF(sp.Page{Tags: tags}))))

	return append(sp.TIFF(sp.Page{Tags: tags}), strip...)
}

// These would fail with libvips 8.17 and later, if it were asked to be stricter or left with its cap on memory.
func TestSoundTIFFsNeedNoSecondProgram(t *testing.T) {
	const side, run = 4352, 128

	// PackBits that only has literal runs is a little larger than its pixels.
	strip := bytes.Repeat(append([]byte{run - 1}, bytes.Repeat([]byte{200}, run)...), 3*side*side/run)
	tags := sp.Tags{256: sp.Long(side), 257: sp.Long(side), 258: sp.Short(8, 8, 8), 259: sp.Short(32773), 262: sp.Short(2), 277: sp.Short(3)}
	oneTile := sp.Tags{273: {}, 278: {}, 279: {}, 322: sp.Long(16), 323: sp.Long(16), 324: sp.Long(8), 325: sp.Long(768), 64999: sp.Text("own")}

	r := withVips(t)
	r.TIFF2RGBA = ""

	for name, master := range map[string][]byte{
		"strips and an unknown tag": sp.TIFF(sp.Page{Image: grainy(), Tags: sp.Tags{64999: sp.Text("own")}}),
		"tiles and an unknown tag":  sp.TIFF(sp.Page{Image: sp.Card(16, 16, 0), Tags: oneTile}),
		"one strip of 57 MB":        withOneStrip(tags, strip),
	} {
		testbed.Equal(t, name, verdict(t, r, master), "drawn")
	}
}

// libtiff reports such a value as an error, as it does pixels that are lost.
func TestATagWithABadValueDoesNotCostThePreview(t *testing.T) {
	master := sp.TIFF(sp.Page{Image: grainy(), Tags: sp.Tags{274: sp.Short(0), 296: sp.Short(0)}})

	testbed.Equal(t, "the page", verdict(t, withVips(t), master), "drawn")
}

func TestTIFF2RGBATakesAPageOfMoreThan256MB(t *testing.T) {
	testbed.NeedAll(t, "time for a very large page")

	const side = 8200

	tags := sp.Tags{256: sp.Long(side), 257: sp.Long(side), 258: sp.Short(1), 259: sp.Short(1), 262: sp.Short(0), 277: sp.Short(1)}

	testbed.Equal(t, "the page", verdict(t, fallbackOnly(t), withOneStrip(tags, make([]byte, side*side/8))), "drawn")
}
