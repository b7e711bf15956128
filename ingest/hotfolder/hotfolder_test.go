package hotfolder_test

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"platen/ingest/delivery"
	"platen/ingest/hotfolder"
	"platen/internal/testbed"
)

const quiet = time.Minute

// bench is a hot folder with the collection "maps", and a receiver that verifies what it is given.
type bench struct {
	*testing.T
	folder *hotfolder.Folder

	batches []string // the paths of each, with spaces between
	during  func(*hotfolder.Result) error
}

// run gives a test real folders and a clock that it moves by sleeping.
func run(t *testing.T, test func(b *bench)) {
	t.Helper()

	synctest.Test(t, func(t *testing.T) {
		b := &bench{T: t}
		b.folder = &hotfolder.Folder{Root: t.TempDir(), Quiet: quiet, Deliver: b.receive, Log: slog.New(slog.DiscardHandler)}
		test(b)
	})
}

func (b *bench) receive(_ context.Context, collection string, d *delivery.Delivery, _ string) (hotfolder.Result, error) {
	testbed.Equal(b, "collection", collection, "maps")

	result := hotfolder.Result{
		Batch: fmt.Sprint("B", len(b.batches)+1), Safe: map[string]bool{}, Refused: map[string]string{}, Receipt: []byte("name\n"),
	}

	var paths []string

	for _, file := range d.Files {
		if _, err := file.Verify(); err != nil {
			result.Refused[file.Path] = err.Error()
		} else {
			result.Safe[file.Path] = true
		}
		paths = append(paths, file.Path)
	}
	b.batches = append(b.batches, strings.Join(paths, " "))

	if b.during != nil {
		return result, b.during(&result)
	}

	return result, nil
}

func (b *bench) path(name string) string { return filepath.Join(b.folder.Root, "maps", name) }

// put writes files, given as names and contents in turn.
func (b *bench) put(files ...string) {
	for pair := range slices.Chunk(files, 2) {
		testbed.OK(b, os.MkdirAll(filepath.Dir(b.path(pair[0])), 0o700))
		testbed.OK(b, os.WriteFile(b.path(pair[0]), []byte(pair[1]), 0o600))
	}
}

func (b *bench) sweepAfter(wait time.Duration) error {
	time.Sleep(wait)

	return b.folder.Sweep(b.Context())
}

func (b *bench) settle() {
	testbed.OK(b, b.sweepAfter(0))
	testbed.OK(b, b.sweepAfter(quiet))
}

var label = regexp.MustCompile(`\d{4}-\d\d-\d\d_\d{6}`)

// left checks the files and empty folders that remain, other than receipts.
func (b *bench) left(want ...string) {
	b.Helper()

	var got []string

	testbed.OK(b, fs.WalkDir(os.DirFS(b.path("")), ".", func(name string, entry fs.DirEntry, err error) error {
		inside, _ := os.ReadDir(b.path(name))
		if err == nil && name != "." && (!entry.IsDir() || len(inside) == 0) && !strings.HasPrefix(name, "_receipts/") {
			got = append(got, label.ReplaceAllString(name, "T"))
		}

		return err
	}))

	slices.Sort(got)
	slices.Sort(want)
	testbed.Equal(b, "left", got, want)
}

func (b *bench) says(pattern, want string) {
	b.Helper()

	var all []byte

	names, _ := filepath.Glob(b.path(pattern))
	for _, name := range names {
		content, _ := os.ReadFile(name)
		all = append(all, content...)
	}

	if !strings.Contains(string(all), want) {
		b.Errorf("%s says %q, want %q", pattern, all, want)
	}
}

func sum(content string) string { return fmt.Sprintf("%x", md5.Sum([]byte(content))) }

func zipOf(names ...string) string {
	var packed bytes.Buffer

	w := zip.NewWriter(&packed)
	for _, name := range names {
		entry, _ := w.Create(name)
		_, _ = entry.Write([]byte(name))
	}
	_ = w.Close()

	return packed.String()
}

