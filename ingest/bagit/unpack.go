package bagit

import (
	"archive/tar"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"
)

// Unpack saves what a Writer streams into an empty folder, and returns how many
// files of payload it has. It fails unless the bag is whole and matches its manifest.
func Unpack(r io.Reader, root *os.Root) (files int, _ error) {
	const longestReason = 4 << 10

	// The manifest lists the payload in the order that it comes, so one hash can stand for all its lines.
	entries, expected, manifest := tar.NewReader(r), sha256.New(), ""

	for {
		header, err := entries.Next()
		if err != nil {
			return files, fmt.Errorf("the bag broke off before its end: %w", err)
		}

		_, name, _ := strings.Cut(header.Name, "/")
		if name == failureFile {
			reason, _ := io.ReadAll(io.LimitReader(entries, longestReason))

			return files, errors.New(string(reason))
		}

		sum, err := save(root, name, entries)

		switch {
		case errors.Is(err, fs.ErrExist):
			return files, fmt.Errorf("this file system cannot tell %s from another name in the bag; use one that minds case and accents", name)
		case err != nil:
			return files, fmt.Errorf("the bag broke off in %s: %w", name, err)
		case strings.HasPrefix(name, Payload):
			files++
			_, _ = io.WriteString(expected, lineFor(sum, name))
		case name == manifestFile:
			manifest = sum
		case name == tagManifestFile && manifest != hex.EncodeToString(expected.Sum(nil)):
			return files, errors.New("the bag changed on its way here, and does not match its manifest; fetch it again")
		case name == tagManifestFile:
			return files, nil
		}
	}
}

func save(root *os.Root, name string, r io.Reader) (sum string, _ error) {
	if err := root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return "", err
	}

	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}

	hash := sha256.New()
	_, err = io.Copy(io.MultiWriter(file, hash), r)

	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Sync(), file.Close())
}
