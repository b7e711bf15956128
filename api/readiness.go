package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
)

func (s *server) addReadiness() {
	handle(s, route{method: http.MethodGet, path: "/items/{id}/europeana", id: "get-readiness", summary: "Predict an item's tiers, with advice"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Readiness], error) {
			readiness, err := s.service.Readiness(ctx, by, in.ID)

			return convertedReply(readiness, err, schema.ReadinessOf)
		})

	handle(s, route{method: http.MethodGet, path: "/collections/{id}/europeana", id: "get-collection-readiness", summary: "The same for a collection"},
		func(ctx context.Context, by account.User, in *struct {
			IDParam
			Status record.Status `query:"status" enum:"draft,published,withdrawn" doc:"By default drafts and published items"`
		},
		) (*reply[schema.CollectionReadiness], error) {
			readiness, err := s.service.CollectionReadiness(ctx, by, in.ID, in.Status)

			return convertedReply(readiness, err, schema.CollectionReadinessOf)
		})
}
