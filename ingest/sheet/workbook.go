package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/xuri/excelize/v2"

	"platen/ingest"
)

// MaxUnpackedBytes bounds what an XLSX file holds.
const MaxUnpackedBytes = 1 << 30

// mergedUpTo is the longest worksheet whose merged cells are looked for, which takes all of it into memory.
const mergedUpTo = 20_000

// readWorkbook reads the first visible worksheet that has a header. Cells come
// as they are shown, so a shelfmark keeps its zeros. A date in the reader's
// regional format has no one appearance, and comes as ISO 8601.
func readWorkbook(data []byte, known func(string) bool) (table *Table, err error) {
	if err := checkUnpackedSize(data); err != nil {
		return nil, err
	}

	defer func() {
		if cause := recover(); cause != nil {
			table = nil
			err = damagedWorkbook(cause)
		}
	}()

	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: MaxUnpackedBytes, UnzipXMLSizeLimit: 64 << 20, ShortDatePattern: "yyyy-mm-dd",
	})
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	defer func() { _ = book.Close() }()

	var (
		filled   []string
		firstErr error
	)

	for _, name := range book.GetSheetList() {
		rows, err := worksheetRows(book, name, table != nil)
		if err != nil {
			return nil, err
		}

		if visible, _ := book.GetSheetVisible(name); len(rows) > 0 && visible && table == nil {
			table, err = underHeader(slices.Values(rows), known)
			if err == nil {
				continue
			}

			firstErr = cmp.Or(firstErr, err)
		}

		if len(rows) > 0 {
			filled = append(filled, name)
		}
	}

	if table == nil && firstErr == nil {
		return nil, ingest.Unreadable(0, "the workbook has no cells; if it is not XLSX, save it as XLSX or CSV")
	}

	if table == nil {
		return nil, firstErr
	}

	table.Unread = filled

	return table, nil
}

func damagedWorkbook(cause any) error {
	return ingest.Unreadable(0, "the workbook cannot be read (%v); save it again as XLSX or CSV", cause)
}

// checkUnpackedSize trusts the directory, because archive/zip stops at the size stated there.
func checkUnpackedSize(data []byte) error {
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return damagedWorkbook(err)
	}

	var total uint64

	for _, file := range files.File {
		total += min(file.UncompressedSize64, MaxUnpackedBytes+1)
		if total > MaxUnpackedBytes {
			return ingest.Unreadable(0, "the workbook unpacks to more than %d MiB; split it", MaxUnpackedBytes>>20)
		}
	}

	return nil
}

// worksheetRows returns the rows that are not blank, or with onlyFirst just the first of them.
func worksheetRows(book *excelize.File, name string, onlyFirst bool) (rows []Row, err error) {
	cursor, err := book.Rows(name)
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	defer func() { err = errors.Join(err, cursor.Close()) }()

	width := 0

	for number := 1; cursor.Next() && (!onlyFirst || len(rows) == 0); number++ {
		cells, err := cursor.Columns()

		switch {
		case err != nil:
			return nil, damagedWorkbook(err)
		case len(cells) > MaxColumns:
			return nil, ingest.Unreadable(number, "it has more than %d columns", MaxColumns)
		case len(rows) > ingest.MaxEntries+headerWithin:
			return nil, tooManyRows()
		case !blank(cells):
			rows = append(rows, Row{Number: number, Cells: cells})
			width = max(width, len(cells))
		}
	}

	// A column may have values and no heading, so the top rows are made as wide as any.
	for i := range rows[:min(len(rows), headerWithin)] {
		rows[i].Cells = slices.Concat(rows[i].Cells, make([]string, width-len(rows[i].Cells)))
	}

	if err := cursor.Error(); err != nil || onlyFirst || len(rows) > mergedUpTo {
		return rows, err
	}

	return rows, fillMerged(book, name, rows)
}

// fillMerged gives each row the value of a cell that is merged down across it.
func fillMerged(book *excelize.File, name string, rows []Row) error {
	merged, err := book.GetMergeCells(name, true)
	if err != nil {
		return damagedWorkbook(err)
	}

	for _, area := range merged {
		column, top, _ := excelize.CellNameToCoordinates(area.GetStartAxis())
		_, bottom, _ := excelize.CellNameToCoordinates(area.GetEndAxis())

		first, found := slices.BinarySearchFunc(rows, top, func(row Row, number int) int { return row.Number - number })
		if !found || column < 1 || column > len(rows[first].Cells) {
			continue
		}

		for i := first + 1; i < len(rows) && rows[i].Number <= bottom; i++ {
			rows[i].Cells = append(rows[i].Cells, make([]string, max(0, column-len(rows[i].Cells)))...)
			rows[i].Cells[column-1] = rows[first].Cells[column-1]
		}
	}

	return nil
}
