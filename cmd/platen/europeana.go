package main

import (
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/preservation/edm"
	"platen/workflow"
)

func europeanaCommand() *cobra.Command {
	var (
		collection string
		asJSON     bool
	)

	cmd := new(remote).command("europeana [ITEM]", "Predict Europeana's tiers for an item or a collection, and say what would raise them",
		cobra.MaximumNArgs(1), func(cmd *cobra.Command, server *client.Client, args []string) error {
			switch {
			case len(args) == 1:
				return showReadiness(cmd, server, "/items/"+url.PathEscape(args[0]), asJSON, printItemReadiness)
			case collection != "":
				return showReadiness(cmd, server, "/collections/"+url.PathEscape(collection), asJSON, printCollectionReadiness)
			default:
				return misuse("name an item, or give --collection")
			}
		})

	cmd.Flags().StringVar(&collection, "collection", "", "`id` of a digital collection")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")

	return cmd
}

func showReadiness[T any](cmd *cobra.Command, server *client.Client, of string, asJSON bool, show func(io.Writer, T)) error {
	var readiness T
	if err := server.Call(cmd.Context(), http.MethodGet, of+"/europeana", nil, &readiness); err != nil {
		return err
	}

	if asJSON {
		return printJSON(cmd.OutOrStdout(), readiness)
	}

	show(cmd.OutOrStdout(), readiness)

	return nil
}

func printItemReadiness(w io.Writer, r edm.Readiness) {
	if r.Ready {
		printf(w, "Content tier %d, metadata tier %s.\n", r.ContentTier, r.MetadataTier)
	} else {
		printf(w, "Europeana would not take it.\n")
	}

	for _, advice := range r.Advice {
		printf(w, "- %s\n", printable(advice.Message))
	}
}

func printCollectionReadiness(w io.Writer, r workflow.CollectionReadiness) {
	printf(w, "%d of %s make valid EDM.\n", r.Ready, count(r.Items, "item"))

	if r.Ready > 0 {
		printf(w, "Content tiers: %s.\nMetadata tiers: %s.\n", shares(r.ContentTiers), shares(r.MetadataTiers))
	}

	for _, advice := range r.Advice {
		printf(w, "- %s", printable(advice.Message))

		if advice.Items > 0 {
			printf(w, " (%s, such as %s)", count(advice.Items, "item"), advice.Examples[0])
		}

		printf(w, "\n")
	}
}

func shares(tiers map[string]int) string {
	var parts []string
	for _, tier := range slices.Sorted(maps.Keys(tiers)) {
		parts = append(parts, strconv.Itoa(tiers[tier])+" in "+tier)
	}

	return strings.Join(parts, ", ")
}
