package main

import (
	"archive/zip"
	"bytes"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func (s *server) download(path string) string {
	s.tb.Helper()

	var body strings.Builder

	testbed.OK(s.tb, s.Download(s.tb.Context(), path, &body))

	return body.String()
}

func TestAnInfectedFileIsRefusedAndTheRestGoOn(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c, "--clamd", testbed.StartClamd(t).Address)
		s.addCollection()

		folder := writeFolder(t, map[string][]byte{
			"book/p1.tif": specimen.Scan(1), "book/p1.txt": []byte("text"), "book/p3.tif": append(specimen.Scan(3), make([]byte, testbed.ClamdSizeLimit)...),
			"book/p2.tif": append(specimen.Scan(2), testbed.Virus...), "book/p2.txt": []byte(testbed.Virus),
		})

		report := s.platen("upload", folder, "--collection", "maps", "--json").want(exitFailed, "p2.tif is infected with "+testbed.VirusName).report()
		testbed.Equal(t, "accepted and rejected", []int{report.Accepted, len(report.Rejected)}, []int{2, 2})

		premis := result{tb: t, stdout: s.download("/items/" + report.Items[0].ID + "/export/premis")}
		premis.want(0, "p1.tif: no virus found by ClamAV 1.4.0", "p1.txt: no virus found", "p3.tif: not scanned, because it exceeds StreamMaxLength")
		testbed.Equal(t, "checks", strings.Count(premis.stdout, ">virus check<"), 3)
		testbed.Equal(t, "warnings", strings.Count(premis.stdout, "<eventOutcome>warning<"), 1)

		var packed bytes.Buffer

		files := zip.NewWriter(&packed)
		testbed.OK(t, errors.Join(files.AddFS(os.DirFS(folder)), files.Close()))

		var batch api.Batch

		s.call("POST /batches", `{"collection": "maps"}`, &batch)
		testbed.OK(t, s.Send(t.Context(), http.MethodPut, "/batches/"+batch.ID+"/package?name=a.zip",
			filepath.Join(writeFolder(t, map[string][]byte{"a.zip": packed.Bytes()}), "a.zip"), nil))

		testbed.Eventually(t, "the package is unpacked and checked", func() bool { return s.receipt(batch.ID).Batch.Step == "finished" })

		var lines []string

		for _, file := range s.receipt(batch.ID).Files {
			lines = append(lines, strings.TrimSpace(file.Path+" "+string(file.Outcome)+" "+file.Code))
			testbed.Equal(t, "the virus is named for "+file.Path, strings.Contains(file.Reason, testbed.VirusName), file.Code == "infected")
		}
		testbed.Equal(t, "the package's receipt", lines, []string{
			"book/p1.tif repeated", "book/p1.txt repeated", "book/p2.tif rejected infected", "book/p2.txt rejected infected", "book/p3.tif repeated",
		})
	})
}

func TestAScannerThatIsDownIsAnOutageAndNoVerdict(t *testing.T) {
	t.Parallel()

	daemon, c := testbed.StartClamd(t), backend.Local(t)
	s := startServer(t, c, "--clamd", daemon.Address)
	s.addCollection()

	folder, doctor := writeFolder(t, map[string][]byte{"p1.tif": specimen.Scan(1)}), []string{"doctor", "--data", c.Data, "--clamd", daemon.Address}

	daemon.Down.Store(true)
	s.platen("upload", folder, "--collection", "maps", "--patience", "1ms").want(exitFailed, "virus scanner does not answer")
	testbed.Equal(t, "items", len(s.items()), 0)
	platen(t, doctor...).want(exitFailed, "clamd gave no answer")

	daemon.Down.Store(false)
	testbed.Equal(t, "accepted", s.platen("upload", folder, "--collection", "maps", "--json").want(exitDone).report().Accepted, 1)
	platen(t, doctor...).want(exitDone, "ClamAV 1.4.0")
	platen(t, "doctor", "--clamd", "localhost:3310").want(exitMisused, "tcp://HOST:PORT")
}
