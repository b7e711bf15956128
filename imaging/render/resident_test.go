package render_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"platen/imaging/render"
	sp "platen/internal/specimen"
)

// household is a renderer, and a way to find the residents that it has started.
type household struct {
	render.Renderer

	others []int
}

func withResidents(t *testing.T) household {
	t.Helper()

	r := withVips(t)
	if r.Residents == nil {
		if os.Getenv("CI") != "" {
			t.Fatal("the vips command does not use the system's libvips")
		}
		t.Skip("needs Linux, and a vips command that uses the system's libvips")
	}

	h := household{Renderer: r}
	h.others = h.residents()

	return h
}

func (h household) residents() (pids []int) {
	paths, _ := filepath.Glob("/proc/[0-9]*")
	for _, path := range paths {
		pid, _ := strconv.Atoi(filepath.Base(path))
		command, _ := os.ReadFile(path + "/cmdline")
		status, _ := os.ReadFile(path + "/status")

		isOurs := bytes.Contains(status, fmt.Appendf(nil, "PPid:\t%d\n", os.Getpid()))
		if isOurs && bytes.HasPrefix(command, []byte("platen-libvips\x00")) && !slices.Contains(h.others, pid) {
			pids = append(pids, pid)
		}
	}

	return pids
}

func (h household) only(t *testing.T) int {
	t.Helper()

	pids := h.residents()
	if len(pids) != 1 {
		t.Fatalf("want one resident: %v", pids)
	}

	return pids[0]
}

func (h household) wantCard(t *testing.T, width int) {
	t.Helper()

	if got := look(mustDraw(t, h.Renderer, sp.TIFF(sp.Page{Image: sp.Card(width, 40, 0)}))[0]); got != fmt.Sprintf("%dx40 top-left", width) {
		t.Errorf("a card of width %d came out as %s", width, got)
	}
}

func TestOneResidentDrawsFileAfterFileAndKeepsThemApart(t *testing.T) {
	h := withResidents(t)
	h.wantCard(t, 60)
	first := h.only(t)

	if got := verdict(t, h.Renderer, cutWithEnd(sp.JPEG(grainy(), 90), 3000)); got != "failed" {
		t.Errorf("a cut JPEG: %s", got)
	}

	// These have the same name as the first, and must not get the complaint about the JPEG.
	h = withResidents(t)
	h.wantCard(t, 64)
	second := h.only(t)

	h.wantCard(t, 80)
	mustDraw(t, h.Renderer, sp.PDF(72, sp.Card(30, 20, 0)))
	mustDraw(t, h.Renderer, sp.TIFF(sp.Page{Image: sp.Card(60, 40, 0), Tags: sp.Tags{274: sp.Short(5), 34675: sp.Bytes(sp.AdobeRGB())}}))

	if last := h.only(t); last != second || first == second {
		t.Errorf("the residents were %d, %d and %d", first, second, last)
	}
}

func TestAResidentThatDiesCostsNoPreview(t *testing.T) {
	h := withResidents(t)
	h.wantCard(t, 60)

	victim, _ := os.FindProcess(h.only(t))
	if err := victim.Kill(); err != nil {
		t.Fatal(err)
	}

	h.wantCard(t, 64)
	h.wantCard(t, 68)

	if h.only(t) == victim.Pid {
		t.Error("the resident has not been replaced")
	}
}

func TestAResidentHasTheLimitsOfTheCommand(t *testing.T) {
	t.Setenv("PLATEN_S3_SECRET_KEY", "secret")

	h := withResidents(t)
	h.Memory = 3 << 30
	h.wantCard(t, 60)

	pid := h.only(t)
	limits, _ := os.ReadFile(fmt.Sprintf("/proc/%d/limits", pid))
	environment, _ := os.ReadFile(fmt.Sprintf("/proc/%d/environ", pid))

	if !regexp.MustCompile(`Max data size +3221225472 `).Match(limits) || !bytes.Contains(environment, []byte("LC_ALL=C")) ||
		bytes.Contains(environment, []byte("secret")) {
		t.Errorf("%s\n%q", limits, environment)
	}

	// A stopped resident is one that hangs.
	output(t, "sh", "-c", "kill -STOP "+strconv.Itoa(pid))
	h.Timeout = 300 * time.Millisecond

	_, err := draw(t, h.Renderer, sp.Scan(1), 100)
	wantFailure(t, err, "took more than 300ms")

	if left := h.residents(); len(left) > 0 {
		t.Errorf("still there: %v", left)
	}
}

func TestAScriptInThePlaceOfVipsIsNotBypassed(t *testing.T) {
	t.Setenv("PATH", filepath.Dir(withProgram(t, "echo sandboxed >&2; exit 1").Vips))

	_, err := draw(t, render.Find(), sp.PNG(sp.Card(4, 4, 0)), 100)
	wantFailure(t, err, "sandboxed")
}

// patches returns a TIFF of 64 flat colours, each 32 pixels square.
func patches(bits uint16, profile []byte) []byte {
	const side = 256

	var samples []byte

	for i := range side * side {
		patch := i/side/32*8 + i%side/32
		for _, level := range []int{patch & 3, patch >> 2 & 3, patch >> 4} {
			if value := uint16(0x101 * (20 + 70*level)); bits == 8 {
				samples = append(samples, byte(value>>8))
			} else {
				samples = binary.LittleEndian.AppendUint16(samples, value)
			}
		}
	}

	// The builder writes three bytes for each pixel, so a wider image carries the samples.
	carrier := image.NewNRGBA(image.Rect(0, 0, len(samples)/3/side, side))
	for i, sample := range samples {
		carrier.Pix[i/3*4+i%3], carrier.Pix[i/3*4+3] = sample, 255
	}

	return sp.TIFF(sp.Page{Image: carrier, Tags: sp.Tags{256: sp.Long(side), 258: sp.Short(bits, bits, bits), 34675: sp.Bytes(profile)}})
}

func TestAResidentGivesTheColoursThatTheCommandDoes(t *testing.T) {
	h := withResidents(t)

	for name, profile := range map[string][]byte{
		"Adobe RGB": sp.AdobeRGB(), "ProPhoto": sp.RGBProfile("ProPhoto", sp.ProPhotoPrimaries, sp.GammaCurve(1.8), nil),
	} {
		// With 16 bits Little CMS interpolates, and is less exact at the edge of sRGB.
		want := mustDraw(t, commandOnly(t), patches(8, profile))[0]

		for _, bits := range []uint16{8, 16} {
			got := mustDraw(t, h.Renderer, patches(bits, profile))[0]
			unmanaged, moved := mustDraw(t, h.Renderer, patches(bits, nil))[0], 0

			for patch := range 64 {
				at := func(img image.Image) color.Color { return img.At(patch%8*32+16, patch/8*32+16) }

				if !alike(at(got), at(want)) {
					t.Errorf("%s, %d bits, patch %d: %v, want %v", name, bits, patch, at(got), at(want))
				}

				if !alike(at(got), at(unmanaged)) {
					moved++
				}
			}

			if moved < 16 {
				t.Errorf("%s, %d bits: the profile moved only %d patches", name, bits, moved)
			}
		}
	}
}
