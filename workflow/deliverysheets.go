package workflow

import (
	"context"
	"errors"
	"io"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// mostSheetProblems bounds what a receipt says about one sheet.
const mostSheetProblems = 200

// importSheets imports each metadata sheet of a batch once. A fault in a sheet goes on the receipt, and stops nothing else.
func (s *Service) importSheets(ctx context.Context, batch *record.Batch) error {
	lines, err := view(ctx, s, system(), func(s *session) ([]record.Arrival, error) {
		return s.tx.Arrivals(batch.ID, record.Accepted, record.Attached, record.Repeated)
	})
	if err != nil {
		return err
	}

	fresh, all := map[string]bool{}, map[string]bool{}

	for _, line := range lines {
		if line.File != "" {
			if all[line.Item] = true; line.Outcome == record.Accepted {
				fresh[line.Item] = true
			}
		}
	}

	for _, line := range lines {
		// A sheet that has come before has said its say about all but the new scans.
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
	read, err := s.readSheet(ctx, batch.Collection, line)

	if err == nil {
		err = s.enterImport(ctx, batch, line.Path, func(s *session) (BulkResult, error) {
			return s.inBulk(batch.Collection, false, func(b *bulk) error {
				b.summary = "import of " + line.Path + " in batch " + batch.ID

				if line.Outcome == record.Repeated || !b.by.Can(account.Describe, batch.Collection) {
					b.fillOnly = items
				}
				b.result.Problems = append(b.result.Problems, read.Problems...)

				return b.importEntries(inFolder(read.All, path.Dir(line.Path)))
			})
		}, read.Unmapped)
	}

	if !isRefusal(err) {
		return err
	}

	problems := record.Problems{faultFrom("file", "unreadable", err)}
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		problems = refusal.Problems.Errors()
	}

	return s.enterImport(ctx, batch, line.Path, func(*session) (BulkResult, error) { return BulkResult{Problems: problems}, nil }, nil)
}

func (s *Service) readSheet(ctx context.Context, collection string, line record.Arrival) (*ingest.Entries, error) {
	_, content, err := s.OpenAttachment(ctx, system(), line.Attachment)
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()

	if line.Size > ingest.MaxImportBytes {
		_, err := Upload{Size: line.Size}.whole(ingest.MaxImportBytes)

		return nil, err
	}

	data, err := io.ReadAll(content)
	if err != nil {
		return nil, err
	}

	settings, err := s.Settings(ctx, system(), collection)
	if err != nil {
		return nil, err
	}

	read, err := sheet.Read(data, sheet.Options{Mapping: settings.Columns})

	return read, asUnreadable(fileUnreadable, err)
}

// enterImport runs an import and notes its outcome in one transaction, so that no sheet is applied twice.
func (s *Service) enterImport(
	ctx context.Context, of *record.Batch, sheetPath string, apply func(*session) (BulkResult, error), unmapped []string,
) error {
	_, err := updateAlone(ctx, s, system(), Edit{}, func(s *session) (*record.Batch, error) {
		batch, err := s.tx.Batch(of.ID)
		if err != nil || slices.ContainsFunc(batch.Imports, func(i record.Import) bool { return i.Path == sheetPath }) {
			return batch, err
		}

		if s.by, err = account.Named(s.tx.DB(), batch.Deliverer); err != nil {
			return nil, err
		}

		r, err := apply(s)
		if err != nil {
			return nil, err
		}

		batch.Imports = append(batch.Imports, record.Import{
			Path: sheetPath, Edit: r.Edit, Created: r.Created, Updated: r.Updated, Unchanged: r.Unchanged,
			Unmapped: unmapped, Problems: r.Problems[:min(len(r.Problems), mostSheetProblems)],
		})

		return batch, s.tx.SaveBatch(batch)
	})

	return err
}

// inFolder reads the file names of a sheet in a subfolder from there. A row with no key describes that folder.
func inFolder(entries iter.Seq[ingest.Entry], folder string) iter.Seq[ingest.Entry] {
	// Archivematica keeps the sheet of the whole delivery in a folder of this name.
	if folder == "." || strings.EqualFold(folder, "metadata") {
		return entries
	}

	return func(yield func(ingest.Entry) bool) {
		for entry := range entries {
			if named := deliveredPath(entry.File); entry.File != "" && !strings.HasPrefix(named, folder+"/") {
				entry.File = folder + "/" + named
			} else if entry.File+entry.ID+entry.LocalID == "" {
				entry.LocalID = folder
			}

			if !yield(entry) {
				return
			}
		}
	}
}

// fillEntry applies as much of a row as adds to a draft of this delivery.
func (b *bulk) fillEntry(at place, entry ingest.Entry, found match) error {
	if !b.fillOnly[found.id] {
		b.report(at, nil, profile.Doubt("file", "row-not-delivered", nil))

		return nil
	}

	item, err := b.tx.Item(found.id)
	if err != nil {
		return err
	}

	entry.Revision, entry.PhysicalCollection = 0, nil
	after := merged(item, entry)

	mayFill := func(code string) bool { return item.Status == record.Draft && len(item.Fields[code]) == 0 }

	for _, code := range slices.DeleteFunc(item.Fields.Changed(after.Fields), mayFill) {
		after.Fields[code] = item.Fields[code]
		b.report(at, item, profile.Doubt(code, "value-kept", nil))
	}
	maps.DeleteFunc(after.Fields, func(_ string, values []record.Value) bool { return len(values) == 0 })

	return b.change(at, item, after)
}
