package workflow

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/imaging"
	"platen/imaging/check"
	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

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
	choices, err := s.choices()
	if err != nil {
		return err
	}

	if err := refuse("The settings cannot be saved", checkSettings(settings, choices)); err != nil {
		return err
	}

	if err := s.requireToLoosen(r, withDefaults(settings)); err != nil {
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

// requireToLoosen keeps a librarian from going around a workflow's gates by changing it.
func (s *session) requireToLoosen(r *record.Record, after record.Settings) error {
	before, workflow, err := s.workflowOf(r.ID)
	if err != nil || !workflow.Gated() || s.by.Can(account.Administer, r.ID) {
		return err
	}

	sameProfile := after.CaptureProfile == before.CaptureProfile || before.CaptureProfile == ""
	if after.Workflow == before.Workflow && after.ReviewSample == before.ReviewSample && sameProfile {
		return nil
	}

	return WithCode("workflow-locked", nil,
		fail(ErrForbidden,
			"%s has the workflow %s, so only an administrator may change its workflow, reviewSample or captureProfile; send them as they are",
			r.ID, before.Workflow))
}

// choices returns the names that each setting with a closed list may have.
func (s *session) choices() (map[string][]string, error) {
	profiles, errProfiles := s.profiles()
	workflows, errWorkflows := s.workflows()
	captures, errCaptures := s.captureProfiles()

	if err := cmp.Or(errProfiles, errWorkflows, errCaptures); err != nil {
		return nil, err
	}

	choices := map[string][]string{"captureProfile": {check.NoProfile}}

	for _, p := range profiles {
		choices["profile"] = append(choices["profile"], p.Name)
	}

	for _, w := range workflows {
		choices["workflow"] = append(choices["workflow"], w.Name)
	}

	for _, p := range captures {
		choices["captureProfile"] = append(choices["captureProfile"], p.Name)
	}

	return choices, nil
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
	if s.CaptureProfile == check.NoProfile {
		s.CaptureProfile = ""
	}
	s.Workflow = cmp.Or(s.Workflow, steps.Simple)

	return s
}

func checkSettings(s record.Settings, choices map[string][]string) record.Problems {
	s = withDefaults(s)

	problems := slices.Concat(
		profile.CheckItemInput(s.Defaults), checkMapping(s.Columns),
		profile.CheckLine("dataProvider", s.DataProvider),
		profile.CheckLine("provider", s.Provider))

	choose := func(setting, value string) {
		if !slices.Contains(choices[setting], value) {
			args := profile.Args{"Label": setting, "Value": value, "Choices": profile.Or(choices[setting])}
			problems = append(problems, profile.Fault(setting, "bad-choice", args))
		}
	}

	choose("profile", s.Profile)
	choose("workflow", s.Workflow)
	choose("captureProfile", cmp.Or(s.CaptureProfile, check.NoProfile))

	if s.ReviewSample < 0 || s.ReviewSample > 100 {
		problems = append(problems, profile.Fault("reviewSample", "bad-percentage", profile.Args{"Value": strconv.Itoa(s.ReviewSample)}))
	}

	if s.MaxImageSide != 0 && (s.MaxImageSide < MinImageSide || s.MaxImageSide > imaging.MaxSide) {
		problems = append(problems, profile.Fault("maxImageSide", "bad-image-side", profile.Args{"Limit": strconv.Itoa(MinImageSide)}))
	} else if s.MaxImageSide != 0 && s.PublicMasters {
		problems = append(problems, profile.Fault("publicMasters", "masters-capped", nil))
	}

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

	for name, value := range map[string]any{"reviewSample": s.ReviewSample, "maxImageSide": s.MaxImageSide, "publicMasters": s.PublicMasters} {
		if value != 0 && value != false {
			fields[name] = []record.Value{{Value: fmt.Sprint(value)}}
		}
	}

	for code, values := range s.Defaults {
		fields["defaults."+code] = values
	}

	for _, heading := range slices.Sorted(maps.Keys(s.Columns)) {
		fields["columns"] = append(fields["columns"], record.Value{Value: heading + "=" + s.Columns[heading]})
	}

	return fields.Tidy()
}
