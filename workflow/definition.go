package workflow

import (
	"context"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/workflow/internal/definition"
	"platen/workflow/steps"
)

// MaxProfileBytes is the largest profile file.
const MaxProfileBytes = definition.MaxProfileBytes

// Workflows returns the built-in workflows and then the institution's own.
func (s *Service) Workflows(ctx context.Context, by account.User) ([]*steps.Workflow, error) {
	return s.definitions.Workflows(ctx, by)
}

// SaveWorkflow adds or replaces a workflow of the institution's own, from its file.
func (s *Service) SaveWorkflow(ctx context.Context, by account.User, upload Upload) (*steps.Workflow, error) {
	return s.definitions.SaveWorkflow(ctx, by, upload)
}

// DeleteWorkflow removes a workflow of the institution's own that no collection uses.
func (s *Service) DeleteWorkflow(ctx context.Context, by account.User, name string) error {
	return s.definitions.DeleteWorkflow(ctx, by, name)
}

// CaptureProfiles returns the built-in capture profiles and then the institution's own.
func (s *Service) CaptureProfiles(ctx context.Context, by account.User) ([]*check.Profile, error) {
	return s.definitions.CaptureProfiles(ctx, by)
}

// SaveCaptureProfile adds or replaces a capture profile of the institution's own, from its file.
func (s *Service) SaveCaptureProfile(ctx context.Context, by account.User, upload Upload) (*check.Profile, error) {
	return s.definitions.SaveCaptureProfile(ctx, by, upload)
}

// DeleteCaptureProfile removes a capture profile of the institution's own that no collection uses.
func (s *Service) DeleteCaptureProfile(ctx context.Context, by account.User, name string) error {
	return s.definitions.DeleteCaptureProfile(ctx, by, name)
}

// Profiles returns the built-in profiles and then the institution's own.
func (s *Service) Profiles(ctx context.Context, by account.User) ([]*profile.Profile, error) {
	return s.definitions.Profiles(ctx, by)
}

// DeleteProfile removes a profile of the institution's own that no collection uses.
func (s *Service) DeleteProfile(ctx context.Context, by account.User, name string) error {
	return s.definitions.DeleteProfile(ctx, by, name)
}
