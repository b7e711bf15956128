package workflow

import (
	"context"

	"platen/internal/account"
)

// CompleteStep ends the step that a batch is at.
func (s *Service) CompleteStep(ctx context.Context, by account.User, edit Edit, id, name string) (*BatchView, error) {
	return s.steps.CompleteStep(ctx, by, edit, id, name)
}
