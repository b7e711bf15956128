package main

import (
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

func declareCommand() *cobra.Command {
	var (
		scope  workflow.WorkScope
		work   record.Work
		asJSON bool
	)

	cmd := new(remote).command("declare KIND", "Record what was done to scans before they were delivered", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var paths []string

			for kind, id := range map[string]string{"/files/": scope.File, "/items/": scope.Item, "/batches/": scope.Batch} {
				if id != "" {
					paths = append(paths, kind+url.PathEscape(id)+"/work")
				}
			}

			work.Kind = args[0]

			if len(paths) != 1 {
				return misuse("give one of --file, --item and --batch")
			}

			var done workflow.Declaration
			if err := server.Call(cmd.Context(), http.MethodPost, paths[0], work, &done); err != nil {
				return err
			}

			if asJSON {
				return printJSON(cmd.OutOrStdout(), done)
			}

			printf(cmd.OutOrStdout(), "Recorded for %s; %d had it already.\n", count(done.Declared, "file"), done.Unchanged)

			return nil
		})
	cmd.Long = cmd.Short + ".\n\nKIND is " + profile.Or(record.WorkKinds()) + "."

	cmd.Flags().StringVar(&scope.File, "file", "", "`id` of one master")
	cmd.Flags().StringVar(&scope.Item, "item", "", "`id` of an item, for all its masters")
	cmd.Flags().StringVar(&scope.Batch, "batch", "", "`id` of a batch, for all its masters")
	cmd.Flags().StringVar(&work.At, "at", "", "`date` of the work, as exact as it is known: 2026-03 or 2026-03-02T14:30")
	cmd.Flags().StringVar(&work.By, "by", "", "`name` of who did it")
	cmd.Flags().StringVar(&work.Tool, "tool", "", "`name` of the device or the software")
	cmd.Flags().StringVar(&work.Note, "note", "", "`text` that says more")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}
