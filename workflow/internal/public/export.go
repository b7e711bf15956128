package public

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/catalog"
	"platen/preservation/michael"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// ExportItem returns an item in one of StaffItemFormats. A draft's export is a preview.
func (s *Service) ExportItem(ctx context.Context, by account.User, id string, format Format) (*xmltree.Element, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*xmltree.Element, error) {
		item, files, err := tx.ItemToRead(id)
		if err != nil {
			return nil, err
		}

		if err := checkItemFormat(format, StaffItemFormats()); err != nil {
			return nil, err
		}

		if encode := preservationFormats[format]; encode != nil {
			h, err := describe.PreservedItem(tx, item, files)
			if err != nil {
				return nil, err
			}

			return encode(h), nil
		}

		v, err := describe.ViewItem(tx, item, files)
		if err != nil {
			return nil, err
		}

		if err := describe.AddTerms(tx, v.Description); err != nil {
			return nil, err
		}

		return EncodeItem(v.Description, format)
	})
}

// ExportRecord returns a record as MICHAEL XML. A draft's export is a preview.
func (s *Service) ExportRecord(ctx context.Context, by account.User, id string) (*xmltree.Element, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*xmltree.Element, error) {
		r, err := tx.Record(id)
		if err != nil {
			return nil, err
		}

		entry, err := describe.Entry(tx, r, r.Status)
		if err != nil {
			return nil, err
		}

		return michael.Encode(entry), nil
	})
}

// Export is the export of a whole collection, ready to be written.
type Export struct {
	MediaType string
	FileName  string
	Write     func(w io.Writer) error
}

// ExportCollection returns a collection with its related records as one MICHAEL
// document, all its items as a sheet or as a bag, or its published items as a ZIP with a file for each.
func (s *Service) ExportCollection(ctx context.Context, by account.User, id string, format Format) (Export, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (Export, error) {
		collection, err := tx.Collection(account.Read, id)
		if err != nil {
			return Export{}, err
		}

		if format == CSV || format == XLSX {
			return s.exportSheet(ctx, tx, collection, format)
		}

		if format == Bag {
			return s.exportBag(ctx, tx, collection)
		}

		if format == MICHAEL {
			entries, err := entriesAround(tx, collection)

			return Export{MediaType: "application/xml", FileName: id + "-michael.xml", Write: func(w io.Writer) error {
				return michael.EncodeAll(entries).Write(w)
			}}, err
		}

		return Export{MediaType: "application/zip", FileName: fmt.Sprintf("%s-%s.zip", id, format), Write: func(w io.Writer) error {
			return s.writeItems(ctx, by, w, id, format)
		}}, checkItemFormat(format, StaffItemFormats())
	})
}

// entriesAround returns a collection, its related records, and the records that those need. It does not follow
// relations through institutions and other digital collections, which would lead to the whole inventory.
func entriesAround(tx *core.Tx, collection *record.Record) ([]record.Entry, error) {
	var entries []record.Entry

	queue := []*record.Record{collection}
	seen := map[string]bool{collection.ID: true}

	for i := 0; i < len(queue); i++ {
		r := queue[i]

		entry, err := describe.Entry(tx, r, collection.Status)
		if err != nil {
			return nil, err
		}

		entries = append(entries, entry)

		for _, link := range entry.Links {
			needed := link.Other.Type == record.Institution && r.Type != record.Institution && r.Type != record.DigitalCollection
			if !seen[link.Other.ID] && (r == collection || needed) {
				queue = append(queue, link.Other)
				seen[link.Other.ID] = true
			}
		}
	}

	return entries, nil
}

// writeItems streams the ZIP. Its comment says which items were left out, and
// why. The entries all carry one fixed time, so the same items give the same bytes.
func (s *Service) writeItems(ctx context.Context, by account.User, w io.Writer, collection string, format Format) error {
	const mostListed = 50

	var (
		files   = zip.NewWriter(w)
		leftOut int
		reasons string
	)

	encode := func(d *record.Description) (*xmltree.Element, error) {
		if preservationFormats[format] != nil {
			return s.ExportItem(ctx, by, d.ID, format)
		}

		return EncodeItem(d, format)
	}

	err := s.eachPublished(ctx, collection, func(d *record.Description) error {
		document, err := encode(d)
		if refusal, ok := errors.AsType[*core.Refusal](err); ok {
			leftOut++
			if leftOut <= mostListed {
				reasons += fmt.Sprintf("%s: %.250s\n", d.ID, strings.Join(strings.Fields(refusal.Problems[0].Message), " "))
			}

			return nil
		}

		if err != nil {
			return err
		}

		entry, err := files.CreateHeader(&zip.FileHeader{
			Name: d.ID + ".xml", Method: zip.Deflate, Modified: time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC),
		})
		if err != nil {
			return fmt.Errorf("adding item %s to the ZIP: %w", d.ID, err)
		}

		return document.Write(entry)
	})

	if err != nil {
		return err
	}

	if leftOut > 0 {
		comment := fmt.Sprintf("Published items left out because they cannot make valid %s: %d\n%s", format, leftOut, reasons)

		if err := files.SetComment(comment); err != nil {
			return fmt.Errorf("writing the ZIP's comment: %w", err)
		}
	}

	return files.Close()
}

// eachPublished visits the items of a collection that the public sees. It reads
// them a few at a time, so that a slow reader holds no transaction open.
func (s *Service) eachPublished(ctx context.Context, collection string, visit func(*record.Description) error) error {
	q := HarvestQuery{HeaderQuery: catalog.HeaderQuery{List: catalog.AllItems, Collection: collection, Served: true, Limit: describe.ChunkSize}}

	for {
		some, err := s.Public().Harvest(ctx, q)
		if err != nil {
			return err
		}

		for _, entry := range some.Entries {
			if err := visit(entry.Item); err != nil {
				return err
			}

			q.After = entry.ID
		}

		if !some.More {
			return nil
		}
	}
}
