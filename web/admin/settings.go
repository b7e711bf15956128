package admin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"platen/imaging/check"
	"platen/ingest"
	"platen/ingest/marc"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
	"platen/workflow/steps"
)

func general(r *ui.Request) error {
	a, err := try(r, map[string]func(*submission) error{"save": func(*submission) error {
		_, err := r.Service.SaveInstallation(r, r.User, workflow.Installation{
			Name: strings.TrimSpace(r.Form("name")), NationalProfile: r.Form("nationalProfile"),
		})

		return err
	}})
	if a == nil {
		return err
	}

	installation, err := r.Service.Installation(r, r.User)
	if err != nil {
		return err
	}

	editions := []ui.Option{{Label: ui.T(r, "International")}}
	for _, name := range profile.EditionNames() {
		editions = append(editions, ui.Option{Value: name, Label: ui.LanguageName(r, name)})
	}

	return a.show(ui.T(r, "Settings"), generalPage(a, installation, editions))
}

// readParts reads a form that has a file. A large file waits on disk until the request ends.
func readParts(r *ui.Request) error {
	const inMemory = 1 << 20

	r.Gin.Request.Body = http.MaxBytesReader(r.Gin.Writer, r.Gin.Request.Body, ingest.MaxImportBytes+inMemory)

	if err := r.Gin.Request.ParseMultipartForm(inMemory); err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return fmt.Errorf("the file did not arrive whole, or has more than 256 MiB: %w", workflow.ErrTooLarge)
	}

	return nil
}

// withFile makes an action of a use case that takes the form's file.
func withFile(r *ui.Request, use func(workflow.Upload) error) func(*submission) error {
	return func(a *submission) error {
		file, header, err := r.Gin.Request.FormFile("file")
		if errors.Is(err, http.ErrMissingFile) || errors.Is(err, http.ErrNotMultipart) {
			a.problems = ui.Fault("file", ui.T(r, "Choose a file."))
			a.status = http.StatusUnprocessableEntity

			return nil
		}

		if err != nil {
			return fmt.Errorf("opening the form's file: %w", err)
		}

		defer func() { _ = file.Close() }()

		return use(workflow.Upload{Body: file, Size: header.Size})
	}
}

func vocabularies(r *ui.Request) error {
	if err := readParts(r); err != nil {
		return err
	}

	a, err := try(r, map[string]func(*submission) error{
		"remove": func(*submission) error { return r.Service.DeleteVocabulary(r, r.User, r.Form("id")) },
		"load": withFile(r, func(file workflow.Upload) error {
			v := record.Vocabulary{ID: strings.TrimSpace(r.Form("id")), Title: strings.TrimSpace(r.Form("title")), Fields: r.Gin.PostFormArray("fields")}

			loaded, err := r.Service.LoadVocabulary(r, r.User, v, file, "")
			if err != nil {
				return err
			}

			notice := ui.T(r, "The change has been saved.")
			if len(loaded.Unmapped) > 0 {
				notice += " " + ui.T(r, "These columns were not used: {names}.", "names", strings.Join(loaded.Unmapped, ", "))
			}

			return r.Redirect(ui.With(r), notice)
		}),
	})
	if a == nil {
		return err
	}

	all, err := r.Service.Vocabularies(r, r.User)
	if err != nil {
		return err
	}

	return a.show(ui.T(r, "Vocabularies"), vocabulariesPage(a, all))
}

// termFields lists the fields that a vocabulary is usually offered for. The command takes any.
func termFields(ctx context.Context) (options []ui.Option) {
	for _, code := range []string{
		"subject", "creator", "contributor", "publisher", "type", "medium", "spatial", "temporal", "coverage",
		"record:subject", "record:period", "record:spatial-coverage",
	} {
		options = append(options, ui.Option{Value: code, Label: termFieldName(ctx, code)})
	}

	return options
}

func termFieldName(ctx context.Context, code string) string {
	if own, ok := strings.CutPrefix(code, "record:"); ok {
		return profile.RecordFields().Get(own).Label(ui.Lang(ctx)) + " (MICHAEL)"
	}

	return profile.ItemFields().Get(code).Label(ui.Lang(ctx))
}

// kind is one kind of definition that is loaded from a file.
type kind struct {
	Name, Title, Hint string
	Entries           []definition
}

type definition struct {
	Name, Title string
	BuiltIn     bool
}

