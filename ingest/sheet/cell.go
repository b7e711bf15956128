package sheet

import (
	"regexp"
	"strings"
	"unicode"

	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// A cell holds "Text", or "Text <URI>". In a list field it holds several,
// separated by semicolons or bars. A backslash keeps one of those characters as text.
var (
	withURI      = regexp.MustCompile(`(?s)^(|.*\s)<((?:[^<]|\\<)+)>$`)
	likeAFormula = regexp.MustCompile(`^'*[=+\-@＝＋－＠]`)
	textFormula  = regexp.MustCompile(`^="([^"]*)"$`)

	escapeList   = strings.NewReplacer(";", `\;`, "|", `\|`)
	unescapeList = strings.NewReplacer(`\;`, ";", `\|`, "|")

	plainLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

const listJoint = " ; "

func writeValue(v record.Value, inList bool) string {
	written := v.Value

	if v.URI != "" || strings.HasSuffix(written, ">") {
		written = strings.ReplaceAll(written, "<", `\<`)
	}

	if v.URI != "" {
		written = strings.TrimSpace(written + " <" + strings.ReplaceAll(v.URI, "<", `\<`) + ">")
	}

	if inList {
		return escapeList.Replace(written)
	}

	return written
}

func readValue(written, lang string) record.Value {
	v := record.Value{Value: strings.TrimSpace(written), Lang: lang}
	if !strings.HasSuffix(v.Value, ">") {
		return v
	}

	unescape := func(s string) string { return strings.TrimSpace(strings.ReplaceAll(s, `\<`, "<")) }

	if m := withURI.FindStringSubmatch(v.Value); m != nil {
		if _, ok := profile.URI(unescape(m[2])); ok {
			v.Value = m[1]
			v.URI = unescape(m[2])
		}
	}
	v.Value = unescape(v.Value)

	return v
}

// splitList separates the values of a list field. A bare semicolon inside brackets is text.
func splitList(cell string) []string {
	var parts []string

	start, depth := 0, 0

	for i := range len(cell) {
		switch c := cell[i]; {
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth = max(0, depth-1)
		case (c == ';' || c == '|') && (i == 0 || cell[i-1] != '\\') && (depth == 0 || strings.HasPrefix(cell[i-1:], listJoint)):
			parts = append(parts, unescapeList.Replace(cell[start:i]))
			start = i + 1
			depth = 0
		}
	}

	return append(parts, unescapeList.Replace(cell[start:]))
}

// asText keeps a spreadsheet from running a cell of a CSV file.
func asText(cell string) string {
	if likeAFormula.MatchString(cell) {
		return "'" + cell
	}

	return cell
}

// fromText undoes asText, and the ="007" by which people keep leading zeros.
func fromText(cell string) string {
	if m := textFormula.FindStringSubmatch(cell); m != nil {
		return m[1]
	}

	if likeAFormula.MatchString(cell) {
		return strings.TrimPrefix(cell, "'")
	}

	return cell
}

// Comparable returns text less what a trip through a spreadsheet can change:
// line ends, control characters and the Unicode form.
func Comparable(s string) string {
	return strings.TrimSpace(text.Key(strings.Map(func(r rune) rune {
		if (unicode.IsControl(r) && r != '\n' && r != '\t') || r >= 0xfffd && r <= 0xffff {
			return -1
		}

		return r
	}, plainLineEnds.Replace(s))))
}
