package bulk

import (
	"context"
	"errors"
	"slices"

	"platen/ingest/textfile"
	"platen/ingest/xmlrecords"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
)

// errDryRun rolls back a transaction that was only made to see what it does.
var errDryRun = errors.New("dry run")

// importRecords saves the records and relations of a MICHAEL document. New ones are drafts.
func (s *Service) importRecords(ctx context.Context, by account.User, terms core.Edit, root *textfile.Node, dryRun bool) (ImportResult, error) {
	records, relations, err := xmlrecords.MICHAEL(root)
	if err != nil {
		return ImportResult{}, core.AsUnreadable(FileUnreadable, err)
	}

	result, err := core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) (ImportResult, error) {
		result := ImportResult{BulkResult: BulkResult{Changes: []Change{}, Problems: record.Problems{}}, Unmapped: []string{}}

		for i, r := range records {
			if err := importRecord(tx, i+1, r, &result.BulkResult); err != nil {
				return result, err
			}
		}

		for _, relation := range relations {
			_, _, err := edit.Relate(tx, relation)
			if refusal, ok := errors.AsType[*core.Refusal](err); ok && refusal.Problems[0].Code == "unknown-record" {
				result.Problems = append(result.Problems, profile.Doubt("relations", "relation-skipped", refusal.Problems[0].Args))
			} else if err != nil {
				return result, err
			}
		}

		if dryRun {
			return result, errDryRun
		}

		return result, nil
	})
	if errors.Is(err, errDryRun) {
		err = nil
	}

	return result, err
}

func importRecord(tx *core.Tx, row int, input record.Record, result *BulkResult) error {
	before, err := tx.Catalog.Record(input.ID)
	if errors.Is(err, core.ErrNotFound) {
		before = &record.Record{}
	} else if err != nil {
		return err
	}

	if err := keepUnexported(tx, &input, before); err != nil {
		return err
	}

	saved, created, err := edit.PutRecord(tx, input)
	if refusal, ok := errors.AsType[*core.Refusal](err); ok {
		for i := range refusal.Problems {
			refusal.Problems[i].Row = row
		}
	}

	switch {
	case err != nil:
		return err
	case created:
		result.Created++
	case saved.Revision == before.Revision:
		result.Unchanged++

		return nil
	default:
		result.Updated++
	}

	differences := record.Differences(edit.RecordAsFields(before), edit.RecordAsFields(saved.Record))
	result.Changes = append(result.Changes, Change{Row: row, LocalID: input.ID, Created: created, Fields: differences})

	return nil
}

// keepUnexported carries over what no MICHAEL document holds, so that importing one loses nothing.
func keepUnexported(tx *core.Tx, input, before *record.Record) error {
	for code, values := range before.Fields {
		if profile.RecordFields().Get(code).Private && input.Fields[code] == nil {
			input.Fields[code] = values
		}
	}

	var shown []string

	for _, illustration := range input.Groups["illustration"] {
		file := illustration.First("file")
		shown = append(shown, file.Value)

		_, err := tx.Catalog.File(file.Value)

		switch {
		case err == nil:
			illustration["file"] = []record.Value{{Value: file.Value}}
		case !errors.Is(err, core.ErrNotFound):
			return err
		case file.URI != "":
			// Another installation's file is known here only by its address.
			illustration["file"] = nil
			illustration["url"] = append(illustration["url"], record.Value{Value: file.URI})
		}
	}

	for _, illustration := range before.Groups["illustration"] {
		if id := illustration.First("file").Value; id != "" && !slices.Contains(shown, id) {
			if _, _, err := describe.PublicSuccessor(tx, id); errors.Is(err, core.ErrNotFound) {
				input.Groups["illustration"] = append(input.Groups["illustration"], illustration)
			}
		}
	}

	return nil
}
