package main

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/workflow"
)

func webhookCommand() *cobra.Command {
	remove := serverCommand("remove ID", "Remove a webhook", cobra.ExactArgs(1), func(cmd *cobra.Command, server *client.Client, args []string) error {
		return server.Call(cmd.Context(), http.MethodDelete, webhookPath(args[0]), nil, nil)
	})

	return group("webhook", "Tell other systems of batch and publishing events",
		webhookAddCommand(), webhookListCommand(), remove, serverCommand("test ID", "Send a test message now", cobra.ExactArgs(1), testWebhook))
}

// serverCommand returns a command that is a client of a server.
func serverCommand(use, summary string, args cobra.PositionalArgs, do func(*cobra.Command, *client.Client, []string) error) *cobra.Command {
	r := &remote{}
	cmd := &cobra.Command{Use: use, Short: summary, Args: args, RunE: r.withServer(do)}
	r.addFlags(cmd)

	return cmd
}

func webhookPath(id string) string { return "/webhooks/" + url.PathEscape(id) }

func webhookAddCommand() *cobra.Command {
	var in api.WebhookInput

	cmd := serverCommand("add ID RECEIVER-URL", "Add or replace a webhook; a new one's secret is printed, and cannot be shown again", cobra.ExactArgs(2),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var saved workflow.Webhook

			in.URL = args[1]

			err := server.Call(cmd.Context(), http.MethodPut, webhookPath(args[0]), in, &saved)
			if saved.Secret != "" {
				printf(cmd.OutOrStdout(), "%s\n", saved.Secret)
			}

			return err
		})
	cmd.Long = cmd.Short + ".\n\nEvents:\n  " + strings.Join(workflow.WebhookEvents(), "\n  ")
	cmd.Flags().StringSliceVar(&in.Events, "events", []string{"*"}, "`events` by name, or patterns such as batch.*")
	cmd.Flags().StringVar(&in.Secret, "secret", "", "a `secret` of your own; safer as PLATEN_SECRET")

	return cmd
}

func webhookListCommand() *cobra.Command {
	var asJSON bool

	cmd := serverCommand("list", "List the webhooks, without their secrets", cobra.NoArgs,
		func(cmd *cobra.Command, server *client.Client, _ []string) error {
			var all api.List[workflow.Webhook]
			if err := server.Call(cmd.Context(), http.MethodGet, "/webhooks", nil, &all); err != nil {
				return err
			}

			if asJSON {
				return printJSON(cmd.OutOrStdout(), all.Items)
			}

			rows := [][]string{{"ID", "URL", "EVENTS"}}
			for _, w := range all.Items {
				rows = append(rows, []string{w.ID, w.URL, strings.Join(w.Events, ",")})
			}

			return printTable(cmd.OutOrStdout(), rows)
		})
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func testWebhook(cmd *cobra.Command, server *client.Client, args []string) error {
	var trial workflow.WebhookTrial
	if err := server.Call(cmd.Context(), http.MethodPost, webhookPath(args[0])+"/test", nil, &trial); err != nil {
		return err
	}

	if !trial.Delivered {
		return errors.New(trial.Error)
	}
	printf(cmd.OutOrStdout(), "The receiver answered %d.\n", trial.Status)

	return nil
}
