package blob_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestMain(m *testing.M) { testbed.Main(m) }

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)

	return data
}

func TestBytesComeBackByEveryWayOfReading(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		store, ctx := backend.Store(t, c), t.Context()
		const key = "a/Plànol #1 + 100%?.tif"

		for _, size := range []int{0, 300, 20 << 20} {
			for _, announced := range []int64{int64(size), -1} {
				data := noise(size)
				testbed.OK(t, store.Put(ctx, key, bytes.NewReader(data), announced))
				testbed.OK(t, store.Copy(ctx, "b/"+key, key))

				copied, err := blob.ReadAll(ctx, store, "b/"+key)
				testbed.OK(t, err)

				local := filepath.Join(t.TempDir(), "fetched")
				testbed.OK(t, store.Fetch(ctx, key, local))

				fetched, err := os.ReadFile(local)
				if err != nil || !bytes.Equal(fetched, data) || !bytes.Equal(copied, data) {
					t.Errorf("%d bytes announced as %d came back changed: %v", size, announced, err)
				}
			}
		}

		testbed.OK(t, store.Put(ctx, key, bytes.NewReader(noise(300)), 300))

		object, err := store.Open(ctx, key)
		testbed.OK(t, err)
		testbed.OK(t, errors.Join(iotest.TestReader(object, noise(300)), object.Close()))
	})
}

func TestAnUploadThatBreaksOffLeavesNothing(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		store := backend.Store(t, c)

		for _, sent := range []int{100, 9 << 20} {
			for _, announced := range []int64{int64(sent) * 2, -1} {
				broken := io.MultiReader(bytes.NewReader(noise(sent)), iotest.ErrReader(io.ErrUnexpectedEOF))
				if err := store.Put(t.Context(), "in/cut", broken, announced); !errors.Is(err, io.ErrUnexpectedEOF) {
					t.Errorf("%d bytes of %d: %v", sent, announced, err)
				}
			}

			if err := store.Put(t.Context(), "in/short", bytes.NewReader(noise(sent)), int64(sent)+1); err == nil {
				t.Errorf("%d bytes passed for one more", sent)
			}
		}

		for _, dir := range []string{"in", "partial"} {
			left, err := store.List(t.Context(), dir)
			testbed.OK(t, err)
			testbed.Equal(t, dir, left, nil)
		}
	})
}

func TestListingAndDeleting(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		store, ctx := backend.Store(t, c), t.Context()

		for _, key := range []string{"top/v1/a", "top/v1/b/c", "top/v10/a", "top/file"} {
			testbed.OK(t, store.Put(ctx, key, strings.NewReader("abc"), 3))
		}

		testbed.OK(t, store.DeleteAll(ctx, "top/v1"))
		testbed.OK(t, store.Delete(ctx, "top/never"))

		entries, err := store.List(ctx, "top")
		testbed.OK(t, err)
		testbed.Equal(t, "entries", entries, []blob.Entry{{Name: "file", Size: 3}, {Name: "v10", IsDir: true}})

		if _, err := store.Open(ctx, "top/v1/a"); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("a deleted key gives %v", err)
		}

		if err := store.Put(ctx, "../outside", strings.NewReader(""), 0); err == nil {
			t.Error("a key left the store")
		}
	})
}
