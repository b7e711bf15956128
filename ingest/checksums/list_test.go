package checksums_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"platen/ingest/checksums"
	"platen/internal/testbed"
	"platen/preservation/record"
)

const value = "0cc175b9c0f1b6a831c399e269772661"

// forms are the ways in which tools state value for "book 1/Plànol.tif", with # for the value and ^ for it in upper case.
var forms = []string{
	"#  book 1/Plànol.tif\n",
	"^ *./book 1/Pla\u0300nol.tif\r\n",
	"\ufeff; made on Monday\r\r#\tBOOK 1\\plànol.TIF\r",
	"#  book 1/Pl\xe0nol.tif",
	"#  book 1/Pl\x85nol.tif",
	"; caf\xe9\n#  book 1/Plànol.tif",
	`\#  book 1\\Plànol.tif`,
	"#  /Volumes/Scans/box/book 1/Plànol.tif",
	"#  box/book 1/Plànol.tif",
	"#  Plànol.tif",
	"MD5 (book 1/Plànol.tif) = #",
	"MD5(book 1/Plànol.tif)= #",
	"book 1/Plànol.tif: #",
	"MD5 hash of D:\\box\\book 1\\Plànol.tif:\r\n#\r\nCertUtil: -hashfile command completed successfully.\r\n",
	"MD5 hash of file book 1\\Pl?nol.tif:\r\n0c c1 75 b9 c0 f1 b6 a8 31 c3 99 e2 69 77 26 61\r\n",
	"MD5-Hash von book 1\\Plànol.tif:\r\n#\r\nCertUtil: -hashfile-Befehl wurde erfolgreich ausgeführt.\r\n",
	"\r\nAlgorithm  Hash      Path\r\n---------  ----      ----\r\nMD5        ^   \\\\nas\\box\\book 1\\Plànol.tif    \r\n\r\n",
	"Algorithm : MD5\r\nHash      : ^\r\nPath      : D:\\box\\book 1\\Pl\r\n            ànol.tif\r\n",
	"#TYPE Microsoft.Powershell.Utility.FileHash\r\n\"Algorithm\",\"Hash\",\"Path\"\r\n\"MD5\",\"^\",\"D:\\box\\book 1\\Plànol.tif\"\r\n",
	"Box 12;\n\nFile;MD5\nbook 1/Plànol.tif;#\n",
}

func filled(form string) string {
	return strings.NewReplacer("#TYPE", "#TYPE", "#", value, "^", strings.ToUpper(value)).Replace(form)
}

func TestEveryToolsListGivesTheSameResult(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(filled(forms[0]))
	testbed.OK(t, err)

	lists := []string{utf16}
	for _, form := range forms {
		lists = append(lists, filled(form))
	}

	for _, content := range lists {
		list, err := checksums.Parse("checksums.txt", []byte(content))
		testbed.OK(t, err)

		matches, _, err := list.Match(checksums.NewIndex([]string{"book 1/Plànol.tif", "book 1/other.tif", "checksums.txt"}))
		testbed.OK(t, err)
		testbed.Equal(t, content, matches, []checksums.Match{
			{Path: "book 1/Plànol.tif", Found: true, Checksum: record.Checksum{Algorithm: "md5", Value: value, Source: "checksums.txt"}},
		})
	}
}

func TestAFaultyListNamesItsLine(t *testing.T) {
	for content, want := range map[string]string{
		"":                              "holds no checksum",
		"#  a.tif\nDear library":        "line 2 of sums.txt is not a checksum",
		"#0  a.tif":                     "33 characters",
		"SHA256 (a.tif) = #":            "32 characters",
		"SHA3-256 (a.tif) = ##":         "SHA3-256, which Platen cannot compute",
		"MD5   ^   D:\\scans\\box\\...": "cut short",
		"MD5 hash of a.tif:\n":          "ends before",
		"Hash,Path\n#":                  "lacks a column",
	} {
		if _, err := checksums.Parse("sums.txt", []byte(filled(content))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", content, err, want)
		}
	}
}

func TestALineIsMatchedFromWhereItsListWasMade(t *testing.T) {
	files := checksums.NewIndex([]string{"1.tif", "a/1.tif", "a/2.tif", "b/2.tif", `back\slash.tif`})

	// An absent file has a minus sign.
	for _, c := range []struct{ list, names, want string }{
		{"MD5SUMS", `a/1.tif c/1.tif back\slash.tif`, `a/1.tif -c/1.tif back\slash.tif`},
		{"MD5SUMS", "/x/a/1.tif /x/a/2.tif /x/b/1.tif", "a/1.tif a/2.tif -b/1.tif"},
		{"MD5SUMS", `D:\a\1.tif D:\a\2.tif E:\y\b\2.tif`, "a/1.tif a/2.tif b/2.tif"},
		{"b/MD5SUMS", "1.tif 2.tif", "-b/1.tif b/2.tif"},
		{"a/MD5SUMS", "a/1.tif a/2.tif a/3.tif", "a/1.tif a/2.tif -a/3.tif"},
		{"a.md5", "1.tif 2.tif", "a/1.tif a/2.tif"},
		{"lists/a.md5", "1.tif 2.tif", "a/1.tif a/2.tif"},
		{"lists/all.md5", "../a/1.tif ../b/2.tif", "a/1.tif b/2.tif"},
		{"b/1.tif.md5", "1.tif", "-b/1.tif"},
	} {
		var content, got []string

		for name := range strings.FieldsSeq(c.names) {
			content = append(content, value+"  "+name)
		}

		list, err := checksums.Parse(c.list, []byte(strings.Join(content, "\n")))
		testbed.OK(t, err)

		matches, _, err := list.Match(files)
		testbed.OK(t, err)

		for _, m := range matches {
			got = append(got, map[bool]string{false: "-"}[m.Found]+m.Path)
		}
		testbed.Equal(t, c.list+": "+c.names, strings.Join(got, " "), c.want)
	}
}

func TestADamagedListGivesWholeChecksumsOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	files := checksums.NewIndex([]string{"book 1/Plànol.tif"})

	for range 10_000 {
		data := []byte(filled(forms[random.IntN(len(forms))] + "\n" + forms[random.IntN(len(forms))]))
		for range random.IntN(4) {
			data[random.IntN(len(data))] = "\x00\n\\/ *:\",\xff0g"[random.IntN(12)]
		}

		list, err := checksums.Parse("a.md5", data[:len(data)-random.IntN(len(data))/2])
		if err == nil && len(list.Lines) == 0 {
			t.Fatalf("%q gives neither a checksum nor an error", data)
		}

		matches, _, _ := list.Match(files)
		for _, m := range matches {
			if h := checksums.New(m.Checksum.Algorithm); h == nil || 2*h.Size() != len(m.Checksum.Value) || m.Found != (m.Path == "book 1/Plànol.tif") {
				t.Fatalf("%q gives %+v", data, m)
			}
		}
	}
}
