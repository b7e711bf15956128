package workflow

import (
	"context"

	"platen/internal/account"
	"platen/internal/config"
	"platen/workflow/internal/people"
)

// LinkLifetime is how long a link that signs someone in, or makes the first administrator, can be used.
const LinkLifetime = people.LinkLifetime

// People is the accounts as one user may manage them: an administrator all, and anyone their own tokens and password.
type People = people.People

// OfferSetup returns a token that makes the first administrator, or "" if there is one.
func (s *Service) OfferSetup(ctx context.Context) (string, error) {
	return s.people.OfferSetup(ctx)
}

// CheckSetup returns account.ErrBadToken unless a token can make the first administrator.
func (s *Service) CheckSetup(ctx context.Context, token string) error {
	return s.people.CheckSetup(ctx, token)
}

// SetUp makes the first administrator with a token from OfferSetup, and ends the token.
func (s *Service) SetUp(ctx context.Context, token, name, email, password string) (account.User, error) {
	return s.people.SetUp(ctx, token, name, email, password)
}

// OpenID returns how to sign in through the institution, or nil if that has not been set up.
func (s *Service) OpenID() *config.OpenID {
	return s.people.OpenID()
}

// People returns the accounts as a user may manage them.
func (s *Service) People(by account.User) People {
	return s.people.People(by)
}

// Authenticate returns the user behind an API token.
func (s *Service) Authenticate(ctx context.Context, token string) (account.User, error) {
	return s.people.Authenticate(ctx, token)
}

// LocalAccounts is the accounts as the operator manages them on the server's own machine, by name.
type LocalAccounts = people.Local

// OpenLocalAccounts opens only the database, so it works before there is a token and while the store is down.
func OpenLocalAccounts(ctx context.Context, c config.Config) (*LocalAccounts, error) {
	return people.OpenLocal(ctx, c)
}
