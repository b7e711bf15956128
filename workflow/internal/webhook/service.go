// Package webhook tells other systems of events, by signed HTTP messages with retries.
//
// It knows an event only by its subject and type, and nothing of the use case that caused it.
package webhook

import (
	"platen/workflow/internal/core"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct{ env *core.Env }

// New returns the service, and registers the worker that sends messages.
func New(env *core.Env) *Service {
	s := &Service{env: env}
	core.AddWorker(env, queue, workers, &worker{service: s})

	return s
}
