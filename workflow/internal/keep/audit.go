package keep

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/riverqueue/river"
	"golang.org/x/sync/errgroup"

	"platen/internal/account"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	auditQueue = "audit"

	// MaxReported bounds a list of damage or of repairs.
	MaxReported = 1000
)

// auditJob checks every stored byte at full speed. A retry continues with the copies that have not been checked since
// the audit began.
type auditJob struct {
	Audit string `json:"audit"`
}

func (auditJob) Kind() string { return "audit" }

func (auditJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: auditQueue} }

// StartAudit queues a check of every store. With repair, it also repairs what it finds.
func (s *Service) StartAudit(ctx context.Context, by account.User, repair bool) (*record.Audit, error) {
	if err := core.CheckAdministrator(by); err != nil {
		return nil, err
	}

	return core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.Audit, error) {
		audit := &record.Audit{
			ID: ident.New(), Agent: by.Name, Repair: repair, StartedAt: tx.Now,
			Damaged: []record.Damage{}, Repaired: []record.Repair{}, Outages: []record.Outage{},
		}
		if err := tx.Catalog.SaveAudit(audit); err != nil {
			return nil, err
		}

		return audit, tx.Enqueue(auditJob{Audit: audit.ID})
	})
}

// Audit returns an audit with its progress so far.
func (s *Service) Audit(ctx context.Context, by account.User, id string) (*record.Audit, error) {
	if err := core.CheckAdministrator(by); err != nil {
		return nil, err
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) (*record.Audit, error) { return tx.Catalog.Audit(id) })
}

// auditor runs one audit.
type auditor struct {
	*checker

	mu    sync.Mutex
	audit *record.Audit
	sound []record.Subject // checked, and not yet recorded
}

func (s *Service) workAudit(ctx context.Context, job *river.Job[auditJob]) error {
	audit, err := s.Audit(ctx, core.System(), job.Args.Audit)
	if err != nil || !audit.FinishedAt.IsZero() {
		return err
	}

	a := &auditor{checker: s.checker, audit: audit}
	audit.Outages = []record.Outage{}

	s.stores.contactAll(ctx)

	for _, loc := range s.stores.locations {
		if err := a.checkStore(ctx, loc); err != nil {
			return err
		}
	}

	s.stores.writeLog(ctx)

	_, err = core.Update(ctx, s.env, core.System(), core.Edit{}, func(tx *core.Tx) (_ *record.Audit, err error) {
		audit.Damaged, err = s.stores.knownDamage(tx)
		if err != nil {
			return nil, err
		}

		audit.FinishedAt = tx.Now

		return audit, tx.Catalog.SaveAudit(audit)
	})

	return err
}

// checkStore fails only if the catalogue does. A store that fails is an outage.
func (a *auditor) checkStore(ctx context.Context, loc *location) error {
	swept, err := a.contactAndSweep(ctx, loc)
	a.addResult(ctx, loc, "", swept, err)

	for after := record.Subject(""); loc.archive() != nil; {
		some, err := core.View(ctx, a.env, core.System(), func(tx *core.Tx) ([]catalog.Copy, error) {
			return tx.Catalog.CopiesUnchecked(loc.name, a.audit.StartedAt, after, copiesAtOnce)
		})
		if err != nil || len(some) == 0 {
			return err
		}

		if err := a.checkAll(ctx, loc, some); err != nil {
			return err
		}

		after = some[len(some)-1].Subject
	}

	return ctx.Err()
}

func (a *auditor) contactAndSweep(ctx context.Context, loc *location) (checkResult, error) {
	if _, err := a.stores.contact(ctx, loc); err != nil {
		return checkResult{}, err
	}

	return a.sweep(ctx, loc, a.audit.Repair)
}

func (a *auditor) checkAll(ctx context.Context, loc *location, some []catalog.Copy) error {
	var workers errgroup.Group

	readers := min(runtime.GOMAXPROCS(0), 8)
	workers.SetLimit(readers)

	for _, c := range some {
		workers.Go(func() error {
			result, err := a.checkCopy(ctx, loc, c, archive.Checking{Readers: readers}, a.audit.Repair)
			a.addResult(ctx, loc, c.Subject, result, err)

			return nil
		})
	}

	_ = workers.Wait() // their errors are in the audit

	// Record what was checked even if the audit was stopped.
	err := a.env.Catalog.Update(context.WithoutCancel(ctx), func(tx *catalog.Tx) error {
		if err := tx.SetSound(loc.name, a.sound, database.Now()); err != nil {
			return err
		}

		return tx.SaveAudit(a.audit)
	})
	if err != nil {
		return fmt.Errorf("saving the progress of audit %s: %w", a.audit.ID, err)
	}

	a.sound = nil

	return ctx.Err()
}

func (a *auditor) addResult(ctx context.Context, loc *location, subject record.Subject, result checkResult, failure error) {
	a.mu.Lock()
	defer a.mu.Unlock()

	if ctx.Err() != nil && failure != nil {
		return
	}

	a.audit.Checked += result.Files
	a.audit.Bytes += result.Bytes
	a.audit.Repaired = append(a.audit.Repaired, result.repaired[:min(len(result.repaired), MaxReported-len(a.audit.Repaired))]...)

	if result.sound {
		a.sound = append(a.sound, subject)
	}

	if failure != nil && !slices.ContainsFunc(a.audit.Outages, func(o record.Outage) bool { return o.Store == loc.name }) {
		a.audit.Outages = append(a.audit.Outages, record.Outage{Store: loc.name, Cause: core.OneLine(failure.Error())})
	}

	// If the store is down, skip its other copies.
	if failure != nil && loc.archive() != nil {
		_, _ = a.stores.contact(ctx, loc)
	}
}

// knownDamage returns what was last found damaged in the stores that are in use, and has not been repaired.
func (s *storeSet) knownDamage(tx *core.Tx) ([]record.Damage, error) {
	all := []record.Damage{}

	for _, loc := range s.locations {
		store, err := tx.Catalog.Store(loc.name)
		if err != nil {
			return nil, err
		}

		copies, err := tx.Catalog.CopiesDamaged(loc.name, MaxReported)
		if err != nil {
			return nil, err
		}

		all = append(all, store.Damage...)
		for _, c := range copies {
			all = append(all, c.Damage...)
		}
	}

	return all[:min(len(all), MaxReported)], nil
}
