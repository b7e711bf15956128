package inventory

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// recordForm is a record with its form.
type recordForm struct {
	head

	form     *editor.Form
	groups   record.Groups // as the form has them, an empty new one included
	pictures []picture     // to choose an illustration from
	preview  workflow.Prospect
}

func editRecord(r *ui.Request) error {
	h, err := subjectOf(r)
	if err != nil {
		return err
	}

	s := &recordForm{head: h, form: editor.Open(r, flatten(h.Fields, h.Groups), h.Revision, "id", "find")}
	if s.form.Saves() {
		notice, failure := s.save(r)
		if failure == nil {
			return r.Redirect(s.address(r), notice)
		}

		if err := s.failed(r, failure); err != nil {
			return err
		}
	}

	if err := s.arrange(r); err != nil {
		return err
	}

	if s.Revision > 0 {
		s.preview, err = previewPublishing(r, s.ID, s.form.Values)
		if err != nil {
			return err
		}
	}

	return r.Show(s.page(s.form.Status, "editor"), recordPage(s))
}

// subjectOf returns the record that is addressed, or for /records/new?type= an empty one, of revision 0.
func subjectOf(r *ui.Request) (head, error) {
	t := record.Type(r.Query("type"))
	if r.Param("id") != "new" || profile.EntityOf(t) == nil {
		return headOf(r, "")
	}

	return head{
		RecordView: &workflow.RecordView{Record: &record.Record{Type: t}},
		title:      ui.T(r, "New record"), editable: ui.May(r, account.Describe),
	}, nil
}

// flatten gives each field of a group a key of its own.
func flatten(fields record.Fields, groups record.Groups) record.Fields {
	flat := record.Fields{}
	maps.Copy(flat, fields)

	for name, occurrences := range groups {
		for i, occurrence := range occurrences {
			for code, values := range occurrence {
				flat[editor.GroupKey(name, i)+"."+code] = values
			}
		}
	}

	return flat
}

// unflatten is the reverse. It leaves out the occurrence that is named, and those that are empty.
func unflatten(flat record.Fields, without string) (record.Fields, record.Groups) {
	fields := record.Fields{}
	numbered := map[string]map[int]record.Fields{}

	for key, values := range flat {
		occurrence, code, grouped := strings.Cut(key, ".")
		if !grouped {
			fields[key] = values
		}

		if !grouped || occurrence == without {
			continue
		}

		name, number, _ := strings.Cut(strings.TrimSuffix(occurrence, "]"), "[")
		i, _ := strconv.Atoi(number)

		if numbered[name] == nil {
			numbered[name] = map[int]record.Fields{}
		}

		if numbered[name][i] == nil {
			numbered[name][i] = record.Fields{}
		}

		numbered[name][i][code] = values
	}

	groups := record.Groups{}

	for name, occurrences := range numbered {
		for _, i := range slices.Sorted(maps.Keys(occurrences)) {
			if len(occurrences[i]) > 0 {
				groups[name] = append(groups[name], occurrences[i])
			}
		}
	}

	return fields, groups
}

// inputOf returns the record that the values of a form make.
func inputOf(id string, values record.Fields) record.Record {
	input := record.Record{ID: id}
	input.Fields, input.Groups = unflatten(values, "")
	delete(input.Fields, "id")
	delete(input.Fields, "find")

	return input
}

// save calls the use case of the button that was pressed.
func (s *recordForm) save(r *ui.Request) (notice string, _ error) {
	f := s.form
	input := inputOf(s.ID, f.Values)
	input.Type = s.Type

	switch {
	case s.Revision == 0:
		return ui.T(r, "Saved."), s.create(r, input)
	case f.Do == "withdraw":
		others, err := r.Service.Combined().WithdrawAndSaveRecord(r, r.User, f.Edit(), input, f.On == "cascade")

		return ui.T(r, "Withdrawn from the public site.") + also(r, others), err
	case f.Do == "publish":
		saved, err := r.Service.Combined().SaveAndPublishRecord(r, r.User, f.Edit(), input)
		f.SavedAs(saved.Revision)

		return ui.T(r, "Saved and published.") + also(r, saved.Also), err
	default:
		_, _, err := r.Service.SaveRecord(r, r.User, f.Edit(), input)

		return ui.T(r, "Saved."), err
	}
}

func (s *recordForm) create(r *ui.Request, input record.Record) error {
	input.ID = s.form.Text("id")

	created, err := r.Service.CreateRecord(r, r.User, s.form.Reason, input)
	if err != nil {
		return err
	}

	s.RecordView = created

	return nil
}

func also(r *ui.Request, ids []string) string {
	if len(ids) == 0 {
		return ""
	}

	return " " + ui.T(r, "With it: {names}.", "names", strings.Join(ids, ", "))
}

func (s *recordForm) failed(r *ui.Request, failure error) (err error) {
	if s.Revision > 0 {
		s.head, err = headOf(r, "")
		if err != nil {
			return err
		}

		return s.form.Failed(r, failure, s.Subject(), s.Revision)
	}

	err = s.form.Refused(failure)

	if errors.Is(failure, workflow.ErrStale) {
		s.form.Problems = ui.Fault("id", ui.T(r, "Another record has this identifier."))
	}

	for i, problem := range s.form.Problems {
		if problem.Field == "identifier" {
			s.form.Problems[i].Field = "id"
		}
	}

	return err
}

// arrange does what a button asks of the groups, and numbers their occurrences anew.
func (s *recordForm) arrange(r *ui.Request) (err error) {
	f := s.form
	dropped := ""
	if f.Do == "drop" {
		dropped = f.On
	}

	maps.DeleteFunc(f.Values, func(_ string, values []record.Value) bool { return len(values) == 0 })

	var fields record.Fields

	fields, s.groups = unflatten(f.Values, dropped)

	for _, section := range profile.EntityOf(s.Type).Sections {
		n := len(s.groups[section.Name])
		if f.Do == "group" && f.On == section.Name {
			s.groups[section.Name] = append(s.groups[section.Name], nil)
			f.Focus = editor.GroupKey(f.On, n) + "." + section.Fields[0]
		} else if n < section.Least {
			s.groups[section.Name] = append(s.groups[section.Name], nil)
		}
	}

	switch f.Do {
	case "find":
		err = s.findPictures(r)
	case "illustrate":
		err = s.illustrate(r)
	}

	f.Values = flatten(fields, s.groups)

	return err
}

// controls returns those of a section, or of one occurrence of a group.
func (s *recordForm) controls(ctx context.Context, section *profile.Section, index int) (all []editor.Control) {
	for _, code := range section.Fields {
		c := editor.Control{
			Field: profile.RecordFields().Get(code), Key: code, Source: "record:" + code,
			Required: slices.Contains(section.Mandatory, code), Advised: slices.Contains(section.Recommended, code),
		}

		if section.Group {
			c.Key = editor.GroupKey(section.Name, index) + "." + code
		}

		c.Hint = editor.RecordGuidance(ctx, c.Field)
		c.Problems = s.form.Beside(c.Key, s.standing())
		if code != "identifier" && c.Kind != profile.KindFile {
			all = append(all, c)
		}
	}

	return all
}

// standing returns the problems of the saved record, while the form still shows what was saved.
func (s *recordForm) standing() record.Problems {
	if s.form.Do != "" && !s.form.Saved {
		return nil
	}

	return s.Problems
}
