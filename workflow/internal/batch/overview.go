package batch

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// StepCount says how many batches are at a step.
type StepCount struct {
	Step    string
	Batches int
}

// BatchesByStep counts the unfinished batches that the user may see, with the steps in the order of their workflows.
func (s *Service) BatchesByStep(ctx context.Context, by account.User) ([]StepCount, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (counts []StepCount, _ error) {
		batches, err := tx.Catalog.UnfinishedBatches(tx.Reach())
		if err != nil {
			return nil, err
		}

		for _, batch := range batches {
			at := -1

			for _, step := range batch.Steps {
				if known := slices.IndexFunc(counts, func(c StepCount) bool { return c.Step == step.Name }); known >= 0 {
					at = known
				} else {
					at++
					counts = slices.Insert(counts, at, StepCount{Step: step.Name})
				}

				if step.State == record.StepOpen {
					counts[at].Batches++
				}
			}
		}

		return counts, nil
	})
}

// MayDo reports whether a step of a batch is the user's to do.
func (s *Service) MayDo(by account.User, batch *record.Batch, step *record.Step) bool {
	return RequireActor((&core.Tx{User: by}), batch, step) == nil
}
