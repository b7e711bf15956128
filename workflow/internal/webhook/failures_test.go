package webhook_test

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

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

func failedJobs(p *app.Server, query string) api.List[workflow.FailedJob] {
	p.T.Helper()

	return app.Decode[api.List[workflow.FailedJob]](p.Call("GET /jobs"+query, nil).Want(200))
}

func TestAFailedJobIsListedAndSucceedsOnceItsCauseIsMended(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		r := newReceiver(p.T)
		r.broken.Store(true)

		hook(p, "portal", r.url+"/?key=SECRET", "record.*").Want(200)
		p.AddCollection(`{}`)
		testbed.Eventually(p.T, "both messages have failed", func() bool { return failedJobs(p, "").Total == 2 })

		first := failedJobs(p, "?limit=1")
		second := failedJobs(p, strings.TrimPrefix(*first.Next, api.Prefix+"/jobs"))
		both := slices.Concat(first.Items, second.Items)

		testbed.Equal(p.T, "pages", []any{len(both), second.Next == nil, both[0].ID == both[1].ID}, []any{2, true, false})
		p.Call("GET /jobs", nil).Says(`"kind":"webhook"`, `["webhook:portal","event:record.published","record:maps"]`,
			"the receiver answered 503", "not SECRET")

		mended := newReceiver(p.T)
		hook(p, "portal", mended.url, "record.*").Want(200)

		// A job whose own next attempt came first is no longer there to retry.
		for _, job := range both {
			if got := p.Call("POST /jobs/"+job.ID+"/retry", nil); got.Status != 404 {
				got.Want(200)
			}
		}
		testbed.Eventually(p.T, "no job is failing", func() bool { return failedJobs(p, "").Total == 0 })

		ids := func(messages []message) (ids []string) {
			for _, m := range messages {
				ids = append(ids, m.header.Get("webhook-id"))
			}

			return slices.Compact(slices.Sorted(slices.Values(ids)))
		}
		testbed.Equal(p.T, "ids across attempts", ids(mended.got()), ids(r.got()))
		testbed.Equal(p.T, "messages", len(mended.got()), 2)

		p.Call("POST /jobs/"+both[0].ID+"/retry", nil).Want(404)
		p.Call("POST /jobs/x/retry", nil).Want(404)
	})
}

func TestTheMessagesOfARemovedWebhookAreDropped(t *testing.T) {
	p, r := app.Start(t, backend.Local(t), nil), newReceiver(t)
	r.broken.Store(true)

	hook(p, "portal", r.url, "*.published").Want(200)
	p.AddCollection(`{}`)
	testbed.Eventually(t, "both messages have failed", func() bool { return failedJobs(p, "").Total == 2 })

	p.Call("DELETE /webhooks/portal", nil).Want(204)

	for _, job := range failedJobs(p, "").Items {
		p.Call("POST /jobs/"+job.ID+"/retry", nil)
	}
	testbed.Eventually(t, "no job is failing", func() bool { return failedJobs(p, "").Total == 0 })
}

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

func hook(p *app.Server, id, url string, events ...string) app.Answer {
	p.T.Helper()

	return p.Call("PUT /webhooks/"+id, `{"url": "`+url+`", "events": `+app.AsJSON(p.T, events)+`}`)
}
