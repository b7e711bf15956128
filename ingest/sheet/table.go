// Package sheet reads and writes the spreadsheets that librarians describe
// items in: CSV, TSV and XLSX.
package sheet

import (
	"bytes"
	"iter"
	"regexp"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/internal/text"
	"platen/preservation/profile"
)

// Limits on a sheet, beside those on any import.
const (
	MaxColumns   = 2000
	MaxCellBytes = profile.MaxValueBytes
)

// headerWithin is how far down the header may be.
const headerWithin = 30

// Table is the cells of a sheet under its header.
type Table struct {
	Encoding string
	Header   []string

	// Rows yields Count rows. Those of a text file are split again each time, which keeps a long one small.
	Rows  iter.Seq[Row]
	Count int

	// Unread names the other worksheets that hold anything.
	Unread []string

	// Totals is the number of a last row that only adds up the others, or 0.
	Totals int
}

// Row is one row that is not blank.
type Row struct {
	Number int // as a spreadsheet shows it
	Cells  []string
}

// ReadTable finds a file's encoding, separator and header row. known says
// whether a heading is one that the caller has a use for.
func ReadTable(data []byte, encoding string, known func(heading string) bool) (*Table, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, known)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, ingest.Unreadable(0, "this is an old or password-protected Excel file; save it as XLSX or CSV, without a password")
	}

	content, name, err := textfile.Decode(data, encoding)
	if err != nil {
		return nil, err
	}

	content = strings.TrimRight(strings.ReplaceAll(strings.ReplaceAll(content, "\r\n", "\n"), "\r", "\n"), "\x1a\x00")
	content, separator := findSeparator(content, known)

	count := 0

	err = splitRows(content, separator, func(Row) bool { count++; return count <= ingest.MaxEntries+headerWithin })
	if err != nil {
		return nil, err
	} else if count > ingest.MaxEntries+headerWithin {
		return nil, tooManyRows()
	}

	// Any fault has shown by now.
	rows := func(yield func(Row) bool) { _ = splitRows(content, separator, yield) }

	table, err := underHeader(rows, known)
	if err != nil {
		return nil, err
	}
	table.Encoding = name

	// In a text file, a cell beyond the header means that the others may be in the wrong columns.
	for row := range table.Rows {
		if len(row.Cells) > len(table.Header) && !blank(row.Cells[len(table.Header):]) {
			return nil, ingest.Unreadable(row.Number, "it has more cells than the header; put quotes around a text that holds %q", separator)
		}
	}

	return table, nil
}

var (
	separatorLine = regexp.MustCompile(`^"?sep=([,;\t|])"?\n`)
	totalsRow     = regexp.MustCompile(`^(totals?|totaal|kokku|sum|suma):?[ \d.,-]*$`)
)

// findSeparator takes Excel's sep= line, or else the separator under which the most headings are known.
func findSeparator(content string, known func(string) bool) (string, byte) {
	if m := separatorLine.FindStringSubmatch(content); m != nil {
		return content[len(m[0]):], m[1][0]
	}

	best, bestScore := byte(0), 0

	for _, separator := range []byte(",;\t|") {
		// A fault shows again when the whole is read; here even a faulty row may be the header.
		rows := topRows(func(yield func(Row) bool) { _ = splitRows(content[:min(len(content), 256<<10)], separator, yield) })

		if at, found := findHeader(rows, known); found > 0 {
			// A sheet of one column has no separator, and its commas are text.
			if score := found*MaxColumns + len(rows[at].Cells); len(rows[at].Cells) > 1 && score > bestScore {
				best, bestScore = separator, score
			}
		}
	}

	if best == 0 {
		best = 0x1f // the unit separator, which nobody types
	}

	return content, best
}

// splitRows reads delimited text. encoding/csv cannot tell a quotation that
// merely starts a cell from a quote that is never closed and swallows rows.
func splitRows(content string, separator byte, yield func(Row) bool) error {
	width := 0

	for number := 1; content != ""; number++ {
		row := Row{Number: number, Cells: make([]string, 0, width)}

		for more := true; more; {
			cell, rest, closed := splitCell(content, separator)
			if !closed {
				return ingest.Unreadable(number, "cell %d opens a quote that is not closed; close it, or double the quotes inside", len(row.Cells)+1)
			}

			row.Cells = append(row.Cells, cell)
			if len(row.Cells) > MaxColumns {
				yield(row)

				return ingest.Unreadable(number, "it has more than %d columns", MaxColumns)
			}
			more, content = rest != "" && rest[0] == separator, rest[min(1, len(rest)):]
		}

		width = len(row.Cells)
		if !blank(row.Cells) && !yield(row) {
			break
		}
	}

	return nil
}

