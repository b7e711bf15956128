package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
)

// Redraw has a file's derivatives made again, as after a failure that has since been mended.
func (s *Service) Redraw(ctx context.Context, by account.User, id string) (*record.File, error) {
	return s.derivatives.Rerender(ctx, by, id)
}
