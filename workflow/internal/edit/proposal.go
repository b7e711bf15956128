package edit

import (
	"context"
	"maps"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Proposal is what a collection's items say that its MICHAEL description should hold.
type Proposal struct {
	Fields   record.Fields   `json:"fields"`
	Problems record.Problems `json:"problems" nullable:"false" doc:"The stated fields that have drifted from the items"`
}

// Propose reads a collection's draft and published items, and proposes its description.
func (s *Service) Propose(ctx context.Context, by account.User, id string) (Proposal, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (Proposal, error) {
		collection, err := tx.Collection(account.Read, id)
		if err != nil {
			return Proposal{}, err
		}

		d, err := describe.For(tx, id)
		if err != nil {
			return Proposal{}, err
		}

		var survey profile.Survey

		for item, err := range tx.Catalog.EachItem(id, "", record.Draft, record.Published) {
			if err != nil {
				return Proposal{}, err
			}

			result, err := describe.WithFiles(tx, d, item)
			if err != nil {
				return Proposal{}, err
			}

			survey.Add(&result.Description)
		}

		proposed := survey.Proposal(profile.WritingLanguage(d.Settings.Language))

		return Proposal{Fields: proposed, Problems: append(record.Problems{}, profile.Drift(collection.Fields, proposed)...)}, nil
	})
}

// AcceptProposal saves the proposed values of the named fields. With none named, it saves those of the fields that are
// empty or out of date.
func (s *Service) AcceptProposal(ctx context.Context, by account.User, edit core.Edit, id string, codes []string) (*RecordView, error) {
	proposal, err := s.Propose(ctx, by, id)
	if err != nil {
		return nil, err
	}

	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (*RecordView, error) {
		r, err := tx.RecordToEdit(id)
		if err != nil {
			return nil, err
		}

		input := *r
		input.Fields = maps.Clone(r.Fields)

		if len(codes) == 0 {
			input.Fields = maps.Clone(proposal.Fields)
			maps.Copy(input.Fields, r.Fields)

			for _, drifted := range profile.Drift(r.Fields, proposal.Fields) {
				input.Fields[drifted.Field] = drifted.Fix
			}
		}

		for _, code := range codes {
			input.Fields[code] = proposal.Fields[code]
			if input.Fields[code] == nil {
				return nil, core.Fail(core.ErrConflict, "the items of %s propose nothing for %q", id, code)
			}
		}

		return editRecord(tx, r, input)
	})
}
