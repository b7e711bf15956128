package workflow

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

	"platen/internal/config"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	// rebuildingFact is set while a catalogue is being filled, so that a rebuild that was cut short can go on.
	rebuildingFact = "rebuilding"

	loadedAtOnce = 100
	loaders      = 8
)

// Rebuilt is what a rebuild has done.
type Rebuilt struct {
	Read     map[string]int `json:"read"`     // objects, by kind
	Problems []string       `json:"problems"` // what could not be had whole
	Warnings []string       `json:"warnings"`
}

// rebuilder is a rebuild at work.
type rebuilder struct {
	*Service

	archives []*archive.Archive // the main one first
	whole    bool               // the catalogue was empty

	mu       sync.Mutex
	result   Rebuilt
	batches  map[string]bool // whether each is finished
	outdated map[catalog.Outdating]time.Time
	loaded   []record.Subject
}

// Rebuild fills an empty catalogue from the archive. With catchUp it takes a
// catalogue from a backup instead, and adds what the archive has had since. No server may be running.
func Rebuild(ctx context.Context, c config.Config, options Options, catchUp bool) (Rebuilt, error) {
	s, err := connect(ctx, c, options)
	if err != nil {
		return Rebuilt{}, err
	}
	defer func() { _ = s.Close() }()

	r := &rebuilder{
		Service: s, archives: []*archive.Archive{s.archive}, result: Rebuilt{Read: map[string]int{}, Problems: []string{}, Warnings: []string{}},
		batches: map[string]bool{}, outdated: map[catalog.Outdating]time.Time{},
	}

	for _, step := range []func(context.Context) error{
		func(ctx context.Context) error { return r.begin(ctx, catchUp) }, r.addReplicas, r.loadAll, r.relistAll, r.finish,
	} {
		if err := step(ctx); err != nil {
			return r.result, err
		}
	}

	return r.result, nil
}

func (r *rebuilder) begin(ctx context.Context, catchUp bool) (err error) {
	if r.identity, err = r.archive.Identity(ctx); errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no archive in %s; check --storage, and that its disk is mounted", r.store)
	} else if err != nil {
		return err
	}

	_, err = updateAlone(ctx, r.Service, system(), Edit{}, func(s *session) (map[string]string, error) {
		facts, errFacts := s.tx.AllFacts()
		used, errUsed := s.tx.HasObjects()

		id := cmp.Or(facts[installationFact], facts[rebuildingFact])

		switch r.whole = facts[installationFact] == ""; {
		case errFacts != nil || errUsed != nil:
			return nil, cmp.Or(errFacts, errUsed)
		case (id != "" || used) && id != s.identity.ID:
			return nil, fmt.Errorf("the database %s belongs to another archive than that in %s; give an empty one", s.db, s.store)
		case !r.whole && !catchUp:
			return nil, fmt.Errorf("the database %s is not empty; move it away first, or if it came from a backup give --catch-up", s.db)
		}

		return facts, cmp.Or(s.tx.SetFact(rebuildingFact, s.identity.ID), s.addStores())
	})

	return err
}

// addReplicas lets them stand in for what is damaged or missing in the main store.
func (r *rebuilder) addReplicas(ctx context.Context) error {
	for _, k := range r.replicas() {
		store, err := k.open(ctx)
		if err != nil {
			return fmt.Errorf("the replica cannot be read; mend that, or leave it out: %w", err)
		}

		if identity, err := archive.New(store).Identity(ctx); err == nil && identity.ID == r.identity.ID {
			r.archives = append(r.archives, archive.New(store))
		} else if !errors.Is(err, fs.ErrNotExist) {
			return cmp.Or(err, fmt.Errorf("%s holds the archive of another installation", store))
		}
	}

	return nil
}

func (r *rebuilder) problem(format string, args ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()

	if len(r.result.Problems) < mostReported {
		r.result.Problems = append(r.result.Problems, fmt.Sprintf(format, args...))
	}
}

