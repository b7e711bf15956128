package checksums

import (
	"encoding/csv"
	"slices"
	"strings"
)

// columns is the layout of a list in CSV, as Export-Csv writes it. A column that is absent is -1.
type columns struct {
	comma                  rune
	algorithm, value, name int
}

func (p *parser) readHeadings(line string) bool {
	for _, comma := range ",;\t" {
		headings := cells(strings.ToLower(line), comma)
		find := func(words ...string) int {
			return slices.IndexFunc(headings, func(h string) bool { return slices.Contains(words, h) })
		}

		c := columns{
			comma: comma, algorithm: find("algorithm"), name: find("path", "file", "filename", "file name", "name"),
			value: find("hash", "checksum", "md5", "sha1", "sha-1", "sha256", "sha-256", "sha512", "sha-512"),
		}
		if c.value >= 0 && c.name >= 0 {
			p.columns = &c

			return true
		}
	}

	return false
}

func (p *parser) readRow(line string) {
	c, row := p.columns, cells(line, p.columns.comma)

	switch {
	case p.readHeadings(line):
	case len(row) <= max(c.algorithm, c.value, c.name) || row[c.name] == "":
		p.fail("lacks a column")
	case c.algorithm < 0:
		p.add("", row[c.value], row[c.name])
	default:
		p.add(row[c.algorithm], row[c.value], row[c.name])
	}
}

func cells(line string, comma rune) []string {
	r := csv.NewReader(strings.NewReader(line))
	r.Comma = comma
	r.LazyQuotes = true
	r.TrimLeadingSpace = comma != '\t'

	row, _ := r.Read()
	for i := range row {
		row[i] = strings.TrimSpace(row[i])
	}

	return row
}
