package ingest

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"platen/imaging"
	"platen/internal/text"
)

// ByName is the pattern that stands for an item, any of _ - . or a space, and a page.
const ByName = "name"

const (
	itemMark = "{item}"
	pageMark = "{page}"
	anyMark  = "*"

	pageNumber = `[0-9]+[a-z]{0,3}` // 0001, 12a, 003v, 7bis
)

var (
	patternParts = regexp.MustCompile(`\{[^{}]*\}|[{}]|\*+|[^{}*]+`)
	byName       = regexp.MustCompile(`(?i)^(.*[^_. -])[_. -]+` + pageNumber + `$`)
)

// Grouping is a rule that sorts the scans of a delivery into items. The zero
// value is the rule of Place.
type Grouping struct {
	stem *regexp.Regexp // its one group is the item
}

// ParseGrouping reads a pattern over a file's name less its extension, such as
// {item}_{page}. The empty pattern groups by folder alone.
func ParseGrouping(pattern string) (Grouping, error) {
	trimmed := strings.TrimSpace(pattern)

	switch strings.ToLower(trimmed) {
	case "":
		return Grouping{}, nil
	case ByName:
		return Grouping{stem: byName}, nil
	}

	parts := patternParts.FindAllString(strings.ToLower(text.Key(trimmed)), -1)
	if fault := patternFault(trimmed, parts); fault != "" {
		return Grouping{}, fmt.Errorf("the pattern %q %s", pattern, fault)
	}

	stem, err := regexp.Compile("(?i)^" + expression(parts) + "$")
	if err != nil {
		return Grouping{}, fmt.Errorf("the pattern %q cannot be used: %w", pattern, err)
	}

	return Grouping{stem: stem}, nil
}

func patternFault(pattern string, parts []string) string {
	for _, part := range parts {
		if strings.ContainsAny(part, "{}") && part != itemMark && part != pageMark {
			return fmt.Sprintf("has %s, which means nothing; use {item}, {page} and *", part)
		}
	}

	joined := strings.Join(parts, "")

	switch {
	case len(pattern) > MaxNameBytes || !utf8.ValidString(pattern):
		return fmt.Sprintf("is not text of at most %d bytes", MaxNameBytes)
	case !slices.Contains(parts, itemMark):
		return "has no {item}; write one such as {item}_{page}, or the word " + ByName
	case strings.Count(joined, itemMark) > 1 || strings.Count(joined, pageMark) > 1:
		return "has {item} or {page} twice; use * for a part that does not matter"
	case strings.Contains(joined, pageMark+itemMark):
		return "does not say where the page ends; put a separator between {page} and {item}"
	case strings.ContainsAny(pattern, `/\`):
		return "has a slash; it describes a file's name, without its folders"
	case imaging.MediaTypeByName(pattern) != "":
		return "ends in an extension; leave out " + path.Ext(pattern)
	default:
		return ""
	}
}

func expression(parts []string) string {
	var e strings.Builder

	for i, part := range parts {
		switch {
		case part == itemMark && i+1 < len(parts) && parts[i+1] == pageMark:
			// With nothing between the two, the page has all of the last digits.
			e.WriteString(`(.*[^0-9])`)
		case part == itemMark:
			e.WriteString(`(.+)`)
		case part == pageMark:
			e.WriteString(pageNumber)
		case strings.HasPrefix(part, anyMark):
			e.WriteString(`.*?`)
		default:
			e.WriteString(regexp.QuoteMeta(part))
		}
	}

	return e.String()
}

// Place returns the item that a scan belongs to, and its name there. A name
// that matches the pattern gives an item in the file's folder, or the folder
// itself if that is named as the item. Any other is placed by the function Place.
func (g Grouping) Place(delivered string) (localID, name string, err error) {
	localID, name, err = Place(delivered)
	if err != nil {
		return "", "", err
	}

	item, folder := g.item(stemOf(name)), path.Dir(delivered)

	switch {
	case item == "":
		return localID, name, nil
	case strings.EqualFold(text.Key(path.Base(folder)), item):
		return folder, name, nil
	default:
		return path.Join(folder, item), name, nil
	}
}

// item returns the part of a stem that names the item, or "".
func (g Grouping) item(stem string) string {
	if g.stem == nil {
		return ""
	}

	match := g.stem.FindStringSubmatch(text.Key(stem))
	if match == nil {
		return ""
	}

	if item := strings.TrimSpace(match[1]); CheckName(item) == nil {
		return item
	}

	return ""
}

func stemOf(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
