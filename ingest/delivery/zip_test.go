package delivery_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/ingest/delivery"
	"platen/internal/testbed"
)

// entry goes into a ZIP. With lie set it is stored, under the header that lie leaves.
type entry struct {
	name, content string
	stored        bool
	lie           func(*zip.FileHeader)
}

func pack(tb testing.TB, entries ...entry) string {
	tb.Helper()

	var packed bytes.Buffer

	w := zip.NewWriter(&packed)

	for _, e := range entries {
		header, create := &zip.FileHeader{Name: e.name, Method: zip.Deflate}, w.CreateHeader

		if size := uint64(len(e.content)); e.stored || e.lie != nil {
			header.Method, header.CRC32, header.CompressedSize64, header.UncompressedSize64 = zip.Store, crc32.ChecksumIEEE([]byte(e.content)), size, size
			create = w.CreateRaw
		}

		if e.lie != nil {
			e.lie(header)
		}

		body, err := create(header)
		testbed.OK(tb, err)

		_, err = io.WriteString(body, e.content)
		testbed.OK(tb, err)
	}
	testbed.OK(tb, w.Close())

	return packed.String()
}

func packNames(tb testing.TB, names ...string) string {
	tb.Helper()

	entries := make([]entry, len(names))
	for i, name := range names {
		entries[i] = entry{name: name, stored: true}
	}

	return pack(tb, entries...)
}

func TestTheTopFolderOfAZIPIsDroppedOnlyWhenItWrapsADelivery(t *testing.T) {
	for _, c := range []struct{ zip, entries, want string }{
		{"box12.zip", "box12/ box12/a/1.tif box12/b.tif __MACOSX/box12/._b.tif", "a/1.tif b.tif"},
		{"Box12 (1).ZIP", `box12\ box12\a\1.tif`, "a/1.tif"},
		{"upload", "./a/1.tif ./b.tif", "a/1.tif b.tif"},
		{"monday.zip", "box12/a/1.tif", "box12/a/1.tif"},
		{"book1.zip", "book1/p10.tif book1/p2.tif", "book1/p2.tif book1/p10.tif"},
		{"book1.zip", "book1/p1.tif book1/alto/p1.xml book1/targets/1.tif", "book1/p1.tif"},
	} {
		d := open(t, tree{c.zip: packNames(t, strings.Fields(c.entries)...)}.write(t), c.zip)

		testbed.Equal(t, "kind", d.Kind, "zip")
		testbed.Equal(t, c.entries, accountOf(t, d).Scans, strings.Fields(c.want))
	}
}

func TestADocumentThatIsAZIPInsideIsOneFile(t *testing.T) {
	for name, first := range map[string]string{"metadata.xlsx": "anything", "book": "mimetype", "letter": "[Content_Types].xml"} {
		d := open(t, tree{name: packNames(t, first, "cover.jpg")}.write(t), name)

		testbed.Equal(t, name, accountOf(t, d), account{Others: list(name)})
	}
}

func TestNamesInAZIPAreAsTheSenderSawThem(t *testing.T) {
	unicodePath := func(of, name string) func(*zip.FileHeader) {
		return func(h *zip.FileHeader) {
			h.Extra = append(binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, byte(5 + len(name)), 0, 1}, crc32.ChecksumIEEE([]byte(of))), name...)
		}
	}

	for _, c := range []struct {
		entry                   entry
		encoding, want, warning string
	}{
		{entry: entry{name: "Plànol.tif"}, encoding: "cp866", want: "Plànol.tif"},
		{entry: entry{name: "Pla\u0300nol.tif", stored: true}, want: "Pla\u0300nol.tif"},
		{entry: entry{name: "?.tif", lie: unicodePath("?.tif", "図.tif")}, want: "図.tif"},
		{entry: entry{name: "new.tif", lie: unicodePath("old.tif", "図.tif")}, want: "new.tif"},
		{entry: entry{name: "Pl\x85nol.tif"}, want: "Plànol.tif", warning: "cp850 was assumed"},
		{entry: entry{name: "D\x85m.tif"}, encoding: "852", want: "Dům.tif"},
		{entry: entry{name: "\x95\x5c.tif"}, encoding: "Shift_JIS", want: "表.tif"},
	} {
		d, err := delivery.OpenWith(filepath.Join(tree{"a.zip": pack(t, c.entry)}.write(t), "a.zip"), delivery.Options{NameEncoding: c.encoding})
		testbed.OK(t, err)
		testbed.Equal(t, "names", accountOf(t, d).Scans, list(c.want))
		says(t, d.Warnings, cmp.Or(c.warning, "[]"))
		testbed.OK(t, d.Close())
	}
}

