package render_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"platen/imaging/render"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

const damagedSide = 192

// grainy returns a picture that does not compress to nothing.
func grainy() *image.NRGBA {
	img, random := sp.Card(damagedSide, damagedSide, 0), rand.New(rand.NewPCG(1, 1))
	for i := range img.Pix {
		if i%4 != 3 && random.IntN(3) == 0 {
			img.Pix[i] /= 2
		}
	}

	return img
}

// saved has libvips write the picture under a name with options.
func saved(t *testing.T, operation, name string, args ...string) []byte {
	t.Helper()

	dir := t.TempDir()
	testbed.OK(t, os.WriteFile(filepath.Join(dir, "in.png"), sp.PNG(grainy()), 0o600))

	cmd := exec.CommandContext(t.Context(), withVips(t).Vips, append([]string{operation, "in.png", name}, args...)...)
	cmd.Dir = dir
	testbed.OK(t, cmd.Run())

	written, _ := filepath.Glob(filepath.Join(dir, "out.*"))

	file, err := os.ReadFile(written[0])
	testbed.OK(t, err)

	return file
}

// verdict says what became of a master: rendered, doubted or failed.
func verdict(t *testing.T, r render.Renderer, master []byte) string {
	t.Helper()

	path, result := filepath.Join(t.TempDir(), "master"), "drawn"
	testbed.OK(t, os.WriteFile(path, master, 0o600))

	err := r.Render(t.Context(), path, func(page render.Page) error {
		if page.Look.Complaint != "" {
			result = "doubted"
		}

		return nil
	})

	if _, failed := errors.AsType[*render.Failure](err); failed && !errors.Is(err, render.ErrNeedsLibvips) {
		return "failed"
	}
	testbed.OK(t, err)

	return result
}

// overwritten returns a file with a run of one byte in its first half.
func overwritten(file []byte, with byte) []byte {
	file = slices.Clone(file)
	copy(file[len(file)/4:], bytes.Repeat([]byte{with}, len(file)/8))

	return file
}

// changeFirstStrip changes the first value in the table of a TIFF tag.
func changeFirstStrip(file []byte, tag uint16, change func(uint16) uint16) []byte {
	file, le := slices.Clone(file), binary.LittleEndian

	entry := file[le.Uint32(file[4:])+2:]
	for le.Uint16(entry) != tag {
		entry = entry[12:]
	}

	value := entry[8:]
	if isShort := le.Uint16(entry[2:]) == 3; le.Uint32(entry[4:]) > 2 || !isShort {
		value = file[le.Uint32(value):]
	}
	le.PutUint16(value, change(le.Uint16(value)))

	return file
}

func shortStrip(file []byte) []byte {
	return changeFirstStrip(file, 279, func(n uint16) uint16 { return n / 2 })
}

func cutWithEnd(file []byte, at int) []byte { return append(file[:at:at], 0xff, 0xd9) }

func cutAtMarker(file []byte, marker string, nth int) []byte {
	return cutWithEnd(file, len(bytes.Join(bytes.Split(file, []byte(marker))[:nth], []byte(marker))))
}

func deflated(data []byte) []byte {
	var buf bytes.Buffer

	w := zlib.NewWriter(&buf)
	_, _ = w.Write(data)
	_ = w.Close()

	return buf.Bytes()
}

func pdfWith(filter string, data []byte) []byte {
	content := fmt.Sprintf("q %d 0 0 %[1]d 0 0 cm /Im Do Q", damagedSide)

	return sp.PDFOf("<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>",
		fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %d %[1]d]/Contents 4 0 R/Resources<</XObject<</Im 5 0 R>>>>>>", damagedSide),
		fmt.Sprintf("<</Length %d>>\nstream\n%s\nendstream", len(content), content),
		fmt.Sprintf("<</Subtype/Image/Width %d/Height %[1]d/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/%s/Length %d>>\nstream\n%s\nendstream",
			damagedSide, filter, len(data), data))
}

