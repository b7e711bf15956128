// Package bulk changes many items as one edit that can be undone: imports of
// sheets and records, find and replace, and records fetched from a library catalogue.
//
// It knows nothing of scans or batches, and never publishes.
package bulk

import (
	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service.
func New(env *core.Env) *Service { return &Service{env: env} }
