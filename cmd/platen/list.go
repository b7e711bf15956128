package main

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
)

// listCommand prints the list at a path as a table, or with --json as the server gives it.
func listCommand[T any](
	r *remote, use, summary string, args cobra.PositionalArgs, path func(args []string) string, row func(T) []string,
) *cobra.Command {
	var asJSON bool

	cmd := r.command(use, summary, args, func(cmd *cobra.Command, server *client.Client, args []string) error {
		var answer json.RawMessage
		if err := server.Call(cmd.Context(), http.MethodGet, path(args), nil, &answer); err != nil {
			return err
		}

		if asJSON {
			return printJSON(cmd.OutOrStdout(), answer)
		}

		var list api.List[T]
		if err := json.Unmarshal(answer, &list); err != nil {
			return fmt.Errorf("reading the server's list: %w", err)
		}

		rows := make([][]string, len(list.Items))
		for i, entry := range list.Items {
			rows[i] = row(entry)
		}

		if len(rows) == 0 {
			printf(cmd.ErrOrStderr(), "There are none.\n")
		} else if list.Next != nil {
			printf(cmd.ErrOrStderr(), "Showing %d of %d.\n", len(rows), list.Total)
		}

		return printTable(cmd.OutOrStdout(), rows)
	})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}
