package edit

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
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/describe"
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
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*SettingsView, error) {
		r, err := tx.Collection(account.Read, id)
		if err != nil {
			return nil, err
		}

		return settingsView(r), nil
	})
}

// SaveSettings replaces the settings of a digital collection.
func (s *Service) SaveSettings(ctx context.Context, by account.User, edit core.Edit, id string, settings record.Settings) (*SettingsView, error) {
	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (*SettingsView, error) {
		return PutSettings(tx, id, settings)
	})
}

// PutSettings is SaveSettings inside a transaction.
func PutSettings(tx *core.Tx, id string, settings record.Settings) (*SettingsView, error) {
	settings.Defaults = settings.Defaults.Tidy()
	settings.DataProvider, settings.Provider = strings.TrimSpace(settings.DataProvider), strings.TrimSpace(settings.Provider)

	r, err := tx.Collection(account.Describe, id)
	if err != nil {
		return nil, err
	}

	if err := tx.CheckFresh(id, r.Revision); err != nil {
		return nil, err
	}

	// The mapping of columns has a route of its own.
	settings.Columns = r.Settings.Columns
	err = Configure(tx, r, settings)

	return settingsView(r), err
}

// Configure gives a collection new settings, if they differ.
func Configure(tx *core.Tx, r *record.Record, settings record.Settings) error {
	choices, err := choices(tx)
	if err != nil {
		return err
	}

	if err := core.Refuse("The settings cannot be saved", checkSettings(settings, choices)); err != nil {
		return err
	}

	if err := requireToLoosen(tx, r, definition.WithDefaults(settings)); err != nil {
		return err
	}

	changed := changedSettings(definition.WithDefaults(r.Settings), definition.WithDefaults(settings))
	if len(changed) == 0 {
		return nil
	}

	return describe.KeepPublishedValid(tx, r.ID, func() error {
		r.Settings = settings

		return tx.ReviseRecord(r, record.EventConfigured, core.ChangedDetail(changed))
	})
}

// requireToLoosen keeps a librarian from bypassing a workflow's gates by choosing another workflow.
func requireToLoosen(tx *core.Tx, r *record.Record, after record.Settings) error {
	before, workflow, err := definition.WorkflowOf(tx, r.ID)
	if err != nil || !workflow.Gated() || tx.User.Can(account.Administer, r.ID) {
		return err
	}

	sameProfile := after.CaptureProfile == before.CaptureProfile || before.CaptureProfile == ""
	if after.Workflow == before.Workflow && after.ReviewSample == before.ReviewSample && sameProfile {
		return nil
	}

	return core.WithCode("workflow-locked", nil,
		core.Fail(core.ErrForbidden,
			"%s has the workflow %s, so only an administrator may change its workflow, reviewSample or captureProfile; send them as they are",
			r.ID, before.Workflow))
}

// choices returns the names that each setting with a closed list may have.
func choices(tx *core.Tx) (map[string][]string, error) {
	profiles, err := definition.AllProfiles(tx)
	if err != nil {
		return nil, err
	}

	workflows, err := definition.AllWorkflows(tx)
	if err != nil {
		return nil, err
	}

	captures, err := definition.AllCaptureProfiles(tx)
	if err != nil {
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
func (s *Service) SaveMapping(ctx context.Context, by account.User, edit core.Edit, id string, mapping sheet.Mapping) (*SettingsView, error) {
	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (*SettingsView, error) {
		return PutMapping(tx, id, mapping)
	})
}

// PutMapping is SaveMapping inside a transaction.
func PutMapping(tx *core.Tx, id string, mapping sheet.Mapping) (*SettingsView, error) {
	r, err := tx.Collection(account.Describe, id)
	if err != nil {
		return nil, err
	}

	if err := tx.CheckFresh(id, r.Revision); err != nil {
		return nil, err
	}

	settings := r.Settings
	settings.Columns = mapping
	err = Configure(tx, r, settings)

	return settingsView(r), err
}

// CheckMapping reports what is wrong with a mapping of a sheet's columns.
func CheckMapping(mapping sheet.Mapping) (problems record.Problems) {
	if len(mapping) > sheet.MaxColumns {
		return record.Problems{profile.Fault("columns", "too-many", profile.Args{"Label": "The mapping", "Limit": strconv.Itoa(sheet.MaxColumns)})}
	}

	for _, target := range mapping.Unknown() {
		problems = append(problems, profile.Fault("columns", "unknown-field", profile.Args{"Value": target}))
	}

	return problems
}

func settingsView(r *record.Record) *SettingsView {
	return &SettingsView{Settings: definition.WithDefaults(r.Settings), Revision: r.Revision, Problems: profile.CheckItemValues(r.Settings.Defaults)}
}

func checkSettings(s record.Settings, choices map[string][]string) record.Problems {
	s = definition.WithDefaults(s)

	problems := slices.Concat(
		profile.CheckItemInput(s.Defaults), CheckMapping(s.Columns),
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

	if s.MaxImageSide != 0 && (s.MaxImageSide < core.MinImageSide || s.MaxImageSide > imaging.MaxSide) {
		problems = append(problems, profile.Fault("maxImageSide", "bad-image-side", profile.Args{"Limit": strconv.Itoa(core.MinImageSide)}))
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
