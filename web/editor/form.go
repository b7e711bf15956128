// Package editor is what the forms of items and of MICHAEL records share: fields
// with repeatable values, conflicts, type-ahead, differences and history.
package editor

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// Form is the state of a form. Its keys are the names that a record.Difference
// has, so that another person's changes can be merged into it.
type Form struct {
	Values   record.Fields
	Shown    []string // the keys that the form had, filled or not
	Revision int      // that the values start from
	Reason   string

	Do, On string // the button that was pressed, whose value is DO or DO:ON
	Focus  string // the key whose last value gets the focus

	Saved    bool // though what was to follow was refused
	Status   int
	Problems record.Problems     // of what was just tried
	Theirs   []record.Difference // what someone else saved meanwhile
}

// withURI is how a person gives a value its URI, here as in a sheet.
var withURI = regexp.MustCompile(`(?s)^(.*\S)\s+<((?:https?|urn):[^\s<>]+)>$`)

// Open returns the form that was posted, or else one with stored values. plain names its controls that are no Control.
func Open(r *ui.Request, stored record.Fields, revision int, plain ...string) *Form {
	if !r.Posted() {
		return &Form{Values: stored.Tidy(), Revision: revision}
	}

	posted := r.Gin.Request.PostForm
	f := &Form{Values: record.Fields{}, Reason: strings.TrimSpace(r.Form("reason"))}
	f.Shown = slices.Compact(slices.Sorted(slices.Values(posted["shown"])))
	f.Revision, _ = strconv.Atoi(r.Form("revision"))
	f.Do, f.On, _ = strings.Cut(r.Form("do"), ":")

	for _, key := range slices.Concat(f.Shown, plain) {
		for i, typed := range posted[key] {
			f.Values[key] = append(f.Values[key], ReadValue(typed, at(posted["lang:"+key], i), at(posted["was:"+key], i)))
		}
	}

	f.Values = f.Values.Tidy()

	switch f.Do {
	case "more":
		f.Values[f.On] = append(f.Values[f.On], record.Value{})
		f.Focus = f.On
	case "add":
		f.Shown = append(f.Shown, r.Form("add"))
		f.Focus = r.Form("add")
	}

	return f
}

func at(list []string, i int) string {
	if i < len(list) {
		return list[i]
	}

	return ""
}

// ReadValue makes a value of a typed text. was is the JSON of the value that the text started as, if any:
// while the text is the same, so are its URI and the day that it means.
func ReadValue(typed, lang, was string) (v record.Value) {
	lines := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	typed = strings.TrimSpace(lines.Replace(typed))

	if json.Unmarshal([]byte(was), &v) != nil || lines.Replace(v.Text()) != typed {
		v = record.Value{Value: typed}
		parts := withURI.FindStringSubmatch(typed)
		if parts != nil {
			v.Value = parts[1]
			v.URI = parts[2]
		}
	}

	v.Lang = lang

	return v
}

// original returns the was of ReadValue, for a value that its text alone would not give back.
func original(v record.Value) string {
	if ReadValue(v.Text(), v.Lang, "") == v {
		return ""
	}

	encoded, _ := json.Marshal(v) // strings always encode

	return string(encoded)
}

// Text returns the first value of a key.
func (f *Form) Text(key string) string { return f.Values.First(key).Value }

// Edit returns the terms on which the form is saved.
func (f *Form) Edit() workflow.Edit { return workflow.Edit{From: []int{f.Revision}, Reason: f.Reason} }

// SavedAs notes that the values have been saved as a revision, even if what was to follow is refused. 0 means that they have not.
func (f *Form) SavedAs(revision int) {
	if revision > 0 {
		f.Revision = revision
		f.Saved = true
	}
}

// Saves reports whether the button that was pressed stores the form, or only changes what it shows.
func (f *Form) Saves() bool {
	return slices.Contains([]string{"save", "next", "publish", "publish-collection", "withdraw"}, f.Do)
}

// Refused keeps what a person can correct about a failed save, and returns any other error.
func (f *Form) Refused(err error) error {
	f.Problems, f.Status = ui.Refused(err)
	if f.Problems == nil {
		return err
	}

	return nil
}

// Failed is Refused that also deals with a conflict. present is the revision that the subject has now.
func (f *Form) Failed(r *ui.Request, err error, subject record.Subject, present int) error {
	other := f.Refused(err)
	if other != nil || !errors.Is(err, workflow.ErrStale) {
		return other
	}

	f.Theirs, err = r.Service.Diff(r, r.User, subject, f.Revision, present)
	if err != nil {
		return err
	}

	f.Revision = present
	f.Problems = ui.Fault("", ui.T(r, "Someone else saved this while you were working. What you typed is still here: compare, and save again."))

	for _, d := range f.Theirs {
		f.Merge(d)
	}

	return nil
}

// Merge takes over another person's change to a field that was left alone here.
func (f *Form) Merge(d record.Difference) {
	if slices.Equal(f.Values[d.Field], d.Before) {
		f.Values[d.Field] = d.After
	}
}

// Offer gives a control the values that its button offered, if that was pressed.
func (f *Form) Offer(c Control) {
	offers := map[string][]record.Value{"own": c.Given, "use": c.Suggested}
	for _, problem := range c.Problems {
		offers["fix-"+problem.Code] = problem.Fix
	}

	values := offers[f.Do]
	if f.On == c.Key && len(values) > 0 {
		f.Values[c.Key] = values
		f.Focus = c.Key
	}
}

// KeyOf returns the key of the control that a problem is about, or "" if it is about another item or record.
func KeyOf(p record.Problem) string {
	switch {
	case p.Item != "" || p.Record != "":
		return ""
	case p.Index != nil:
		return GroupKey(p.Group, *p.Index) + "." + p.Field
	default:
		return p.Field
	}
}

// GroupKey names one occurrence of a group.
func GroupKey(group string, index int) string { return group + "[" + strconv.Itoa(index) + "]" }
