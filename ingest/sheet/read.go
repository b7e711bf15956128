package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"platen/ingest"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Options correct how a sheet is read.
type Options struct {
	Encoding string
	Mapping  Mapping
}

type reader struct {
	columns   []column
	omeka     bool // a bar separates the values of any field
	delimited bool // it is CSV or TSV

	orders    []profile.DateOrder // by column
	languages map[string][]string
	headings  map[string]string
}

// Read returns an entry for each row of a sheet.
func Read(data []byte, options Options) (*ingest.Entries, error) {
	table, err := ReadTable(data, options.Encoding, func(heading string) bool {
		c, corrected := options.Mapping.lookUp(heading)

		return c.target != "" || corrected
	})
	if err != nil {
		return nil, err
	}

	r := reader{delimited: table.Encoding != "", languages: map[string][]string{}, headings: map[string]string{}}
	r.columns, r.omeka = options.Mapping.columnsOf(table.Header)

	result := &ingest.Entries{Encoding: table.Encoding}
	r.survey(table, result)

	for _, name := range table.Unread {
		result.Problems = append(result.Problems, profile.Doubt("", "worksheet-unread", profile.Args{"Value": name}))
	}

	if table.Totals != 0 {
		problem := profile.Doubt("", "totals-row", nil)
		problem.Row = table.Totals
		result.Problems = append(result.Problems, problem)
	}

	result.Count, result.All = table.Count, func(yield func(ingest.Entry) bool) {
		for row := range table.Rows {
			if !yield(r.entry(row)) {
				return
			}
		}
	}

	return result, nil
}

// observe goes down the columns before any row is read, and returns which of them hold anything.
func (r *reader) observe(table *Table) (filled []bool) {
	filled = make([]bool, len(r.columns))
	r.orders = make([]profile.DateOrder, len(r.columns))

	for row := range table.Rows {
		for i, cell := range row.Cells[:min(len(row.Cells), len(r.columns))] {
			cell = strings.TrimSpace(cell)
			filled[i] = filled[i] || cell != ""

			if field := profile.ItemFields().Get(r.columns[i].target); field != nil && field.Kind == profile.KindDate {
				r.orders[i].Observe(cell)
			}
		}
	}

	return filled
}

// survey says what each column is taken for.
func (r *reader) survey(table *Table, result *ingest.Entries) {
	filled := r.observe(table)

	for i, c := range r.columns {
		if c.heading == "" && !filled[i] {
			continue
		}

		heading := cmp.Or(c.heading, fmt.Sprint("column ", i+1))
		result.Mapping = append(result.Mapping, ingest.Mapped{Column: heading, Target: c.String()})

		if c.target == "" && !slices.Contains(result.Unmapped, heading) {
			result.Unmapped = append(result.Unmapped, heading)
		}

		if profile.ItemFields().Get(c.target) != nil {
			r.languages[c.target] = append(r.languages[c.target], c.lang)
			r.headings[c.target] = cmp.Or(r.headings[c.target], heading)
		}
	}

	// A field with only plain columns stands for its values in every language.
	for code, languages := range r.languages {
		if slices.Max(languages) == "" {
			delete(r.languages, code)
		}
	}
}

func (r *reader) entry(row Row) ingest.Entry {
	entry := ingest.Entry{Row: row.Number, Fields: record.Fields{}, Languages: r.languages, Columns: r.headings}

	for i, c := range r.columns {
		var cell string
		if i < len(row.Cells) {
			cell = strings.TrimSpace(strings.TrimRight(row.Cells[i], "\x00"))
		}

		if r.delimited {
			cell = fromText(cell)
		}

		switch c.target {
		case "", targetStatus, targetFiles:
		case targetID:
			entry.ID = cmp.Or(entry.ID, cell)
		case targetLocalID:
			entry.LocalID = cmp.Or(entry.LocalID, cell)
		case targetFile:
			entry.File = cmp.Or(entry.File, cell)
		case targetRevision:
			entry.Revision, _ = strconv.Atoi(strings.TrimSuffix(cell, ".0"))
		case targetPhysical:
			entry.PhysicalCollection = &cell
		default:
			entry.Fields[c.target] = append(entry.Fields[c.target], r.values(i, cell)...)
		}
	}

	return entry
}

func (r *reader) values(i int, cell string) (values []record.Value) {
	c, parts := r.columns[i], []string{cell}
	field := profile.ItemFields().Get(c.target)

	switch {
	case cell == "":
		return nil
	case c.dspace && strings.Contains(cell, "||"):
		parts = strings.Split(cell, "||")
	case field.List:
		parts = splitList(cell)
	case r.omeka:
		parts = strings.Split(cell, "|")
	}

	for _, part := range parts {
		v := readValue(part, c.lang)
		if field.Kind == profile.KindDate {
			v.Date = r.orders[i].Read(v.Value)
		}

		if v.Text() != "" {
			values = append(values, v)
		}
	}

	return values
}
