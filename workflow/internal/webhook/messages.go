package webhook

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river"

	"platen/internal/ident"
	"platen/internal/webhook"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	// Messages have a queue of their own, so that a receiver that is down delays no other work.
	queue   = "webhook"
	workers = 16
)

// retryWaits are the pauses between attempts. They add up to a little over three days.
var retryWaits = []time.Duration{
	5 * time.Second, time.Minute, 5 * time.Minute, 30 * time.Minute,
	2 * time.Hour, 5 * time.Hour, 10 * time.Hour, 14 * time.Hour, 20 * time.Hour, 24 * time.Hour,
}

// Payload is the body of a message.
type Payload struct {
	Type      string    `json:"type"`
	Timestamp time.Time `json:"timestamp"`
	Data      Data      `json:"data"`
}

// Data says what a message is about.
type Data struct {
	ID     string `json:"id"`
	URL    string `json:"url"`
	Agent  string `json:"agent"`
	Detail string `json:"detail"`
	File   string `json:"file,omitempty"`
}

func (w Webhook) send(ctx context.Context, messageID string, payload Payload) (status int, _ error) {
	body, err := json.Marshal(payload)
	if err != nil {
		return 0, err
	}

	return webhook.Message{ID: messageID, Body: body}.Send(ctx, w.URL, w.Secret)
}

func newMessageID() string { return "msg_" + ident.New() }

// resourceURL returns the REST address of a subject, or of the list of its kind if id is empty.
func resourceURL(base core.URLs, kind, id string) string {
	plural := kind + "s"
	if kind == "batch" {
		plural = "batches"
	}

	return strings.TrimSuffix(string(base)+"/api/v1/"+plural+"/"+id, "/")
}

// QueueMessages queues a message for each webhook that wants one of the events.
// Other events, such as all those of an import, cost no query.
func QueueMessages(tx *core.Tx, events map[record.Subject]record.Event) error {
	var payloads []Payload

	for subject, event := range events {
		if kind, id, _ := strings.Cut(string(subject), ":"); slices.Contains(offeredEvents[kind], event.Type) {
			data := Data{ID: id, URL: resourceURL(tx.URLs, kind, id), Agent: event.Agent, Detail: event.Detail, File: event.File}
			payloads = append(payloads, Payload{Type: kind + "." + string(event.Type), Timestamp: event.At, Data: data})
		}
	}

	if len(payloads) == 0 {
		return nil
	}

	all, err := core.Settings[Webhook](tx, settingKey)
	if err != nil {
		return err
	}

	for _, payload := range payloads {
		for _, w := range all {
			if !w.wants(payload.Type) {
				continue
			}

			if err := tx.Enqueue(Job{Webhook: w.ID, Message: newMessageID(), Payload: payload}); err != nil {
				return fmt.Errorf("queueing a message for the webhook %s: %w", w.ID, err)
			}
		}
	}

	return nil
}

// Job sends one message. It holds neither address nor secret, so that a retry uses the webhook's current ones.
type Job struct {
	Webhook string  `json:"webhook"`
	Message string  `json:"message"`
	Payload Payload `json:"payload"`
}

// Kind is the job's stored name.
func (Job) Kind() string { return "webhook" }

// InsertOpts names the job's queue and limits its attempts.
func (Job) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: queue, MaxAttempts: len(retryWaits) + 1}
}

type worker struct {
	river.WorkerDefaults[Job]

	service *Service
}

func (worker *worker) Work(ctx context.Context, job *river.Job[Job]) error {
	w, err := worker.service.webhook(ctx, core.System(), job.Args.Webhook)
	if errors.Is(err, core.ErrNotFound) {
		return nil
	}

	if err != nil {
		return err
	}

	if _, err := w.send(ctx, job.Args.Message, job.Args.Payload); err != nil {
		return fmt.Errorf("webhook %s: %w", w.ID, err)
	}

	return nil
}

// NextRetry adds up to a tenth to the wait, so that messages which failed together are not retried together.
func (*worker) NextRetry(job *river.Job[Job]) time.Time {
	wait := retryWaits[min(len(job.Errors), len(retryWaits)-1)]

	return time.Now().Add(wait + rand.N(wait/10))
}
