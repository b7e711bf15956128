package editor

import (
	"net/http"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// Add adds the route that type-ahead asks.
func Add(site *ui.Site) { site.Get("/suggestions", suggest) }

func suggest(r *ui.Request) error {
	found, err := r.Service.Suggest(r, r.User, workflow.SuggestRequest{
		Field: r.Text("field"), Typed: r.Text("q"), Lang: r.Lang, Collection: r.Text("collection"), Limit: 8,
	})
	if err != nil {
		return err
	}

	r.Gin.JSON(http.StatusOK, append([]workflow.Suggestion{}, found...))

	return nil
}

// Choices returns the records of a type to choose from.
func Choices(r *ui.Request, t record.Type) (options []ui.Option, _ error) {
	all, err := r.Service.AllRecords(r, r.User, t)
	for _, choice := range all {
		options = append(options, ui.Option{Value: choice.ID, Label: ui.Title(r, choice)})
	}

	return Sorted(options), err
}

// Describable returns the collections in which the user may describe.
func Describable(r *ui.Request) (options []ui.Option, _ error) {
	all, err := Choices(r, record.DigitalCollection)
	for _, option := range all {
		if r.User.Can(account.Describe, option.Value) {
			options = append(options, option)
		}
	}

	return options, err
}
