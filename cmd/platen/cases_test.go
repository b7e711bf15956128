package main

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"platen/api"
	"platen/imaging/check"
	"platen/internal/config"
	"platen/internal/corpus"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/record"
)

// eachServer runs a test against a server with the collection "maps", on each pair of database and store.
func eachServer(t *testing.T, test func(t *testing.T, s *server)) {
	t.Helper()

	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()
		test(t, s)
	})
}

func (s *server) upload(path string, flags ...string) result {
	s.tb.Helper()

	return s.platen(append([]string{"upload", path, "--collection", "maps", "--wait"}, flags...)...)
}

// holdings returns a line for each current master, in order.
func (s *server) holdings() (lines []string) {
	s.tb.Helper()

	for _, item := range s.items() {
		for _, file := range item.Files {
			lines = append(lines, fmt.Sprint(item.LocalID, ": ", file.Name, " ", file.State))
		}
	}

	return lines
}

func (s *server) receipt(batch string) (receipt api.Receipt) {
	s.tb.Helper()
	s.call("GET /batches/"+batch+"/receipt", "", &receipt)

	return receipt
}

func outcomes(receipt api.Receipt) (lines []string) {
	for _, line := range receipt.Files {
		lines = append(lines, line.Path+" "+string(line.Outcome))
	}

	return lines
}

func md5Line(content []byte, name string) string {
	return fmt.Sprintf("%x  %s\n", md5.Sum(content), name)
}

// windowsZIP packs files under the very bytes of their names, with no mark of an encoding.
func windowsZIP(tb testing.TB, files map[string][]byte) []byte {
	tb.Helper()

	var packed bytes.Buffer

	w := zip.NewWriter(&packed)

	for name, content := range files {
		entry, err := w.CreateHeader(&zip.FileHeader{Name: name, NonUTF8: true, Method: zip.Deflate})
		testbed.OK(tb, err)

		_, err = entry.Write(content)
		testbed.OK(tb, err)
	}
	testbed.OK(tb, w.Close())

	return packed.Bytes()
}

func TestANameInNFDMatchesItsListAndItsSheetInNFC(t *testing.T) {
	eachServer(t, func(t *testing.T, s *server) {
		const onDisk, typed = "Pla\u0300nol.tif", "Plànol.tif"

		files := map[string][]byte{
			onDisk: sp.Scan(1), "MD5SUMS": []byte(md5Line(sp.Scan(2), typed)), "metadata.csv": []byte("filename,title\n" + typed + ",Vila\n"),
		}
		s.upload(writeFolder(t, files)).want(exitFailed, "does not match")
		testbed.Equal(t, "with a wrong checksum", s.holdings(), nil)

		files["MD5SUMS"] = []byte(md5Line(sp.Scan(1), typed))
		s.upload(writeFolder(t, files)).want(exitDone, "1 file accepted")

		items := s.items()
		testbed.Equal(t, "one item", []any{len(items), items[0].Files[0].Name, items[0].Fields["title"][0].Value}, []any{1, onDisk, "Vila"})

		s.upload(writeFolder(t, map[string][]byte{typed: sp.Scan(1)})).want(exitDone, "already delivered")
	})
}

func TestAZIPFromWindowsOrAMacGivesTheNamesThatItsSenderSaw(t *testing.T) {
	eachServer(t, func(t *testing.T, s *server) {
		packed := windowsZIP(t, map[string][]byte{
			"Pl\x85nols/Se\xa4or\xa1a de Le\xa2n.tif": sp.Scan(1), "Pl\x85nols/Fa\x87ana.tif": sp.Scan(2),
			"Pl\x85nols/.DS_Store": {1}, "Pl\x85nols/._Fa\x87ana.tif": {1}, "__MACOSX/._x.tif": {1}, "Thumbs.db": {1},
		})

		report := s.upload(writeFolder(t, map[string][]byte{"box.zip": packed})+"/box.zip", "--json").want(exitDone).report()
		testbed.Equal(t, "names", s.holdings(), []string{"Plànols: Façana.tif ready", "Plànols: Señoría de León.tif ready"})
		testbed.Equal(t, "junk, in the report and the receipt", []int{len(report.Skipped), int(s.batches()[0].Outcomes[record.Skipped])}, []int{4, 4})
	})
}

func TestAZIPWithAnEntryOutsideItsFolderIsRefusedWhole(t *testing.T) {
	t.Parallel()

	s := startServer(t, backend.Local(t))
	s.addCollection()

	packed := windowsZIP(t, map[string][]byte{"a.tif": sp.Scan(1), "../b.tif": sp.Scan(2)})
	s.upload(writeFolder(t, map[string][]byte{"box.zip": packed})+"/box.zip").want(exitFailed, "../b.tif", "outside")
	testbed.Equal(t, "batches", len(s.batches()), 0)
}

func TestTheSameBytesUnderTwoNamesAreBothKeptAndFlagged(t *testing.T) {
	eachServer(t, func(t *testing.T, s *server) {
		report := s.upload(writeFolder(t, map[string][]byte{"b/p1.tif": sp.Scan(1), "b/p2.tif": sp.Scan(1)}), "--json").want(exitDone).report()
		testbed.Equal(t, "masters", s.holdings(), []string{"b: p1.tif ready", "b: p2.tif ready"})

		flags := func(f check.Finding) bool { return f.Path == "b/p2.tif" && strings.Contains(f.Message, "p1.tif") }
		isError := func(f check.Finding) bool { return f.Level == check.Error }

		if !slices.ContainsFunc(report.Findings, flags) || slices.ContainsFunc(report.Findings, isError) {
			t.Errorf("want a warning and no error: %+v", report.Findings)
		}
	})
}

