// Package deliver receives files: one at a time, resumably, or as a folder, a package or a hot folder.
// It hashes and stores them, makes them pages or attachments of items, and closes their batch.
//
// It knows nothing of HTTP or tus, and leaves rendering, checking and archiving to the jobs that it queues.
package deliver

import (
	"github.com/riverqueue/river"

	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/keep"
)

// Service holds the use cases. Its methods check the user's permission.
type Service struct {
	env     *core.Env
	batches *batch.Service
	keeping *keep.Service
}

// New returns the service, and registers the worker that unpacks packages.
func New(env *core.Env, batches *batch.Service, keeping *keep.Service) *Service {
	s := &Service{env: env, batches: batches, keeping: keeping}
	core.AddWorker(env, unpackQueue, 1, river.WorkFunc(s.workUnpack))

	return s
}
