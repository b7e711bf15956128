package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
)

// CreateRecord is SaveRecord that never replaces: an id that is taken is ErrStale.
func (s *Service) CreateRecord(ctx context.Context, by account.User, reason string, input record.Record) (*RecordView, error) {
	return updateAlone(ctx, s, by, Edit{Reason: reason}, func(s *session) (*RecordView, error) {
		if err := s.require(account.Describe, home(&input)); err != nil {
			return nil, err
		}

		if _, err := s.tx.Record(input.ID); err == nil {
			return nil, fail(ErrStale, "there is a record %s already", input.ID)
		}

		v, _, err := s.putRecord(input)

		return v, err
	})
}
