package main

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/workflow"
)

func proposeCommand() *cobra.Command {
	var (
		r          remote
		collection string
		accept     []string
	)

	cmd := &cobra.Command{
		Use:   "propose",
		Short: "Propose a collection's MICHAEL description from its items, and show what has drifted",
		Args:  cobra.NoArgs,
		RunE: r.withServer(func(cmd *cobra.Command, server *client.Client, _ []string) error {
			path := "/records/" + url.PathEscape(collection) + "/proposal"

			if len(accept) > 0 {
				if err := server.Call(cmd.Context(), http.MethodPost, path+"/accept?fields="+url.QueryEscape(strings.Join(accept, ",")), nil, nil); err != nil {
					return err
				}
			}

			var proposal workflow.Proposal
			if err := server.Call(cmd.Context(), http.MethodGet, path, nil, &proposal); err != nil {
				return err
			}

			var rows [][]string

			for _, code := range proposal.Fields.Codes() {
				var values []string
				for _, v := range proposal.Fields[code] {
					values = append(values, v.Text())
				}
				rows = append(rows, []string{code, strings.Join(values, " ; ")})
			}

			for _, problem := range proposal.Problems {
				rows = append(rows, []string{"Warning", problem.Message})
			}

			return printTable(cmd.OutOrStdout(), rows)
		}),
	}

	r.addFlags(cmd)
	cmd.Flags().StringVar(&collection, "collection", "", "`id` of the digital collection")
	cmd.Flags().StringSliceVar(&accept, "accept", nil, "`fields` to enter in the record as proposed")
	require(cmd, "collection")

	return cmd
}
