package publish

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/bulk"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Publication reports what publishing many items did.
type Publication struct {
	Published int `json:"published"`
	Unchanged int `json:"unchanged" doc:"Those that were published already, or had been withdrawn and were not named"`
	Refused   int `json:"refused"`

	Problems record.Problems `json:"problems" nullable:"false" doc:"Of the first 200 that were refused"`
}

// PublishInBulk publishes each selected item that can be, and says what the others lack. It commits a few at a time, so
// that other writers do not wait.
func (s *Service) PublishInBulk(ctx context.Context, by account.User, edit core.Edit, selection bulk.Selection) (Publication, error) {
	result := Publication{Problems: record.Problems{}}

	ids, err := core.View(ctx, s.env, by, func(tx *core.Tx) ([]string, error) { return selected(tx, selection) })

	if err != nil {
		return result, err
	}

	for some := range slices.Chunk(ids, describe.ChunkSize) {
		_, err := core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) ([]string, error) {
			return some, publishEach(tx, some, selection.Search == nil, &result)
		})
		if err != nil {
			return result, err
		}
	}

	return result, nil
}

func selected(tx *core.Tx, selection bulk.Selection) (ids []string, _ error) {
	if err := tx.CheckNamedCollection(account.Describe, selection.Collection); err != nil {
		return nil, err
	}

	if (selection.Items == nil) == (selection.Search == nil) {
		return nil, core.Refuse("Nothing was published", record.Problems{
			profile.Fault("items", "required", profile.Args{"Label": "Either a list of items or a search"}),
		})
	}

	err := bulk.EachSelected(tx, selection, func(item *record.Item) error {
		ids = append(ids, item.ID)

		return nil
	})

	return ids, err
}

// publishEach republishes a withdrawn item only if it was named, because it was withdrawn on purpose.
func publishEach(tx *core.Tx, ids []string, named bool, result *Publication) error {
	tx.CacheRecords()

	var (
		followed []*record.File
		saves    []catalog.ItemSave
		events   = map[record.Subject]record.Event{}
	)

	for _, id := range ids {
		item, files, err := tx.ItemToEdit(id)
		if err != nil {
			return err
		}

		if (item.Status == record.Withdrawn && !named) || (item.Status == record.Published && len(describe.BatchesHolding(files)) == 0) {
			result.Unchanged++

			continue
		}

		_, err = publishItemWith(tx, item, files, func() error {
			saves = append(saves, catalog.ItemSave{Item: item, Reason: tx.NewRevision(publishedDetail).Reason})
			events[item.Subject()] = record.Event{Type: record.EventPublished, Detail: publishedDetail}

			return nil
		})

		refusal, refused := errors.AsType[*core.Refusal](err)

		switch {
		case refused:
			result.Refused++
			if result.Refused <= maxLeftOut {
				result.Problems = append(result.Problems, ProblemsOfItem(item, refusal.Problems.Errors())...)
			}
		case err != nil:
			return err
		default:
			result.Published++
			followed = append(followed, files...)
		}
	}

	if err := tx.Catalog.SaveItems(saves, tx.Now, tx.User.Name); err != nil {
		return err
	}

	if err := tx.AddEvents(events, tx.Settle); err != nil {
		return err
	}

	return advanceFollowed(tx, followed)
}

// ProblemsOfItem marks problems as those of one item among many.
func ProblemsOfItem(item *record.Item, problems record.Problems) record.Problems {
	for i := range problems {
		problems[i].Item, problems[i].Message = item.ID, describe.ItemName(item)+": "+problems[i].Message
	}

	return problems
}
