package recovery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/deliver"
	"platen/workflow/internal/keep"
)

const (
	loadedAtOnce = 100
	loaders      = 8
)

// Rebuilt is what a rebuild has done.
type Rebuilt struct {
	Read     map[string]int `json:"read"`     // objects, by kind
	Problems []string       `json:"problems"` // what could not be had whole
	Warnings []string       `json:"warnings"`
}

// rebuilder runs one rebuild.
type rebuilder struct {
	*Service

	archives  []*archive.Archive // the main one first
	fromEmpty bool               // the catalogue was empty

	mu       sync.Mutex
	result   Rebuilt
	batches  map[string]bool // whether each is finished
	outdated map[catalog.Outdating]time.Time
	loaded   []record.Subject
}

// Rebuild fills an empty catalogue from the archive. With catchUp it takes a
// catalogue from a backup instead, and adds what the archive has had since. No server may be running.
func (s *Service) Rebuild(ctx context.Context, catchUp bool) (Rebuilt, error) {
	r := &rebuilder{
		Service: s, archives: []*archive.Archive{s.env.Archive}, result: Rebuilt{Read: map[string]int{}, Problems: []string{}, Warnings: []string{}},
		batches: map[string]bool{}, outdated: map[catalog.Outdating]time.Time{},
	}

	if err := r.begin(ctx, catchUp); err != nil {
		return r.result, err
	}

	for _, step := range []func(context.Context) error{r.addReplicas, r.loadAll, r.relistAll, r.finish} {
		if err := step(ctx); err != nil {
			return r.result, err
		}
	}

	return r.result, nil
}

func (r *rebuilder) begin(ctx context.Context, catchUp bool) error {
	identity, err := r.env.Archive.Identity(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no archive in %s; check --storage, and that its disk is mounted", r.env.Store)
	}

	if err != nil {
		return err
	}

	r.env.Identity = identity

	return core.UpdateAloneAsSystem(ctx, r.env, func(tx *core.Tx) error {
		if err := r.checkDatabase(tx, catchUp); err != nil {
			return err
		}

		if err := tx.Catalog.SetFact(core.RebuildingKey, identity.ID); err != nil {
			return err
		}

		return r.keeping.AddStores(tx)
	})
}

// checkDatabase refuses a database that is another archive's, or that is not empty unless catchUp is given. It sets fromEmpty.
func (r *rebuilder) checkDatabase(tx *core.Tx, catchUp bool) error {
	settings, err := tx.Catalog.AllFacts()
	if err != nil {
		return err
	}

	used, err := tx.Catalog.HasObjects()
	if err != nil {
		return err
	}

	id := cmp.Or(settings[core.InstallationKey], settings[core.RebuildingKey])
	if (id != "" || used) && id != r.env.Identity.ID {
		return fmt.Errorf("the database %s belongs to another archive than that in %s; give an empty one", r.env.DB, r.env.Store)
	}

	r.fromEmpty = settings[core.InstallationKey] == ""
	if !r.fromEmpty && !catchUp {
		return fmt.Errorf("the database %s is not empty; move it away first, or if it came from a backup give --catch-up", r.env.DB)
	}

	return nil
}

// addReplicas uses the replicas for what is damaged or missing in the main store.
func (r *rebuilder) addReplicas(ctx context.Context) error {
	stores, err := r.keeping.OpenReplicas(ctx)
	if err != nil {
		return fmt.Errorf("the replica cannot be read; mend that, or leave it out: %w", err)
	}

	for _, store := range stores {
		replica := archive.New(store)

		identity, err := replica.Identity(ctx)

		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return err
		case identity.ID != r.env.Identity.ID:
			return fmt.Errorf("%s holds the archive of another installation", store)
		}

		r.archives = append(r.archives, replica)
	}

	return nil
}

func (r *rebuilder) problem(format string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()

	if len(r.result.Problems) < keep.MaxReported {
		r.result.Problems = append(r.result.Problems, fmt.Sprintf(format, args...))
	}
}

// loadAll loads the kinds in an order in which each finds what it refers to.
func (r *rebuilder) loadAll(ctx context.Context) error {
	newer, err := r.findNewer(ctx)
	if err != nil {
		return err
	}

	for _, kind := range []string{record.SettingsKind, record.VocabularyKind, record.RecordKind, record.BatchKind, record.ItemKind, record.EditKind} {
		// Vocabularies share terms and records share relations, so all of a kind are loaded together, in the order of
		// their last changes.
		atOnce := loadedAtOnce
		if kind == record.VocabularyKind || kind == record.RecordKind {
			atOnce = max(1, len(newer[kind]))
		}

		for some := range slices.Chunk(newer[kind], atOnce) {
			if err := r.load(ctx, some); err != nil {
				return err
			}
		}

		delete(newer, kind)
	}

	for kind, unknown := range newer {
		r.problem("%s of the kind %q, which this Platen does not know, were left out", core.Counted(len(unknown), "object"), kind)
	}

	return nil
}

