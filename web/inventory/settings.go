package inventory

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// defaults comes before a field's code in the key of its default values.
const defaults = "defaults."

var settingKeys = []string{
	"profile", "language", "workflow", "captureProfile", "reviewSample", "dataProvider", "provider", "publicMasters", "maxImageSide",
}

// settingsForm is a collection's settings with their form.
type settingsForm struct {
	head

	form     *editor.Form
	choices  map[string][]ui.Option
	controls []editor.Control
	others   []ui.Option
}

func editSettings(r *ui.Request) error {
	h, err := headOf(r, "/settings")
	if err != nil {
		return err
	}

	stored, err := r.Service.Settings(r, r.User, h.ID)
	if err != nil {
		return err
	}

	f := editor.Open(r, valuesOf(stored.Settings), stored.Revision, settingKeys...)
	if f.Saves() {
		err = saveSettings(r, h.ID, f)
		if err == nil {
			return r.Redirect(ui.With(r), ui.T(r, "Saved."))
		}

		if err := f.Failed(r, err, h.Subject(), stored.Revision); err != nil {
			return err
		}

		mergeSettings(f)
	}

	c := &settingsForm{head: h, form: f}
	if err := c.gatherChoices(r); err != nil {
		return err
	}

	f.Problems = aboutDefaults(f.Problems, settingKeys)
	c.controls, c.others = editor.ItemControls(r, f, defaults, []string{"publisher", "type", "language", "rights", "europeanaRights"})

	for i, control := range c.controls {
		c.controls[i].Problems = f.Beside(control.Key, aboutDefaults(stored.Problems, nil))
	}

	return r.Show(h.page(f.Status, "editor"), settingsPage(c))
}

func valuesOf(s record.Settings) record.Fields {
	values := record.Fields{
		"profile": {{Value: s.Profile}}, "language": {{Value: s.Language}}, "workflow": {{Value: s.Workflow}},
		"captureProfile": {{Value: s.CaptureProfile}}, "dataProvider": {{Value: s.DataProvider}}, "provider": {{Value: s.Provider}},
	}

	for key, number := range map[string]int{"reviewSample": s.ReviewSample, "maxImageSide": s.MaxImageSide} {
		if number != 0 {
			values[key] = []record.Value{{Value: strconv.Itoa(number)}}
		}
	}

	if s.PublicMasters {
		values["publicMasters"] = []record.Value{{Value: "on"}}
	}

	for code, given := range s.Defaults {
		values[defaults+code] = given
	}

	return values
}

func saveSettings(r *ui.Request, id string, f *editor.Form) error {
	var problems record.Problems

	number := func(key string) int {
		n, err := strconv.Atoi(cmp.Or(f.Text(key), "0"))
		if err != nil {
			problems = append(problems, ui.Fault(key, ui.T(r, "Give a whole number, in digits only."))...)
		}

		return n
	}

	s := record.Settings{
		Profile: f.Text("profile"), Language: f.Text("language"), Workflow: f.Text("workflow"), CaptureProfile: f.Text("captureProfile"),
		DataProvider: f.Text("dataProvider"), Provider: f.Text("provider"), PublicMasters: f.Text("publicMasters") != "",
		ReviewSample: number("reviewSample"), MaxImageSide: number("maxImageSide"), Defaults: record.Fields{},
	}

	if problems != nil {
		return &workflow.Refusal{Problems: problems}
	}

	for key, values := range f.Values {
		if code, ok := strings.CutPrefix(key, defaults); ok {
			s.Defaults[code] = values
		}
	}

	if r.Form("forgetColumns") != "" {
		return r.Service.Combined().SaveSettingsAndForgetMapping(r, r.User, f.Edit(), id, s)
	}

	_, err := r.Service.SaveSettings(r, r.User, f.Edit(), id, s)

	return err
}

// mergeSettings takes over another person's changes, which a difference words otherwise than this form does.
func mergeSettings(f *editor.Form) {
	unset := map[string]string{"profile": profile.Default, "language": profile.English, "workflow": "simple"}

	for _, d := range f.Theirs {
		key, is := strings.CutPrefix(d.Field, "settings.")
		asShown := func(values []record.Value) []record.Value {
			switch {
			case len(values) == 0 && unset[key] != "":
				return []record.Value{{Value: unset[key]}}
			case len(values) > 0 && key == "publicMasters":
				return []record.Value{{Value: "on"}}
			default:
				return values
			}
		}

		if is {
			f.Merge(record.Difference{Field: key, Before: asShown(d.Before), After: asShown(d.After)})
		}
	}
}

// aboutDefaults gives the problems of item fields the keys of their default values.
func aboutDefaults(problems record.Problems, except []string) record.Problems {
	problems = slices.Clone(problems)
	for i, p := range problems {
		if profile.ItemFields().Get(p.Field) != nil && !slices.Contains(except, p.Field) {
			problems[i].Field = defaults + p.Field
		}
	}

	return problems
}

func (c *settingsForm) gatherChoices(r *ui.Request) error {
	profiles, err := r.Service.Profiles(r, r.User)
	if err != nil {
		return err
	}

	workflows, err := r.Service.Workflows(r, r.User)
	if err != nil {
		return err
	}

	captures, err := r.Service.CaptureProfiles(r, r.User)
	if err != nil {
		return err
	}

	institutions, err := editor.Choices(r, record.Institution)
	if err != nil {
		return err
	}

	c.choices = map[string][]ui.Option{"captureProfile": {{Label: ui.T(r, "None")}}, "institutions": institutions}
	add := func(key, name, title string) {
		c.choices[key] = append(c.choices[key], ui.Option{Value: name, Label: cmp.Or(title, name)})
	}

	for _, p := range profiles {
		add("profile", p.Name, p.Title)
	}

	for _, w := range workflows {
		add("workflow", w.Name, w.Title)
	}

	for _, p := range captures {
		add("captureProfile", p.Name, p.Title)
	}

	return nil
}

func (c *settingsForm) field(ctx context.Context, key, hint string) ui.Field {
	return ui.Field{Name: key, Label: editor.Name(ctx, profile.RecordFields(), key), Hint: hint, Value: c.form.Text(key)}
}

// providerHint names the ids that a provider can be given by.
func (c *settingsForm) providerHint(ctx context.Context) string {
	var ids []string
	for _, option := range c.choices["institutions"] {
		ids = append(ids, option.Value)
	}

	hint := ui.T(ctx, "A name, or the identifier of an institution.")
	if len(ids) == 0 {
		return hint
	}

	return hint + " " + ui.T(ctx, "For example: {values}.", "values", strings.Join(ids[:min(len(ids), 3)], ", "))
}
