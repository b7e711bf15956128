// Package edit reads and changes one item or record at a time: fields, relations, page order,
// settings, revisions and vocabularies. It also finds items for staff.
//
// It knows nothing of deliveries, batch steps or the act of publishing.
package edit

import (
	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }
