package main

import (
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/workflow"
)

func purgeCommand() *cobra.Command {
	var (
		request api.PurgeRequest
		sure    bool
	)

	cmd := serverCommand("purge ITEM", "Destroy an item in every store, for legal reasons", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			if !sure {
				return misuse("a purge destroys the item's scans, description and history, and cannot be undone; give --yes if that is meant")
			}

			var purge workflow.Purge
			if err := server.Call(cmd.Context(), http.MethodPost, "/items/"+url.PathEscape(args[0])+"/purge", request, &purge); err != nil {
				return err
			}
			printf(cmd.OutOrStdout(), "Purged item %s with its %s.\n", purge.Item, count(purge.Files, "file"))

			for _, store := range purge.Pending {
				printf(cmd.OutOrStdout(), "%s could not be reached, and is purged when it is next in use.\n", printable(store))
			}

			return nil
		})

	cmd.Long = cmd.Short + ".\n\nA tombstone stays, with who did it, when and why. To take an item from public view, withdraw it instead."
	cmd.Flags().StringVar(&request.Reason, "reason", "", "`text` that the tombstone keeps for good")
	cmd.Flags().BoolVar(&sure, "yes", false, "confirm that the item is to be destroyed")
	require(cmd, "reason")

	return cmd
}