func TestDamagedPixelsDoNotPassInSilence(t *testing.T) {
	testbed.NeedAll(t, "time for many runs of libvips")

	tiff := func(options string) []byte {
		return saved(t, "copy", "out.tif[strip,tile_height=64,compression="+options+"]")
	}
	half := func(data []byte) []byte { return data[:len(data)/2] }

	jpeg, png, flate := sp.JPEG(grainy(), 90), sp.PNG(grainy()), deflated(grainy().Pix[:3*damagedSide*damagedSide])
	progressive, lzw, deflate, plain := saved(t, "copy", "out.jpg[interlace,strip]"), tiff("lzw"), tiff("deflate"), tiff("none")
	packbits, inJPEG, tiled := tiff("packbits"), tiff("jpeg"), tiff("lzw,tile,tile_width=64")
	g4 := saved(t, "colourspace", "out.tif[strip,tile_height=64,compression=ccittfax4,bitdepth=1]", "b-w")

	// A codestream box of length zero runs to the end of the file, wherever that is cut.
	jp2 := saved(t, "copy", "out.jp2[tile_width=64,tile_height=64,lossless]")
	clear(jp2[bytes.Index(jp2, []byte("jp2c"))-4:][:4])

	const all, tiffs, whole = "libvips|tiff2rgba|builtin", "libvips|tiff2rgba", "libvips|builtin"

	for name, c := range map[string]struct {
		sound, damaged []byte
		engines, want  string
	}{
		"JPEG cut and ended":       {jpeg, cutWithEnd(jpeg, len(jpeg)/2), whole, "failed"},
		"JPEG cut between scans":   {progressive, cutAtMarker(progressive, "\xff\xda", 4), whole, "doubted"},
		"PNG data cut":             {png, slices.Concat(png[:33], sp.Chunk("IDAT", half(png)[41:]), sp.Chunk("IEND", nil)), whole, "failed"},
		"LZW strip short":          {lzw, shortStrip(lzw), all, "failed"},
		"LZW strip overwritten":    {lzw, overwritten(lzw, 0xff), all, "failed"},
		"LZW tile overwritten":     {tiled, overwritten(tiled, 0xff), all, "failed"},
		"Deflate strip short":      {deflate, shortStrip(deflate), all, "failed"},
		"Deflate strip zeroed":     {deflate, overwritten(deflate, 0), all, "failed|doubted"},
		"PackBits strip short":     {packbits, shortStrip(packbits), all, "failed"},
		"JPEG strip short":         {inJPEG, shortStrip(inJPEG), tiffs, "failed"},
		"G4 strip short":           {g4, shortStrip(g4), tiffs, "failed"},
		"G4 strip zeroed":          {g4, overwritten(g4, 0), tiffs, "failed|doubted"},
		"strips that overlap":      {plain, changeFirstStrip(plain, 273, func(at uint16) uint16 { return at + 99 }), all, "doubted"},
		"JP2 cut in a tile":        {jp2, cutWithEnd(jp2, len(jp2)-99), "libvips", "failed"},
		"JP2 cut between tiles":    {jp2, cutAtMarker(jp2, "\xff\x90\x00\x0a", 5), "libvips", "failed"},
		"PDF with a JPEG cut":      {pdfWith("DCTDecode", jpeg), pdfWith("DCTDecode", half(jpeg)), "libvips", "failed"},
		"PDF with a JP2 cut":       {pdfWith("JPXDecode", jp2), pdfWith("JPXDecode", half(jp2)), "libvips", "failed"},
		"PDF with a Deflate image": {pdfWith("FlateDecode", flate), pdfWith("FlateDecode", half(flate)), "libvips", "failed"},
	} {
		for engine, renderer := range engines {
			if !regexp.MustCompile(c.engines).MatchString(engine) {
				continue
			}

			sound, damaged := verdict(t, renderer(t), c.sound), verdict(t, renderer(t), c.damaged)
			if sound != "drawn" || !regexp.MustCompile(c.want).MatchString(damaged) {
				t.Errorf("%s, by %s: the sound file is %s and the damaged one %s", name, engine, sound, damaged)
			}
		}
	}
}
