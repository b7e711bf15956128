package ingest

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// The styles in which pages are numbered.
const (
	Arabic     = "arabic"      // 1, 2, 3
	Roman      = "roman"       // i, ii, iii
	RomanUpper = "roman-upper" // I, II, III
	Folio      = "folio"       // 1r, 1v, 2r
	FolioVerso = "folio-verso" // 1v, 2r, 2v
)

const (
	maxRoman  = 3999
	maxNumber = 1_000_000
)

// Numbering labels a run of pages.
type Numbering struct {
	Style  string `json:"style" enum:"arabic,roman,roman-upper,folio,folio-verso"`
	Start  int    `json:"start,omitempty" doc:"The first page's or leaf's number; 1 if left out"`
	Prefix string `json:"prefix,omitempty"`
	Suffix string `json:"suffix,omitempty"`
}

// Labels returns the labels of n pages in a row.
func (s Numbering) Labels(n int) ([]string, error) {
	if s.Start < 0 || s.Start > maxNumber {
		return nil, fmt.Errorf("numbering cannot start at %d; start between 1 and %d", s.Start, maxNumber)
	}

	if n < 0 || n > maxNumber {
		return nil, fmt.Errorf("%d pages cannot be numbered; the limit is %d", n, maxNumber)
	}

	number, err := s.numerals(n)
	if err != nil {
		return nil, err
	}

	labels := make([]string, n)
	for i := range labels {
		labels[i] = s.Prefix + number(i) + s.Suffix
	}

	return labels, nil
}

// numerals returns the function that writes the number of each of n pages, counted from 0.
func (s Numbering) numerals(n int) (func(page int) string, error) {
	start := max(s.Start, 1)
	side := func(i int) string { return strconv.Itoa(start+i/2) + string("rv"[i%2]) }

	if (s.Style == Roman || s.Style == RomanUpper) && start+n-1 > maxRoman {
		return nil, errors.New("roman numerals end at 3999; start lower, or number in arabic")
	}

	switch s.Style {
	case Arabic:
		return func(i int) string { return strconv.Itoa(start + i) }, nil
	case Roman:
		return func(i int) string { return strings.ToLower(roman(start + i)) }, nil
	case RomanUpper:
		return func(i int) string { return roman(start + i) }, nil
	case Folio:
		return side, nil
	case FolioVerso:
		return func(i int) string { return side(i + 1) }, nil
	default:
		return nil, fmt.Errorf("%q is not a style of numbering; use arabic, roman, roman-upper, folio or folio-verso", s.Style)
	}
}

func roman(n int) string {
	values := []int{1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1}

	var written strings.Builder

	for i, numeral := range []string{"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"} {
		written.WriteString(strings.Repeat(numeral, n/values[i]))
		n %= values[i]
	}

	return written.String()
}
