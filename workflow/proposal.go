package workflow

import (
	"context"
	"maps"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Proposal is what a collection's items say that its MICHAEL description should hold.
type Proposal struct {
	Fields   record.Fields   `json:"fields"`
	Problems record.Problems `json:"problems" nullable:"false" doc:"The stated fields that have drifted from the items"`
}

// Propose reads a collection's draft and published items, and proposes its description.
func (s *Service) Propose(ctx context.Context, by account.User, id string) (Proposal, error) {
	return view(ctx, s, by, func(s *session) (Proposal, error) {
		collection, err := s.collection(account.Read, id)
		if err != nil {
			return Proposal{}, err
		}

		d, err := s.describer(id)
		if err != nil {
			return Proposal{}, err
		}

		var survey profile.Survey

		for item, err := range s.tx.EachItem(id, "", record.Draft, record.Published) {
			if err != nil {
				return Proposal{}, err
			}

			result, err := s.describeWithFiles(d, item)
			if err != nil {
				return Proposal{}, err
			}
			survey.Add(&result.Description)
		}

		proposed := survey.Proposal(profile.WritingLanguage(d.settings.Language))

		return Proposal{Fields: proposed, Problems: append(record.Problems{}, profile.Drift(collection.Fields, proposed)...)}, nil
	})
}

// AcceptProposal enters the proposal for the named fields, or with none named,
// for those that are empty or have drifted.
func (s *Service) AcceptProposal(ctx context.Context, by account.User, edit Edit, id string, codes []string) (*RecordView, error) {
	proposal, err := s.Propose(ctx, by, id)
	if err != nil {
		return nil, err
	}

	return updateAlone(ctx, s, by, edit, func(s *session) (*RecordView, error) {
		r, err := s.recordToEdit(id)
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
			if input.Fields[code] = proposal.Fields[code]; input.Fields[code] == nil {
				return nil, fail(ErrConflict, "the items of %s propose nothing for %q", id, code)
			}
		}

		return s.editRecord(r, input)
	})
}
