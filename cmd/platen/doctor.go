package main

import (
	"cmp"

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

			var (
				rows    [][]string
				outcome error
			)

			for _, f := range findings {
				if rows = append(rows, []string{string(f.Verdict), f.Part, f.Detail}); f.Verdict == workflow.Broken {
					outcome = errReported
				}
			}

			if asJSON {
				return cmp.Or(printJSON(cmd.OutOrStdout(), findings), outcome)
			}

			return cmp.Or(printTable(cmd.OutOrStdout(), rows), outcome)
		},
	}

	addServerFlags(cmd.Flags(), &c)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}
