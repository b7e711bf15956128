package main

import (
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"platen/internal/testbed"
)

// line is a proxy on loopback that counts what is sent over it, and can be cut.
type line struct {
	url  string
	sent atomic.Int64

	mu     sync.Mutex
	target string // empty while it is down
	open   []net.Conn
	watch  func(passing) bool
}

// passing is some bytes on a line.
type passing struct {
	text   string
	answer bool  // they come from the server
	sent   int64 // how many had gone to it before
}

func newLine(tb testing.TB, to string) *line {
	tb.Helper()

	listener, err := new(net.ListenConfig).Listen(tb.Context(), "tcp", "127.0.0.1:0")
	testbed.OK(tb, err)

	l := &line{url: "http://" + listener.Addr().String()}
	l.lead(to)

	tb.Cleanup(func() {
		_ = listener.Close()

		l.lead("")
	})

	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			go l.connect(tb, near)
		}
	}()

	return l
}

// lead cuts every connection, and sends new ones to a URL. With none, the line is down.
func (l *line) lead(to string) {
	l.mu.Lock()
	defer l.mu.Unlock()

	for _, connection := range l.open {
		_ = connection.Close()
	}
	l.target, l.open = strings.TrimPrefix(to, "http://"), nil
}

// stallAt has the line swallow everything from the first bytes for which when is
// true, until it is led anew. The channel is closed at that moment.
func (l *line) stallAt(when func(passing) bool) <-chan struct{} {
	stalled := make(chan struct{})

	l.mu.Lock()
	defer l.mu.Unlock()

	l.watch = func(p passing) bool {
		hit := when(p)
		if hit {
			l.watch, l.target = nil, ""

			close(stalled)
		}

		return hit
	}

	return stalled
}

func after(bytes int64) func(passing) bool { return func(p passing) bool { return p.sent >= bytes } }

func (l *line) connect(tb testing.TB, near net.Conn) {
	tb.Helper()

	l.mu.Lock()
	defer l.mu.Unlock()

	if l.target != "" {
		if far, err := new(net.Dialer).DialContext(tb.Context(), "tcp", l.target); err == nil {
			l.open = append(l.open, near, far)

			go l.carry(far, near, false)
			go l.carry(near, far, true)

			return
		}
	}
	_ = near.Close()
}

func (l *line) carry(to, from net.Conn, answer bool) {
	for buffer := make([]byte, 64<<10); ; {
		n, err := from.Read(buffer)
		if err != nil {
			_ = to.Close()

			return
		}

		if l.swallows(buffer[:n], answer) {
			return
		}

		if !answer {
			l.sent.Add(int64(n))
		}

		// The other direction closes both ends, once it has passed on what the server had to say.
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}

func (l *line) swallows(bytes []byte, answer bool) bool {
	l.mu.Lock()
	defer l.mu.Unlock()

	return l.target == "" || (l.watch != nil && l.watch(passing{string(bytes[:min(len(bytes), 512)]), answer, l.sent.Load()}))
}
