package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"platen/internal/config"
)

func tokenCommand() *cobra.Command {
	c := &config.Config{}

	revoke := accountCommand("revoke ID", "End a token", 1, c, func(ctx context.Context, w accountWork) error {
		return w.accounts.RevokeToken(ctx, w.args[0])
	})

	return group("token", "Manage API tokens", tokenCreateCommand(c), tokenListCommand(c), revoke)
}

func tokenCreateCommand(c *config.Config) *cobra.Command {
	const longestLife = 36500

	var (
		label string
		days  uint
	)

	cmd := accountCommand("create USER", "Print a new token, which cannot be shown again", 1, c, func(ctx context.Context, w accountWork) error {
		secret, err := w.accounts.IssueToken(ctx, w.args[0], label, time.Duration(min(days, longestLife))*24*time.Hour)
		if err != nil {
			return err
		}

		printf(w.out, "%s\n", secret)

		return nil
	})
	cmd.Flags().StringVar(&label, "label", "", "`text` that says what the token is for")
	cmd.Flags().UintVar(&days, "days", 0, "`number` of days until it expires (default never)")

	return cmd
}

func tokenListCommand(c *config.Config) *cobra.Command {
	var asJSON bool

	cmd := accountCommand("list", "List the tokens, without their secrets", 0, c, func(ctx context.Context, w accountWork) error {
		tokens, err := w.accounts.Tokens(ctx)
		if err != nil {
			return err
		}

		if asJSON {
			return printJSON(w.out, tokens)
		}

		rows := [][]string{{"ID", "USER", "CREATED", "EXPIRES", "LABEL"}}

		for _, token := range tokens {
			expires := "never"
			if !token.ExpiresAt.IsZero() {
				expires = token.ExpiresAt.Format(time.DateOnly)
			}
			rows = append(rows, []string{token.ID, token.User, token.CreatedAt.Format(time.DateOnly), expires, token.Label})
		}

		return printTable(w.out, rows)
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}
