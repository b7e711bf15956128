package iiif

import (
	"context"

	"golang.org/x/sync/semaphore"
)

// Budget bounds the memory of the images that are being rendered and sent. Images queue by how much they need, so that
// large ones never keep small ones waiting.
type Budget struct{ queues []queue }

type queue struct {
	largest int64 // need that it takes, in bytes
	free    *semaphore.Weighted
}

// NewBudget returns the budget of one server.
func NewBudget() *Budget {
	const mebibyte = 1 << 20

	return &Budget{queues: []queue{
		{largest: 12 * mebibyte, free: semaphore.NewWeighted(48 * mebibyte)},   // tiles and thumbnails
		{largest: 48 * mebibyte, free: semaphore.NewWeighted(96 * mebibyte)},   // access images, and so the pages of PDFs
		{largest: 400 * mebibyte, free: semaphore.NewWeighted(400 * mebibyte)}, // the rest
	}}
}

// booking is memory that one image holds.
type booking struct {
	free  *semaphore.Weighted
	bytes int64
}

// book waits for memory. What needs more than the last queue has, has that queue to itself.
func (b *Budget) book(ctx context.Context, bytes int64) (*booking, error) {
	var q queue

	for _, q = range b.queues {
		if bytes <= q.largest {
			break
		}
	}

	booked := &booking{free: q.free, bytes: min(bytes, q.largest)}

	return booked, q.free.Acquire(ctx, booked.bytes)
}

// keep gives back all but so many bytes.
func (b *booking) keep(bytes int64) {
	kept := min(bytes, b.bytes)

	b.free.Release(b.bytes - kept)
	b.bytes = kept
}
