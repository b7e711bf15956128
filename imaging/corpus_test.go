package imaging_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"platen/imaging"
	"platen/internal/corpus"
)

func TestRealScansGiveTheirExpectedValues(t *testing.T) {
	for _, scan := range corpus.Scans(t) {
		t.Run(scan.File, func(t *testing.T) {
			data, err := os.ReadFile(scan.Path)
			if err != nil {
				t.Fatal(err)
			}

			got := asJSON(t, mustInspect(t, data, scan.File))

			for key, raw := range scan.Expect {
				var want any
				if err := json.Unmarshal(raw, &want); err != nil {
					t.Fatal(err)
				}

				if value, present := got[key]; !present || !near(value, want) {
					t.Errorf("%s = %v, want %v", key, value, want)
				}
			}

			if got["pronom"] == nil {
				t.Error("no PRONOM id")
			}
		})
	}
}

func TestRealScansCutShortAreRefused(t *testing.T) {
	for _, scan := range corpus.Scans(t) {
		data, err := os.ReadFile(scan.Path)
		if err != nil {
			t.Fatal(err)
		}

		_, err = inspect(data[:len(data)/3], scan.File)
		wantFault(t, err, scan.File, imaging.ErrTruncated)
	}
}

func asJSON(t *testing.T, technical *imaging.Technical) map[string]any {
	t.Helper()

	encoded, err := json.Marshal(technical)
	if err != nil {
		t.Fatal(err)
	}

	var decoded map[string]any
	if err := json.Unmarshal(encoded, &decoded); err != nil {
		t.Fatal(err)
	}

	return decoded
}

func near(got, want any) bool {
	a, aIsNumber := got.(float64)
	b, bIsNumber := want.(float64)

	if aIsNumber && bIsNumber {
		return math.Abs(a-b) <= 0.02
	}

	return got == want
}