// topRows returns those among which the header may be.
func topRows(rows iter.Seq[Row]) (top []Row) {
	for row := range rows {
		top = append(top, row)
		if len(top) == headerWithin {
			break
		}
	}

	return top
}

func tooManyRows() error {
	return ingest.Unreadable(0, "the sheet has more than %d rows; split it", ingest.MaxEntries)
}

// splitCell returns the first cell, and what follows from its separator or line end on.
func splitCell(content string, separator byte) (cell, rest string, closed bool) {
	ends := string([]byte{separator, '\n'})

	plain := len(content)
	if end := strings.IndexAny(content, ends); end >= 0 {
		plain = end
	}

	inner, quoted := strings.CutPrefix(strings.TrimLeft(content, " "), `"`)
	if !quoted {
		return content[:plain], content[plain:], true
	}

	for at := 0; ; at += 2 {
		next := strings.IndexByte(inner[at:], '"')
		if next < 0 {
			return "", "", false
		}
		at += next

		switch after := strings.TrimLeft(inner[at+1:], " "); {
		case strings.HasPrefix(inner[at+1:], `"`):
		case after == "" || strings.IndexByte(ends, after[0]) >= 0:
			return strings.ReplaceAll(inner[:at], `""`, `"`), after, true
		default:
			// Text after the closing quote: the quotes are part of an unquoted cell, if it is one.
			return content[:plain], content[plain:], len(content)-len(inner)+at < plain
		}
	}
}

// blank is also true of a row of dashes or other ruling.
func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, " \t\n\u00a0\x00-–—_=`") != "" })
}

// findHeader returns the first of the top rows with the most known headings, and their number.
func findHeader(rows []Row, known func(string) bool) (at, found int) {
	for i, row := range rows {
		headings, filled := 0, 0

		for _, cell := range row.Cells {
			if strings.TrimSpace(cell) != "" {
				filled++
			}

			if len(cell) < 200 && known(cell) {
				headings++
			}
		}

		// Below a header, a row of data that happens to hold field names is not a better one.
		if headings > found && (found == 0 || headings*2 > filled) {
			at, found = i, headings
		}
	}

	return at, found
}

func underHeader(rows iter.Seq[Row], known func(string) bool) (*Table, error) {
	top := topRows(rows)
	if len(top) == 0 {
		return nil, ingest.Unreadable(0, "the sheet is empty")
	}

	at, found := findHeader(top, known)
	if found == 0 {
		return nil, ingest.Unreadable(0, "no row names a column that Platen knows; the first is %.120q. Add a header, or map its columns",
			strings.Join(top[0].Cells, " | "))
	}

	// The headings outlive the rows, and as parts of the file's text they would keep all of it in memory.
	table := &Table{}
	for _, heading := range top[at].Cells {
		table.Header = append(table.Header, strings.Clone(heading))
	}

	sameHeading := func(a, b string) bool { return text.Fold(strings.TrimLeft(a, "\ufeff")) == text.Fold(b) }

	// Joined files and printed pages repeat the header.
	table.Rows = func(yield func(Row) bool) {
		for row := range rows {
			if row.Number > top[at].Number && row.Number != table.Totals && !slices.EqualFunc(row.Cells, table.Header, sameHeading) && !yield(row) {
				return
			}
		}
	}

	if err := table.count(); err != nil {
		return nil, err
	}

	return table, nil
}

// count goes through the rows once, and sets a row of totals aside.
func (t *Table) count() error {
	var last Row

	for last = range t.Rows {
		for i, cell := range last.Cells {
			if len(cell) > MaxCellBytes {
				return ingest.Unreadable(last.Number, "cell %d has more than %d bytes", i+1, MaxCellBytes)
			}
		}
		t.Count++
	}

	if t.Count > 1 && totalsRow.MatchString(text.Fold(strings.Join(last.Cells, " "))) {
		t.Totals = last.Number
		t.Count--
	}

	if t.Count > ingest.MaxEntries {
		return tooManyRows()
	}

	return nil
}
