package sheet

import (
	"archive/zip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strconv"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// Layout is the columns of an export: the keys, and then for each field and
// language as many columns as any item needs.
type Layout struct {
	first  []string
	widths map[string]map[string]int // by field, then language
	fields []column

	// TooLong is the id of an item with a cell that XLSX cannot hold, if there is one.
	TooLong string
}

// NewLayout returns a layout that starts with the given fields, even if no item has them.
func NewLayout(first []string) *Layout {
	return &Layout{first: first, widths: map[string]map[string]int{}}
}

// cellsOf returns a field's cells by language. A list shares a cell, as far as one holds it.
func cellsOf(code string, values []record.Value) map[string][]string {
	const joinedUpTo = 8000

	cells, isList := map[string][]string{}, profile.ItemFields().Get(code).List

	for _, v := range values {
		written, own := writeValue(v, isList), cells[v.Lang]

		if last := len(own) - 1; isList && last >= 0 && len(own[last])+len(written) < joinedUpTo {
			own[last] += listJoint + written
		} else {
			cells[v.Lang] = append(own, written)
		}
	}

	return cells
}

// Measure makes room for an item.
func (l *Layout) Measure(item *record.Item) {
	for code, values := range item.Fields {
		if l.widths[code] == nil {
			l.widths[code] = map[string]int{}
		}

		for lang, cells := range cellsOf(code, values) {
			l.widths[code][lang] = max(l.widths[code][lang], len(cells))

			if slices.ContainsFunc(cells, func(cell string) bool { return len(utf16.Encode([]rune(cell))) > excelize.TotalCellChars }) {
				l.TooLong = item.ID
			}
		}
	}
}

func (l *Layout) header() []string {
	codes := slices.Clone(l.first)

	for _, field := range profile.ItemFields().All() {
		if l.widths[field.Code] != nil && !slices.Contains(codes, field.Code) {
			codes = append(codes, field.Code)
		}
	}

	header := []string{targetID, targetRevision, targetStatus, targetLocalID, targetPhysical}
	l.fields = nil

	for _, code := range codes {
		widths := l.widths[code]
		if widths == nil {
			widths = map[string]int{"": 1}
		}

		for _, lang := range slices.Sorted(maps.Keys(widths)) {
			c := column{target: code, lang: lang}
			for range widths[lang] {
				header = append(header, c.String())
				l.fields = append(l.fields, c)
			}
		}
	}

	return header
}

func (l *Layout) row(item *record.Item) []string {
	row := []string{item.ID, strconv.Itoa(item.Revision), string(item.Status), item.LocalID, item.PhysicalCollection}
	left := map[string]map[string][]string{}

	for code, values := range item.Fields {
		left[code] = cellsOf(code, values)
	}

	for _, c := range l.fields {
		cell := ""
		if cells := left[c.target][c.lang]; len(cells) > 0 {
			cell = cells[0]
			left[c.target][c.lang] = cells[1:]
		}
		row = append(row, cell)
	}

	return row
}

// WriteCSV writes the items, which must have been measured.
func (l *Layout) WriteCSV(w io.Writer, items iter.Seq[*record.Item]) error {
	return writeCSV(w, func(yield func([]string) bool) {
		if !yield(l.header()) {
			return
		}

		for item := range items {
			if !yield(l.row(item)) {
				return
			}
		}
	})
}

// WriteRows writes any table as CSV.
func WriteRows(w io.Writer, rows [][]string) error { return writeCSV(w, slices.Values(rows)) }

// writeCSV writes UTF-8 with the mark that Excel needs, and no cell that a spreadsheet would run.
func writeCSV(w io.Writer, rows iter.Seq[[]string]) error {
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}

	out := csv.NewWriter(w)

	for row := range rows {
		for i := range row {
			row[i] = asText(row[i])
		}

		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()

	return out.Error()
}

// WriteXLSX writes the items as a workbook in which every cell is text. A long one passes through a file in tempDir.
func (l *Layout) WriteXLSX(w io.Writer, items iter.Seq[*record.Item], tempDir string) (err error) {
	const name, textFormat, columnWidth = "Items", 49, 28

	book := excelize.NewFile(excelize.Options{TmpDir: tempDir})
	defer func() { err = errors.Join(err, book.Close()) }()

	plain, errPlain := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, errBold := book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})

	if err := errors.Join(errPlain, errBold, book.SetSheetName(book.GetSheetName(0), name)); err != nil {
		return err
	}

	stream, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}

	write := func(number, style int, row []string) error {
		cells := make([]any, len(row))
		for i, cell := range row {
			cells[i] = excelize.Cell{StyleID: style, Value: Comparable(cell)}
		}

		return stream.SetRow(fmt.Sprint("A", number), cells)
	}

	header := l.header()

	err = errors.Join(
		stream.SetColWidth(1, len(header), columnWidth),
		stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		write(1, bold, header))

	number := 1

	for item := range items {
		if number++; err != nil {
			break
		}
		err = write(number, plain, l.row(item))
	}

	if err := errors.Join(err, stream.Flush()); err != nil {
		return err
	}

	// excelize packs the whole workbook into a buffer of its own before it writes any, unless its ZIP goes elsewhere.
	return book.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(w) }).Write(io.Discard)
}
