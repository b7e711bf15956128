// Package publish publishes and withdraws items and records, and says beforehand what would block that.
//
// It knows nothing of how published things are served.
package publish

import (
	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }
