package webhook_test

import (
	"slices"
	"strings"
	"testing"

	"platen/internal/account"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/workflow"
)

func TestAWebhookIsToldOfTheEventsThatItAskedFor(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		items, records := newReceiver(p.T), newReceiver(p.T)
		secret := app.Decode[workflow.Webhook](hook(p, "opac", items.url, "item.*").Want(200)).Secret

		hook(p, "portal", records.url, "record.published").Want(200)
		p.AddCollection(`{}`)
		p.Call("POST "+p.NewItem(`{}`)+"/publish", nil).Want(422)

		item := p.PublishedItem()
		p.Call("POST "+item+"/withdraw?reason=rights", nil).Want(200)

		testbed.Eventually(p.T, "the messages have come", func() bool { return len(items.got()) >= 2 && len(records.got()) >= 2 })
		p.StopWork()

		var told []string

		for _, m := range items.got() {
			told = append(told, strings.Join([]string{m.Type, m.Data.URL, m.Data.Detail}, " "))

			if !m.signedWith(secret) || m.Data.Agent == "" || m.Timestamp.IsZero() || "/items/"+m.Data.ID != item {
				p.T.Errorf("%v %s", m.header, m.body)
			}
		}

		address := app.BaseURL + "/api/v1" + item
		testbed.Equal(p.T, "told", slices.Sorted(slices.Values(told)),
			[]string{"item.published " + address + " Published", "item.withdrawn " + address + " Withdrawn (rights)"})

		for _, m := range records.got() {
			testbed.Equal(p.T, "the other's", []any{m.Type, m.signedWith(secret)}, []any{"record.published", false})
		}
	})
}

func TestOnlyAnAdministratorSetsWebhooksAndASecretIsShownOnce(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		const own = "whsec_AAECAwQFBgcICQoLDA0ODxAREhMUFRYX"

		r, librarian := newReceiver(p.T), p.As("librarian", account.Librarian, account.Everywhere)

		hook(librarian, "opac", r.url, "*").Want(403)
		hook(p, "opac", "ftp://example.org", "item.edited").WantRefusal("url:bad-url", "events:bad-choice").Says("batch.sent-back")
		p.Call("PUT /webhooks/opac", `{"url": "`+r.url+`", "events": [], "secret": "hunter2"}`).WantRefusal("secret:bad-secret", "events:required")

		secret := app.Decode[workflow.Webhook](hook(p, "opac", r.url, "*").Want(200)).Secret
		hook(p, "opac", r.url, "batch.*").Want(200).Says("not secret")
		p.Call("GET /webhooks", nil).Says(`"events":["batch.*"]`, "not secret")

		for _, request := range []string{"GET /webhooks", "POST /webhooks/opac/test", "DELETE /webhooks/opac", "GET /jobs", "POST /jobs/1/retry"} {
			librarian.Call(request, nil).Want(403)
		}

		p.Call("POST /webhooks/opac/test", nil).Want(200).Says(`"delivered":true`)
		p.Call("PUT /webhooks/opac", `{"url": "`+r.url+`", "events": ["*"], "secret": "`+own+`"}`).Want(200).Says("not secret")
		r.broken.Store(true)
		p.Call("POST /webhooks/opac/test", nil).Want(200).Says(`"delivered":false`, `"status":503`)

		got := r.got()
		testbed.Equal(p.T, "tests", []any{got[0].Type, got[0].signedWith(secret), got[1].signedWith(own)}, []any{"webhook.test", true, true})

		p.Call("DELETE /webhooks/opac", nil).Want(204)
		p.Call("POST /webhooks/opac/test", nil).Want(404)
	})
}
