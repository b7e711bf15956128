package keep

import (
	"context"
	"sync"
	"time"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/workflow/internal/core"
)

const (
	logInterval = 30 * time.Second

	// maxUnlogged bounds what is kept in memory through an outage.
	maxUnlogged = 100_000
)

// routineLog gathers routine successes until they are written to the log in the stores.
type routineLog struct {
	mu      sync.Mutex
	entries []archive.LogEntry
}

func (l *routineLog) add(did archive.Routine, store string, ledger archive.Ledger) {
	version := len(ledger.Inventories)

	l.put(archive.LogEntry{
		At: database.Now(), Did: did, Object: ledger.Subject, Store: store, Version: version, Inventory: ledger.Inventories[version-1],
	})
}

func (l *routineLog) put(entries ...archive.LogEntry) {
	l.mu.Lock()
	defer l.mu.Unlock()

	l.entries = append(l.entries, entries[:min(len(entries), maxUnlogged-len(l.entries))]...)
}

func (l *routineLog) take() (entries []archive.LogEntry) {
	l.mu.Lock()
	defer l.mu.Unlock()

	entries = l.entries
	l.entries = nil

	return entries
}

func (s *storeSet) runLog(ctx context.Context) {
	for core.Sleep(ctx, logInterval) {
		s.writeLog(ctx)
	}
}

// writeLog must reach the main store, or it tries again later. A replica that is down misses those lines.
func (s *storeSet) writeLog(ctx context.Context) {
	entries := s.routine.take()
	if len(entries) == 0 {
		return
	}

	if err := s.env.Archive.AppendLog(ctx, entries); err != nil {
		s.env.Log.Warn("the log in the store cannot be written yet", "error", err)
		s.routine.put(entries...)

		return
	}

	for _, replica := range s.others(s.main()) {
		if err := replica.AppendLog(ctx, entries); err != nil {
			s.env.Log.Warn("the log in a replica cannot be written", "store", replica.String(), "error", err)
		}
	}
}