func (b *bench) putBag(folder, secondPage string) {
	b.put(folder+"bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n", folder+"data/1.tif", "1", folder+"data/2.tif", secondPage,
		folder+"manifest-md5.txt", sum("1")+" data/1.tif\n"+sum("2")+" data/2.tif\n")
}

func TestWhatHasStoppedChangingIsDeliveredAndClearedAway(t *testing.T) {
	run(t, func(b *bench) {
		b.put("a.tif", "a", "a.tif.md5", sum("a"), "._a.tif", "", ".DS_Store", "", "book/1.tif", "1", "book/Thumbs.db", "", "book/alto/1.xml", "x")
		testbed.OK(b, os.Chtimes(b.path("a.tif"), time.Unix(0, 0), time.Unix(0, 0)))

		testbed.OK(b, b.sweepAfter(0))
		testbed.OK(b, b.sweepAfter(quiet-time.Second))
		testbed.Equal(b, "batches before the time", b.batches, nil)

		b.put("book/Thumbs.db", "someone looked")
		testbed.OK(b, b.sweepAfter(time.Second))
		testbed.Equal(b, "batches", b.batches, []string{"a.tif book/1.tif book/alto/1.xml"})
		b.left()
		b.says("_receipts/*_B1.csv", "name")

		b.settle()
		testbed.Equal(b, "batches in the end", len(b.batches), 1)
	})
}

func TestWhatIsStillArrivingHoldsUpOnlyWhatBelongsWithIt(t *testing.T) {
	run(t, func(b *bench) {
		b.put("vol.1/1.tif", "1", "vol.2/1.tif", "1", "rsync/1.tif", "1", "rsync/.2.tif.Gx7aB2", "", "a.tif.filepart", "", "a.tif.md5", sum("a"),
			"metadata.csv", "title", "listed/1.tif", "1", "slow/1.tif", "1", "MD5SUMS", sum("1")+"  listed/1.tif\n"+sum("12")+"  slow/1.tif\n")
		testbed.OK(b, b.sweepAfter(0))

		b.put("vol.2/2.tif", "2", "slow/1.tif", "12")
		testbed.OK(b, b.sweepAfter(quiet))
		testbed.OK(b, b.sweepAfter(quiet))
		testbed.Equal(b, "batches", b.batches, []string{"vol.1/1.tif", "listed/1.tif MD5SUMS metadata.csv slow/1.tif vol.2/1.tif vol.2/2.tif"})
		b.left("a.tif.filepart", "a.tif.md5", "rsync/.2.tif.Gx7aB2", "rsync/1.tif")
	})
}

func TestEachZIPAndBagIsADeliveryOfItsOwn(t *testing.T) {
	run(t, func(b *bench) {
		one, two := zipOf("one/1.tif"), zipOf("two/1.tif")
		b.put("one.zip", one, "one.zip.md5", sum(one), "two.zip", two, "MD5SUMS", sum(two)+"  two.zip\n"+sum("a")+"  a.tif\n", "a.tif", "a")
		b.putBag("bag/", "2")
		b.settle()

		testbed.Equal(b, "batches", b.batches, []string{"two/1.tif", ".bag/bagit.txt .bag/manifest-md5.txt 1.tif 2.tif", "one/1.tif", "a.tif MD5SUMS"})
		b.left()
	})
}

func TestWhatIsRefusedIsMovedAsideWithTheReasons(t *testing.T) {
	run(t, func(b *bench) {
		b.put("book/1.tif", "1", "book/2.tif", "damaged", "book/2.md5", sum("2"), "book/MD5SUMS", sum("3")+"  3.tif\n")
		testbed.OK(b, os.Symlink("1.tif", b.path("book/link.tif")))
		b.settle()

		b.left("_refused/T_B1/book/2.md5", "_refused/T_B1/book/2.tif", "_refused/T_B1/book/link.tif", "_refused/T_B1/reasons.txt")

		for _, reason := range []string{"book/2.tif does not match book/2.md5", "book/link.tif is a link", "book/3.tif is listed"} {
			b.says("_refused/*/reasons.txt", reason)
		}
	})
}

