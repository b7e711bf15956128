package api

import (
	"context"
	"net/http"
	"strings"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/workflow"
)

// BulkParams are the terms of a change to many items.
type BulkParams struct {
	DryRun bool   `query:"dryRun" doc:"Show every change and problem, and write nothing"`
	Reason string `query:"reason" doc:"Why, for the history"`
}

func (p BulkParams) edit() workflow.Edit { return workflow.Edit{Reason: strings.TrimSpace(p.Reason)} }

// editInput is EditInput as the server reads it.
type editInput struct {
	schema.Selection

	Operations []OperationInput `json:"operations"`
}

// OperationInput is one step of a bulk edit.
type OperationInput struct {
	Op      string      `json:"op" enum:"set,add,remove,replace,fix"`
	Field   string      `json:"field,omitempty" doc:"replace and fix work on all fields without it"`
	Values  ValuesInput `json:"values,omitempty" doc:"remove clears the field without them"`
	Find    string      `json:"find,omitempty" doc:"For replace: literal text, in which case counts"`
	With    string      `json:"with,omitempty"`
	Problem string      `json:"problem,omitempty" doc:"For fix: the code of the one convention to apply"`
}

// FetchInput names a record of a catalogue.
type FetchInput struct {
	Catalogue string `json:"catalogue"`
	Number    string `json:"number" minLength:"1"`
}

func (s *server) addImports() {
	handle(s, route{
		method: http.MethodPost, path: "/imports", id: "import", raw: true, summary: "Import a sheet, MARC 21, Dublin Core XML or MICHAEL XML",
	}, s.importFile)
	handle(s, route{method: http.MethodPost, path: "/items/{id}/fetch", id: "fetch", summary: "Describe an item from a catalogue's record"}, s.fetch)
	handle(s, route{method: http.MethodPost, path: "/edits", id: "edit-in-bulk", summary: "Change many items as one"}, s.editInBulk)
	handle(s, route{method: http.MethodPost, path: "/publications", id: "publish-in-bulk", summary: "Publish each of many items that can be"},
		func(ctx context.Context, by account.User, in *struct {
			ReasonParam
			Body schema.Selection
		},
		) (*reply[schema.Publication], error) {
			result, err := s.service.PublishInBulk(ctx, by, in.edit(), in.Body.Request())

			return convertedReply(result, err, schema.PublicationOf)
		})
	handle(s, route{method: http.MethodPost, path: "/edits/{id}/undo", id: "undo", summary: "Undo an import or a bulk edit"}, s.undo)
	handle(s, route{method: http.MethodGet, path: "/collections/{id}/edits", id: "list-edits", summary: "List imports and bulk edits"}, s.listEdits)
}

func importReply(r workflow.ImportResult, err error) (*reply[schema.ImportResult], error) {
	return convertedReply(r, err, schema.ImportResultOf)
}

func bulkReply(r workflow.BulkResult, err error) (*reply[schema.BulkResult], error) {
	return convertedReply(r, err, schema.BulkResultOf)
}

func (s *server) importFile(ctx context.Context, by account.User, in *struct {
	BulkParams
	UploadParams
	Collection  string   `query:"collection" doc:"Needed for all but MICHAEL XML"`
	Name        string   `query:"name" doc:"Of the file, for the history"`
	Encoding    string   `query:"encoding" doc:"Of a CSV or TSV file whose own cannot be told"`
	Map         []string `query:"map,explode" doc:"HEADING=FIELD corrects one column; HEADING= leaves it out"`
	SaveMapping bool     `query:"saveMapping" doc:"Keep the corrections for the collection's later sheets"`
},
) (*reply[schema.ImportResult], error) {
	mapping := map[string]string{}

	for _, pair := range in.Map {
		at := strings.LastIndex(pair, "=")
		if at < 0 {
			return nil, newProblem(http.StatusBadRequest, "Write each correction of the mapping as HEADING=FIELD.")
		}
		mapping[strings.TrimSpace(pair[:at])] = strings.TrimSpace(pair[at+1:])
	}

	return importReply(s.service.Import(ctx, by, in.edit(), workflow.ImportRequest{
		Collection: in.Collection, Name: in.Name, File: in.upload, DryRun: in.DryRun,
		Encoding: in.Encoding, Mapping: mapping, SaveMapping: in.SaveMapping,
	}))
}

func (s *server) fetch(ctx context.Context, by account.User, in *struct {
	ChangeParams
	DryRun bool `query:"dryRun" doc:"Show the change, and write nothing"`
	Body   FetchInput
},
) (*reply[schema.ImportResult], error) {
	request := workflow.FetchRequest{Item: in.ID, Catalogue: in.Body.Catalogue, Number: in.Body.Number, DryRun: in.DryRun}

	return importReply(s.service.Fetch(ctx, by, in.edit(), request))
}

func (s *server) editInBulk(ctx context.Context, by account.User, in *struct {
	BulkParams
	Body editInput
},
) (*reply[schema.BulkResult], error) {
	request := workflow.BulkRequest{Selection: in.Body.Request(), DryRun: in.DryRun}

	for _, o := range in.Body.Operations {
		request.Operations = append(request.Operations, workflow.Operation{
			Op: o.Op, Field: o.Field, Values: o.Values, Find: o.Find, With: o.With, Problem: o.Problem,
		})
	}

	return bulkReply(s.service.EditInBulk(ctx, by, in.edit(), request))
}

func (s *server) undo(ctx context.Context, by account.User, in *struct {
	IDParam
	BulkParams
},
) (*reply[schema.BulkResult], error) {
	return bulkReply(s.service.Undo(ctx, by, in.edit(), in.ID, in.DryRun))
}

func (s *server) listEdits(ctx context.Context, by account.User, in *struct {
	IDParam
	PageParams
},
) (*reply[List[schema.BulkEdit]], error) {
	page, err := s.service.BulkEdits(ctx, by, in.ID, in.After, in.Limit)

	return pageOf(page, in.PageParams, schema.BulkEditOf), err
}
