package workflow

import (
	"cmp"
	"context"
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
)

const (
	auditQueue = "audit"

	// mostReported bounds a list of damage or of repairs.
	mostReported = 1000
)

// auditJob checks every stored byte at full speed. Run again, it goes on with what has not been checked since it began.
type auditJob struct {
	Audit string `json:"audit"`
}

func (auditJob) Kind() string { return "audit" }

func (auditJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: auditQueue} }

// StartAudit has every store checked now, and with repair, mended.
func (s *Service) StartAudit(ctx context.Context, by account.User, repair bool) (*record.Audit, error) {
	if err := CheckAdministrator(by); err != nil {
		return nil, err
	}

	return update(ctx, s, by, Edit{}, func(s *session) (*record.Audit, error) {
		audit := &record.Audit{
			ID: ident.New(), Agent: by.Name, Repair: repair, StartedAt: s.now,
			Damaged: []record.Damage{}, Repaired: []record.Repair{}, Outages: []record.Outage{},
		}
		if err := s.tx.SaveAudit(audit); err != nil {
			return nil, err
		}

		return audit, s.queue.Add(s.tx.DB(), auditJob{Audit: audit.ID})
	})
}

// Audit returns an audit as far as it has come.
func (s *Service) Audit(ctx context.Context, by account.User, id string) (*record.Audit, error) {
	if err := CheckAdministrator(by); err != nil {
		return nil, err
	}

	return view(ctx, s, by, func(s *session) (*record.Audit, error) { return s.tx.Audit(id) })
}

// auditor is one audit at work.
type auditor struct {
	*Service

	mu    sync.Mutex
	audit *record.Audit
	sound []record.Subject // checked, and not yet noted
}

func (s *Service) workAudit(ctx context.Context, job *river.Job[auditJob]) error {
	audit, err := s.Audit(ctx, system(), job.Args.Audit)
	if err != nil || !audit.FinishedAt.IsZero() {
		return err
	}

	a := &auditor{Service: s, audit: audit}
	audit.Outages = []record.Outage{}

	s.contactAll(ctx)

	for _, k := range s.keepers {
		if err := a.checkStore(ctx, k); err != nil {
			return err
		}
	}
	s.writeLog(ctx)

	_, err = update(ctx, s, system(), Edit{}, func(s *session) (_ *record.Audit, err error) {
		if audit.Damaged, err = s.damage(); err != nil {
			return nil, err
		}
		audit.FinishedAt = s.now

		return audit, s.tx.SaveAudit(audit)
	})

	return err
}

// checkStore fails only if the catalogue does. A store that fails is an outage.
func (a *auditor) checkStore(ctx context.Context, k *keeper) error {
	var swept checked

	_, err := a.contact(ctx, k)
	if err == nil {
		swept, err = a.sweep(ctx, k, a.audit.Repair)
	}
	a.enter(ctx, k, "", swept, err)

	for after := record.Subject(""); k.archive() != nil; {
		some, err := view(ctx, a.Service, system(), func(s *session) ([]catalog.Copy, error) {
			return s.tx.CopiesUnchecked(k.name, a.audit.StartedAt, after, copiesAtOnce)
		})
		if err != nil || len(some) == 0 {
			return err
		}

		if err := a.checkAll(ctx, k, some); err != nil {
			return err
		}
		after = some[len(some)-1].Subject
	}

	return ctx.Err()
}

func (a *auditor) checkAll(ctx context.Context, k *keeper, some []catalog.Copy) error {
	var workers errgroup.Group

	readers := min(runtime.GOMAXPROCS(0), 8)
	workers.SetLimit(readers)

	for _, c := range some {
		workers.Go(func() error {
			result, err := a.checkCopy(ctx, k, c, archive.Checking{Readers: readers}, a.audit.Repair)
			a.enter(ctx, k, c.Subject, result, err)

			return nil
		})
	}
	_ = workers.Wait() // their errors are in the audit

	// What was checked before a stop is noted all the same.
	err := a.catalog.Update(context.WithoutCancel(ctx), func(tx *catalog.Tx) error {
		return cmp.Or(tx.SetSound(k.name, a.sound, database.Now()), tx.SaveAudit(a.audit))
	})
	a.sound = nil

	return cmp.Or(err, ctx.Err())
}

func (a *auditor) enter(ctx context.Context, k *keeper, subject record.Subject, result checked, failure error) {
	a.mu.Lock()
	defer a.mu.Unlock()

	if ctx.Err() != nil && failure != nil {
		return
	}

	a.audit.Checked, a.audit.Bytes = a.audit.Checked+result.Files, a.audit.Bytes+result.Bytes
	a.audit.Repaired = append(a.audit.Repaired, result.repaired[:min(len(result.repaired), mostReported-len(a.audit.Repaired))]...)

	if result.sound {
		a.sound = append(a.sound, subject)
	}

	if failure != nil && !slices.ContainsFunc(a.audit.Outages, func(o record.Outage) bool { return o.Store == k.name }) {
		a.audit.Outages = append(a.audit.Outages, record.Outage{Store: k.name, Cause: oneLine(failure.Error())})
	}

	// If it is away, the rest of it need not be tried.
	if failure != nil && k.archive() != nil {
		_, _ = a.contact(ctx, k)
	}
}

// damage returns what was last found damaged in the stores that are in use, and is not yet whole.
func (s *session) damage() ([]record.Damage, error) {
	all := []record.Damage{}

	for _, k := range s.keepers {
		store, errStore := s.tx.Store(k.name)
		copies, errCopies := s.tx.CopiesDamaged(k.name, mostReported)

		if err := cmp.Or(errStore, errCopies); err != nil {
			return nil, err
		}

		all = append(all, store.Damage...)
		for _, c := range copies {
			all = append(all, c.Damage...)
		}
	}

	return all[:min(len(all), mostReported)], nil
}
