package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// ItemInput creates an item.
type ItemInput struct {
	Collection         string      `json:"collection"`
	LocalID            string      `json:"localId,omitempty" doc:"Unique in the collection; deliveries and sheets find the item by it"`
	PhysicalCollection string      `json:"physicalCollection,omitempty"`
	Embargo            string      `json:"embargo,omitempty" doc:"A day such as 2030-01-01"`
	Fields             FieldsInput `json:"fields,omitempty"`
}

// ItemPatch changes what it names.
type ItemPatch struct {
	Fields             FieldsInput `json:"fields,omitempty" doc:"Replaces the fields named; an empty list clears one"`
	LocalID            *string     `json:"localId,omitempty"`
	PhysicalCollection *string     `json:"physicalCollection,omitempty" doc:"Empty to take the collection's source again"`
	Embargo            *string     `json:"embargo,omitempty" doc:"A day such as 2030-01-01, before which the public does not see it; empty for none"`
}

func (s *server) addItems() {
	handle(s, route{method: http.MethodGet, path: "/items", id: "list-items", summary: "Search items"}, s.listItems)
	handle(s, route{method: http.MethodGet, path: "/facets", id: "get-facets", summary: "Count the items that a search finds"}, s.getFacets)
	handle(s, route{
		method: http.MethodPost, path: "/items/{id}/revisions/{number}/restore", id: "restore-item", summary: "Save an earlier revision again",
	}, s.restoreItem)
	handle(s, route{method: http.MethodPost, path: "/items", id: "create-item", summary: "Create an item", status: http.StatusCreated}, s.createItem)
	handle(s, route{method: http.MethodGet, path: "/items/{id}", id: "get-item", summary: "Read an item"}, s.getItem)
	handle(s, route{method: http.MethodPatch, path: "/items/{id}", id: "edit-item", summary: "Change an item"}, s.editItem)
	handle(s, route{method: http.MethodPost, path: "/items/{id}/publish", id: "publish-item", summary: "Publish an item"}, s.publishItem)
	handle(s, route{method: http.MethodPost, path: "/items/{id}/withdraw", id: "withdraw-item", summary: "Withdraw an item"}, s.withdrawItem)
}

func itemReply(v *workflow.ItemView, err error) (*versioned[schema.Item], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[schema.Item]{ETag: etag(v.Item.Revision), Body: schema.ItemOf(v)}, nil
}

func (s *server) listItems(ctx context.Context, by account.User, in *struct {
	PageParams
	schema.Filter
},
) (*reply[List[schema.Item]], error) {
	page, err := s.service.Items(ctx, by, workflow.ItemQuery{Filter: workflow.Filter(in.Filter), After: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, schema.ItemOf), err
}

func (s *server) getFacets(ctx context.Context, by account.User, in *schema.Filter) (*reply[map[string][]schema.FacetCount], error) {
	facets, err := s.service.Facets(ctx, by, workflow.Filter(*in))

	return convertedReply(facets, err, schema.FacetsOf)
}

func (s *server) restoreItem(ctx context.Context, by account.User, in *RestoreParams) (*versioned[schema.Item], error) {
	return itemReply(s.service.RestoreItem(ctx, by, in.edit(), in.ID, in.Number))
}

func (s *server) createItem(ctx context.Context, by account.User, in *struct {
	Reason string `query:"reason" doc:"Why, for the history"`
	Body   ItemInput
},
) (*versioned[schema.Item], error) {
	return itemReply(s.service.CreateItem(ctx, by, workflow.Edit{Reason: in.Reason}, record.Item{
		Collection: in.Body.Collection, LocalID: in.Body.LocalID, Embargo: in.Body.Embargo,
		PhysicalCollection: in.Body.PhysicalCollection, Fields: record.Fields(in.Body.Fields),
	}))
}

func (s *server) getItem(ctx context.Context, by account.User, in *IDParam) (*versioned[schema.Item], error) {
	return itemReply(s.service.Item(ctx, by, in.ID))
}

func (s *server) editItem(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body ItemPatch
},
) (*versioned[schema.Item], error) {
	patch := workflow.ItemPatch{
		Fields: record.Fields(in.Body.Fields), LocalID: in.Body.LocalID, PhysicalCollection: in.Body.PhysicalCollection, Embargo: in.Body.Embargo,
	}

	return itemReply(s.service.EditItem(ctx, by, in.edit(), in.ID, patch))
}

func (s *server) publishItem(ctx context.Context, by account.User, in *ChangeParams) (*versioned[schema.Item], error) {
	outcome, err := s.service.PublishItem(ctx, by, in.edit(), in.ID)

	response, err := itemReply(outcome.View, err)
	if err != nil {
		return nil, err
	}

	response.Body.AlsoPublished = outcome.Also

	return response, nil
}

func (s *server) withdrawItem(ctx context.Context, by account.User, in *ChangeParams) (*versioned[schema.Item], error) {
	outcome, err := s.service.WithdrawItem(ctx, by, in.edit(), in.ID)

	return itemReply(outcome.View, err)
}
