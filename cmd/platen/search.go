package main

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
)

func searchCommand() *cobra.Command {
	var (
		r      remote
		limit  int
		asJSON bool
	)

	filters := map[string]*string{}

	cmd := &cobra.Command{
		Use:   "search [WORD...]",
		Short: "Find items by their words and facets",
		RunE: r.withServer(func(cmd *cobra.Command, server *client.Client, words []string) error {
			query := url.Values{"q": {strings.Join(words, " ")}, "limit": {strconv.Itoa(limit)}}
			for name, value := range filters {
				query.Set(name, *value)
			}

			var found api.List[api.Item]
			if err := server.Call(cmd.Context(), http.MethodGet, "/items?"+query.Encode(), nil, &found); err != nil {
				return err
			}

			if asJSON {
				return printJSON(cmd.OutOrStdout(), found)
			}

			var rows [][]string
			for _, item := range found.Items {
				rows = append(rows, []string{item.ID, string(item.Status), item.LocalID, strings.Join(strings.Fields(item.Fields.First("title").Value), " ")})
			}
			printf(cmd.ErrOrStderr(), "Showing %d of %s.\n", len(rows), count(int(found.Total), "item"))

			return printTable(cmd.OutOrStdout(), rows)
		}),
	}

	r.addFlags(cmd)
	cmd.Flags().IntVar(&limit, "limit", 50, "`number` of items to show, up to 1000")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	for name, usage := range map[string]string{
		"collection": "`id` of a digital collection", "status": "`status`: draft, published or withdrawn", "type": "DCMI `type`, such as Image",
		"language": "ISO 639-2/B `code`, such as cat", "century": "`number`: 19 for 1800 to 1899", "rights": "`URI` of a rights statement",
		"missing": "`field` that has no value",
	} {
		filters[name] = cmd.Flags().String(name, "", usage)
	}

	return cmd
}
