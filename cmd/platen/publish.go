package main

import (
	"net/http"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/workflow"
)

func publishCommand() *cobra.Command {
	var (
		selection   workflow.Selection
		search      workflow.Filter
		all, asJSON bool
	)

	cmd := new(remote).command("publish [ITEM...]", "Publish the named items of a collection, or those that a search finds", cobra.ArbitraryArgs,
		func(cmd *cobra.Command, server *client.Client, items []string) error {
			searching := all || search.Words != ""
			if searching == (len(items) > 0) {
				return misuse("name items, or else give --all or --query")
			}

			if searching {
				selection.Search = &search
			} else {
				selection.Items = items
			}

			var result workflow.Publication
			if err := server.Call(cmd.Context(), http.MethodPost, "/publications", selection, &result); err != nil {
				return err
			}

			return printPublication(cmd, result, asJSON)
		})

	cmd.Flags().StringVar(&selection.Collection, "collection", "", "`id` of the digital collection")
	cmd.Flags().BoolVar(&all, "all", false, "publish every item that can be, except those that were withdrawn")
	cmd.Flags().StringVar(&search.Words, "query", "", "publish the items that have these `words`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	require(cmd, "collection")

	return cmd
}

func printPublication(cmd *cobra.Command, result workflow.Publication, asJSON bool) error {
	for _, problem := range result.Problems {
		printf(cmd.ErrOrStderr(), "platen: %s\n", printable(problem.Message))
	}

	if asJSON {
		if err := printJSON(cmd.OutOrStdout(), result); err != nil {
			return err
		}
	} else {
		printf(cmd.OutOrStdout(), "%s published, %d unchanged, %d refused.\n", count(result.Published, "item"), result.Unchanged, result.Refused)
	}

	return reportedIf(result.Refused > 0)
}
