package blob_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestADraftGoesOnFromAnyPointThatWasKept(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		ctx, store := t.Context(), backend.Store(t, c)

		content := make([]byte, 20<<20+5)
		_, _ = rand.NewChaCha8([32]byte{1}).Read(content)

		d, err := store.Begin(ctx, "incoming/a", int64(len(content)))
		testbed.OK(t, err)

		for _, end := range []int64{3, 3, 70_000, 8 << 20, 17 << 20, int64(len(content))} {
			// What a sitting wrote before it failed, or before its process died, does not count.
			broken, err := store.Extend(ctx, d, io.MultiReader(bytes.NewReader(make([]byte, 1000)), iotest.ErrReader(io.ErrUnexpectedEOF)))
			if err == nil || broken != d {
				t.Fatalf("a broken source gave %+v, %v", broken, err)
			}

			_, err = store.Extend(ctx, d, bytes.NewReader(make([]byte, 9<<20)))
			testbed.OK(t, err)

			if store.Finish(ctx, d) == nil {
				t.Fatal("a part of a draft was finished")
			}

			d, err = backend.Store(t, c).Extend(ctx, d, bytes.NewReader(content[d.Stored:end]))
			testbed.OK(t, err)
			testbed.Equal(t, "stored", d.Stored, end)
		}

		testbed.OK(t, errors.Join(store.Finish(ctx, d), store.Finish(ctx, d), store.Abandon(ctx, d)))

		if got, err := blob.ReadAll(ctx, store, "incoming/a"); err != nil || !bytes.Equal(got, content) {
			t.Errorf("the key holds %d other bytes: %v", len(got), err)
		}

		left, err := store.List(ctx, "uploads")
		testbed.OK(t, err)
		testbed.Equal(t, "what is left", left, nil)
	})
}

func TestAnAbandonedDraftCannotBeExtended(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		ctx, store := t.Context(), backend.Store(t, c)

		d, err := store.Begin(ctx, "incoming/a", 6)
		testbed.OK(t, err)

		d, err = store.Extend(ctx, d, bytes.NewReader([]byte("abc")))
		testbed.OK(t, errors.Join(err, store.Abandon(ctx, d)))

		if _, err := store.Extend(ctx, d, bytes.NewReader([]byte("def"))); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("extending gave %v", err)
		}
	})
}
