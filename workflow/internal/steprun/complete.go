package steprun

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/publish"
)

// doStep does what ending a step entails, or refuses while its work is not done.
func doStep(tx *core.Tx, batch *record.Batch, step *record.Step) error {
	summary := "The step " + step.Name + " cannot be completed yet"

	if batch.CheckedAt.IsZero() && (step.Kind == record.Check || step.Kind == record.Review) {
		return core.Refuse(summary, record.Problems{profile.Fault("batch", "checks-running", nil)})
	}

	switch step.Kind {
	case record.Check:
		return refuseWithoutReason(tx, summary, record.Problems{profile.Fault("batch", "checks-failed", profile.Args{"Reason": batch.CheckResult})})
	case record.Review:
		return endReview(tx, batch, summary)
	case record.Describe:
		return applyToItems(tx, batch, summary, func(item *record.Item, files []*record.File) error { return checkDescribed(tx, item, files) })
	case record.Approve:
		return recordOnItems(tx, batch, record.EventApproved, func([]*record.File) string { return "Approved in batch " + batch.ID })
	case record.Publish:
		return applyToItems(tx, batch, summary, func(item *record.Item, files []*record.File) error {
			if item.Status == record.Withdrawn {
				return nil
			}

			_, err := publish.Item(tx, item, files)

			return err
		})
	default:
		return nil
	}
}

// refuseWithoutReason refuses for problems that a person may override by giving a reason.
func refuseWithoutReason(tx *core.Tx, summary string, problems record.Problems) error {
	if tx.Edit.Reason != "" {
		return nil
	}

	return core.Refuse(summary+", unless a reason is given", problems)
}

// applyToItems does something to each item of a batch, and gathers the refusals.
func applyToItems(tx *core.Tx, b *record.Batch, summary string, do func(*record.Item, []*record.File) error) error {
	var (
		problems record.Problems
		refused  int
	)

	err := batch.EachItemFollowing(tx, b, func(item *record.Item, files []*record.File) error {
		err := do(item, files)

		refusal, ok := errors.AsType[*core.Refusal](err)
		if !ok {
			return err
		}

		refused++
		if refused <= core.MaxItemsReported {
			problems = append(problems, publish.ProblemsOfItem(item, refusal.Problems.Errors())...)
		}

		return nil
	})
	if err != nil {
		return err
	}

	return refuseWithoutReason(tx, summary, problems)
}

func checkDescribed(tx *core.Tx, item *record.Item, files []*record.File) error {
	v, err := describe.ViewItem(tx, item, files)
	if err != nil {
		return err
	}

	return core.Refuse("", slices.DeleteFunc(v.Problems, func(p record.Problem) bool { return p.Field == describe.WorkflowField }))
}

func endReview(tx *core.Tx, batch *record.Batch, summary string) error {
	verdicts, err := tx.Catalog.Verdicts(batch.ID)
	if err != nil {
		return err
	}

	var problems record.Problems

	if verdicts.Pending > 0 {
		problems = append(problems, profile.Fault("batch", "pages-unseen", profile.Args{"Count": strconv.FormatInt(verdicts.Pending, 10)}))
	}

	if verdicts.SentBack > 0 {
		problems = append(problems, profile.Fault("batch", "rescans-awaited", profile.Args{"Count": strconv.FormatInt(verdicts.SentBack, 10)}))
	}

	if err := core.Refuse(summary, problems); err != nil {
		return err
	}

	return recordOnItems(tx, batch, record.EventReviewed, func(files []*record.File) string {
		all := len(files)
		seen := slices.DeleteFunc(files, func(f *record.File) bool { return f.Verdict.State != record.Passed })

		return fmt.Sprintf("Passed quality control in batch %s: %d of %s looked at", batch.ID, len(seen), core.Counted(all, "file"))
	})
}

// recordOnItems adds an event to each item of a batch. detail gets the item's current files in that batch.
func recordOnItems(tx *core.Tx, b *record.Batch, kind record.EventType, detail func([]*record.File) string) error {
	events := map[record.Subject]record.Event{}

	err := batch.EachItemFollowing(tx, b, func(item *record.Item, files []*record.File) error {
		own := slices.DeleteFunc(describe.CurrentFiles(files), func(f *record.File) bool { return f.Follows != b.ID })
		events[item.Subject()] = record.Event{Type: kind, Detail: detail(own)}

		return nil
	})
	if err != nil {
		return err
	}

	return tx.AddEvents(events, tx.Settle)
}

// approveAgain extends an approval to what has been edited since.
func approveAgain(tx *core.Tx, b *record.Batch, step *record.Step) error {
	err := batch.EachItemFollowing(tx, b, func(item *record.Item, _ []*record.File) error {
		if item.Status != record.Draft || !item.UpdatedAt.After(step.DoneAt) {
			return nil
		}

		return tx.RecordEvent(item.Subject(), record.EventApproved, fmt.Sprintf("Revision %d approved in batch %s", item.Revision, b.ID))
	})
	if err != nil {
		return err
	}

	step.DoneAt = tx.Now
	step.DoneBy = tx.User.Name

	return batch.Save(tx, b, record.EventApproved, "Approved again at "+step.Name)
}

// CompleteStep ends the step that a batch is at. Naming it keeps a repeated
// request from ending the next one too. An approval can be given again later.
func (s *Service) CompleteStep(ctx context.Context, by account.User, edit core.Edit, id, name string) (*batch.BatchView, error) {
	// The first step is the delivery. Whatever keeps the batch from being read here is reported by ChangeStep.
	if v, err := s.batches.Batch(ctx, by, id); err == nil && v.Batch.Steps[0].Name == name {
		return s.deliveries.CloseBatch(ctx, by, id)
	}

	return s.batches.ChangeStep(ctx, by, edit, id, name, func(tx *core.Tx, b *record.Batch, step *record.Step) error {
		if err := batch.RequireActor(tx, b, step); err != nil {
			return err
		}

		if step.Kind == record.Approve && step.State == record.StepDone {
			return approveAgain(tx, b, step)
		}

		if step.State != record.StepOpen {
			return batch.AtOtherStep(b, core.Fail(core.ErrConflict, "batch %s is %s, so %s cannot be completed now", id, batch.Position(b), name))
		}

		if err := doStep(tx, b, step); err != nil {
			return err
		}

		if err := batch.CompleteCurrentStep(tx, b, tx.User.Name); err != nil {
			return err
		}

		return batch.Advance(tx, b)
	})
}
