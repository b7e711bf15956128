package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/imaging/check"
	"platen/ingest/textfile"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

// The starts of the names under which the catalogue keeps an institution's own.
const (
	workflowFact       = "workflow "
	captureProfileFact = "capture profile "
)

// Workflows returns the built-in workflows and then the institution's own.
func (s *Service) Workflows(ctx context.Context, by account.User) ([]*steps.Workflow, error) {
	return view(ctx, s, by, (*session).workflows)
}

func (s *session) workflows() ([]*steps.Workflow, error) {
	own, err := factsAs[*steps.Workflow](s, workflowFact)

	return slices.Concat(steps.BuiltIn(), own), err
}

func (s *session) workflowNamed(name string) (*steps.Workflow, error) {
	if builtIn := steps.Named(name); builtIn != nil {
		return builtIn, nil
	}

	return factAs[*steps.Workflow](s, workflowFact, name)
}

// workflowOf returns a collection's settings, with their defaults, and the workflow that they name.
func (s *session) workflowOf(collection string) (record.Settings, *steps.Workflow, error) {
	r, err := s.tx.Record(collection)
	if err != nil {
		return record.Settings{}, nil, err
	}

	settings := withDefaults(r.Settings)
	workflow, err := s.workflowNamed(settings.Workflow)

	return settings, workflow, err
}

// SaveWorkflow adds or replaces a workflow of the institution's own, from its file. Batches that are under way keep their steps.
func (s *Service) SaveWorkflow(ctx context.Context, by account.User, upload Upload) (*steps.Workflow, error) {
	return saveDefinition(ctx, s, by, upload, "workflow", steps.Parse, func(s *session, w *steps.Workflow) error {
		for i, step := range w.Steps {
			if step.Assignee == "" {
				continue
			}

			user, err := account.Named(s.tx.DB(), step.Assignee)
			if errors.Is(err, account.ErrNoSuchUser) {
				return refuse("The workflow cannot be saved", record.Problems{faultFrom("assignee", "bad-assignee", err)})
			} else if err != nil {
				return err
			}
			w.Steps[i].Assignee = user.Name
		}

		return s.setFact(workflowFact+w.Name, w)
	})
}

// DeleteWorkflow removes a workflow of the institution's own that no collection uses.
func (s *Service) DeleteWorkflow(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, workflowFact, name, func(settings record.Settings) string { return settings.Workflow })
}

// CaptureProfiles returns the built-in capture profiles and then the institution's own.
func (s *Service) CaptureProfiles(ctx context.Context, by account.User) ([]*check.Profile, error) {
	return view(ctx, s, by, (*session).captureProfiles)
}

func (s *session) captureProfiles() ([]*check.Profile, error) {
	own, err := factsAs[*check.Profile](s, captureProfileFact)

	return slices.Concat(check.Profiles(), own), err
}

// captureProfileNamed returns nil for none, and for one that has been removed since a batch named it.
func (s *session) captureProfileNamed(name string) (*check.Profile, error) {
	all, err := s.captureProfiles()
	if i := slices.IndexFunc(all, func(p *check.Profile) bool { return p != nil && p.Name == name }); i >= 0 {
		return all[i], err
	}

	return nil, err
}

// SaveCaptureProfile adds or replaces a capture profile of the institution's own, from its file.
func (s *Service) SaveCaptureProfile(ctx context.Context, by account.User, upload Upload) (*check.Profile, error) {
	return saveDefinition(ctx, s, by, upload, "capture profile", check.ParseProfile, func(s *session, p *check.Profile) error {
		return s.setFact(captureProfileFact+p.Name, p)
	})
}

// DeleteCaptureProfile removes a capture profile of the institution's own that no collection uses.
func (s *Service) DeleteCaptureProfile(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, captureProfileFact, name, func(settings record.Settings) string { return settings.CaptureProfile })
}

// saveDefinition has an administrator's file read and kept.
func saveDefinition[T any](
	ctx context.Context, s *Service, by account.User, upload Upload, what string, parse func(string) (T, error), keep func(*session, T) error,
) (definition T, _ error) {
	file, err := upload.whole(MaxProfileBytes)
	if err != nil {
		return definition, err
	}

	return administer(ctx, s, by, func(s *session) (T, error) {
		summary := "The " + what + " cannot be saved"

		text, _, err := textfile.Decode(file, "")
		if err != nil {
			return definition, asUnreadable(summary, err)
		}

		if definition, err = parse(text); err != nil {
			return definition, refuse(summary, record.Problems{faultFrom("file", "bad-definition", err)})
		}

		return definition, keep(s, definition)
	})
}

// deleteDefinition removes one of the institution's own, unless a collection's settings name it.
func (s *Service) deleteDefinition(ctx context.Context, by account.User, kind, name string, named func(record.Settings) string) error {
	_, err := administer(ctx, s, by, func(s *session) (users []string, err error) {
		if _, err := factAs[struct{}](s, kind, name); err != nil {
			return nil, err
		}

		if users, err = s.collectionsNaming(name, named); err != nil {
			return nil, err
		}

		if len(users) > 0 {
			return users, WithCode("in-use", profile.Args{"ID": users[0]},
				fail(ErrConflict, "the collection %s uses the %s%s; give it another first", users[0], kind, name))
		}

		return nil, s.deleteFact(kind + name)
	})

	return err
}

func (s *session) collectionsNaming(name string, named func(record.Settings) string) (ids []string, _ error) {
	collections, err := s.allRecords(catalog.RecordQuery{Type: record.DigitalCollection})

	for _, collection := range collections {
		if named(collection.Settings) == name {
			ids = append(ids, collection.ID)
		}
	}

	return ids, err
}
