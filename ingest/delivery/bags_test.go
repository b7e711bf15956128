package delivery_test

import (
	"archive/zip"
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"platen/ingest/delivery"
	"platen/internal/corpus"
	"platen/internal/testbed"
	"platen/preservation/record"
)

func bag(folder, producer string, payload tree) tree {
	files := tree{
		folder + "bagit.txt":    "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n",
		folder + "bag-info.txt": "Source-Organization: " + producer + "\nCapture-Device: Zeutschel OS Q1\n",
	}

	for name, content := range payload {
		files[folder+"data/"+name] = content
		files[folder+"manifest-md5.txt"] += sum(content) + "  data/" + name + "\n"
	}

	return files
}

// zipped packs what a folder holds, and returns the ZIP's path.
func zipped(tb testing.TB, folder string) string {
	tb.Helper()

	var packed bytes.Buffer

	w := zip.NewWriter(&packed)
	testbed.OK(tb, w.AddFS(os.DirFS(folder)))
	testbed.OK(tb, w.Close())

	return filepath.Join(tree{"sent.zip": packed.String()}.write(tb), "sent.zip")
}

func TestAFaultInThePayloadOfABagConcernsOnlyThatFile(t *testing.T) {
	files := bag("bag/", "Estudi Nord", tree{"book/1.tif": "1", "book/2.tif": "2", "book/3.tif": "3", "Thumbs.db": ""})
	maps.Copy(files, tree{"bag/data/book/2.tif": "damaged", "bag/data/book/4.tif": "4", "bag/data/Thumbs.db": "changed", "bag/logo.png": ""})
	delete(files, "bag/data/book/3.tif")

	root := files.write(t)

	for _, path := range []string{filepath.Join(root, "bag"), zipped(t, filepath.Join(root, "bag")), zipped(t, root)} {
		d := open(t, path)

		testbed.Equal(t, "kind", d.Kind, "bag")
		testbed.Equal(t, "declared", d.Declared, record.Declared{Producer: "Estudi Nord", CaptureDevice: "Zeutschel OS Q1"})
		testbed.Equal(t, "account", accountOf(t, d), account{
			Scans: list("book/1.tif", "book/2.tif"), Others: list(".bag/bag-info.txt", ".bag/bagit.txt", ".bag/logo.png", ".bag/manifest-md5.txt"),
			Checked: list("book/1.tif"), Mismatched: list("book/2.tif"), Skipped: list("data/Thumbs.db"),
			Rejected: list("book/4.tif"), Missing: list("book/3.tif"),
		})
	}
}

func TestABagWithoutItsDeclarationIsRefusedAndNotReadAsAFolder(t *testing.T) {
	files := bag("", "Estudi Nord", tree{"1.tif": "1"})
	delete(files, "bagit.txt")

	_, err := delivery.Open(files.write(t))
	says(t, err, "is not a valid bag: bagit.txt is absent")
}

func TestEachBagInAFolderIsReadByItself(t *testing.T) {
	files := bag("a/", "Estudi Nord", tree{"1.tif": "1"})
	maps.Copy(files, bag("b/", "Estudi Nord", tree{"1.tif": "1"}))
	files["b/bagit.txt"] = "BagIt-Version: 2.0"

	d := open(t, files.write(t))

	testbed.Equal(t, "producer", d.Declared.Producer, "Estudi Nord")
	testbed.Equal(t, "account", accountOf(t, d), account{
		Scans: list("a/1.tif"), Others: list(".bag/a/bag-info.txt", ".bag/a/bagit.txt", ".bag/a/manifest-md5.txt"),
		Checked: list("a/1.tif"), Rejected: list("b"),
	})

	maps.Copy(files, bag("b/", "Estudi Sud", tree{"1.tif": "1"}))
	d = open(t, files.write(t))

	testbed.Equal(t, "declared by bags that differ", d.Declared, record.Declared{})
	says(t, d.Warnings, "deliver each bag by itself")
}

func TestAListInsideABagStillRefusesWhatWasDamagedBeforeBagging(t *testing.T) {
	d := open(t, bag("", "Estudi Nord", tree{"1.tif": "damaged", "MD5SUMS": sum("1") + "  1.tif\n" + sum("2") + "  2.tif\n"}).write(t))
	a := accountOf(t, d)

	testbed.Equal(t, "mismatched", a.Mismatched, list("1.tif"))
	testbed.Equal(t, "missing", a.Missing, nil)
	says(t, d.Warnings, "MD5SUMS lists what is not in the bag: 2.tif")
}

func TestTheSuitesBagsEndAsItSaysWhetherZippedOrNot(t *testing.T) {
	bags, err := filepath.Glob(filepath.Join(corpus.Dir(t), "corpus", "bags", "*", "*", "*"))
	if err != nil || len(bags) == 0 {
		t.Fatalf("the corpus has no bags: %v", err)
	}

	for _, folder := range bags {
		for _, path := range []string{folder, zipped(t, folder)} {
			d, err := delivery.Open(path)

			sound := err == nil
			if sound {
				a := accountOf(t, d)
				sound = len(a.Mismatched)+len(a.Rejected)+len(a.Missing) == 0
				testbed.OK(t, d.Close())
			}

			if sound != (filepath.Base(filepath.Dir(folder)) != "invalid") {
				t.Errorf("%s as %s: sound is %v, %v", folder, filepath.Base(path), sound, err)
			}
		}
	}
}
