package workflow

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// doStep does what ending a step entails, or refuses while its work is not done.
func (s *session) doStep(batch *record.Batch, step *record.Step) error {
	summary := "The step " + step.Name + " cannot be completed yet"

	if batch.CheckedAt.IsZero() && (step.Kind == record.Check || step.Kind == record.Review) {
		return refuse(summary, record.Problems{profile.Fault("batch", "checks-running", nil)})
	}

	switch step.Kind {
	case record.Check:
		return s.unlessExcused(summary, record.Problems{profile.Fault("batch", "checks-failed", profile.Args{"Reason": batch.CheckResult})})
	case record.Review:
		return s.endReview(batch, summary)
	case record.Describe:
		return s.eachOrExcused(batch, summary, s.checkDescribed)
	case record.Approve:
		return s.noteOnItems(batch, record.EventApproved, func([]*record.File) string { return "Approved in batch " + batch.ID })
	case record.Publish:
		return s.eachOrExcused(batch, summary, func(item *record.Item, files []*record.File) error {
			if item.Status == record.Withdrawn {
				return nil
			}

			_, err := s.publishItem(item, files)

			return err
		})
	default:
		return nil
	}
}

// unlessExcused refuses for problems that a person may pass over by giving a reason.
func (s *session) unlessExcused(summary string, problems record.Problems) error {
	if s.edit.Reason != "" {
		return nil
	}

	return refuse(summary+", unless a reason is given", problems)
}

// eachOrExcused does something to each item of a batch, and gathers the refusals.
func (s *session) eachOrExcused(batch *record.Batch, summary string, do func(*record.Item, []*record.File) error) error {
	var (
		problems record.Problems
		refused  int
	)

	err := s.eachItemFollowing(batch, func(item *record.Item, files []*record.File) error {
		err := do(item, files)

		refusal, ok := errors.AsType[*Refusal](err)
		if !ok {
			return err
		}

		if refused++; refused <= mostItemsReported {
			problems = append(problems, about(item, refusal.Problems.Errors())...)
		}

		return nil
	})
	if err != nil {
		return err
	}

	return s.unlessExcused(summary, problems)
}

func (s *session) checkDescribed(item *record.Item, files []*record.File) error {
	v, err := s.itemView(item, files)
	if err != nil {
		return err
	}

	return refuse("", slices.DeleteFunc(v.Problems, func(p record.Problem) bool { return p.Field == workflowField }))
}

func (s *session) endReview(batch *record.Batch, summary string) error {
	verdicts, err := s.tx.Verdicts(batch.ID)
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

	if err := refuse(summary, problems); err != nil {
		return err
	}

	return s.noteOnItems(batch, record.EventReviewed, func(files []*record.File) string {
		all := len(files)
		seen := slices.DeleteFunc(files, func(f *record.File) bool { return f.Verdict.State != record.Passed })

		return fmt.Sprintf("Passed quality control in batch %s: %d of %s looked at", batch.ID, len(seen), counted(all, "file"))
	})
}

// noteOnItems adds an event to each item of a batch. detail gets the item's current files in that batch.
func (s *session) noteOnItems(batch *record.Batch, kind record.EventType, detail func([]*record.File) string) error {
	events := map[record.Subject]record.Event{}

	err := s.eachItemFollowing(batch, func(item *record.Item, files []*record.File) error {
		own := slices.DeleteFunc(current(files), func(f *record.File) bool { return f.Follows != batch.ID })
		events[item.Subject()] = record.Event{Type: kind, Detail: detail(own)}

		return nil
	})
	if err != nil {
		return err
	}

	return s.noteAll(events, s.settle)
}

// approveAgain extends an approval to what has been edited since.
func (s *session) approveAgain(batch *record.Batch, step *record.Step) error {
	err := s.eachItemFollowing(batch, func(item *record.Item, _ []*record.File) error {
		if item.Status != record.Draft || !item.UpdatedAt.After(step.DoneAt) {
			return nil
		}

		return s.note(item.Subject(), record.EventApproved, fmt.Sprintf("Revision %d approved in batch %s", item.Revision, batch.ID))
	})
	if err != nil {
		return err
	}
	step.DoneAt, step.DoneBy = s.now, s.by.Name

	return s.saveBatch(batch, record.EventApproved, "Approved again at "+step.Name)
}