func TestAZIPOrABagIsKeptWholeUnlessAllOfItIsSafe(t *testing.T) {
	for _, folder := range []string{"bag/", "box/bag/", ""} {
		run(t, func(b *bench) {
			b.putBag(folder, "damaged")
			b.settle()

			in := "_refused/T_B1/" + folder
			b.left(in+"bagit.txt", in+"manifest-md5.txt", in+"data/1.tif", in+"data/2.tif", "_refused/T_B1/reasons.txt")
		})
	}

	run(t, func(b *bench) {
		b.put("cut.zip", zipOf("1.tif")[:50], "cut.md5", sum(""), "junk.zip", zipOf("Thumbs.db"), "part.zip", zipOf("1.tif", "2.tif"))
		b.during = func(r *hotfolder.Result) error {
			delete(r.Safe, "2.tif")

			return nil
		}
		b.settle()

		b.left("_refused/T/cut.zip", "_refused/T/cut.md5", "_refused/T/reasons.txt", "_refused/T_2/junk.zip", "_refused/T_2/reasons.txt", "part.zip")
		b.says("_refused/*/reasons.txt", "cut.zip is not a whole ZIP")
	})
}

func TestAFileThatChangesOrArrivesDuringItsDeliveryStays(t *testing.T) {
	run(t, func(b *bench) {
		b.put("book/1.tif", "1", "book/2.tif", "2", "book/2.tif.md5", sum("2"))
		b.during = func(*hotfolder.Result) error {
			b.put("book/2.tif", "rescanned", "book/3.tif", "3")

			return nil
		}
		b.settle()
		b.left("book/2.tif", "book/2.tif.md5", "book/3.tif")
	})
}

func TestAFailureLeavesEverythingAndIsTriedAgainLessAndLessOften(t *testing.T) {
	run(t, func(b *bench) {
		down := errors.New("the store is down")

		b.put("a.tif", "a")
		b.during = func(*hotfolder.Result) error { return down }

		testbed.OK(b, b.sweepAfter(0))
		testbed.Equal(b, "the error is passed on", errors.Is(b.sweepAfter(quiet), down), true)

		for range 60 {
			_ = b.sweepAfter(time.Second)
		}
		testbed.Equal(b, "tries at 0, 5, 15 and 35 seconds", len(b.batches), 4)
		b.left("a.tif")

		b.during = nil
		b.settle()
		b.left()
	})
}

func TestAPermanentRefusalMovesTheWholeDelivery(t *testing.T) {
	run(t, func(b *bench) {
		b.put("a.tif", "a", "reasons.txt", "the sender's own")
		b.during = func(*hotfolder.Result) error { return fmt.Errorf("%w: the collection is closed", hotfolder.ErrRefused) }
		b.settle()

		b.left("_refused/T_B1/a.tif", "_refused/T_B1/reasons.txt", "_refused/T_B1/_reasons.txt")
		b.says("_refused/*/_reasons.txt", "the collection is closed")
	})
}

func TestTheFilesOfAnUnknownCollectionWaitWithANote(t *testing.T) {
	run(t, func(b *bench) {
		b.put("a.tif", "a")
		b.during = func(*hotfolder.Result) error { return hotfolder.ErrUnknownCollection }

		ctx, stop := context.WithCancel(b.Context())
		go func() { time.Sleep(2 * quiet); stop() }()

		testbed.OK(b, b.folder.Run(ctx))
		b.left("a.tif", "_not-delivered.txt")
		b.says("_not-delivered.txt", `no collection has the id "maps"`)

		b.during = nil
		testbed.OK(b, b.sweepAfter(time.Hour))
		b.left()
	})
}
