package api_test

import (
	"slices"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/workflow"
)

func (p *platen) failedJobs(query string) api.List[workflow.FailedJob] {
	p.t.Helper()

	return decode[api.List[workflow.FailedJob]](p.call("GET /jobs"+query, nil).want(200))
}

func TestAFailedJobIsListedAndSucceedsOnceItsCauseIsMended(t *testing.T) {
	each(t, func(p *platen) {
		r := newReceiver(p.t)
		r.broken.Store(true)

		p.hook("portal", r.url+"/?key=SECRET", "record.*").want(200)
		p.inventory(`{}`)
		testbed.Eventually(p.t, "both messages have failed", func() bool { return p.failedJobs("").Total == 2 })

		first := p.failedJobs("?limit=1")
		second := p.failedJobs(strings.TrimPrefix(*first.Next, api.Prefix+"/jobs"))
		both := slices.Concat(first.Items, second.Items)

		testbed.Equal(p.t, "pages", []any{len(both), second.Next == nil, both[0].ID == both[1].ID}, []any{2, true, false})
		p.call("GET /jobs", nil).says(`"kind":"webhook"`, `["webhook:portal","event:record.published","record:maps"]`,
			"the receiver answered 503", "not SECRET")

		mended := newReceiver(p.t)
		p.hook("portal", mended.url, "record.*").want(200)

		// A job whose own next attempt came first is no longer there to retry.
		for _, job := range both {
			if got := p.call("POST /jobs/"+job.ID+"/retry", nil); got.status != 404 {
				got.want(200)
			}
		}
		testbed.Eventually(p.t, "no job is failing", func() bool { return p.failedJobs("").Total == 0 })

		ids := func(messages []message) (ids []string) {
			for _, m := range messages {
				ids = append(ids, m.header.Get("webhook-id"))
			}

			return slices.Compact(slices.Sorted(slices.Values(ids)))
		}
		testbed.Equal(p.t, "ids across attempts", ids(mended.got()), ids(r.got()))
		testbed.Equal(p.t, "messages", len(mended.got()), 2)

		p.call("POST /jobs/"+both[0].ID+"/retry", nil).want(404)
		p.call("POST /jobs/x/retry", nil).want(404)
	})
}

func TestTheMessagesOfARemovedWebhookAreDropped(t *testing.T) {
	p, r := start(t, testbed.Local(t), nil), newReceiver(t)
	r.broken.Store(true)

	p.hook("portal", r.url, "*.published").want(200)
	p.inventory(`{}`)
	testbed.Eventually(t, "both messages have failed", func() bool { return p.failedJobs("").Total == 2 })

	p.call("DELETE /webhooks/portal", nil).want(204)

	for _, job := range p.failedJobs("").Items {
		p.call("POST /jobs/"+job.ID+"/retry", nil)
	}
	testbed.Eventually(t, "no job is failing", func() bool { return p.failedJobs("").Total == 0 })
}
