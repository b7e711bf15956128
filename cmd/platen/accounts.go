package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"platen/internal/config"
	"platen/workflow"
)

// accountWork is what an account command has to work with.
type accountWork struct {
	accounts *workflow.LocalAccounts
	config   *config.Config
	args     []string
	out      io.Writer
}

// accountCommand returns a command that works on the database itself, so that
// the first administrator can be made without a token. Only `user add` creates
// a database: for the others, a missing one means a wrong --data.
func accountCommand(use, summary string, args int, c *config.Config, do func(context.Context, accountWork) error) *cobra.Command {
	cmd := &cobra.Command{Use: use, Short: summary, Args: cobra.ExactArgs(args), RunE: func(cmd *cobra.Command, args []string) error {
		if err := checkDatabaseExists(c); err != nil && cmd.Name() != "add" {
			return err
		}

		accounts, err := workflow.OpenLocalAccounts(cmd.Context(), *c)
		if err != nil {
			return err
		}

		err = do(cmd.Context(), accountWork{accounts: accounts, config: c, args: args, out: cmd.OutOrStdout()})

		return errors.Join(err, accounts.Close())
	}}
	addDatabaseFlags(cmd.Flags(), c)

	return cmd
}

func checkDatabaseExists(c *config.Config) error {
	if _, err := os.Stat(c.DatabaseLocation()); err != nil && !strings.Contains(c.Database, "://") {
		return fmt.Errorf("there is no database at %s; give the server's --data or --database", c.DatabaseLocation())
	}

	return nil
}