func TestAnUnfitZIPIsRefusedWithTheCause(t *testing.T) {
	lying := func(lie func(*zip.FileHeader)) string { return pack(t, entry{name: "a.tif", content: "a", lie: lie}) }
	two := pack(t, entry{name: "a.tif", content: "a"}, entry{name: "b.tif", content: "a"})

	// patch overwrites bytes of the last record with a signature.
	patch := func(signature string, offset int, with string) string {
		at := strings.LastIndex(two, signature) + offset

		return two[:at] + with + two[at+len(with):]
	}

	for _, c := range [][2]string{
		{packNames(t, "../a.tif"), "points outside"},
		{packNames(t, `a\..\..\b.tif`), "points outside"},
		{packNames(t, "/a.tif"), "points outside"},
		{packNames(t, `C:\a.tif`), "points outside"},
		{packNames(t, "é.tif", "e\u0301.tif"), "two entries named"},
		{lying(func(h *zip.FileHeader) { h.SetMode(fs.ModeSymlink) }), "a.tif, which is a link"},
		{lying(func(h *zip.FileHeader) { h.Flags = 1 }), "encrypted"},
		{lying(func(h *zip.FileHeader) { h.Method = 9 }), "Deflate64"},
		{lying(func(h *zip.FileHeader) { h.Method = 14 }), "method 14"},
		{lying(func(h *zip.FileHeader) { h.UncompressedSize64 = delivery.ZIPRatioFrom + 1 }), "the limit is 200 times"},
		{lying(func(h *zip.FileHeader) { h.UncompressedSize64 = 1<<64 - 1 }), "more than 4 TiB"},
		{patch("PK\x01\x02", 42, "\x00\x00\x00\x00"), "overlap"},
		{patch("PK\x01\x02", 42, "\x07\x00\x00\x00"), "b.tif is not where"},
		{patch("PK\x05\x06", 4, "\x01"), "split"},
		{two[:len(two)-30], "not a whole ZIP"},
		{"", "not a whole ZIP"},
	} {
		_, err := delivery.Open(filepath.Join(tree{"a.zip": c[0]}.write(t), "a.zip"))
		says(t, err, c[1])
		says(t, err, "a.zip ")
	}
}

func TestTooManyEntriesAreRefusedWhetherAnnouncedOrNot(t *testing.T) {
	one := packNames(t, "a")
	start, end := strings.Index(one, "PK\x01\x02"), strings.Index(one, "PK\x05\x06")

	end64 := binary.LittleEndian.AppendUint64([]byte("PK\x06\x06"+strings.Repeat("\x00", 28)), delivery.MaxZIPEntries+1)
	locator := binary.LittleEndian.AppendUint64([]byte("PK\x06\x07\x00\x00\x00\x00"), uint64(end))

	for _, content := range []string{
		one[:end] + string(end64) + strings.Repeat("\x00", 16) + string(locator) + "\x01\x00\x00\x00" + one[end:],
		one[:start] + strings.Repeat(one[start:end], delivery.MaxZIPEntries+10_000) + one[end:],
	} {
		_, err := delivery.Open(filepath.Join(tree{"a.zip": content}.write(t), "a.zip"))
		says(t, err, "more than 250000 entries")
	}
}

