package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// RecordInput creates or replaces a record.
type RecordInput struct {
	Type   record.Type `json:"type" doc:"digital-collection, institution, service, project or physical-collection"`
	Fields FieldsInput `json:"fields,omitempty"`
	Groups GroupsInput `json:"groups,omitempty"`

	ReadBack
}

// ReadBack holds the keys that a read adds. They are ignored, so that what was read can be sent back.
type ReadBack struct {
	ID        any `json:"id,omitempty" readOnly:"true"`
	URL       any `json:"url,omitempty" readOnly:"true"`
	Status    any `json:"status,omitempty" readOnly:"true"`
	Revision  any `json:"revision,omitempty" readOnly:"true"`
	Settings  any `json:"settings,omitempty" readOnly:"true"`
	Relations any `json:"relations,omitempty" readOnly:"true"`
	Problems  any `json:"problems,omitempty" readOnly:"true"`
	CreatedAt any `json:"createdAt,omitempty" readOnly:"true"`
	UpdatedAt any `json:"updatedAt,omitempty" readOnly:"true"`
}

// RelationInput joins two records.
type RelationInput struct {
	From        string `json:"from"`
	To          string `json:"to"`
	Role        string `json:"role"`
	Description string `json:"description,omitempty"`
}

func (s *server) addRecords() {
	handle(s, route{method: http.MethodGet, path: "/records", id: "list-records", summary: "List records"}, s.listRecords)
	handle(s, route{method: http.MethodGet, path: "/records/{id}", id: "get-record", summary: "Read a record"}, s.getRecord)
	handle(s, route{method: http.MethodPut, path: "/records/{id}", id: "save-record", summary: "Create or replace a record"}, s.saveRecord)
	handle(s, route{
		method: http.MethodPost, path: "/records/{id}/publish", id: "publish-record", summary: "Publish a record, and the drafts that it needs",
	}, s.publishRecord)
	handle(s, route{method: http.MethodPost, path: "/records/{id}/withdraw", id: "withdraw-record", summary: "Withdraw a record"}, s.withdrawRecord)

	handle(s, route{method: http.MethodPost, path: "/relations", id: "relate", summary: "Relate two records", status: http.StatusCreated}, s.relate)
	handle(s, route{method: http.MethodDelete, path: "/relations/{id}", id: "unrelate", summary: "Remove a relation"}, s.unrelate)

	handle(s, route{
		method: http.MethodPost, path: "/records/{id}/revisions/{number}/restore", id: "restore-record", summary: "Save an earlier revision again",
	}, s.restoreRecord)

	s.addSettings()
	s.addProposals()
}

func (s *server) recordBody(v *workflow.RecordView) schema.Record {
	return schema.RecordOf(v, s.service.URLs)
}

func (s *server) recordReply(v *workflow.RecordView, err error) (*versioned[schema.Record], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[schema.Record]{ETag: etag(v.Revision), Body: s.recordBody(v)}, nil
}

func (s *server) listRecords(ctx context.Context, by account.User, in *struct {
	PageParams
	Type   record.Type   `query:"type" enum:"digital-collection,institution,service,project,physical-collection"`
	Status record.Status `query:"status" enum:"draft,published,withdrawn"`
},
) (*reply[List[schema.Record]], error) {
	page, err := s.service.Records(ctx, by, workflow.RecordQuery{Type: in.Type, Status: in.Status, After: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, s.recordBody), err
}

func (s *server) getRecord(ctx context.Context, by account.User, in *IDParam) (*versioned[schema.Record], error) {
	return s.recordReply(s.service.Record(ctx, by, in.ID))
}

func (s *server) saveRecord(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body RecordInput
},
) (*saved[schema.Record], error) {
	input := record.Record{ID: in.ID, Type: in.Body.Type, Fields: record.Fields(in.Body.Fields), Groups: in.Body.Groups.groups()}

	v, created, err := s.service.SaveRecord(ctx, by, in.edit(), input)
	if err != nil {
		return nil, err
	}

	return &saved[schema.Record]{Status: statusOf(created), ETag: etag(v.Revision), Body: s.recordBody(v)}, nil
}

func (s *server) publishRecord(ctx context.Context, by account.User, in *ChangeParams) (*versioned[schema.Record], error) {
	outcome, err := s.service.PublishRecord(ctx, by, in.edit(), in.ID)

	response, err := s.recordReply(outcome.View, err)
	if err != nil {
		return nil, err
	}

	response.Body.AlsoPublished = outcome.Also

	return response, nil
}

func (s *server) withdrawRecord(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Cascade bool `query:"cascade" doc:"Also withdraw the items and records that cannot stay published without it"`
},
) (*versioned[schema.Record], error) {
	outcome, err := s.service.WithdrawRecord(ctx, by, in.edit(), in.ID, in.Cascade)

	response, err := s.recordReply(outcome.View, err)
	if err != nil {
		return nil, err
	}

	response.Body.AlsoWithdrawn = outcome.Also

	return response, nil
}

func (s *server) relate(ctx context.Context, by account.User, in *struct {
	Reason string `query:"reason" doc:"Why, for the history"`
	Body   RelationInput
},
) (*saved[schema.Relation], error) {
	input := record.Relation{From: in.Body.From, To: in.Body.To, Role: in.Body.Role, Description: in.Body.Description}
	relation, created, err := s.service.Relate(ctx, by, workflow.Edit{Reason: in.Reason}, input)

	return &saved[schema.Relation]{Status: statusOf(created), Body: schema.Relation(relation)}, err
}

func (s *server) unrelate(ctx context.Context, by account.User, in *struct {
	IDParam
	Reason string `query:"reason" doc:"Why, for the history"`
},
) (*struct{}, error) {
	return &struct{}{}, s.service.Unrelate(ctx, by, workflow.Edit{Reason: in.Reason}, in.ID)
}

func (s *server) restoreRecord(ctx context.Context, by account.User, in *RestoreParams) (*versioned[schema.Record], error) {
	return s.recordReply(s.service.RestoreRecord(ctx, by, in.edit(), in.ID, in.Number))
}
