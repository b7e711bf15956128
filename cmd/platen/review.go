package main

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/workflow"
)

func tasksCommand() *cobra.Command {
	return listCommand(&remote{}, "tasks", "List what waits for you, the most urgent first", cobra.NoArgs, func([]string) string { return "/tasks" },
		func(t workflow.Task) []string {
			what := t.Step
			due := day(t.DueAt)
			if t.Kind == workflow.Rescan {
				what = "rescan " + count(int(t.Verdicts.SentBack), "file")
			}

			if t.Overdue {
				due += ", overdue"
			}

			return []string{what, t.Batch, t.Collection, t.Name, due}
		})
}

func rescansCommand() *cobra.Command {
	return listCommand(&remote{}, "rescans", "List the pages that were sent back, and why", cobra.NoArgs, func([]string) string { return "/rescans" },
		func(p api.BatchPage) []string { return []string{p.Path, p.File.Verdict.Reason} })
}

func pageRow(p api.BatchPage) []string {
	var checks []string
	for _, finding := range p.Findings {
		checks = append(checks, finding.Check)
	}

	return []string{p.File.ID, p.Path, string(p.File.Verdict.State), strings.Join(checks, ", ")}
}

func acceptCommand() *cobra.Command {
	var reason string

	cmd := new(remote).command("accept FILE...", "Accept files that you have looked at, by their ids", cobra.MinimumNArgs(1),
		func(cmd *cobra.Command, server *client.Client, ids []string) error {
			err := server.Call(cmd.Context(), http.MethodPost, "/acceptances?reason="+url.QueryEscape(reason), api.Acceptance{Files: ids}, nil)
			if err != nil {
				return err
			}

			printf(cmd.OutOrStdout(), "Accepted %s.\n", count(len(ids), "file"))

			return nil
		})
	cmd.Flags().StringVar(&reason, "reason", "", "`text` that says why, for the history")

	return cmd
}

func sendBackCommand() *cobra.Command {
	var reason string

	cmd := new(remote).command("send-back FILE", "Ask the studio to scan a file again, by its id", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var file api.File

			err := server.Call(cmd.Context(), http.MethodPost, "/files/"+url.PathEscape(args[0])+"/send-back?reason="+url.QueryEscape(reason), nil, &file)
			if err != nil {
				return err
			}

			printf(cmd.OutOrStdout(), "Sent back %s.\n", printable(file.Name))

			return nil
		})
	cmd.Flags().StringVar(&reason, "reason", "", "`text` that tells the studio what is wrong")
	require(cmd, "reason")

	return cmd
}

func reportCommand() *cobra.Command {
	var (
		q      workflow.ReportQuery
		asJSON bool
	)

	cmd := new(remote).command("report", "Print pages, bytes, rejection rate and time per step, as CSV", cobra.NoArgs,
		func(cmd *cobra.Command, server *client.Client, _ []string) error {
			path := "/reports/progress.csv?"
			if asJSON {
				path = "/reports/progress?"
			}

			query := url.Values{"by": {strings.Join(q.By, ",")}, "collection": {q.Collection}, "from": {q.From}, "until": {q.Until}}

			return server.Download(cmd.Context(), path+query.Encode(), cmd.OutOrStdout())
		})

	cmd.Flags().StringSliceVar(&q.By, "by", nil, "`columns` that a row stands for: collection, studio, month (default all three)")
	cmd.Flags().StringVar(&q.Collection, "collection", "", "`id` of a digital collection")
	cmd.Flags().StringVar(&q.From, "from", "", "first `month`, such as 2026-01")
	cmd.Flags().StringVar(&q.Until, "until", "", "last `month`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}
