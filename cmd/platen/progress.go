package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"platen/ingest/delivery"
)

// progress shows a delivery as a bar on a terminal, and nothing elsewhere.
type progress struct {
	stderr   io.Writer
	terminal io.Writer // nil when there is none

	mu      sync.Mutex
	retried time.Time // when that was last said
	bar     *progressbar.ProgressBar
	waiting bool
}

func newProgress(stderr io.Writer, d *delivery.Delivery) *progress {
	p := &progress{stderr: stderr}

	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		var total int64
		for _, file := range d.Files {
			total += file.Size
		}

		p.terminal = stderr
		p.start("Sending "+count(len(d.Files), "file"), total, true)
	}

	return p
}

func (p *progress) start(what string, total int64, inBytes bool) {
	p.clear()

	p.bar = progressbar.NewOptions64(max(1, total),
		progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription(what),
		progressbar.OptionShowBytes(inBytes), progressbar.OptionShowCount(), progressbar.OptionSetWidth(24),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish())
}

// Sent counts bytes that have gone, or need not go.
func (p *progress) Sent(bytes int64) {
	if p.bar != nil {
		_ = p.bar.Add64(bytes)
	}
}

// Retrying says why the delivery pauses, but not for every file.
func (p *progress) Retrying(cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()

	if time.Since(p.retried) > 10*time.Second {
		p.retried = time.Now()
		p.clear()
		printf(p.stderr, "platen: trying again: %s\n", printable(cause.Error()))
	}
}

// Waiting shows how many files the server has finished with.
func (p *progress) Waiting(done, total int64) {
	if p.terminal == nil {
		return
	}

	if !p.waiting {
		p.waiting = true
		p.start("Archiving and making previews", total, false)
	}

	_ = p.bar.Set64(done)
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
