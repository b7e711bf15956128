package bulk

import (
	"cmp"
	"context"
	"maps"

	"platen/ingest"
	"platen/ingest/marc"
	"platen/ingest/sheet"
	"platen/ingest/textfile"
	"platen/ingest/xmlrecords"
	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
)

// FileUnreadable is the summary of the refusal of a file that cannot be read.
const FileUnreadable = "The file cannot be read, and nothing was changed"

// ImportRequest brings descriptions from a file: a sheet, MARC 21, Dublin Core
// XML, or MICHAEL XML, which needs no collection.
type ImportRequest struct {
	Collection string
	Name       string // of the file, for the history
	File       core.Upload
	DryRun     bool

	Encoding    string
	Mapping     sheet.Mapping // adds to the collection's own
	SaveMapping bool
}

// ImportResult reports what happened to every row and column of a file.
type ImportResult struct {
	BulkResult

	Unmapped []string        `json:"unmapped" nullable:"false" doc:"Columns, MARC tags or elements that no field takes"`
	Mapping  []ingest.Mapped `json:"mapping,omitempty" doc:"What each column of a sheet was taken for"`
	Encoding string          `json:"encoding,omitempty" doc:"Of a CSV or TSV file"`
}

// Import applies a file in one transaction.
func (s *Service) Import(ctx context.Context, by account.User, terms core.Edit, request ImportRequest) (ImportResult, error) {
	// The file is read before the transaction, and only for someone who may use it.
	mapping, err := core.View(ctx, s.env, by, func(tx *core.Tx) (sheet.Mapping, error) { return mappingFor(tx, request) })
	if err != nil {
		return ImportResult{}, err
	}

	data, err := core.ReadWhole(request.File, ingest.MaxImportBytes)
	if err != nil {
		return ImportResult{}, err
	}

	var root *textfile.Node

	if textfile.IsXML(data) {
		root, err = textfile.ParseXML(data)
		if err != nil {
			return ImportResult{}, core.AsUnreadable(FileUnreadable, err)
		}

		if xmlrecords.IsMICHAEL(root) {
			return s.importRecords(ctx, by, terms, root, request.DryRun)
		}
	}

	read, err := readEntries(data, root, sheet.Options{Encoding: request.Encoding, Mapping: mapping})
	if err != nil {
		return ImportResult{}, core.AsUnreadable(FileUnreadable, err)
	}

	result, err := apply(ctx, s, by, terms, request.Collection, request.DryRun, func(b *changeSet) error {
		b.summary = "import of " + cmp.Or(request.Name, "a file")
		b.result.Problems = append(b.result.Problems, read.Problems...)

		if request.SaveMapping && !request.DryRun {
			settings := b.describer.Collection.Settings
			settings.Columns = mapping

			if err := edit.Configure(b.tx, b.describer.Collection, settings); err != nil {
				return err
			}
		}

		return b.importEntries(read.All)
	})

	return ImportResult{BulkResult: result, Unmapped: append([]string{}, read.Unmapped...), Mapping: read.Mapping, Encoding: read.Encoding}, err
}

func mappingFor(tx *core.Tx, request ImportRequest) (sheet.Mapping, error) {
	mapping := sheet.Mapping{}

	if request.Collection != "" {
		if err := tx.CheckNamedCollection(account.Describe, request.Collection); err != nil {
			return nil, err
		}

		collection, err := tx.Catalog.Record(request.Collection)
		if err != nil {
			return nil, err
		}

		maps.Copy(mapping, collection.Settings.Columns)
	}

	for heading, target := range request.Mapping {
		maps.DeleteFunc(mapping, func(saved, _ string) bool { return text.Fold(saved) == text.Fold(heading) })
		mapping[heading] = target
	}

	if err := tx.RequireSomewhere(account.Describe); err != nil {
		return nil, err
	}

	return mapping, core.Refuse("The import cannot be made", append(edit.CheckMapping(mapping), profile.CheckLine("name", request.Name)...))
}

// readEntries tells the formats apart by content. root is the file's XML, if it is XML.
func readEntries(data []byte, root *textfile.Node, options sheet.Options) (*ingest.Entries, error) {
	if root == nil && !marc.IsBinary(data) {
		return sheet.Read(data, options)
	}

	read, err := readRecords(data, root)

	switch {
	case read.Count > ingest.MaxEntries:
		return nil, ingest.Unreadable(0, "the file has more than %d records; split it", ingest.MaxEntries)
	case err != nil:
		return nil, err
	case read.Count == 0:
		return nil, ingest.Unreadable(0, "the XML holds no MARC, Dublin Core or MICHAEL records")
	default:
		return read, nil
	}
}

// readRecords reads MARC or Dublin Core. With an error it returns the records before the fault.
func readRecords(data []byte, root *textfile.Node) (*ingest.Entries, error) {
	if root == nil {
		records, err := marc.ParseBinary(data)

		return marc.Entries(records), err
	}

	if records := marc.FromXML(root); len(records) > 0 {
		return marc.Entries(records), nil
	}

	return xmlrecords.DublinCore(root), nil
}
