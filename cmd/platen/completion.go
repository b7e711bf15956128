package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"platen/ingest"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

var (
	anyFile   = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
	anyFolder = cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
)

// addCompletion says what the shell offers for flags and arguments. It never asks a server, so a Tab cannot hang.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()

	// Most values are ids and names, for which a list of files would mislead.
	root.CompletionOptions.SetDefaultShellCompDirective(cobra.ShellCompDirectiveNoFileComp)

	flags := flagCompletions()
	arguments := argumentCompletions()

	for _, cmd := range family(root) {
		if complete, ok := arguments[cmd.CommandPath()]; ok {
			cmd.ValidArgsFunction = complete
		}

		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			placeholder, _ := pflag.UnquoteUsage(flag)

			if complete, ok := flags[placeholder]; ok {
				cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, complete))
			}
		})
	}
}

// flagCompletions is keyed by the placeholder that --help shows for a flag's value.
func flagCompletions() map[string]cobra.CompletionFunc {
	var fields []string
	for _, field := range profile.ItemFields().All() {
		fields = append(fields, field.Code)
	}

	return map[string]cobra.CompletionFunc{
		"file":        anyFile,
		"folder":      anyFolder,
		"location":    anyFolder,
		"field":       oneOf(fields...),
		"codes":       severalOf(fields...),
		"FIELD=VALUE": assignmentTo(fields),
		"format":      oneOf(exportFormats()...),
		"role":        oneOf(roles...),
		"status":      oneOf(record.Draft, record.Published, record.Withdrawn),
		"style":       oneOf(ingest.Arabic, ingest.Roman, ingest.RomanUpper, ingest.Folio, ingest.FolioVerso),
		"columns":     severalOf("collection", "studio", "month"),
		"events":      severalOf(workflow.WebhookEvents()...),
	}
}

func argumentCompletions() map[string]cobra.CompletionFunc {
	return map[string]cobra.CompletionFunc{
		"platen inspect":              anyFile,
		"platen upload":               argument(0, anyFile),
		"platen import":               argument(0, anyFile),
		"platen backup":               argument(0, anyFile),
		"platen restore":              argument(0, anyFile),
		"platen profile load":         argument(0, anyFile),
		"platen workflow load":        argument(0, anyFile),
		"platen capture-profile load": argument(0, anyFile),
		"platen vocabulary load":      argument(1, anyFile),
		"platen replica reset":        argument(0, anyFolder),
		"platen declare":              argument(0, oneOf(record.WorkKinds()...)),
	}
}

// argument completes the argument at one position, and no other.
func argument(position int, complete cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) != position {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}

		return complete(cmd, args, typed)
	}
}

func oneOf[T ~string](choices ...T) cobra.CompletionFunc {
	var words []string
	for _, choice := range choices {
		words = append(words, string(choice))
	}

	return cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
}

// severalOf completes the last word of a list with commas.
func severalOf(choices ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
		chosen := typed[:strings.LastIndex(typed, ",")+1]

		for _, choice := range choices {
			if !slices.Contains(strings.Split(chosen, ","), choice) {
				lists = append(lists, chosen+choice)
			}
		}

		return lists, cobra.ShellCompDirectiveNoFileComp
	}
}

// assignmentTo completes FIELD=, and leaves the cursor where the value goes.
func assignmentTo(fields []string) cobra.CompletionFunc {
	var starts []string
	for _, field := range fields {
		starts = append(starts, field+"=")
	}

	return cobra.FixedCompletions(starts, cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace)
}
