package batch

import (
	"context"
	"slices"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/steps"
)

const (
	// RefusalSummary is the summary of the refusal of a delivery's terms.
	RefusalSummary = "The delivery cannot be taken"

	// DirectSource marks the batch that gathers the files that a user sends without one.
	DirectSource = "direct"
)

// BatchView is a batch and its progress.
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

// OpenBatch starts a delivery. If the user has an open one from the same source and on the same terms, it returns that one.
func (s *Service) OpenBatch(ctx context.Context, by account.User, terms record.Batch) (*BatchView, error) {
	return core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*BatchView, error) {
		if err := tx.CheckNamedCollection(account.Deliver, terms.Collection); err != nil {
			return nil, err
		}

		batch, continued, err := Open(tx, terms)
		if err != nil {
			return nil, err
		}

		if continued {
			// The sender announces again what went wrong last time, unless it has been corrected.
			if err := tx.Catalog.ForgetArrivals(batch.ID, record.Expected, record.Skipped, record.Rejected, record.Missing); err != nil {
				return nil, err
			}
		}

		v, err := View(tx, batch)
		if err != nil {
			return nil, err
		}

		v.Continued = continued

		return v, nil
	})
}

// Open starts a batch on the given terms, or returns the user's open batch that has the same.
func Open(tx *core.Tx, terms record.Batch) (_ *record.Batch, continued bool, err error) {
	batch := &record.Batch{
		ID: ident.New(), Collection: terms.Collection, Name: strings.TrimSpace(terms.Name), Source: terms.Source,
		Grouping: terms.Grouping, Replace: terms.Replace, CreatedBy: tx.User.ID, Deliverer: tx.User.Name, CreatedAt: tx.Now,
	}
	batch.Declared, err = CheckDeclared(terms.Declared)
	if err != nil {
		return nil, false, err
	}

	if err := core.Refuse(RefusalSummary, CheckTerms(batch)); err != nil {
		return nil, false, err
	}

	if earlier, err := stillOpen(tx, batch); earlier != nil || err != nil {
		return earlier, true, err
	}

	settings, workflow, err := definition.WorkflowOf(tx, batch.Collection)
	if err != nil {
		return nil, false, err
	}

	batch.CaptureProfile = settings.CaptureProfile
	steps.Start(batch, workflow, settings.ReviewSample, tx.Now)

	return batch, false, Save(tx, batch, record.EventOpened, "Opened in "+batch.Collection+", with the workflow "+batch.Workflow)
}

func stillOpen(tx *core.Tx, like *record.Batch) (found *record.Batch, err error) {
	var open []*record.Batch

	if like.Source != "" {
		open, err = tx.Catalog.OpenBatchesFrom(tx.User.ID, like.Collection, like.Source)
	}

	for _, batch := range open {
		if batch.Declared == like.Declared && batch.Grouping == like.Grouping && batch.Replace == like.Replace && batch.Package == nil {
			found = batch
		}
	}

	return found, err
}

// CheckTerms reports what is wrong with the terms of a new batch.
func CheckTerms(b *record.Batch) record.Problems {
	problems := slices.Concat(profile.CheckLine("name", b.Name), profile.CheckLine("source", b.Source), profile.CheckLine("grouping", b.Grouping))

	if _, err := ingest.ParseGrouping(b.Grouping); err != nil {
		problems = append(problems, core.FaultFrom("grouping", "bad-grouping", err))
	}

	return problems
}

// CheckDeclared returns what a sender declares about a delivery in its stored form, or refuses it.
func CheckDeclared(d record.Declared) (record.Declared, error) {
	d = record.Declared{Producer: strings.TrimSpace(d.Producer), CaptureDevice: strings.TrimSpace(d.CaptureDevice)}

	return d, core.Refuse(RefusalSummary, slices.Concat(profile.CheckLine("producer", d.Producer), profile.CheckLine("captureDevice", d.CaptureDevice)))
}

// GroupingOf returns the rule of a batch, which was checked when it was opened.
func GroupingOf(b *record.Batch) ingest.Grouping {
	grouping, _ := ingest.ParseGrouping(b.Grouping)

	return grouping
}

// Save stores a batch with the event that changed it.
func Save(tx *core.Tx, b *record.Batch, kind record.EventType, detail string) error {
	if err := tx.Catalog.SaveBatch(b); err != nil {
		return err
	}

	return tx.RecordEvent(b.Subject(), kind, detail)
}

// Batch returns a delivery. A studio sees only its own.
func (s *Service) Batch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*BatchView, error) {
		batch, err := tx.Batch(id)
		if err != nil {
			return nil, err
		}

		return View(tx, batch)
	})
}

// Batches returns one page of the deliveries that the user may see, newest first.
func (s *Service) Batches(ctx context.Context, by account.User, q catalog.BatchQuery) (catalog.Page[*BatchView], error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (catalog.Page[*BatchView], error) {
		q.Reach = tx.Reach()

		page, err := tx.Catalog.Batches(q)
		if err != nil {
			return catalog.Page[*BatchView]{}, err
		}

		return core.MapPage(page, func(b *record.Batch) (*BatchView, error) { return View(tx, b) })
	})
}

// Change makes a change to a batch that the user may see, while no other update runs.
func (s *Service) Change(
	ctx context.Context, by account.User, edit core.Edit, id string, change func(*core.Tx, *record.Batch) error,
) (*BatchView, error) {
	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (*BatchView, error) {
		batch, err := tx.Batch(id)
		if err != nil {
			return nil, err
		}

		if err := change(tx, batch); err != nil {
			return nil, err
		}

		return View(tx, batch)
	})
}

// Own returns a batch that the user may add to or close.
func Own(tx *core.Tx, id string) (*record.Batch, error) {
	batch, err := tx.Batch(id)
	if err != nil {
		return nil, err
	}

	if batch.CreatedBy == tx.User.ID {
		return batch, tx.Require(account.Deliver, batch.Collection)
	}

	return batch, tx.Require(account.Describe, batch.Collection)
}

// ToFill returns a batch of the user's that still takes files.
func ToFill(tx *core.Tx, id, what string) (*record.Batch, error) {
	batch, err := Own(tx, id)
	if err != nil {
		return nil, err
	}

	if !batch.ClosedAt.IsZero() {
		return nil, core.WithCode("batch-closed", nil, core.Fail(core.ErrConflict, "batch %s is closed; deliver %s in a new one", id, what))
	}

	return batch, nil
}

// View returns a batch with its progress.
func View(tx *core.Tx, batch *record.Batch) (*BatchView, error) {
	progress, err := tx.Catalog.Progress(batch.ID)
	if err != nil {
		return nil, err
	}

	outcomes, err := tx.Catalog.Outcomes(batch.ID)
	if err != nil {
		return nil, err
	}

	findings, err := tx.Catalog.FindingCounts(batch.ID)
	if err != nil {
		return nil, err
	}

	verdicts, err := tx.Catalog.Verdicts(batch.ID)
	if err != nil {
		return nil, err
	}

	failed, err := tx.Catalog.FailedFiles(batch.ID)
	if err != nil {
		return nil, err
	}

	return &BatchView{Batch: batch, Progress: progress, Outcomes: outcomes, Findings: findings, Verdicts: verdicts, Failed: failed}, nil
}
