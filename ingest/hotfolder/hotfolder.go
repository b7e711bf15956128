// Package hotfolder watches a folder that studios copy their work into, delivers what has finished arriving, and
// removes what has been stored. It knows nothing of the catalogue.
package hotfolder

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"platen/ingest"
	"platen/ingest/delivery"
)

// What Platen itself writes into a collection's folder.
const (
	RefusedFolder  = "_refused"
	ReceiptsFolder = "_receipts"
	NoteFile       = "_not-delivered.txt"
	ReasonsFile    = "reasons.txt" // in each folder under RefusedFolder
)

const (
	minPoll, maxPoll       = 100 * time.Millisecond, 10 * time.Second
	minBackoff, maxBackoff = 5 * time.Second, 10 * time.Minute
)

// Deliver wraps one of these to say that trying again as things are will not help.
var (
	// ErrRefused moves the whole delivery to RefusedFolder, with the error as the reason.
	ErrRefused = errors.New("the delivery is refused")

	// ErrUnknownCollection leaves the files in place, with a note beside them, until the collection exists.
	ErrUnknownCollection = errors.New("there is no such collection")
)

// Result is what became of a delivery's files, by their Path. A file that is
// neither safe nor refused stays, and is delivered again.
type Result struct {
	Batch   string
	Safe    map[string]bool   // acknowledged, or already held
	Refused map[string]string // the reason
	Receipt []byte            // CSV
}

// Folder is a hot folder. Each subfolder of Root is named after a collection.
type Folder struct {
	Root  string
	Quiet time.Duration // for how long a delivery must be seen not to change

	// Deliver takes in one delivery, whose path on this machine is source. After any
	// error but ErrRefused the files stay where they are, and are tried again later.
	Deliver func(ctx context.Context, collection string, d *delivery.Delivery, source string) (Result, error)

	Log *slog.Logger // nil means the default

	mu      sync.Mutex
	watches map[string]map[string]*watch // by collection and entry
	strays  map[string]bool
}

// Run polls until the context ends, because network shares give no
// notifications. It returns an error only if Root cannot be read at the start.
func (f *Folder) Run(ctx context.Context) error {
	if _, err := os.ReadDir(f.Root); err != nil {
		return fmt.Errorf("reading the hot folder: %w", err)
	}

	ticker := time.NewTicker(min(max(f.Quiet/4, minPoll), maxPoll))
	defer ticker.Stop()

	for last := ""; ; {
		if err := f.Sweep(ctx); err == nil {
			last = ""
		} else if ctx.Err() == nil && err.Error() != last {
			last = err.Error()
			f.log().Warn("files in the hot folder will be tried again", "error", err)
		}

		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
	}
}

// Sweep looks at every collection's folder once, and delivers what earlier
// sweeps have seen unchanged for Quiet. Its error is about what had to be left for later.
func (f *Folder) Sweep(ctx context.Context) error {
	f.mu.Lock()
	defer f.mu.Unlock()

	entries, err := os.ReadDir(f.Root)
	if err != nil {
		return fmt.Errorf("reading the hot folder: %w", err)
	}

	var failures []error

	watches, strays := map[string]map[string]*watch{}, map[string]bool{}

	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, ".") || ingest.IsClutter(name) || name == "lost+found":
		case !entry.IsDir():
			strays[name] = true
			if !f.strays[name] {
				f.log().Warn("only what is inside a collection's subfolder of the hot folder is delivered", "name", name)
			}
		default:
			c := &collection{Folder: f, id: name, path: filepath.Join(f.Root, name), watches: f.watches[name]}
			if err := c.sweep(ctx); err != nil {
				failures = append(failures, fmt.Errorf("%s: %w", name, err))
			}
			watches[name] = c.watches
		}
	}

	f.watches = watches
	f.strays = strays

	return errors.Join(failures...)
}

func (f *Folder) log() *slog.Logger {
	if f.Log == nil {
		return slog.Default()
	}

	return f.Log
}
