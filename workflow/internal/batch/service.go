// Package batch follows a delivery through its workflow: the automatic checks,
// the review, who has which step, and the tasks, receipts and reports.
//
// It does not receive files or do the work of a step; deliver and steprun do.
package batch

import (
	"github.com/riverqueue/river"

	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service, and registers the worker that runs the checks.
func New(env *core.Env) *Service {
	s := &Service{env: env}
	core.AddWorker(env, checkQueue, 1, river.WorkFunc(s.workCheck))

	return s
}
