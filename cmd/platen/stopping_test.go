package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/observe"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// probe returns the address of a process's /readyz or /healthz beside its metrics.
func (s *server) probe(name string) string { return s.printed(`metrics=(\S+)/metrics`) + "/" + name }

func awaitStatus(t *testing.T, status int, addresses ...string) {
	t.Helper()

	for _, address := range addresses {
		testbed.Eventually(t, address+" says "+http.StatusText(status), func() bool {
			answer, _ := fetch(t, address)

			return answer.StatusCode == status
		})
	}
}

// lineToDatabase has a configuration reach its database over a line, and returns where that leads.
func lineToDatabase(t *testing.T, c *config.Config) (_ *line, host string) {
	t.Helper()

	location, err := url.Parse(c.Database)
	testbed.OK(t, err)

	l := newLine(t, location.Host)
	c.Database = strings.Replace(c.Database, "@"+location.Host, "@"+strings.TrimPrefix(l.url, "http://"), 1)

	return l, location.Host
}

func TestJobsWaitForADatabaseThatFailsAsTheyStart(t *testing.T) {
	t.Parallel()

	c, log := backend.Servers(t), &transcript{}
	db := backend.Database(t, c)
	toDatabase, host := lineToDatabase(t, &c)

	service, err := workflow.Open(t.Context(), c, workflow.Options{Log: observe.NewLog(log, false)})
	testbed.OK(t, err)
	toDatabase.lead("")

	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan error, 1)

	go func() { stopped <- service.Work(ctx) }()

	testbed.Eventually(t, "the start has failed", func() bool { return strings.Contains(log.String(), "cannot start yet") })
	toDatabase.lead(host)
	awaitLeaders(t, db, 1)

	stop()
	testbed.OK(t, errors.Join(<-stopped, service.Close()))
}

func TestServerAndWorkerAreReadyOnlyWhileDatabaseAndStoreAnswer(t *testing.T) {
	t.Parallel()

	c := backend.Servers(t)

	toDatabase, host := lineToDatabase(t, &c)
	store := newLine(t, c.S3.Endpoint)

	targets := map[*line]string{toDatabase: host, store: c.S3.Endpoint}
	c.S3.Endpoint = store.url

	s, worker := startProcess(t, c, "--metrics-listen", "127.0.0.1:0"), launch(t, program(t), "worker", c, nil, "--metrics-listen", "127.0.0.1:0")
	worker.awaitLog("msg=working")

	readiness := []string{s.url + "/readyz", s.probe("readyz"), worker.probe("readyz")}
	awaitStatus(t, http.StatusOK, readiness...)

	for l, target := range targets {
		l.lead("")
		awaitStatus(t, http.StatusServiceUnavailable, readiness...)
		awaitStatus(t, http.StatusOK, s.url+"/healthz", worker.probe("healthz"))

		l.lead(target)
		awaitStatus(t, http.StatusOK, readiness...)
	}

	s.addCollection()
	s.upload(writeFolder(t, map[string][]byte{"a.tif": sizeableScan(1)})).want(exitDone)
}

// beginToStop signals a process, and waits until it says that it is not ready, though it lives.
func (s *server) beginToStop(t *testing.T) {
	t.Helper()

	awaitStatus(t, http.StatusOK, s.probe("readyz"))
	testbed.OK(t, s.process.Process.Signal(os.Interrupt))
	awaitStatus(t, http.StatusServiceUnavailable, s.probe("readyz"))
	awaitStatus(t, http.StatusOK, s.probe("healthz"))
}

func TestAnUploadThatIsUnderWayIsFinishedBeforeAStop(t *testing.T) {
	t.Parallel()

	c, scan := backend.Local(t), sizeableScan(1)
	s := startProcess(t, c, "--metrics-listen", "127.0.0.1:0", "--stop-grace", "5m")
	s.addCollection()

	body, sender := io.Pipe()
	upload, sent := s.beginUpload("collection", "maps", len(scan)), make(chan struct{})

	go func() {
		defer close(sent)

		s.extendUpload(upload, 0, body)
	}()

	_, err := sender.Write(scan[:len(scan)/2])
	testbed.OK(t, err)

	testbed.Eventually(t, "the server is storing it", func() bool {
		begun := false

		_ = filepath.WalkDir(c.StorageLocation(), func(path string, entry fs.DirEntry, err error) error {
			if info, _ := os.Stat(path); err == nil && info != nil && strings.Contains(path, upload) && !entry.IsDir() {
				begun = begun || info.Size() > 0
			}

			return nil
		})

		return begun
	})
	s.beginToStop(t)

	testbed.Eventually(t, "no new connection is taken", func() bool {
		connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(s.url, "http://"))

		return err != nil || connection.Close() != nil
	})

	_, err = sender.Write(scan[len(scan)/2:])
	testbed.OK(t, errors.Join(err, sender.Close()))

	<-sent
	<-s.ended

	masters := vaultOf(t, c).keys("ocfl", "scan.tif")
	testbed.Equal(t, "exit status, and archived masters", []int{s.process.ProcessState.ExitCode(), len(masters)}, []int{exitDone, 1})
	testbed.Equal(t, "the master is whole", bytes.Equal(vaultOf(t, c).read(masters[0]), scan), true)
}

func TestAJobThatIsUnderWayGetsTheGraceToFinishAndNoMore(t *testing.T) {
	for grace, finishes := range map[string]bool{"5m": true, "0s": false} {
		t.Run(grace, func(t *testing.T) {
			t.Parallel()

			c := backend.Servers(t)
			db, store := backend.Database(t, c), newGate(t, c.S3.Endpoint)
			c.S3.Endpoint = store.url

			s := startProcess(t, c, "--metrics-listen", "127.0.0.1:0", "--stop-grace", grace)
			s.addCollection()
			s.awaitArchive()

			reading := store.barAll(`^GET .*/v1/content/`)

			s.call("POST /audits", "{}", nil)
			reading.awaitSome()

			if finishes {
				s.beginToStop(t)
				awaitLeaders(t, db, 0)
				reading.lift()
				<-s.ended
			} else {
				s.stop(os.Interrupt)
			}

			var completed bool

			testbed.OK(t, db.Read(t.Context(), func(tx *gorm.DB) error {
				return tx.Raw("SELECT state = 'completed' FROM river_job WHERE kind = 'audit'").Scan(&completed).Error
			}))
			testbed.Equal(t, "the audit has finished", completed, finishes)
		})
	}
}

// awaitLeaders tells when the queue of the only process has started, or has been told to stop, upon which it resigns.
func awaitLeaders(t *testing.T, db *database.DB, want int64) {
	t.Helper()

	testbed.Eventually(t, "the queue has started or is stopping", func() bool {
		var leaders int64

		testbed.OK(t, db.Read(t.Context(), func(tx *gorm.DB) error { return tx.Table("river_leader").Count(&leaders).Error }))

		return leaders == want
	})
}
