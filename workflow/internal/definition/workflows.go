package definition

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/steps"
)

// Workflows returns the built-in workflows and then the institution's own.
func (s *Service) Workflows(ctx context.Context, by account.User) ([]*steps.Workflow, error) {
	return core.View(ctx, s.env, by, AllWorkflows)
}

// AllWorkflows returns the built-in workflows and then the institution's own.
func AllWorkflows(tx *core.Tx) ([]*steps.Workflow, error) {
	own, err := core.Settings[*steps.Workflow](tx, core.WorkflowKey)

	return slices.Concat(steps.BuiltIn(), own), err
}

// WorkflowNamed returns a built-in workflow or one of the institution's own.
func WorkflowNamed(tx *core.Tx, name string) (*steps.Workflow, error) {
	if builtIn := steps.Named(name); builtIn != nil {
		return builtIn, nil
	}

	return core.Setting[*steps.Workflow](tx, core.WorkflowKey, name)
}

// WorkflowOf returns a collection's settings, with their defaults, and the workflow that they name.
func WorkflowOf(tx *core.Tx, collection string) (record.Settings, *steps.Workflow, error) {
	r, err := tx.Catalog.Record(collection)
	if err != nil {
		return record.Settings{}, nil, err
	}

	settings := WithDefaults(r.Settings)
	workflow, err := WorkflowNamed(tx, settings.Workflow)

	return settings, workflow, err
}

// SaveWorkflow adds or replaces a workflow of the institution's own, from its file. Batches that are under way keep their steps.
func (s *Service) SaveWorkflow(ctx context.Context, by account.User, upload core.Upload) (*steps.Workflow, error) {
	return saveDefinition(ctx, s, by, upload, "workflow", steps.Parse, func(tx *core.Tx, w *steps.Workflow) error {
		for i, step := range w.Steps {
			if step.Assignee == "" {
				continue
			}

			user, err := account.Named(tx.Catalog.DB(), step.Assignee)
			if errors.Is(err, account.ErrNoSuchUser) {
				return core.Refuse("The workflow cannot be saved", record.Problems{core.FaultFrom("assignee", "bad-assignee", err)})
			}

			if err != nil {
				return err
			}

			w.Steps[i].Assignee = user.Name
		}

		return tx.SaveSetting(core.WorkflowKey+w.Name, w)
	})
}

// DeleteWorkflow removes a workflow of the institution's own that no collection uses.
func (s *Service) DeleteWorkflow(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, core.WorkflowKey, name, func(settings record.Settings) string { return settings.Workflow })
}