// findNewer returns, by kind, the objects that have versions which the catalogue lacks.
func (r *rebuilder) findNewer(ctx context.Context) (map[string][]archive.Found, error) {
	stored := map[record.Subject]archive.Found{}

	// The main store decides where it has an object: a replica may still hold one that has been purged.
	for _, a := range r.archives {
		err := a.Sweep(ctx, func(found archive.Found) error {
			if _, seen := stored[found.Subject]; !seen && found.Last > 0 {
				stored[found.Subject] = found
			}

			return nil
		}, func(record.Damage) {})
		if err != nil {
			return nil, err
		}
	}

	if err := r.dropKnown(ctx, stored); err != nil {
		return nil, err
	}

	newer := map[string][]archive.Found{}

	for subject, found := range stored {
		kind, _ := subject.Split()
		newer[kind] = append(newer[kind], found)
	}

	for _, found := range newer {
		slices.SortFunc(found, func(a, b archive.Found) int { return cmp.Compare(a.Subject, b.Subject) })
	}

	return newer, nil
}

// dropKnown takes from stored the objects whose last version the catalogue has.
func (r *rebuilder) dropKnown(ctx context.Context, stored map[record.Subject]archive.Found) error {
	for after := record.Subject(""); ; {
		ledgers, err := core.View(ctx, r.env, core.System(), func(tx *core.Tx) ([]catalog.Ledger, error) { return tx.Catalog.Ledgers(after, 1000) })
		if err != nil || len(ledgers) == 0 {
			return err
		}

		for _, known := range ledgers {
			found, isStored := stored[known.Subject]

			after = known.Subject
			if !isStored && len(known.Inventories) > 0 {
				r.problem("%s is in the database and not in the archive", known.Subject)

				continue
			}

			same, err := r.env.Archive.EndsWith(ctx, found, known.Inventories)
			if err != nil {
				return fmt.Errorf("comparing %s with the archive: %w", known.Subject, err)
			}

			if same && !r.fromEmpty {
				delete(stored, known.Subject)
			}
		}
	}
}

func (r *rebuilder) load(ctx context.Context, some []archive.Found) error {
	loaded := make([]*archive.Loaded, len(some))

	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(loaders)

	for i, found := range some {
		workers.Go(func() (err error) {
			loaded[i], err = archive.Load(working, found, r.archives...)
			if errors.Is(err, archive.ErrNoGoodCopy) {
				r.problem("%s was left out: %v", found.Subject, err)

				return nil
			}

			if err != nil {
				return fmt.Errorf("reading %s from the archive: %w", found.Subject, err)
			}

			return r.recoverPreviews(working, loaded[i])
		})
	}

	if err := workers.Wait(); err != nil {
		return err
	}

	loaded = slices.DeleteFunc(loaded, func(l *archive.Loaded) bool { return l == nil })
	slices.SortStableFunc(loaded, func(a, b *archive.Loaded) int { return a.LastEvent().At.Compare(b.LastEvent().At) })

	if err := core.UpdateAloneAsSystem(ctx, r.env, func(tx *core.Tx) error { return r.putAll(tx, loaded) }); err != nil {
		return err
	}

	if len(r.loaded)%10_000 < len(loaded) && len(r.loaded) >= 10_000 {
		r.env.Log.Info("reading the archive", "objects", len(r.loaded))
	}

	return nil
}

// finish queues the work that was waiting, and only then lets a server use the catalogue.
func (r *rebuilder) finish(ctx context.Context) error {
	if err := r.reportIncoming(ctx); err != nil {
		return err
	}

	return core.UpdateAloneAsSystem(ctx, r.env, func(tx *core.Tx) error {
		if err := queueUnfinished(tx); err != nil {
			return fmt.Errorf("queueing unfinished work: %w", err)
		}

		if err := tx.Catalog.SetFact(core.InstallationKey, r.env.Identity.ID); err != nil {
			return err
		}

		return tx.Catalog.DeleteFact(core.RebuildingKey)
	})
}

// reportIncoming reports acknowledged files that had not reached their object when the catalogue was lost or copied.
func (r *rebuilder) reportIncoming(ctx context.Context) error {
	ids, err := r.env.Archive.Incoming(ctx)
	if err != nil {
		return fmt.Errorf("listing the incoming area: %w", err)
	}

	return core.Check(ctx, r.env, core.System(), func(tx *core.Tx) error {
		for _, id := range ids {
			if _, err := deliver.LocationOfIncoming(tx, id); errors.Is(err, core.ErrNotFound) {
				r.result.Warnings = append(r.result.Warnings, archive.IncomingKey(id)+
					" was never archived and nothing says whose it is; unless a crash left it, deliver it again")
			} else if err != nil {
				return err
			}
		}

		waiting, err := tx.Catalog.Waiting()
		if err != nil {
			return err
		}

		for _, file := range waiting {
			if _, isThere := slices.BinarySearch(ids, file.ID); !isThere {
				r.problem("%s was not yet archived, and %s is not in this store; copy it here from the old one", file.Name, file.Location)
			}
		}

		return nil
	})
}
