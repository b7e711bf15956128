package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/ingest"
	"platen/ingest/delivery"
	"platen/preservation/record"
	"platen/workflow"
)

const (
	maxParallel = 64

	// mostFindingsShown keeps the summary of a large delivery on the screen. The receipt has them all.
	mostFindingsShown = 20
)

type upload struct {
	remote

	terms        api.BatchInput
	reading      delivery.Options
	sending      client.Sending
	wait, asJSON bool
}

func uploadCommand() *cobra.Command {
	var u upload

	cmd := &cobra.Command{
		Use:   "upload PATH",
		Short: "Deliver a scan, a folder, a ZIP or a bag to a collection",
		Long: "Deliver a scan, a folder, a ZIP or a bag to a collection.\n\n" +
			"Each subfolder that holds scans is one item with its files as pages, and each loose file is an item.\n" +
			"Checksum lists are checked, a metadata.csv is imported, and other files are kept as attachments.\n" +
			"A delivery that broke off can be run again: what the server has is not sent twice.",
		Args: cobra.ExactArgs(1),
		RunE: u.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			return u.run(cmd.Context(), server, args[0], cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}

	u.addFlags(cmd)

	flags := cmd.Flags()
	flags.StringVar(&u.terms.Collection, "collection", "", "`id` of the digital collection")
	flags.StringVar(&u.terms.Producer, "producer", "", "`name` of who made the files")
	flags.StringVar(&u.terms.CaptureDevice, "capture-device", "", "`name` of the device, for files that do not state it")
	flags.StringVar(&u.terms.Grouping, "grouping", "", "`pattern` by which file names form items, such as {item}_{page}")
	flags.StringVar(&u.reading.NameEncoding, "name-encoding", "", "`encoding` of the names in an old ZIP, such as cp850")
	flags.BoolVar(&u.terms.Replace, "replace", false, "store different bytes under a known name as a new version")
	flags.IntVar(&u.sending.Parallel, "parallel", client.DefaultParallel, "`number` of files to send at a time")
	flags.DurationVar(&u.sending.Patience, "patience", client.DefaultPatience, "`time` for which to keep trying while nothing gets through")
	flags.BoolVar(&u.wait, "wait", false, "return when every file is archived and has its derivatives or has failed")
	flags.BoolVar(&u.asJSON, "json", false, "print the report as JSON")
	require(cmd, "collection")

	return cmd
}

func (u *upload) run(ctx context.Context, server *client.Client, path string, stdout, stderr io.Writer) error {
	if _, err := ingest.ParseGrouping(u.terms.Grouping); err != nil {
		return misuse("--grouping: %v", err)
	}

	if u.sending.Parallel < 1 || u.sending.Parallel > maxParallel {
		return misuse("--parallel must be from 1 to %d", maxParallel)
	}

	d, err := delivery.OpenWith(path, u.reading)
	if err != nil {
		return err
	}

	defer func() { _ = d.Close() }()

	if len(d.Files)+len(d.Rejected)+len(d.Missing) == 0 {
		return fmt.Errorf("%s holds no TIFF, JPEG, JPEG 2000, PNG or PDF files, and nothing else to keep", path)
	}

	progress := newProgress(stderr, d)
	u.sending.Progress = progress
	u.terms.Name, u.terms.Source = identify(path)

	report, err := u.send(ctx, server, d)
	progress.clear()

	if report == nil {
		return err
	}

	if !slices.ContainsFunc(d.Files, func(f delivery.File) bool { return f.Scan }) {
		report.Warnings = append(report.Warnings, "The delivery holds no scans.")
	}

	return u.conclude(report, err, stdout, stderr)
}

// send delivers, and waits if that is asked for. After an error the report, if any, holds what was done.
func (u *upload) send(ctx context.Context, server *client.Client, d *delivery.Delivery) (*client.Report, error) {
	report, err := server.Deliver(ctx, d, u.terms, u.sending)
	if err != nil || !u.wait {
		return report, err
	}

	err = server.Wait(ctx, report, u.sending)

	return report, err
}

// identify returns the name of a delivery, and the key by which a second attempt finds the batch of the first.
func identify(path string) (name, source string) {
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}

	host, _ := os.Hostname()

	return strings.ToValidUTF8(strings.Join(strings.Fields(printable(filepath.Base(path))), " "), "?"), workflow.SourceOf(host + ":" + path)
}

func (u *upload) conclude(report *client.Report, errSend error, stdout, stderr io.Writer) error {
	if err := errors.Join(u.print(stdout, report), errSend); err != nil {
		return err
	}

	faults := slices.Concat(report.Rejected, report.Failed)

	for _, sheet := range report.Imports {
		for _, problem := range sheet.Problems.Errors() {
			faults = append(faults, ingest.Omission{Reason: sheetProblem(sheet, problem)})
		}
	}

	if len(faults) == 0 {
		return nil
	}

	if u.asJSON {
		printOmissions(stderr, "platen: ", faults, false)
	}

	return errReported
}

func (u *upload) print(w io.Writer, report *client.Report) error {
	if u.asJSON {
		return printJSON(w, report)
	}

	printOmissions(w, "Skipped   ", report.Skipped, true)
	printOmissions(w, "Rejected  ", report.Rejected, false)
	printOmissions(w, "Failed    ", report.Failed, false)

	for _, warning := range report.Warnings {
		printf(w, "Warning   %s\n", printable(warning))
	}

	for _, sheet := range report.Imports {
		printImport(w, sheet)
	}

	printFindings(w, report)

	attached := ""
	if report.Attached > 0 {
		attached = fmt.Sprintf(" %d attached,", report.Attached)
	}

	printf(w, "Batch %s: %s accepted,%s %d skipped, %d rejected; %s.\n",
		report.Batch, count(report.Accepted, "file"), attached, len(report.Skipped), len(report.Rejected), count(len(report.Items), "item"))

	return nil
}

func printImport(w io.Writer, sheet record.Import) {
	for _, problem := range sheet.Problems {
		printf(w, "Sheet     %s\n", printable(sheetProblem(sheet, problem)))
	}

	if len(sheet.Unmapped) > 0 {
		printf(w, "Sheet     %s\n", printable(sheet.Path+": no field takes "+strings.Join(sheet.Unmapped, ", ")))
	}

	printf(w, "Imported  %s: %d created, %d updated, %d unchanged\n", printable(sheet.Path), sheet.Created, sheet.Updated, sheet.Unchanged)
}

func sheetProblem(sheet record.Import, problem record.Problem) string {
	if problem.Row == 0 {
		return sheet.Path + ": " + problem.Message
	}

	return fmt.Sprintf("%s, row %d: %s", sheet.Path, problem.Row, problem.Message)
}

func printFindings(w io.Writer, report *client.Report) {
	shown := 0

	for _, finding := range report.Findings {
		// What did not arrive has been listed above.
		if finding.File == "" {
			continue
		}

		shown++

		if shown <= mostFindingsShown {
			printf(w, "Finding   %s\n", printable(finding.Message))
		}
	}

	if shown > mostFindingsShown {
		printf(w, "Finding   and %d more; see “platen batch receipt %s”\n", shown-mostFindingsShown, report.Batch)
	}

	if report.CheckResult != "" {
		printf(w, "Checked   %s\n", printable(report.CheckResult))
	}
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
