package main

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

func book(tb testing.TB, pages, edition int) string {
	tb.Helper()

	files := map[string][]byte{"metadata.csv": []byte("localId,title\nbook,A book\n")}
	for i := range pages {
		files[fmt.Sprintf("book/%04d.tif", i+1)] = sp.Scan(uint16(edition*pages + i))
	}

	return writeFolder(tb, files)
}

// BenchmarkALongBook delivers an item, takes it through its workflow, and then replaces every page of it while it is published.
func BenchmarkALongBook(b *testing.B) {
	for _, workflow := range []string{"simple", "reviewed"} {
		for _, pages := range []int{400, 4000} {
			b.Run(fmt.Sprintf("%s/%d", workflow, pages), func(b *testing.B) {
				first, second := book(b, pages, 0), book(b, pages, 1)

				onEachPair(b, func(b *testing.B, c config.Config) {
					b.Helper()

					// Starting libvips for each page would hide the time that is Platen's own.
					s := startProcessWith(b, c, []string{"PATH="})
					s.addCollection()
					s.call("PUT /records/maps/settings", `{"profile": "dc", "workflow": "`+workflow+`"}`, nil)

					s.measure(b, "deliver", func() { s.upload(first).want(exitDone) })
					s.measure(b, "publish", s.finishBatch)
					b.ReportMetric(peakMegabytes(b, s.process.Process.Pid), "server-peak-MB")

					s.measure(b, "replace", func() { s.upload(second, "--replace").want(exitDone) })
				})
			})
		}
	}
}

func (s *server) measure(b *testing.B, name string, do func()) {
	b.Helper()

	start := time.Now()
	before, _ := s.cpuSeconds()

	do()

	after, _ := s.cpuSeconds()
	b.ReportMetric(time.Since(start).Seconds(), name+"-s")
	b.ReportMetric(after-before, name+"-cpu-s")
}

// finishBatch accepts every page of the only item if it is under review, and completes the steps that are left.
func (s *server) finishBatch() {
	s.tb.Helper()

	if s.batches()[0].Step == "review" {
		for some := range slices.Chunk(s.items()[0].Files, 500) {
			command := []string{"accept"}
			for _, file := range some {
				command = append(command, file.ID)
			}
			s.platen(command...).want(exitDone)
		}
	}

	for batch := s.batches()[0]; batch.Step != "finished"; batch = s.batches()[0] {
		s.platen("batch", "complete", batch.ID, batch.Step).want(exitDone)
	}
	testbed.Equal(s.tb, "status", s.items()[0].Status, "published")
}
