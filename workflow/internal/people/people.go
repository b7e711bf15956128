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
	s  *Service
	by account.User
}

// People returns the accounts as a user may manage them.
func (s *Service) People(by account.User) People { return People{s: s, by: by} }

// accountError turns the account store's complaints into those of a use case.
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

	return p.s.env.Accounts.Users(ctx)
}

// One returns the account with an id.
func (p People) One(ctx context.Context, id string) (account.User, error) {
	if id == p.by.ID {
		return p.s.env.Accounts.User(ctx, p.by.Name)
	}

	all, err := p.All(ctx)
	if err != nil {
		return account.User{}, err
	}

	if at := slices.IndexFunc(all, func(u account.User) bool { return u.ID == id }); at >= 0 {
		return all[at], nil
	}

	return account.User{}, core.NotFound("user", id)
}

// Add makes an account with its first role.
func (p People) Add(ctx context.Context, name, email string, grant account.Grant) (account.User, error) {
	if err := p.checkGrant(ctx, grant); err != nil {
		return account.User{}, err
	}

	user, err := p.s.env.Accounts.AddUser(ctx, name, email, grant)

	return user, accountError(err)
}

func (p People) checkGrant(ctx context.Context, grant account.Grant) error {
	_, err := core.View(ctx, p.s.env, p.by, func(tx *core.Tx) (none struct{}, _ error) {
		if err := core.CheckAdministrator(p.by); err != nil {
			return none, err
		}

		if _, err := account.ParseRole(string(grant.Role)); err != nil {
			return none, core.Refuse(accountRefused, record.Problems{profile.Fault("role", "required", profile.Args{"Label": "The role"})})
		} else if grant.Collection == account.Everywhere {
			return none, nil
		}

		return none, tx.CheckNamedCollection(account.Administer, grant.Collection)
	})

	return err
}

// change does to an account what only an administrator may.
func (p People) change(ctx context.Context, id string, do func(account.User) error) error {
	if err := core.CheckAdministrator(p.by); err != nil {
		return err
	}

	user, err := p.One(ctx, id)
	if err != nil {
		return err
	}

	return accountError(do(user))
}

func ownAccess() error {
	return core.Refuse(accountRefused, record.Problems{profile.Fault("", "own-access", nil)})
}

// Grant gives a role.
func (p People) Grant(ctx context.Context, id string, grant account.Grant) error {
	if err := p.checkGrant(ctx, grant); err != nil {
		return err
	}

	return p.change(ctx, id, func(user account.User) error { return p.s.env.Accounts.Grant(ctx, user.Name, grant) })
}

// Revoke takes a role away, if the user has it.
func (p People) Revoke(ctx context.Context, id string, grant account.Grant) error {
	return p.change(ctx, id, func(user account.User) error {
		if id == p.by.ID && grant == (account.Grant{Role: account.Admin}) {
			return ownAccess()
		} else if !slices.Contains(user.Grants, grant) {
			return nil
		}

		return p.s.env.Accounts.Revoke(ctx, user.Name, grant)
	})
}

// SetDisabled shuts a user out, or lets them back in.
func (p People) SetDisabled(ctx context.Context, id string, disabled bool) error {
	return p.change(ctx, id, func(user account.User) error {
		if id == p.by.ID {
			return ownAccess()
		}

		return p.s.env.Accounts.SetDisabled(ctx, user.Name, disabled)
	})
}

// SetEmail is for administrators only, because OpenID Connect finds an account by its address.
func (p People) SetEmail(ctx context.Context, id, email string) error {
	return p.change(ctx, id, func(user account.User) error { return p.s.env.Accounts.SetEmail(ctx, user.Name, email) })
}

// Link returns an address that signs a user in once, and leads them to choose a password.
func (p People) Link(ctx context.Context, id string) (address string, _ error) {
	err := p.change(ctx, id, func(user account.User) error {
		token, err := p.s.env.Accounts.Issue(ctx, user.Name, account.Link, "from "+p.by.Name, LinkLifetime)
		address = p.s.env.URLs.SignIn(token) + "&next=/staff/account"

		return err
	})

	return address, err
}

// SetPassword gives the user a password of their own choice, and ends all their sessions.
func (p People) SetPassword(ctx context.Context, password string) error {
	return accountError(p.s.env.Accounts.SetPassword(ctx, p.by.Name, password))
}

// Tokens returns a user's API tokens.
func (p People) Tokens(ctx context.Context, id string) ([]account.Token, error) {
	user, err := p.One(ctx, id)
	if err != nil {
		return nil, err
	}

	all, err := p.s.env.Accounts.Tokens(ctx)

	return slices.DeleteFunc(all, func(t account.Token) bool { return t.User != user.Name }), err
}

// IssueToken returns the secret of a new API token. A lifetime of zero never ends.
func (p People) IssueToken(ctx context.Context, id, label string, lifetime time.Duration) (string, error) {
	user, err := p.One(ctx, id)
	if err != nil {
		return "", err
	}

	if err := core.Refuse("The token cannot be made", profile.CheckLine("label", label)); err != nil {
		return "", err
	}

	return p.s.env.Accounts.Issue(ctx, user.Name, account.API, label, lifetime)
}

// RevokeToken ends one of a user's API tokens, if they still have it.
func (p People) RevokeToken(ctx context.Context, id, token string) error {
	own, err := p.Tokens(ctx, id)
	if err != nil || !slices.ContainsFunc(own, func(t account.Token) bool { return t.ID == token }) {
		return err
	}

	return p.s.env.Accounts.RevokeToken(ctx, token)
}
