package ingest_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/ingest"
	"platen/internal/testbed"
)

func owners(tb testing.TB, pattern string, paths ...string) *ingest.Owners {
	tb.Helper()

	grouping, err := ingest.ParseGrouping(pattern)
	testbed.OK(tb, err)

	scans := map[string]string{}
	for _, path := range paths {
		scans[path], _, err = grouping.Place(path)
		testbed.OK(tb, err)
	}

	return ingest.NewOwners(grouping, scans)
}

func TestAnotherFileGoesWithItsItemOrWithTheBatch(t *testing.T) {
	const books, loose, named = "book1/0001.tif book2/0001.tif", "a.tif b.tif b.jpg vol.1-a.tif", "ms1_0001.tif ms2_0001.tif"

	// The result is item|name|page, or nothing for the batch.
	for _, c := range []struct{ pattern, scans, path, want string }{
		{"", books, "book1/notes.txt", "book1|notes.txt|"},
		{"", books, "book1/0001.xml", "book1|0001.xml|0001.tif"},
		{"", books, "book1/metadata.csv", "book1|metadata.csv|"},
		{"", books, "book2/alto/0001_alto.xml", "book2|alto/0001_alto.xml|0001.tif"},
		{"", books, "book2/2024/05/notes.txt", "book2|2024/05/notes.txt|"},
		{"", books, "alto/book2/0001.xml", "book2|alto/0001.xml|0001.tif"},
		{"", books, "ocr/alto/book2/0001.xml", "book2|ocr/alto/0001.xml|0001.tif"},
		{"", books, "book1/targets/0001.tif", "book1|targets/0001.tif|"},
		{"", books, "book1.mp3", "book1|book1.mp3|"},
		{"", books, "alto/0001.xml", ""},
		{"", books, "book1/MD5SUMS", ""},
		{"", books, ".bag/book1/bag-info.txt", ""},
		{"", "book1/0001.tif", "readme.txt", ""},
		{"", "book1/0001.tif", "book2/0001.xml", ""},
		{"", "book1/0001.tif", "alto/diary/0001.xml", ""},
		{"", "book1/0001.tif", "targets/0001.tif", ""},
		{"", "book1/tiff/0001.tif book2/tiff/0001.tif", "book1/alto/0001.xml", "book1/tiff|alto/0001.xml|0001.tif"},
		{"", "book1/tiff/0001.tif book2/tiff/0001.tif", "book2/mets.xml", "book2/tiff|mets.xml|"},
		{"", "book1/tiff/0001.tif book1/jpeg/0001.jpg", "book1/alto/0001.xml", ""},
		{"", "tiff/book1/0001.tif tiff/book2/0001.tif", "alto/book1/0001.xml", "tiff/book1|alto/0001.xml|0001.tif"},
		{"", "Plànol/é.tif", "Pla\u0300nol/e\u0301.txt", "Plànol|e\u0301.txt|é.tif"},
		{"", loose, "a.txt", "a|a.txt|a.tif"},
		{"", loose, "a.alto.xml", "a|a.alto.xml|a.tif"},
		{"", loose, "b.jpg.xml", "b|b.jpg.xml|b.jpg"},
		{"", loose, "b.txt", "b|b.txt|"},
		{"", loose, "ocr/vol.1-a.txt", "vol.1-a|ocr/vol.1-a.txt|vol.1-a.tif"},
		{"", loose, "c.txt", ""},
		{"", "metadata.tif", "metadata.csv", ""},
		{"name", named, "ms1_0001.xml", "ms1|ms1_0001.xml|ms1_0001.tif"},
		{"name", named, "ms1_0002.xml", "ms1|ms1_0002.xml|"},
		{"name", named, "ms2.mp3", "ms2|ms2.mp3|"},
		{"name", named, "ms2_target.tif", "ms2|ms2_target.tif|"},
		{"name", "box/ms1_1.tif box/ms2_1.tif", "box/notes.txt", ""},
	} {
		if c.want == "" {
			c.want = "|" + c.path + "|"
		}

		localID, name, page := owners(t, c.pattern, strings.Fields(c.scans)...).Of(c.path)
		testbed.Equal(t, c.path+" among "+c.scans, localID+"|"+name+"|"+page, c.want)
	}
}

func TestTwoPathsNeverShareANameInAnItem(t *testing.T) {
	o := owners(t, "", "book1/0001.tif")

	var names []string

	for _, path := range []string{"book1/alto/0001.xml", "alto/book1/0001.xml", "alto/0001.xml", "book1/alto/0001.xml"} {
		_, name, _ := o.Of(path)
		names = append(names, name)
	}

	testbed.Equal(t, "names", names, []string{"alto/0001.xml", "alto/book1/0001.xml", "2/alto/0001.xml", "alto/0001.xml"})
}

func BenchmarkOwners(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		var scans, others []string

		for i := range n {
			scans = append(scans, fmt.Sprintf("book%d/tiff/%04d.tif", i/500, i%500))
			others = append(others, fmt.Sprintf("book%d/alto/%04d.xml", i/500, i%500))
		}

		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				o := owners(b, "", scans...)
				for _, path := range others {
					if _, _, page := o.Of(path); page == "" {
						b.Fatalf("%s accompanies no page", path)
					}
				}
			}
		})
	}
}
