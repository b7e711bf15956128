package delivery_test

import (
	"crypto/md5"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"platen/ingest"
	"platen/ingest/checksums"
	"platen/ingest/delivery"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

// tree is files by their paths.
type tree map[string]string

func (files tree) write(tb testing.TB) string {
	tb.Helper()

	root := tb.TempDir()

	for name, content := range files {
		path := filepath.Join(root, name)
		testbed.OK(tb, os.MkdirAll(filepath.Dir(path), 0o700))
		testbed.OK(tb, os.WriteFile(path, []byte(content), 0o600))
	}

	return root
}

func sum(content string) string { return fmt.Sprintf("%x", md5.Sum([]byte(content))) }

func open(tb testing.TB, path ...string) *delivery.Delivery {
	tb.Helper()

	d, err := delivery.Open(filepath.Join(path...))
	testbed.OK(tb, err)
	tb.Cleanup(func() { testbed.OK(tb, d.Close()) })

	return d
}

// account is what became of each file. Checked and Mismatched are among Scans and Others.
type account struct{ Scans, Others, Checked, Mismatched, Skipped, Rejected, Missing []string }

func accountOf(tb testing.TB, d *delivery.Delivery) (a account) {
	tb.Helper()

	for _, file := range d.Files {
		if file.Scan {
			a.Scans = append(a.Scans, file.Path)
		} else {
			a.Others = append(a.Others, file.Path)
		}

		_, err := file.Verify()
		if _, ok := errors.AsType[*checksums.MismatchError](err); ok {
			a.Mismatched = append(a.Mismatched, file.Path)

			continue
		}
		testbed.OK(tb, err)

		if len(file.Stated) > 0 {
			a.Checked = append(a.Checked, file.Path)
		}
	}

	names := func(omissions []ingest.Omission) (all []string) {
		for _, o := range omissions {
			all = append(all, o.Name)
		}

		return all
	}
	a.Skipped, a.Rejected, a.Missing = names(d.Skipped), names(d.Rejected), names(d.Missing)

	return a
}

func list(names ...string) []string { return names }

func says(tb testing.TB, message any, want string) {
	tb.Helper()

	if !strings.Contains(fmt.Sprint(message), want) {
		tb.Errorf("got %v, want %q", message, want)
	}
}

func TestEveryFileOfAFolderIsAccountedFor(t *testing.T) {
	scan := string(specimen.Scan(1))
	root := tree{
		"book/p10.tif": scan, "book/p2.tif": scan, "book/target.tif": scan, "no extension": scan, "EMPTY.TIFF": "", "Pl\xe0nol #1.tif": scan,
		"book/Thumbs.db": "", "book/._p2.tif": scan, "__MACOSX/book/p2.tif": "", "notes.txt": "Dear library", "a\nb.tif": scan,
		"old.zip": pack(t, entry{name: "a.pdf", content: "%PDF-1.4", stored: true}),
	}.write(t)

	testbed.OK(t, os.Symlink(root, filepath.Join(root, "loop")))
	testbed.OK(t, os.Symlink("book/p2.tif", filepath.Join(root, "link.tif")))

	// The path that is given may itself be a link.
	d := open(t, root, "loop")

	testbed.Equal(t, "kind", d.Kind, "folder")
	testbed.Equal(t, "account", accountOf(t, d), account{
		Scans: list("book/p2.tif", "book/p10.tif", "EMPTY.TIFF", "no extension", "Plànol #1.tif"), Others: list("book/target.tif", "notes.txt", "old.zip"),
		Skipped: list("__MACOSX/book/p2.tif", "book/._p2.tif", "book/Thumbs.db"), Rejected: list("a\nb.tif", "link.tif", "loop"),
	})
	says(t, d.Rejected, "link.tif is a link")
}

func TestAnAbsentPathIsRefusedWithTheCause(t *testing.T) {
	_, err := delivery.Open(filepath.Join(t.TempDir(), "gone"))
	says(t, err, "gone cannot be read: no such file")
	testbed.Equal(t, "is ErrUnreadable", errors.Is(err, delivery.ErrUnreadable), true)
}

func TestAFileIsReadFromAnyOffsetBySeveralAtOnce(t *testing.T) {
	content := string(specimen.Scan(1))
	root := tree{
		"a.tif": content, "packed.zip": pack(t, entry{name: "a.tif", content: content}),
		"stored.zip": pack(t, entry{name: "a.tif", content: content, stored: true}),
	}.write(t)

	for _, name := range []string{"", "a.tif", "packed.zip", "stored.zip"} {
		file := open(t, root, name).Files[0]

		var readers sync.WaitGroup

		for _, offset := range []int{0, 1, len(content) / 2, len(content)} {
			readers.Go(func() {
				r, err := file.Open(int64(offset))
				if err != nil {
					t.Error(err)

					return
				}

				if rest, err := io.ReadAll(r); errors.Join(err, r.Close()) != nil || string(rest) != content[offset:] {
					t.Errorf("%q from %d gives %d bytes, %v", name, offset, len(rest), err)
				}
			})
		}
		readers.Wait()

		got, err := file.Verify()
		testbed.OK(t, err)
		testbed.Equal(t, "SHA-256", got, fmt.Sprintf("%x", sha256.Sum256([]byte(content))))
	}
}

func TestAFileThatGrowsAfterItWasListedFailsVerification(t *testing.T) {
	file := open(t, tree{"a.tif": "half"}.write(t)).Files[0]
	testbed.OK(t, os.WriteFile(file.Source, []byte("half and half"), 0o600))

	_, err := file.Verify()
	says(t, err, "a.tif changed")
}

func TestAListRefusesWhatDiffersAndReportsWhatIsAbsent(t *testing.T) {
	d := open(t, tree{
		"book/1.tif": "1", "book/2.tif": "damaged", "book/4.tif": "4", "Pla\u0300nol.tif": "p", "Thumbs.db": "changed",
		"MD5SUMS": sum("1") + "  ./book/1.tif\n" + sum("2") + " *book\\2.tif\n" + sum("3") + "  book/3.tif\n" + sum("p") + "  Plànol.tif\n" +
			sum("") + "  Thumbs.db\n" + sum("") + "  .DS_Store\n" + sum("") + "  MD5SUMS\n",
	}.write(t))

	testbed.Equal(t, "account", accountOf(t, d), account{
		Scans: list("book/1.tif", "book/2.tif", "book/4.tif", "Pla\u0300nol.tif"), Others: list("MD5SUMS"), Skipped: list("Thumbs.db"),
		Checked: list("book/1.tif", "Pla\u0300nol.tif"), Mismatched: list("book/2.tif"), Missing: list("book/3.tif"),
	})
	testbed.Equal(t, "warnings", d.Warnings, list("no checksum list has book/4.tif"))

	_, err := d.Files[1].Verify()
	says(t, err, "book/2.tif does not match MD5SUMS: its md5 is stated as "+sum("2")+" and found to be "+sum("damaged"))
}

func TestASidecarGoesIntoItsFile(t *testing.T) {
	root := tree{
		"a.tif": "a", "a.tif.md5": sum("a"), "b.tif": "b", "b.txt": "text", "b.md5": sum("b") + "\r\n", "c.tif": "c", "c.tif.md5": sum("c") + "  scan7.tif",
		"d.tif": "d", "d.jpg": "j", "d.md5": sum("d"), "e.tif.md5": sum("e"), "f.tif": "f", "f.tif.md5": "",
		"g.tif": "damaged", "g.md5": sum("g") + " g.tif",
	}.write(t)

	testbed.Equal(t, "the folder", accountOf(t, open(t, root)), account{
		Scans: list("a.tif", "b.tif", "c.tif", "d.jpg", "d.tif", "f.tif", "g.tif"), Others: list("b.txt", "e.tif.md5"),
		Checked: list("a.tif", "b.tif", "c.tif"), Mismatched: list("g.tif"), Skipped: list("a.tif.md5", "b.md5", "c.tif.md5", "g.md5"),
		Rejected: list("d.md5", "f.tif.md5"), Missing: list("e.tif"),
	})

	testbed.Equal(t, "one file", accountOf(t, open(t, root, "g.tif")), account{Scans: list("g.tif"), Mismatched: list("g.tif"), Skipped: list("g.md5")})
	testbed.Equal(t, "an empty sidecar", accountOf(t, open(t, root, "f.tif")), account{Scans: list("f.tif"), Rejected: list("f.tif.md5")})
}

func TestAListWithAFaultIsRejectedAndItsOtherLinesStillCount(t *testing.T) {
	d := open(t, tree{"a.tif": "damaged", "checksums.txt": sum("a") + "  a.tif\n" + sum("b")[:31] + "  b.tif\n"}.write(t))

	testbed.Equal(t, "account", accountOf(t, d), account{Scans: list("a.tif"), Mismatched: list("a.tif"), Rejected: list("checksums.txt")})
	says(t, d.Rejected, "line 2 of checksums.txt")
}

func TestOnlyTheChosenEntriesAreOpened(t *testing.T) {
	root := tree{
		"a/1.tif": "1", "b/1.tif": "1", "c.zip": "",
		"MD5SUMS": sum("1") + "  a/1.tif\n" + sum("1") + "  b/1.tif\n" + sum("") + "  c.zip\n",
	}.write(t)

	d, err := delivery.OpenWith(root, delivery.Options{Only: list("a", "MD5SUMS")})
	testbed.OK(t, err)
	testbed.Equal(t, "account", accountOf(t, d), account{Scans: list("a/1.tif"), Others: list("MD5SUMS"), Checked: list("a/1.tif")})
	testbed.OK(t, d.Close())
}

func BenchmarkOpen(b *testing.B) {
	for _, n := range []int{4_000, 40_000} {
		files, lines := tree{}, make([]string, n)

		for i := range n {
			name := fmt.Sprintf("book%d/%04d.tif", i/4000, i%4000)
			files[name], lines[i] = name, sum(name)+`  D:\scans\box\`+strings.ReplaceAll(name, "/", `\`)
		}
		files["MD5SUMS"] = strings.Join(lines, "\r\n")
		root := files.write(b)

		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if slices.ContainsFunc(open(b, root).Files, func(f delivery.File) bool { return f.Scan && len(f.Stated) != 1 }) {
					b.Fatal("a scan has no checksum")
				}
			}
		})
	}
}
