package workflow

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// CollectionsInReach returns the digital collections that the user may read or
// deliver to. Each has only its id and title, which is all that a studio may know.
func (s *Service) CollectionsInReach(ctx context.Context, by account.User) ([]*record.Record, error) {
	return view(ctx, s, by, func(s *session) (named []*record.Record, _ error) {
		found, err := s.allRecords(catalog.RecordQuery{Type: record.DigitalCollection})

		for _, r := range found {
			if by.Can(account.Read, r.ID) || by.Can(account.Deliver, r.ID) {
				named = append(named, &record.Record{ID: r.ID, Type: r.Type, Fields: record.Fields{"title": r.Fields["title"]}})
			}
		}

		return named, err
	})
}

// StepCount says how many batches are at a step.
type StepCount struct {
	Step    string
	Batches int
}

// BatchesByStep counts the unfinished batches that the user may see, with the steps in the order of their workflows.
func (s *Service) BatchesByStep(ctx context.Context, by account.User) ([]StepCount, error) {
	return view(ctx, s, by, func(s *session) (counts []StepCount, _ error) {
		batches, err := s.tx.UnfinishedBatches(s.reach())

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

		return counts, err
	})
}

// MayDo reports whether a step of a batch is the user's to do.
func (s *Service) MayDo(by account.User, batch *record.Batch, step *record.Step) bool {
	return (&session{Service: s, by: by}).requireActor(batch, step) == nil
}
