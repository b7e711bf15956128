package people

import (
	"context"
	"errors"
	"fmt"
	"time"

	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/database"
	"platen/preservation/catalog"
	"platen/workflow/internal/core"
)

// Local is the accounts as the operator manages them on the server's own machine. It needs only the database,
// so it works before there is a token and while the store is down.
//
// It follows the rules of People, but takes names in place of ids and words its errors for a command line.
type Local struct{ people People }

// OpenLocal opens the database, and creates it if there is none.
func OpenLocal(ctx context.Context, c config.Config) (*Local, error) {
	db, err := database.Open(ctx, c.DatabaseLocation())
	if err != nil {
		return nil, err
	}

	env := &core.Env{Config: c, DB: db, Catalog: catalog.New(db), Accounts: account.NewStore(db)}

	return &Local{people: New(env).People(account.Operator())}, nil
}

// Close releases the database.
func (l *Local) Close() error { return l.people.env.Close() }

// All returns the accounts, by name.
func (l *Local) All(ctx context.Context) ([]account.User, error) { return l.people.All(ctx) }

// Named returns the account with a name, whatever its case.
func (l *Local) Named(ctx context.Context, name string) (account.User, error) {
	return l.people.env.Accounts.User(ctx, name)
}

// Add makes an account with its first roles.
func (l *Local) Add(ctx context.Context, name, email string, grants []account.Grant) error {
	_, err := l.people.add(ctx, name, email, grants)

	return localError(err)
}

// Grant gives all of some roles, or none.
func (l *Local) Grant(ctx context.Context, name string, grants []account.Grant) error {
	return localError(l.people.grant(ctx, name, grants))
}

// Revoke takes all of some roles away, or none if the user lacks one.
func (l *Local) Revoke(ctx context.Context, name string, grants []account.Grant) error {
	return l.people.revoke(ctx, name, grants)
}

// SetDisabled shuts a user out, or lets them back in.
func (l *Local) SetDisabled(ctx context.Context, name string, disabled bool) error {
	return l.people.setDisabled(ctx, name, disabled)
}

// Link returns an address under base that signs a user in once.
func (l *Local) Link(ctx context.Context, name string, base core.URLs) (string, error) {
	return l.people.link(ctx, name, "sign-in link", base)
}

// Tokens returns everyone's API tokens, oldest first.
func (l *Local) Tokens(ctx context.Context) ([]account.Token, error) {
	return l.people.env.Accounts.Tokens(ctx)
}

// IssueToken returns the secret of a new API token. A lifetime of zero never ends.
func (l *Local) IssueToken(ctx context.Context, name, label string, lifetime time.Duration) (string, error) {
	return l.people.issueToken(ctx, name, label, lifetime)
}

// RevokeToken ends the token with an id.
func (l *Local) RevokeToken(ctx context.Context, id string) error {
	return l.people.env.Accounts.RevokeToken(ctx, id)
}

func localError(err error) error {
	if bad, ok := errors.AsType[*collectionError](err); ok {
		return fmt.Errorf("there is no digital collection %q", bad.id)
	}

	return err
}
