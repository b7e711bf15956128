// Package ingest reads what people bring, and makes sense of its names. It
// knows nothing of the catalogue or of who may deliver.
package ingest

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on the names in a delivery. File systems allow no longer a name.
const (
	MaxNameBytes = 255
	MaxPathBytes = 1000
)

// clutter is what operating systems and file servers leave in folders, in lower case.
var clutter = map[string]bool{
	"thumbs.db": true, "ehthumbs.db": true, "desktop.ini": true, "$recycle.bin": true, "system volume information": true,
	".ds_store": true, "__macosx": true, ".appledouble": true, ".spotlight-v100": true, ".trashes": true,
	".fseventsd": true, ".temporaryitems": true, "icon\r": true, "@eadir": true, ".directory": true,
}

// IsClutter reports whether a path is, or is inside, something that a system left behind.
func IsClutter(delivered string) bool {
	for part := range strings.SplitSeq(delivered, "/") {
		if clutter[strings.ToLower(part)] || strings.HasPrefix(part, "._") {
			return true
		}
	}

	return false
}

// CheckName says why a file cannot have a name, or returns nil.
func CheckName(name string) error {
	switch {
	case name == "" || name == "." || name == ".." || strings.Contains(name, "/"):
		return errors.New("is not the name of a file")
	case len(name) > MaxNameBytes:
		return fmt.Errorf("has a name of more than %d bytes; shorten it", MaxNameBytes)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New("has control characters in its name; rename it")
	default:
		return nil
	}
}

// Place returns the item that a file of a delivery belongs to, and its name
// there. A subfolder is an item with its files as pages; a loose file is an
// item named after it.
func Place(delivered string) (localID, name string, err error) {
	if len(delivered) > MaxPathBytes {
		return "", "", fmt.Errorf("has a path of more than %d bytes; shorten it", MaxPathBytes)
	}

	for part := range strings.SplitSeq(delivered, "/") {
		if err := CheckName(part); err != nil {
			return "", "", err
		}
	}

	if !fs.ValidPath(delivered) {
		return "", "", errors.New("is not a path inside the delivery")
	}

	folder, name := path.Split(delivered)
	if folder != "" {
		return strings.TrimSuffix(folder, "/"), name, nil
	}

	if stem := strings.TrimSuffix(name, path.Ext(name)); stem != "" {
		return stem, name, nil
	}

	return name, name, nil
}
