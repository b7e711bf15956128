package bagit_test

import (
	"crypto/md5"
	"crypto/sha1"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"platen/ingest/bagit"
	"platen/internal/corpus"
	"platen/internal/testbed"
	"platen/preservation/record"
)

func TestTheConformanceSuiteGetsItsVerdicts(t *testing.T) {
	// Each warning bag is accepted, with this warning. Each invalid bag is refused for the fault that it is named after.
	said := map[string]string{
		"duplicate-file-with-different-case":                      "twice, in two spellings",
		"made-with-md5sum-tools":                                  "marks paths with *",
		"relative-path":                                           "starts paths with ./",
		"same-filename-listed-twice-with-different-normalization": "twice, in two spellings",
		"same-filename-listed-twice-with-the-same-hash":           "data/README",
		"special-system-files":                                    "lists system files",

		"baginfo-missing-encoding":                         "must be two lines",
		"bagit-with-invalid-whitespace":                    "space before a colon",
		"bom-in-bagit.txt":                                 "byte-order mark",
		"corrupt-data-file":                                "data/bare-filename does not match",
		"corrupt-tag-file":                                 "does not match tagmanifest-md5.txt",
		"extra-file-in-bag":                                "data/bar is in the bag but not in",
		"invalid-version-number":                           `version ".97"`,
		"missing-baginfo":                                  "bag-info.txt is listed",
		"missing-bagit.txt":                                "bagit.txt is absent",
		"notAllManifestsListAllFiles":                      "missingFromManifest.txt is in the bag but not in",
		"same-filename-listed-twice-with-different-hashes": "with another checksum",
	}

	bags, err := filepath.Glob(filepath.Join(corpus.Dir(t), "corpus", "bags", "*", "*", "*"))
	if err != nil || len(bags) == 0 {
		t.Fatalf("the corpus has no bags: %v", err)
	}

	for _, bag := range bags {
		verdict, want := filepath.Base(filepath.Dir(bag)), said[filepath.Base(bag)]
		warnings, err := bagit.Validate(os.DirFS(bag))

		if (err != nil) != (verdict == "invalid") || (verdict != "valid" && want == "") || !strings.Contains(fmt.Sprint(warnings, err), want) {
			t.Errorf("%s gives %q, %v; want %q", bag, warnings, err, want)
		}
	}
}

type files = map[string]string

const gone = "\x00"

func declare(version, encoding string) string {
	return "BagIt-Version: " + version + "\nTag-File-Character-Encoding: " + encoding + "\n"
}

func line(content, path string) string {
	return fmt.Sprintf("%x  %s\n", md5.Sum([]byte(content)), path)
}

// changed returns a sound bag of data/a.tif, with some changes.
func changed(changes files) fstest.MapFS {
	all := files{"bagit.txt": declare("1.0", "UTF-8"), "data/a.tif": "a", "manifest-md5.txt": line("a", "data/a.tif")}
	maps.Copy(all, changes)

	bag := fstest.MapFS{}

	for name, content := range all {
		if content != gone {
			bag[name] = &fstest.MapFile{Data: []byte(content)}
		}
	}

	return bag
}

func TestBagsAsToolsWriteThemAreValid(t *testing.T) {
	also := func(onDisk, listed string) files {
		return files{onDisk: "b", "manifest-md5.txt": line("a", "data/a.tif") + line("b", listed)}
	}

	for name, changes := range map[string]files{
		"an escaped percent sign":   also("data/100%.tif", "data/100%25.tif"),
		"an unescaped percent sign": also("data/100%25.tif", "data/100%25.tif"),
		"NFD on disk":               also("data/Pla\u0300nol.tif", "data/Plànol.tif"),
		"backslashes":               also("data/b/1.tif", `data\b\1.tif`),
		"unlisted junk":             {"data/.DS_Store": "x"},
		"bare CR and upper case":    {"manifest-md5.txt": "0CC175B9C0F1B6A831C399E269772661\tdata/a.tif\r"},
		"an unknown algorithm too":  {"manifest-blake3.txt": "?"},
		"a wrong Payload-Oxum":      {"bag-info.txt": "Payload-Oxum: 7.7"},
		"0.93 with half a manifest": {"bagit.txt": declare("0.93", "UTF-8"), "manifest-sha1.txt": ""},
		"Latin-1 names": {
			"bagit.txt": declare("0.97", "ISO-8859-1"), "data/é": "", "manifest-md5.txt": line("a", "data/a.tif") + line("", "data/\xe9"),
		},
	} {
		if _, err := bagit.Validate(changed(changes)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFaultyBagIsRefusedWithTheCause(t *testing.T) {
	listing := func(path string) files { return files{"manifest-md5.txt": line("a", "data/a.tif") + line("b", path)} }

	for want, changes := range map[string]files{
		`"../b", which is outside`:            listing("../b"),
		`"/b", which is outside`:              listing("/b"),
		`"~/b", which is outside`:             listing("~/b"),
		`"data\\..\\..\\b", which is outside`: listing(`data\..\..\b`),
		"not under data/":                     listing("bagit.txt"),
		"data/A.tif is listed":                listing("data/A.tif"),
		"never follows":                       {"manifest-md5.txt": listing("data/b")["manifest-md5.txt"], "fetch.txt": "urn:example:b 1 data/b"},
		"line 1 of fetch.txt":                 {"fetch.txt": "urn:example:b - ../b"},
		"no manifest":                         {"manifest-md5.txt": gone},
		"line 2 of manifest-md5.txt":          {"manifest-md5.txt": "\nabc data/a.tif"},
		"not in manifest-sha1.txt":            {"manifest-sha1.txt": ""},
		"does not match manifest-sha1.txt":    {"manifest-sha1.txt": fmt.Sprintf("%x data/a.tif", sha1.Sum(nil))},
		"line 2 of bag-info.txt":              {"bag-info.txt": "Title: a\nb"},
		"which Platen does not know":          {"bagit.txt": declare("1.0", "Klingon")},
	} {
		if _, err := bagit.Validate(changed(changes)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBagInfoDeclaresTheProducerAndTheDevice(t *testing.T) {
	const info = "\ufeffSource-Organization: Biblioteca\r\nproducer : Estudi\r\n\tNord\r\n\r\nCapture-Device: A:\u00a01\x00\r\nCapture-Device: B"

	bag := changed(files{"bag-info.txt": info})
	source := bagit.Source{Sizes: map[string]int64{}, Open: func(path string) (io.ReadCloser, error) { return bag.Open(path) }}

	for name, file := range bag {
		source.Sizes[name] = int64(len(file.Data))
	}

	read, err := bagit.Read(source)
	testbed.OK(t, err)
	testbed.Equal(t, "declared", read.Declared(), record.Declared{Producer: "Estudi Nord", CaptureDevice: "A: 1; B"})
}
