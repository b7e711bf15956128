package keep

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// receiving counts the uploads that this process is taking for each item. An
// item is not archived between two of them, however long one takes.
type receiving struct {
	mu    sync.Mutex
	items map[string]int
}

// BeginReceiving keeps an item from being archived until end is called.
func (s *Service) BeginReceiving(itemID string) (end func()) {
	s.receiving.add(itemID, 1)

	return func() { s.receiving.add(itemID, -1) }
}

// add changes an item's count and returns it.
func (r *receiving) add(itemID string, n int) int {
	r.mu.Lock()
	defer r.mu.Unlock()

	if r.items == nil {
		r.items = map[string]int{}
	}

	r.items[itemID] += n
	if r.items[itemID] == 0 {
		delete(r.items, itemID)
	}

	return r.items[itemID]
}

func (r *receiving) busy(itemID string) bool { return r.add(itemID, 0) > 0 }

// postponeReceivingItems tells the other nodes, which cannot see this one's uploads, not to archive an item between two of them.
func (s *Service) postponeReceivingItems(ctx context.Context) {
	const looksPerSettle = 4

	for core.Sleep(ctx, max(s.env.Settle, core.DefaultSettle)/looksPerSettle) {
		for _, id := range s.receiving.all() {
			// If this fails, the item only gets one more version.
			_ = s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
				return tx.PutOffObject(record.SubjectOfItem(id), time.Now().Add(s.env.Settle))
			})
		}
	}
}

func (r *receiving) all() []string {
	r.mu.Lock()
	defer r.mu.Unlock()

	return slices.Collect(maps.Keys(r.items))
}
