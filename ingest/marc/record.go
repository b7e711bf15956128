// Package marc reads MARC 21 bibliographic records, in ISO 2709 and MARCXML,
// and maps them to the conventions of the Memòria Digital de Catalunya.
package marc

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/internal/text"
)

const (
	leaderSize, entrySize = 24, 12

	endOfRecord, endOfField, startOfSubfield = 0x1d, 0x1e, 0x1f
)

// Record is one bibliographic record.
type Record struct {
	Leader string
	Fields []Field
}

// Field is a control field, which has Text, or a data field.
type Field struct {
	Tag        string
	Text       string
	Indicators [2]byte
	Subfields  []Subfield
}

// Subfield is one coded part of a data field.
type Subfield struct {
	Code byte
	Text string
}

var binaryLeader = regexp.MustCompile(`^\s*\d{5}[a-z ][a-z ].{5}\d{5}.{3}45`)

// IsBinary reports whether a file starts as ISO 2709 does.
func IsBinary(data []byte) bool {
	return binaryLeader.Match(bytes.TrimPrefix(data[:min(len(data), 64)], []byte("\ufeff")))
}

// ParseBinary reads ISO 2709. It goes by the separators and takes only the
// tags from the directory, because a change of encoding leaves its lengths wrong.
func ParseBinary(data []byte) ([]Record, error) {
	var records []Record

	for data = bytes.TrimPrefix(data, []byte("\ufeff")); ; {
		data = bytes.TrimLeft(data, " \r\n\x00\x1a")
		if len(data) == 0 {
			return records, nil
		}

		raw, rest, ended := bytes.Cut(data, []byte{endOfRecord})
		if !ended || !IsBinary(raw) || len(raw) < leaderSize {
			return nil, ingest.Unreadable(0, "MARC record %d is cut short or has no leader; export the file again", len(records)+1)
		}

		record, reason := parseRecord(raw)
		if reason != "" {
			return nil, ingest.Unreadable(0, "MARC record %d %s", len(records)+1, reason)
		}
		records = append(records, record)
		data = rest
	}
}

func parseRecord(raw []byte) (_ Record, reason string) {
	record := Record{Leader: string(raw[:leaderSize])}
	parts := bytes.Split(bytes.TrimSuffix(raw[leaderSize:], []byte{endOfField}), []byte{endOfField})
	directory, contents := parts[0], parts[1:]

	if len(directory) != entrySize*len(contents) {
		return record, "has a directory that does not match its fields; export the file again"
	}

	// The leader often says MARC-8 of a record that has since been converted.
	isUnicode := utf8.Valid(raw) && bytes.IndexByte(raw, escape) < 0
	if !isUnicode && record.Leader[9] == 'a' {
		return record, "is marked as Unicode but is not UTF-8; export it again as UTF-8 or MARCXML"
	}

	for i, tag := range tagsInStoredOrder(directory) {
		content, ok := string(contents[i]), true
		if !isUnicode {
			content, ok = decodeMARC8(contents[i])
		}

		// Fields from 880 on, other scripts among them, are never mapped.
		if !ok && tag < "880" {
			return record, "has characters in field " + tag + " outside the Latin set of MARC-8; export it as UTF-8 or MARCXML"
		}
		record.Fields = append(record.Fields, parseField(tag, content))
	}

	return record, ""
}

// tagsInStoredOrder sorts the directory by where each field starts.
func tagsInStoredOrder(directory []byte) (tags []string) {
	entries := slices.Collect(slices.Chunk(directory, entrySize))
	slices.SortStableFunc(entries, func(a, b []byte) int { return bytes.Compare(a[7:], b[7:]) })

	for _, entry := range entries {
		tags = append(tags, string(entry[:3]))
	}

	return tags
}

func parseField(tag, content string) Field {
	field := Field{Tag: tag}
	if tag < "010" {
		field.Text = content

		return field
	}

	parts := strings.Split(content, string(rune(startOfSubfield)))
	copy(field.Indicators[:], parts[0])

	for _, part := range parts[1:] {
		if part != "" {
			field.Subfields = append(field.Subfields, Subfield{Code: part[0], Text: part[1:]})
		}
	}

	return field
}

// FromXML returns the MARCXML records anywhere in a document, such as an SRU or OAI-PMH response.
func FromXML(root *textfile.Node) (records []Record) {
	root.Walk(func(n *textfile.Node) bool {
		if !slices.ContainsFunc(n.Children, func(child *textfile.Node) bool { return child.XMLName.Local == "datafield" }) {
			return true
		}

		var record Record

		for _, child := range n.Children {
			field := Field{Tag: child.Attr("tag"), Text: child.Text}
			copy(field.Indicators[:], (child.Attr("ind1") + " ")[:1]+(child.Attr("ind2") + " ")[:1])

			for _, subfield := range child.Children {
				field.Subfields = append(field.Subfields, Subfield{Code: (subfield.Attr("code") + " ")[0], Text: subfield.Text})
			}

			if child.XMLName.Local == "leader" {
				record.Leader = child.Text
			} else if len(field.Tag) == 3 {
				record.Fields = append(record.Fields, field)
			}
		}
		records = append(records, record)

		return false
	})

	return records
}

// Number returns the record's control number.
func (r Record) Number() string { return strings.TrimSpace(r.control("001")) }

func (r Record) control(tag string) string {
	for _, field := range r.Fields {
		if field.Tag == tag {
			return field.Text
		}
	}

	return ""
}

// each returns the tidied subfields with any of the codes, in order.
func (f Field) each(codes string) (texts []string) {
	for _, s := range f.Subfields {
		if tidied := text.Key(strings.Join(strings.Fields(s.Text), " ")); tidied != "" && strings.IndexByte(codes, s.Code) >= 0 {
			texts = append(texts, tidied)
		}
	}

	return texts
}

// joined returns those subfields as one text, without the punctuation that ends it.
func (f Field) joined(codes string) string { return trimmed(strings.Join(f.each(codes), " ")) }

// abbreviation matches an ending whose full stop belongs to it.
var abbreviation = regexp.MustCompile(`(?:(?:^|[ .(\[-])(?:\p{Lu}|etc|ca|ed|ill|il|pp?|f|v|vol|fl|impr|trad|col|Co|Inc|Ltd|Jr|aC|dC)|\.\.)\.$`)

func trimmed(s string) string {
	s = strings.TrimRight(s, " /:;,=")
	if abbreviation.MatchString(s) {
		return s
	}

	return strings.TrimSuffix(s, ".")
}

// skipped returns how many characters an indicator says do not file.
func skipped(indicator byte) int {
	n, _ := strconv.Atoi(string(indicator))

	return n
}
