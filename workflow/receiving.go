package workflow

import (
	"context"
	"maps"
	"slices"
	"time"

	"platen/preservation/catalog"
	"platen/preservation/record"
)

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
