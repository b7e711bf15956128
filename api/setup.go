package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/ingest/marc"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// addSetup adds the routes of what an administrator sets up for all collections.
func (s *server) addSetup() {
	handle(s, route{method: http.MethodGet, path: "/settings", id: "get-installation", summary: "Read the installation's settings"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[workflow.Installation], error) {
			return replyWith(s.service.Installation(ctx, by))
		})
	handle(s, route{method: http.MethodPut, path: "/settings", id: "save-installation", summary: "Replace the installation's settings"},
		func(ctx context.Context, by account.User, in *struct{ Body workflow.Installation }) (*reply[workflow.Installation], error) {
			return replyWith(s.service.SaveInstallation(ctx, by, in.Body))
		})

	addDefinition(s, "profiles", s.service.SaveProfile, same)
	addDefinition(s, "workflows", s.service.SaveWorkflow, schema.WorkflowOf)
	addDefinition(s, "capture-profiles", s.service.SaveCaptureProfile, same)

	handle(s, route{method: http.MethodPut, path: "/vocabularies/{id}", id: "load-vocabulary", raw: true, summary: "Load a SKOS file or a sheet"},
		s.loadVocabulary)
	handle(s, route{method: http.MethodPut, path: "/catalogues/{id}", id: "save-catalogue", summary: "Configure an SRU catalogue"}, s.saveCatalogue)
	handle(s, route{method: http.MethodGet, path: "/suggestions", id: "suggest", summary: "Offer terms and used values while someone types"}, s.suggest)

	addListAndDelete(s, "profiles", s.service.Profiles, same, s.service.DeleteProfile)
	addListAndDelete(s, "workflows", s.service.Workflows, schema.WorkflowOf, s.service.DeleteWorkflow)
	addListAndDelete(s, "capture-profiles", s.service.CaptureProfiles, same, s.service.DeleteCaptureProfile)
	addListAndDelete(s, "vocabularies", s.service.Vocabularies, schema.VocabularyOf, s.service.DeleteVocabulary)
	addListAndDelete(s, "catalogues", s.service.Catalogues, same, s.service.DeleteCatalogue)
}

// addListAndDelete adds the routes that list things of one kind and remove one.
func addListAndDelete[T, Body any](
	s *server, kind string, list func(context.Context, account.User) ([]T, error), convert func(T) Body,
	remove func(context.Context, account.User, string) error,
) {
	handle(s, route{method: http.MethodGet, path: "/" + kind, id: "list-" + kind, summary: "List the " + kind},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[List[Body]], error) {
			all, err := list(ctx, by)

			return listOf(all, convert), err
		})
	handle(s, route{method: http.MethodDelete, path: "/" + kind + "/{id}", id: "delete-from-" + kind, summary: "Remove one of the " + kind},
		func(ctx context.Context, by account.User, in *IDParam) (*struct{}, error) {
			return &struct{}{}, remove(ctx, by, in.ID)
		})
}

// addDefinition adds the route that takes the file of an institution's own definition.
func addDefinition[T, Body any](s *server, kind string, save func(context.Context, account.User, workflow.Upload) (T, error), convert func(T) Body) {
	handle(s, route{method: http.MethodPost, path: "/" + kind, id: "add-to-" + kind, raw: true, summary: "Add or replace one, from YAML or JSON"},
		func(ctx context.Context, by account.User, in *struct{ UploadParams }) (*reply[Body], error) {
			definition, err := save(ctx, by, in.upload)

			return convertedReply(definition, err, convert)
		})
}

func (s *server) loadVocabulary(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Title    string   `query:"title"`
	Fields   []string `query:"fields" required:"true" doc:"Where it is offered: codes of item fields, and of record fields as record:CODE"`
	Encoding string   `query:"encoding" doc:"Of a CSV or TSV file whose own cannot be told"`
},
) (*reply[schema.LoadedVocabulary], error) {
	loaded, err := s.service.LoadVocabulary(ctx, by, record.Vocabulary{ID: in.ID, Title: in.Title, Fields: in.Fields}, in.upload, in.Encoding)

	return convertedReply(loaded, err, schema.LoadedVocabularyOf)
}

func (s *server) saveCatalogue(ctx context.Context, by account.User, in *struct {
	IDParam
	Body marc.Catalogue
},
) (*reply[workflow.NamedCatalogue], error) {
	return replyWith(s.service.SaveCatalogue(ctx, by, workflow.NamedCatalogue{ID: in.ID, Catalogue: in.Body}))
}

func (s *server) suggest(ctx context.Context, by account.User, in *struct {
	Field      string `query:"field" required:"true" doc:"An item field's code, or record:CODE"`
	Typed      string `query:"q" maxLength:"200"`
	Lang       string `query:"lang" doc:"The language of label to prefer"`
	Collection string `query:"collection" doc:"Take used values from this collection only"`
	Limit      int    `query:"limit" minimum:"1" maximum:"100" default:"10"`
},
) (*reply[List[schema.Suggestion]], error) {
	found, err := s.service.Suggest(ctx, by, workflow.SuggestRequest{
		Field: in.Field, Typed: in.Typed, Lang: in.Lang, Collection: in.Collection, Limit: in.Limit,
	})

	return listOf(found, schema.SuggestionOf), err
}
