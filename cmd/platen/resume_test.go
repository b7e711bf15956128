package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// chatter bounds the bytes of a delivery that are not a file's.
const chatter = 32 << 10

// sending is the delivery of one file over a line, to a server that can be killed and started again.
type sending struct {
	*server

	config config.Config
	line   *line
	path   string
	size   int64
}

func newSending(tb testing.TB, c config.Config, path string) *sending {
	tb.Helper()

	s := startProcess(tb, c)
	s.addCollection()

	return &sending{server: s, config: c, line: newLine(tb, s.url), path: path, size: sizeOf(tb, path)}
}

func (s *sending) command(flags ...string) []string {
	return append([]string{"upload", s.path, "--collection", "maps", "--json", "--url", s.line.url, "--token", adminToken}, flags...)
}

// start runs the command beside the test.
func (s *sending) start(flags ...string) <-chan result {
	ended := make(chan result, 1)

	go func() { ended <- platen(s.tb, s.command(flags...)...) }()

	return ended
}

// await waits for a moment that must come before the command ends.
func (s *sending) await(moment <-chan struct{}, ended <-chan result) {
	s.tb.Helper()

	select {
	case <-moment:
	case r := <-ended:
		s.tb.Fatalf("the upload ended too soon: %s%s", r.stdout, r.stderr)
	}
}

func (s *sending) killAndRestart() {
	s.tb.Helper()

	s.stop(os.Kill)
	s.line.lead("")

	s.server = startProcess(s.tb, s.config)
	s.line.lead(s.url)
}

func (s *server) batches() []api.Batch {
	s.tb.Helper()

	var list api.List[api.Batch]

	s.call("GET /batches?limit=1000", "", &list)

	return list.Items
}

// wantDelivered checks that the file has been accepted once, in the only batch there is.
func (s *sending) wantDelivered(r result) {
	s.tb.Helper()

	report, batches := r.want(exitDone).report(), s.batches()
	testbed.Equal(s.tb, "accepted, and in how many batches", []int{report.Accepted, len(batches)}, []int{1, 1})
	testbed.Equal(s.tb, "the batch", []any{batches[0].ID, batches[0].Progress.Bytes, batches[0].Step}, []any{report.Batch, s.size, "describe"})
	s.wantOnly(s.path)
}

// stallInTheMiddle returns a function that waits until half has been sent, and the server has stored all that it promises to.
func (s *sending) stallInTheMiddle() func(ended <-chan result) (stored int64) {
	var upload string

	stalled := s.line.stallAt(func(p passing) bool {
		if rest, ok := strings.CutPrefix(p.text, "PATCH "+api.Prefix); ok {
			upload, _, _ = strings.Cut(rest, " ")
		}

		return p.sent >= s.size/2
	})

	return func(ended <-chan result) int64 {
		var state api.Upload

		s.await(stalled, ended)
		testbed.Eventually(s.tb, "all but the last stretch is stored", func() bool {
			s.call("GET "+upload, "", &state)

			return state.Offset > s.size/2-workflow.Checkpoint
		})

		return state.Offset
	}
}

// resumeAfterAKill returns how many bytes were sent over and above the file's.
func resumeAfterAKill(tb testing.TB, c config.Config, path string, clientDiesToo bool) int64 {
	tb.Helper()

	var (
		s      = newSending(tb, c, path)
		halt   = s.stallInTheMiddle()
		ended  <-chan result
		stored int64
	)

	if clientDiesToo {
		client := program(tb, s.command()...)
		testbed.OK(tb, client.Start())

		stored = halt(nil)

		testbed.OK(tb, client.Process.Kill())
		_ = client.Wait()
	} else {
		ended = s.start()
		stored = halt(ended)
	}

	before := s.line.sent.Load()

	if s.killAndRestart(); clientDiesToo {
		ended = s.start()
	}
	s.wantDelivered(<-ended)

	total := s.line.sent.Load()
	if total-before > s.size-stored+chatter {
		tb.Errorf("%d bytes were sent after the restart, when %d of %d were stored", total-before, stored, s.size)
	}

	again := (<-s.start()).want(exitDone, "already delivered").report()
	if repeated := s.line.sent.Load() - total; again.Accepted != 0 || repeated > chatter {
		tb.Errorf("the same delivery again sent %d bytes: %+v", repeated, again)
	}

	return total - s.size
}

func TestAnUploadRidesOutAKillOfTheServer(t *testing.T) {
	path := noiseTIFF(t, 6000, 5600)

	backend.Each(t, func(t *testing.T, c config.Config) { resumeAfterAKill(t, c, path, false) })
}

func TestAnUploadIsRunAgainAfterBothEndsWereKilled(t *testing.T) {
	path := noiseTIFF(t, 6000, 5600)

	backend.Each(t, func(t *testing.T, c config.Config) { resumeAfterAKill(t, c, path, true) })
}

