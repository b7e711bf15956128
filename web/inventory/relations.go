package inventory

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

func editRelations(r *ui.Request) error {
	h, err := headOf(r, "/relations")
	if err != nil {
		return err
	}

	f := editor.Open(r, nil, 0, "role", "ownRole", "to", "description")
	if r.Posted() {
		err = changeRelation(r, h.ID, f)
		if err == nil {
			return r.Redirect(ui.With(r), ui.T(r, "Saved."))
		}

		if err := f.Refused(err); err != nil {
			return err
		}
	}

	all, err := r.Service.AllRecords(r, r.User, "")
	if err != nil {
		return err
	}

	var others []ui.Option

	for _, v := range all {
		if v.ID != h.ID {
			others = append(others, ui.Option{Value: v.ID, Label: ui.TypeName(r, v.Type) + ": " + ui.Title(r, v)})
		}
	}

	return r.Show(h.page(f.Status), relationsPage(h, f, editor.Sorted(others)))
}

func changeRelation(r *ui.Request, id string, f *editor.Form) error {
	if f.Do == "remove" {
		return r.Service.Unrelate(r, r.User, workflow.Edit{}, f.On)
	}

	direction, role, _ := strings.Cut(f.Text("role"), ":")

	relation := record.Relation{From: id, To: f.Text("to"), Role: cmp.Or(role, f.Text("ownRole")), Description: f.Text("description")}
	if direction == "in" {
		relation.From, relation.To = relation.To, relation.From
	}

	_, _, err := r.Service.Relate(r, r.User, workflow.Edit{}, relation)

	return err
}

// roles returns the roles that a type of record can have, each as it reads from that record.
func roles(ctx context.Context, t record.Type) (options []ui.Option) {
	add := func(role *profile.Role, direction string) {
		link := record.Link{Relation: record.Relation{Role: role.Name, To: direction}, Other: &record.Record{ID: "out"}}
		options = append(options, ui.Option{Value: direction + ":" + role.Name, Label: ui.RelationName(ctx, link)})
	}

	for _, role := range profile.Roles() {
		if role.Joins == nil || role.Joins[t] != nil {
			add(role, "out")
		}

		if slices.ContainsFunc(profile.Entities(), func(e *profile.Entity) bool { return slices.Contains(role.Joins[e.Type], t) }) {
			add(role, "in")
		}
	}

	return append(options, ui.Option{Value: "out:", Label: ui.T(ctx, "A role of your own")})
}

// The diagram has the record on the left, and a line from it to each related one on the right.
const (
	rowHeight     = 58
	mostInDiagram = 12
)

func inDiagram(links []record.Link) []record.Link { return links[:min(len(links), mostInDiagram)] }

func middleOf(row int) int { return row*rowHeight + rowHeight/2 }

func line(row, rows int) string {
	from := rows * rowHeight / 2
	to := middleOf(row)

	return fmt.Sprintf("M241 %d C290 %[1]d 280 %d 330 %[2]d H518 m-7 -4 l7 4 l-7 4", from, to)
}

// clipped shortens a text to what a box of the diagram holds.
func clipped(text string) string {
	const room = 30

	letters := []rune(text)
	if len(letters) > room {
		return string(letters[:room-1]) + "…"
	}

	return text
}
