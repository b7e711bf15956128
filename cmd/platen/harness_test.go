package main

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"platen/api/client"
	"platen/imaging/render"
	"platen/internal/config"
	"platen/internal/observe"
	"platen/internal/testbed"
	"platen/internal/testbed/browser"
	"platen/workflow"
)

const (
	// asPlaten makes the test binary be the program, so that a server is a process of its own.
	asPlaten = "RUN_AS_PLATEN"

	adminToken = "operator-secret"

	// settle takes the place of workflow.DefaultSettle in a server that is not a process.
	settle = 300 * time.Millisecond
)

// renderer is shared by those servers, so that libvips is not loaded again for each.
var renderer render.Renderer

func TestMain(m *testing.M) {
	render.ResideIfAsked()

	if os.Getenv(asPlaten) != "" {
		main()
	}

	renderer = render.Find()

	testbed.Main(m)
}

type result struct {
	tb             testing.TB
	status         int
	stdout, stderr string
}

// platen runs a command to its end.
func platen(tb testing.TB, args ...string) result {
	tb.Helper()

	var stdout, stderr bytes.Buffer

	status := run(tb.Context(), args, &stdout, &stderr)

	return result{tb: tb, status: status, stdout: stdout.String(), stderr: stderr.String()}
}

func (r result) want(status int, texts ...string) result {
	r.tb.Helper()

	if r.status != status {
		r.tb.Fatalf("exit status %d, want %d\n%s%s", r.status, status, r.stdout, r.stderr)
	}

	for _, text := range texts {
		if !strings.Contains(r.stdout+r.stderr, text) {
			r.tb.Errorf("want %q in:\n%s%s", text, r.stdout, r.stderr)
		}
	}

	return r
}

func (r result) report() (report client.Report) {
	r.tb.Helper()
	testbed.OK(r.tb, json.Unmarshal([]byte(r.stdout), &report))

	return report
}

// transcript collects a running process's output.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()

	return t.text.Write(p)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()

	return t.text.String()
}

// server is a running `platen serve`.
type server struct {
	*client.Client

	tb     testing.TB
	url    string
	output *transcript
	ended  chan struct{}
	status int // once it has ended

	// It has one of these.
	process   *exec.Cmd
	interrupt context.CancelFunc
}

// program returns a command as a process of its own, not yet started. `make test` skips a test that needs one.
func program(tb testing.TB, args ...string) *exec.Cmd {
	tb.Helper()
	testbed.NeedAll(tb, "Platen as a process")

	self, err := os.Executable()
	testbed.OK(tb, err)

	// The test's own context ends before any cleanup, when a tab may still be loading from the process.
	ctx, kill := context.WithCancel(context.WithoutCancel(tb.Context()))
	tb.Cleanup(kill)

	process := exec.CommandContext(ctx, self, args...)
	process.Env = append(os.Environ(), asPlaten+"=1")

	return process
}

// startServer runs `serve` inside the test binary. A benchmark gets a process, which it can measure.
func startServer(tb testing.TB, c config.Config, flags ...string) *server {
	tb.Helper()

	if _, measured := tb.(*testing.B); measured {
		return startProcess(tb, c, flags...)
	}

	var parsed config.Config

	set := pflag.NewFlagSet("serve", pflag.ContinueOnError)
	addServerFlags(set, &parsed)
	withDemo := set.Bool("demo", false, "")

	testbed.OK(tb, set.Parse(append([]string{
		"--data", c.Data, "--listen", c.Listen, "--database", c.Database, "--storage", c.Storage,
		"--s3-endpoint", c.S3.Endpoint, "--s3-access-key", c.S3.AccessKey, "--s3-secret-key", c.S3.SecretKey,
	}, flags...)))
	parsed.AdminToken = adminToken

	ctx, interrupt := context.WithCancel(context.WithoutCancel(tb.Context()))
	s := &server{tb: tb, interrupt: interrupt, output: &transcript{}, ended: make(chan struct{})}
	options := workflow.Options{Log: observe.NewLog(s.output, parsed.LogFormat == "json"), Renderer: &renderer, Settle: settle}

	go func() {
		defer close(s.ended)

		if err := serve(ctx, parsed, *withDemo, s.output, options); err != nil {
			tb.Errorf("serve: %v", err)
			s.status = exitFailed
		}
	}()

	tb.Cleanup(func() {
		browser.CloseTabs(tb)
		s.stop(os.Interrupt)
	})
	s.awaitListening()

	return s
}

// startProcess runs `serve` as a process of its own, for a test that signals or kills it.
func startProcess(tb testing.TB, c config.Config, flags ...string) *server {
	tb.Helper()

	return startProcessWith(tb, c, nil, flags...)
}

func startProcessWith(tb testing.TB, c config.Config, environment []string, flags ...string) *server {
	tb.Helper()

	return startProgram(tb, program(tb), c, environment, flags...)
}

func startProgram(tb testing.TB, process *exec.Cmd, c config.Config, environment []string, flags ...string) *server {
	tb.Helper()

	s := launch(tb, process, "serve", c, environment, flags...)
	s.awaitListening()

	return s
}

