package main

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// moments returns the same waits in every run.
func moments(longest time.Duration) func() {
	random := rand.New(rand.NewPCG(7, 1))

	return func() { time.Sleep(time.Duration(random.Int64N(int64(longest)))) }
}

// warmUp gets each kind of work acknowledged once, however slow the machine.
func (w *traffic) warmUp() {
	w.edit(w.tb.Context())
	w.sendPage(w.tb.Context())
	w.deliver(w.tb.Context())
}

// killAgainAndAgain calls restarted after each start, with the jobs that the kill had cut short.
func killAgainAndAgain(tb testing.TB, c config.Config, kills int, restarted func(db *database.DB, cutShort []attempt)) *traffic {
	tb.Helper()

	const wholeCheckEvery = 10

	w, wait := newTraffic(tb, c), moments(1500*time.Millisecond)
	w.warmUp()

	db := backend.Database(tb, c)

	for kill := 1; kill <= kills; kill++ {
		w.during(func() {
			wait()
			w.stop(os.Kill)
		})

		cutShort := runningJobs(tb, db)
		w.server = startProcess(tb, c)

		restarted(db, cutShort)

		if w.wantAllAcknowledged(); kill%wholeCheckEvery == 0 {
			w.wantAllKept()
		}
	}

	return w
}

type attempt struct {
	ID, Attempt int64
	Kind        string
}

func runningJobs(tb testing.TB, db *database.DB) (running []attempt) {
	tb.Helper()

	testbed.OK(tb, db.Read(tb.Context(), func(tx *gorm.DB) error {
		return tx.Raw("SELECT id, attempt, kind FROM river_job WHERE state = 'running'").Scan(&running).Error
	}))

	return running
}

func TestAKillAtAnyMomentLosesNothingThatWasAcknowledged(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) { killAgainAndAgain(t, c, 10, func(*database.DB, []attempt) {}) })
}

// BenchmarkKills is the same with a hundred kills. It reports the longest that a job which
// was cut short waited to be taken up again, from when the new server listened.
func BenchmarkKills(b *testing.B) {
	onEachPair(b, func(b *testing.B, c config.Config) {
		b.Helper()

		var (
			longest time.Duration
			kinds   = map[string]int{}
		)

		w := killAgainAndAgain(b, c, 100, func(db *database.DB, cutShort []attempt) {
			start := time.Now()

			for _, job := range cutShort {
				kinds[job.Kind]++

				testbed.Eventually(b, "the job is taken up", func() (taken bool) {
					testbed.OK(b, db.Read(b.Context(), func(tx *gorm.DB) error {
						const query = "SELECT COUNT(*) = 0 FROM river_job WHERE id = ? AND attempt = ? AND state IN ('running', 'available')"

						return tx.Raw(query, job.ID, job.Attempt).Scan(&taken).Error
					}))

					return taken
				})
			}
			longest = max(longest, time.Since(start))
		})

		b.ReportMetric(longest.Seconds(), "s-to-resume")
		b.Logf("acknowledged: %d edits, %d single pages, %d deliveries; jobs cut short: %v", w.edited, w.sent, w.delivered, kinds)
	})
}

func TestAnS3ServerThatDiesAndReturnsCostsNothingThatWasAcknowledged(t *testing.T) {
	t.Parallel()

	c, store := backend.Servers(t), backend.OwnS3Server(t)
	c.S3 = store.Options

	w, wait := newTraffic(t, c), moments(1500*time.Millisecond)
	w.warmUp()

	w.during(func() {
		for range 3 {
			wait()
			store.Kill()
			wait()
			store.Start()
		}
	})
	w.wantAllKept()
}

func TestADiskThatFillsAtAnyMomentCostsNothingThatWasAcknowledged(t *testing.T) {
	t.Parallel()

	// The database, the archive and the work folder are all on it.
	d, c := testbed.NewDisk(t, "80m"), backend.Local(t)
	c.Data = filepath.Join(d.Dir, "data")

	w, wait := newTraffic(t, c), moments(1500*time.Millisecond)
	w.warmUp()

	w.during(func() {
		for _, leaving := range []int64{0, 64 << 10, 2 << 20} {
			wait()
			d.Fill(leaving)
			wait()
			d.Free()
		}
	})
	w.wantAllKept()
}
