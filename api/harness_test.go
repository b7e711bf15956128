package api_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/api"
	"platen/imaging/render"
	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow"
)

func TestMain(m *testing.M) {
	render.ResideIfAsked()
	testbed.Main(m)
}

const (
	baseURL    = "https://digital.example.org"
	adminToken = "operator-secret"
)

// platen is a real server, and someone who talks to it.
type platen struct {
	t       *testing.T
	config  config.Config
	service *workflow.Service
	url     string
	token   string

	// stopWork ends the background jobs, as a clean stop does.
	stopWork func()
}

// each runs a test against a new server on each pair of database and store.
func each(t *testing.T, test func(p *platen)) {
	testbed.Each(t, func(t *testing.T, c config.Config) { test(start(t, c, nil)) })
}

// start runs a server. Without a renderer it draws in process, which is quickest for small scans.
func start(t *testing.T, c config.Config, renderer *render.Renderer) *platen {
	t.Helper()

	if renderer == nil {
		renderer = &render.Renderer{Timeout: time.Minute}
	}

	c.BaseURL, c.AdminToken = baseURL, adminToken
	log := slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelError}))

	service, err := workflow.Open(t.Context(), c, workflow.Options{Log: log, Renderer: renderer, Settle: 100 * time.Millisecond})
	testbed.OK(t, err)
	t.Cleanup(func() { _ = service.Close() })

	ctx, cancel := context.WithCancel(context.WithoutCancel(t.Context()))
	stopped := make(chan error, 1)

	go func() { stopped <- service.Work(ctx) }()

	stopWork := sync.OnceFunc(func() {
		cancel()

		if err := <-stopped; err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stopWork)

	server := httptest.NewServer(api.New(service, "test", log))
	t.Cleanup(server.Close)

	return &platen{t: t, config: c, service: service, url: server.URL, token: adminToken, stopWork: stopWork}
}

// as returns the same server, used by a new user with one role.
func (p *platen) as(name string, role account.Role, collection string) *platen {
	p.t.Helper()

	_, err := p.service.Accounts.AddUser(p.t.Context(), name, "", account.Grant{Role: role, Collection: collection})
	testbed.OK(p.t, err)

	token, err := p.service.Accounts.Issue(p.t.Context(), name, account.API, "", 0)
	testbed.OK(p.t, err)

	return p.withToken(token)
}

func (p *platen) withToken(token string) *platen {
	other := *p
	other.token = token

	return &other
}

type answer struct {
	t      *testing.T
	what   string
	status int
	header http.Header
	body   []byte
}

// call sends a request such as "GET /items" under /api/v1, or elsewhere with
// "GET //healthz". The body is JSON text or raw bytes; headers are names and values in turn.
func (p *platen) call(request string, body any, headers ...string) answer {
	p.t.Helper()

	method, path, _ := strings.Cut(request, " ")
	if path = api.Prefix + path; strings.HasPrefix(path, api.Prefix+"//") {
		path = strings.TrimPrefix(path, api.Prefix+"/")
	}

	sent, _ := body.([]byte)
	if text, isJSON := body.(string); isJSON {
		sent, headers = []byte(text), append([]string{"Content-Type", "application/json"}, headers...)
	}

	r, err := http.NewRequestWithContext(p.t.Context(), method, p.url+path, bytes.NewReader(sent))
	testbed.OK(p.t, err)

	if p.token != "" {
		r.Header.Set("Authorization", "Bearer "+p.token)
	}

	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}

	response, err := http.DefaultClient.Do(r)
	testbed.OK(p.t, err)

	defer func() { _ = response.Body.Close() }()

	received, err := io.ReadAll(response.Body)
	testbed.OK(p.t, err)

	return answer{t: p.t, what: request, status: response.StatusCode, header: response.Header, body: received}
}

func (a answer) want(status int) answer {
	a.t.Helper()

	if a.status != status {
		a.t.Fatalf("%s: status %d, want %d: %s", a.what, a.status, status, a.body)
	}

	if status >= 400 && a.header.Get("Content-Type") != "application/problem+json" {
		a.t.Errorf("%s: the error is %s", a.what, a.header.Get("Content-Type"))
	}

	return a
}

// says checks that the body holds each text, and none that starts with "not ".
func (a answer) says(texts ...string) answer {
	a.t.Helper()

	for _, text := range texts {
		if wanted, negated := strings.CutPrefix(text, "not "); bytes.Contains(a.body, []byte(wanted)) == negated {
			a.t.Errorf("%s: want %q in:\n%s", a.what, text, a.body)
		}
	}

	return a
}

