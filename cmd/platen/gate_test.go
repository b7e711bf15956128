package main

import (
	"bytes"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"sync"
	"testing"

	"platen/internal/testbed"
)

// proxyTo passes requests on as they are, with the Host that an S3 signature covers.
func proxyTo(tb testing.TB, address string) http.Handler {
	tb.Helper()

	target, err := url.Parse(address)
	testbed.OK(tb, err)

	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ErrorLog = log.New(io.Discard, "", 0)

	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// The proxy reads once more past the end of a body. If the answer has started, net/http has closed it, and the error would cut the answer.
		if r.ContentLength > 0 {
			r = r.WithContext(r.Context())
			r.Body = io.NopCloser(io.LimitReader(r.Body, r.ContentLength))
		}
		proxy.ServeHTTP(w, r)
	})
}

// gate stands before an S3 server. It notes each request as "METHOD address", and can keep some waiting.
type gate struct {
	tb  testing.TB
	url string

	mu     sync.Mutex
	passed []string
	bars   []*bar
}

// bar keeps the requests that match a pattern waiting. One whose sender gives up never reaches the store.
type bar struct {
	*gate

	pattern  *regexp.Regexp
	lifted   chan struct{}
	lift     func()
	room     int // how many more it will stop
	waiting  int
	crowding int // the most that have waited together
}

func newGate(tb testing.TB, endpoint string) *gate {
	tb.Helper()

	g, store := &gate{tb: tb}, proxyTo(tb, endpoint)

	front := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request := r.Method + " " + r.URL.RequestURI()

		if b := g.barFor(request); b != nil && !b.wait(r) {
			return
		}

		g.mu.Lock()
		g.passed = append(g.passed, request)
		g.mu.Unlock()

		store.ServeHTTP(w, r)
	}))
	tb.Cleanup(front.Close)
	g.url = front.URL

	return g
}

func (g *gate) barAll(pattern string) *bar { return g.barSome(pattern, 1<<30) }

func (g *gate) barSome(pattern string, most int) *bar {
	b := &bar{gate: g, pattern: regexp.MustCompile(pattern), lifted: make(chan struct{}), room: most}
	b.lift = sync.OnceFunc(func() { close(b.lifted) })

	g.mu.Lock()
	defer g.mu.Unlock()

	g.bars = append(g.bars, b)

	return b
}

func (g *gate) barFor(request string) *bar {
	g.mu.Lock()
	defer g.mu.Unlock()

	for _, b := range g.bars {
		select {
		case <-b.lifted:
		default:
			if b.room > 0 && b.pattern.MatchString(request) {
				b.room, b.waiting, b.crowding = b.room-1, b.waiting+1, max(b.crowding, b.waiting+1)

				return b
			}
		}
	}

	return nil
}

// count returns how often each request that matches a pattern has been let through.
func (g *gate) count(pattern string) map[string]int {
	g.mu.Lock()
	defer g.mu.Unlock()

	counts, wanted := map[string]int{}, regexp.MustCompile(pattern)

	for _, request := range g.passed {
		if wanted.MatchString(request) {
			counts[request]++
		}
	}

	return counts
}

func (b *bar) wait(r *http.Request) (goesOn bool) {
	defer func() {
		b.mu.Lock()
		defer b.mu.Unlock()

		b.waiting--
	}()

	// The server only notices that a sender has gone once the body has been read.
	body, err := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))

	select {
	case <-b.lifted:
		return err == nil
	case <-r.Context().Done():
	case <-b.tb.Context().Done():
	}

	return false
}

func (b *bar) state() (waiting, crowding int) {
	b.mu.Lock()
	defer b.mu.Unlock()

	return b.waiting, b.crowding
}

func (b *bar) awaitSome() {
	b.tb.Helper()

	testbed.Eventually(b.tb, "a request waits at "+b.pattern.String(), func() bool {
		waiting, _ := b.state()

		return waiting > 0
	})
}

func (b *bar) awaitNone() {
	b.tb.Helper()

	testbed.Eventually(b.tb, "no request waits at "+b.pattern.String(), func() bool {
		waiting, _ := b.state()

		return waiting == 0
	})
}

func (b *bar) wantOneAtATime() {
	b.tb.Helper()

	_, crowding := b.state()
	testbed.Equal(b.tb, "requests together at "+b.pattern.String(), crowding, 1)
}
