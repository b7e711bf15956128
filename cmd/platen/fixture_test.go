package main

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/record"
)

// A fixture is the data folder of a release, a backup of it, and what it holds. Once released, it is never made again.
const (
	fixtures        = "testdata/releases"
	fixtureVariable = "PLATEN_TEST_NEW_FIXTURE"
)

// holdingsOf lists what no release may lose or change, in words that do not depend on how it is exported.
func holdingsOf(s *server) (lines []string) {
	s.tb.Helper()

	add := func(parts ...any) {
		line, err := json.Marshal(parts)
		testbed.OK(s.tb, err)

		lines = append(lines, string(line))
	}

	addPast := func(thing string) {
		var (
			events    api.List[record.Event]
			revisions api.List[struct{ Snapshot record.Record }]
		)

		s.call("GET "+thing+"/history?limit=1000", "", &events)

		for _, e := range events.Items {
			add(thing, e.Type, e.At, e.Agent, e.Detail, e.Hash)
		}

		if !strings.HasPrefix(thing, "/batches/") {
			s.call("GET "+thing+"/revisions?limit=1000", "", &revisions)
		}

		for _, r := range revisions.Items {
			add(thing, r.Snapshot.Status, r.Snapshot.Fields, r.Snapshot.Groups)
		}
	}

	for _, item := range s.items() {
		add(item.ID, item.LocalID, item.Status, item.Revision)
		addPast("/items/" + item.ID)

		for _, file := range item.Files {
			add(item.ID, file.ID, file.Name, fmt.Sprintf("%x", sha256.Sum256(s.master(file.ID))))
		}
	}

	for _, id := range []string{"maps", "library", "cabinet", "prints"} {
		addPast("/records/" + id)
	}

	for _, batch := range s.batches() {
		add(batch.ID, batch.Step, outcomes(s.receipt(batch.ID)))
		addPast("/batches/" + batch.ID)
	}

	return lines
}

func TestAFixtureIsMadeOnRequest(t *testing.T) {
	name := os.Getenv(fixtureVariable)
	if name == "" {
		t.Skip("set " + fixtureVariable + " to the name of a release")
	}

	// The database remembers where its archive was, so the place is a plain one.
	root := filepath.Join(os.TempDir(), "platen-"+name)
	testbed.OK(t, os.Mkdir(root, 0o700))
	t.Cleanup(func() { _ = os.RemoveAll(root) })

	c := config.Config{Data: filepath.Join(root, "data"), Listen: "127.0.0.1:0"}

	s := startServer(t, c, "--base-url", publicBase)
	s.liveALittle()
	platen(t, "user", "add", "desk", "--role", "librarian", "--data", c.Data).want(exitDone)
	testbed.OK(t, os.WriteFile(filepath.Join(root, "holdings.jsonl"), []byte(strings.Join(holdingsOf(s), "\n")), 0o600))
	s.stop(os.Interrupt)

	offline(t, c, "backup", filepath.Join(root, "platen.backup")).want(exitDone)

	file, err := os.OpenFile(filepath.Join(fixtures, name+".zip"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	testbed.OK(t, err)

	packed := zip.NewWriter(file)
	testbed.OK(t, errors.Join(packed.AddFS(os.DirFS(root)), packed.Close(), file.Close()))
}

func TestTheDataOfEveryReleaseOpensWhole(t *testing.T) {
	releases, err := filepath.Glob(filepath.Join(fixtures, "*.zip"))
	if err != nil || len(releases) == 0 {
		t.Fatalf("no fixtures: %v", err)
	}

	ways := map[string]func(t *testing.T, c config.Config, backup string) config.Config{
		"as it is": func(_ *testing.T, c config.Config, _ string) config.Config { return c },
		"rebuilt": func(t *testing.T, c config.Config, _ string) config.Config {
			t.Helper()
			offline(t, backend.WithoutDatabase(t, c), "rebuild").want(exitDone)

			return c
		},
		"restored to PostgreSQL": func(t *testing.T, c config.Config, backup string) config.Config {
			t.Helper()

			c.Database = backend.EmptyPostgres(t)
			offline(t, c, "restore", backup).want(exitDone)

			return c
		},
	}

	for _, release := range releases {
		for way, open := range ways {
			t.Run(filepath.Base(release)+" "+way, func(t *testing.T) {
				t.Parallel()

				packed, err := zip.OpenReader(release)
				testbed.OK(t, err)

				root := t.TempDir()
				testbed.OK(t, errors.Join(os.CopyFS(root, packed), packed.Close()))

				want, err := os.ReadFile(filepath.Join(root, "holdings.jsonl"))
				testbed.OK(t, err)

				c := open(t, config.Config{Data: filepath.Join(root, "data"), Listen: "127.0.0.1:0"}, filepath.Join(root, "platen.backup"))
				s := startServer(t, c, "--base-url", publicBase)

				testbed.Equal(t, "holdings", holdingsOf(s), strings.Split(string(want), "\n"))
				s.platen("audit").want(exitDone)
				wantText(t, string(s.get(s.url+"/oai?verb=ListIdentifiers&metadataPrefix=oai_dc")), `status="deleted"`, "oai:digital.example.org:")

				if way != "rebuilt" {
					platen(t, "user", "list", "--data", c.Data, "--database", c.Database).want(exitDone, "desk")
				}

				book := s.items()[0].ID
				s.call("PATCH /items/"+book, `{"fields": {"title": "Years later"}}`, nil)
				s.stop(os.Interrupt)
				wantValidObjects(t, c, record.SubjectOfItem(book))
			})
		}
	}
}