func TestAListOrABagRefusesWhatDiffersAndReportsWhatIsAbsent(t *testing.T) {
	list := func(folder string) []byte {
		return []byte(md5Line(sp.Scan(1), folder+"good.tif") + md5Line(sp.Scan(9), folder+"changed.tif") + md5Line(sp.Scan(3), folder+"absent.tif"))
	}

	for name, files := range map[string]map[string][]byte{
		"list": {"MD5SUMS": list(""), "good.tif": sp.Scan(1), "changed.tif": sp.Scan(2)},
		"bag": {
			"bagit.txt": []byte("BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"), "manifest-md5.txt": list("data/"),
			"data/good.tif": sp.Scan(1), "data/changed.tif": sp.Scan(2),
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachServer(t, func(t *testing.T, s *server) {
				report := s.upload(writeFolder(t, files), "--json").want(exitFailed, fmt.Sprintf("%x", md5.Sum(sp.Scan(9)))).report()
				testbed.Equal(t, "rejected", names(report.Rejected), []string{"absent.tif", "changed.tif"})
				testbed.Equal(t, "masters", s.holdings(), []string{"good: good.tif ready"})

				scans := slices.DeleteFunc(outcomes(s.receipt(report.Batch)), func(line string) bool { return !strings.Contains(line, ".tif") })
				testbed.Equal(t, "the receipt", scans, []string{"absent.tif missing", "changed.tif rejected", "good.tif accepted"})
			})
		})
	}
}

func TestUploadGivesTheSuitesVerdictOnEveryBag(t *testing.T) {
	t.Parallel()

	bags, err := fs.Glob(os.DirFS(corpus.Dir(t)), "corpus/bags/*/*/*")
	if err != nil || len(bags) == 0 {
		t.Fatalf("the corpus has no bags: %v", err)
	}

	s := startServer(t, backend.Local(t))
	s.addCollection()

	for _, bag := range bags {
		want := exitDone
		if strings.Contains(bag, "/invalid/") {
			want = exitFailed
		}

		got := s.platen("upload", filepath.Join(corpus.Dir(t), bag), "--collection", "maps")
		if got.status != want || (strings.Contains(bag, "/warning/") && !strings.Contains(got.stdout, "Warning")) {
			t.Errorf("%s: exit status %d, want %d\n%s%s", bag, got.status, want, got.stdout, got.stderr)
		}
	}
}

// faultyRenderer is a vips that crashes or hangs on the files that ask for it, and notes each process that hangs.
const faultyRenderer = `#!/bin/sh
grep -q CRASH input.* && kill -SEGV $$
grep -q HANG input.* && echo $$ >> %q && exec sleep 300
exec %q "$@"
`

func TestARendererThatCrashesOrHangsCostsOnePreview(t *testing.T) {
	vips, err := exec.LookPath("vips")
	if err != nil {
		t.Skip("needs libvips")
	}

	backend.Each(t, func(t *testing.T, c config.Config) {
		hanging := filepath.Join(t.TempDir(), "pid")
		programs := writeFolder(t, map[string][]byte{"vips": fmt.Appendf(nil, faultyRenderer, hanging, vips)})
		testbed.OK(t, os.Chmod(filepath.Join(programs, "vips"), 0o700))

		s := startProcessWith(t, c, []string{"GOMAXPROCS=2", "PATH=" + programs + ":" + os.Getenv("PATH")})
		s.addCollection()

		asking := func(word string) []byte { return sp.JPEG(sp.Card(60, 40, 0), 80, sp.Segment(0xfe, []byte(word))) }
		folder := writeFolder(t, map[string][]byte{"a.jpg": asking("CRASH"), "b.jpg": asking("HANG"), "c.jpg": asking("")})
		s.platen("upload", folder, "--collection", "maps").want(exitDone)

		pids := func() []string {
			noted, _ := os.ReadFile(hanging)

			return strings.Fields(string(noted))
		}

		testbed.Eventually(t, "the others are done while one hangs", func() bool {
			return len(pids()) > 0 && slices.Equal(s.holdings(), []string{"a: a.jpg failed", "b: b.jpg received", "c: c.jpg ready"})
		})

		// This stands in for the time limit of ten minutes, which the renderer's own tests shorten. A program that fails is run twice.
		for attempt := range 2 {
			testbed.Eventually(t, "the renderer hangs", func() bool { return len(pids()) > attempt })

			pid, err := strconv.Atoi(pids()[attempt])
			testbed.OK(t, err)

			process, err := os.FindProcess(pid)
			testbed.OK(t, err)
			testbed.OK(t, process.Kill())
		}

		report := s.upload(folder, "--json").want(exitFailed, "segmentation fault", "signal: killed").report()
		testbed.Equal(t, "failed", names(report.Failed), []string{"a.jpg", "b.jpg"})

		items := s.items()
		testbed.Equal(t, "masters", [][]byte{s.master(items[0].Files[0].ID), s.master(items[1].Files[0].ID)}, [][]byte{asking("CRASH"), asking("HANG")})
	})
}
