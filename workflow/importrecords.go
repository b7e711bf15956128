package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/ingest/textfile"
	"platen/ingest/xmlrecords"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// errDryRun rolls back a transaction that was only made to see what it does.
var errDryRun = errors.New("dry run")

// importRecords saves the records and relations of a MICHAEL document. New ones are drafts.
func (s *Service) importRecords(ctx context.Context, by account.User, edit Edit, root *textfile.Node, dryRun bool) (ImportResult, error) {
	records, relations, err := xmlrecords.MICHAEL(root)
	if err != nil {
		return ImportResult{}, asUnreadable(fileUnreadable, err)
	}

	result, err := updateAlone(ctx, s, by, edit, func(s *session) (ImportResult, error) {
		result := ImportResult{BulkResult: BulkResult{Changes: []Change{}, Problems: record.Problems{}}, Unmapped: []string{}}

		for i, r := range records {
			if err := s.importRecord(i+1, r, &result.BulkResult); err != nil {
				return result, err
			}
		}

		for _, relation := range relations {
			_, _, err := s.relate(relation)
			if refusal, ok := errors.AsType[*Refusal](err); ok && refusal.Problems[0].Code == "unknown-record" {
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

func (s *session) importRecord(row int, input record.Record, result *BulkResult) error {
	before, err := s.tx.Record(input.ID)
	if errors.Is(err, ErrNotFound) {
		before, err = &record.Record{}, nil
	}

	if err == nil {
		err = s.keepUnexported(&input, before)
	}

	if err != nil {
		return err
	}

	saved, created, err := s.putRecord(input)
	if refusal, ok := errors.AsType[*Refusal](err); ok {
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

	differences := record.Differences(recordAsFields(before), recordAsFields(saved.Record))
	result.Changes = append(result.Changes, Change{Row: row, LocalID: input.ID, Created: created, Fields: differences})

	return nil
}

// keepUnexported carries over what no MICHAEL document holds, so that importing one loses nothing.
func (s *session) keepUnexported(input, before *record.Record) error {
	for code, values := range before.Fields {
		if profile.RecordFields().Get(code).Private && input.Fields[code] == nil {
			input.Fields[code] = values
		}
	}

	var shown []string

	for _, illustration := range input.Groups["illustration"] {
		file := illustration.First("file")
		shown = append(shown, file.Value)

		// Another installation's file is known here only by its address.
		if _, err := s.tx.File(file.Value); errors.Is(err, ErrNotFound) && file.URI != "" {
			illustration["file"], illustration["url"] = nil, append(illustration["url"], record.Value{Value: file.URI})
		} else if err == nil {
			illustration["file"] = []record.Value{{Value: file.Value}}
		} else if !errors.Is(err, ErrNotFound) {
			return err
		}
	}

	for _, illustration := range before.Groups["illustration"] {
		if id := illustration.First("file").Value; id != "" && !slices.Contains(shown, id) {
			if _, _, err := s.publicSuccessor(id); errors.Is(err, ErrNotFound) {
				input.Groups["illustration"] = append(input.Groups["illustration"], illustration)
			}
		}
	}

	return nil
}
