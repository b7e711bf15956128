package ingest

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// TagFolder is where the tag files of a bag stand among the paths of a delivery.
const TagFolder = ".bag"

const (
	// chartWords name a calibration target and nothing else, unlike the word "target".
	chartWords = `(?:colou?r[_ -]?(?:checker(?:[_ -]?sg)?|chart|target)|test[_ -]?(?:chart|target)|calibration[_ -]?(?:chart|target)|` +
		`(?:device|object)[_ -]level[_ -]target|golden[_ -]?thread|utt|it8|farbkeil|testkaart)`
	targetNumber = `(?:[_.-]?[0-9]+| [0-9]{1,3})?`

	algorithmWords = `(?:md5|sha-?(?:1|224|256|384|512))`
	listWords      = `(?:` + algorithmWords + `(?:[_-]?sums?|s)?|shasums?|checksums?|hashes)`
)

var (
	targetFolder = regexp.MustCompile(`(?i)^_?(?:targets?|calibration|` + chartWords + `s?)$`)

	// After a word and a space, "target" is part of a title, as in "Archery target".
	targetStem = regexp.MustCompile(`(?i)(?:(?:^|[_.-]|([0-9]) )target|(?:^|[_. -])` + chartWords + `|^calibration)` + targetNumber + `$`)

	checksumList = regexp.MustCompile(`(?i)(?:^|[_. -])` + listWords + `(?:\.(?:txt|csv|lst))?$|` +
		`^` + listWords + `[_. -].*[0-9].*\.txt$|\.sha$`)
)

// IsTarget reports whether an image is named as that of a calibration target,
// which is kept as an attachment and not as a page.
func IsTarget(delivered string) bool {
	folder, name := path.Split(delivered)

	return targetStem.MatchString(stemOf(name)) || slices.ContainsFunc(strings.Split(folder, "/"), targetFolder.MatchString)
}

// IsMetadataSheet reports whether a file is named as the sheet that describes the items delivered with it.
func IsMetadataSheet(delivered string) bool {
	return slices.Contains([]string{"metadata.csv", "metadata.tsv", "metadata.xlsx"}, strings.ToLower(path.Base(delivered)))
}

// IsChecksumList reports whether a file is named as a list of checksums, or as the sidecar that holds one.
func IsChecksumList(delivered string) bool { return checksumList.MatchString(path.Base(delivered)) }
