package workflow

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"platen/preservation/catalog"
	"platen/preservation/record"
)

// receiving counts the uploads that this process is taking for each item. An
// item is not archived between two of them, however long one takes.
type receiving struct {
	mu    sync.Mutex
	items map[string]int
}

func (r *receiving) begin(itemID string) (end func()) {
	r.add(itemID, 1)

	return func() { r.add(itemID, -1) }
}

// add changes an item's count and returns it.
func (r *receiving) add(itemID string, n int) int {
	r.mu.Lock()
	defer r.mu.Unlock()

	if r.items == nil {
		r.items = map[string]int{}
	}

	if r.items[itemID] += n; r.items[itemID] == 0 {
		delete(r.items, itemID)
	}

	return r.items[itemID]
}

func (r *receiving) busy(itemID string) bool { return r.add(itemID, 0) > 0 }

// keepReceivedItemsOpen tells the other nodes, which cannot see this one's uploads, not to archive an item between two of them.
func (s *Service) keepReceivedItemsOpen(ctx context.Context) {
	const looksPerSettle = 4

	for sleep(ctx, max(s.settle, DefaultSettle)/looksPerSettle) {
		for _, id := range s.receiving.all() {
			// Without it, the item only gets one version more.
			_ = s.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.PutOffObject(record.SubjectOfItem(id), time.Now().Add(s.settle)) })
		}
	}
}

func (r *receiving) all() []string {
	r.mu.Lock()
	defer r.mu.Unlock()

	return slices.Collect(maps.Keys(r.items))
}
