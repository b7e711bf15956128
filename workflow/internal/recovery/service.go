// Package recovery is for operators: it rebuilds the catalogue from the archive,
// restores a backup, diagnoses an installation, and reports failed jobs and gauges.
//
// It never writes an object to the archive, and knows nothing of flags or terminals.
package recovery

import (
	"platen/workflow/internal/core"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/keep"
)

// Service holds the use cases.
type Service struct {
	env         *core.Env
	derivatives *derivative.Service
	keeping     *keep.Service
}

// New returns the service.
func New(env *core.Env, derivatives *derivative.Service, keeping *keep.Service) *Service {
	return &Service{env: env, derivatives: derivatives, keeping: keeping}
}
