package workflow

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/record"
)

// History returns the events of an item or a record, oldest first. A studio
// gets only those of its own files.
func (s *Service) History(ctx context.Context, by account.User, subject record.Subject) ([]record.Event, error) {
	return view(ctx, s, by, func(s *session) ([]record.Event, error) {
		id, isItem := subject.Split()
		if !isItem {
			if _, err := s.record(id); err != nil {
				return nil, err
			}

			return s.tx.Events(subject)
		}

		item, files, err := s.item(id)
		if err != nil {
			return nil, err
		}

		events, err := s.tx.Events(subject)
		if err != nil || by.Can(account.Read, item.Collection) {
			return events, err
		}

		own := map[string]bool{}
		for _, file := range files {
			own[file.ID] = true
		}

		return slices.DeleteFunc(events, func(e record.Event) bool { return !own[e.File] }), nil
	})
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