func definitions(r *ui.Request) error {
	if err := readParts(r); err != nil {
		return err
	}

	s := r.Service

	a, err := try(r, map[string]func(*submission) error{
		"profile": loadAction(r, s.SaveProfile), "workflow": loadAction(r, s.SaveWorkflow), "capture": loadAction(r, s.SaveCaptureProfile),

		"remove-profile":  func(*submission) error { return s.DeleteProfile(r, r.User, r.Form("id")) },
		"remove-workflow": func(*submission) error { return s.DeleteWorkflow(r, r.User, r.Form("id")) },
		"remove-capture":  func(*submission) error { return s.DeleteCaptureProfile(r, r.User, r.Form("id")) },
	})
	if a == nil {
		return err
	}

	profiles, err := s.Profiles(r, r.User)
	if err != nil {
		return err
	}

	workflows, err := s.Workflows(r, r.User)
	if err != nil {
		return err
	}

	captures, err := s.CaptureProfiles(r, r.User)
	if err != nil {
		return err
	}

	kinds := []kind{
		{Name: "profile", Title: ui.T(r, "Profile"), Hint: ui.T(r, "It says which fields an item needs.")},
		{Name: "workflow", Title: ui.T(r, "Workflow"), Hint: ui.T(r, "It says which steps a batch goes through.")},
		{Name: "capture", Title: ui.T(r, "Capture profile"), Hint: ui.T(r, "It says which limits a scan must meet.")},
	}

	for _, p := range profiles {
		kinds[0].Entries = append(kinds[0].Entries, definition{p.Name, p.Title, profile.Named(p.Name) != nil})
	}

	for _, w := range workflows {
		kinds[1].Entries = append(kinds[1].Entries, definition{w.Name, w.Title, steps.Named(w.Name) != nil})
	}

	for _, c := range captures {
		kinds[2].Entries = append(kinds[2].Entries, definition{c.Name, c.Title, check.ProfileNamed(c.Name) != nil})
	}

	return a.show(ui.T(r, "Profiles and workflows"), definitionsPage(a, kinds))
}

func loadAction[T any](r *ui.Request, save func(context.Context, account.User, workflow.Upload) (T, error)) func(*submission) error {
	return withFile(r, func(file workflow.Upload) error {
		_, err := save(r, r.User, file)

		return err
	})
}

func catalogues(r *ui.Request) error {
	a, err := try(r, map[string]func(*submission) error{
		"remove": func(*submission) error { return r.Service.DeleteCatalogue(r, r.User, r.Form("id")) },
		"save": func(*submission) error {
			line := func(name string) string { return strings.TrimSpace(r.Form(name)) }

			_, err := r.Service.SaveCatalogue(r, r.User, workflow.NamedCatalogue{ID: line("id"), Catalogue: marc.Catalogue{
				Title: line("title"), URL: line("url"), Index: line("index"), Version: line("version"), Schema: line("schema"), RecordURL: line("recordUrl"),
			}})

			return err
		},
	})
	if a == nil {
		return err
	}

	all, err := r.Service.Catalogues(r, r.User)
	if err != nil {
		return err
	}

	return a.show(ui.T(r, "Catalogues"), cataloguesPage(a, all))
}

func webhooks(r *ui.Request) error {
	a, err := try(r, map[string]func(*submission) error{
		"remove": func(*submission) error { return r.Service.DeleteWebhook(r, r.User, r.Form("id")) },
		"save": func(a *submission) error {
			saved, err := r.Service.SaveWebhook(r, r.User, workflow.Webhook{
				ID: strings.TrimSpace(r.Form("id")), URL: r.Form("url"), Events: r.Gin.PostFormArray("events"),
			})
			a.secret = saved.Secret

			return err
		},
		"try": func(a *submission) error {
			trial, err := r.Service.TryWebhook(r, r.User, r.Form("id"))
			if err != nil {
				return err
			}

			if trial.Delivered {
				return r.Redirect(ui.With(r), ui.T(r, "The receiver took the test message."))
			}

			a.problems = ui.Fault("", ui.T(r, "The test message was not taken: {reason}", "reason", trial.Error))

			return nil
		},
	})
	if a == nil {
		return err
	}

	all, err := r.Service.Webhooks(r, r.User)
	if err != nil {
		return err
	}

	var events []ui.Option
	for _, event := range workflow.WebhookEvents() {
		events = append(events, ui.Option{Value: event, Label: event})
	}

	return a.show(ui.T(r, "Webhooks"), webhooksPage(a, all, events))
}
