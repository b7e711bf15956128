package workflow

import (
	"context"

	"platen/internal/account"
	"platen/workflow/internal/webhook"
)

// Webhook is an address that is told of events.
type Webhook = webhook.Webhook

// WebhookTrial is a receiver's answer to a test message.
type WebhookTrial = webhook.WebhookTrial

// WebhookEvents returns the names of the events that a webhook can ask for.
func WebhookEvents() []string {
	return webhook.Events()
}

// Webhooks returns the webhooks, without their secrets.
func (s *Service) Webhooks(ctx context.Context, by account.User) ([]Webhook, error) {
	return s.webhooks.Webhooks(ctx, by)
}

// SaveWebhook adds or replaces a webhook.
func (s *Service) SaveWebhook(ctx context.Context, by account.User, w Webhook) (Webhook, error) {
	return s.webhooks.SaveWebhook(ctx, by, w)
}

// DeleteWebhook removes a webhook.
func (s *Service) DeleteWebhook(ctx context.Context, by account.User, id string) error {
	return s.webhooks.DeleteWebhook(ctx, by, id)
}

// TryWebhook sends a test message now, once.
func (s *Service) TryWebhook(ctx context.Context, by account.User, id string) (WebhookTrial, error) {
	return s.webhooks.TryWebhook(ctx, by, id)
}
