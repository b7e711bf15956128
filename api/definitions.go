package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/preservation/profile"
)

// Definitions is the rules of description, for programs that build forms or mappings.
type Definitions struct {
	ItemFields   []*profile.Field   `json:"itemFields"`
	Profiles     []*profile.Profile `json:"profiles"`
	RecordFields []*profile.Field   `json:"recordFields"`
	Entities     []*profile.Entity  `json:"entities"`
	Roles        []*profile.Role    `json:"roles"`
}

func (s *server) addDefinitions() {
	handle(s, route{method: http.MethodGet, path: "/definitions", id: "get-definitions", summary: "Read the fields, profiles, entities and roles"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[Definitions], error) {
			profiles, err := s.service.Profiles(ctx, by)

			return &reply[Definitions]{Body: Definitions{
				ItemFields: profile.ItemFields().All(), Profiles: profiles,
				RecordFields: profile.RecordFields().All(), Entities: profile.Entities(), Roles: profile.Roles(),
			}}, err
		})

	handle(s, route{method: http.MethodGet, path: "/me", id: "get-me", summary: "Read whose token this is, and its roles"},
		func(_ context.Context, by account.User, _ *struct{}) (*reply[account.User], error) {
			return &reply[account.User]{Body: by}, nil
		})
}
