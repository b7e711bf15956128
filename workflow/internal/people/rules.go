package people

import (
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// The rules that People and Local share. Their callers have checked the user's permission, and word the errors.

// collectionError is the refusal of a role in something that is not a digital collection.
type collectionError struct {
	error

	id string
}

func (e *collectionError) Unwrap() error { return e.error }

func (p People) add(ctx context.Context, name, email string, grants []account.Grant) (account.User, error) {
	if err := p.checkGrants(ctx, grants); err != nil {
		return account.User{}, err
	}

	return p.env.Accounts.AddUser(ctx, name, email, grants...)
}

func (p People) grant(ctx context.Context, name string, grants []account.Grant) error {
	if err := p.checkGrants(ctx, grants); err != nil {
		return err
	}

	return p.env.Accounts.Grant(ctx, name, grants...)
}

// checkGrants does not use core.View, which needs the store.
func (p People) checkGrants(ctx context.Context, grants []account.Grant) error {
	return p.env.Catalog.View(ctx, func(begun *catalog.Tx) error {
		tx := &core.Tx{Catalog: begun, User: p.by}

		for _, grant := range grants {
			if err := checkGrant(tx, grant); err != nil {
				return err
			}
		}

		return nil
	})
}

func checkGrant(tx *core.Tx, grant account.Grant) error {
	if _, err := account.ParseRole(string(grant.Role)); err != nil {
		return core.Refuse(accountRefused, record.Problems{profile.Fault("role", "required", profile.Args{"Label": "The role"})})
	}

	if grant.Collection == account.Everywhere {
		return nil
	}

	err := tx.CheckNamedCollection(account.Administer, grant.Collection)
	if _, ok := errors.AsType[*core.Refusal](err); ok {
		return &collectionError{error: err, id: grant.Collection}
	}

	return err
}

func (p People) revoke(ctx context.Context, name string, grants []account.Grant) error {
	if p.isSelf(name) && slices.Contains(grants, account.Grant{Role: account.Admin}) {
		return refuseOwnAccess()
	}

	return p.env.Accounts.Revoke(ctx, name, grants...)
}

func (p People) setDisabled(ctx context.Context, name string, disabled bool) error {
	if p.isSelf(name) {
		return refuseOwnAccess()
	}

	return p.env.Accounts.SetDisabled(ctx, name, disabled)
}

// isSelf is never true of the operator, who has no account.
func (p People) isSelf(name string) bool {
	return name == p.by.Name && p.by.ID != account.Operator().ID
}

// refuseOwnAccess keeps administrators from locking themselves out.
func refuseOwnAccess() error {
	return core.Refuse(accountRefused, record.Problems{profile.Fault("", "own-access", nil)})
}

func (p People) link(ctx context.Context, name, label string, base core.URLs) (string, error) {
	token, err := p.env.Accounts.Issue(ctx, name, account.Link, label, LinkLifetime)
	if err != nil {
		return "", err
	}

	return base.SignIn(token), nil
}

func (p People) issueToken(ctx context.Context, name, label string, lifetime time.Duration) (string, error) {
	if err := core.Refuse("The token cannot be made", profile.CheckLine("label", label)); err != nil {
		return "", err
	}

	return p.env.Accounts.Issue(ctx, name, account.API, label, lifetime)
}
