package workflow

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

const (
	deliveryRefused = "The delivery cannot be taken"

	// directSource marks the batch that gathers the files that a user sends without one.
	directSource = "direct"
)

// BatchView is a delivery and how far the work on it has come.
type BatchView struct {
	Batch    *record.Batch
	Progress catalog.Progress
	Outcomes map[record.Outcome]int64
	Findings map[record.Level]int64
	Verdicts catalog.Verdicts
	Failed   []*record.File

	// Continued means that opening found the batch still open from an earlier attempt.
	Continued bool
}

// OpenBatch starts a delivery. If the user has an open one from the same
// source and on the same terms, it goes on with that.
func (s *Service) OpenBatch(ctx context.Context, by account.User, terms record.Batch) (*BatchView, error) {
	return update(ctx, s, by, Edit{}, func(s *session) (*BatchView, error) {
		if err := s.checkNamedCollection(account.Deliver, terms.Collection); err != nil {
			return nil, err
		}

		batch, continued, err := s.openBatch(terms)
		if err == nil && continued {
			// What went wrong last time is announced again, unless it has been mended.
			err = s.tx.ForgetArrivals(batch.ID, record.Expected, record.Skipped, record.Rejected, record.Missing)
		}

		if err != nil {
			return nil, err
		}

		v, err := s.batchView(batch)
		v.Continued = continued

		return v, err
	})
}

func (s *session) openBatch(terms record.Batch) (_ *record.Batch, continued bool, err error) {
	batch := &record.Batch{
		ID: ident.New(), Collection: terms.Collection, Name: strings.TrimSpace(terms.Name), Source: terms.Source,
		Grouping: terms.Grouping, Replace: terms.Replace, CreatedBy: s.by.ID, Deliverer: s.by.Name, CreatedAt: s.now,
	}
	if batch.Declared, err = checkDeclared(terms.Declared); err != nil {
		return nil, false, err
	}

	if err := refuse(deliveryRefused, checkTerms(batch)); err != nil {
		return nil, false, err
	}

	if earlier, err := s.stillOpen(batch); earlier != nil || err != nil {
		return earlier, true, err
	}

	settings, workflow, err := s.workflowOf(batch.Collection)
	if err != nil {
		return nil, false, err
	}

	batch.CaptureProfile = settings.CaptureProfile
	steps.Start(batch, workflow, settings.ReviewSample, s.now)

	return batch, false, s.saveBatch(batch, record.EventOpened, "Opened in "+batch.Collection+", with the workflow "+batch.Workflow)
}

func (s *session) stillOpen(like *record.Batch) (found *record.Batch, err error) {
	var open []*record.Batch

	if like.Source != "" {
		open, err = s.tx.OpenBatchesFrom(s.by.ID, like.Collection, like.Source)
	}

	for _, batch := range open {
		if batch.Declared == like.Declared && batch.Grouping == like.Grouping && batch.Replace == like.Replace && batch.Package == nil {
			found = batch
		}
	}

	return found, err
}

func checkTerms(b *record.Batch) record.Problems {
	problems := slices.Concat(profile.CheckLine("name", b.Name), profile.CheckLine("source", b.Source), profile.CheckLine("grouping", b.Grouping))

	if _, err := ingest.ParseGrouping(b.Grouping); err != nil {
		problems = append(problems, faultFrom("grouping", "bad-grouping", err))
	}

	return problems
}

func checkDeclared(d record.Declared) (record.Declared, error) {
	d = record.Declared{Producer: strings.TrimSpace(d.Producer), CaptureDevice: strings.TrimSpace(d.CaptureDevice)}

	return d, refuse(deliveryRefused, slices.Concat(profile.CheckLine("producer", d.Producer), profile.CheckLine("captureDevice", d.CaptureDevice)))
}

// groupingOf returns the rule of a batch, which was checked when it was opened.
func groupingOf(b *record.Batch) ingest.Grouping {
	grouping, _ := ingest.ParseGrouping(b.Grouping)

	return grouping
}

// saveBatch stores a batch with the event that changed it.
func (s *session) saveBatch(b *record.Batch, kind record.EventType, detail string) error {
	if err := s.tx.SaveBatch(b); err != nil {
		return err
	}

	return s.note(b.Subject(), kind, detail)
}

// Batch returns a delivery. A studio sees only its own.
func (s *Service) Batch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return view(ctx, s, by, func(s *session) (*BatchView, error) {
		batch, err := s.batch(id)
		if err != nil {
			return nil, err
		}

		return s.batchView(batch)
	})
}

// Batches returns one page of the deliveries that the user may see, newest first.
func (s *Service) Batches(ctx context.Context, by account.User, q catalog.BatchQuery) (catalog.Page[*BatchView], error) {
	return view(ctx, s, by, func(s *session) (catalog.Page[*BatchView], error) {
		q.Reach = s.reach()

		page, err := s.tx.Batches(q)
		if err != nil {
			return catalog.Page[*BatchView]{}, err
		}

		return mapPage(page, s.batchView)
	})
}

// changeBatch makes a change to a batch that the user may see, with no other update beside it.
func (s *Service) changeBatch(
	ctx context.Context, by account.User, edit Edit, id string, change func(*session, *record.Batch) error,
) (*BatchView, error) {
	return updateAlone(ctx, s, by, edit, func(s *session) (*BatchView, error) {
		batch, err := s.batch(id)
		if err == nil {
			err = change(s, batch)
		}

		if err != nil {
			return nil, err
		}

		return s.batchView(batch)
	})
}

func (s *session) batch(id string) (*record.Batch, error) {
	batch, err := s.tx.Batch(id)
	if err != nil {
		return nil, err
	}

	if !s.maySeeDelivered(batch.Collection, batch.CreatedBy) {
		return nil, notFound("batch", id)
	}

	return batch, nil
}

// ownBatch returns a batch that the user may add to or close.
func (s *session) ownBatch(id string) (*record.Batch, error) {
	batch, err := s.batch(id)
	if err != nil {
		return nil, err
	}

	if batch.CreatedBy == s.by.ID {
		return batch, s.require(account.Deliver, batch.Collection)
	}

	return batch, s.require(account.Describe, batch.Collection)
}

// batchToFill returns a batch of the user's that still takes files.
func (s *session) batchToFill(id, what string) (*record.Batch, error) {
	batch, err := s.ownBatch(id)
	if err == nil && !batch.ClosedAt.IsZero() {
		err = WithCode("batch-closed", nil,
			fail(ErrConflict, "batch %s is closed; deliver %s in a new one", id, what))
	}

	return batch, err
}

func (s *session) batchView(batch *record.Batch) (*BatchView, error) {
	v := &BatchView{Batch: batch}

	var errs [5]error

	v.Progress, errs[0] = s.tx.Progress(batch.ID)
	v.Outcomes, errs[1] = s.tx.Outcomes(batch.ID)
	v.Findings, errs[2] = s.tx.FindingCounts(batch.ID)
	v.Verdicts, errs[3] = s.tx.Verdicts(batch.ID)
	v.Failed, errs[4] = s.tx.FailedFiles(batch.ID)

	return v, cmp.Or(errs[:]...)
}

func counted[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}

	return fmt.Sprintf("%d %ss", n, thing)
}
