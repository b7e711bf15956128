package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"platen/api"
	"platen/api/client"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// bulkFlags are the flags of a command that changes many items.
type bulkFlags struct {
	remote

	dryRun, asJSON bool
	reason         string
}

func (f *bulkFlags) addFlags(cmd *cobra.Command) {
	f.remote.addFlags(cmd)
	cmd.Flags().BoolVar(&f.dryRun, "dry-run", false, "show every change and write nothing")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print the result as JSON")
	cmd.Flags().StringVar(&f.reason, "reason", "", "`text` for the history")
}

func (f *bulkFlags) query() url.Values {
	return url.Values{"dryRun": {strconv.FormatBool(f.dryRun)}, "reason": {f.reason}}
}

// bulkProblem always has a row and a column, for the scripts that read it.
type bulkProblem struct {
	record.Problem

	Row    int    `json:"row"`
	Column string `json:"column"`
}

// bulkReport is what --json prints.
type bulkReport struct {
	workflow.ImportResult

	Problems []bulkProblem `json:"problems"`
}

// finish prints a result, or the problems for which it was refused.
func (f *bulkFlags) finish(cmd *cobra.Command, result workflow.ImportResult, err error) error {
	if refusal, ok := errors.AsType[*api.Error](err); ok && len(refusal.Problems) > 0 {
		result.Problems = refusal.Problems
	} else if err != nil {
		return err
	}

	report := bulkReport{ImportResult: result, Problems: []bulkProblem{}}
	report.Changes = append([]workflow.Change{}, result.Changes...)
	report.Unmapped = append([]string{}, result.Unmapped...)

	for _, problem := range result.Problems {
		report.Problems = append(report.Problems, bulkProblem{Problem: problem, Row: problem.Row, Column: problem.Column})
	}

	var errPrint error

	if f.asJSON {
		errPrint = printJSON(cmd.OutOrStdout(), report)
	} else {
		f.print(cmd.OutOrStdout(), result, err != nil)
	}

	faults := result.Problems.Errors()
	if len(faults) > 0 {
		return fmt.Errorf("nothing was changed, because of %s; the first: %s", count(len(faults), "error"), describeProblem(faults[0]))
	}

	return errPrint
}

func describeProblem(p record.Problem) string {
	var where []string

	if p.Row > 0 && p.Code != "unreadable" {
		where = append(where, fmt.Sprint("row ", p.Row))
	} else if p.Item != "" {
		where = append(where, "item "+p.Item)
	}

	if p.Column != "" {
		where = append(where, "column "+p.Column)
	}

	return strings.TrimPrefix(strings.Join(where, ", ")+": "+p.Message, ": ")
}

func (f *bulkFlags) print(w io.Writer, result workflow.ImportResult, refused bool) {
	if f.dryRun {
		for _, mapped := range result.Mapping {
			if mapped.Target != "" && mapped.Target != mapped.Column {
				printf(w, "Column %s is read as %s\n", printable(mapped.Column), mapped.Target)
			}
		}
	}

	for _, change := range result.Changes {
		printChange(w, change)
	}

	for _, problem := range result.Problems {
		printf(w, "%s: %s\n", profile.Capitalised(string(problem.Level)), printable(describeProblem(problem)))
	}

	if len(result.Unmapped) > 0 {
		printf(w, "Not imported: %s\n", printable(strings.Join(result.Unmapped, ", ")))
	}

	if result.Encoding != "" && result.Encoding != "utf-8" {
		printf(w, "Read as %s.\n", result.Encoding)
	}

	counts := fmt.Sprintf("%d created, %d updated, %d unchanged", result.Created, result.Updated, result.Unchanged)

	switch {
	case refused:
	case f.dryRun:
		printf(w, "Dry run: %s. Nothing was written.\n", counts)
	case result.Edit != "":
		printf(w, "%s. To undo it: platen undo %s\n", counts, result.Edit)
	default:
		printf(w, "%s.\n", counts)
	}
}

func printChange(w io.Writer, change workflow.Change) {
	wording := func(values []record.Value) string {
		var all []string
		for _, v := range values {
			all = append(all, strconv.Quote(v.Text())+strings.TrimSuffix("@"+v.Lang, "@"))
		}

		return cmp.Or(strings.Join(all, ", "), "nothing")
	}

	verb := "Update"
	if change.Created {
		verb = "Create"
	}

	if change.Row > 0 {
		verb = fmt.Sprintf("Row %d: %s", change.Row, strings.ToLower(verb))
	}

	printf(w, "%s %s\n", verb, printable(cmp.Or(change.LocalID, change.Item, "an item")))

	for _, d := range change.Fields {
		if change.Created {
			printf(w, "    %s: %s\n", d.Field, wording(d.After))
		} else {
			printf(w, "    %s: %s -> %s\n", d.Field, wording(d.Before), wording(d.After))
		}
	}
}

func importCommand() *cobra.Command {
	var (
		f                    bulkFlags
		collection, encoding string
		corrections          []string
		saveMapping          bool
	)

	cmd := &cobra.Command{
		Use:   "import FILE",
		Short: "Import descriptions from CSV, TSV, XLSX, MARC 21, Dublin Core XML or MICHAEL XML",
		Args:  cobra.ExactArgs(1),
		RunE: f.withServer(func(cmd *cobra.Command, server *client.Client, args []string) error {
			if collection == "" && !strings.EqualFold(filepath.Ext(args[0]), ".xml") {
				return misuse("--collection is needed for all but MICHAEL XML")
			}

			query := f.query()
			query["collection"] = []string{collection}
			query["encoding"] = []string{encoding}
			query["map"] = corrections
			query.Set("name", strings.ToValidUTF8(printable(filepath.Base(args[0])), "?"))
			query.Set("saveMapping", strconv.FormatBool(saveMapping))

			var result workflow.ImportResult

			err := server.Send(cmd.Context(), http.MethodPost, "/imports?"+query.Encode(), args[0], &result)

			return f.finish(cmd, result, err)
		}),
	}

	f.addFlags(cmd)
	cmd.Flags().StringVar(&collection, "collection", "", "`id` of the digital collection")
	cmd.Flags().StringVar(&encoding, "encoding", "", "`name` of the encoding, where it cannot be told")
	cmd.Flags().StringArrayVar(&corrections, "map", nil, "`HEADING=FIELD` corrects one column, and HEADING= leaves it out; repeat it for several")
	cmd.Flags().BoolVar(&saveMapping, "save-mapping", false, "keep the corrections for the collection's later sheets")

	return cmd
}
