package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
)

// Redraw queues a job that renders a file's derivatives again, such as after the cause of a failure has been fixed.
func (s *Service) Redraw(ctx context.Context, by account.User, id string) (*record.File, error) {
	return s.derivatives.Rerender(ctx, by, id)
}
