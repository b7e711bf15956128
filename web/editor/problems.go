package editor

import (
	"context"
	"slices"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
)

// run is one problem, or those in a row that are about the same other item or record.
type run struct {
	name     string // of that item or record
	problems record.Problems
}

// runsOf takes the name off the front of each message that has one, which lets the rest be translated.
func runsOf(problems record.Problems) (runs []run) {
	for _, p := range problems {
		name := ""

		if p.Code != "" && p.Item+p.Record != "" {
			plain := profile.Fault(p.Field, p.Code, p.Args).Message
			if before, named := strings.CutSuffix(p.Message, ": "+plain); named {
				name, p.Message = before, plain
			}
		}

		if last := len(runs) - 1; name != "" && last >= 0 && runs[last].name == name {
			runs[last].problems = append(runs[last].problems, p)
		} else {
			runs = append(runs, run{name: name, problems: record.Problems{p}})
		}
	}

	return runs
}

// place returns the address of the thing that a problem is about. own is that of the form, or "" on the form itself.
func place(ctx context.Context, p record.Problem, own string) string {
	switch {
	case p.Item != "":
		return ui.To(ctx, "/staff/items", p.Item)
	case p.Record != "":
		return ui.To(ctx, "/staff/records", p.Record)
	case p.Code == "collection-unpublished" || p.Code == "physical-unpublished":
		return ui.To(ctx, "/staff/records", p.Args["ID"])
	case p.Code == "step-not-done" || p.Code == "approval-outdated":
		return ui.To(ctx, "/staff/batches", p.Args["ID"])
	case p.Field == "relations" && own != "":
		return own + "/relations"
	case slices.Contains([]string{"", "batch"}, p.Field) || p.Row > 0:
		return ""
	default:
		return own + "#field-" + KeyOf(p)
	}
}
