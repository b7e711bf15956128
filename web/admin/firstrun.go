package admin

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

func setUp(r *ui.Request) error {
	page := ui.Page{Title: ui.T(r, "Welcome to Platen"), Width: "narrow"}
	token := r.Query("token")

	err := r.Service.CheckSetup(r, token)
	if errors.Is(err, account.ErrBadToken) {
		page.Status = http.StatusUnauthorized

		return r.Show(page, setupEnded())
	}

	if err != nil {
		return err
	}

	a, err := try(r, map[string]func(*submission) error{"setup": func(*submission) error {
		user, err := r.Service.SetUp(r, token, r.Form("name"), r.Form("email"), r.Form("password"))
		if err != nil {
			return err
		}

		if err := r.StartSession(user); err != nil {
			return err
		}

		return r.Redirect(ui.To(r, "/staff/guide"), "")
	}})
	if a == nil {
		return err
	}

	page.Status = a.status

	return r.Show(page, setupPage(a))
}

// progress is how far the guide has come, and what its forms offer.
type progress struct {
	Institutions, Collections []ui.Option
	Profiles, Workflows       []ui.Option
	Drafts                    []workflow.Prospect
}

func guide(r *ui.Request) error {
	a, err := try(r, map[string]func(*submission) error{
		"institution": func(*submission) error {
			_, err := r.Service.StartInstitution(r, r.User, typed(r, "name"), typed(r, "locality", "country"))

			return err
		},
		"collection": func(*submission) error {
			_, err := r.Service.StartCollection(r, r.User, workflow.Start{
				Institution: r.Form("institution"), Physical: r.Form("physical"),
				Fields:   typed(r, "title", "description", "subject", "period", "legal-status"),
				Settings: record.Settings{Profile: r.Form("profile"), Workflow: r.Form("workflow"), Language: r.Form("language")},
			})

			return err
		},
	})
	if a == nil {
		return err
	}

	p, err := progressOf(r)
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: ui.T(r, "Getting started"), Width: "narrow", Status: a.status}, guidePage(a, p))
}

// typed returns posted fields of a record. One that is a list is parted at semicolons.
func typed(r *ui.Request, codes ...string) record.Fields {
	fields := record.Fields{}

	for _, code := range codes {
		values := []string{r.Form(code)}
		if profile.RecordFields().Get(code).List {
			values = strings.Split(values[0], ";")
		}

		for _, value := range values {
			fields[code] = append(fields[code], record.Value{Value: value})
		}
	}

	return fields.Tidy()
}

func progressOf(r *ui.Request) (p progress, err error) {
	p.Institutions, err = recordOptions(r, record.Institution)
	if err != nil {
		return p, err
	}

	p.Collections, err = recordOptions(r, record.DigitalCollection)
	if err != nil {
		return p, err
	}

	p.Drafts, err = r.Service.DraftCollections(r, r.User, len(p.Collections))
	if err != nil {
		return p, err
	}

	profiles, err := r.Service.Profiles(r, r.User)
	if err != nil {
		return p, err
	}

	for _, each := range profiles {
		p.Profiles = append(p.Profiles, ui.Option{Value: each.Name, Label: cmp.Or(each.Title, each.Name)})
	}

	workflows, err := r.Service.Workflows(r, r.User)
	if err != nil {
		return p, err
	}

	for _, each := range workflows {
		p.Workflows = append(p.Workflows, ui.Option{Value: each.Name, Label: cmp.Or(map[string]string{
			"simple": ui.T(r, "Simple: deliver, describe, publish"), "reviewed": ui.T(r, "Reviewed: with checks, quality control and approval"),
		}[each.Name], each.Title, each.Name)})
	}

	return p, nil
}

func recordField(ctx context.Context, code, hint string) ui.Field {
	return ui.Field{Name: code, Label: profile.RecordFields().Get(code).Label(ui.Lang(ctx)), Hint: hint, Required: code != "locality"}
}

// firstProfile offers the Catalan profile to those who work in Catalan.
func firstProfile(ctx context.Context) string {
	if ui.Lang(ctx) == "ca" {
		return "mdc"
	}

	return "europeana"
}

func languages(ctx context.Context) (options []ui.Option) {
	for _, lang := range profile.Languages() {
		options = append(options, ui.Option{Value: lang, Label: ui.LanguageName(ctx, lang)})
	}

	return options
}

func countries(ctx context.Context) []ui.Option {
	options := []ui.Option{{}}

	for i := range 26 * 26 {
		code := string([]rune{rune('A' + i/26), rune('A' + i%26)})
		region, err := language.ParseRegion(code)

		if known, ok := profile.CountryCode(code); ok && known == code && err == nil && region.IsCountry() && region.Canonicalize() == region {
			options = append(options, ui.Option{Value: code, Label: ui.CountryName(ctx, code)})
		}
	}

	slices.SortFunc(options, func(a, b ui.Option) int { return strings.Compare(text.Fold(a.Label), text.Fold(b.Label)) })

	return options
}
