// Package steprun completes a step of a batch, with the work that the step stands for:
// closing the delivery, ending the review, approving or publishing.
//
// It is apart from batch because it calls deliver and publish, which both call batch. It keeps no state of its own.
package steprun

import (
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/deliver"
)

// Service holds the use case. It checks the user's permission.
type Service struct {
	env        *core.Env
	batches    *batch.Service
	deliveries *deliver.Service
}

// New returns the service.
func New(env *core.Env, batches *batch.Service, deliveries *deliver.Service) *Service {
	return &Service{env: env, batches: batches, deliveries: deliveries}
}
