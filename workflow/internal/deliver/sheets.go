package deliver

import (
	"context"
	"errors"
	"io"
	"slices"

	"platen/ingest"
	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/bulk"
	"platen/workflow/internal/core"
)

// maxSheetProblems bounds what a receipt says about one sheet.
const maxSheetProblems = 200

// importSheets imports each metadata sheet of a batch once. A fault in a sheet goes on the receipt, and stops nothing else.
func (s *Service) importSheets(ctx context.Context, batch *record.Batch) error {
	lines, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]record.Arrival, error) {
		return tx.Catalog.Arrivals(batch.ID, record.Accepted, record.Attached, record.Repeated)
	})
	if err != nil {
		return err
	}

	fresh := map[string]bool{}
	all := map[string]bool{}

	for _, line := range lines {
		if line.File != "" {
			all[line.Item] = true
			if line.Outcome == record.Accepted {
				fresh[line.Item] = true
			}
		}
	}

	for _, line := range lines {
		// A sheet that was imported before applies only to the new scans.
		items := all
		if line.Outcome == record.Repeated {
			items = fresh
		}

		if line.Attachment != "" && ingest.IsMetadataSheet(line.Path) && (line.Outcome == record.Attached || len(items) > 0) {
			if err := s.importSheet(ctx, batch, line, items); err != nil {
				return err
			}
		}
	}

	return nil
}

// importSheet applies a sheet with the rights of whoever delivered it. If they
// may not describe, or the sheet has come before, it only fills the empty fields of the given items.
func (s *Service) importSheet(ctx context.Context, batch *record.Batch, line record.Arrival, items map[string]bool) error {
	err := s.applySheet(ctx, batch, line, items)
	if !core.IsRefusal(err) {
		return err
	}

	problems := record.Problems{core.FaultFrom("file", "unreadable", err)}
	if refusal, ok := errors.AsType[*core.Refusal](err); ok {
		problems = refusal.Problems.Errors()
	}

	return saveImport(ctx, s.env, batch, line.Path, nil, func(*core.Tx) (bulk.BulkResult, error) { return bulk.BulkResult{Problems: problems}, nil })
}

func (s *Service) applySheet(ctx context.Context, batch *record.Batch, line record.Arrival, items map[string]bool) error {
	entries, err := s.readSheet(ctx, batch.Collection, line)
	if err != nil {
		return err
	}

	return saveImport(ctx, s.env, batch, line.Path, entries.Unmapped, func(tx *core.Tx) (bulk.BulkResult, error) {
		delivered := bulk.DeliveredSheet{Batch: batch, Path: line.Path, Entries: entries}
		if line.Outcome == record.Repeated || !tx.User.Can(account.Describe, batch.Collection) {
			delivered.FillOnly = items
		}

		return bulk.ImportDelivered(tx, delivered)
	})
}

func (s *Service) readSheet(ctx context.Context, collection string, line record.Arrival) (*ingest.Entries, error) {
	_, content, err := s.OpenAttachment(ctx, core.System(), line.Attachment)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()

	if line.Size > ingest.MaxImportBytes {
		_, err := core.ReadWhole(core.Upload{Size: line.Size}, ingest.MaxImportBytes)

		return nil, err
	}

	data, err := io.ReadAll(content)
	if err != nil {
		return nil, err
	}

	settings, err := settingsOf(ctx, s.env, collection)
	if err != nil {
		return nil, err
	}

	read, err := sheet.Read(data, sheet.Options{Mapping: settings.Columns})

	return read, core.AsUnreadable(bulk.FileUnreadable, err)
}

// saveImport runs an import and records its outcome in one transaction, so that no sheet is applied twice.
func saveImport(
	ctx context.Context, env *core.Env, of *record.Batch, sheetPath string, unmapped []string, apply func(*core.Tx) (bulk.BulkResult, error),
) error {
	_, err := core.UpdateAlone(ctx, env, core.System(), core.Edit{}, func(tx *core.Tx) (*record.Batch, error) {
		batch, err := tx.Catalog.Batch(of.ID)
		if err != nil || slices.ContainsFunc(batch.Imports, func(i record.Import) bool { return i.Path == sheetPath }) {
			return batch, err
		}

		tx.User, err = account.Named(tx.Catalog.DB(), batch.Deliverer)
		if err != nil {
			return nil, err
		}

		r, err := apply(tx)
		if err != nil {
			return nil, err
		}

		batch.Imports = append(batch.Imports, record.Import{
			Path: sheetPath, Edit: r.Edit, Created: r.Created, Updated: r.Updated, Unchanged: r.Unchanged,
			Unmapped: unmapped, Problems: r.Problems[:min(len(r.Problems), maxSheetProblems)],
		})

		return batch, tx.Catalog.SaveBatch(batch)
	})

	return err
}

func settingsOf(ctx context.Context, env *core.Env, collection string) (record.Settings, error) {
	return core.View(ctx, env, core.System(), func(tx *core.Tx) (record.Settings, error) {
		r, err := tx.Collection(account.Read, collection)
		if err != nil {
			return record.Settings{}, err
		}

		return r.Settings, nil
	})
}
