package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"platen/internal/config"
	"platen/workflow"
)

func doctorCommand() *cobra.Command {
	var (
		c      config.Config
		asJSON bool
	)

	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check that this machine and these settings can run Platen",
		Long:  "Check that this machine and these settings can run Platen. Give it the flags that you give to serve.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := checkServerFlags(c); err != nil {
				return err
			}

			findings := workflow.Diagnose(cmd.Context(), c)

			if err := printDiagnosis(cmd.OutOrStdout(), findings, asJSON); err != nil {
				return err
			}

			return reportedIf(slices.ContainsFunc(findings, func(f workflow.Finding) bool { return f.Verdict == workflow.Broken }))
		},
	}

	addServerFlags(cmd.Flags(), &c)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func printDiagnosis(w io.Writer, findings []workflow.Finding, asJSON bool) error {
	if asJSON {
		return printJSON(w, findings)
	}

	var rows [][]string
	for _, f := range findings {
		rows = append(rows, []string{string(f.Verdict), f.Part, f.Detail})
	}

	return printTable(w, rows)
}
