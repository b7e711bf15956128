package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/workflow"
)

// WebhookInput sets up a webhook.
type WebhookInput struct {
	URL    string   `json:"url"`
	Events []string `json:"events" maxItems:"100" doc:"Names such as item.published, or patterns such as batch.*"`
	Secret string   `json:"secret,omitempty" doc:"whsec_ and 24 to 64 bytes in base64; by default the one that it has, or a new one"`

	ID any `json:"id,omitempty" readOnly:"true"`
}

func (s *server) addWebhooks() {
	const path = "/webhooks/{id}"

	handle(s, route{method: http.MethodGet, path: "/webhooks", id: "show-webhooks", summary: "List the webhooks, without their secrets"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[List[workflow.Webhook]], error) {
			all, err := s.service.Webhooks(ctx, by)

			return listOf(all, same), err
		})
	handle(s, route{method: http.MethodPut, path: path, id: "save-webhook", summary: "Add or replace a webhook"}, s.saveWebhook)
	handle(s, route{method: http.MethodDelete, path: path, id: "delete-webhook", summary: "Remove a webhook"},
		func(ctx context.Context, by account.User, in *IDParam) (*struct{}, error) {
			return &struct{}{}, s.service.DeleteWebhook(ctx, by, in.ID)
		})
	handle(s, route{method: http.MethodPost, path: path + "/test", id: "test-webhook", summary: "Send a test message now"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[workflow.WebhookTrial], error) {
			return replyWith(s.service.TryWebhook(ctx, by, in.ID))
		})
}

func (s *server) saveWebhook(ctx context.Context, by account.User, in *struct {
	IDParam
	Body WebhookInput
},
) (*reply[workflow.Webhook], error) {
	return replyWith(s.service.SaveWebhook(ctx, by, workflow.Webhook{ID: in.ID, URL: in.Body.URL, Events: in.Body.Events, Secret: in.Body.Secret}))
}
