// Package public gives things out: published items and records, images, manifests,
// PDFs and harvests to anyone, and previews and exports to staff.
//
// It changes nothing but the cache of pyramids, and knows nothing of HTTP.
package public

import (
	"platen/imaging/iiif"
	"platen/workflow/internal/core"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/listing"
)

// Service holds the use cases for staff. Public has those that need no user.
type Service struct {
	env         *core.Env
	listings    *listing.Service
	derivatives *derivative.Service
	scaling     *iiif.Budget
}

// New returns the service.
func New(env *core.Env, listings *listing.Service, derivatives *derivative.Service) *Service {
	return &Service{env: env, listings: listings, derivatives: derivatives, scaling: iiif.NewBudget()}
}
