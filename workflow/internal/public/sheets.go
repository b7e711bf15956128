package public

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"platen/ingest/sheet"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// neverTyped lists the fields that a sheet has no empty column for, because the files give them.
var neverTyped = []string{"resolution", "compression", "colorDepth"}

// exportSheet returns the items' own values, whatever their status. What they inherit or what is measured stays out, so
// that importing the sheet changes nothing.
func (s *Service) exportSheet(ctx context.Context, tx *core.Tx, collection *record.Record, format Format) (Export, error) {
	d, err := describe.For(tx, collection.ID)
	if err != nil {
		return Export{}, err
	}

	layout := sheet.NewLayout(slices.DeleteFunc(slices.Clone(d.Profile.Fields), func(code string) bool { return slices.Contains(neverTyped, code) }))

	spool, err := s.spoolItems(ctx, tx, collection.ID, layout.Measure)
	if err != nil {
		return Export{}, err
	}

	export := Export{MediaType: "text/csv; charset=utf-8", FileName: collection.ID + "." + string(format)}
	if format == CSV {
		export.Write = func(w io.Writer) error {
			if err := layout.WriteCSV(w, spool.items); err != nil {
				return err
			}

			return spool.err
		}

		return export, nil
	}

	if layout.TooLong != "" {
		return Export{}, core.Fail(core.ErrConflict, "item %s has a value that is longer than a cell of XLSX can be; export CSV", layout.TooLong)
	}

	export.MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	export.Write = func(w io.Writer) error {
		if err := layout.WriteXLSX(w, spool.items, s.env.Config.WorkDir()); err != nil {
			return err
		}

		return spool.err
	}

	return export, nil
}

// itemSpool is a collection's items as they were at one moment. A sheet's columns depend on all of them,
// and in a file they take no memory and hold no transaction open for a slow reader.
type itemSpool struct {
	file *os.File
	err  error // why items ended early
}

// spoolItems writes the items to a spool, and calls visit with each. The spool lasts until ctx ends.
func (s *Service) spoolItems(ctx context.Context, tx *core.Tx, collection string, visit func(*record.Item)) (*itemSpool, error) {
	file, remove, err := s.env.NewWorkFile("sheet-")
	if err != nil {
		return nil, err
	}

	// Where an open file can be unlinked, not even a crash leaves it behind.
	_ = os.Remove(file.Name())

	context.AfterFunc(ctx, remove)

	buffered := bufio.NewWriter(file)
	lines := json.NewEncoder(buffered)

	for item, err := range tx.Catalog.EachItem(collection, "", record.Draft, record.Published, record.Withdrawn) {
		if err != nil {
			return nil, err
		}

		if err := lines.Encode(item); err != nil {
			return nil, fmt.Errorf("writing item %s to the work folder: %w", item.ID, err)
		}

		visit(item)
	}

	return &itemSpool{file: file}, buffered.Flush()
}

func (s *itemSpool) items(yield func(*record.Item) bool) {
	_, s.err = s.file.Seek(0, io.SeekStart)
	if s.err != nil {
		return
	}

	for lines := json.NewDecoder(bufio.NewReader(s.file)); ; {
		var item record.Item

		if err := lines.Decode(&item); err != nil {
			if !errors.Is(err, io.EOF) {
				s.err = err
			}

			return
		} else if !yield(&item) {
			return
		}
	}
}
