package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// Record is a MICHAEL record with its relations and problems.
type Record struct {
	record.Record

	URL       string          `json:"url"`
	Relations []Link          `json:"relations" nullable:"false"`
	Problems  record.Problems `json:"problems" nullable:"false"`

	AlsoPublished []string `json:"alsoPublished,omitempty" doc:"After publishing: the records that were published with it"`
	AlsoWithdrawn []string `json:"alsoWithdrawn,omitempty" doc:"After a cascade: the records that were withdrawn with it"`
}

// Link is a relation as it reads from one end.
type Link struct {
	record.Relation

	Direction string      `json:"direction" enum:"out,in"`
	Wording   string      `json:"wording" doc:"The role in words, inverted for a relation that comes in"`
	Ref       string      `json:"ref" doc:"The id of the other record"`
	Type      record.Type `json:"type" doc:"The type of the other record"`
	Title     string      `json:"title" doc:"The title or name of the other record"`
}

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

func (s *server) recordBody(v *workflow.RecordView) Record {
	body := Record{Record: *v.Record, URL: s.service.URLs.Record(v.ID), Relations: []Link{}, Problems: orEmpty(v.Problems)}

	for _, link := range v.Links {
		body.Relations = append(body.Relations, Link{
			Relation: link.Relation, Direction: link.Direction(), Wording: profile.Wording(link),
			Ref: link.Other.ID, Type: link.Other.Type, Title: link.Other.Title().Text(),
		})
	}

	return body
}

func (s *server) recordReply(v *workflow.RecordView, err error) (*versioned[Record], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[Record]{ETag: etag(v.Revision), Body: s.recordBody(v)}, nil
}

func (s *server) listRecords(ctx context.Context, by account.User, in *struct {
	PageParams
	Type   record.Type   `query:"type" enum:"digital-collection,institution,service,project,physical-collection"`
	Status record.Status `query:"status" enum:"draft,published,withdrawn"`
},
) (*reply[List[Record]], error) {
	page, err := s.service.Records(ctx, by, workflow.RecordQuery{Type: in.Type, Status: in.Status, After: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, s.recordBody), err
}

func (s *server) getRecord(ctx context.Context, by account.User, in *IDParam) (*versioned[Record], error) {
	return s.recordReply(s.service.Record(ctx, by, in.ID))
}

func (s *server) saveRecord(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body RecordInput
},
) (*saved[Record], error) {
	input := record.Record{ID: in.ID, Type: in.Body.Type, Fields: record.Fields(in.Body.Fields), Groups: in.Body.Groups.groups()}

	v, created, err := s.service.SaveRecord(ctx, by, in.edit(), input)
	if err != nil {
		return nil, err
	}

	return &saved[Record]{Status: statusOf(created), ETag: etag(v.Revision), Body: s.recordBody(v)}, nil
}

func (s *server) publishRecord(ctx context.Context, by account.User, in *ChangeParams) (*versioned[Record], error) {
	outcome, err := s.service.PublishRecord(ctx, by, in.edit(), in.ID)

	response, err := s.recordReply(outcome.View, err)
	if err == nil {
		response.Body.AlsoPublished = outcome.Also
	}

	return response, err
}

func (s *server) withdrawRecord(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Cascade bool `query:"cascade" doc:"Also withdraw the items and records that cannot stay published without it"`
},
) (*versioned[Record], error) {
	outcome, err := s.service.WithdrawRecord(ctx, by, in.edit(), in.ID, in.Cascade)

	response, err := s.recordReply(outcome.View, err)
	if err == nil {
		response.Body.AlsoWithdrawn = outcome.Also
	}

	return response, err
}

func (s *server) relate(ctx context.Context, by account.User, in *struct {
	Reason string `query:"reason" doc:"Why, for the history"`
	Body   RelationInput
},
) (*saved[record.Relation], error) {
	input := record.Relation{From: in.Body.From, To: in.Body.To, Role: in.Body.Role, Description: in.Body.Description}
	relation, created, err := s.service.Relate(ctx, by, workflow.Edit{Reason: in.Reason}, input)

	return &saved[record.Relation]{Status: statusOf(created), Body: relation}, err
}

func (s *server) unrelate(ctx context.Context, by account.User, in *struct {
	IDParam
	Reason string `query:"reason" doc:"Why, for the history"`
},
) (*struct{}, error) {
	return &struct{}{}, s.service.Unrelate(ctx, by, workflow.Edit{Reason: in.Reason}, in.ID)
}

func (s *server) restoreRecord(ctx context.Context, by account.User, in *RestoreParams) (*versioned[Record], error) {
	return s.recordReply(s.service.RestoreRecord(ctx, by, in.edit(), in.ID, in.Number))
}
