package archive_test

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"testing"
	"time"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

func TestMain(m *testing.M) { testbed.Main(m) }

var errCrash = errors.New("crash")

// mortal is a store that stops for good after a number of writes.
type mortal struct {
	blob.Store

	writes int
}

func (m *mortal) write(do func() error) error {
	if m.writes--; m.writes < 0 {
		return errCrash
	}

	return do()
}

func (m *mortal) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	return m.write(func() error { return m.Store.Put(ctx, key, r, size) })
}

func (m *mortal) Copy(ctx context.Context, dst, src string) error {
	return m.write(func() error { return m.Store.Copy(ctx, dst, src) })
}

func newArchive(t *testing.T, c config.Config) (*archive.Archive, blob.Store) {
	t.Helper()

	store := backend.Store(t, c)
	testbed.OK(t, archive.New(store).Create(t.Context(), archive.Identity{ID: "test"}))

	return archive.New(store), store
}

// document writes a text a line at a time, as an encoder would.
func document(t *testing.T, path, text string) archive.Content {
	t.Helper()

	d, err := archive.NewDocument(func(w io.Writer) error {
		for line := range strings.Lines(text) {
			if _, err := io.WriteString(w, line); err != nil {
				return err
			}
		}

		return nil
	})
	testbed.OK(t, err)

	return archive.Content{Path: path, Document: d}
}

// version returns a version with a master under each name, whose bytes are its name.
func version(t *testing.T, store blob.Store, subject record.Subject, after []string, names ...string) archive.Version {
	t.Helper()

	v := archive.Version{Ledger: archive.Ledger{Subject: subject, Inventories: after}, At: time.Now(), Agent: "Estudi Plànol", Message: "test"}
	v.Contents = append(v.Contents, document(t, "record.json", fmt.Sprint(names)))

	for _, name := range names {
		sum := fmt.Sprintf("%x", sha256.Sum256([]byte(name)))
		testbed.OK(t, store.Put(t.Context(), archive.IncomingKey(sum), strings.NewReader(name), int64(len(name))))

		v.Contents = append(v.Contents, archive.Content{Path: "masters/" + name, Key: archive.IncomingKey(sum), SHA256: sum})
	}

	return v
}

func wantValid(t *testing.T, a *archive.Archive, subject record.Subject, versions int) {
	t.Helper()

	found, err := a.Validate(t.Context(), subject)
	if err != nil || len(found.Errors) > 0 || found.Versions != versions {
		t.Errorf("%s: want %d valid versions, got %+v, %v", subject, versions, found, err)
	}

	for _, warning := range found.Warnings {
		if !strings.Contains(warning.Error(), `'digestAlgorithm' is "sha256"`) { // W004
			t.Errorf("%s: %v", subject, warning)
		}
	}
}

func TestADocumentOfAnyLengthIsStoredAsItWasWritten(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		a, store := newArchive(t, c)

		var lines strings.Builder
		for i := 0; lines.Len() < 9<<20; i++ {
			fmt.Fprintf(&lines, "<page n=\"%d\"/>\n", i)
		}

		for _, size := range []int{0, 256 << 10, 256<<10 + 1, lines.Len()} {
			subject, text := record.SubjectOfItem(fmt.Sprint(size)), lines.String()[:size]

			v := version(t, store, subject, nil)
			v.Contents = append(v.Contents, document(t, "mets.xml", text))

			committed, err := a.Commit(t.Context(), v)
			testbed.OK(t, err)
			wantValid(t, a, subject, 1)

			if committed.Keys[fmt.Sprintf("%x", sha256.Sum256([]byte(text)))] == "" {
				t.Errorf("no file has the digest of the %d bytes", size)
			}
		}
	})
}

func TestACommitThatIsCutShortAnywhereCanBeRepeated(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		a, store := newArchive(t, c)

		for writes, finished := 0, false; !finished; writes++ {
			subject := record.SubjectOfItem(fmt.Sprint(writes))
			finished = true

			var known []string

			for after, names := range [][]string{{"p1", "p2"}, {"p1", "p2", "p3"}} {
				v := version(t, store, subject, known, names...)

				_, err := archive.New(&mortal{Store: store, writes: writes}).Commit(t.Context(), v)
				if err != nil && !errors.Is(err, errCrash) {
					t.Fatal(err)
				}
				finished = finished && err == nil

				committed, err := a.Commit(t.Context(), v)
				testbed.OK(t, err)
				wantValid(t, a, subject, after+1)
				known = committed.Inventories

				master, err := blob.ReadAll(t.Context(), store, committed.Keys[v.Contents[1].SHA256])
				testbed.OK(t, err)
				testbed.Equal(t, "master", string(master), "p1")
			}
		}
	})
}

func TestDamageIsNeverTakenForAnUnfinishedCommit(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		a, store := newArchive(t, c)
		subject := record.SubjectOfItem("damaged")

		first := version(t, store, subject, nil, "p1")

		committed, err := a.Commit(t.Context(), first)
		testbed.OK(t, err)

		dir, err := archive.ObjectKey(subject)
		testbed.OK(t, err)
		testbed.OK(t, store.Delete(t.Context(), path.Join(dir, "v1/inventory.json.sha256")))

		if _, err := a.Commit(t.Context(), version(t, store, subject, nil, "p2")); err == nil {
			t.Error("a version without its sidecar was built on")
		}

		_, err = blob.ReadAll(t.Context(), store, committed.Keys[first.Contents[1].SHA256])
		testbed.OK(t, err)

		if found, _ := a.Validate(t.Context(), subject); len(found.Errors) == 0 {
			t.Error("the validator finds nothing")
		}

		testbed.OK(t, store.DeleteAll(t.Context(), dir))

		_, err = a.Commit(t.Context(), version(t, store, subject, committed.Inventories, "p2"))
		if err == nil || !strings.Contains(err.Error(), "version 1 is missing") {
			t.Errorf("a lost object gives %v", err)
		}
	})
}

func TestStoredNamesSuitAnyFileSystem(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		a, store := newArchive(t, c)
		subject := record.SubjectOfRecord("ES-DC-1.0_a")
		v := version(t, store, subject, nil, "Plànol #1.tif", "a.tif", "A.tif", `what?.tif`, "aux.tif")

		committed, err := a.Commit(t.Context(), v)
		testbed.OK(t, err)
		wantValid(t, a, subject, 1)

		var stored []string
		for _, content := range v.Contents[1:] {
			stored = append(stored, path.Base(committed.Keys[content.SHA256]))
		}
		testbed.Equal(t, "names", stored, []string{"Plànol #1.tif", "a.tif", "4_A.tif", "what_.tif", "6_aux.tif"})
	})
}
