package archive

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strconv"
	"strings"

	"platen/internal/blob"
	"platen/preservation/record"
)

const (
	inventoryName = "inventory.json"
	sidecarName   = inventoryName + ".sha256"
	objectMarker  = "0=ocfl_object_1.1"
)

// inventory is the part of an OCFL inventory that says what is where.
type inventory struct {
	ID       string              `json:"id"`
	Head     string              `json:"head"`
	Manifest map[string][]string `json:"manifest"`
	Versions map[string]struct {
		Message string              `json:"message"`
		State   map[string][]string `json:"state"`
	} `json:"versions"`
}

func versionName(number int) string { return "v" + strconv.Itoa(number) }

// versionOf returns the version that a path in an object belongs to, or 0.
func versionOf(name string) int {
	first, _, _ := strings.Cut(name, "/")

	number, err := strconv.Atoi(strings.TrimPrefix(first, "v"))
	if err != nil || number < 1 || first != versionName(number) {
		return 0
	}

	return number
}

func digestOf(data []byte) string {
	sum := sha256.Sum256(data)

	return hex.EncodeToString(sum[:])
}

func sidecarOf(digest string) []byte { return []byte(digest + " " + inventoryName + "\n") }

// readIfThere returns no bytes for a key that is missing.
func (a *Archive) readIfThere(ctx context.Context, key string) ([]byte, error) {
	data, err := blob.ReadAll(ctx, a.store, key)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}

	return data, err
}

// agreed returns the inventory in a folder, or nil unless it matches its sidecar.
func (a *Archive) agreed(ctx context.Context, dir string) ([]byte, error) {
	data, err := a.readIfThere(ctx, path.Join(dir, inventoryName))
	if err != nil {
		return nil, err
	}

	sidecar, err := a.readIfThere(ctx, path.Join(dir, sidecarName))
	if err != nil || string(sidecar) != string(sidecarOf(digestOf(data))) {
		return nil, err
	}

	return data, nil
}

func parseInventory(data []byte) (*inventory, error) {
	parsed := &inventory{}

	return parsed, json.Unmarshal(data, parsed)
}

// Anchor is the last event that a version holds. It is written in the version's message, so a history that has been
// sealed again no longer matches its object.
type Anchor struct {
	Number int
	Hash   string
}

var anchorInMessage = regexp.MustCompile(`\. Event (\d+) has the hash ([0-9a-f]{64})$`)

func anchored(message string, events []record.Event) string {
	if len(events) == 0 {
		return message
	}

	last := events[len(events)-1]

	return fmt.Sprintf("%s. Event %d has the hash %s", message, last.Number, last.Hash)
}

func anchorIn(message string) (anchor Anchor) {
	if found := anchorInMessage.FindStringSubmatch(message); found != nil {
		anchor.Number, _ = strconv.Atoi(found[1])
		anchor.Hash = found[2]
	}

	return anchor
}

// Holds reports whether a history has the event.
func (a Anchor) Holds(events []record.Event) bool {
	return a.Number == 0 || (a.Number <= len(events) && events[a.Number-1].Hash == a.Hash)
}
