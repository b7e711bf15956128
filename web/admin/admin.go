// Package admin holds the pages of the first run, of signing in, and of what an administrator sets up.
package admin

import (
	"context"
	"net/http"

	"github.com/a-h/templ"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

const settingsPath = "/staff/settings"

// Add adds the pages.
func Add(site *ui.Site) {
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		site.Open(method, "/sign-in", signIn)
		site.Open(method, "/setup", setUp)
	}

	site.Open(http.MethodPost, "/sign-out", signOut)

	settings := site.Service().OpenID()
	if settings != nil {
		provider := &openID{settings: *settings, callback: string(site.Service().URLs) + "/staff/openid/callback"}
		site.Open(http.MethodGet, "/openid", provider.redirectToProvider)
		site.Open(http.MethodGet, "/openid/callback", provider.handleCallback)
	}

	site.Form("/guide", guide)
	site.Form("/account", ownAccount)

	for path, handler := range map[string]ui.Handler{
		"": general, "/people": people, "/people/:id": person, "/vocabularies": vocabularies, "/definitions": definitions,
		"/catalogues": catalogues, "/webhooks": webhooks,
	} {
		site.Form("/settings"+path, func(r *ui.Request) error {
			if err := workflow.CheckAdministrator(r.User); err != nil {
				return err
			}

			return handler(r)
		})
	}
}

// submission is what became of a form: which of a page's forms it was, and what stands in its way.
type submission struct {
	do       string
	problems record.Problems
	status   int
	secret   string // to show this once
	request  *ui.Request
}

// try does what the pressed button names, if a form was sent. When that succeeds and has
// nothing to show, it answers with a redirect and returns no attempt.
func try(r *ui.Request, actions map[string]func(*submission) error) (*submission, error) {
	a := &submission{do: r.Form("do"), request: r}

	action := actions[a.do]
	if !r.Posted() || action == nil {
		return &submission{request: r}, nil
	}

	err := action(a)

	problems, status := ui.Refused(err)
	if problems != nil {
		a.problems = problems
		a.status = status
	} else if err != nil || r.Gin.Writer.Status() == http.StatusSeeOther {
		return nil, err
	}

	if a.problems == nil && a.secret == "" {
		return nil, r.Redirect(ui.With(r), ui.T(r, "The change has been saved."))
	}

	return a, nil
}

// field returns a field of one of the page's forms, with what was typed in it if that form was refused.
func (a *submission) field(do string, f ui.Field) ui.Field {
	f.ID = do + "-" + f.Name

	if a.do == do && a.problems != nil && f.Type != "password" {
		f.Value = a.request.Form(f.Name)
	}

	return f
}

// of returns the problems of one of the page's forms.
func (a *submission) of(do string) record.Problems {
	if a.do == do {
		return a.problems
	}

	return nil
}

// others returns the problems that stand beside no field of the page's forms, given as their names and fields.
func (a *submission) others(do string, fields ...string) record.Problems {
	if a.do == do {
		return ui.Except(a.problems, fields...)
	}

	return a.problems
}

// show frames a page of the settings.
func (a *submission) show(title string, body templ.Component) error {
	return a.request.Show(ui.Page{Title: title, Section: ui.Settings, Status: a.status}, body)
}

func tabs(ctx context.Context, current string) (links []ui.Link) {
	for _, tab := range [][2]string{
		{"", ui.T(ctx, "General")}, {"/people", ui.T(ctx, "People")}, {"/vocabularies", ui.T(ctx, "Vocabularies")},
		{"/definitions", ui.T(ctx, "Profiles and workflows")}, {"/catalogues", ui.T(ctx, "Catalogues")}, {"/webhooks", ui.T(ctx, "Webhooks")},
	} {
		links = append(links, ui.Link{Label: tab[1], URL: ui.To(ctx, settingsPath+tab[0]), Current: tab[0] == current})
	}

	return links
}

// recordOptions lists the records of a type that the user may read.
func recordOptions(r *ui.Request, t record.Type) (options []ui.Option, _ error) {
	all, err := r.Service.AllRecords(r, r.User, t)
	for _, choice := range all {
		options = append(options, ui.Option{Value: choice.ID, Label: ui.Title(r, choice)})
	}

	return options, err
}
