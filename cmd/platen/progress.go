package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"platen/ingest"
)

// progress shows a delivery as a bar on a terminal, and nothing elsewhere.
type progress struct {
	terminal io.Writer // nil when there is none
	bar      *progressbar.ProgressBar
	waiting  bool
}

func newProgress(stderr io.Writer, delivery *ingest.Delivery) *progress {
	p := &progress{}

	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		var total int64
		for _, scan := range delivery.Scans {
			total += scan.Size
		}

		p.terminal = stderr
		p.start("Sending "+count(len(delivery.Scans), "file"), total, true)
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

// Write counts bytes as sent. It never fails, so the bar cannot stop an upload.
func (p *progress) Write(sent []byte) (int, error) {
	if p.bar != nil {
		_ = p.bar.Add(len(sent))
	}

	return len(sent), nil
}

// Waiting shows how many files the server has finished with.
func (p *progress) Waiting(done, total int64) {
	if p.terminal == nil {
		return
	}

	if !p.waiting {
		p.waiting = true
		p.start("Archiving and drawing", total, false)
	}
	_ = p.bar.Set64(done)
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
