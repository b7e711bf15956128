package workflow

import (
	"io"
	"slices"

	"platen/ingest/sheet"
	"platen/preservation/record"
)

// neverTyped lists the fields that a sheet has no empty column for, because the files give them.
var neverTyped = []string{"resolution", "compression", "colorDepth"}

// exportSheet returns the items' own values, whatever their status. What they
// inherit or what is measured stays out, so that importing it enters nothing.
func (s *session) exportSheet(collection *record.Record, format Format) (Export, error) {
	d, err := s.describer(collection.ID)
	if err != nil {
		return Export{}, err
	}

	var items []*record.Item

	layout := sheet.NewLayout(slices.DeleteFunc(slices.Clone(d.profile.Fields), func(code string) bool { return slices.Contains(neverTyped, code) }))

	for item, err := range s.tx.EachItem(collection.ID, "", record.Draft, record.Published, record.Withdrawn) {
		if err != nil {
			return Export{}, err
		}

		layout.Measure(item)
		items = append(items, item)
	}

	name := collection.ID + "." + string(format)
	if format == CSV {
		return Export{MediaType: "text/csv; charset=utf-8", FileName: name, Write: func(w io.Writer) error { return layout.WriteCSV(w, items) }}, nil
	}

	if layout.TooLong != "" {
		return Export{}, fail(ErrConflict, "item %s has a value that is longer than a cell of XLSX can be; export CSV", layout.TooLong)
	}

	return Export{
		MediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", FileName: name,
		Write: func(w io.Writer) error { return layout.WriteXLSX(w, items) },
	}, nil
}