// loadAll takes the kinds in an order in which each finds what it refers to.
func (r *rebuilder) loadAll(ctx context.Context) error {
	newer, err := r.survey(ctx)
	if err != nil {
		return err
	}

	for _, kind := range []string{record.SettingsKind, record.VocabularyKind, record.RecordKind, record.BatchKind, record.ItemKind, record.EditKind} {
		// Vocabularies share terms and records share relations, so all of a kind are put in together, in the order of their last changes.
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
		r.problem("%s of the kind %q, which this Platen does not know, were left out", counted(len(unknown), "object"), kind)
	}

	return nil
}

// survey returns, by kind, the objects that have versions which the catalogue lacks.
func (r *rebuilder) survey(ctx context.Context) (map[string][]archive.Found, error) {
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

	if err := r.passOverKnown(ctx, stored); err != nil {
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

// passOverKnown takes from stored the objects whose last version the catalogue has.
func (r *rebuilder) passOverKnown(ctx context.Context, stored map[record.Subject]archive.Found) error {
	for after := record.Subject(""); ; {
		ledgers, err := view(ctx, r.Service, system(), func(s *session) ([]catalog.Ledger, error) { return s.tx.Ledgers(after, 1000) })
		if err != nil || len(ledgers) == 0 {
			return err
		}

		for _, known := range ledgers {
			found, isStored := stored[known.Subject]

			if after = known.Subject; !isStored && len(known.Inventories) > 0 {
				r.problem("%s is in the database and not in the archive", known.Subject)
			} else if same, err := r.archive.EndsWith(ctx, found, known.Inventories); err != nil {
				return err
			} else if same && !r.whole {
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
			if loaded[i], err = archive.Load(working, found, r.archives...); errors.Is(err, archive.ErrNoGoodCopy) {
				r.problem("%s was left out: %v", found.Subject, err)

				return nil
			} else if err != nil {
				return err
			}

			return r.recoverPreviews(working, loaded[i])
		})
	}

	if err := workers.Wait(); err != nil {
		return err
	}

	loaded = slices.DeleteFunc(loaded, func(l *archive.Loaded) bool { return l == nil })
	slices.SortStableFunc(loaded, func(a, b *archive.Loaded) int { return a.LastEvent().At.Compare(b.LastEvent().At) })

	_, err := updateAlone(ctx, r.Service, system(), Edit{}, func(s *session) (int, error) { return len(loaded), r.putAll(s, loaded) })

	if len(r.loaded)%10_000 < len(loaded) && len(r.loaded) >= 10_000 {
		r.log.Info("reading the archive", "objects", len(r.loaded))
	}

	return err
}

// finish queues the work that was waiting, and only then lets a server take the catalogue.
func (r *rebuilder) finish(ctx context.Context) error {
	if err := r.reportIncoming(ctx); err != nil {
		return err
	}

	_, err := updateAlone(ctx, r.Service, system(), Edit{}, func(s *session) (Rebuilt, error) {
		if err := s.queueUnfinished(); err != nil {
			return r.result, err
		}

		return r.result, cmp.Or(s.tx.SetFact(installationFact, s.identity.ID), s.tx.DeleteFact(rebuildingFact))
	})

	return err
}

// reportIncoming tells of acknowledged files that had not reached their object when the catalogue was lost or copied.
func (r *rebuilder) reportIncoming(ctx context.Context) error {
	ids, err := r.archive.Incoming(ctx)
	if err != nil {
		return err
	}

	_, err = view(ctx, r.Service, system(), func(s *session) ([]string, error) {
		for _, id := range ids {
			if _, err := s.claimOn(id); errors.Is(err, ErrNotFound) {
				r.result.Warnings = append(r.result.Warnings, archive.IncomingKey(id)+
					" was never archived and nothing says whose it is; unless a crash left it, deliver it again")
			} else if err != nil {
				return nil, err
			}
		}

		waiting, err := s.tx.Waiting()
		for _, file := range waiting {
			if _, isThere := slices.BinarySearch(ids, file.ID); !isThere {
				r.problem("%s was not yet archived, and %s is not in this store; copy it here from the old one", file.Name, file.Location)
			}
		}

		return ids, err
	})

	return err
}
