package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"platen/internal/account"
	"platen/internal/config"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

const linkLifetime = 24 * time.Hour

var roles = []account.Role{account.Admin, account.Librarian, account.Reviewer, account.Studio, account.ReadOnly}

func userCommand() *cobra.Command {
	c := &config.Config{}

	setDisabled := func(disabled bool) func(context.Context, accountWork) error {
		return func(ctx context.Context, w accountWork) error {
			return w.showUser(ctx, w.accounts.SetDisabled(ctx, w.args[0], disabled))
		}
	}

	link := accountCommand("link NAME", "Print a link that signs a user in once, within a day", 1, c, printLink)
	addAddressFlags(link.Flags(), c)

	return group("user", "Manage accounts and their roles",
		userAddCommand(c),
		userListCommand(c),
		roleCommand(c, "grant NAME", "Give a user a role", func(ctx context.Context, w accountWork, grants []account.Grant) error {
			if err := w.checkCollections(ctx, grants); err != nil {
				return err
			}

			return w.accounts.Grant(ctx, w.args[0], grants...)
		}),
		roleCommand(c, "revoke NAME", "Take a role away", func(ctx context.Context, w accountWork, grants []account.Grant) error {
			return w.accounts.Revoke(ctx, w.args[0], grants...)
		}),
		accountCommand("disable NAME", "Shut a user out, with all their tokens", 1, c, setDisabled(true)),
		accountCommand("enable NAME", "Let a disabled user back in", 1, c, setDisabled(false)),
		link,
	)
}

func userAddCommand(c *config.Config) *cobra.Command {
	var email string

	cmd := roleCommand(c, "add NAME", "Create an account with a role", func(ctx context.Context, w accountWork, grants []account.Grant) error {
		if err := w.checkCollections(ctx, grants); err != nil {
			return err
		}

		_, err := w.accounts.AddUser(ctx, w.args[0], email, grants...)

		return err
	})
	cmd.Flags().StringVar(&email, "email", "", "email `address`")

	return cmd
}

// roleCommand returns a command that does something with --role in each --collection.
func roleCommand(c *config.Config, use, summary string, do func(context.Context, accountWork, []account.Grant) error) *cobra.Command {
	var (
		name        string
		collections []string
		grants      []account.Grant
	)

	cmd := accountCommand(use, summary, 1, c, func(ctx context.Context, w accountWork) error { return w.showUser(ctx, do(ctx, w, grants)) })

	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		role, err := account.ParseRole(name)
		if err != nil {
			return usageError{err}
		}

		// An empty variable in a script must not grant the role everywhere.
		if !cmd.Flags().Changed("collection") {
			grants = []account.Grant{{Role: role, Collection: account.Everywhere}}
		} else if len(collections) == 0 || slices.Contains(collections, "") {
			return misuse("--collection is empty; name one, or leave the flag out to mean all")
		}

		for _, collection := range collections {
			grants = append(grants, account.Grant{Role: role, Collection: collection})
		}

		return nil
	}

	cmd.Flags().StringVar(&name, "role", "", "`role`: "+profile.Or(roles))
	cmd.Flags().StringSliceVar(&collections, "collection", nil, "`id` of a digital collection; repeat it for several (default all)")
	require(cmd, "role")

	return cmd
}

func (w accountWork) checkCollections(ctx context.Context, grants []account.Grant) error {
	return catalog.New(w.db).View(ctx, func(tx *catalog.Tx) error {
		for _, grant := range grants {
			if grant.Collection == account.Everywhere {
				continue
			}

			r, err := tx.Record(grant.Collection)
			if errors.Is(err, catalog.ErrNotFound) || (err == nil && r.Type != record.DigitalCollection) {
				return fmt.Errorf("there is no digital collection %q", grant.Collection)
			} else if err != nil {
				return err
			}
		}

		return nil
	})
}

// showUser prints the user that a command has changed, unless the change failed.
func (w accountWork) showUser(ctx context.Context, err error) error {
	if err != nil {
		return err
	}

	user, err := w.accounts.User(ctx, w.args[0])
	if err == nil {
		printf(w.out, "%s: %s\n", user.Name, rolesOf(user))
	}

	return err
}

func rolesOf(user account.User) string {
	var roles []string
	for _, grant := range user.Grants {
		roles = append(roles, grant.String())
	}

	summary := cmp.Or(strings.Join(roles, ", "), "no roles")
	if user.Disabled {
		summary += " (disabled)"
	}

	return summary
}

func userListCommand(c *config.Config) *cobra.Command {
	var asJSON bool

	cmd := accountCommand("list", "List the accounts", 0, c, func(ctx context.Context, w accountWork) error {
		users, err := w.accounts.Users(ctx)
		if err != nil {
			return err
		}

		if asJSON {
			return printJSON(w.out, append([]account.User{}, users...))
		}

		rows := [][]string{{"NAME", "EMAIL", "ROLES"}}
		for _, user := range users {
			rows = append(rows, []string{user.Name, user.Email, rolesOf(user)})
		}

		return printTable(w.out, rows)
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func printLink(ctx context.Context, w accountWork) error {
	base, err := w.config.PublicURL()
	if err != nil {
		return usageError{err}
	}

	token, err := w.accounts.Issue(ctx, w.args[0], account.Link, "sign-in link", linkLifetime)
	if err == nil {
		printf(w.out, "%s\n", workflow.URLs(base).SignIn(token))
	}

	return err
}
