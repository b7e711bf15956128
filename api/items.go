package api

import (
	"context"
	"net/http"
	"time"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// Item is an item with all that it inherits and all that is measured.
type Item struct {
	ID                 string        `json:"id"`
	URL                string        `json:"url"`
	Collection         string        `json:"collection"`
	LocalID            string        `json:"localId"`
	PhysicalCollection string        `json:"physicalCollection" doc:"The one that it names, or else its collection's only source"`
	Status             record.Status `json:"status" enum:"draft,published,withdrawn"`
	Embargo            string        `json:"embargo,omitempty" doc:"The day, in UTC, from which the public sees it once it is published"`
	Revision           int           `json:"revision"`
	CreatedAt          time.Time     `json:"createdAt"`
	UpdatedAt          time.Time     `json:"updatedAt"`

	Fields  record.Fields            `json:"fields"`
	Entered record.Fields            `json:"entered" doc:"Only the values that were typed for this item"`
	Origins map[string]record.Origin `json:"origins" doc:"For each field: entered, inherited, delivered, measured or mixed"`

	Dates       map[string][]*profile.Years `json:"dates,omitempty" doc:"The years that each value of a date field stands for, or null"`
	Terms       []record.Term               `json:"terms,omitempty" doc:"The vocabulary terms of its values; given when one item is read"`
	Suggestions record.Fields               `json:"suggestions,omitempty" doc:"Values to offer for fields that are empty"`

	Files    []File          `json:"files" nullable:"false" doc:"In page order"`
	Problems record.Problems `json:"problems" nullable:"false"`

	AlsoPublished []string `json:"alsoPublished,omitempty" doc:"After publishing: the records that were published with it"`
}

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

func itemBody(v *workflow.ItemView) Item {
	item := v.Item

	return Item{
		ID: item.ID, URL: v.Description.URL, Collection: item.Collection, LocalID: item.LocalID, PhysicalCollection: v.Physical,
		Status: item.Status, Embargo: item.Embargo, Revision: item.Revision, CreatedAt: item.CreatedAt, UpdatedAt: item.UpdatedAt,
		Fields: v.Description.Fields, Entered: item.Fields, Origins: v.Description.Origins,
		Dates: datesOf(v.Description.Fields), Terms: v.Description.Terms, Suggestions: v.Suggestions,
		Files: listOf(v.Files, fileBody).Body.Items, Problems: orEmpty(v.Problems),
	}
}

func datesOf(fields record.Fields) map[string][]*profile.Years {
	dates := map[string][]*profile.Years{}

	for code, values := range fields {
		if profile.ItemFields().Get(code).Kind != profile.KindDate {
			continue
		}

		dates[code] = make([]*profile.Years, len(values))
		for i, v := range values {
			if years, _ := profile.DateRange(v); years.Known() {
				dates[code][i] = &years
			}
		}
	}

	return dates
}

func itemReply(v *workflow.ItemView, err error) (*versioned[Item], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[Item]{ETag: etag(v.Item.Revision), Body: itemBody(v)}, nil
}

func (s *server) listItems(ctx context.Context, by account.User, in *struct {
	PageParams
	workflow.Filter
},
) (*reply[List[Item]], error) {
	page, err := s.service.Items(ctx, by, workflow.ItemQuery{Filter: in.Filter, After: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, itemBody), err
}

func (s *server) getFacets(ctx context.Context, by account.User, in *workflow.Filter) (*reply[map[string][]workflow.FacetCount], error) {
	return replying(s.service.Facets(ctx, by, *in))
}

func (s *server) restoreItem(ctx context.Context, by account.User, in *RestoreParams) (*versioned[Item], error) {
	return itemReply(s.service.RestoreItem(ctx, by, in.edit(), in.ID, in.Number))
}

func (s *server) createItem(ctx context.Context, by account.User, in *struct {
	Reason string `query:"reason" doc:"Why, for the history"`
	Body   ItemInput
},
) (*versioned[Item], error) {
	return itemReply(s.service.CreateItem(ctx, by, workflow.Edit{Reason: in.Reason}, record.Item{
		Collection: in.Body.Collection, LocalID: in.Body.LocalID, Embargo: in.Body.Embargo,
		PhysicalCollection: in.Body.PhysicalCollection, Fields: record.Fields(in.Body.Fields),
	}))
}

func (s *server) getItem(ctx context.Context, by account.User, in *IDParam) (*versioned[Item], error) {
	return itemReply(s.service.Item(ctx, by, in.ID))
}

func (s *server) editItem(ctx context.Context, by account.User, in *struct {
	ChangeParams
	Body ItemPatch
},
) (*versioned[Item], error) {
	patch := workflow.ItemPatch{
		Fields: record.Fields(in.Body.Fields), LocalID: in.Body.LocalID, PhysicalCollection: in.Body.PhysicalCollection, Embargo: in.Body.Embargo,
	}

	return itemReply(s.service.EditItem(ctx, by, in.edit(), in.ID, patch))
}

func (s *server) publishItem(ctx context.Context, by account.User, in *ChangeParams) (*versioned[Item], error) {
	outcome, err := s.service.PublishItem(ctx, by, in.edit(), in.ID)

	response, err := itemReply(outcome.View, err)
	if err == nil {
		response.Body.AlsoPublished = outcome.Also
	}

	return response, err
}

func (s *server) withdrawItem(ctx context.Context, by account.User, in *ChangeParams) (*versioned[Item], error) {
	outcome, err := s.service.WithdrawItem(ctx, by, in.edit(), in.ID)

	return itemReply(outcome.View, err)
}
