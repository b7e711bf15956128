package editor

import (
	"context"
	"slices"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
)

// problemGroup is one problem, or those in a row that are about the same other item or record.
type problemGroup struct {
	name     string // of that item or record
	problems record.Problems
}

// groupProblems takes the name off the front of each message that has one, which lets the rest be translated.
func groupProblems(problems record.Problems) (groups []problemGroup) {
	for _, p := range problems {
		name := ""

		if p.Code != "" && p.Item+p.Record != "" {
			plain := profile.Fault(p.Field, p.Code, p.Args).Message
			before, named := strings.CutSuffix(p.Message, ": "+plain)
			if named {
				name = before
				p.Message = plain
			}
		}

		last := len(groups) - 1
		if name != "" && last >= 0 && groups[last].name == name {
			groups[last].problems = append(groups[last].problems, p)
		} else {
			groups = append(groups, problemGroup{name: name, problems: record.Problems{p}})
		}
	}

	return groups
}

// problemAddress returns the address of the thing that a problem is about. own is that of the form, or "" on the form itself.
func problemAddress(ctx context.Context, p record.Problem, own string) string {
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
