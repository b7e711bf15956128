package main

import (
	"io"
	"net"
	"net/http"
	"slices"
	"sync/atomic"
	"time"
)

// No request has a limit on its whole length, because an upload or a download may take hours. It only has to keep moving.
const (
	headerLimit = 30 * time.Second
	stallLimit  = 2 * time.Minute

	// discardLimit is how long the rest of a body is waited for once it has been answered.
	discardLimit = 10 * time.Second

	// leastWritten is how much of an answer must be taken within stallLimit.
	leastWritten = 64 << 10
)

// watchBodies ends a request whose body stops coming, whether a handler is reading it or the server is throwing it away.
func watchBodies(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Body == http.NoBody {
			next.ServeHTTP(w, r)

			return
		}

		// A timer and not a deadline, so that a handler's own shorter deadline stands.
		connection := http.NewResponseController(w)
		body := &watchedBody{ReadCloser: r.Body, watchdog: time.AfterFunc(stallLimit, func() { _ = connection.SetReadDeadline(time.Now()) })}

		defer func() {
			body.watchdog.Stop()

			if !body.ended.Load() {
				_ = connection.SetReadDeadline(time.Now().Add(discardLimit))
			}
		}()

		// The server goes on using the request that it made, so the handler gets a copy.
		watched := r.WithContext(r.Context())
		watched.Body = body

		next.ServeHTTP(w, watched)

		if watched.MultipartForm != nil {
			_ = watched.MultipartForm.RemoveAll()
		}
	})
}

type watchedBody struct {
	io.ReadCloser

	watchdog *time.Timer
	ended    atomic.Bool
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.watchdog.Reset(stallLimit)
	defer b.watchdog.Stop() // the time between reads is the server's

	n, err := b.ReadCloser.Read(p)
	b.ended.Store(err != nil)

	return n, err
}

// watchedListener gives connections that end when an answer stops being taken.
type watchedListener struct{ net.Listener }

func (l watchedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}

	return watchedConn{conn}, nil
}

type watchedConn struct{ net.Conn }

func (c watchedConn) Write(p []byte) (written int, _ error) {
	watchdog := time.AfterFunc(stallLimit, func() { _ = c.Close() })
	defer watchdog.Stop()

	for chunk := range slices.Chunk(p, leastWritten) {
		n, err := c.Conn.Write(chunk)
		written += n

		if err != nil {
			return written, err
		}

		watchdog.Reset(stallLimit)
	}

	return written, nil
}

// CloseWrite is how net/http gets a refusal through to a client that is still sending.
func (c watchedConn) CloseWrite() error {
	if tcp, ok := c.Conn.(*net.TCPConn); ok {
		return tcp.CloseWrite()
	}

	return nil
}
