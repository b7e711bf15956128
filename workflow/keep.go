package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/keep"
)

// Fixity is the archive's backlog, the state of each store, and any known damage.
type Fixity = keep.Fixity

// The roles of a store.
const (
	MainStore   = keep.MainStore
	Replica     = keep.Replica
	UnusedStore = keep.UnusedStore
)

// StoreState says how complete one store is, when it was checked, and whether it can be reached.
type StoreState = keep.StoreState

// Purge is what came of purging an item.
type Purge = keep.Purge

// Backlog returns the subjects with events that the archive lacks.
func (s *Service) Backlog(ctx context.Context) ([]record.Subject, error) {
	return s.keeping.Backlog(ctx)
}

// StartAudit queues a check of every store. With repair, damaged files are replaced from a good copy.
func (s *Service) StartAudit(ctx context.Context, by account.User, repair bool) (*record.Audit, error) {
	return s.keeping.StartAudit(ctx, by, repair)
}

// Audit returns an audit as far as it has come.
func (s *Service) Audit(ctx context.Context, by account.User, id string) (*record.Audit, error) {
	return s.keeping.Audit(ctx, by, id)
}

// Fixity returns what the audits have found so far.
func (s *Service) Fixity(ctx context.Context, by account.User) (*Fixity, error) {
	return s.keeping.Fixity(ctx, by)
}

// PurgeItem destroys an item in every store: its masters, attachments, derivatives, description and history.
func (s *Service) PurgeItem(ctx context.Context, by account.User, id, reason string) (Purge, error) {
	return s.keeping.PurgeItem(ctx, by, id, reason)
}

// ResetReplica clears the record of what a replica holds, so that it is filled again.
func (s *Service) ResetReplica(ctx context.Context, by account.User, name string) error {
	return s.keeping.ResetReplica(ctx, by, name)
}
