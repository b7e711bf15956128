package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"platen/imaging"
)

// inspection is one line of `inspect --json`: the metadata, or why there is none.
type inspection struct {
	File string `json:"file"`

	*imaging.Technical

	Error string `json:"error,omitempty"`
}

func inspectCommand() *cobra.Command {
	var asJSON bool

	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Print the technical metadata of scans, with no server",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			var outcome error

			for _, path := range paths {
				technical, err := inspectFile(path)
				result := inspection{File: path, Technical: technical}

				if err != nil {
					result.Error = err.Error()
					outcome = errReported
					printf(cmd.ErrOrStderr(), "platen: %s\n", printable(result.Error))
				}

				if err := result.print(cmd.OutOrStdout(), asJSON); err != nil {
					return err
				}
			}

			return outcome
		},
	}

	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object a line")

	return cmd
}

func inspectFile(path string) (*imaging.Technical, error) {
	unreadable := func(err error) error {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}

		return fmt.Errorf("%s cannot be read: %w", path, err)
	}

	info, err := os.Stat(path)
	if err != nil {
		return nil, unreadable(err)
	}

	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a file; name the scans themselves", path)
	}

	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(err)
	}

	defer func() { _ = file.Close() }()

	return imaging.Inspect(file, info.Size(), path)
}

func (i inspection) print(w io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(w, i)
	}

	if i.Technical == nil {
		return nil
	}

	printf(w, "%s\n", printable(i.File))

	rows := slices.DeleteFunc(describe(i.Technical), func(row []string) bool { return strings.TrimSpace(row[1]) == "" })
	for _, row := range rows {
		row[0] = "  " + row[0]
	}

	return printTable(w, rows)
}

func describe(t *imaging.Technical) [][]string {
	when := func(stated bool, format string, args ...any) string {
		if !stated {
			return ""
		}

		return fmt.Sprintf(format, args...)
	}

	resolution := "not stated"
	if t.PPIX != 0 {
		resolution = fmt.Sprint(t.PPIX) + when(t.PPIY != t.PPIX, " x %v", t.PPIY) + " ppi"
	}

	lossless := t.Lossless != nil && *t.Lossless

	rows := [][]string{
		{"Format", t.Format + when(t.FormatVersion != "", ", %s", t.FormatVersion) + " (" + t.MIME + when(t.PRONOM != "", ", %s", t.PRONOM) + ")"},
		{"Pages", when(t.Pages > 1, "%d; the first is described", t.Pages)},
		{"Size", when(t.Width != 0, "%d x %d pixels", t.Width, t.Height)},
		{"Orientation", when(t.Orientation > 1, "%d; previews are turned upright", t.Orientation)},
		{"Resolution", resolution},
		{"Colour", string(t.ColorSpace) + when(t.Alpha, " with alpha") + when(t.BitsPerPixel != 0, ", %s", count(int(t.BitsPerPixel), "bit"))},
		{"Profile", string(t.ICCProfile)},
		{"Compression", string(t.Compression) +
			when(lossless && t.Compression != imaging.Uncompressed, ", lossless") + when(t.Lossless != nil && !lossless, ", lossy") +
			when(t.JPEGQuality != 0, ", quality about %d", t.JPEGQuality)},
		{"Device", strings.TrimSpace(string(t.Make + " " + t.Model))},
		{"Software", string(t.Software)},
		{"Captured", string(t.CaptureTime)},
		{"Operator", string(t.Operator)},
	}

	for _, step := range t.History {
		told := fmt.Sprint(step.When, " ", step.Action, " ", step.Parameters) + when(step.Software != "", " (%s)", step.Software)
		rows = append(rows, []string{"History", strings.Join(strings.Fields(told), " ")})
	}

	for _, warning := range t.Warnings {
		rows = append(rows, []string{"Warning", warning.Message})
	}

	return rows
}
