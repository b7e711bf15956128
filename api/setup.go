package api

import (
	"context"
	"net/http"

	"platen/ingest/marc"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// addSetup adds the routes of what an administrator sets up for all collections.
func (s *server) addSetup() {
	handle(s, route{method: http.MethodGet, path: "/settings", id: "get-installation", summary: "Read the installation's settings"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[workflow.Installation], error) {
			return replying(s.service.Installation(ctx, by))
		})
	handle(s, route{method: http.MethodPut, path: "/settings", id: "save-installation", summary: "Replace the installation's settings"},
		func(ctx context.Context, by account.User, in *struct{ Body workflow.Installation }) (*reply[workflow.Installation], error) {
			return replying(s.service.SaveInstallation(ctx, by, in.Body))
		})

	addDefinition(s, "profiles", s.service.SaveProfile)
	addDefinition(s, "workflows", s.service.SaveWorkflow)
	addDefinition(s, "capture-profiles", s.service.SaveCaptureProfile)

	handle(s, route{method: http.MethodPut, path: "/vocabularies/{id}", id: "load-vocabulary", raw: true, summary: "Load a SKOS file or a sheet"},
		s.loadVocabulary)
	handle(s, route{method: http.MethodPut, path: "/catalogues/{id}", id: "save-catalogue", summary: "Configure an SRU catalogue"}, s.saveCatalogue)
	handle(s, route{method: http.MethodGet, path: "/suggestions", id: "suggest", summary: "Offer terms and used values while someone types"}, s.suggest)

	addShelf(s, "profiles", s.service.Profiles, s.service.DeleteProfile)
	addShelf(s, "workflows", s.service.Workflows, s.service.DeleteWorkflow)
	addShelf(s, "capture-profiles", s.service.CaptureProfiles, s.service.DeleteCaptureProfile)
	addShelf(s, "vocabularies", s.service.Vocabularies, s.service.DeleteVocabulary)
	addShelf(s, "catalogues", s.service.Catalogues, s.service.DeleteCatalogue)
}

// addShelf adds the routes that list things of one kind and remove one.
func addShelf[T any](
	s *server, kind string, list func(context.Context, account.User) ([]T, error), remove func(context.Context, account.User, string) error,
) {
	handle(s, route{method: http.MethodGet, path: "/" + kind, id: "list-" + kind, summary: "List the " + kind},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[List[T]], error) {
			all, err := list(ctx, by)

			return listOf(all, same), err
		})
	handle(s, route{method: http.MethodDelete, path: "/" + kind + "/{id}", id: "delete-from-" + kind, summary: "Remove one of the " + kind},
		func(ctx context.Context, by account.User, in *IDParam) (*struct{}, error) {
			return &struct{}{}, remove(ctx, by, in.ID)
		})
}

// addDefinition adds the route that takes the file of an institution's own definition.
func addDefinition[T any](s *server, kind string, save func(context.Context, account.User, workflow.Upload) (T, error)) {
	handle(s, route{method: http.MethodPost, path: "/" + kind, id: "add-to-" + kind, raw: true, summary: "Add or replace one, from YAML or JSON"},
		func(ctx context.Context, by account.User, in *struct{ UploadParams }) (*reply[T], error) {
			return replying(save(ctx, by, in.upload))
		})
}

func (s *server) loadVocabulary(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Title    string   `query:"title"`
	Fields   []string `query:"fields" required:"true" doc:"Where it is offered: codes of item fields, and of record fields as record:CODE"`
	Encoding string   `query:"encoding" doc:"Of a CSV or TSV file whose own cannot be told"`
},
) (*reply[workflow.LoadedVocabulary], error) {
	return replying(s.service.LoadVocabulary(ctx, by, record.Vocabulary{ID: in.ID, Title: in.Title, Fields: in.Fields}, in.upload, in.Encoding))
}

func (s *server) saveCatalogue(ctx context.Context, by account.User, in *struct {
	IDParam
	Body marc.Catalogue
},
) (*reply[workflow.NamedCatalogue], error) {
	return replying(s.service.SaveCatalogue(ctx, by, workflow.NamedCatalogue{ID: in.ID, Catalogue: in.Body}))
}

func (s *server) suggest(ctx context.Context, by account.User, in *struct {
	Field      string `query:"field" required:"true" doc:"An item field's code, or record:CODE"`
	Typed      string `query:"q" maxLength:"200"`
	Lang       string `query:"lang" doc:"The language of label to prefer"`
	Collection string `query:"collection" doc:"Take used values from this collection only"`
	Limit      int    `query:"limit" minimum:"1" maximum:"100" default:"10"`
},
) (*reply[List[workflow.Suggestion]], error) {
	found, err := s.service.Suggest(ctx, by, workflow.SuggestRequest{
		Field: in.Field, Typed: in.Typed, Lang: in.Lang, Collection: in.Collection, Limit: in.Limit,
	})

	return listOf(found, same), err
}
