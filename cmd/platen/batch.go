package main

import (
	"cmp"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/preservation/record"
)

func batchPath(id string, rest ...string) string {
	for i := range rest {
		rest[i] = "/" + url.PathEscape(rest[i])
	}

	return "/batches/" + url.PathEscape(id) + strings.Join(rest, "")
}

func batchCommand() *cobra.Command {
	var r remote

	show := func(use, summary, method string, rest ...string) *cobra.Command {
		return r.command(use+" BATCH", summary, cobra.ExactArgs(1), func(cmd *cobra.Command, server *client.Client, args []string) error {
			return callForBatch(cmd, server, method, batchPath(args[0], rest...), nil)
		})
	}

	pages := listCommand(&r, "pages BATCH", "List the files to review, with their verdicts and findings", cobra.ExactArgs(1),
		func(args []string) string { return batchPath(args[0], "pages") }, pageRow)

	return group("batch", "Follow deliveries, and move them through their workflow",
		listBatchesCommand(&r), show("show", "Show a batch and its steps", http.MethodGet), receiptCommand(&r), pages,
		stepCommand(&r, "complete", "End the step that a batch is at"), stepCommand(&r, "reopen", "Take a batch back to an earlier step"),
		assignCommand(&r), show("check", "Run the automatic checks again", http.MethodPost, "check"))
}

func listBatchesCommand(r *remote) *cobra.Command {
	var collection, step string

	cmd := listCommand(r, "list", "List batches, newest first", cobra.NoArgs,
		func([]string) string {
			return "/batches?" + url.Values{"collection": {collection}, "step": {step}}.Encode()
		},
		func(b api.Batch) []string {
			return []string{b.ID, day(b.CreatedAt), b.Collection, b.Step, count(int(b.Progress.Files), "file"), cmp.Or(b.Producer, b.Deliverer), b.Name}
		})
	cmd.Flags().StringVar(&collection, "collection", "", "`id` of a digital collection")
	cmd.Flags().StringVar(&step, "step", "", "`name` of a step, or finished")

	return cmd
}

func receiptCommand(r *remote) *cobra.Command {
	var asJSON bool

	cmd := r.command("receipt BATCH", "Print the receipt of a delivery as CSV", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			if asJSON {
				return server.Download(cmd.Context(), batchPath(args[0], "receipt"), cmd.OutOrStdout())
			}

			return server.Download(cmd.Context(), batchPath(args[0], "receipt.csv"), cmd.OutOrStdout())
		})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func stepCommand(r *remote, verb, summary string) *cobra.Command {
	var reason string

	cmd := r.command(verb+" BATCH STEP", summary, cobra.ExactArgs(2), func(cmd *cobra.Command, server *client.Client, args []string) error {
		return callForBatch(cmd, server, http.MethodPost, batchPath(args[0], "steps", args[1], verb)+"?reason="+url.QueryEscape(reason), nil)
	})
	cmd.Flags().StringVar(&reason, "reason", "", "`text` that says why, for the history")

	return cmd
}

func assignCommand(r *remote) *cobra.Command {
	var assignee, due string

	cmd := r.command("assign BATCH STEP", "Give a step an assignee or a due date", cobra.ExactArgs(2),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var change api.Assignment

			if cmd.Flags().Changed("to") {
				change.Assignee = &assignee
			}

			if cmd.Flags().Changed("due") {
				change.Due = &due
			}

			return callForBatch(cmd, server, http.MethodPatch, batchPath(args[0], "steps", args[1]), change)
		})
	cmd.Flags().StringVar(&assignee, "to", "", "`name` of a user; empty for anyone with the role")
	cmd.Flags().StringVar(&due, "due", "", "`day` such as 2026-12-31; empty for none")

	return cmd
}

func callForBatch(cmd *cobra.Command, server *client.Client, method, path string, in any) error {
	var batch api.Batch
	if err := server.Call(cmd.Context(), method, path, in, &batch); err != nil {
		return err
	}

	return printBatch(cmd.OutOrStdout(), batch)
}

func printBatch(w io.Writer, b api.Batch) error {
	printf(w, "Batch %s in %s, from %s: %s, %s, %s.\n", b.ID, b.Collection, printable(cmp.Or(b.Producer, b.Deliverer)),
		count(int(b.Progress.Files), "file"), count(int(b.Progress.Pages), "page"), humanize.Bytes(uint64(b.Progress.Bytes)))

	if !b.CheckedAt.IsZero() {
		printf(w, "Checked: %s.\n", printable(b.CheckResult))
	}

	v := b.Verdicts
	if v.Pending+v.Accepted+v.SentBack > 0 {
		printf(w, "Review: %d to look at, %d accepted, %d sent back.\n", v.Pending, v.Accepted, v.SentBack)
	}

	var rows [][]string

	for _, step := range b.Steps {
		when := day(step.DoneAt)
		if step.State != record.StepDone && !step.DueAt.IsZero() {
			when = "due " + day(step.DueAt)
		}

		rows = append(rows, []string{step.Name, string(step.State), cmp.Or(step.DoneBy, step.Assignee, "any "+step.Role), when})
	}

	return printTable(w, rows)
}

func day(t time.Time) string {
	if t.IsZero() {
		return ""
	}

	return t.Format(time.DateOnly)
}
