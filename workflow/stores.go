package workflow

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
)

// keeper is a store that holds a copy of the archive: the main one, or a replica.
type keeper struct {
	name string
	main bool
	open func(context.Context) (blob.Store, error)

	mu      sync.Mutex
	reached *archive.Archive // nil until it has answered, and during an outage
}

func (k *keeper) archive() *archive.Archive {
	k.mu.Lock()
	defer k.mu.Unlock()

	return k.reached
}

// title names the store in a history.
func (k *keeper) title() string {
	if k.main {
		return "the main store"
	}

	return "the replica " + k.name
}

// newKeepers does not reach the replicas: one that is down must not keep Platen from starting.
func (s *Service) newKeepers() []*keeper {
	keepers := []*keeper{{name: s.store.String(), main: true, reached: s.archive, open: func(context.Context) (blob.Store, error) {
		return s.store, nil
	}}}

	for _, location := range s.config.Replicas {
		keepers = append(keepers, &keeper{name: blob.Name(location, s.config.ReplicaOptions()), open: func(ctx context.Context) (blob.Store, error) {
			store, err := blob.Open(ctx, location, s.config.ReplicaOptions())

			return courteous{store, s.readers}, err
		}})
	}

	return keepers
}

func (s *Service) replicas() []*keeper { return s.keepers[1:] }

// others returns the archives, besides one, that answered when they were last asked.
func (s *Service) others(besides *keeper) (archives []*archive.Archive) {
	for _, k := range s.keepers {
		if reached := k.archive(); k != besides && reached != nil {
			archives = append(archives, reached)
		}
	}

	return archives
}

// addStores makes the catalogue keep account of each store.
func (s *session) addStores() error {
	for _, k := range s.keepers {
		_, err := s.tx.Store(k.name)
		if errors.Is(err, ErrNotFound) {
			err = s.tx.AddStore(k.name, !k.main)
		}

		if err != nil {
			return err
		}
	}

	return nil
}

// contact returns a store's archive if it answers and is this installation's. It notes when an outage begins and ends.
func (s *Service) contact(ctx context.Context, k *keeper) (*archive.Archive, error) {
	reached, err := s.greet(ctx, k)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	k.mu.Lock()
	k.reached = reached
	k.mu.Unlock()

	return reached, errors.Join(err, s.noteOutage(ctx, k, err))
}

func (s *Service) contactAll(ctx context.Context) {
	for _, k := range s.keepers {
		_, _ = s.contact(ctx, k) // an outage is noted, and the others go on without it
	}
}

func (s *Service) greet(ctx context.Context, k *keeper) (*archive.Archive, error) {
	a := k.archive()
	if a == nil {
		store, err := k.open(ctx)
		if err != nil {
			return nil, err
		}
		a = archive.New(fenced{store})
	}

	identity, err := a.Identity(ctx)

	switch {
	case err == nil && identity.ID == s.identity.ID && (k.main || identity.Repository == s.identity.Repository):
		return a, nil
	case err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, archive.ErrDamaged):
		return nil, err
	}

	used, errUsed := view(ctx, s, system(), func(s *session) (bool, error) { return s.tx.HoldsCopies(k.name) })

	switch used = used || k.main; {
	case errUsed != nil:
		return nil, errUsed
	case err == nil && identity.ID != s.identity.ID:
		return nil, errors.New("it holds the archive of another installation; give another location")
	case err == nil || !used:
		return a, a.Create(ctx, s.identity)
	}

	// An identity that is damaged is for the audit to find. With no sign of the archive at all, the store is more likely away.
	if exists, err := a.Exists(ctx); err != nil || exists {
		return a, err
	}

	return nil, errors.New("it is empty, though it has held the archive; mount it, or if it is a new disk run `platen replica reset`")
}

func (s *Service) noteOutage(ctx context.Context, k *keeper, cause error) error {
	known, err := view(ctx, s, system(), func(s *session) (catalog.Store, error) { return s.tx.Store(k.name) })
	if err != nil || (known.Outage != "") == (cause != nil) {
		return err
	}

	return s.catalog.Update(ctx, func(tx *catalog.Tx) error {
		if cause == nil {
			s.log.Info("a store answers again", "store", k.name)

			return tx.SetOutage(k.name, "", database.Stamp(0).Time())
		}
		s.log.Warn("a store cannot be reached", "store", k.name, "error", cause)

		return tx.SetOutage(k.name, oneLine(cause.Error()), database.Now())
	})
}

// ResetReplica forgets what a replica is known to hold. One that is in use is then filled anew.
func (s *Service) ResetReplica(ctx context.Context, by account.User, name string) error {
	_, err := administer(ctx, s, by, func(s *session) (string, error) {
		if name == s.keepers[0].name {
			return name, fail(ErrConflict, "%s is the main store, not a replica", name)
		}

		stores, err := s.tx.Stores()
		if err == nil && !slices.ContainsFunc(stores, func(store catalog.Store) bool { return store.Name == name }) {
			err = fail(ErrNotFound, "no replica is called %s; `platen fixity` lists them", name)
		}

		if err != nil {
			return name, err
		}

		if err := s.tx.ForgetStore(name); err != nil {
			return name, fmt.Errorf("forgetting %s: %w", name, err)
		}

		return name, s.addStores()
	})

	return err
}
