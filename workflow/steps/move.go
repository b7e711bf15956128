package steps

import (
	"time"

	"platen/preservation/record"
)

// Start puts a new batch at the first step of a workflow. A sample that is not 0 replaces the review's.
func Start(b *record.Batch, w *Workflow, sample int, now time.Time) {
	b.Workflow = w.Name
	b.Steps = make([]record.Step, len(w.Steps))

	for i, plan := range w.Steps {
		if plan.Kind == record.Review && sample != 0 {
			plan.Sample = sample
		}

		b.Steps[i] = record.Step{StepPlan: plan, State: record.StepWaiting}
	}

	b.Steps[0].Assignee = b.Deliverer
	open(&b.Steps[0], now)
}

func open(step *record.Step, now time.Time) {
	step.State = record.StepOpen
	step.StartedAt = now
	step.DoneAt = time.Time{}
	step.DoneBy = ""

	// A date that someone has set stays.
	if step.Days > 0 && step.DueAt.IsZero() {
		step.DueAt = now.AddDate(0, 0, step.Days)
	}
}

func leave(step *record.Step, state record.StepState, now time.Time) {
	if step.State == record.StepOpen {
		step.Seconds += now.Sub(step.StartedAt).Seconds()
	}

	step.State = state
}

// Complete ends the present step and opens the next, if there is one.
func Complete(b *record.Batch, by string, now time.Time) {
	step := b.Step()
	leave(step, record.StepDone, now)
	step.DoneAt = now
	step.DoneBy = by

	for i := range b.Steps {
		if b.Steps[i].State == record.StepWaiting {
			open(&b.Steps[i], now)

			return
		}
	}

	b.FinishedAt = now
}

// Drop ends a batch that has no pages for its remaining steps.
func Drop(b *record.Batch, now time.Time) {
	for i := range b.Steps {
		if b.Steps[i].State != record.StepDone {
			leave(&b.Steps[i], record.StepNeedless, now)
		}
	}

	b.FinishedAt = now
}

// Reopen takes a batch back to a step that is done. All after it has to be done again.
func Reopen(b *record.Batch, name string, now time.Time) {
	reached := false

	for i := range b.Steps {
		step := &b.Steps[i]
		reached = reached || step.Name == name
		if !reached {
			continue
		}

		if step.State != record.StepWaiting {
			step.DueAt = time.Time{}
		}

		leave(step, record.StepWaiting, now)
		step.StartedAt = time.Time{}
		step.DoneAt = time.Time{}
		step.DoneBy = ""
	}

	b.FinishedAt = time.Time{}
	open(b.StepNamed(name), now)
}
