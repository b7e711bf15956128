package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/workflow"
)

func jobsCommand() *cobra.Command {
	return group("jobs", "See and retry background work that has failed", jobsListCommand(), jobsRetryCommand())
}

func failedJobs(ctx context.Context, server *client.Client) ([]workflow.FailedJob, error) {
	all := []workflow.FailedJob{}

	for after := ""; ; after = all[len(all)-1].ID {
		var page api.List[workflow.FailedJob]

		err := server.Call(ctx, http.MethodGet, fmt.Sprintf("/jobs?limit=%d&after=%s", api.MaxPageSize, after), nil, &page)
		if err != nil {
			return nil, err
		}

		all = append(all, page.Items...)

		if page.Next == nil {
			return all, nil
		}
	}
}

func jobsListCommand() *cobra.Command {
	var asJSON bool

	cmd := serverCommand("list", "List the jobs that wait for another attempt or have been given up", cobra.NoArgs,
		func(cmd *cobra.Command, server *client.Client, _ []string) error {
			all, err := failedJobs(cmd.Context(), server)
			if err != nil {
				return err
			}

			if asJSON {
				return printJSON(cmd.OutOrStdout(), all)
			}

			rows := [][]string{{"ID", "KIND", "CONCERNS", "ATTEMPTS", "NEXT", "ERROR"}}
			for _, job := range all {
				rows = append(rows, jobRow(job))
			}

			return printTable(cmd.OutOrStdout(), rows)
		})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func jobRow(job workflow.FailedJob) []string {
	const shown = 3

	concerns := strings.Join(job.Concerns[:min(shown, len(job.Concerns))], " ")
	if len(job.Concerns) > shown {
		concerns += fmt.Sprintf(" and %d more", len(job.Concerns)-shown)
	}

	next := job.State
	if job.NextAttempt != nil {
		next = job.NextAttempt.Local().Format(time.DateTime)
	}

	cause, _, _ := strings.Cut(job.LastError, "\n")

	return []string{job.ID, job.Kind, concerns, strconv.Itoa(job.Attempts), next, cause}
}

func jobsRetryCommand() *cobra.Command {
	var all bool

	cmd := serverCommand("retry [ID...]", "Have failed jobs run now", cobra.ArbitraryArgs,
		func(cmd *cobra.Command, server *client.Client, ids []string) error {
			if all == (len(ids) > 0) {
				return misuse("give either the ids of jobs or --all")
			}

			if all {
				failed, err := failedJobs(cmd.Context(), server)
				if err != nil {
					return err
				}

				for _, job := range failed {
					ids = append(ids, job.ID)
				}
			}

			for _, id := range ids {
				err := server.Call(cmd.Context(), http.MethodPost, "/jobs/"+url.PathEscape(id)+"/retry", nil, nil)

				// A job may succeed by itself while the list is gone through.
				if refusal, ok := errors.AsType[*api.Error](err); err != nil && (!all || !ok || refusal.Status != http.StatusNotFound) {
					return err
				}
			}

			printf(cmd.ErrOrStderr(), "%s will run now.\n", count(len(ids), "job"))

			return nil
		})
	cmd.Flags().BoolVar(&all, "all", false, "retry every failed job")

	return cmd
}
