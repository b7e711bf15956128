package render_test

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"platen/imaging/pyramid"
	"platen/imaging/render"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

const (
	block     = 4 << 10
	ampleRoom = 4 << 20
)

// pyramidWithin renders a master of one page on a disk that has only so much room beside it.
func pyramidWithin(t *testing.T, d testbed.Disk, room int64, r render.Renderer, master []byte) (drawn []byte, err error) {
	t.Helper()

	dir := filepath.Join(d.Dir, "work")
	testbed.OK(t, errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o700), os.WriteFile(filepath.Join(dir, "master"), master, 0o600)))

	d.Fill(room)
	defer d.Free()

	err = r.Render(t.Context(), filepath.Join(dir, "master"), func(page render.Page) (err error) {
		drawn, err = os.ReadFile(page.Path)

		return err
	})

	return drawn, err
}

// levelsOf decodes both levels of a small pyramid. Its bytes cannot be compared, because a write that failed may leave unused ones.
func levelsOf(t *testing.T, file []byte) (levels []image.Image) {
	t.Helper()

	p, err := pyramid.Open(bytes.NewReader(file), int64(len(file)))
	testbed.OK(t, err)

	for _, size := range []image.Point{p.Size(), p.Size().Div(2)} {
		level, err := p.Scaled(size)
		testbed.OK(t, err)

		levels = append(levels, level)
	}

	return levels
}

// roomReturns returns a renderer whose disk has room again as soon as vips has ended, as when another page has given up.
func roomReturns(t *testing.T) render.Renderer {
	t.Helper()

	r := commandOnly(t)
	r.Vips = withProgram(t, fmt.Sprintf(`%q "$@"; status=$?; : > ../ballast; exit $status`, r.Vips)).Vips

	return r
}

func TestHoweverLittleRoomThereIsAPageIsDrawnRightOrLeftForLater(t *testing.T) {
	testbed.NeedAll(t, "time for many runs of libvips")

	d, card := testbed.NewDisk(t, "8m"), sp.Card(700, 500, 3)

	for name, c := range map[string]struct {
		renderer render.Renderer
		master   []byte
	}{
		"the disk stays full":             {withVips(t), sp.TIFF(sp.Page{Image: card})},
		"a format that has no fallback":   {roomReturns(t), sp.PNG(card)},
		"a profile that must not be lost": {roomReturns(t), sp.TIFF(sp.Page{Image: card, Tags: sp.Tags{34675: sp.Bytes(sp.AdobeRGB())}})},
	} {
		want, err := pyramidWithin(t, d, ampleRoom, c.renderer, c.master)
		testbed.OK(t, err)

		left := 0

		for room := int64(0); room < 2*int64(len(want)); room += block {
			got, err := pyramidWithin(t, d, room, c.renderer, c.master)
			if _, isFailure := errors.AsType[*render.Failure](err); isFailure || err == nil && !reflect.DeepEqual(levelsOf(t, got), levelsOf(t, want)) {
				t.Errorf("%s, with %d bytes: drew %d bytes for %d, %v", name, room, len(got), len(want), err)
			} else if err != nil {
				left++
			}
		}

		if left == 0 {
			t.Errorf("%s: there was always room", name)
		}
	}
}
