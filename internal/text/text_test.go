package text_test

import (
	"slices"
	"testing"

	"platen/internal/text"
)

func TestFoldIgnoresCaseAndAccents(t *testing.T) {
	for in, want := range map[string]string{
		"Col·lecció": "colleccio", "COĿLECCIÓ": "colleccio", "Straße  Łódź": "strasse lodz", "Pla\u0300nol\x00 1": "planol 1",
	} {
		if got := text.Fold(in); got != want {
			t.Errorf("Fold(%q) = %q, want %q", in, got, want)
		}
	}
}

func TestNaturalOrderFollowsTheValueOfNumbers(t *testing.T) {
	want := []string{"cover", "p0", "P1", "p1r", "p1v", "p002", "p2", "p10", "p10-2", "p10-11", "p99999999999999999999999"}

	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, text.Natural)

	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
