package workflow

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river"

	"platen/internal/account"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/internal/webhook"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const (
	webhookFact = "webhook "

	// Messages have a queue of their own, so that a dead receiver delays no other work.
	webhookQueue   = "webhook"
	webhookWorkers = 16

	testEvent = "webhook.test"
)

// webhookEvents lists what a webhook can ask for, by kind of subject.
var webhookEvents = map[string][]record.EventType{
	"item":   {record.EventPublished, record.EventWithdrawn, record.EventDamaged, record.EventRepaired, record.EventPurged},
	"record": {record.EventPublished, record.EventWithdrawn, record.EventDamaged, record.EventRepaired},
	"batch":  {"opened", "closed", "checked", "advanced", "reopened", "sent-back", "rescanned", "finished", record.EventDamaged, record.EventRepaired},
}

// webhookWaits are the pauses between attempts. They add up to a little over three days.
var webhookWaits = []time.Duration{
	5 * time.Second, time.Minute, 5 * time.Minute, 30 * time.Minute,
	2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 14 * time.Hour, 20 * time.Hour, 24 * time.Hour,
}

// Webhook is an address that is told of events.
type Webhook struct {
	ID     string   `json:"id"`
	URL    string   `json:"url"`
	Events []string `json:"events"`
	Secret string   `json:"secret,omitempty" doc:"Only in the answer to the request that had it made"`
}

// WebhookTrial is how a receiver took a test message.
type WebhookTrial struct {
	Delivered bool   `json:"delivered"`
	Status    int    `json:"status,omitempty" doc:"The receiver's, if it answered"`
	Error     string `json:"error,omitempty"`
}

// webhookPayload is the body of a message.
type webhookPayload struct {
	Type      string      `json:"type"`
	Timestamp time.Time   `json:"timestamp"`
	Data      webhookData `json:"data"`
}

type webhookData struct {
	ID     string `json:"id"`
	URL    string `json:"url"`
	Agent  string `json:"agent"`
	Detail string `json:"detail"`
	File   string `json:"file,omitempty"`
}

// WebhookEvents returns the names of the events that a webhook can ask for.
func WebhookEvents() []string {
	var names []string

	for _, kind := range slices.Sorted(maps.Keys(webhookEvents)) {
		for _, event := range webhookEvents[kind] {
			names = append(names, kind+"."+string(event))
		}
	}

	return names
}

// eventMatches reports whether a pattern, in which * stands for the kind, the type or both, takes in an event.
func eventMatches(pattern, event string) bool {
	kind, happened, _ := strings.Cut(event, ".")

	return pattern == event || pattern == "*" || pattern == kind+".*" || pattern == "*."+happened
}

func (w Webhook) wants(event string) bool {
	return slices.ContainsFunc(w.Events, func(pattern string) bool { return eventMatches(pattern, event) })
}

