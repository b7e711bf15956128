package definition

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// MaxProfileBytes is the largest profile file.
const MaxProfileBytes = 64 << 10

// Profiles returns the built-in profiles and then the institution's own.
func (s *Service) Profiles(ctx context.Context, by account.User) ([]*profile.Profile, error) {
	return core.View(ctx, s.env, by, AllProfiles)
}

// AllProfiles returns the built-in profiles and then the institution's own.
func AllProfiles(tx *core.Tx) ([]*profile.Profile, error) {
	own, err := core.Settings[*profile.Profile](tx, core.ProfileKey)

	return slices.Concat(profile.All(), own), err
}

// ProfileNamed returns a built-in profile or one of the institution's own.
func ProfileNamed(tx *core.Tx, name string) (*profile.Profile, error) {
	if builtIn := profile.Named(name); builtIn != nil {
		return builtIn, nil
	}

	return core.Setting[*profile.Profile](tx, core.ProfileKey, name)
}

// DeleteProfile removes a profile of the institution's own that no collection uses.
func (s *Service) DeleteProfile(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, core.ProfileKey, name, ProfileOf)
}

// ProfileOf returns the name of the profile in a collection's settings.
func ProfileOf(settings record.Settings) string { return settings.Profile }
