package definition

import (
	"context"
	"slices"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// CaptureProfiles returns the built-in capture profiles and then the institution's own.
func (s *Service) CaptureProfiles(ctx context.Context, by account.User) ([]*check.Profile, error) {
	return core.View(ctx, s.env, by, AllCaptureProfiles)
}

// AllCaptureProfiles returns the built-in capture profiles and then the institution's own.
func AllCaptureProfiles(tx *core.Tx) ([]*check.Profile, error) {
	own, err := core.Settings[*check.Profile](tx, core.CaptureProfileKey)

	return slices.Concat(check.Profiles(), own), err
}

// CaptureProfileNamed returns a capture profile. It returns nil for an empty name, and for a profile that has been
// removed since a batch named it.
func CaptureProfileNamed(tx *core.Tx, name string) (*check.Profile, error) {
	all, err := AllCaptureProfiles(tx)
	if i := slices.IndexFunc(all, func(p *check.Profile) bool { return p != nil && p.Name == name }); i >= 0 {
		return all[i], err
	}

	return nil, err
}

// SaveCaptureProfile adds or replaces a capture profile of the institution's own, from its file.
func (s *Service) SaveCaptureProfile(ctx context.Context, by account.User, upload core.Upload) (*check.Profile, error) {
	return saveDefinition(ctx, s, by, upload, "capture profile", check.ParseProfile, func(tx *core.Tx, p *check.Profile) error {
		return tx.SaveSetting(core.CaptureProfileKey+p.Name, p)
	})
}

// DeleteCaptureProfile removes a capture profile of the institution's own that no collection uses.
func (s *Service) DeleteCaptureProfile(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, core.CaptureProfileKey, name, func(settings record.Settings) string { return settings.CaptureProfile })
}
