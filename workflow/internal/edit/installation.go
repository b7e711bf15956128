package edit

import (
	"context"

	"platen/ingest/textfile"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/describe"
)

// Installation is the settings that apply to all collections.
type Installation struct {
	Name            string `json:"name,omitempty" doc:"What harvesters and readers are told that it is called"`
	NationalProfile string `json:"nationalProfile,omitempty" doc:"A national edition of MICHAEL: et"`
}

// Installation returns the settings of the installation.
func (s *Service) Installation(ctx context.Context, by account.User) (Installation, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (Installation, error) {
		if err := tx.RequireSomewhere(account.Read); err != nil {
			return Installation{}, err
		}

		nationalProfile, err := tx.Catalog.Fact(core.NationalProfileKey)
		if err != nil {
			return Installation{}, err
		}

		name, err := tx.Catalog.Fact(core.NameKey)
		if err != nil {
			return Installation{}, err
		}

		return Installation{Name: name, NationalProfile: nationalProfile}, nil
	})
}

// SaveInstallation replaces the settings of the installation.
func (s *Service) SaveInstallation(ctx context.Context, by account.User, i Installation) (Installation, error) {
	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (Installation, error) {
		if _, known := profile.EditionNamed(i.NationalProfile); !known {
			return i, core.Refuse("The settings cannot be saved", record.Problems{profile.Fault("nationalProfile", "bad-choice", profile.Args{
				"Label": "nationalProfile", "Value": i.NationalProfile, "Choices": profile.Or(append(profile.EditionNames(), "none")),
			})})
		}

		if err := core.Refuse("The settings cannot be saved", profile.CheckLine("name", i.Name)); err != nil {
			return i, err
		}

		if err := tx.SaveTextSetting(core.NationalProfileKey, i.NationalProfile); err != nil {
			return i, err
		}

		if err := tx.SaveTextSetting(core.NameKey, i.Name); err != nil {
			return i, err
		}

		published, err := tx.AllRecords(catalog.RecordQuery{Status: record.Published})
		if err != nil {
			return i, err
		}

		var problems record.Problems

		for _, r := range published {
			found, err := describe.PublishedRecordErrors(tx, r.ID)
			if err != nil {
				return i, err
			}

			for _, problem := range found {
				problem.Record = r.ID
				problems = append(problems, problem)
			}
		}

		return i, core.Refuse("The change would leave published records invalid", problems)
	})
}

// SaveProfile adds or replaces a profile of the institution's own, from its file.
func (s *Service) SaveProfile(ctx context.Context, by account.User, upload core.Upload) (*profile.Profile, error) {
	file, err := core.ReadWhole(upload, definition.MaxProfileBytes)
	if err != nil {
		return nil, err
	}

	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (*profile.Profile, error) {
		const summary = "The profile cannot be saved"

		text, _, err := textfile.Decode(file, "")
		if err != nil {
			return nil, core.AsUnreadable(summary, err)
		}

		p, problems := profile.ParseProfile(text)
		if err := core.Refuse(summary, problems); err != nil {
			return nil, err
		}

		save := func() error { return tx.SaveSetting(core.ProfileKey+p.Name, p) }

		users, err := definition.CollectionsNaming(tx, p.Name, definition.ProfileOf)
		if err != nil {
			return nil, err
		}

		if len(users) == 0 {
			return p, save()
		}

		for _, id := range users {
			tx.Touch(record.SubjectOfRecord(id))
		}

		return p, describe.KeepPublishedValid(tx, users[0], save, users[1:]...)
	})
}
