package api_test

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"platen/internal/account"
	"platen/internal/testbed"
	"platen/workflow"
)

// receiver is another system that takes webhooks.
type receiver struct {
	url    string
	broken atomic.Bool

	mu       sync.Mutex
	messages []message
}

type message struct {
	header http.Header
	body   []byte

	Type      string
	Timestamp time.Time
	Data      struct{ ID, URL, Agent, Detail string }
}

func newReceiver(t *testing.T) *receiver {
	r := &receiver{}

	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		m := message{header: request.Header}
		m.body, _ = io.ReadAll(request.Body)

		if json.Unmarshal(m.body, &m) != nil || r.broken.Load() {
			w.WriteHeader(http.StatusServiceUnavailable)
		}

		r.mu.Lock()
		defer r.mu.Unlock()

		r.messages = append(r.messages, m)
	}))
	t.Cleanup(server.Close)
	r.url = server.URL

	return r
}

func (r *receiver) got() []message {
	r.mu.Lock()
	defer r.mu.Unlock()

	return slices.Clone(r.messages)
}

// signedWith verifies a message as the manual tells a receiver to.
func (m message) signedWith(secret string) bool {
	key, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(m.header.Get("webhook-id") + "." + m.header.Get("webhook-timestamp") + "." + string(m.body)))

	return m.header.Get("webhook-signature") == "v1,"+base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

func (p *platen) hook(id, url string, events ...string) answer {
	p.t.Helper()

	return p.call("PUT /webhooks/"+id, `{"url": "`+url+`", "events": `+asJSON(p.t, events)+`}`)
}

func TestAWebhookIsToldOfTheEventsThatItAskedFor(t *testing.T) {
	each(t, func(p *platen) {
		items, records := newReceiver(p.t), newReceiver(p.t)
		secret := decode[workflow.Webhook](p.hook("opac", items.url, "item.*").want(200)).Secret

		p.hook("portal", records.url, "record.published").want(200)
		p.inventory(`{}`)
		p.call("POST "+p.newItem(`{}`)+"/publish", nil).want(422)

		item := p.publishedItem()
		p.call("POST "+item+"/withdraw?reason=rights", nil).want(200)

		testbed.Eventually(p.t, "the messages have come", func() bool { return len(items.got()) >= 2 && len(records.got()) >= 2 })
		p.stopWork()

		var told []string

		for _, m := range items.got() {
			told = append(told, strings.Join([]string{m.Type, m.Data.URL, m.Data.Detail}, " "))

			if !m.signedWith(secret) || m.Data.Agent == "" || m.Timestamp.IsZero() || "/items/"+m.Data.ID != item {
				p.t.Errorf("%v %s", m.header, m.body)
			}
		}

		address := baseURL + "/api/v1" + item
		testbed.Equal(p.t, "told", slices.Sorted(slices.Values(told)),
			[]string{"item.published " + address + " Published", "item.withdrawn " + address + " Withdrawn (rights)"})

		for _, m := range records.got() {
			testbed.Equal(p.t, "the other's", []any{m.Type, m.signedWith(secret)}, []any{"record.published", false})
		}
	})
}

func TestOnlyAnAdministratorSetsWebhooksAndASecretIsShownOnce(t *testing.T) {
	each(t, func(p *platen) {
		const own = "whsec_AAECAwQFBgcICQoLDA0ODxAREhMUFRYX"

		r, librarian := newReceiver(p.t), p.as("librarian", account.Librarian, account.Everywhere)

		librarian.hook("opac", r.url, "*").want(403)
		p.hook("opac", "ftp://example.org", "item.edited").refused("url:bad-url", "events:bad-choice").says("batch.sent-back")
		p.call("PUT /webhooks/opac", `{"url": "`+r.url+`", "events": [], "secret": "hunter2"}`).refused("secret:bad-secret", "events:required")

		secret := decode[workflow.Webhook](p.hook("opac", r.url, "*").want(200)).Secret
		p.hook("opac", r.url, "batch.*").want(200).says("not secret")
		p.call("GET /webhooks", nil).says(`"events":["batch.*"]`, "not secret")

		for _, request := range []string{"GET /webhooks", "POST /webhooks/opac/test", "DELETE /webhooks/opac", "GET /jobs", "POST /jobs/1/retry"} {
			librarian.call(request, nil).want(403)
		}

		p.call("POST /webhooks/opac/test", nil).want(200).says(`"delivered":true`)
		p.call("PUT /webhooks/opac", `{"url": "`+r.url+`", "events": ["*"], "secret": "`+own+`"}`).want(200).says("not secret")
		r.broken.Store(true)
		p.call("POST /webhooks/opac/test", nil).want(200).says(`"delivered":false`, `"status":503`)

		got := r.got()
		testbed.Equal(p.t, "tests", []any{got[0].Type, got[0].signedWith(secret), got[1].signedWith(own)}, []any{"webhook.test", true, true})

		p.call("DELETE /webhooks/opac", nil).want(204)
		p.call("POST /webhooks/opac/test", nil).want(404)
	})
}
