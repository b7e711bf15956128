package deliver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// recordHistoryFound records that a new master's header lists earlier processing steps. The steps are stored with the file.
func recordHistoryFound(tx *core.Tx, file *record.File, wait time.Duration) error {
	t := &file.Technical
	if len(t.History) == 0 {
		return nil
	}

	detail := fmt.Sprintf("%s, version %d: its XMP tells of %s", file.Name, file.Version, core.Counted(len(t.History)+t.HistoryOmitted, "earlier step"))
	if t.HistoryOmitted > 0 {
		detail += fmt.Sprintf(", of which the first %d are recorded", len(t.History))
	}

	return tx.AddSystemEvent(record.SubjectOfItem(file.Item), record.Event{Type: record.EventHistoryFound, File: file.ID, Detail: detail}, wait)
}

// WorkScope names the masters that some work was done to: one, or the current ones of an item or of a batch.
type WorkScope struct{ File, Item, Batch string }

// Declaration is the outcome of declaring some work.
type Declaration struct {
	Declared  int `json:"declared" doc:"The files whose history has gained it"`
	Unchanged int `json:"unchanged" doc:"Those that had it already"`
}

// DeclareWork records what was done to scans before they were delivered, as an event of each. A studio may declare work
// on its own files, and a librarian on any.
func (s *Service) DeclareWork(ctx context.Context, by account.User, scope WorkScope, work record.Work) (Declaration, error) {
	for _, text := range []*string{&work.Kind, &work.At, &work.By, &work.Tool, &work.Note} {
		*text = strings.TrimSpace(*text)
	}

	return core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (done Declaration, _ error) {
		collection, byItem, err := filesIn(tx, scope)
		if err != nil {
			return done, err
		}

		if err := tx.Require(account.Deliver, collection); err != nil {
			return done, err
		}

		if err := core.Refuse("The work cannot be recorded", checkWork(work, tx.Now)); err != nil {
			return done, err
		}

		// Items are locked in one order, so that two declarations cannot deadlock.
		for _, id := range slices.Sorted(maps.Keys(byItem)) {
			if err := declareWork(tx, id, byItem[id], work, &done); err != nil {
				return done, err
			}
		}

		if done == (Declaration{}) {
			return done, core.Fail(core.ErrConflict, "there are no scans here that %s has delivered; declare the work once they have arrived", tx.User.Name)
		}

		return done, nil
	})
}

// filesIn returns the masters of a scope by item, and their collection.
func filesIn(tx *core.Tx, scope WorkScope) (collection string, byItem map[string][]*record.File, _ error) {
	switch {
	case scope.File != "":
		file, item, err := tx.File(scope.File)
		if err != nil {
			return "", nil, err
		}

		return item.Collection, map[string][]*record.File{item.ID: {file}}, nil
	case scope.Item != "":
		item, files, err := tx.Item(scope.Item)
		if err != nil {
			return "", nil, err
		}

		return item.Collection, map[string][]*record.File{item.ID: describe.CurrentFiles(files)}, nil
	default:
		return filesOfBatch(tx, scope.Batch)
	}
}

func filesOfBatch(tx *core.Tx, id string) (collection string, byItem map[string][]*record.File, _ error) {
	batch, err := tx.Batch(id)
	if err != nil {
		return "", nil, err
	}

	lines, err := tx.Catalog.Arrivals(id, record.Accepted)
	if err != nil {
		return "", nil, err
	}

	byItem = map[string][]*record.File{}

	for _, line := range lines {
		file, err := tx.Catalog.File(line.File)
		if errors.Is(err, core.ErrNotFound) {
			continue
		}

		if err != nil {
			return "", nil, err
		}

		if file.Standing == record.Current {
			byItem[file.Item] = append(byItem[file.Item], file)
		}
	}

	return batch.Collection, byItem, nil
}

func declareWork(tx *core.Tx, itemID string, files []*record.File, work record.Work, done *Declaration) error {
	item, err := tx.Catalog.Item(itemID)
	if err != nil {
		return err
	}

	events, err := tx.Catalog.Events(item.Subject())
	if err != nil {
		return err
	}

	known := map[string]bool{}
	for _, event := range events {
		known[event.File] = known[event.File] || (event.Work != nil && *event.Work == work)
	}

	for _, file := range files {
		if file.DeliveredBy != tx.User.ID && !tx.User.Can(account.Describe, item.Collection) {
			continue
		}

		if known[file.ID] {
			done.Unchanged++

			continue
		}

		event := record.Event{Type: record.EventWorkDeclared, File: file.ID, Work: &work, Detail: workDetail(file, work)}

		if err := tx.AddEvent(item.Subject(), event, tx.Settle); err != nil {
			return err
		}

		done.Declared++
	}

	return nil
}

func workDetail(file *record.File, work record.Work) string {
	detail := fmt.Sprintf("%s, version %d: %s", file.Name, file.Version, work.Kind)

	for _, part := range [][2]string{{", ", work.At}, {", by ", work.By}, {", with ", work.Tool}, {". ", work.Note}} {
		if part[1] != "" {
			detail += part[0] + part[1]
		}
	}

	return detail
}

func checkWork(work record.Work, now time.Time) record.Problems {
	problems := slices.Concat(profile.CheckLine("by", work.By), profile.CheckLine("tool", work.Tool), profile.CheckLine("note", work.Note))
	add := func(field, code, format string, args ...any) {
		problems = append(problems, core.FaultFrom(field, code, fmt.Errorf(format, args...)))
	}

	if !slices.Contains(record.WorkKinds(), work.Kind) {
		add("kind", "work-kind", "%.50q is not a kind of work; choose %s", work.Kind, profile.Or(record.WorkKinds()))
	} else if work.Kind == record.WorkOther && work.Note == "" {
		add("note", "work-note", "say in the note what was done")
	}

	// Allow one day for time zones ahead of UTC.
	tomorrow := now.UTC().AddDate(0, 0, 1).Format(time.DateOnly)

	if work.At != "" && !isISO8601(work.At) {
		add("at", "work-date", "%.50q is not a date such as 2026, 2026-03, 2026-03-02 or 2026-03-02T14:30", work.At)
	} else if work.At[:min(len(work.At), len(tomorrow))] > tomorrow {
		add("at", "work-future", "%s is in the future; give the date on which the work was done", work.At)
	}

	return problems
}

func isISO8601(typed string) bool {
	layouts := []string{"2006", "2006-01", time.DateOnly, "2006-01-02T15:04", "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05", time.RFC3339}

	return slices.ContainsFunc(layouts, func(layout string) bool {
		_, err := time.Parse(layout, typed)

		return err == nil
	})
}
