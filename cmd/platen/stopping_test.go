package main

import (
	"bytes"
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
	"platen/internal/testbed"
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

func TestServerAndWorkerAreReadyOnlyWhileDatabaseAndStoreAnswer(t *testing.T) {
	t.Parallel()

	c := testbed.Servers(t)

	location, err := url.Parse(c.Database)
	testbed.OK(t, err)

	database, store := newLine(t, location.Host), newLine(t, c.S3.Endpoint)
	targets := map[*line]string{database: location.Host, store: c.S3.Endpoint}
	c.Database, c.S3.Endpoint = strings.Replace(c.Database, "@"+location.Host, "@"+strings.TrimPrefix(database.url, "http://"), 1), store.url

	s, worker := startServer(t, c, "--metrics-listen", "127.0.0.1:0"), launch(t, program(t), "worker", c, nil, "--metrics-listen", "127.0.0.1:0")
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

	c, scan := testbed.Local(t), sizeableScan(1)
	s := startServer(t, c, "--metrics-listen", "127.0.0.1:0", "--stop-grace", "5m")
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

			c := testbed.Servers(t)
			store := newGate(t, c.S3.Endpoint)
			c.S3.Endpoint = store.url

			s := startServer(t, c, "--metrics-listen", "127.0.0.1:0", "--stop-grace", grace)
			s.addCollection()
			s.awaitArchive()

			reading := store.barAll(`^GET .*/v1/content/`)

			s.call("POST /audits", "{}", nil)
			reading.awaitSome()

			if finishes {
				s.beginToStop(t)
				awaitNoLeader(t, c)
				reading.lift()
				<-s.ended
			} else {
				s.stop(os.Interrupt)
			}

			var completed bool

			testbed.OK(t, testbed.Database(t, c).Read(t.Context(), func(tx *gorm.DB) error {
				return tx.Raw("SELECT state = 'completed' FROM river_job WHERE kind = 'audit'").Scan(&completed).Error
			}))
			testbed.Equal(t, "the audit has finished", completed, finishes)
		})
	}
}

// awaitNoLeader waits until the queue of the only process has been told to stop, upon which it resigns.
func awaitNoLeader(t *testing.T, c config.Config) {
	t.Helper()

	db := testbed.Database(t, c)

	testbed.Eventually(t, "the queue is stopping", func() (resigned bool) {
		testbed.OK(t, db.Read(t.Context(), func(tx *gorm.DB) error { return tx.Raw("SELECT COUNT(*) = 0 FROM river_leader").Scan(&resigned).Error }))

		return resigned
	})
}
