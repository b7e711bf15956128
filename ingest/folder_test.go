package ingest_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/ingest"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

func TestEveryFileOfAFolderIsAccountedFor(t *testing.T) {
	root := t.TempDir()

	for name, content := range map[string][]byte{
		"book/p10.tif": specimen.Scan(1), "book/p2.tif": specimen.Scan(2), "no extension": specimen.Scan(3), "EMPTY.TIFF": nil,
		"book/Thumbs.db": nil, "book/._p2.tif": specimen.Scan(4), "__MACOSX/book/p2.tif": nil, "notes.txt": []byte("Dear library"),
	} {
		path := filepath.Join(root, name)
		testbed.OK(t, os.MkdirAll(filepath.Dir(path), 0o700))
		testbed.OK(t, os.WriteFile(path, content, 0o600))
	}

	testbed.OK(t, os.Symlink(root, filepath.Join(root, "loop")))
	testbed.OK(t, os.Symlink("gone.tif", filepath.Join(root, "broken.tif")))

	d, err := ingest.ReadFolder(root)
	testbed.OK(t, err)

	var scans, skipped []string

	for _, scan := range d.Scans {
		scans = append(scans, scan.Path)
	}

	for _, omission := range d.Skipped {
		skipped = append(skipped, omission.Name)
	}

	testbed.Equal(t, "scans", scans, []string{"book/p2.tif", "book/p10.tif", "EMPTY.TIFF", "no extension"})
	testbed.Equal(t, "skipped", skipped, []string{"__MACOSX/book/p2.tif", "book/._p2.tif", "book/Thumbs.db", "loop", "notes.txt"})
	testbed.Equal(t, "rejected", d.Rejected, []ingest.Omission{{Name: "broken.tif", Reason: "broken.tif cannot be read: no such file or directory"}})
}

func TestAPathSaysWhichItemAFileBelongsTo(t *testing.T) {
	for path, want := range map[string]string{
		"a.tif": "a", "vol.1-a.tif": "vol.1-a", "box 1/book/001.tif": "box 1/book", "scan": "scan", ".tif": ".tif",
		"../a.tif": "", "/a.tif": "", "a//b.tif": "", "a\nb.tif": "", strings.Repeat("a", 252) + ".tif": "",
	} {
		if localID, _, err := ingest.Place(path); localID != want || (err == nil) != (want != "") {
			t.Errorf("%q is placed in %q, %v", path, localID, err)
		}
	}
}
