package combined

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/bulk"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
)

// EditCollections makes a bulk edit in each selection's collection: all of them or none. Each is undone by itself,
// so the result, which adds them up, names no edit.
func (s *Service) EditCollections(
	ctx context.Context, by account.User, terms core.Edit, selections []bulk.Selection, operations []bulk.Operation, dryRun bool,
) (bulk.BulkResult, error) {
	begin := s.env.Catalog.UpdateAlone
	if dryRun {
		begin = s.env.Catalog.View
	}

	return core.Run(ctx, s.env, begin, by, terms, func(tx *core.Tx) (bulk.BulkResult, error) {
		var sum bulk.BulkResult

		for _, selection := range selections {
			result, err := bulk.Edit(tx, bulk.BulkRequest{Selection: selection, Operations: operations, DryRun: dryRun})
			if err != nil {
				return bulk.BulkResult{}, err
			}

			sum.Updated += result.Updated
			sum.Unchanged += result.Unchanged
			sum.Changes = append(sum.Changes, result.Changes...)
			sum.Problems = append(sum.Problems, result.Problems...)
		}

		return sum, nil
	})
}

// SaveSettingsAndForgetMapping replaces a collection's settings and removes the mapping of its sheets: both or neither.
func (s *Service) SaveSettingsAndForgetMapping(ctx context.Context, by account.User, terms core.Edit, id string, settings record.Settings) error {
	_, err := core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) (*edit.SettingsView, error) {
		if _, err := edit.PutSettings(tx, id, settings); err != nil {
			return nil, err
		}

		dropRevisionCheck(tx)

		return edit.PutMapping(tx, id, nil)
	})

	return err
}
