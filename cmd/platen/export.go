package main

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/internal/ident"
	"platen/preservation/profile"
	"platen/workflow"
)

type export struct {
	remote

	collection, format, out string
}

func exportFormats() []workflow.Format {
	return append([]workflow.Format{workflow.MICHAEL, workflow.CSV, workflow.XLSX, workflow.Bag}, workflow.StaffItemFormats()...)
}

func exportCommand() *cobra.Command {
	var e export

	cmd := &cobra.Command{
		Use:   "export",
		Short: "Save a collection as MICHAEL XML, its items as a sheet or a bag, or its published items as a ZIP",
		Args:  cobra.NoArgs,
		RunE: e.withServer(func(cmd *cobra.Command, server *client.Client, _ []string) error {
			return e.run(cmd.Context(), server, cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}

	e.addFlags(cmd)
	cmd.Flags().StringVar(&e.collection, "collection", "", "`id` of the digital collection")
	cmd.Flags().StringVar(&e.format, "format", "", "`format`: "+profile.Or(exportFormats()))
	cmd.Flags().StringVar(&e.out, "out", "", "`file` to write, a new folder for a bag, or - for standard output")
	require(cmd, "collection", "format", "out")

	return cmd
}

func (e *export) run(ctx context.Context, server *client.Client, stdout, stderr io.Writer) error {
	if !slices.Contains(exportFormats(), workflow.Format(e.format)) {
		return misuse("--format %q is not a format; choose %s", e.format, profile.Or(exportFormats()))
	}

	fetch := func(w io.Writer) error { return server.Export(ctx, e.collection, e.format, w) }
	if e.out == "-" {
		return fetch(stdout)
	}

	if workflow.Format(e.format) == workflow.Bag {
		files, err := saveBag(e.out, fetch)
		if err != nil {
			return err
		}

		printf(stdout, "Wrote a bag of %s to %s.\n", count(files, "file"), e.out)

		return nil
	}

	if err := writeWhole(e.out, fetch); err != nil {
		return err
	}

	if !slices.Contains(workflow.StaffItemFormats(), workflow.Format(e.format)) {
		printf(stdout, "Wrote %s.\n", e.out)

		return nil
	}

	items, err := zip.OpenReader(e.out)
	if err != nil {
		return fmt.Errorf("counting the items in %s: %w", e.out, err)
	}

	printf(stderr, "%s", printable(items.Comment))
	printf(stdout, "Wrote %s to %s.\n", count(len(items.File), "published item"), e.out)

	return items.Close()
}

// writeWhole replaces a file only once all of the new one has come.
func writeWhole(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("--out %s is not an ordinary file; name one, or - for standard output", path)
	}

	partial := filepath.Join(filepath.Dir(path), ".platen-"+ident.New())

	file, err := os.Create(partial)
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, errors.Unwrap(err))
	}

	defer func() { _ = os.Remove(partial) }()

	errFill := fill(file)

	if err := errors.Join(errFill, file.Close()); err != nil {
		return err
	}

	if err := os.Rename(partial, path); err != nil {
		return fmt.Errorf("moving the file into place: %w", err)
	}

	return nil
}
