// Package app runs Platen inside a test, with a real database, store, job queue
// and HTTP server, and talks to it through the REST API. It knows nothing of
// the pages or the command line, and is for tests only.
package app

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/api"
	"platen/imaging/render"
	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// The settings of every server.
const (
	BaseURL    = "https://digital.example.org"
	AdminToken = "operator-secret"
)

// Main is the whole of TestMain for a package that starts servers.
func Main(m *testing.M) {
	render.ResideIfAsked()
	testbed.Main(m)
}

// Server is a real server, and someone who talks to it.
type Server struct {
	T       *testing.T
	Config  config.Config
	Service *workflow.Service
	URL     string
	Token   string

	// stopWork ends the background jobs, as a clean stop does.
	StopWork func()

	listener *httptest.Server
}

// Each runs a test against a new server on each pair of database and store.
func Each(t *testing.T, test func(p *Server)) {
	backend.Each(t, func(t *testing.T, c config.Config) { test(Start(t, c, nil)) })
}

// Start runs a server. Without a renderer it renders in process, which is quickest for small scans.
func Start(t *testing.T, c config.Config, renderer *render.Renderer) *Server {
	t.Helper()

	if renderer == nil {
		renderer = &render.Renderer{Timeout: time.Minute}
	}

	c.BaseURL, c.AdminToken = BaseURL, AdminToken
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

	return &Server{T: t, Config: c, Service: service, URL: server.URL, Token: AdminToken, StopWork: stopWork, listener: server}
}

// Stop ends the server and its jobs, and closes the database.
func (p *Server) Stop() {
	p.T.Helper()

	p.listener.Close()
	p.StopWork()
	testbed.OK(p.T, p.Service.Close())
}

// As returns the same server, used by a new user with one role.
func (p *Server) As(name string, role account.Role, collection string) *Server {
	p.T.Helper()

	_, err := p.Service.Accounts.AddUser(p.T.Context(), name, "", account.Grant{Role: role, Collection: collection})
	testbed.OK(p.T, err)

	token, err := p.Service.Accounts.Issue(p.T.Context(), name, account.API, "", 0)
	testbed.OK(p.T, err)

	return p.WithToken(token)
}

// WithToken returns the same server, used by the holder of a token. With "" it is the public.
func (p *Server) WithToken(token string) *Server {
	other := *p
	other.Token = token

	return &other
}

// Call sends a request such as "GET /items" under /api/v1, or elsewhere with
// "GET //healthz". The body is JSON text or raw bytes; headers are names and values in turn.
func (p *Server) Call(request string, body any, headers ...string) Answer {
	p.T.Helper()

	method, path, _ := strings.Cut(request, " ")
	if path = api.Prefix + path; strings.HasPrefix(path, api.Prefix+"//") {
		path = strings.TrimPrefix(path, api.Prefix+"/")
	}

	sent, _ := body.([]byte)
	if text, isJSON := body.(string); isJSON {
		sent, headers = []byte(text), append([]string{"Content-Type", "application/json"}, headers...)
	}

	r, err := http.NewRequestWithContext(p.T.Context(), method, p.URL+path, bytes.NewReader(sent))
	testbed.OK(p.T, err)

	if p.Token != "" {
		r.Header.Set("Authorization", "Bearer "+p.Token)
	}

	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}

	response, err := http.DefaultClient.Do(r)
	testbed.OK(p.T, err)

	defer func() { _ = response.Body.Close() }()

	received, err := io.ReadAll(response.Body)
	testbed.OK(p.T, err)

	return Answer{T: p.T, Request: request, Status: response.StatusCode, Header: response.Header, Body: received}
}

// AsJSON encodes the body of a request.
func AsJSON(t *testing.T, value any) string {
	t.Helper()

	encoded, err := json.Marshal(value)
	testbed.OK(t, err)

	return string(encoded)
}
