package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

type workParams struct {
	IDParam
	Body schema.Work
}

func (s *server) addWork() {
	for _, to := range []struct {
		path, kind, what string
		scope            func(id string) workflow.WorkScope
	}{
		{"/files", "file", "a master", func(id string) workflow.WorkScope { return workflow.WorkScope{File: id} }},
		{"/items", "item", "an item's masters", func(id string) workflow.WorkScope { return workflow.WorkScope{Item: id} }},
		{"/batches", "batch", "a batch's masters", func(id string) workflow.WorkScope { return workflow.WorkScope{Batch: id} }},
	} {
		handle(s, route{
			method: http.MethodPost, path: to.path + "/{id}/work", id: "declare-" + to.kind + "-work",
			summary: "Record what was done to " + to.what + " before delivery",
		}, func(ctx context.Context, by account.User, in *workParams) (*reply[workflow.Declaration], error) {
			return replyWith(s.service.DeclareWork(ctx, by, to.scope(in.ID), record.Work(in.Body)))
		})
	}
}
