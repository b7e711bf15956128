// Package checksums reads the lists in which senders state checksums, matches
// their lines to files, and verifies bytes against them. It opens no files.
package checksums

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"strings"

	"platen/internal/stream"
	"platen/preservation/record"
)

// MaxListBytes limits a checksum list, and a bag's manifest.
const MaxListBytes = 128 << 20

const sha256Name = "sha-256"

var algorithms = []struct {
	name string
	size int
	new  func() hash.Hash
}{
	{"md5", md5.Size, md5.New},
	{"sha-1", sha1.Size, sha1.New},
	{"sha-224", sha256.Size224, sha256.New224},
	{sha256Name, sha256.Size, sha256.New},
	{"sha-384", sha512.Size384, sha512.New384},
	{"sha-512", sha512.Size, sha512.New},
}

// New returns the hash that a record.Checksum names, or nil if it is unknown.
func New(algorithm string) hash.Hash {
	for _, a := range algorithms {
		if a.name == algorithm {
			return a.new()
		}
	}

	return nil
}

// Algorithm returns the name for record.Checksum of one spelled as SHA256 or SHA2-256, or "" if it is unknown.
func Algorithm(spelled string) string {
	plain := strings.NewReplacer("sha2-", "sha", "-", "", "_", "").Replace(strings.ToLower(spelled))

	for _, a := range algorithms {
		if strings.ReplaceAll(a.name, "-", "") == plain {
			return a.name
		}
	}

	return ""
}

// AlgorithmOf returns the algorithm whose values are as long as this one, or "" if it is no such value in hexadecimal.
func AlgorithmOf(value string) string {
	decoded, err := hex.DecodeString(value)
	if err != nil {
		return ""
	}

	for _, a := range algorithms {
		if len(decoded) == a.size {
			return a.name
		}
	}

	return ""
}

// MismatchError means that a file is not what its sender states.
type MismatchError struct {
	File      string
	List      string // what states the value; may be empty
	Algorithm string // as in record.Checksum, or "crc-32" or "size"
	Stated    string
	Found     string
}

func (e *MismatchError) Error() string {
	list := e.List
	if list == "" {
		list = "its checksum"
	}

	return fmt.Sprintf("%s does not match %s: its %s is stated as %s and found to be %s; send it again", e.File, list, e.Algorithm, e.Stated, e.Found)
}

// Verify reads r once and returns its SHA-256 in hexadecimal. The first stated
// checksum that does not hold gives a *MismatchError about the named file.
func Verify(name string, r io.Reader, stated []record.Checksum) (string, error) {
	hashes := map[string]hash.Hash{sha256Name: sha256.New()}
	writers := []io.Writer{hashes[sha256Name]}

	for _, c := range stated {
		if hashes[c.Algorithm] != nil {
			continue
		}

		h := New(c.Algorithm)
		if h == nil {
			return "", fmt.Errorf("%s has a checksum in %q, which Platen cannot compute; use SHA-256", name, c.Algorithm)
		}
		hashes[c.Algorithm] = h
		writers = append(writers, h)
	}

	if _, err := stream.Copy(io.MultiWriter(writers...), r); err != nil {
		return "", err
	}

	for _, c := range stated {
		if found := hex.EncodeToString(hashes[c.Algorithm].Sum(nil)); !strings.EqualFold(found, c.Value) {
			return "", &MismatchError{File: name, List: c.Source, Algorithm: c.Algorithm, Stated: c.Value, Found: found}
		}
	}

	return hex.EncodeToString(hashes[sha256Name].Sum(nil)), nil
}
