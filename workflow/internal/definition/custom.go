package definition

import (
	"cmp"
	"context"

	"platen/imaging/check"
	"platen/ingest/textfile"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/steps"
)

// saveDefinition parses an administrator's file and stores the definition.
func saveDefinition[T any](
	ctx context.Context, s *Service, by account.User, upload core.Upload, what string, parse func(string) (T, error), keep func(*core.Tx, T) error,
) (definition T, _ error) {
	file, err := core.ReadWhole(upload, MaxProfileBytes)
	if err != nil {
		return definition, err
	}

	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (T, error) {
		summary := "The " + what + " cannot be saved"

		text, _, err := textfile.Decode(file, "")
		if err != nil {
			return definition, core.AsUnreadable(summary, err)
		}

		definition, err = parse(text)
		if err != nil {
			return definition, core.Refuse(summary, record.Problems{core.FaultFrom("file", "bad-definition", err)})
		}

		return definition, keep(tx, definition)
	})
}

// deleteDefinition removes a definition that the institution added, unless a collection's settings name it.
func (s *Service) deleteDefinition(ctx context.Context, by account.User, kind, name string, named func(record.Settings) string) error {
	_, err := core.Administer(ctx, s.env, by, func(tx *core.Tx) (users []string, err error) {
		if _, err := core.Setting[struct{}](tx, kind, name); err != nil {
			return nil, err
		}

		users, err = CollectionsNaming(tx, name, named)
		if err != nil {
			return nil, err
		}

		if len(users) > 0 {
			return users, core.WithCode("in-use", profile.Args{"ID": users[0]},
				core.Fail(core.ErrConflict, "the collection %s uses the %s%s; give it another first", users[0], kind, name))
		}

		return nil, tx.DeleteSetting(kind + name)
	})

	return err
}

// CollectionsNaming returns the ids of the collections in whose settings named finds the name.
func CollectionsNaming(tx *core.Tx, name string, named func(record.Settings) string) (ids []string, _ error) {
	collections, err := tx.AllRecords(catalog.RecordQuery{Type: record.DigitalCollection})
	if err != nil {
		return nil, err
	}

	for _, collection := range collections {
		if named(collection.Settings) == name {
			ids = append(ids, collection.ID)
		}
	}

	return ids, nil
}

// WithDefaults fills in the profile, language and workflow of settings that name none.
func WithDefaults(s record.Settings) record.Settings {
	s.Profile = cmp.Or(s.Profile, profile.Default)
	s.Language = cmp.Or(s.Language, profile.English)
	if s.CaptureProfile == check.NoProfile {
		s.CaptureProfile = ""
	}

	s.Workflow = cmp.Or(s.Workflow, steps.Simple)

	return s
}
