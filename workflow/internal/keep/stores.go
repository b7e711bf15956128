package keep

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
	"platen/workflow/internal/core"
)

// location is a store that holds a copy of the archive: the main one, or a replica.
type location struct {
	name string
	main bool
	open func(context.Context) (blob.Store, error)

	mu      sync.Mutex
	reached *archive.Archive // nil until it has answered, and during an outage
}

func (loc *location) archive() *archive.Archive {
	loc.mu.Lock()
	defer loc.mu.Unlock()

	return loc.reached
}

// title names the store in a history.
func (loc *location) title() string {
	if loc.main {
		return "the main store"
	}

	return "the replica " + loc.name
}

// storeSet is the stores that hold the archive, and the work that concerns all of them.
type storeSet struct {
	env       *core.Env
	locations []*location // the main store, and then the replicas
	routine   routineLog
}

// newStoreSet does not contact the replicas: one that is down must not keep Platen from starting.
func newStoreSet(env *core.Env) *storeSet {
	openMain := func(context.Context) (blob.Store, error) { return env.Store, nil }
	locations := []*location{{name: env.Store.String(), main: true, open: openMain, reached: env.Archive}}
	options := env.Config.ReplicaOptions()

	for _, address := range env.Config.Replicas {
		open := func(ctx context.Context) (blob.Store, error) {
			store, err := blob.Open(ctx, address, options)
			if err != nil {
				return nil, err
			}

			return env.Readers.Throttle(store), nil
		}

		locations = append(locations, &location{name: blob.Name(address, options), open: open})
	}

	return &storeSet{env: env, locations: locations}
}

func (s *storeSet) main() *location { return s.locations[0] }

func (s *storeSet) replicas() []*location { return s.locations[1:] }

// others returns the archives, besides one, that answered when they were last asked.
func (s *storeSet) others(besides *location) (archives []*archive.Archive) {
	for _, loc := range s.locations {
		if reached := loc.archive(); loc != besides && reached != nil {
			archives = append(archives, reached)
		}
	}

	return archives
}

// AddStores registers each store in the catalogue.
func (s *Service) AddStores(tx *core.Tx) error {
	for _, loc := range s.stores.locations {
		_, err := tx.Catalog.Store(loc.name)
		if errors.Is(err, core.ErrNotFound) {
			err = tx.Catalog.AddStore(loc.name, !loc.main)
		}

		if err != nil {
			return err
		}
	}

	return nil
}

// contact returns a store's archive if it answers and is this installation's. It records when an outage begins and ends.
func (s *storeSet) contact(ctx context.Context, loc *location) (*archive.Archive, error) {
	reached, err := s.verifyStore(ctx, loc)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	loc.mu.Lock()
	loc.reached = reached
	loc.mu.Unlock()

	errRecording := s.recordOutage(ctx, loc, err)

	return reached, errors.Join(err, errRecording)
}

func (s *storeSet) contactAll(ctx context.Context) {
	for _, loc := range s.locations {
		_, _ = s.contact(ctx, loc) // an outage is noted, and the others go on without it
	}
}

// verifyStore opens a store if need be, and checks that it holds this installation's archive. It sets up one that is new.
func (s *storeSet) verifyStore(ctx context.Context, loc *location) (*archive.Archive, error) {
	a := loc.archive()
	if a == nil {
		store, err := loc.open(ctx)
		if err != nil {
			return nil, err
		}

		a = core.NewArchive(store)
	}

	identity, err := a.Identity(ctx)

	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, archive.ErrDamaged):
		return s.verifyUnidentified(ctx, loc, a)
	case err != nil:
		return nil, err
	case identity.ID != s.env.Identity.ID:
		return nil, errors.New("it holds the archive of another installation; give another location")
	case loc.main || identity.Repository == s.env.Identity.Repository:
		return a, nil
	default:
		return a, a.Create(ctx, s.env.Identity)
	}
}

// verifyUnidentified tells a new store from one that has lost its identity file or is not mounted.
func (s *storeSet) verifyUnidentified(ctx context.Context, loc *location, a *archive.Archive) (*archive.Archive, error) {
	used, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (bool, error) { return tx.Catalog.HoldsCopies(loc.name) })
	if err != nil {
		return nil, err
	}

	if !used && !loc.main {
		return a, a.Create(ctx, s.env.Identity)
	}

	// A damaged identity is for the audit to find. If no file of the archive is there, the store is more likely not mounted.
	exists, err := a.Exists(ctx)
	if err != nil || exists {
		return a, err
	}

	return nil, errors.New("it is empty, though it has held the archive; mount it, or if it is a new disk run `platen replica reset`")
}

// ReplicaContact says whether a replica answered.
type ReplicaContact struct {
	Name string
	Err  error
}

// ContactReplicas asks each replica whether it answers and holds this installation's archive.
func (s *Service) ContactReplicas(ctx context.Context) (contacts []ReplicaContact) {
	for _, loc := range s.stores.replicas() {
		_, err := s.stores.contact(ctx, loc)
		contacts = append(contacts, ReplicaContact{Name: loc.name, Err: err})
	}

	return contacts
}

// OpenReplicas opens each replica's store, and does not check what it holds.
func (s *Service) OpenReplicas(ctx context.Context) (stores []blob.Store, _ error) {
	for _, loc := range s.stores.replicas() {
		store, err := loc.open(ctx)
		if err != nil {
			return nil, err
		}

		stores = append(stores, store)
	}

	return stores, nil
}

func (s *storeSet) recordOutage(ctx context.Context, loc *location, cause error) error {
	known, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (catalog.Store, error) { return tx.Catalog.Store(loc.name) })
	if err != nil || (known.Outage != "") == (cause != nil) {
		return err
	}

	return s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
		if cause == nil {
			s.env.Log.Info("a store answers again", "store", loc.name)

			return tx.SetOutage(loc.name, "", database.Stamp(0).Time())
		}

		s.env.Log.Warn("a store cannot be reached", "store", loc.name, "error", cause)

		return tx.SetOutage(loc.name, core.OneLine(cause.Error()), database.Now())
	})
}

// ResetReplica forgets what a replica is known to hold. One that is in use is then filled anew.
func (s *Service) ResetReplica(ctx context.Context, by account.User, name string) error {
	_, err := core.Administer(ctx, s.env, by, func(tx *core.Tx) (string, error) {
		if name == s.stores.main().name {
			return name, core.Fail(core.ErrConflict, "%s is the main store, not a replica", name)
		}

		stores, err := tx.Catalog.Stores()
		if err != nil {
			return "", err
		}

		if !slices.ContainsFunc(stores, func(store catalog.Store) bool { return store.Name == name }) {
			return name, core.Fail(core.ErrNotFound, "no replica is called %s; `platen fixity` lists them", name)
		}

		if err := tx.Catalog.ForgetStore(name); err != nil {
			return name, fmt.Errorf("forgetting %s: %w", name, err)
		}

		return name, s.AddStores(tx)
	})

	return err
}
