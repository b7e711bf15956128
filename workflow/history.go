package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/record"
)

// History returns the events of an item, a record or a batch, oldest first. Of
// an item a studio gets only those of its own files.
func (s *Service) History(ctx context.Context, by account.User, subject record.Subject) ([]record.Event, error) {
	return view(ctx, s, by, func(s *session) (_ []record.Event, err error) {
		kind, id := subject.Split()

		switch kind {
		case record.ItemKind:
			return s.itemHistory(id)
		case record.BatchKind:
			_, err = s.batch(id)
		default:
			_, err = s.record(id)
		}

		if err != nil {
			return nil, err
		}

		return s.tx.Events(subject)
	})
}

func (s *session) itemHistory(id string) ([]record.Event, error) {
	item, files, err := s.item(id)
	if errors.Is(err, ErrGone) && CheckAdministrator(s.by) == nil {
		return s.tx.Events(record.SubjectOfItem(id))
	} else if err != nil {
		return nil, err
	}

	events, err := s.tx.Events(item.Subject())
	if err != nil || s.by.Can(account.Read, item.Collection) {
		return events, err
	}

	own := map[string]bool{}
	for _, file := range files {
		own[file.ID] = true
	}

	return slices.DeleteFunc(events, func(e record.Event) bool { return !own[e.File] }), nil
}

// Revisions returns every saved state of an item or a record, oldest first.
func (s *Service) Revisions(ctx context.Context, by account.User, subject record.Subject) ([]record.Revision, error) {
	return view(ctx, s, by, func(s *session) ([]record.Revision, error) {
		if _, err := s.readableRevision(subject); err != nil {
			return nil, err
		}

		return s.tx.Revisions(subject)
	})
}
