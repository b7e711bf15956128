package people

import (
	"platen/internal/config"
)

// OpenID returns how to sign in through the institution, or nil if that has not been set up.
func (s *Service) OpenID() *config.OpenID {
	if s.env.Config.OpenID.Issuer == "" {
		return nil
	}

	return &s.env.Config.OpenID
}
