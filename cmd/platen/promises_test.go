package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gin-gonic/gin"

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/released"
	"platen/workflow"
)

// Beside each release's fixture is a folder of the same name, with snapshots of its interfaces.
const (
	moduleRoot       = "../.."
	snapshotVariable = "PLATEN_TEST_NEW_SNAPSHOTS"

	commitFile    = "commit.txt"
	goNamesFile   = "go-names.zip"
	openAPIFile   = "openapi.json"
	routesFile    = "routes.txt"
	commandsFile  = "commands.txt"
	checksumsFile = "SHA256SUMS"
)

var routeParameter = regexp.MustCompile(`([:*])\w+`)

func linesOf(text []byte) []string { return strings.Split(strings.TrimSpace(string(text)), "\n") }

// eachRelease fails with whatever compare finds broken since one of the releases.
func eachRelease(t *testing.T, file string, compare func(release string, snapshot []byte) ([]string, error)) {
	t.Helper()

	releases, err := filepath.Glob(filepath.Join(fixtures, "*.zip"))
	if err != nil || len(releases) == 0 {
		t.Fatalf("no releases: %v", err)
	}

	for _, fixture := range releases {
		release := strings.TrimSuffix(filepath.Base(fixture), ".zip")

		snapshot, err := os.ReadFile(filepath.Join(fixtures, release, file))
		testbed.OK(t, err)

		broken, err := compare(release, snapshot)
		testbed.OK(t, err)

		for _, change := range broken {
			t.Errorf("a change since release %s breaks its users: %s", release, change)
		}
	}
}

func currentRouter(t *testing.T) *gin.Engine {
	t.Helper()

	c, log := backend.Local(t), slog.New(slog.DiscardHandler)
	c.BaseURL = publicBase

	service, err := workflow.Open(t.Context(), c, workflow.Options{Log: log})
	testbed.OK(t, err)
	t.Cleanup(func() { _ = service.Close() })

	return newRouter(service, log)
}

// currentRoutes includes what openapi.json does not describe: the pages, tus, OAI-PMH and IIIF.
func currentRoutes(t *testing.T) (lines []string) {
	t.Helper()

	for _, route := range currentRouter(t).Routes() {
		lines = append(lines, routeParameter.ReplaceAllString(route.Path, "$1")+" "+route.Method)
	}
	slices.Sort(lines)

	return lines
}

func currentOpenAPI(t *testing.T) []byte {
	t.Helper()

	answer := httptest.NewRecorder()
	currentRouter(t).ServeHTTP(answer, httptest.NewRequestWithContext(t.Context(), http.MethodGet, api.Prefix+"/openapi.json", nil))
	testbed.Equal(t, "the status of openapi.json", answer.Code, http.StatusOK)

	var compact bytes.Buffer

	testbed.OK(t, json.Compact(&compact, answer.Body.Bytes()))

	return compact.Bytes()
}

func currentCommands() []string {
	return append(released.Commands(rootCommand(io.Discard, io.Discard)),
		fmt.Sprintf("exit status: %d when done, %d when failed, %d when misused", exitDone, exitFailed, exitMisused),
		"environment: "+adminTokenVariable)
}

// currentChecksums covers the migrations, and a release's fixture and snapshots.
func currentChecksums(release string) ([]string, error) {
	own := path.Join("cmd/platen", fixtures, release)

	return released.Checksums(os.DirFS(moduleRoot), "internal/database/migrations/*", own+".zip", own+"/*.*")
}

func TestReleasedGoNamesStillWork(t *testing.T) {
	testbed.NeedAll(t, "time to check the types of the whole module")
	t.Parallel()
	eachRelease(t, goNamesFile, func(_ string, snapshot []byte) ([]string, error) {
		return released.BrokenGoNames(t.Context(), snapshot, moduleRoot)
	})
}

func TestReleasedOperationsStillWork(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "oasdiff")
	eachRelease(t, openAPIFile, func(_ string, snapshot []byte) ([]string, error) {
		return released.BrokenOperations(t.Context(), t.TempDir(), snapshot, currentOpenAPI(t))
	})
}

func TestReleasedRoutesStillExist(t *testing.T) {
	t.Parallel()
	eachRelease(t, routesFile, func(_ string, snapshot []byte) ([]string, error) {
		return released.Missing(linesOf(snapshot), currentRoutes(t)), nil
	})
}

func TestReleasedCommandsAndFlagsStillWork(t *testing.T) {
	eachRelease(t, commandsFile, func(_ string, snapshot []byte) ([]string, error) {
		return released.BrokenCommands(linesOf(snapshot), currentCommands()), nil
	})
}

func TestReleasedMigrationsAndFixturesAreUnchanged(t *testing.T) {
	eachRelease(t, checksumsFile, func(release string, snapshot []byte) ([]string, error) {
		now, err := currentChecksums(release)

		return released.Missing(linesOf(snapshot), now), err
	})
}

func TestSnapshotsAreMadeOnRequest(t *testing.T) {
	release := os.Getenv(snapshotVariable)
	if release == "" {
		t.Skip("set " + snapshotVariable + " to the name of a release")
	}

	commit, err := exec.CommandContext(t.Context(), "git", "rev-parse", "HEAD").Output()
	testbed.OK(t, err)

	goNames, err := released.GoNames(t.Context(), moduleRoot)
	testbed.OK(t, err)

	// This fails for a release that has its snapshots.
	testbed.OK(t, os.Mkdir(filepath.Join(fixtures, release), 0o750))

	write := func(name string, content []byte) {
		testbed.OK(t, os.WriteFile(filepath.Join(fixtures, release, name), content, 0o600))
	}
	writeLines := func(name string, lines []string) { write(name, []byte(strings.Join(lines, "\n")+"\n")) }

	write(commitFile, commit)
	write(goNamesFile, goNames)
	write(openAPIFile, currentOpenAPI(t))
	writeLines(routesFile, currentRoutes(t))
	writeLines(commandsFile, currentCommands())

	checksums, err := currentChecksums(release)
	testbed.OK(t, err)
	writeLines(checksumsFile, checksums)
}
