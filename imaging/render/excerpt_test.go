package render_test

import (
	"bytes"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"platen/imaging"
	"platen/imaging/render"
	"platen/internal/corpus"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

// excerptsOf returns each of the first pages as a file of its own, or nil for one that cannot be taken out.
func excerptsOf(t *testing.T, master []byte, most int) (excerpts [][]byte) {
	t.Helper()

	technical, err := imaging.Inspect(bytes.NewReader(master), int64(len(master)), "master")
	if err != nil {
		t.Fatal(err)
	}

	excerpt, err := imaging.NewExcerpter(io.NewSectionReader(bytes.NewReader(master), 0, int64(len(master))), technical.MIME)
	if err != nil {
		return nil
	}

	for _, page := range technical.Rasters()[:min(most, len(technical.Rasters()))] {
		var file bytes.Buffer
		if excerpt(&file, &page) != nil {
			file = bytes.Buffer{}
		}
		excerpts = append(excerpts, file.Bytes())
	}

	return excerpts
}

// wantAsInTheWhole returns how many of the first pages could be taken out.
func wantAsInTheWhole(t *testing.T, r render.Renderer, name string, master []byte) (compared int) {
	t.Helper()

	excerpts := excerptsOf(t, master, 3)
	if len(bytes.Join(excerpts, nil)) == 0 {
		return 0
	}

	whole, err := draw(t, r, master, 600)
	if err != nil {
		return 0
	}

	for i, excerpt := range excerpts {
		if excerpt == nil {
			continue
		}

		if alone := mustDraw(t, r, excerpt); len(alone) != 1 || !reflect.DeepEqual(alone[0], whole[i]) {
			t.Errorf("%s: page %d looks otherwise on its own", name, i+1)
		}
		compared++
	}

	return compared
}

func TestAPageOfARealScanLooksTheSameOnItsOwn(t *testing.T) {
	r, compared := withVips(t), 0

	for _, scan := range corpus.Scans(t) {
		master, err := os.ReadFile(scan.Path)
		if err != nil {
			t.Fatal(err)
		}

		// Size adds nothing but time.
		if len(master) < 2<<20 {
			compared += wantAsInTheWhole(t, r, filepath.Base(scan.Path), master)
		}
	}

	if compared < 30 {
		t.Errorf("only %d pages could be taken out", compared)
	}
}

func stream(dict, data string) string {
	return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", dict, len(data), data)
}

// threeLeaves is a PDF whose pages inherit their size, turn and resources, link to each other, and have a hidden layer.
func threeLeaves(firstContent string) []byte {
	return sp.PDFOf(
		"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[9 0 R]/D<</OFF[9 0 R]>>>>>>",
		"<</Type/Pages/Count 3/Kids[3 0 R 4 0 R 5 0 R]/MediaBox[0 0 90.5 60]/Rotate 90"+
			"/Resources<</Properties<</Odd#20Name#23 9 0 R>>/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
		"<</Type/Page/Parent 2 0 R/Contents 6 0 R/Annots[<</Subtype/Link/Rect[5 5 40 20]/Dest[5 0 R/Fit]/Contents(a \\) \\351)>>99 0 R]>>",
		"<</Type/Page/Parent 2 0 R/Contents[7 0 R]/Rotate 0/CropBox[10 10 80 50]>>",
		"<</Type/Page/Parent 2 0 R/Contents 8 0 R>>",
		firstContent,
		stream("", "0 0 1 rg 20 20 30 9 re f /OC /Odd#20Name#23 BDC 0 0 90 60 re f EMC"),
		stream("", "BT /F 20 Tf 5 20 Td (Three) Tj ET"),
		"<</Type/OCG/Name(Hidden)>>")
}

func TestAPageOfAPDFTakesAlongWhatItInherits(t *testing.T) {
	const red = "1 0 0 rg 0 0 45 30 re f"

	if n := wantAsInTheWhole(t, withVips(t), "sound", threeLeaves(stream("", red))); n != 3 {
		t.Errorf("%d pages could be taken out", n)
	}

	if n := wantAsInTheWhole(t, withVips(t), "with a wrong length", threeLeaves("<</Length 9>>\nstream\n"+red+"\nendstream")); n != 2 {
		t.Errorf("%d pages could be taken out of a file with a wrong length in one", n)
	}
}

func TestALongBookIsDrawnFromExcerptsOrElseFromTheWhole(t *testing.T) {
	testbed.NeedAll(t, "time for many runs of libvips")

	const pages = 17

	var (
		cards []image.Image
		tiff  []sp.Page
	)

	for i := range pages {
		cards, tiff = append(cards, sp.Card(60+4*i, 40, 0)), append(tiff, sp.Page{Image: sp.Card(60+4*i, 40, 0)})
	}

	for refused, masters := range map[string][][]byte{"input": {sp.TIFF(tiff...), sp.PDF(72, cards...)}, "page": {sp.TIFF(tiff...)}} {
		r := withVips(t)
		r.Vips = withProgram(t, fmt.Sprintf(`case "$2" in %s.*) exit 1;; esac; exec %q "$@"`, refused, r.Vips)).Vips
		r.TIFF2RGBA = ""

		for _, master := range masters {
			var got, want strings.Builder

			for _, page := range mustDraw(t, r, master) {
				got.WriteString(look(page) + ", ")
			}

			for _, card := range cards {
				want.WriteString(look(card) + ", ")
			}

			if got.String() != want.String() {
				t.Errorf("with a vips that refuses %s: %s", refused, &got)
			}
		}
	}
}
