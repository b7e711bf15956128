package batch

import (
	"context"
	"slices"
	"time"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Rescan is the kind of the task of a studio that has had pages sent back.
const Rescan = "rescan"

// Task is something that waits for a person.
type Task struct {
	Kind       string `json:"kind" doc:"That of the step, or rescan"`
	Step       string `json:"step,omitempty"`
	Batch      string `json:"batch,omitempty" doc:"Absent for rescans of pages that came in no batch"`
	Name       string `json:"name,omitempty" doc:"Of the batch"`
	Collection string `json:"collection"`
	Assigned   bool   `json:"assigned" doc:"False if it is open to anyone with the role"`

	Since   time.Time `json:"since"`
	DueAt   time.Time `json:"dueAt,omitzero"`
	Overdue bool      `json:"overdue"`

	Verdicts catalog.Verdicts `json:"verdicts"`
}

// Tasks returns what waits for the user, the most urgent first.
func (s *Service) Tasks(ctx context.Context, by account.User) ([]Task, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]Task, error) {
		batches, err := tx.Catalog.UnfinishedBatches(tx.Reach())
		if err != nil {
			return nil, err
		}

		tasks, err := rescanTasks(tx, batches)
		if err != nil {
			return nil, err
		}

		atSteps, err := stepTasks(tx, batches)
		if err != nil {
			return nil, err
		}

		tasks = append(tasks, atSteps...)

		for i, task := range tasks {
			tasks[i].Overdue = !task.DueAt.IsZero() && tx.Now.After(task.DueAt)
		}

		slices.SortStableFunc(tasks, byUrgency)

		return tasks, nil
	})
}

// stepTasks gives the user one task for each batch whose step is theirs to do.
func stepTasks(tx *core.Tx, unfinished []*record.Batch) (tasks []Task, _ error) {
	var ids []string

	for _, batch := range unfinished {
		step := batch.Step()
		if !isActor(tx, batch, step) || (step.Kind == record.Check && batch.CheckedAt.IsZero()) {
			continue
		}

		ids = append(ids, batch.ID)
		tasks = append(tasks, Task{
			Kind: string(step.Kind), Step: step.Name, Batch: batch.ID, Name: batch.Name, Collection: batch.Collection,
			Assigned: text.Fold(step.Assignee) == text.Fold(tx.User.Name), Since: step.StartedAt, DueAt: step.DueAt,
		})
	}

	verdicts, err := tx.Catalog.VerdictsOf(ids)
	if err != nil {
		return nil, err
	}

	for i, id := range ids {
		tasks[i].Verdicts = verdicts[id]
	}

	return tasks, nil
}

// rescanTasks gives the user one task for each batch of which they have pages to scan again. It is due with the batch's step.
func rescanTasks(tx *core.Tx, unfinished []*record.Batch) (tasks []Task, _ error) {
	pages, err := rescans(tx)
	if err != nil {
		return nil, err
	}

	for _, page := range pages {
		if page.File.DeliveredBy != tx.User.ID {
			continue
		}

		i := slices.IndexFunc(tasks, func(t Task) bool { return t.Batch == page.File.Follows && t.Collection == page.Item.Collection })
		if i < 0 {
			i = len(tasks)
			tasks = append(tasks, Task{Kind: Rescan, Batch: page.File.Follows, Collection: page.Item.Collection, Assigned: true, Since: page.File.Verdict.At})

			if at := slices.IndexFunc(unfinished, func(b *record.Batch) bool { return b.ID == page.File.Follows }); at >= 0 {
				tasks[i].Name, tasks[i].DueAt = unfinished[at].Name, unfinished[at].Step().DueAt
			}
		}

		tasks[i].Verdicts.SentBack++
	}

	return tasks, nil
}

func byUrgency(a, b Task) int {
	switch {
	case a.DueAt.Equal(b.DueAt):
		return a.Since.Compare(b.Since)
	case a.DueAt.IsZero() || b.DueAt.IsZero():
		return b.DueAt.Compare(a.DueAt)
	default:
		return a.DueAt.Compare(b.DueAt)
	}
}
