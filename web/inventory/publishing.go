package inventory

import (
	"context"
	"path"
	"strconv"

	"github.com/a-h/templ"

	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// previewPublishing says what would happen if the values of a record's form were saved and published.
func previewPublishing(r *ui.Request, id string, values record.Fields) (workflow.Prospect, error) {
	return r.Service.RehearseRecord(r, r.User, inputOf(id, values))
}

// checkRecord answers each pause in typing with what would block publishing.
func checkRecord(r *ui.Request) error {
	preview, err := previewPublishing(r, r.Param("id"), editor.Open(r, nil, 0).Values)
	if err != nil {
		return err
	}

	return r.Part(0, needs(preview))
}

// publishAndReturn publishes a collection from one of the pages that warn of it.
func publishAndReturn(r *ui.Request) error {
	revision, _ := strconv.Atoi(r.Form("revision"))

	if _, err := r.Service.PublishRecord(r, r.User, workflow.Edit{From: []int{revision}}, r.Param("id")); err != nil {
		return err
	}

	back := ui.To(r, path.Join("/staff", path.Clean("/"+r.Form("back"))))

	return r.Redirect(back, ui.T(r, "The collection has been published."))
}

// liveCheck has the form of a saved record ask checkRecord.
func (s *recordForm) liveCheck(ctx context.Context) templ.Attributes {
	if s.Revision == 0 {
		return nil
	}

	return templ.Attributes{
		"hx-post": s.address(ctx) + "/check", "hx-trigger": "input delay:400ms", "hx-target": "#readiness", "hx-sync": "this:queue last",
	}
}

// partRelations sets apart the problems of a record's own relations, which are not corrected in its form.
func partRelations(all record.Problems) (relations, others record.Problems) {
	for _, p := range all {
		if p.Field == "relations" && p.Record == "" {
			relations = append(relations, p)
		} else {
			others = append(others, p)
		}
	}

	return relations, others
}
