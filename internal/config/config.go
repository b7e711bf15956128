// Package config holds the settings of a running Platen and their defaults.
package config

import (
	"cmp"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"platen/internal/blob"
)

// Defaults of the flags.
const (
	DefaultData   = "data"
	DefaultListen = "127.0.0.1:8080"

	DefaultOAIPageSize    = 200
	DefaultHotFolderQuiet = 10 * time.Second

	DefaultStopGrace = 15 * time.Second

	DefaultAuditEvery = 90 * 24 * time.Hour
	DefaultAuditRate  = 20
)

// Config is what the flags and the environment have said.
type Config struct {
	Data     string
	Database string
	Storage  string
	S3       blob.S3Options

	Replicas  []string
	ReplicaS3 blob.S3Options // if they are not on the server that S3 names

	AuditEvery time.Duration // 0 for no scheduled audit
	AuditRate  float64       // in MB a second; 0 for no limit

	HotFolder         string
	HotFolderQuiet    time.Duration
	HotFolderGrouping string

	Clamd string

	Listen     string
	BaseURL    string
	AdminEmail string
	AdminToken string

	StopGrace time.Duration // for requests, and then for jobs

	TrustedProxies []string
	MetricsListen  string
	LogFormat      string
	LogRequests    bool

	OpenID OpenID

	OAIIdentifier string
	OAIPageSize   int
}

// OpenID names an OpenID Connect provider, and Platen's registration there.
type OpenID struct{ Issuer, ClientID, ClientSecret string }

// DatabaseLocation returns the PostgreSQL URL, or the SQLite file.
func (c *Config) DatabaseLocation() string {
	return cmp.Or(c.Database, filepath.Join(c.Data, "platen.db"))
}

// StorageLocation returns the bucket or the folder of the archive.
func (c *Config) StorageLocation() string { return cmp.Or(c.Storage, filepath.Join(c.Data, "archive")) }

// ReplicaOptions says how to reach the replicas that are in buckets. The main store's keys are never sent to another server.
func (c *Config) ReplicaOptions() blob.S3Options {
	if c.ReplicaS3 == (blob.S3Options{}) {
		return c.S3
	}

	return c.ReplicaS3
}

// WorkDir returns the folder for the files of running jobs.
func (c *Config) WorkDir() string { return filepath.Join(c.Data, "work") }

// PublicURL returns the address that links and exports are built from, with no
// closing slash: the base URL, or else the address that is listened on.
func (c *Config) PublicURL() (string, error) {
	if c.BaseURL == "" {
		host, port, err := net.SplitHostPort(c.Listen)
		if err != nil {
			return "", fmt.Errorf("--listen %q is not an address such as %s", c.Listen, DefaultListen)
		}

		if host == "" || net.ParseIP(host).IsUnspecified() {
			host = "localhost"
		}

		return "http://" + net.JoinHostPort(host, port), nil
	}

	u, err := url.Parse(c.BaseURL)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Host == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return "", fmt.Errorf("--base-url %q is not a URL such as https://digital.example.org", c.BaseURL)
	}

	return strings.TrimRight(u.String(), "/"), nil
}
