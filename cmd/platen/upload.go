package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/ingest"
)

type upload struct {
	remote

	terms        api.BatchInput
	wait, asJSON bool
}

func uploadCommand() *cobra.Command {
	var u upload

	cmd := &cobra.Command{
		Use:   "upload PATH",
		Short: "Deliver a scan, or a folder of scans, to a collection",
		Long: "Deliver a scan, or a folder of scans, to a collection.\n\n" +
			"Each subfolder that holds scans is one item with its files as pages, and each loose file is an item.\n" +
			"Files that the collection already has are skipped, so a delivery that broke off can be run again.",
		Example: `  platen upload box-12 --collection ES-DC-maps --producer "North Studio" --wait`,
		Args:    cobra.ExactArgs(1),
		RunE: u.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			return u.run(cmd.Context(), server, args[0], cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}

	u.addFlags(cmd)
	cmd.Flags().StringVar(&u.terms.Collection, "collection", "", "`id` of the digital collection")
	cmd.Flags().StringVar(&u.terms.Producer, "producer", "", "`name` of who made the files")
	cmd.Flags().StringVar(&u.terms.CaptureDevice, "capture-device", "", "`name` of the device, for files that do not state it")
	cmd.Flags().BoolVar(&u.terms.Replace, "replace", false, "store different bytes under a known name as a new version")
	cmd.Flags().BoolVar(&u.wait, "wait", false, "return when every file is archived and has its derivatives or has failed")
	cmd.Flags().BoolVar(&u.asJSON, "json", false, "print the report as JSON")
	require(cmd, "collection")

	return cmd
}

func (u *upload) run(ctx context.Context, server *client.Client, path string, stdout, stderr io.Writer) error {
	delivery, err := ingest.ReadFolder(path)
	if err != nil {
		return err
	}

	progress := newProgress(stderr, delivery)

	report, err := server.Deliver(ctx, delivery, u.terms, progress)
	if err == nil && u.wait {
		err = server.Wait(ctx, report, progress)
	}
	progress.clear()

	if report == nil {
		return err
	}

	if err := errors.Join(u.print(stdout, report), err); err != nil {
		return err
	}

	switch {
	case len(report.Rejected)+len(report.Failed) > 0:
		if u.asJSON {
			printOmissions(stderr, "platen: ", slices.Concat(report.Rejected, report.Failed), false)
		}

		return errReported
	case len(delivery.Scans) == 0:
		return fmt.Errorf("%s holds no TIFF, JPEG, JPEG 2000, PNG or PDF files", path)
	default:
		return nil
	}
}

func (u *upload) print(w io.Writer, report *client.Report) error {
	if u.asJSON {
		return printJSON(w, report)
	}

	printOmissions(w, "Skipped   ", report.Skipped, true)
	printOmissions(w, "Rejected  ", report.Rejected, false)
	printOmissions(w, "Failed    ", report.Failed, false)
	printf(w, "Batch %s: %s accepted, %d skipped, %d rejected; %s.\n",
		report.Batch, count(report.Accepted, "file"), len(report.Skipped), len(report.Rejected), count(len(report.Items), "item"))

	return nil
}

// printOmissions lists files with their reasons. A refusal names its file by itself.
func printOmissions(w io.Writer, prefix string, omissions []ingest.Omission, withName bool) {
	for _, omission := range omissions {
		line := omission.Reason
		if withName {
			line = omission.Name + ": " + line
		}
		printf(w, "%s%s\n", prefix, printable(line))
	}
}