func BenchmarkTwoGigabytesCutInTheMiddle(b *testing.B) {
	path := noiseTIFF(b, 26_000, 26_000)

	for name, clientDiesToo := range map[string]bool{"server-killed": false, "both-killed": true} {
		b.Run(name, func(b *testing.B) {
			onEachPair(b, func(b *testing.B, c config.Config) {
				b.Helper()

				b.ReportMetric(float64(resumeAfterAKill(b, c, path, clientDiesToo))/1e6, "resent-MB")
			})
		})
	}
}

func TestALineThatDropsCostsNothingThatGotThrough(t *testing.T) {
	path := noiseTIFF(t, 2600, 2600)

	backend.Each(t, func(t *testing.T, c config.Config) {
		const drops = 5

		s := newSending(t, c, path)
		stalled, ended := s.line.stallAt(after(s.size/(drops+1))), s.start()

		for i := range int64(drops) {
			if s.await(stalled, ended); i+1 < drops {
				stalled = s.line.stallAt(after(s.size * (i + 2) / (drops + 1)))
			}
			s.line.lead(s.url)
		}

		s.wantDelivered((<-ended).want(exitDone, "trying again"))

		// A new request may take over before the old one has read all that reached the server's socket.
		if resent := s.line.sent.Load() - s.size; resent > s.size/2 {
			t.Errorf("%d of %d bytes were sent again", resent, s.size)
		}
	})
}

func TestAKillBeforeTheAcknowledgementDoublesNothing(t *testing.T) {
	small := writeFolder(t, map[string][]byte{"a.tif": sp.Scan(1)}) + "/a.tif"

	for name, path := range map[string]string{"in one request": small, "with tus": noiseTIFF(t, 1800, 1800)} {
		t.Run(name, func(t *testing.T) {
			backend.Each(t, func(t *testing.T, c config.Config) {
				s := newSending(t, c, path)

				sent := false
				stalled := s.line.stallAt(func(p passing) bool {
					sent = sent || strings.HasPrefix(p.text, "PUT ") || strings.HasPrefix(p.text, "PATCH ")

					return sent && p.answer && strings.HasPrefix(p.text, "HTTP/1.1 20")
				})

				ended := s.start()
				s.await(stalled, ended)
				s.killAndRestart()
				s.wantDelivered(<-ended)

				if resent := s.line.sent.Load() - s.size; resent > chatter {
					t.Errorf("%d bytes were sent again", resent)
				}
			})
		})
	}
}

func TestAKillAfterTheLastByteIsStoredLosesNothing(t *testing.T) {
	t.Parallel()

	c := backend.Servers(t)
	endpoint := c.S3.Endpoint
	store := newLine(t, endpoint)
	c.S3.Endpoint = store.url

	s := newSending(t, c, noiseTIFF(t, 1800, 1800))

	// This request makes one object of the parts.
	stalled := store.stallAt(func(p passing) bool {
		return strings.HasPrefix(p.text, "POST ") && strings.Contains(p.text, "uploadId=")
	})

	ended := s.start()
	s.await(stalled, ended)
	s.stop(os.Kill)
	store.lead(endpoint)

	s.server = startProcess(t, c)
	s.line.lead(s.url)
	s.wantDelivered(<-ended)

	if resent := s.line.sent.Load() - s.size; resent > chatter {
		t.Errorf("%d bytes were sent again", resent)
	}
}

func TestADeliveryThatBrokeOffSendsOnlyTheFilesThatAreLacking(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		files := map[string][]byte{}
		for i := range 10 {
			files[fmt.Sprintf("book/p%d.tif", i+1)] = sp.TIFF(sp.Page{Image: sp.Card(300, 200, uint16(i))})
		}

		s, each := newSending(t, c, writeFolder(t, files)), int64(len(files["book/p1.tif"]))

		stalled, ended := s.line.stallAt(after(6*each+each/2)), s.start("--parallel", "1", "--patience", "0")
		s.await(stalled, ended)
		s.line.lead("")

		first := (<-ended).want(exitFailed, "broke off", "run the same command again").report()
		testbed.Equal(t, "accepted and not", []int{first.Accepted, len(first.Rejected)}, []int{6, 4})

		before := s.line.sent.Load()
		s.line.lead(s.url)

		second := (<-s.start()).want(exitDone).report()
		testbed.Equal(t, "the second run", []any{second.Batch, second.Accepted, len(second.Skipped)}, []any{first.Batch, 4, 6})
		testbed.Equal(t, "the receipt", s.batches()[0].Outcomes["accepted"], 10)

		if sent := s.line.sent.Load() - before; sent > 4*each+chatter {
			t.Errorf("%d bytes were sent for four files of %d", sent, each)
		}
	})
}
