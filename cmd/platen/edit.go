package main

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/workflow"
)

// post sends a change to many items, and prints its result.
func (f *bulkFlags) post(cmd *cobra.Command, server *client.Client, path string, body any) error {
	var result workflow.ImportResult

	err := server.Call(cmd.Context(), http.MethodPost, path+"?"+f.query().Encode(), body, &result)

	return f.finish(cmd, result, err)
}

type edit struct {
	bulkFlags

	input  api.EditInput
	search workflow.Filter
	all    bool

	set, add, remove []string
	replace          api.OperationInput
	fix              bool
}

func editCommand() *cobra.Command {
	var e edit

	cmd := &cobra.Command{
		Use:   "edit [ITEM...]",
		Short: "Change the named items of a collection, or those that a search finds",
		RunE: e.withServer(func(cmd *cobra.Command, server *client.Client, items []string) error {
			if err := e.prepare(cmd, items); err != nil {
				return err
			}

			return e.post(cmd, server, "/edits", e.input)
		}),
	}

	e.addFlags(cmd)

	flags := cmd.Flags()
	flags.StringVar(&e.input.Collection, "collection", "", "`id` of the digital collection")
	flags.BoolVar(&e.all, "all", false, "change every item of the collection")
	flags.StringVar(&e.search.Words, "query", "", "change the items that have these `words`")
	flags.StringVar(&e.search.Missing, "missing", "", "change the items that have no value in this `field`")
	flags.StringArrayVar(&e.set, "set", nil, "`FIELD=VALUE` replaces the field's values; repeat it for several")
	flags.StringArrayVar(&e.add, "add", nil, "`FIELD=VALUE` adds a value where it is not there")
	flags.StringArrayVar(&e.remove, "remove", nil, "`FIELD=VALUE` removes a value, and FIELD alone all of them")
	flags.StringVar(&e.replace.Find, "find", "", "`text` to replace")
	flags.StringVar(&e.replace.With, "with", "", "`text` to put in its place")
	flags.StringVar(&e.replace.Field, "in", "", "`field` that --find and --fix work in (default all)")
	flags.BoolVar(&e.fix, "fix", false, "apply the profile's conventions, where one step does it")
	require(cmd, "collection")

	return cmd
}

func (e *edit) prepare(cmd *cobra.Command, items []string) error {
	searching := e.all || e.search != (workflow.Filter{})
	if searching == (len(items) > 0) {
		return misuse("name items, or else give --all, --query or --missing")
	}

	if searching {
		e.input.Search = &e.search
	} else {
		e.input.Items = items
	}

	for _, kind := range []struct {
		op    string
		pairs []string
	}{{"remove", e.remove}, {"set", e.set}, {"add", e.add}} {
		seen := map[string]bool{}

		for _, pair := range kind.pairs {
			field, value, hasValue := strings.Cut(pair, "=")

			o := api.OperationInput{Op: kind.op, Field: field}
			if hasValue {
				o.Values = api.ValuesInput{{Value: value}}
			}

			// A second --set of one field gives it a second value.
			if o.Op == "set" && seen[field] {
				o.Op = "add"
			}

			e.input.Operations = append(e.input.Operations, o)
			seen[field] = true
		}
	}

	e.replace.Op = "replace"

	if (e.replace.Find != "") != cmd.Flags().Changed("with") {
		return misuse("give --find and --with together")
	}

	if e.replace.Find != "" {
		e.input.Operations = append(e.input.Operations, e.replace)
	}

	if e.fix {
		e.input.Operations = append(e.input.Operations, api.OperationInput{Op: "fix", Field: e.replace.Field})
	}

	if len(e.input.Operations) == 0 {
		return misuse("give --set, --add, --remove, --find or --fix")
	}

	return nil
}

func undoCommand() *cobra.Command {
	var f bulkFlags

	cmd := &cobra.Command{
		Use: "undo EDIT", Short: "Undo an import or a bulk edit", Args: cobra.ExactArgs(1),
		RunE: f.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			return f.post(cmd, server, "/edits/"+url.PathEscape(args[0])+"/undo", nil)
		}),
	}

	f.addFlags(cmd)

	return cmd
}

func fetchCommand() *cobra.Command {
	var (
		f         bulkFlags
		catalogue string
	)

	cmd := &cobra.Command{
		Use: "fetch ITEM NUMBER", Short: "Describe an item from a record of an SRU catalogue", Args: cobra.ExactArgs(2),
		RunE: f.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			return f.post(cmd, server, "/items/"+url.PathEscape(args[0])+"/fetch", api.FetchInput{Catalogue: catalogue, Number: args[1]})
		}),
	}

	f.addFlags(cmd)
	cmd.Flags().StringVar(&catalogue, "catalogue", "", "`id` of the catalogue")
	require(cmd, "catalogue")

	return cmd
}
