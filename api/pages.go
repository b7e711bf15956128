package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/workflow"
)

func (s *server) addPages() {
	const path = "/items/{id}/pages"

	handle(s, route{method: http.MethodGet, path: path, id: "get-pages", summary: "Read the order, labels and table of contents"},
		func(ctx context.Context, by account.User, in *IDParam) (*versioned[schema.PagesView], error) {
			return pagesReply(s.service.Pages(ctx, by, in.ID))
		})
	handle(s, route{method: http.MethodPatch, path: path, id: "arrange-pages", summary: "Reorder, number and label pages, and set the contents"},
		func(ctx context.Context, by account.User, in *struct {
			ChangeParams
			Body schema.Arrangement
		},
		) (*versioned[schema.PagesView], error) {
			return pagesReply(s.service.Arrange(ctx, by, in.edit(), in.ID, in.Body.Request()))
		})
}

func pagesReply(v *workflow.PagesView, err error) (*versioned[schema.PagesView], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[schema.PagesView]{ETag: etag(v.Revision), Body: schema.PagesViewOf(v)}, nil
}