func TestAZIP64AndABlankScanAreWithinTheLimits(t *testing.T) {
	entries := []entry{{name: "blank.tif", content: strings.Repeat("\xff", 8<<20)}}
	testbed.Equal(t, "blank", accountOf(t, open(t, tree{"a.zip": pack(t, entries...)}.write(t), "a.zip")), account{Scans: list("blank.tif")})

	for i := range 1 << 16 {
		entries = append(entries, entry{name: fmt.Sprintf("%d.tif", i), stored: true})
	}
	testbed.Equal(t, "files", len(open(t, tree{"a.zip": pack(t, entries...)}.write(t), "a.zip").Files), len(entries))
}

func TestADamagedEntryConcernsOnlyItself(t *testing.T) {
	d := open(t, tree{"a.zip": pack(t,
		entry{name: "crc.tif", content: "abc", lie: func(h *zip.FileHeader) { h.CRC32 = 7 }},
		entry{name: "garbled.txt", content: "\xff\xff", lie: func(h *zip.FileHeader) { h.Method = zip.Deflate }},
		entry{name: "good.tif", content: "abc"},
		entry{name: "long.tif", content: "abc", lie: func(h *zip.FileHeader) { h.UncompressedSize64 = 2 }},
		entry{name: "short.tif", content: "abc", lie: func(h *zip.FileHeader) { h.UncompressedSize64 = 4 }},
	)}.write(t), "a.zip")

	testbed.Equal(t, "mismatched", accountOf(t, d).Mismatched, list("crc.tif", "garbled.txt", "long.tif", "short.tif"))

	_, err := d.Files[0].Verify()
	says(t, err, "crc.tif does not match a.zip: its crc-32 is stated as 00000007 and found to be 352441c2")
}

func TestAListBesideAZIPChecksItOrItsContents(t *testing.T) {
	packed := pack(t, entry{name: "a.tif", content: "a"})
	root := tree{
		"good.zip": packed, "good.zip.md5": sum(packed), "bad.zip": packed, "MD5SUMS": sum("other") + "  bad.zip",
		"box.zip": packed, "box.md5": sum("a") + "  a.tif\n" + sum("b") + "  b.tif\n",
	}.write(t)

	testbed.Equal(t, "good", accountOf(t, open(t, root, "good.zip")), account{Scans: list("a.tif"), Skipped: list("good.zip.md5")})
	testbed.Equal(t, "contents", accountOf(t, open(t, root, "box.zip")),
		account{Scans: list("a.tif"), Others: list("box.md5"), Checked: list("a.tif"), Missing: list("b.tif")})

	_, err := delivery.Open(filepath.Join(root, "bad.zip"))
	says(t, err, "bad.zip does not match MD5SUMS")
}

func TestNoDamageToAZIPPassesOffOtherBytes(t *testing.T) {
	content := strings.Repeat("a scan ", 20)
	sound := pack(t, entry{name: "a/1.tif", content: content}, entry{name: "b\x85", content: content, stored: true})
	path, random := filepath.Join(t.TempDir(), "a.zip"), rand.New(rand.NewPCG(4, 4))

	want, err := open(t, tree{"a.tif": content}.write(t)).Files[0].Verify()
	testbed.OK(t, err)

	for range 3000 {
		damaged := []byte(sound)
		for range 1 + random.IntN(3) {
			damaged[random.IntN(len(damaged))] = []byte{0, 0xff, byte(random.Uint32())}[random.IntN(3)]
		}
		testbed.OK(t, os.WriteFile(path, damaged, 0o600))

		d, err := delivery.Open(path)
		if err != nil {
			continue
		}

		for _, file := range d.Files {
			if got, err := file.Verify(); err == nil && got != want {
				t.Fatalf("%q of %q passes with other bytes", file.Path, damaged)
			}
		}
		testbed.OK(t, d.Close())
	}
}
