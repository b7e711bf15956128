package inventory

import (
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
)

// propose shows where a collection's items say something else than its record, and enters what is ticked.
func propose(r *ui.Request) error {
	h, err := headOf(r, "/proposal")
	if err != nil {
		return err
	}

	f := editor.Open(r, nil, h.Revision)

	// With no field named, the use case would choose some itself.
	codes := r.Gin.PostFormArray("accept")
	if len(codes) > 0 {
		_, err = r.Service.AcceptProposal(r, r.User, f.Edit(), h.ID, codes)
		if err == nil {
			return r.Redirect(h.address(r), ui.T(r, "Saved."))
		}

		if err := f.Refused(err); err != nil {
			return err
		}
	}

	proposal, err := r.Service.Propose(r, r.User, h.ID)
	if err != nil {
		return err
	}

	differences := slices.DeleteFunc(record.Differences(h.Fields, proposal.Fields), func(d record.Difference) bool {
		return len(d.After) == 0 || profile.RecordFields().Get(d.Field) == nil
	})

	place := func(d record.Difference) int {
		return slices.Index(profile.RecordFields().All(), profile.RecordFields().Get(d.Field))
	}

	slices.SortFunc(differences, func(a, b record.Difference) int { return place(a) - place(b) })

	return r.Show(h.page(f.Status), proposalPage(h, differences, proposal.Problems, f.Problems))
}

func europeana(r *ui.Request) error {
	h, err := headOf(r, "/europeana")
	if err != nil {
		return err
	}

	readiness, err := r.Service.CollectionReadiness(r, r.User, h.ID, "")
	if err != nil {
		return err
	}

	return r.Show(h.page(0), europeanaPage(h, readiness))
}