// launch starts `serve` or `worker`, and does not wait for it.
func launch(tb testing.TB, process *exec.Cmd, command string, c config.Config, environment []string, flags ...string) *server {
	tb.Helper()

	s := &server{tb: tb, process: process, output: &transcript{}, ended: make(chan struct{})}
	s.process.Args = append(append(s.process.Args, command, "--data", c.Data, "--listen", c.Listen), flags...)
	s.process.Stdout, s.process.Stderr = s.output, s.output
	s.process.Env = append(append(s.process.Env, environment...), "PLATEN_ADMIN_TOKEN="+adminToken,
		"PLATEN_DATABASE="+c.Database, "PLATEN_STORAGE="+c.Storage, "PLATEN_S3_ENDPOINT="+c.S3.Endpoint,
		"PLATEN_S3_ACCESS_KEY="+c.S3.AccessKey, "PLATEN_S3_SECRET_KEY="+c.S3.SecretKey)
	testbed.OK(tb, s.process.Start())

	go func() {
		_ = s.process.Wait()
		s.status = s.process.ProcessState.ExitCode()

		close(s.ended)
	}()

	tb.Cleanup(func() {
		browser.CloseTabs(tb)
		s.endProcess()
	})

	return s
}

// endProcess kills the process. One that counts coverage is first asked to stop, because only then does it write its counts.
func (s *server) endProcess() {
	if testing.CoverMode() != "" {
		_ = s.process.Process.Signal(os.Interrupt)

		select {
		case <-s.ended:
		case <-time.After(3 * time.Second):
		}
	}

	_ = s.process.Process.Kill()

	<-s.ended
}

// awaitLog waits for a text in the output of a process that must not end before it.
func (s *server) awaitLog(text string) {
	s.tb.Helper()

	testbed.Eventually(s.tb, "the log says "+text, func() bool {
		select {
		case <-s.ended:
			s.tb.Fatalf("the process ended:\n%s", s.output)
		default:
		}

		return strings.Contains(s.output.String(), text)
	})
}

func (s *server) awaitListening() {
	s.tb.Helper()

	s.awaitLog("msg=listening")
	s.reachAt("http://" + s.printed(`address=(\S+)`))
}

func (s *server) reachAt(url string) {
	s.tb.Helper()

	var err error

	s.url = url
	s.Client, err = client.New(url, adminToken)
	testbed.OK(s.tb, err)
}

// printed returns the first group of a pattern in the server's output.
func (s *server) printed(pattern string) string {
	s.tb.Helper()

	found := regexp.MustCompile(pattern).FindStringSubmatch(s.output.String())
	if found == nil {
		s.tb.Fatalf("no %s in:\n%s", pattern, s.output)
	}

	return found[1]
}

// stop signals the server and returns its exit status.
func (s *server) stop(signal os.Signal) int {
	s.tb.Helper()

	switch {
	case s.process != nil:
		testbed.OK(s.tb, s.process.Process.Signal(signal))
	case signal == os.Interrupt:
		s.interrupt()
	default:
		s.tb.Fatalf("only a server from startProcess can be sent the signal %q", signal)
	}
	<-s.ended

	return s.status
}

// call sends a request such as "PUT /records/maps", with a JSON body if there is one.
func (s *server) call(request, body string, out any) {
	s.tb.Helper()

	var in any
	if body != "" {
		in = json.RawMessage(body)
	}

	method, path, _ := strings.Cut(request, " ")
	testbed.OK(s.tb, s.Call(s.tb.Context(), method, path, in, out))
}

// platen runs a client command against the server.
func (s *server) platen(args ...string) result {
	s.tb.Helper()

	return s.as(adminToken)(args...)
}

// as returns the same for the holder of a token.
func (s *server) as(token string) func(args ...string) result {
	return func(args ...string) result {
		s.tb.Helper()

		return platen(s.tb, append(args, "--url", s.url, "--token", token)...)
	}
}

// addCollection publishes "maps", whose defaults give an item all that mdc requires but a title.
func (s *server) addCollection() {
	s.tb.Helper()

	s.call("PUT /records/maps", `{"type": "digital-collection", "fields": {"title": "Mapes", "description": "Maps",
		"legal-status": "Public domain", "subject": "Geography", "period": "19th century"}}`, nil)
	s.call("PUT /records/library", `{"type": "institution", "fields": {"name": "Library"}, "groups": {"address": [{"country": "ES"}]}}`, nil)
	s.call("PUT /records/cabinet", `{"type": "physical-collection", "fields": {"title": "Cartoteca"}}`, nil)
	s.call("POST /relations", `{"from": "library", "role": "responsible-for", "to": "maps"}`, nil)
	s.call("POST /relations", `{"from": "library", "role": "location-of", "to": "cabinet"}`, nil)
	s.call("POST /relations", `{"from": "cabinet", "role": "source-of", "to": "maps"}`, nil)
	s.call("PUT /records/maps/settings", `{"language": "ca", "defaults": {"publisher": "Library", "issued": "2012", "created": "[18--?]",
		"type": "Imatge", "source": "Document original", "language": "zxx", "relation": "http://example.org/1", "rights": "Lliure",
		"europeanaRights": "PDM", "captureDevice": "Desconegut"}}`, nil)
	s.call("POST /records/maps/publish", "", nil)
}

func writeFolder(tb testing.TB, files map[string][]byte) string {
	tb.Helper()

	root := tb.TempDir()

	for name, content := range files {
		path := filepath.Join(root, name)
		testbed.OK(tb, os.MkdirAll(filepath.Dir(path), 0o700))
		testbed.OK(tb, os.WriteFile(path, content, 0o600))
	}

	return root
}
