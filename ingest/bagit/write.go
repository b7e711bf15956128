package bagit

import (
	"archive/tar"
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

// The tag files that a Writer adds after the payload, in this order, and the one that stands in their place if it fails.
const (
	manifestFile    = "manifest-sha256.txt"
	infoFile        = "bag-info.txt"
	tagManifestFile = "tagmanifest-sha256.txt"
	failureFile     = "FAILED.txt"
)

// escapePath is RFC 8493, section 2.1.3.
var escapePath = strings.NewReplacer("%", "%25", "\n", "%0A", "\r", "%0D")

func lineFor(sum, path string) string { return sum + "  " + escapePath.Replace(path) + "\n" }

// Writer streams a BagIt 1.0 bag as a tar. Its manifest waits in a file, so its memory does not grow with the bag.
type Writer struct {
	tar  *tar.Writer
	name string

	spool    *os.File
	manifest *bufio.Writer

	bytes, files int64
}

// NewWriter starts a bag in a folder of a name. spool is an empty file for its use.
func NewWriter(w io.Writer, name string, spool *os.File) *Writer {
	return &Writer{tar: tar.NewWriter(w), name: name, spool: spool, manifest: bufio.NewWriter(spool)}
}

// Add copies size bytes to a path under data/, and returns their SHA-256.
func (w *Writer) Add(path string, size int64, r io.Reader) (string, error) {
	sum, err := w.put(Payload+path, size, r)
	if err != nil {
		return sum, err
	}

	w.bytes += size
	w.files++
	_, err = w.manifest.WriteString(lineFor(sum, Payload+path))

	return sum, err
}

// put gives every entry one fixed time, so that the same payload gives the same bytes.
func (w *Writer) put(path string, size int64, r io.Reader) (string, error) {
	header := &tar.Header{Name: w.name + "/" + path, Size: size, Mode: 0o644, ModTime: time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC)}
	if err := w.tar.WriteHeader(header); err != nil {
		return "", err
	}

	hash := sha256.New()
	_, err := io.CopyN(io.MultiWriter(w.tar, hash), r, size)

	return hex.EncodeToString(hash.Sum(nil)), err
}

// Finish adds the tag files, which make the payload a bag.
func (w *Writer) Finish(info ...Element) error {
	if err := w.manifest.Flush(); err != nil {
		return err
	}

	spooled, err := w.spool.Stat()
	if err != nil {
		return err
	}

	var metadata, tags bytes.Buffer

	for _, e := range append(info, Element{"Payload-Oxum", fmt.Sprintf("%d.%d", w.bytes, w.files)}) {
		if value := strings.Join(strings.Fields(e.Value), " "); value != "" {
			fmt.Fprintf(&metadata, "%s: %s\n", e.Label, value)
		}
	}

	for _, file := range []struct {
		name    string
		content interface {
			io.Reader
			Size() int64
		}
	}{
		{manifestFile, io.NewSectionReader(w.spool, 0, spooled.Size())},
		{infoFile, bytes.NewReader(metadata.Bytes())},
		{declarationFile, strings.NewReader("BagIt-Version: " + rfcVersion + "\nTag-File-Character-Encoding: UTF-8\n")},
	} {
		sum, err := w.put(file.name, file.content.Size(), file.content)
		if err != nil {
			return err
		}
		tags.WriteString(lineFor(sum, file.name))
	}

	_, err = w.put(tagManifestFile, int64(tags.Len()), &tags)

	return errors.Join(err, w.tar.Close())
}

// Fail says why the bag will not be finished, unless the stream has broken off within a file.
func (w *Writer) Fail(reason string) {
	if _, err := w.put(failureFile, int64(len(reason)), strings.NewReader(reason)); err == nil {
		_ = w.tar.Flush()
	}
}
