// Package text compares text as people do: without regard to case and accents,
// and with numbers in numerical order.
package text

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// letters spells out what Unicode does not decompose. The Catalan middle dot
// goes, so that "col·lecció" is found as "colleccio".
var letters = strings.NewReplacer(
	"·", "", "ß", "ss", "æ", "ae", "œ", "oe", "ø", "o", "ł", "l", "đ", "d", "ð", "d", "þ", "th", "ı", "i", "ς", "σ",
)

// Key returns the form under which a name is matched, so that the same name
// from macOS and from Windows is one name.
func Key(name string) string { return norm.NFC.String(name) }

// Fold returns s in lower case, without accents, and with single spaces.
func Fold(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return strings.ToLower(s)
	}

	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsControl(r):
			return ' '
		default:
			return unicode.ToLower(r)
		}
	}, norm.NFKD.String(s))

	return strings.Join(strings.Fields(letters.Replace(plain)), " ")
}

// Words returns the folded runs of letters and digits in s.
func Words(s string) []string {
	return strings.FieldsFunc(Fold(middleDot.ReplaceAllString(s, "$1$2")), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// middleDot matches what older catalogues type for the Catalan middle dot.
var middleDot = regexp.MustCompile(`([lL])[.•∙]([lL])`)

// Natural orders names with runs of digits by their value: p1, p2, p10.
func Natural(a, b string) int {
	return cmp.Or(strings.Compare(NaturalKey(a), NaturalKey(b)), strings.Compare(a, b))
}

// NaturalKey returns a string that sorts bytewise in natural order.
func NaturalKey(name string) string {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }

	var key strings.Builder

	for rest := Fold(name); rest != ""; {
		start := strings.IndexFunc(rest, isDigit)
		if start < 0 {
			start = len(rest)
		}
		key.WriteString(rest[:start])

		after := strings.TrimLeftFunc(rest[start:], isDigit)
		if digits := rest[start : len(rest)-len(after)]; digits != "" {
			// The length goes first, so that a longer number is a greater one.
			digits = strings.TrimLeft(digits, "0")
			key.WriteString("0" + string(rune('0'+len(digits))) + digits)
		}
		rest = after
	}

	return key.String()
}

// Either lists choices as "a, b or c".
func Either[T any](choices []T, word func(T) string) string {
	var list strings.Builder

	for i, choice := range choices {
		switch {
		case i == 0:
		case i == len(choices)-1:
			list.WriteString(" or ")
		default:
			list.WriteString(", ")
		}
		list.WriteString(word(choice))
	}

	return list.String()
}
