package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Selection is the listed items of a collection, or those that a search finds in it.
type Selection struct {
	Collection string          `json:"collection"`
	Items      []string        `json:"items,omitzero"`
	Search     *catalog.Filter `json:"search,omitempty" doc:"An empty object is the whole collection"`
}

// Publication accounts for publishing many items.
type Publication struct {
	Published int `json:"published"`
	Unchanged int `json:"unchanged" doc:"Those that were published already, or had been withdrawn and were not named"`
	Refused   int `json:"refused"`

	Problems record.Problems `json:"problems" nullable:"false" doc:"Of the first 200 that were refused"`
}

// PublishInBulk publishes each selected item that can be, and says what the
// others lack. It commits a few at a time, so other work goes on beside it.
func (s *Service) PublishInBulk(ctx context.Context, by account.User, edit Edit, selection Selection) (Publication, error) {
	result := Publication{Problems: record.Problems{}}

	ids, err := view(ctx, s, by, func(s *session) ([]string, error) { return s.selected(selection) })

	for some := range slices.Chunk(ids, describedAtOnce) {
		if err == nil {
			_, err = updateAlone(ctx, s, by, edit, func(s *session) ([]string, error) { return some, s.publishEach(some, selection.Search == nil, &result) })
		}
	}

	return result, err
}

func (s *session) selected(selection Selection) (ids []string, _ error) {
	if err := s.checkNamedCollection(account.Describe, selection.Collection); err != nil {
		return nil, err
	}

	if (selection.Items == nil) == (selection.Search == nil) {
		return nil, refuse("Nothing was published", record.Problems{
			profile.Fault("items", "required", profile.Args{"Label": "Either a list of items or a search"}),
		})
	}

	err := s.eachSelected(selection, func(item *record.Item) error {
		ids = append(ids, item.ID)

		return nil
	})

	return ids, err
}

// publishEach brings back a withdrawn item only if it was named, because it was taken down on purpose.
func (s *session) publishEach(ids []string, named bool, result *Publication) error {
	s.describerCache = map[string]*describer{}

	var (
		followed []*record.File
		saves    []catalog.ItemSave
		events   = map[record.Subject]record.Event{}
	)

	for _, id := range ids {
		item, files, err := s.itemToEdit(id)
		if err != nil {
			return err
		}

		if (item.Status == record.Withdrawn && !named) || (item.Status == record.Published && len(batchesHolding(files)) == 0) {
			result.Unchanged++

			continue
		}

		_, err = s.publishItemWith(item, files, func() error {
			saves = append(saves, catalog.ItemSave{Item: item, Reason: s.save(publishedDetail).Reason})
			events[item.Subject()] = record.Event{Type: record.EventPublished, Detail: publishedDetail}

			return nil
		})

		switch refusal, refused := errors.AsType[*Refusal](err); {
		case refused:
			if result.Refused++; result.Refused <= mostLeftOut {
				result.Problems = append(result.Problems, about(item, refusal.Problems.Errors())...)
			}
		case err != nil:
			return err
		default:
			result.Published, followed = result.Published+1, append(followed, files...)
		}
	}

	if err := s.tx.SaveItems(saves, s.now, s.by.Name); err != nil {
		return err
	}

	if err := s.noteAll(events, s.settle); err != nil {
		return err
	}

	return s.advanceFollowed(followed)
}

// about marks problems as those of one item among many.
func about(item *record.Item, problems record.Problems) record.Problems {
	for i := range problems {
		problems[i].Item, problems[i].Message = item.ID, nameOf(item)+": "+problems[i].Message
	}

	return problems
}
