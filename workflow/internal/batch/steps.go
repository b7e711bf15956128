package batch

import (
	"context"
	"errors"
	"fmt"
	"time"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/steps"
)

// isActor reports whether a step is the user's to do: they have its role, and it is not someone else's.
func isActor(tx *core.Tx, batch *record.Batch, step *record.Step) bool {
	unclaimed := step.Assignee == "" || text.Fold(step.Assignee) == text.Fold(tx.User.Name)

	return unclaimed && tx.User.Acts(account.Role(step.Role), batch.Collection)
}

// RequireActor refuses a step to anyone but its actor or an administrator.
func RequireActor(tx *core.Tx, batch *record.Batch, step *record.Step) error {
	switch {
	case isActor(tx, batch, step) || tx.User.Can(account.Administer, batch.Collection):
		return nil
	case tx.User.Acts(account.Role(step.Role), batch.Collection):
		return core.WithCode("step-assigned", profile.Args{"Name": step.Assignee},
			core.Fail(core.ErrForbidden, "the step %s of batch %s is assigned to %s; have it assigned to you first", step.Name, batch.ID, step.Assignee))
	default:
		return core.WithCode("step-role", profile.Args{"Role": step.Role},
			core.Fail(core.ErrForbidden, "the step %s is for the role %s, which %s does not have in %s", step.Name, step.Role, tx.User.Name, batch.Collection))
	}
}

// Position says in words which step a batch is at.
func Position(batch *record.Batch) string {
	if step := batch.Step(); step != nil {
		return "at the step " + step.Name
	}

	return record.Finished
}

// AtOtherStep gives a code to the refusal of an action that belongs to another step than the batch's current one.
func AtOtherStep(batch *record.Batch, err error) error {
	name := record.Finished
	if step := batch.Step(); step != nil {
		name = step.Name
	}

	return core.WithCode("other-step", profile.Args{"Step": name}, err)
}

// ChangeStep makes a change to one step of a batch.
func (s *Service) ChangeStep(
	ctx context.Context, by account.User, edit core.Edit, id, name string, change func(*core.Tx, *record.Batch, *record.Step) error,
) (*BatchView, error) {
	return s.Change(ctx, by, edit, id, func(tx *core.Tx, batch *record.Batch) error {
		if step := batch.StepNamed(name); step != nil {
			return change(tx, batch, step)
		}

		names := make([]string, len(batch.Steps))
		for i, step := range batch.Steps {
			names[i] = step.Name
		}

		return core.Fail(core.ErrNotFound, "batch %s has no step %q; choose %s", id, name, profile.Or(names))
	})
}

// CompleteCurrentStep ends the current step.
func CompleteCurrentStep(tx *core.Tx, batch *record.Batch, by string) error {
	done := batch.Step().Name
	steps.Complete(batch, by, tx.Now)
	if batch.Step() == nil {
		return Save(tx, batch, record.EventFinished, "Finished with "+done)
	}

	return Save(tx, batch, record.EventAdvanced, "From "+done+" to "+batch.Step().Name)
}

// Advance moves a batch past the steps that need nobody.
func Advance(tx *core.Tx, batch *record.Batch) error {
	for batch.Step() != nil && !batch.CheckedAt.IsZero() {
		followed, err := tx.Catalog.HasFollowers(batch.ID)
		if err != nil {
			return err
		}

		if !followed {
			steps.Drop(batch, tx.Now)

			return Save(tx, batch, record.EventFinished, "Finished: it has no pages of its own to work on")
		}

		if done, err := isAutomatic(tx, batch, batch.Step()); err != nil || !done {
			return err
		}

		if err := CompleteCurrentStep(tx, batch, account.SystemName); err != nil {
			return err
		}
	}

	return nil
}

