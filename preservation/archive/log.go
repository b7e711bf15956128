package archive

import (
	"bytes"
	"context"
	"encoding/json"
	"path"
	"time"

	"platen/internal/ident"
	"platen/preservation/record"
)

// Routine is work that, when it succeeds, changes no object.
type Routine string

// The routines.
const (
	Archived   Routine = "archived"
	Replicated Routine = "replicated"
	Audited    Routine = "audited"
)

// LogEntry is one line of the log.
type LogEntry struct {
	At        time.Time      `json:"at"`
	Did       Routine        `json:"did"`
	Object    record.Subject `json:"object"`
	Store     string         `json:"store"`
	Version   int            `json:"version"`
	Inventory string         `json:"inventory"` // the SHA-256 of that version's
}

// AppendLog adds entries to the log. S3 cannot append, so each call writes a new file, and none is ever rewritten.
func (a *Archive) AppendLog(ctx context.Context, entries []LogEntry) error {
	var lines bytes.Buffer

	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)

	for _, entry := range entries {
		if err := encoder.Encode(entry); err != nil {
			return err
		}
	}

	return a.put(ctx, path.Join(logs, entries[0].At.UTC().Format("2006/01/02"), ident.New()+".jsonl"), lines.Bytes())
}
