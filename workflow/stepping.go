package workflow

import (
	"context"
	"errors"
	"fmt"
	"time"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

// isActor reports whether a step is the user's to do: they have its role, and it is not someone else's.
func (s *session) isActor(batch *record.Batch, step *record.Step) bool {
	unclaimed := step.Assignee == "" || text.Fold(step.Assignee) == text.Fold(s.by.Name)

	return unclaimed && s.by.Acts(account.Role(step.Role), batch.Collection)
}

// requireActor refuses a step to anyone but its actor or an administrator.
func (s *session) requireActor(batch *record.Batch, step *record.Step) error {
	switch {
	case s.isActor(batch, step) || s.by.Can(account.Administer, batch.Collection):
		return nil
	case s.by.Acts(account.Role(step.Role), batch.Collection):
		return WithCode("step-assigned", profile.Args{"Name": step.Assignee},
			fail(ErrForbidden, "the step %s of batch %s is assigned to %s; have it assigned to you first", step.Name, batch.ID, step.Assignee))
	default:
		return WithCode("step-role", profile.Args{"Role": step.Role},
			fail(ErrForbidden, "the step %s is for the role %s, which %s does not have in %s", step.Name, step.Role, s.by.Name, batch.Collection))
	}
}

func whereabouts(batch *record.Batch) string {
	if step := batch.Step(); step != nil {
		return "at the step " + step.Name
	}

	return record.Finished
}

// atOtherStep codes the refusal of what a batch is not at the step for.
func atOtherStep(batch *record.Batch, err error) error {
	name := record.Finished
	if step := batch.Step(); step != nil {
		name = step.Name
	}

	return WithCode("other-step", profile.Args{"Step": name}, err)
}

// changeStep makes a change to one step of a batch.
func (s *Service) changeStep(
	ctx context.Context, by account.User, edit Edit, id, name string, change func(*session, *record.Batch, *record.Step) error,
) (*BatchView, error) {
	return s.changeBatch(ctx, by, edit, id, func(s *session, batch *record.Batch) error {
		if step := batch.StepNamed(name); step != nil {
			return change(s, batch, step)
		}

		names := make([]string, len(batch.Steps))
		for i, step := range batch.Steps {
			names[i] = step.Name
		}

		return fail(ErrNotFound, "batch %s has no step %q; choose %s", id, name, profile.Or(names))
	})
}

// CompleteStep ends the step that a batch is at. Naming it keeps a repeated
// request from ending the next one too. An approval can be given again later.
func (s *Service) CompleteStep(ctx context.Context, by account.User, edit Edit, id, name string) (*BatchView, error) {
	if v, err := s.Batch(ctx, by, id); err == nil && v.Batch.Steps[0].Name == name {
		return s.CloseBatch(ctx, by, id)
	}

	return s.changeStep(ctx, by, edit, id, name, func(s *session, batch *record.Batch, step *record.Step) error {
		if err := s.requireActor(batch, step); err != nil {
			return err
		}

		if step.Kind == record.Approve && step.State == record.StepDone {
			return s.approveAgain(batch, step)
		}

		if step.State != record.StepOpen {
			return atOtherStep(batch, fail(ErrConflict, "batch %s is %s, so %s cannot be completed now", id, whereabouts(batch), name))
		}

		if err := s.doStep(batch, step); err != nil {
			return err
		}

		if err := s.pass(batch, s.by.Name); err != nil {
			return err
		}

		return s.advance(batch)
	})
}

// pass ends the present step.
func (s *session) pass(batch *record.Batch, by string) error {
	done := batch.Step().Name
	if steps.Complete(batch, by, s.now); batch.Step() == nil {
		return s.saveBatch(batch, record.EventFinished, "Finished with "+done)
	}

	return s.saveBatch(batch, record.EventAdvanced, "From "+done+" to "+batch.Step().Name)
}

// advance moves a batch past the steps that need nobody.
func (s *session) advance(batch *record.Batch) error {
	for batch.Step() != nil && !batch.CheckedAt.IsZero() {
		if followed, err := s.tx.HasFollowers(batch.ID); err != nil {
			return err
		} else if !followed {
			steps.Drop(batch, s.now)

			return s.saveBatch(batch, record.EventFinished, "Finished: it has no pages of its own to work on")
		}

		if done, err := s.needsNobody(batch, batch.Step()); err != nil || !done {
			return err
		}

		if err := s.pass(batch, account.SystemName); err != nil {
			return err
		}
	}

	return nil
}

func (s *session) needsNobody(batch *record.Batch, step *record.Step) (bool, error) {
	switch {
	case step.Kind == record.Check:
		// With no reviewer to come, an error waits here for a person.
		found, err := s.tx.FindingCounts(batch.ID)

		return found[record.Error] == 0 || batch.StepOfKind(record.Review) != nil, err
	case step.Kind == record.Publish || !steps.Gates(batch):
		waiting, err := s.tx.AwaitsPublishing(batch.ID)

		return !waiting, err
	default:
		return false, nil
	}
}

// ReopenStep takes a batch back to an earlier step, such as an approver who returns the descriptions.
func (s *Service) ReopenStep(ctx context.Context, by account.User, edit Edit, id, name string) (*BatchView, error) {
	return s.changeStep(ctx, by, edit, id, name, func(s *session, batch *record.Batch, step *record.Step) error {
		if present := batch.Step(); present == nil || !s.isActor(batch, present) {
			if err := s.requireActor(batch, step); err != nil {
				return err
			}
		}

		waiting, err := s.tx.AwaitsPublishing(id)

		switch {
		case err != nil:
			return err
		case step.Kind == record.Deliver || step.Kind == record.Check:
			return fail(ErrConflict, "the step %s cannot be opened again; deliver a new batch, or have this one checked again", name)
		case step.State != record.StepDone:
			return atOtherStep(batch, fail(ErrConflict, "batch %s is %s, and has not been through %s", id, whereabouts(batch), name))
		case !waiting:
			return WithCode("all-published", nil,
				fail(ErrConflict, "all of batch %s has been published, so there is nothing to go back for", id))
		}

		if err := refuse("The batch cannot go back", checkReason(s.edit.Reason)); err != nil {
			return err
		}
		steps.Reopen(batch, name, s.now)

		return s.saveBatch(batch, record.EventReopened, "Back to "+name)
	})
}

// Assignment changes what it names of a step. An empty assignee and a zero time clear them.
type Assignment struct {
	Assignee *string
	DueAt    *time.Time
}

// AssignStep gives a step to a person, or a due date. A librarian may do that
// for any step; others may take one of their role that is free, and give it up again.
func (s *Service) AssignStep(ctx context.Context, by account.User, edit Edit, id, name string, a Assignment) (*BatchView, error) {
	return s.changeStep(ctx, by, edit, id, name, func(s *session, batch *record.Batch, step *record.Step) error {
		ownAffair := a.DueAt == nil && a.Assignee != nil && (*a.Assignee == "" || text.Fold(*a.Assignee) == text.Fold(by.Name))
		if !ownAffair || !s.isActor(batch, step) {
			if err := s.require(account.Describe, batch.Collection); err != nil {
				return err
			}
		}

		before := *step

		if a.Assignee != nil {
			if err := s.assign(batch, step, *a.Assignee); err != nil {
				return err
			}
		}

		if a.DueAt != nil {
			step.DueAt = a.DueAt.UTC()
		}

		if step.Assignee == before.Assignee && step.DueAt.Equal(before.DueAt) {
			return nil
		}

		return s.saveBatch(batch, record.EventAssigned, assignmentDetail(step))
	})
}

func (s *session) assign(batch *record.Batch, step *record.Step, name string) error {
	if step.Kind == record.Deliver {
		return fail(ErrConflict, "a delivery stays with whoever opened it, %s", batch.Deliverer)
	}

	if step.Assignee = ""; name == "" {
		return nil
	}

	user, err := account.Named(s.tx.DB(), oneLine(name))
	if err != nil && !errors.Is(err, account.ErrNoSuchUser) {
		return err
	}

	if step.Assignee = user.Name; user.Acts(account.Role(step.Role), batch.Collection) {
		return nil
	}

	return refuse("The step cannot be assigned", record.Problems{
		profile.Fault("assignee", "bad-assignee", profile.Args{"Value": name, "Role": step.Role, "ID": batch.Collection}),
	})
}

func assignmentDetail(step *record.Step) string {
	detail := fmt.Sprintf("%s is for any %s", step.Name, step.Role)
	if step.Assignee != "" {
		detail = fmt.Sprintf("%s is for %s", step.Name, step.Assignee)
	}

	if !step.DueAt.IsZero() {
		detail += ", due " + step.DueAt.Format(time.DateOnly)
	}

	return detail
}