func (w Webhook) problems() record.Problems {
	problems, offered := checkShortName(w.ID), WebhookEvents()

	fault := func(field, code string, err error) {
		if err != nil {
			problems = append(problems, faultFrom(field, code, err))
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
	return view(ctx, s, by, func(s *session) ([]Webhook, error) {
		if err := s.require(account.Administer, account.Everywhere); err != nil {
			return nil, err
		}

		all, err := factsAs[Webhook](s, webhookFact)
		for i := range all {
			all[i].Secret = ""
		}

		return all, err
	})
}

// SaveWebhook adds or replaces a webhook. Given no secret it keeps the one that
// it has, or else makes one, which is returned this once.
func (s *Service) SaveWebhook(ctx context.Context, by account.User, w Webhook) (Webhook, error) {
	return administer(ctx, s, by, func(s *session) (Webhook, error) {
		w.URL, w.Secret = strings.TrimSpace(w.URL), strings.TrimSpace(w.Secret)
		for i := range w.Events {
			w.Events[i] = strings.TrimSpace(w.Events[i])
		}

		if err := refuse("The webhook cannot be saved", w.problems()); err != nil {
			return Webhook{}, err
		}

		before, err := factAs[Webhook](s, webhookFact, w.ID)
		if err != nil && !errors.Is(err, ErrNotFound) {
			return Webhook{}, err
		}

		shown := Webhook{ID: w.ID, URL: w.URL, Events: w.Events}
		if w.Secret == "" && before.Secret == "" {
			shown.Secret = webhook.NewSecret()
		}
		w.Secret = cmp.Or(w.Secret, before.Secret, shown.Secret)

		return shown, s.setFact(webhookFact+w.ID, w)
	})
}

// DeleteWebhook removes a webhook. Messages that still wait for it are dropped when their turn comes.
func (s *Service) DeleteWebhook(ctx context.Context, by account.User, id string) error {
	_, err := administer(ctx, s, by, func(s *session) (Webhook, error) {
		w, err := factAs[Webhook](s, webhookFact, id)
		if err != nil {
			return w, err
		}

		return w, s.tx.DeleteFact(webhookFact + id)
	})

	return err
}

// TryWebhook sends a test message now, once.
func (s *Service) TryWebhook(ctx context.Context, by account.User, id string) (WebhookTrial, error) {
	w, err := s.webhook(ctx, by, id)
	if err != nil {
		return WebhookTrial{}, err
	}

	data := webhookData{ID: id, URL: s.resourceURL("webhook", ""), Agent: by.Name, Detail: "A test"}

	status, err := w.send(ctx, newMessageID(), webhookPayload{Type: testEvent, Timestamp: database.Now(), Data: data})
	if err != nil {
		return WebhookTrial{Status: status, Error: err.Error()}, nil
	}

	return WebhookTrial{Delivered: true, Status: status}, nil
}

func (s *Service) webhook(ctx context.Context, by account.User, id string) (Webhook, error) {
	return view(ctx, s, by, func(s *session) (Webhook, error) {
		if err := s.require(account.Administer, account.Everywhere); err != nil {
			return Webhook{}, err
		}

		return factAs[Webhook](s, webhookFact, id)
	})
}

func (w Webhook) send(ctx context.Context, messageID string, payload webhookPayload) (status int, _ error) {
	body, err := json.Marshal(payload)
	if err != nil {
		return 0, err
	}

	return webhook.Message{ID: messageID, Body: body}.Send(ctx, w.URL, w.Secret)
}

func newMessageID() string { return "msg_" + ident.New() }

// resourceURL returns where the API has a thing, or with no id the list of them.
func (s *Service) resourceURL(kind, id string) string {
	plural := kind + "s"
	if kind == "batch" {
		plural = "batches"
	}

	return strings.TrimSuffix(string(s.URLs)+"/api/v1/"+plural+"/"+id, "/")
}

// queueWebhooks queues a message for each webhook that wants one of the events.
// Other events, such as all those of an import, cost no query.
func (s *session) queueWebhooks(events map[record.Subject]record.Event) error {
	var payloads []webhookPayload

	for subject, event := range events {
		if kind, id, _ := strings.Cut(string(subject), ":"); slices.Contains(webhookEvents[kind], event.Type) {
			data := webhookData{ID: id, URL: s.resourceURL(kind, id), Agent: event.Agent, Detail: event.Detail, File: event.File}
			payloads = append(payloads, webhookPayload{Type: kind + "." + string(event.Type), Timestamp: event.At, Data: data})
		}
	}

	if len(payloads) == 0 {
		return nil
	}

	all, err := factsAs[Webhook](s, webhookFact)

	for _, payload := range payloads {
		for _, w := range all {
			if err == nil && w.wants(payload.Type) {
				err = s.queue.Add(s.tx.DB(), webhookJob{Webhook: w.ID, Message: newMessageID(), Payload: payload})
			}
		}
	}

	return err
}

// webhookJob holds neither address nor secret, so that a retry uses the mended ones.
type webhookJob struct {
	Webhook string         `json:"webhook"`
	Message string         `json:"message"`
	Payload webhookPayload `json:"payload"`
}

func (webhookJob) Kind() string { return "webhook" }

func (webhookJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: webhookQueue, MaxAttempts: len(webhookWaits) + 1}
}

type webhookWorker struct {
	river.WorkerDefaults[webhookJob]

	service *Service
}

func (worker *webhookWorker) Work(ctx context.Context, job *river.Job[webhookJob]) error {
	w, err := worker.service.webhook(ctx, system(), job.Args.Webhook)
	if errors.Is(err, ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}

	if _, err := w.send(ctx, job.Args.Message, job.Args.Payload); err != nil {
		return fmt.Errorf("webhook %s: %w", w.ID, err)
	}

	return nil
}

// NextRetry adds up to a tenth to the wait, so that messages which failed together do not return together.
func (*webhookWorker) NextRetry(job *river.Job[webhookJob]) time.Time {
	wait := webhookWaits[min(len(job.Errors), len(webhookWaits)-1)]

	return time.Now().Add(wait + rand.N(wait/10))
}
