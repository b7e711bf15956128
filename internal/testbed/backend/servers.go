package backend

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // the driver that creates each test's database

	"platen/internal/blob"
	"platen/internal/ident"
	"platen/internal/testbed"
)

const (
	bucketName = "platen-test"
	startLimit = time.Minute
)

var (
	postgresAddress = sync.OnceValues(startPostgres)
	s3Address       = sync.OnceValues(startS3)
)

func postgresURL(address, name string) string {
	return fmt.Sprintf("postgres://platen@%s/%s?sslmode=disable", address, name)
}

func newPostgresDatabase(tb testing.TB, template string) string {
	tb.Helper()

	address, err := postgresAddress()
	if err != nil {
		tb.Fatalf("starting PostgreSQL: %v", err)
	}

	name := "test_" + ident.New()
	if err := postgresExec(address, "CREATE DATABASE "+name+" TEMPLATE "+template); err != nil {
		tb.Fatal(err)
	}

	tb.Cleanup(func() { testbed.OK(tb, postgresExec(address, "DROP DATABASE "+name+" WITH (FORCE)")) })

	return postgresURL(address, name)
}

func postgresExec(address, statement string) error {
	db, err := sql.Open("pgx", postgresURL(address, "postgres"))
	if err != nil {
		return err
	}

	_, err = db.ExecContext(context.Background(), statement)

	return errors.Join(err, db.Close())
}

func startPostgres() (string, error) {
	// Debian keeps the server's programs off the PATH.
	initdb, err := exec.LookPath("initdb")
	if installed, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(installed) > 0 {
		initdb, err = installed[len(installed)-1], nil
	}

	if err != nil {
		return "", err
	}

	dir, address, err := placeForServer()
	if err != nil {
		return "", err
	}

	setUp := exec.CommandContext(context.Background(), initdb, "-D", dir, "-U", "platen", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
	if err := unprivileged(setUp, dir); err != nil {
		return "", err
	}

	if output, err := setUp.CombinedOutput(); err != nil {
		return "", fmt.Errorf("initdb: %w\n%s", err, output)
	}

	host, port, _ := net.SplitHostPort(address)

	server := exec.CommandContext(context.Background(), filepath.Join(filepath.Dir(initdb), "postgres"),
		"-D", dir, "-h", host, "-p", port, "-k", "", "-F", "-N", "500", "-c", "full_page_writes=off", "-c", "wal_level=minimal", "-c", "max_wal_senders=0",
		"-c", "max_wal_size=128MB")
	if err := unprivileged(server, dir); err != nil {
		return "", err
	}

	return address, start(server, func() error { return postgresExec(address, "SELECT 1") })
}

func s3OptionsAt(address string) blob.S3Options {
	return blob.S3Options{Endpoint: "http://" + address, AccessKey: "test-key", SecretKey: "test-secret", Region: "us-east-1"}
}

func s3Options(tb testing.TB) blob.S3Options {
	tb.Helper()

	address, err := s3Address()
	if err != nil {
		tb.Fatalf("starting versitygw: %v", err)
	}

	return s3OptionsAt(address)
}

func startS3() (string, error) {
	dir, address, err := placeForServer()
	if err != nil {
		return "", err
	}

	_, err = runS3(dir, address)

	return address, err
}

func runS3(dir, address string) (*os.Process, error) {
	options := s3OptionsAt(address)

	server := exec.CommandContext(context.Background(), "versitygw", "-q", "--port", address, "posix", dir)
	server.Env = []string{"ROOT_ACCESS_KEY=" + options.AccessKey, "ROOT_SECRET_KEY=" + options.SecretKey}

	err := start(server, func() error {
		_, err := blob.Open(context.Background(), "s3://"+bucketName, options)

		return err
	})

	return server.Process, err
}

// S3Server is one that a test has to itself, and may kill.
type S3Server struct {
	Options blob.S3Options

	tb           testing.TB
	dir, address string
	process      *os.Process
}

// OwnS3Server starts one.
func OwnS3Server(tb testing.TB) *S3Server {
	tb.Helper()

	dir, address, err := placeForServer()
	testbed.OK(tb, err)

	s := &S3Server{Options: s3OptionsAt(address), tb: tb, dir: dir, address: address}
	s.Start()

	return s
}

// Kill ends it without warning.
func (s *S3Server) Kill() {
	s.tb.Helper()
	testbed.OK(s.tb, s.process.Kill())

	_, err := s.process.Wait()
	testbed.OK(s.tb, err)
}

// Start runs it with what it had, at the same address.
func (s *S3Server) Start() {
	s.tb.Helper()

	var err error

	s.process, err = runS3(s.dir, s.address)
	testbed.OK(s.tb, err)
}

// placeForServer returns a new folder and a reserved loopback address.
func placeForServer() (dir, address string, err error) {
	if dir, err = os.MkdirTemp("", "platen-test-"); err != nil {
		return "", "", err
	}
	testbed.AtExit(func() { _ = os.RemoveAll(dir) })

	address, err = reserveAddress()

	return dir, address, err
}

// start runs a server until the tests end, and waits for it to answer.
func start(server *exec.Cmd, answers func() error) error {
	var output bytes.Buffer

	server.Stdout, server.Stderr = &output, &output
	if err := server.Start(); err != nil {
		return err
	}

	stop := sync.OnceFunc(func() {
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
	})
	testbed.AtExit(stop)

	for deadline := time.Now().Add(startLimit); ; time.Sleep(20 * time.Millisecond) {
		err := answers()
		if err == nil {
			return nil
		}

		if time.Now().After(deadline) {
			stop()

			return fmt.Errorf("%w\n%s", err, &output)
		}
	}
}
