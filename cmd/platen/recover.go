package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"platen/internal/config"
	"platen/internal/database"
	"platen/workflow"
)

func rebuildCommand() *cobra.Command {
	var (
		c               config.Config
		catchUp, asJSON bool
	)

	cmd := &cobra.Command{
		Use:   "rebuild",
		Short: "Fill an empty database from the archive alone",
		Long: "Fill an empty database from the archive alone. No server may be running. Give it the flags that you give to serve.\n\n" +
			"Accounts and webhooks are not in the archive; “platen restore” brings those back too.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkServerFlags(c); err != nil {
				return err
			}

			rebuilt, err := workflow.Rebuild(cmd.Context(), c, workflow.Options{Log: logTo(cmd, c)}, catchUp)
			if err != nil {
				return err
			}

			return reportRebuilt(cmd.OutOrStdout(), rebuilt, asJSON)
		},
	}

	addServerFlags(cmd.Flags(), &c)
	cmd.Flags().BoolVar(&catchUp, "catch-up", false, "take a database that came from a backup, and add what the archive has had since")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func reportRebuilt(w io.Writer, rebuilt workflow.Rebuilt, asJSON bool) error {
	if !asJSON {
		printRebuilt(w, rebuilt)
	} else if err := printJSON(w, rebuilt); err != nil {
		return err
	}

	return reportedIf(len(rebuilt.Problems) > 0)
}

func printRebuilt(w io.Writer, rebuilt workflow.Rebuilt) {
	var kinds []string
	for _, kind := range slices.Sorted(maps.Keys(rebuilt.Read)) {
		kinds = append(kinds, fmt.Sprintf("%s: %d", kind, rebuilt.Read[kind]))
	}

	printf(w, "Objects read from the archive: %s.\n", cmp.Or(strings.Join(kinds, ", "), "none"))

	for _, warning := range rebuilt.Warnings {
		printf(w, "Warning: %s\n", printable(warning))
	}

	for _, problem := range rebuilt.Problems {
		printf(w, "Problem: %s\n", printable(problem))
	}
}

func backupCommand() *cobra.Command {
	var (
		c   config.Config
		out string
	)

	cmd := &cobra.Command{
		Use:   "backup [FILE]",
		Short: "Save a consistent copy of the database, accounts included",
		Long: "Save a consistent copy of the database, accounts included. The server may be running.\n\n" +
			"The scans are not in it; a replica keeps those. It holds password hashes and webhook secrets, so keep it private.",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 == (out != "") {
				return misuse("name the file to write, once")
			}

			return backUp(cmd, c, strings.Join(args, "")+out)
		},
	}

	addServerFlags(cmd.Flags(), &c)
	cmd.Flags().StringVar(&out, "out", "", "`file` to write, or - for standard output")

	return cmd
}

func backUp(cmd *cobra.Command, c config.Config, path string) error {
	if err := checkDatabaseExists(&c); err != nil {
		return err
	}

	var rows int64

	write := func(w io.Writer) (err error) {
		rows, err = database.Backup(cmd.Context(), c.DatabaseLocation(), w)

		return err
	}

	if path == "-" {
		return write(cmd.OutOrStdout())
	}

	if sameFile(path, c.DatabaseLocation()) {
		return misuse("%s is the database itself; name another file", path)
	}

	err := writeWhole(path, func(w io.Writer) error {
		file, _ := w.(*os.File)
		_ = file.Chmod(0o600) // not every file system has permissions

		if err := write(file); err != nil {
			return err
		}

		return file.Sync()
	})
	if err != nil {
		return err
	}

	printf(cmd.OutOrStdout(), "Wrote %s to %s.\n", count(int(rows), "row"), path)

	return nil
}

func sameFile(a, b string) bool {
	one, errOne := os.Stat(a)
	other, errOther := os.Stat(b)

	return errOne == nil && errOther == nil && os.SameFile(one, other)
}

func restoreCommand() *cobra.Command {
	var c config.Config

	cmd := &cobra.Command{
		Use:   "restore FILE",
		Short: "Load a backup into an empty database, and add what the archive has had since",
		Long: "Load a backup into an empty database of either kind, and add what the archive has had since.\n\n" +
			"No server may be running. Give it the flags that you give to serve. FILE may be - for standard input.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkServerFlags(c); err != nil {
				return err
			}

			backup := cmd.InOrStdin()

			if args[0] != "-" {
				file, err := os.Open(args[0])
				if err != nil {
					return fmt.Errorf("%s cannot be read: %w", args[0], errors.Unwrap(err))
				}

				defer func() { _ = file.Close() }()

				backup = file
			}

			restored, rebuilt, err := workflow.RestoreBackup(cmd.Context(), c, workflow.Options{Log: logTo(cmd, c)}, backup)
			if err != nil {
				return err
			}

			printf(cmd.OutOrStdout(), "Restored %s from the backup of %s.\n", count(int(restored.Rows), "row"), restored.At.Local().Format(time.DateTime))

			return reportRebuilt(cmd.OutOrStdout(), rebuilt, false)
		},
	}

	addServerFlags(cmd.Flags(), &c)

	return cmd
}
