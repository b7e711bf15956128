package iiif

import (
	"context"
	"testing"
	"testing/synctest"

	"platen/internal/testbed"
)

func TestLargeImagesWaitForEachOtherAndKeepNoTileWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const tile, accessImage, large = 8 << 20, 30 << 20, 300 << 20

		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()

		budget, booked := NewBudget(), make(chan *booking, 10)
		ask := func(needs ...int64) int {
			for _, bytes := range needs {
				go func() {
					if b, err := budget.book(ctx, bytes); err == nil {
						booked <- b
					}
				}()
			}
			synctest.Wait()

			return len(booked)
		}

		testbed.Equal(t, "large images at once", ask(large, large, large), 1)

		first := <-booked

		testbed.Equal(t, "small ones beside them", ask(tile, tile, accessImage), 3)

		first.keep(150 << 20)
		testbed.Equal(t, "while the first is being sent", ask(), 3)

		first.keep(0)
		testbed.Equal(t, "once it has been", ask(), 4)
	})
}
