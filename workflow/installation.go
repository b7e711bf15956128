package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/ingest"
	"platen/ingest/textfile"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// MaxProfileBytes is the largest profile file.
const MaxProfileBytes = 64 << 10

// The names, or starts of names, under which the catalogue keeps what an administrator has set up.
const (
	nationalProfileFact = "national profile"
	nameFact            = "name"
	profileFact         = "profile "
	catalogueFact       = "catalogue "
)

// Installation is the settings that hold for all collections.
type Installation struct {
	Name            string `json:"name,omitempty" doc:"What harvesters and readers are told that it is called"`
	NationalProfile string `json:"nationalProfile,omitempty" doc:"A national edition of MICHAEL: et"`
}

// administer makes a change that only an administrator of everything may make.
func administer[T any](ctx context.Context, s *Service, by account.User, fn func(*session) (T, error)) (T, error) {
	return updateAlone(ctx, s, by, Edit{}, func(s *session) (result T, _ error) {
		if err := s.require(account.Administer, account.Everywhere); err != nil {
			return result, err
		}

		return fn(s)
	})
}

// Installation returns the settings of the installation.
func (s *Service) Installation(ctx context.Context, by account.User) (Installation, error) {
	return view(ctx, s, by, func(s *session) (i Installation, err error) {
		if err = s.requireSomewhere(account.Read); err == nil {
			i.NationalProfile, err = s.tx.Fact(nationalProfileFact)
		}

		if err == nil {
			i.Name, err = s.tx.Fact(nameFact)
		}

		return i, err
	})
}

// SaveInstallation replaces the settings of the installation.
func (s *Service) SaveInstallation(ctx context.Context, by account.User, i Installation) (Installation, error) {
	return administer(ctx, s, by, func(s *session) (Installation, error) {
		if _, known := profile.EditionNamed(i.NationalProfile); !known {
			return i, refuse("The settings cannot be saved", record.Problems{profile.Fault("nationalProfile", "bad-choice", profile.Args{
				"Label": "nationalProfile", "Value": i.NationalProfile, "Choices": profile.Or(append(profile.EditionNames(), "none")),
			})})
		}

		if err := refuse("The settings cannot be saved", profile.CheckLine("name", i.Name)); err != nil {
			return i, err
		}

		if err := errors.Join(s.setPlainFact(nationalProfileFact, i.NationalProfile), s.setPlainFact(nameFact, i.Name)); err != nil {
			return i, err
		}

		published, err := s.allRecords(catalog.RecordQuery{Status: record.Published})
		if err != nil {
			return i, err
		}

		var problems record.Problems

		for _, r := range published {
			found, err := s.publishedRecordErrors(r.ID)
			if err != nil {
				return i, err
			}

			for _, problem := range found {
				problem.Record = r.ID
				problems = append(problems, problem)
			}
		}

		return i, refuse("The change would leave published records invalid", problems)
	})
}

func (s *session) allRecords(q catalog.RecordQuery) ([]*record.Record, error) {
	q.All = true

	return s.tx.AllRecords(q)
}

// Profiles returns the built-in profiles and then the institution's own.
func (s *Service) Profiles(ctx context.Context, by account.User) ([]*profile.Profile, error) {
	return view(ctx, s, by, (*session).profiles)
}

func (s *session) profiles() ([]*profile.Profile, error) {
	own, err := factsAs[*profile.Profile](s, profileFact)

	return slices.Concat(profile.All(), own), err
}

func (s *session) profileNamed(name string) (*profile.Profile, error) {
	if builtIn := profile.Named(name); builtIn != nil {
		return builtIn, nil
	}

	return factAs[*profile.Profile](s, profileFact, name)
}

// SaveProfile adds or replaces a profile of the institution's own, from its file.
func (s *Service) SaveProfile(ctx context.Context, by account.User, upload Upload) (*profile.Profile, error) {
	file, err := upload.whole(MaxProfileBytes)
	if err != nil {
		return nil, err
	}

	return administer(ctx, s, by, func(s *session) (*profile.Profile, error) {
		const summary = "The profile cannot be saved"

		text, _, err := textfile.Decode(file, "")
		if err != nil {
			return nil, asUnreadable(summary, err)
		}

		p, problems := profile.ParseProfile(text)
		if err := refuse(summary, problems); err != nil {
			return nil, err
		}

		save := func() error { return s.setFact(profileFact+p.Name, p) }

		users, err := s.collectionsNaming(p.Name, profileOf)
		if err != nil {
			return nil, err
		}

		if len(users) == 0 {
			return p, save()
		}

		for _, id := range users {
			s.touch(record.SubjectOfRecord(id))
		}

		return p, s.keepingPublishedValid(users[0], save, users[1:]...)
	})
}

// DeleteProfile removes a profile of the institution's own that no collection uses.
func (s *Service) DeleteProfile(ctx context.Context, by account.User, name string) error {
	return s.deleteDefinition(ctx, by, profileFact, name, profileOf)
}

func profileOf(settings record.Settings) string { return settings.Profile }

// asUnreadable turns a reader's complaint into a refusal.
func asUnreadable(summary string, err error) error {
	unreadable, ok := errors.AsType[*ingest.UnreadableError](err)
	if !ok {
		return err
	}

	problem := profile.Fault("file", "unreadable", profile.Args{"Reason": profile.Capitalised(unreadable.Error()) + "."})
	problem.Row, problem.Column = unreadable.Row, unreadable.Column

	return refuse(summary, record.Problems{problem})
}
