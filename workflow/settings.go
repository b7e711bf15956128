package workflow

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/ingest/sheet"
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

		if err := s.checkFresh(id, r.Revision); err != nil {
			return nil, err
		}

		// The mapping of columns has a route of its own.
		settings.Columns = r.Settings.Columns
		err = s.configure(r, settings)

		return settingsView(r), err
	})
}

// configure gives a collection new settings, if they differ.
func (s *session) configure(r *record.Record, settings record.Settings) error {
	profiles, err := s.profiles()
	if err != nil {
		return err
	}

	if err := refuse("The settings cannot be saved", checkSettings(settings, profiles)); err != nil {
		return err
	}

	changed := changedSettings(withDefaults(r.Settings), withDefaults(settings))
	if len(changed) == 0 {
		return nil
	}

	return s.keepingPublishedValid(r.ID, func() error {
		r.Settings = settings

		return s.saveRecord(r, record.EventConfigured, changedDetail(changed))
	})
}

// SaveMapping replaces the corrections to how a collection's sheets are read.
func (s *Service) SaveMapping(ctx context.Context, by account.User, edit Edit, id string, mapping sheet.Mapping) (*SettingsView, error) {
	return updateAlone(ctx, s, by, edit, func(s *session) (*SettingsView, error) {
		r, err := s.collection(account.Describe, id)
		if err != nil {
			return nil, err
		}

		if err := s.checkFresh(id, r.Revision); err != nil {
			return nil, err
		}

		settings := r.Settings
		settings.Columns = mapping
		err = s.configure(r, settings)

		return settingsView(r), err
	})
}

func checkMapping(mapping sheet.Mapping) (problems record.Problems) {
	if len(mapping) > sheet.MaxColumns {
		return record.Problems{profile.Fault("columns", "too-many", profile.Args{"Label": "The mapping", "Limit": strconv.Itoa(sheet.MaxColumns)})}
	}

	for _, target := range mapping.Unknown() {
		problems = append(problems, profile.Fault("columns", "unknown-field", profile.Args{"Value": target}))
	}

	return problems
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

func checkSettings(s record.Settings, known []*profile.Profile) record.Problems {
	s = withDefaults(s)

	problems := slices.Concat(
		profile.CheckItemInput(s.Defaults), checkMapping(s.Columns),
		profile.CheckLine("dataProvider", s.DataProvider),
		profile.CheckLine("provider", s.Provider))

	choose := func(setting, value string, choices ...string) {
		if !slices.Contains(choices, value) {
			problems = append(problems, profile.Fault(setting, "bad-choice", profile.Args{"Label": setting, "Value": value, "Choices": profile.Or(choices)}))
		}
	}

	var profiles []string
	for _, p := range known {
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
	return settingsAsFields(before).Changed(settingsAsFields(after))
}

// settingsAsFields lets settings be compared as fields are.
func settingsAsFields(s record.Settings) record.Fields {
	fields := record.Fields{
		"profile": {{Value: s.Profile}}, "language": {{Value: s.Language}}, "captureProfile": {{Value: s.CaptureProfile}},
		"workflow": {{Value: s.Workflow}}, "dataProvider": {{Value: s.DataProvider}}, "provider": {{Value: s.Provider}},
	}

	for code, values := range s.Defaults {
		fields["defaults."+code] = values
	}

	for _, heading := range slices.Sorted(maps.Keys(s.Columns)) {
		fields["columns"] = append(fields["columns"], record.Value{Value: heading + "=" + s.Columns[heading]})
	}

	return fields.Tidy()
}
