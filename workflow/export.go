package workflow

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/catalog"
	"platen/preservation/dublincore"
	"platen/preservation/edm"
	"platen/preservation/mets"
	"platen/preservation/michael"
	"platen/preservation/premis"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Format names an export.
type Format string

// The formats.
const (
	DC      Format = "dc"
	QDC     Format = "qdc"
	EDM     Format = "edm"
	ESE     Format = "ese"
	METS    Format = "mets"
	PREMIS  Format = "premis"
	MICHAEL Format = "michael"
	Bag     Format = "bag"
	CSV     Format = "csv"
	XLSX    Format = "xlsx"
)

// ItemFormats returns the formats that the public may have an item in.
func ItemFormats() []Format { return []Format{DC, QDC, EDM, ESE, METS} }

// StaffItemFormats returns the formats that staff may have an item in.
func StaffItemFormats() []Format { return append(ItemFormats(), PREMIS) }

// preservationFormats are made from an item's holding, and are for staff alone.
var preservationFormats = map[Format]func(*record.Holding) *xmltree.Element{METS: mets.Preservation, PREMIS: premis.Encode}

func checkItemFormat(format Format, offered []Format) error {
	if slices.Contains(offered, format) {
		return nil
	}

	return fail(ErrNotFound, "there is no item export %q; choose %s", format, profile.Or(offered))
}

// EncodeItem returns a description in one of ItemFormats. Its METS is the one for access.
func EncodeItem(d *record.Description, format Format) (*xmltree.Element, error) {
	switch format {
	case DC:
		return dublincore.Simple(d), nil
	case QDC:
		return dublincore.Qualified(d), nil
	case EDM:
		document, problems := edm.Encode(d)

		return document, refuse("The item cannot make valid EDM", problems)
	case ESE:
		document, problems := edm.EncodeESE(d)

		return document, refuse("The item cannot make valid ESE", problems)
	case METS:
		return mets.Access(d), nil
	default:
		return nil, checkItemFormat(format, ItemFormats())
	}
}

// ExportItem returns an item in one of StaffItemFormats. A draft's export is a preview.
func (s *Service) ExportItem(ctx context.Context, by account.User, id string, format Format) (*xmltree.Element, error) {
	return view(ctx, s, by, func(s *session) (*xmltree.Element, error) {
		item, files, err := s.itemToRead(id)
		if err = cmp.Or(err, checkItemFormat(format, StaffItemFormats())); err != nil {
			return nil, err
		}

		if encode := preservationFormats[format]; encode != nil {
			h, err := s.holding(item, files)
			if err != nil {
				return nil, err
			}

			return encode(h), nil
		}

		v, err := s.itemView(item, files)
		if err == nil {
			err = s.addTerms(v.Description)
		}

		if err != nil {
			return nil, err
		}

		return EncodeItem(v.Description, format)
	})
}

// ExportRecord returns a record as MICHAEL XML. A draft's export is a preview.
func (s *Service) ExportRecord(ctx context.Context, by account.User, id string) (*xmltree.Element, error) {
	return view(ctx, s, by, func(s *session) (*xmltree.Element, error) {
		r, err := s.record(id)
		if err != nil {
			return nil, err
		}

		entry, err := s.entry(r, r.Status)
		if err != nil {
			return nil, err
		}

		return michael.Encode(entry), nil
	})
}

// entry prepares a record for export, as part of something with the given status.
func (s *session) entry(r *record.Record, status record.Status) (record.Entry, error) {
	links, err := s.tx.Links(r.ID)
	if err != nil {
		return record.Entry{}, err
	}

	entry := record.Entry{
		Record: r, Illustrations: map[string]string{},
		Links: slices.DeleteFunc(links, func(l record.Link) bool { return !mayName(status, l.Other) || !s.mayKnowOf(l.Other) }),
	}

	entry.URLs = map[string]string{r.ID: s.URLs.Record(r.ID)}
	for _, link := range entry.Links {
		entry.URLs[link.Other.ID] = s.URLs.Record(link.Other.ID)
	}

	for _, illustration := range r.Groups["illustration"] {
		id := illustration.First("file").Value

		// An illustration follows its page through rescans.
		if shown, _, err := s.publicSuccessor(id); err == nil {
			entry.Illustrations[id] = s.URLs.Image(shown.ID, 1, PreviewSide)
		} else if !errors.Is(err, ErrNotFound) {
			return entry, err
		}
	}

	return entry, nil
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
	return view(ctx, s, by, func(s *session) (Export, error) {
		collection, err := s.collection(account.Read, id)
		if err != nil {
			return Export{}, err
		}

		if format == CSV || format == XLSX {
			return s.exportSheet(ctx, collection, format)
		}

		if format == Bag {
			return s.exportBag(ctx, collection)
		}

		if format == MICHAEL {
			entries, err := s.entriesAround(collection)

			return Export{MediaType: "application/xml", FileName: id + "-michael.xml", Write: func(w io.Writer) error {
				return michael.EncodeAll(entries).Write(w)
			}}, err
		}

		return Export{MediaType: "application/zip", FileName: fmt.Sprintf("%s-%s.zip", id, format), Write: func(w io.Writer) error {
			return s.writeItems(ctx, by, w, id, format)
		}}, checkItemFormat(format, StaffItemFormats())
	})
}

// entriesAround returns a collection, its related records, and the records
// that those need. It does not go on through institutions and other digital
// collections, which would lead to the whole inventory.
func (s *session) entriesAround(collection *record.Record) ([]record.Entry, error) {
	var entries []record.Entry

	queue, seen := []*record.Record{collection}, map[string]bool{collection.ID: true}

	for i := 0; i < len(queue); i++ {
		r := queue[i]

		entry, err := s.entry(r, collection.Status)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)

		for _, link := range entry.Links {
			needed := link.Other.Type == record.Institution && r.Type != record.Institution && r.Type != record.DigitalCollection
			if !seen[link.Other.ID] && (r == collection || needed) {
				queue, seen[link.Other.ID] = append(queue, link.Other), true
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
		if refusal, ok := errors.AsType[*Refusal](err); ok {
			if leftOut++; leftOut <= mostListed {
				reasons += fmt.Sprintf("%s: %.250s\n", d.ID, strings.Join(strings.Fields(refusal.Problems[0].Message), " "))
			}

			return nil
		} else if err != nil {
			return err
		}

		entry, err := files.CreateHeader(&zip.FileHeader{
			Name: d.ID + ".xml", Method: zip.Deflate, Modified: time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC),
		})
		if err != nil {
			return err
		}

		return document.Write(entry)
	})

	if err == nil && leftOut > 0 {
		err = files.SetComment(fmt.Sprintf("Published items left out because they cannot make valid %s: %d\n%s", format, leftOut, reasons))
	}

	if err != nil {
		return err
	}

	return files.Close()
}

// eachPublished visits the items of a collection that the public sees. It reads
// them a few at a time, so that a slow reader holds no transaction open.
func (s *Service) eachPublished(ctx context.Context, collection string, visit func(*record.Description) error) error {
	q := HarvestQuery{HeaderQuery: catalog.HeaderQuery{List: catalog.AllItems, Collection: collection, Served: true, Limit: describedAtOnce}}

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
