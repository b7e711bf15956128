package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"platen/api"
	"platen/internal/account"
	"platen/workflow"
	"platen/workflow/demo"
)

const demoLifetime = 24 * time.Hour

// startDemo installs the samples and says where to see them.
func startDemo(ctx context.Context, service *workflow.Service, stdout io.Writer) error {
	if err := demo.Install(ctx, service); err != nil {
		return fmt.Errorf("installing the samples: %w", err)
	}

	link, err := service.Accounts.Issue(ctx, demo.User, account.Link, "demo", demoLifetime)
	if err != nil {
		return fmt.Errorf("making the demo's sign-in link: %w", err)
	}

	token, err := service.Accounts.Issue(ctx, demo.User, account.API, "demo", demoLifetime)
	if err != nil {
		return fmt.Errorf("making the demo's token: %w", err)
	}

	items, err := service.Public().Search(ctx, workflow.Filter{Collection: demo.Collection}, "", 1)
	if err != nil {
		return fmt.Errorf("finding a sample item: %w", err)
	}

	urls := service.URLs
	rows := [][]string{
		{"  Public site", string(urls) + "/"},
		{"  Sign in (once)", urls.SignIn(link)},
		{"  MICHAEL", urls.Record(demo.Collection) + "/export/michael"},
	}

	for _, card := range items.Items {
		address := card.Description.URL
		rows = append(rows, []string{"  Qualified DC", address + "/export/qdc"}, []string{"  EDM", address + "/export/edm"})
	}

	printf(stdout, "\nPlaten is running with a sample collection.\n\n")

	rows = append(rows, []string{"  REST API", string(urls) + api.Prefix + "/openapi.json"})
	if err := printTable(stdout, rows); err != nil {
		return err
	}

	printf(stdout, "\nTo deliver scans of your own (the token lasts a day):\n\n")
	printf(stdout, "  export PLATEN_URL=%s PLATEN_TOKEN=%s\n", urls, token)
	printf(stdout, "  bin/platen upload FOLDER --collection %s --producer NAME --wait\n\n", demo.Collection)

	return nil
}
