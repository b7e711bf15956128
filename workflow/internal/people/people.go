package people

import (
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// LinkLifetime is how long a link that signs someone in, or makes the first administrator, can be used.
const LinkLifetime = 24 * time.Hour

const accountRefused = "The account cannot be saved"

// People is the accounts as one user may manage them: an administrator all, and anyone their own tokens and password.
type People struct {
	env *core.Env
	by  account.User
}

// People returns the accounts as a user may manage them.
func (s *Service) People(by account.User) People { return People{env: s.env, by: by} }

// accountError turns the account store's errors into those of a use case.
func accountError(err error) error {
	if input, ok := errors.AsType[*account.InputError](err); ok {
		return core.Refuse(accountRefused, record.Problems{profile.Fault(input.Field, input.Code, profile.Args{"Value": input.Value})})
	}

	switch {
	case errors.Is(err, account.ErrWeakPassword):
		return core.Refuse(accountRefused, record.Problems{profile.Fault("password", "weak-password", nil)})
	case errors.Is(err, account.ErrNoSuchUser):
		return core.Fail(core.ErrNotFound, "%v", err)
	default:
		return err
	}
}

// All returns the accounts, by name.
func (p People) All(ctx context.Context) ([]account.User, error) {
	if err := core.CheckAdministrator(p.by); err != nil {
		return nil, err
	}

	return p.env.Accounts.Users(ctx)
}

// One returns the account with an id.
func (p People) One(ctx context.Context, id string) (account.User, error) {
	if id == p.by.ID {
		return p.env.Accounts.User(ctx, p.by.Name)
	}

	all, err := p.All(ctx)
	if err != nil {
		return account.User{}, err
	}

	at := slices.IndexFunc(all, func(u account.User) bool { return u.ID == id })
	if at < 0 {
		return account.User{}, core.NotFound("user", id)
	}

	return all[at], nil
}

// Add makes an account with its first role.
func (p People) Add(ctx context.Context, name, email string, grant account.Grant) (account.User, error) {
	if err := core.CheckAdministrator(p.by); err != nil {
		return account.User{}, err
	}

	user, err := p.add(ctx, name, email, []account.Grant{grant})

	return user, accountError(err)
}

// toAdminister returns an account for a change that only an administrator may make.
func (p People) toAdminister(ctx context.Context, id string) (account.User, error) {
	if err := core.CheckAdministrator(p.by); err != nil {
		return account.User{}, err
	}

	return p.One(ctx, id)
}

// Grant gives a role.
func (p People) Grant(ctx context.Context, id string, grant account.Grant) error {
	user, err := p.toAdminister(ctx, id)
	if err != nil {
		return err
	}

	return accountError(p.grant(ctx, user.Name, []account.Grant{grant}))
}

// Revoke takes a role away, if the user has it.
func (p People) Revoke(ctx context.Context, id string, grant account.Grant) error {
	user, err := p.toAdminister(ctx, id)
	if err != nil {
		return err
	}

	if !slices.Contains(user.Grants, grant) {
		return nil
	}

	return accountError(p.revoke(ctx, user.Name, []account.Grant{grant}))
}

// SetDisabled shuts a user out, or lets them back in.
func (p People) SetDisabled(ctx context.Context, id string, disabled bool) error {
	user, err := p.toAdminister(ctx, id)
	if err != nil {
		return err
	}

	return accountError(p.setDisabled(ctx, user.Name, disabled))
}

// SetEmail is for administrators only, because OpenID Connect finds an account by its address.
func (p People) SetEmail(ctx context.Context, id, email string) error {
	user, err := p.toAdminister(ctx, id)
	if err != nil {
		return err
	}

	return accountError(p.env.Accounts.SetEmail(ctx, user.Name, email))
}

// Link returns an address that signs a user in once, and leads them to choose a password.
func (p People) Link(ctx context.Context, id string) (string, error) {
	user, err := p.toAdminister(ctx, id)
	if err != nil {
		return "", err
	}

	address, err := p.link(ctx, user.Name, "from "+p.by.Name, p.env.URLs)
	if err != nil {
		return "", accountError(err)
	}

	return address + "&next=/staff/account", nil
}

// SetPassword gives the user a password of their own choice, and ends all their sessions.
func (p People) SetPassword(ctx context.Context, password string) error {
	return accountError(p.env.Accounts.SetPassword(ctx, p.by.Name, password))
}

// Tokens returns a user's API tokens.
func (p People) Tokens(ctx context.Context, id string) ([]account.Token, error) {
	user, err := p.One(ctx, id)
	if err != nil {
		return nil, err
	}

	all, err := p.env.Accounts.Tokens(ctx)
	if err != nil {
		return nil, err
	}

	return slices.DeleteFunc(all, func(t account.Token) bool { return t.User != user.Name }), nil
}

// IssueToken returns the secret of a new API token. A lifetime of zero never ends.
func (p People) IssueToken(ctx context.Context, id, label string, lifetime time.Duration) (string, error) {
	user, err := p.One(ctx, id)
	if err != nil {
		return "", err
	}

	return p.issueToken(ctx, user.Name, label, lifetime)
}

// RevokeToken ends one of a user's API tokens, if they still have it.
func (p People) RevokeToken(ctx context.Context, id, token string) error {
	own, err := p.Tokens(ctx, id)
	if err != nil {
		return err
	}

	if !slices.ContainsFunc(own, func(t account.Token) bool { return t.ID == token }) {
		return nil
	}

	return p.env.Accounts.RevokeToken(ctx, token)
}
