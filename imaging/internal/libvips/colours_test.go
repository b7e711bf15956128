//go:build linux && (amd64 || arm64) && !static

package libvips

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"

	"platen/imaging/internal/shaper"
	sp "platen/internal/specimen"
)

var loadOnce = sync.OnceValues(func() (*Library, error) { return Load("vips") })

func loaded(t *testing.T) *Library {
	t.Helper()

	l, err := loadOnce()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("needs libvips")
	}

	return l
}

// byLittleCMS converts a row of 8-bit pixels, and returns the profile of the result too.
func (l *Library) byLittleCMS(t *testing.T, profile, pixels []byte) (converted, srgb []byte) {
	t.Helper()

	in := l.imageNewFromMemoryCopy(pixels, uintptr(len(pixels)), int32(len(pixels)/3), 1, 3, formatUchar)
	defer l.unref(in)

	l.imageSetBlobCopy(in, profileField, profile, uintptr(len(profile)))

	var out pointer
	if l.iccTransform(in, &out, "srgb", "embedded", 1, nil) != 0 {
		t.Fatal(l.failure())
	}
	defer l.unref(out)

	return l.pixelsOf(out), l.profileOf(out)
}

func parametric(kind uint16, values ...float64) []byte {
	tag := append(binary.BigEndian.AppendUint16([]byte("para\x00\x00\x00\x00"), kind), 0, 0)
	for _, value := range values {
		tag = binary.BigEndian.AppendUint32(tag, uint32(int32(math.Round(value*65536))))
	}

	return tag
}

func curves() map[string][]byte {
	points := make([]uint16, 700)
	for i := range points {
		points[i] = uint16(math.MaxUint16 * math.Pow(float64(i)/699, 2.4))
	}

	return map[string][]byte{
		"linear": sp.TableCurve(), "gamma": sp.GammaCurve(1.8), "points": sp.TableCurve(points...),
		"kind 0": parametric(0, 2.2), "kind 1": parametric(1, 2.2, 1.1, -0.1), "kind 2": parametric(2, 2, 1.1, -0.12, 0),
		"L*": parametric(3, 3, 1/1.16, 0.16/1.16, 0.1107, 0.08), "kind 4": parametric(4, 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045, 0, 0),
	}
}

func TestATableConvertsAnyColourAsLittleCMSDoes(t *testing.T) {
	l, pixels := loaded(t), make([]byte, 3*200_000)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(pixels)

	var deep []byte
	for _, sample := range pixels {
		deep = append(deep, sample, sample)
	}

	for space, primaries := range map[string]sp.Primaries{"Adobe RGB": sp.AdobePrimaries, "ProPhoto": sp.ProPhotoPrimaries} {
		for name, curve := range curves() {
			profile := sp.RGBProfile(name, primaries, curve, nil)

			table := l.tableFor(profile)
			if table == nil {
				t.Errorf("%s, %s: left to Little CMS", space, name)

				continue
			}

			want, _ := l.byLittleCMS(t, profile, pixels)
			narrow, wide, worst, differing := make([]byte, len(pixels)), make([]byte, len(pixels)), byte(0), 0

			table.Convert8(narrow, pixels)
			table.Convert16(wide, deep)

			for i, got := range narrow {
				worst, differing = max(worst, max(got, want[i])-min(got, want[i])), differing+min(1, int(got^want[i]))
			}

			if worst > 1 || differing > len(pixels)/20 || !bytes.Equal(narrow, wide) {
				t.Errorf("%s, %s: %d samples differ, by up to %d; 16 bits give the same: %t", space, name, differing, worst, bytes.Equal(narrow, wide))
			}
		}
	}
}

func TestOtherProfilesAreLeftToLittleCMS(t *testing.T) {
	l := loaded(t)

	tooWide := sp.Primaries{{2, 0, 0}, {0, 1, 0}, {-1, 0, 0.8}}

	for name, profile := range map[string][]byte{
		"with a lookup table":   sp.RGBProfile("Scanner", sp.AdobePrimaries, sp.GammaCurve(2.2), map[string][]byte{"A2B0": make([]byte, 64)}),
		"far wider than sRGB":   sp.RGBProfile("Wide", tooWide, sp.GammaCurve(2.2), nil),
		"with an unknown curve": sp.RGBProfile("Odd", sp.AdobePrimaries, parametric(9, 2.2), nil),
		"cut short":             sp.AdobeRGB()[:300],
		"that is none":          []byte("not a profile"),
		// Little CMS does not clip such a curve, so only the comparison with it finds this one out.
		"with light past white": sp.RGBProfile("Bright", sp.AdobePrimaries, parametric(1, 1, 1.5, 0), nil),
	} {
		if l.tableFor(profile) != nil {
			t.Errorf("a profile %s has a table", name)
		}
	}
}

func TestADamagedProfileGivesATableOrNone(t *testing.T) {
	_, srgb := loaded(t).byLittleCMS(t, sp.AdobeRGB(), make([]byte, 3))
	random, outcomes := rand.New(rand.NewPCG(1, 2)), map[bool]int{}

	for _, name := range []string{"gamma", "points", "kind 4"} {
		for range 60 {
			profile := slices.Clone(sp.RGBProfile("", sp.AdobePrimaries, curves()[name], nil))
			for range 4 {
				profile[128+random.IntN(min(len(profile)-128, 400))] = byte(random.Uint32())
			}

			outcomes[shaper.New(profile, srgb) != nil]++
		}
	}

	if outcomes[true] == 0 || outcomes[false] == 0 {
		t.Errorf("want both outcomes: %v", outcomes)
	}
}