// refused checks for a 422 whose errors are exactly the given "field:code" pairs.
func (a answer) refused(errors ...string) answer {
	a.t.Helper()

	testbed.Equal(a.t, a.what, codes(decode[api.Error](a.want(422)).Problems.Errors()), errors)

	return a
}

func codes(problems record.Problems) (all []string) {
	for _, problem := range problems {
		all = append(all, problem.Field+":"+problem.Code)
	}

	return all
}

func decode[T any](a answer) (value T) {
	a.t.Helper()

	if err := json.Unmarshal(a.body, &value); err != nil {
		a.t.Fatalf("%s: %v: %s", a.what, err, a.body)
	}

	return value
}

// Complete records of each type.
const (
	completeCollection = `{"type": "digital-collection", "fields": {"title": {"value": "Mapes antics", "lang": "ca"},
		"description": "Maps", "legal-status": "Public domain", "subject": "Geography", "period": "19th century",
		"access-control": "PRIVATE NOTE"}}`
	completeInstitution = `{"type": "institution", "fields": {"name": "Biblioteca de Prova"}, "groups": {"address": [{"country": "Espanya"}]}}`
	completePhysical    = `{"type": "physical-collection", "fields": {"title": "Cartoteca"}}`
	completeService     = `{"type": "service", "fields": {"title": "Portal", "language": "cat", "access-type": "online", "access-conditions": "free"}}`
	completeProject     = `{"type": "project", "fields": {"title": "Digitisation"}}`

	mdcFields = `{"title": "Plànol de Barcelona", "publisher": "Editor Digital", "issued": "2012", "created": "[ca. 1850]", "type": "Imatge",
		"source": "Publicació original: Barcelona", "language": "català", "relation": "http://example.org/record=b1~S13*cat",
		"rights": "Còpia permesa", "europeanaRights": "https://creativecommons.org/publicdomain/mark/1.0"}`
)

func (p *platen) relate(from, role, to string) answer {
	p.t.Helper()

	return p.call("POST /relations", `{"from": "`+from+`", "role": "`+role+`", "to": "`+to+`"}`)
}

// inventory makes the published collection "maps" of the institution "library", and its draft source "cabinet".
func (p *platen) inventory(settings string) {
	p.t.Helper()

	p.call("PUT /records/maps", completeCollection).want(201)
	p.call("PUT /records/library", completeInstitution).want(201)
	p.call("PUT /records/cabinet", completePhysical).want(201)
	p.relate("library", "responsible-for", "maps").want(201)
	p.relate("library", "location-of", "cabinet").want(201)
	p.relate("cabinet", "source-of", "maps").want(201)
	p.call("PUT /records/maps/settings", settings).want(200)
	p.call("POST /records/maps/publish", nil).want(200)
}

// newItem returns the path of a new item in "maps".
func (p *platen) newItem(fields string) string {
	p.t.Helper()

	return "/items/" + decode[api.Item](p.call("POST /items", `{"collection": "maps", "fields": `+fields+`}`).want(201)).ID
}

// publishedItem returns the path of an item that has one scan and all that mdc requires.
func (p *platen) publishedItem() string {
	p.t.Helper()

	item := p.newItem(mdcFields)
	p.put(item, "p1.tif", specimen.Scan(1), "producer=Estudi").want(201)
	p.call("POST "+item+"/publish", nil).want(200)

	return item
}

func (p *platen) put(item, name string, content []byte, query ...string) answer {
	p.t.Helper()

	return p.call("PUT "+item+"/files/"+url.PathEscape(name)+"?"+strings.Join(query, "&"), content)
}

func (p *platen) item(path string) api.Item {
	p.t.Helper()

	return decode[api.Item](p.call("GET "+path, nil).want(200))
}

// settled returns an item once the work on all its files has ended.
func (p *platen) settled(path string) (item api.Item) {
	p.t.Helper()

	testbed.Eventually(p.t, "the files are archived and drawn", func() bool {
		item = p.item(path)

		return !slices.ContainsFunc(item.Files, func(f api.File) bool { return f.State == record.Received })
	})

	return item
}

func (p *platen) history(path string) (types []record.EventType) {
	p.t.Helper()

	for _, event := range decode[api.List[record.Event]](p.call("GET "+path+"/history", nil).want(200)).Items {
		types = append(types, event.Type)
	}

	return types
}

func texts(values []record.Value) (all []string) {
	for _, v := range values {
		all = append(all, v.Value)
	}

	return all
}

func asJSON(t *testing.T, value any) string {
	t.Helper()

	encoded, err := json.Marshal(value)
	testbed.OK(t, err)

	return string(encoded)
}
