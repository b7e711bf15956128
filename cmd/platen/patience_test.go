package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"platen/api"
	"platen/internal/observe"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// pipes is a listener in memory, so that a test can have the real limits pass on a clock of its own.
type pipes struct {
	t       *testing.T
	waiting chan net.Conn
}

func (p pipes) Accept() (net.Conn, error) {
	if conn, open := <-p.waiting; open {
		return conn, nil
	}

	return nil, net.ErrClosed
}

func (p pipes) Close() error {
	close(p.waiting)

	return nil
}

func (pipes) Addr() net.Addr { return &net.UnixAddr{Name: "memory"} }

// send opens a connection and writes some text.
func (p pipes) send(text string) net.Conn {
	near, far := net.Pipe()
	p.waiting <- far

	p.t.Cleanup(func() { _ = near.Close() })

	_, err := io.WriteString(near, text)
	testbed.OK(p.t, err)

	return near
}

func head(request string, length int) string {
	const format = "%s HTTP/1.1\r\nHost: platen\r\nAuthorization: Bearer %s\r\n" +
		"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: %d\r\n\r\n"

	return fmt.Sprintf(format, request, adminToken, length)
}

func (p pipes) answerOn(from io.Reader) []byte {
	p.t.Helper()

	response, err := http.ReadResponse(bufio.NewReaderSize(from, leastWritten), nil)
	testbed.OK(p.t, err)

	defer func() { _ = response.Body.Close() }()

	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode >= http.StatusBadRequest {
		p.t.Fatalf("%s, %v: %.200s", response.Status, err, body)
	}

	return body
}

func servingInMemory(t *testing.T, test func(p pipes)) {
	t.Helper()

	synctest.Test(t, func(t *testing.T) {
		c, log := backend.Local(t), slog.New(slog.DiscardHandler)
		c.AdminToken = adminToken

		service, err := workflow.Open(t.Context(), c, workflow.Options{Log: log})
		testbed.OK(t, err)

		site, err := newSite(service, c, observe.NewMetrics(service.Gauges), log)
		testbed.OK(t, err)

		ctx, stop := context.WithCancel(t.Context())
		p, stopped := pipes{t, make(chan net.Conn)}, make(chan error)

		go func() { stopped <- serveHTTP(ctx, p, site, 0, log) }()

		defer func() {
			stop()
			testbed.OK(t, errors.Join(<-stopped, service.Close()))
			time.Sleep(time.Minute) // for net/http to let go of what it has closed
		}()

		test(p)
	})
}

func TestAConnectionThatStopsMovingIsCut(t *testing.T) {
	t.Parallel()

	for name, sent := range map[string]string{
		"nothing":          "",
		"half a header":    "GET /healthz HTTP/1.1\r\nHost: pla",
		"no next request":  head("GET /healthz", 0),
		"half a form":      head("POST /staff/sign-in", 100) + "_name=sys",
		"half a harvest":   head("POST /oai", 100) + "verb=Ident",
		"half some JSON":   head("POST /api/v1/items", 100) + "{",
		"an unwanted body": head("POST /nowhere", 100) + "x",
	} {
		t.Run(name, func(t *testing.T) {
			servingInMemory(t, func(p pipes) {
				conn := p.send(sent)
				testbed.OK(p.t, conn.SetReadDeadline(time.Now().Add(stallLimit+time.Minute)))

				_, err := io.Copy(io.Discard, conn)
				testbed.OK(p.t, err)
			})
		})
	}
}

// dawdler takes a minute over each read.
type dawdler struct{ io.Reader }

func (d dawdler) Read(p []byte) (int, error) {
	time.Sleep(time.Minute)

	return d.Reader.Read(p)
}

func TestAnUploadOrDownloadMayTakeHoursAsLongAsItMoves(t *testing.T) {
	t.Parallel()

	servingInMemory(t, func(p pipes) {
		call := func(request, body string) []byte { return p.answerOn(p.send(head(request, len(body)) + body)) }

		var (
			item api.Item
			file api.File
			scan = sizeableScan(1)
		)

		call("PUT /api/v1/records/maps", `{"type": "digital-collection"}`)
		testbed.OK(p.t, json.Unmarshal(call("POST /api/v1/items", `{"collection": "maps"}`), &item))

		up := p.send(head("PUT /api/v1/items/"+item.ID+"/files/a.tif", len(scan)))

		for piece := range slices.Chunk(scan, 16<<10) {
			time.Sleep(time.Minute)

			_, err := up.Write(piece)
			testbed.OK(p.t, err)
		}
		testbed.OK(p.t, json.Unmarshal(p.answerOn(up), &file))

		download := head("GET /api/v1/files/"+file.ID+"/content", 0)
		testbed.Equal(p.t, "the master comes back whole", bytes.Equal(p.answerOn(dawdler{p.send(download)}), scan), true)

		abandoned := p.send(download)

		time.Sleep(stallLimit + time.Second)

		rest, _ := io.ReadAll(abandoned)
		testbed.Equal(p.t, "bytes of a download that nobody took", len(rest), 0)
	})
}
