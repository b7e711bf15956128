package record

import (
	"crypto/sha256"
	"encoding/hex"
	"strconv"
	"time"
)

// Seal returns the hash of an event of a subject, given that of the event
// before it, or "" for the first. It is the SHA-256 of these values, each
// followed by a zero byte, so that it can be checked without Platen.
func (e *Event) Seal(subject Subject, previous string) string {
	values := []string{
		previous, string(subject), strconv.Itoa(e.Number), string(e.Type), e.At.UTC().Format(time.RFC3339Nano), e.Agent, e.Detail, e.File,
	}
	if w := e.Work; w != nil {
		values = append(values, w.Kind, w.At, w.By, w.Tool, w.Note)
	}

	hash := sha256.New()
	for _, value := range values {
		_, _ = hash.Write(append([]byte(value), 0))
	}

	return hex.EncodeToString(hash.Sum(nil))
}

// Unbroken returns how many events, from the first on, are as they were sealed.
func Unbroken(subject Subject, events []Event) int {
	previous := ""

	for i, event := range events {
		if event.Number != i+1 || event.Hash != event.Seal(subject, previous) {
			return i
		}
		previous = event.Hash
	}

	return len(events)
}
