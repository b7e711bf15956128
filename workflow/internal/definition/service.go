// Package definition keeps the description profiles, capture profiles and workflows:
// the built-in ones, and those that an institution has added.
//
// It knows nothing of items, and does not apply what it keeps.
package definition

import (
	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }
