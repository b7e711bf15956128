package bagit_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/ingest/bagit"
	"platen/internal/testbed"
)

func streamed(t *testing.T, end func(*bagit.Writer)) []byte {
	spool, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	testbed.OK(t, err)
	t.Cleanup(func() { _ = spool.Close() })

	var stream bytes.Buffer

	w := bagit.NewWriter(&stream, "maps", spool)

	for _, name := range []string{"a/Plànol #1.tif", "a/100%25.tif", strings.Repeat("long/", 40) + "name.txt"} {
		_, err := w.Add(name, int64(len("content")), strings.NewReader("content"))
		testbed.OK(t, err)
	}
	end(w)

	return stream.Bytes()
}

func unpacked(t *testing.T, stream []byte) (string, error) {
	root, err := os.OpenRoot(t.TempDir())
	testbed.OK(t, err)

	defer func() { _ = root.Close() }()

	_, err = bagit.Unpack(bytes.NewReader(stream), root)

	return root.Name(), err
}

func TestAWrittenBagIsValid(t *testing.T) {
	dir, err := unpacked(t, streamed(t, func(w *bagit.Writer) {
		testbed.OK(t, w.Finish(bagit.Element{Label: "External-Description", Value: "Two\nlines"}, bagit.Element{Label: "Unsaid"}))
	}))
	testbed.OK(t, err)

	warnings, err := bagit.Validate(os.DirFS(dir))
	testbed.OK(t, err)
	testbed.Equal(t, "warnings", warnings, nil)

	info, err := os.ReadFile(filepath.Join(dir, "bag-info.txt"))
	testbed.OK(t, err)
	testbed.Equal(t, "bag-info.txt", string(info), "External-Description: Two lines\nPayload-Oxum: 21.3\n")
}

func TestABagThatIsNotWholeIsNotUnpacked(t *testing.T) {
	whole := streamed(t, func(w *bagit.Writer) { testbed.OK(t, w.Finish()) })
	untagged, _, _ := bytes.Cut(whole, []byte("maps/tagmanifest"))

	for want, stream := range map[string][]byte{
		"changed on its way":            bytes.Replace(whole, []byte("content"), []byte("contend"), 1),
		"broke off in data/a/Plànol #1": whole[:bytes.Index(whole, []byte("content"))+3],
		"broke off before its end":      untagged,
		"p1.tif is damaged":             streamed(t, func(w *bagit.Writer) { w.Fail("p1.tif is damaged") }),
	} {
		if _, err := unpacked(t, stream); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
