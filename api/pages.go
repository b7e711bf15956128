package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/workflow"
)

func (s *server) addPages() {
	const path = "/items/{id}/pages"

	handle(s, route{method: http.MethodGet, path: path, id: "get-pages", summary: "Read the order, labels and table of contents"},
		func(ctx context.Context, by account.User, in *IDParam) (*versioned[*workflow.PagesView], error) {
			return pagesReply(s.service.Pages(ctx, by, in.ID))
		})
	handle(s, route{method: http.MethodPatch, path: path, id: "arrange-pages", summary: "Reorder, number and label pages, and set the contents"},
		func(ctx context.Context, by account.User, in *struct {
			ChangeParams
			Body workflow.Arrangement
		},
		) (*versioned[*workflow.PagesView], error) {
			return pagesReply(s.service.Arrange(ctx, by, in.edit(), in.ID, in.Body))
		})
}

func pagesReply(v *workflow.PagesView, err error) (*versioned[*workflow.PagesView], error) {
	if err != nil {
		return nil, err
	}

	return &versioned[*workflow.PagesView]{ETag: etag(v.Revision), Body: v}, nil
}