func isAutomatic(tx *core.Tx, batch *record.Batch, step *record.Step) (bool, error) {
	switch {
	case step.Kind == record.Check:
		// If no review step follows, a finding that is an error stops the batch here for a person.
		found, err := tx.Catalog.FindingCounts(batch.ID)

		return found[record.Error] == 0 || batch.StepOfKind(record.Review) != nil, err
	case step.Kind == record.Publish || !steps.Gates(batch):
		waiting, err := tx.Catalog.AwaitsPublishing(batch.ID)

		return !waiting, err
	default:
		return false, nil
	}
}

// ReopenStep takes a batch back to an earlier step, such as an approver who returns the descriptions.
func (s *Service) ReopenStep(ctx context.Context, by account.User, edit core.Edit, id, name string) (*BatchView, error) {
	return s.ChangeStep(ctx, by, edit, id, name, func(tx *core.Tx, batch *record.Batch, step *record.Step) error {
		if present := batch.Step(); present == nil || !isActor(tx, batch, present) {
			if err := RequireActor(tx, batch, step); err != nil {
				return err
			}
		}

		waiting, err := tx.Catalog.AwaitsPublishing(id)

		switch {
		case err != nil:
			return err
		case step.Kind == record.Deliver || step.Kind == record.Check:
			return core.Fail(core.ErrConflict, "the step %s cannot be opened again; deliver a new batch, or have this one checked again", name)
		case step.State != record.StepDone:
			return AtOtherStep(batch, core.Fail(core.ErrConflict, "batch %s is %s, and has not been through %s", id, Position(batch), name))
		case !waiting:
			return core.WithCode("all-published", nil,
				core.Fail(core.ErrConflict, "all of batch %s has been published, so there is nothing to go back for", id))
		}

		if err := core.Refuse("The batch cannot go back", core.CheckReason(tx.Edit.Reason)); err != nil {
			return err
		}

		steps.Reopen(batch, name, tx.Now)

		return Save(tx, batch, record.EventReopened, "Back to "+name)
	})
}

// Assignment changes what it names of a step. An empty assignee and a zero time clear them.
type Assignment struct {
	Assignee *string
	DueAt    *time.Time
}

// AssignStep gives a step to a person, or a due date. A librarian may do that for any step; others may take one of
// their role that is free, and release it again.
func (s *Service) AssignStep(ctx context.Context, by account.User, edit core.Edit, id, name string, a Assignment) (*BatchView, error) {
	return s.ChangeStep(ctx, by, edit, id, name, func(tx *core.Tx, batch *record.Batch, step *record.Step) error {
		takesOrReleases := a.DueAt == nil && a.Assignee != nil && (*a.Assignee == "" || text.Fold(*a.Assignee) == text.Fold(by.Name))
		if !takesOrReleases || !isActor(tx, batch, step) {
			if err := tx.Require(account.Describe, batch.Collection); err != nil {
				return err
			}
		}

		before := *step

		if a.Assignee != nil {
			if err := assign(tx, batch, step, *a.Assignee); err != nil {
				return err
			}
		}

		if a.DueAt != nil {
			step.DueAt = a.DueAt.UTC()
		}

		if step.Assignee == before.Assignee && step.DueAt.Equal(before.DueAt) {
			return nil
		}

		return Save(tx, batch, record.EventAssigned, assignmentDetail(step))
	})
}

func assign(tx *core.Tx, batch *record.Batch, step *record.Step, name string) error {
	if step.Kind == record.Deliver {
		return core.Fail(core.ErrConflict, "a delivery stays with whoever opened it, %s", batch.Deliverer)
	}

	step.Assignee = ""
	if name == "" {
		return nil
	}

	user, err := account.Named(tx.Catalog.DB(), core.OneLine(name))
	if err != nil && !errors.Is(err, account.ErrNoSuchUser) {
		return err
	}

	step.Assignee = user.Name
	if user.Acts(account.Role(step.Role), batch.Collection) {
		return nil
	}

	return core.Refuse("The step cannot be assigned", record.Problems{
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
