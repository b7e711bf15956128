package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
)

func (s *server) addProposals() {
	const path = "/records/{id}/proposal"

	handle(s, route{method: http.MethodGet, path: path, id: "get-proposal", summary: "Propose a collection's description from its items"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Proposal], error) {
			proposal, err := s.service.Propose(ctx, by, in.ID)

			return convertedReply(proposal, err, schema.ProposalOf)
		})
	handle(s, route{method: http.MethodPost, path: path + "/accept", id: "accept-proposal", summary: "Enter proposed values"}, s.acceptProposal)
}

func (s *server) acceptProposal(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Fields []string `query:"fields" doc:"By default, those that are empty or have drifted"`
},
) (*versioned[schema.Record], error) {
	return s.recordReply(s.service.AcceptProposal(ctx, by, in.edit(), in.ID, in.Fields))
}
