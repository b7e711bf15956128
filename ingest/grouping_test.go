package ingest_test

import (
	"strings"
	"testing"

	"platen/ingest"
	"platen/internal/testbed"
)

func TestAPatternFindsTheItemInAName(t *testing.T) {
	for _, c := range []struct{ pattern, path, want string }{
		{"", "ms2043_0001.tif", "ms2043_0001"},
		{"", "box/book/ms_1.tif", "box/book"},
		{"{item}_{page}", "ms_2043_0001.tif", "ms_2043"},
		{"{item}_{page}", "ms2043_003V.TIF", "ms2043"},
		{"{item}_{page}", "box/ms2043_12a.tif", "box/ms2043"},
		{"{item}_{page}", "ms2043/ms2043_1.tif", "ms2043"},
		{"{item}_{page}", "box/Pla\u0300nol/Plànol_1.tif", "box/Pla\u0300nol"},
		{"{item}_{page}", "ms2043_cover.tif", "ms2043_cover"},
		{"{item}_{page}", "box/0001.tif", "box"},
		{"{item}_{page}", "box/.._1.tif", "box"},
		{" {Item}{PAGE} ", "ms0012.tif", "ms"},
		{"*_{item}_p{page}*", "bnc_ms_7_P001_master.tif", "ms_7"},
		{"{page} ({item})", "12 (vol.1).tif", "vol.1"},
		{"{item}_pàg{page}", "a_pa\u0300g1.tif", "a"},
		{"name", "Diari 1923 - 004.jpg", "Diari 1923"},
		{"name", "vol.1.002.tif", "vol.1"},
		{"name", "0001.tif", "0001"},
	} {
		grouping, err := ingest.ParseGrouping(c.pattern)
		testbed.OK(t, err)

		if localID, name, err := grouping.Place(c.path); localID != c.want || !strings.HasSuffix(c.path, name) || err != nil {
			t.Errorf("%q places %q in %q as %q, %v; want %q", c.pattern, c.path, localID, name, err, c.want)
		}
	}
}

func TestABadPatternIsRefusedWithTheCause(t *testing.T) {
	for pattern, want := range map[string]string{
		"{page}": "has no {item}", "folder": "has no {item}", "{item}_{side}": "{side}", "{item}_{page": "has {,", "{item}{item}": "twice",
		"{page}{item}": "separator", "{item}/{page}": "slash", "{item}_{page}.tif": "leave out .tif", "{item}" + strings.Repeat("*", 300): "255 bytes",
	} {
		if _, err := ingest.ParseGrouping(pattern); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", pattern, err, want)
		}
	}
}

func TestFilesAreKnownByTheirNames(t *testing.T) {
	for _, c := range []struct {
		is      func(string) bool
		yes, no []string
	}{
		{
			ingest.IsTarget,
			[]string{"target.tif", "b/ms1_Target_02.tif", "ms1 target.tif", "Targets/1.tif", "calibration/monday/1.tif", "a ColorChecker SG.tif", "UTT3.jp2"},
			[]string{"Target practice 1943.tif", "Archery target.tif", "Target 1943.tif", "butt.tif", "target range/1.tif", "targets.d/1.tif"},
		},
		{ingest.IsMetadataSheet, []string{"metadata.csv", "a/Metadata.XLSX", "metadata.tsv"}, []string{"metadata.xml", "old metadata.csv"}},
		{
			ingest.IsChecksumList,
			[]string{"MD5SUMS", "a/SHA256SUMS.txt", "a.tif.md5", "a.SHA512", "checksums.txt", "manifest-md5.txt", "b_md5.txt", "md5_b12.txt", "hashes.csv"},
			[]string{"md5.tif", "notes.txt", "cmd5.txt", "checksums explained.txt", "md5/a.txt", "SHA256SUMS.asc"},
		},
	} {
		for want, paths := range map[bool][]string{true: c.yes, false: c.no} {
			for _, path := range paths {
				testbed.Equal(t, path, c.is(path), want)
			}
		}
	}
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
