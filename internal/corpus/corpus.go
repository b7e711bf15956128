// Package corpus gives tests the reference material that is kept beside the
// project: real scans with their expected values, and the official schemas'
// validator. It is for tests only.
package corpus

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Variable names the folder that holds the material. `make test-all` sets it.
const Variable = "PLATEN_TEST_REFERENCE"

// Scan is a real file and what is known of it. In Expect a missing key is not
// to be tested, and null means that the file does not state the value.
type Scan struct {
	File   string                     `json:"file"`
	SHA256 string                     `json:"sha256"`
	Expect map[string]json.RawMessage `json:"expect"`
	Path   string                     `json:"-"`
}

// Dir returns the reference folder. It skips the test when none is named, and
// fails it when the named one is absent.
func Dir(tb testing.TB) string {
	tb.Helper()

	dir := os.Getenv(Variable)
	if dir == "" {
		tb.Skip("needs the reference material: run make test-all")
	}

	if _, err := os.Stat(filepath.Join(dir, "corpus")); err != nil {
		tb.Fatalf("%s names %s, which has no corpus: %v", Variable, dir, err)
	}

	return dir
}

// Scans returns the real scans.
func Scans(tb testing.TB) []Scan {
	tb.Helper()

	dir := filepath.Join(Dir(tb), "corpus")

	list, err := os.ReadFile(filepath.Join(dir, "scans.json"))
	if err != nil {
		tb.Fatal(err)
	}

	var scans []Scan
	if err := json.Unmarshal(list, &scans); err != nil || len(scans) == 0 {
		tb.Fatalf("scans.json lists no scans: %v", err)
	}

	for i := range scans {
		scans[i].Path = filepath.Join(dir, "scans", scans[i].File)
	}

	return scans
}

// Validate checks files against the official schemas of a kind such as "edm".
func Validate(tb testing.TB, kind string, paths ...string) {
	tb.Helper()

	validator := filepath.Join(Dir(tb), "bin", "validate")

	output, err := exec.CommandContext(tb.Context(), validator, append([]string{kind}, paths...)...).CombinedOutput()
	if err != nil {
		tb.Errorf("validate %s: %v\n%s", kind, err, output)
	}
}
