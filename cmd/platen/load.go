package main

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"platen/api/client"
	"platen/workflow"
)

func vocabularyCommand() *cobra.Command {
	var (
		r               remote
		title, encoding string
		fields          []string
	)

	load := &cobra.Command{
		Use:   "load ID FILE",
		Short: "Add or replace a vocabulary, from SKOS or from a sheet",
		Args:  cobra.ExactArgs(2),
		RunE: r.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			query := url.Values{"title": {title}, "encoding": {encoding}, "fields": {strings.Join(fields, ",")}}

			var loaded workflow.LoadedVocabulary
			if err := server.Send(cmd.Context(), http.MethodPut, "/vocabularies/"+url.PathEscape(args[0])+"?"+query.Encode(), args[1], &loaded); err != nil {
				return err
			}

			if len(loaded.Unmapped) > 0 {
				printf(cmd.OutOrStdout(), "Not imported: %s\n", printable(strings.Join(loaded.Unmapped, ", ")))
			}

			printf(cmd.OutOrStdout(), "Loaded %s into %s.\n", count(loaded.Terms, "term"), loaded.ID)

			return nil
		}),
	}

	r.addFlags(load)
	load.Flags().StringVar(&title, "title", "", "`name` to show")
	load.Flags().StringVar(&encoding, "encoding", "", "`name` of the encoding, where it cannot be told")
	load.Flags().StringSliceVar(&fields, "field", nil, "`codes` of the item fields to offer it for, or record:CODE; may be repeated")
	require(load, "field")

	return group("vocabulary", "Manage lists of terms", load)
}

// definitionCommand manages one kind of definition that an institution writes as a file.
func definitionCommand(name, plural string) *cobra.Command {
	var r remote

	type definition struct{ Name, Title string }

	words := strings.ReplaceAll(name, "-", " ")
	path := "/" + plural

	load := r.command("load FILE", "Add or replace a "+words+" of the institution's own, from YAML or JSON", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			var loaded definition
			if err := server.Send(cmd.Context(), http.MethodPost, path, args[0], &loaded); err != nil {
				return err
			}

			printf(cmd.OutOrStdout(), "Loaded the %s %s.\n", words, loaded.Name)

			return nil
		})

	list := listCommand(&r, "list", "List each "+words+", built in or not", cobra.NoArgs, func([]string) string { return path },
		func(d definition) []string { return []string{d.Name, d.Title} })

	remove := r.command("remove NAME", "Remove one that no collection uses", cobra.ExactArgs(1),
		func(cmd *cobra.Command, server *client.Client, args []string) error {
			return server.Call(cmd.Context(), http.MethodDelete, path+"/"+url.PathEscape(args[0]), nil, nil)
		})

	return group(name, "Manage "+words+"s", load, list, remove)
}
