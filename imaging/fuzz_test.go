package imaging_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"platen/imaging"
)

// checkAnyInput holds for all bytes: a fault that names the file, or a result
// that is within the limits and can be stored.
func checkAnyInput(t *testing.T, data []byte) {
	t.Helper()

	got, err := inspect(data, "input")
	if err != nil {
		if fault, ok := errors.AsType[*imaging.FileError](err); !ok || fault.Name != "input" {
			t.Fatalf("not a fault of the file: %v", err)
		}

		return
	}

	if got.Pages < 1 || got.Pages != len(got.Rasters()) || got.Pixels() > imaging.MaxPixels || got.PPIX < 0 {
		t.Fatalf("impossible result: %+v", got)
	}

	if _, err := json.Marshal(got); err != nil {
		t.Fatal(err)
	}

	// Any verdict will do, as long as there is one.
	file := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	_, _ = imaging.VerifyPage(t.Context(), file, got.MIME, &got.Raster)

	if excerpt, err := imaging.NewExcerpter(file, got.MIME); err == nil {
		_ = excerpt(io.Discard, &got.Raster)
	}
}

func FuzzInspect(f *testing.F) {
	for _, c := range headerCases {
		if len(c.data) < 1<<16 {
			f.Add(c.data)
		}
	}

	f.Fuzz(checkAnyInput)
}

func TestSeededMutationsNeverBreakTheParsers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	edges := []byte{0, 1, 0x7f, 0x80, 0xff}

	for _, c := range headerCases {
		if len(c.data) >= 1<<16 {
			continue
		}

		for range 400 {
			data := slices.Clone(c.data)

			for range 1 + random.IntN(4) {
				// Headers are at the two ends.
				at := random.IntN(min(len(data), 300))
				if random.IntN(2) == 0 {
					at = len(data) - 1 - at
				}

				if data[at] = byte(random.Uint32()); random.IntN(2) == 0 {
					data[at] = edges[random.IntN(len(edges))]
				}
			}

			checkAnyInput(t, data)
		}
	}
}
