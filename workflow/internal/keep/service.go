// Package keep preserves what the catalogue holds: it writes OCFL versions, fills
// replicas, audits and repairs every copy, and purges.
//
// It knows nothing of how a file was delivered or how it is served.
package keep

import (
	"context"
	"sync"

	"github.com/riverqueue/river"

	"platen/workflow/internal/core"
)

// Service holds the use cases and the background work.
type Service struct {
	env       *core.Env
	stores    *storeSet
	checker   *checker
	receiving receiving
}

// New returns the service, and registers its workers.
func New(env *core.Env) *Service {
	stores := newStoreSet(env)
	s := &Service{env: env, stores: stores, checker: &checker{env: env, stores: stores}}

	core.AddWorker(env, core.ArchiveQueue, archiveWorkers, river.WorkFunc(s.workArchive))
	core.AddWorker(env, core.ArchiveQueue, archiveWorkers, river.WorkFunc(s.workErase))
	core.AddWorker(env, auditQueue, 1, river.WorkFunc(s.workAudit))

	return s
}

// Run does the work that is not queued, until ctx ends.
func (s *Service) Run(ctx context.Context) {
	var loops sync.WaitGroup
	defer loops.Wait()

	loops.Go(func() { s.stores.runLog(ctx) })
	loops.Go(func() { s.runScheduledAudit(ctx) })

	for _, replica := range s.stores.replicas() {
		loops.Go(func() { s.stores.runReplication(ctx, replica) })
	}

	if s.env.DB.IsPostgres() {
		loops.Go(func() { s.postponeReceivingItems(ctx) })
	}
}

// Drain archives and copies what is still waiting, before the process stops.
func (s *Service) Drain(ctx context.Context) {
	if err := s.archiveEverything(ctx); err != nil {
		s.env.Log.Warn("some changes will be archived after the next start", "error", err)
	}

	s.stores.drainReplicas(ctx)
	s.stores.writeLog(ctx)
}
