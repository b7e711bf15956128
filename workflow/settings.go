package workflow

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// SimpleWorkflow is deliver, describe, publish.
const SimpleWorkflow = "simple"

// SettingsView is a collection's settings, with the defaults of profile,
// language and workflow filled in.
type SettingsView struct {
	record.Settings

	Revision int
	Problems record.Problems
}

// Settings returns the settings of a digital collection.
func (s *Service) Settings(ctx context.Context, by account.User, id string) (*SettingsView, error) {
	return view(ctx, s, by, func(s *session) (*SettingsView, error) {
		r, err := s.collection(account.Read, id)
		if err != nil {
			return nil, err
		}

		return settingsView(r), nil
	})
}

// SaveSettings replaces the settings of a digital collection.
func (s *Service) SaveSettings(ctx context.Context, by account.User, edit Edit, id string, settings record.Settings) (*SettingsView, error) {
	settings.Defaults = settings.Defaults.Tidy()
	settings.DataProvider, settings.Provider = strings.TrimSpace(settings.DataProvider), strings.TrimSpace(settings.Provider)

	return updateAlone(ctx, s, by, edit, func(s *session) (*SettingsView, error) {
		r, err := s.collection(account.Describe, id)
		if err != nil {
			return nil, err
		}

		if err := cmp.Or(s.checkFresh(id, r.Revision), refuse("The settings cannot be saved", checkSettings(settings))); err != nil {
			return nil, err
		}

		changed := changedSettings(withDefaults(r.Settings), withDefaults(settings))
		if len(changed) == 0 {
			return settingsView(r), nil
		}

		err = s.keepingPublishedValid(id, func() error {
			r.Settings = settings

			return s.saveRecord(r, record.EventConfigured, changedDetail(changed))
		})

		return settingsView(r), err
	})
}

func settingsView(r *record.Record) *SettingsView {
	return &SettingsView{Settings: withDefaults(r.Settings), Revision: r.Revision, Problems: profile.CheckItemValues(r.Settings.Defaults)}
}

func withDefaults(s record.Settings) record.Settings {
	s.Profile = cmp.Or(s.Profile, profile.Default)
	s.Language = cmp.Or(s.Language, profile.English)
	s.Workflow = cmp.Or(s.Workflow, SimpleWorkflow)

	return s
}

func checkSettings(s record.Settings) record.Problems {
	s = withDefaults(s)

	problems := slices.Concat(
		profile.CheckItemInput(s.Defaults),
		profile.CheckLine("dataProvider", s.DataProvider),
		profile.CheckLine("provider", s.Provider))

	choose := func(setting, value string, choices ...string) {
		if !slices.Contains(choices, value) {
			problems = append(problems, profile.Fault(setting, "bad-choice", profile.Args{"Label": setting, "Value": value, "Choices": profile.Or(choices)}))
		}
	}

	var profiles []string
	for _, p := range profile.All() {
		profiles = append(profiles, p.Name)
	}

	choose("profile", s.Profile, profiles...)
	choose("workflow", s.Workflow, SimpleWorkflow)
	choose("captureProfile", cmp.Or(s.CaptureProfile, "none"), "none")

	if profile.LanguageTag(s.Language) == "" {
		problems = append(problems, profile.Fault("language", "bad-lang", profile.Args{"Value": s.Language}))
	}

	return problems
}

func changedSettings(before, after record.Settings) []string {
	var changed []string

	for _, setting := range []struct{ name, before, after string }{
		{"profile", before.Profile, after.Profile},
		{"language", before.Language, after.Language},
		{"captureProfile", before.CaptureProfile, after.CaptureProfile},
		{"workflow", before.Workflow, after.Workflow},
		{"dataProvider", before.DataProvider, after.DataProvider},
		{"provider", before.Provider, after.Provider},
	} {
		if setting.before != setting.after {
			changed = append(changed, setting.name)
		}
	}

	for _, code := range before.Defaults.Changed(after.Defaults) {
		changed = append(changed, "the default "+code)
	}

	return changed
}
