package main

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"platen/internal/account"
	"platen/internal/config"
	"platen/preservation/profile"
	"platen/workflow"
)

var roles = []account.Role{account.Admin, account.Librarian, account.Reviewer, account.Studio, account.ReadOnly}

func userCommand() *cobra.Command {
	c := &config.Config{}

	setDisabled := func(disabled bool) func(context.Context, accountWork) error {
		return func(ctx context.Context, w accountWork) error {
			if err := w.accounts.SetDisabled(ctx, w.args[0], disabled); err != nil {
				return err
			}

			return w.printUser(ctx)
		}
	}

	link := accountCommand("link NAME", "Print a link that signs a user in once, within a day", 1, c, printLink)
	addAddressFlags(link.Flags(), c)

	return group("user", "Manage accounts and their roles",
		userAddCommand(c),
		userListCommand(c),
		roleCommand(c, "grant NAME", "Give a user a role", func(ctx context.Context, w accountWork, grants []account.Grant) error {
			return w.accounts.Grant(ctx, w.args[0], grants)
		}),
		roleCommand(c, "revoke NAME", "Take a role away", func(ctx context.Context, w accountWork, grants []account.Grant) error {
			return w.accounts.Revoke(ctx, w.args[0], grants)
		}),
		accountCommand("disable NAME", "Shut a user out, with all their tokens", 1, c, setDisabled(true)),
		accountCommand("enable NAME", "Let a disabled user back in", 1, c, setDisabled(false)),
		link,
	)
}

func userAddCommand(c *config.Config) *cobra.Command {
	var email string

	cmd := roleCommand(c, "add NAME", "Create an account with a role", func(ctx context.Context, w accountWork, grants []account.Grant) error {
		return w.accounts.Add(ctx, w.args[0], email, grants)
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

	cmd := accountCommand(use, summary, 1, c, func(ctx context.Context, w accountWork) error {
		if err := do(ctx, w, grants); err != nil {
			return err
		}

		return w.printUser(ctx)
	})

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

// printUser prints the user that a command has changed.
func (w accountWork) printUser(ctx context.Context) error {
	user, err := w.accounts.Named(ctx, w.args[0])
	if err != nil {
		return err
	}

	printf(w.out, "%s: %s\n", user.Name, rolesOf(user))

	return nil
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
		users, err := w.accounts.All(ctx)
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

	address, err := w.accounts.Link(ctx, w.args[0], workflow.URLs(base))
	if err != nil {
		return err
	}

	printf(w.out, "%s\n", address)

	return nil
}
