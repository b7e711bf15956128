package webhook

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/database"
	"platen/internal/webhook"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	settingKey = "webhook "

	testEvent = "webhook.test"
)

// offeredEvents lists what a webhook can ask for, by kind of subject.
var offeredEvents = map[string][]record.EventType{
	"item":   {record.EventPublished, record.EventWithdrawn, record.EventDamaged, record.EventRepaired, record.EventPurged},
	"record": {record.EventPublished, record.EventWithdrawn, record.EventDamaged, record.EventRepaired},
	"batch":  {"opened", "closed", "checked", "advanced", "reopened", "sent-back", "rescanned", "finished", record.EventDamaged, record.EventRepaired},
}

// Webhook is an address that is told of events.
type Webhook struct {
	ID     string   `json:"id"`
	URL    string   `json:"url"`
	Events []string `json:"events"`
	Secret string   `json:"secret,omitempty" doc:"Only in the answer to the request that had it made"`
}

// WebhookTrial is a receiver's answer to a test message.
type WebhookTrial struct {
	Delivered bool   `json:"delivered"`
	Status    int    `json:"status,omitempty" doc:"The receiver's, if it answered"`
	Error     string `json:"error,omitempty"`
}

// Events returns the names of the events that a webhook can ask for.
func Events() []string {
	var names []string

	for _, kind := range slices.Sorted(maps.Keys(offeredEvents)) {
		for _, event := range offeredEvents[kind] {
			names = append(names, kind+"."+string(event))
		}
	}

	return names
}

// eventMatches reports whether a pattern, in which * stands for the kind, the type or both, matches an event.
func eventMatches(pattern, event string) bool {
	kind, happened, _ := strings.Cut(event, ".")

	return pattern == event || pattern == "*" || pattern == kind+".*" || pattern == "*."+happened
}

func (w Webhook) wants(event string) bool {
	return slices.ContainsFunc(w.Events, func(pattern string) bool { return eventMatches(pattern, event) })
}

func (w Webhook) problems() record.Problems {
	problems := core.CheckShortName(w.ID)
	offered := Events()

	fault := func(field, code string, err error) {
		if err != nil {
			problems = append(problems, core.FaultFrom(field, code, err))
		}
	}

	fault("url", "bad-url", webhook.CheckURL(w.URL))

	if w.Secret != "" {
		fault("secret", "bad-secret", webhook.CheckSecret(w.Secret))
	}

	if len(w.Events) == 0 {
		problems = append(problems, profile.Fault("events", "required", profile.Args{"Label": "A list of events"}))
	}

	for _, pattern := range w.Events {
		if !slices.ContainsFunc(offered, func(event string) bool { return eventMatches(pattern, event) }) {
			problems = append(problems, profile.Fault("events", "bad-choice", profile.Args{
				"Label": "events", "Value": pattern, "Choices": profile.Or(slices.Concat(offered, []string{"a pattern such as batch.*"})),
			}))
		}
	}

	return problems
}

// Webhooks returns the webhooks, without their secrets.
func (s *Service) Webhooks(ctx context.Context, by account.User) ([]Webhook, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]Webhook, error) {
		if err := tx.Require(account.Administer, account.Everywhere); err != nil {
			return nil, err
		}

		all, err := core.Settings[Webhook](tx, settingKey)
		if err != nil {
			return nil, err
		}

		for i := range all {
			all[i].Secret = ""
		}

		return all, nil
	})
}

// SaveWebhook adds or replaces a webhook. Given no secret it keeps the one that
// it has, or else makes one, which is returned this once.
func (s *Service) SaveWebhook(ctx context.Context, by account.User, w Webhook) (Webhook, error) {
	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (Webhook, error) {
		w.URL, w.Secret = strings.TrimSpace(w.URL), strings.TrimSpace(w.Secret)
		for i := range w.Events {
			w.Events[i] = strings.TrimSpace(w.Events[i])
		}

		if err := core.Refuse("The webhook cannot be saved", w.problems()); err != nil {
			return Webhook{}, err
		}

		before, err := core.Setting[Webhook](tx, settingKey, w.ID)
		if err != nil && !errors.Is(err, core.ErrNotFound) {
			return Webhook{}, err
		}

		shown := Webhook{ID: w.ID, URL: w.URL, Events: w.Events}
		if w.Secret == "" && before.Secret == "" {
			shown.Secret = webhook.NewSecret()
		}

		w.Secret = cmp.Or(w.Secret, before.Secret, shown.Secret)

		return shown, tx.SaveSetting(settingKey+w.ID, w)
	})
}

// DeleteWebhook removes a webhook. Its queued messages are dropped when their jobs run.
func (s *Service) DeleteWebhook(ctx context.Context, by account.User, id string) error {
	_, err := core.Administer(ctx, s.env, by, func(tx *core.Tx) (Webhook, error) {
		w, err := core.Setting[Webhook](tx, settingKey, id)
		if err != nil {
			return w, err
		}

		return w, tx.Catalog.DeleteFact(settingKey + id)
	})

	return err
}

// TryWebhook sends a test message now, once.
func (s *Service) TryWebhook(ctx context.Context, by account.User, id string) (WebhookTrial, error) {
	w, err := s.webhook(ctx, by, id)
	if err != nil {
		return WebhookTrial{}, err
	}

	data := Data{ID: id, URL: resourceURL(s.env.URLs, "webhook", ""), Agent: by.Name, Detail: "A test"}

	status, err := w.send(ctx, newMessageID(), Payload{Type: testEvent, Timestamp: database.Now(), Data: data})
	if err != nil {
		return WebhookTrial{Status: status, Error: err.Error()}, nil
	}

	return WebhookTrial{Delivered: true, Status: status}, nil
}

func (s *Service) webhook(ctx context.Context, by account.User, id string) (Webhook, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (Webhook, error) {
		if err := tx.Require(account.Administer, account.Everywhere); err != nil {
			return Webhook{}, err
		}

		return core.Setting[Webhook](tx, settingKey, id)
	})
}
