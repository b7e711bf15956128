// Package ident makes the opaque, permanent identifiers of items, files,
// batches and accounts.
package ident

import (
	"crypto/rand"
	"strings"
	"time"

	"github.com/oklog/ulid/v2"
)

var entropy = &ulid.LockedMonotonicReader{MonotonicReader: ulid.Monotonic(rand.Reader, 0)}

// New returns an identifier that sorts after those made before it. It is lower
// case, so that it is the same in URLs and on case-blind file systems.
func New() string { return strings.ToLower(ulid.MustNew(ulid.Now(), entropy).String()) }

// Valid reports whether id has the form that New gives.
func Valid(id string) bool {
	_, err := ulid.ParseStrict(id)

	return err == nil
}

// Time returns when a valid id was made.
func Time(id string) time.Time {
	parsed, _ := ulid.Parse(id)

	return ulid.Time(parsed.Time())
}
