package main

import (
	"net/http"
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/workflow"
)

func pagesCommand() *cobra.Command {
	var (
		r         remote
		numbering workflow.Numbering
		from, to  string
	)

	show := r.command("list ITEM", "List an item's pages with their labels", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			return callForPages(cmd, server, http.MethodGet, args[0], nil)
		})

	order := r.command("order ITEM [NAME...]", "Put an item's files in this order; with none, in natural order", cobra.MinimumNArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			return callForPages(cmd, server, http.MethodPatch, args[0], workflow.Arrangement{Order: new(args[1:])})
		})

	number := r.command("number ITEM", "Label a run of pages", cobra.ExactArgs(1), func(cmd *cobra.Command, server *client.Client, args []string) error {
		if from != "" {
			numbering.From = &workflow.PageRef{Name: from}
		}

		if to != "" {
			numbering.To = &workflow.PageRef{Name: to}
		}

		return callForPages(cmd, server, http.MethodPatch, args[0], workflow.Arrangement{Numbering: []workflow.Numbering{numbering}})
	})

	number.Flags().StringVar(&numbering.Style, "style", "arabic", "`style`: arabic, roman, roman-upper, folio or folio-verso")
	number.Flags().IntVar(&numbering.Start, "start", 1, "`number` of the first page or leaf")
	number.Flags().StringVar(&from, "from", "", "`name` of the first file (default the item's first)")
	number.Flags().StringVar(&to, "to", "", "`name` of the last file (default the item's last)")

	return group("pages", "Order and number the pages of an item", show, order, number)
}

func callForPages(cmd *cobra.Command, server *client.Client, method, item string, change any) error {
	var arranged workflow.PagesView
	if err := server.Call(cmd.Context(), method, "/items/"+url.PathEscape(item)+"/pages", change, &arranged); err != nil {
		return err
	}

	rows := make([][]string, len(arranged.Pages))
	for i, page := range arranged.Pages {
		rows[i] = []string{strconv.Itoa(i + 1), page.Name, page.Label}
	}

	return printTable(cmd.OutOrStdout(), rows)
}
