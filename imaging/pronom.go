package imaging

import (
	"cmp"
	"strings"
)

// The identifiers in this file are those of PRONOM, the format registry of
// The National Archives (UK), as of DROID signature file V118.

func tiffPRONOM(big, geo bool, exifVersion Text) Text {
	switch {
	case big:
		return "fmt/1917"
	case geo:
		return "fmt/155"
	default:
		exif := map[Text]Text{"0200": "x-fmt/399", "0210": "x-fmt/388", "0220": "x-fmt/387"}

		return cmp.Or(exif[exifVersion], "fmt/353")
	}
}

// jpegIdentity returns the version and PRONOM identifier of a JPEG.
func jpegIdentity(jfifVersion, exifVersion Text) (version, pronom Text) {
	if jfifVersion != "" {
		jfif := map[Text]Text{"1.00": "fmt/42", "1.01": "fmt/43", "1.02": "fmt/44"}

		return "JFIF " + jfifVersion, cmp.Or(jfif[jfifVersion], "fmt/41")
	}

	if len(exifVersion) != 4 {
		return "", "fmt/41"
	}

	version = Text("Exif " + strings.TrimPrefix(string(exifVersion[:2]), "0") + "." + strings.TrimSuffix(string(exifVersion[2:]), "0"))
	if strings.HasPrefix(string(exifVersion), "023") {
		return version, "fmt/1507"
	}

	exif := map[Text]Text{"0200": "x-fmt/398", "0210": "x-fmt/390", "0220": "x-fmt/391", "0221": "fmt/645"}

	return version, cmp.Or(exif[exifVersion], "fmt/41")
}

const codestreamPRONOM = "fmt/1794"

var jp2PRONOM = map[Text]Text{"JP2": "x-fmt/392", "JPX": "fmt/151", "JPM": "fmt/463", "JPH": "fmt/1964"}

var pngPRONOM = map[Text]Text{"1.0": "fmt/11", "1.1": "fmt/12", "1.2": "fmt/13", "APNG": "fmt/935"}

var pdfPRONOM = map[Text]Text{
	"1.0": "fmt/14", "1.1": "fmt/15", "1.2": "fmt/16", "1.3": "fmt/17", "1.4": "fmt/18",
	"1.5": "fmt/19", "1.6": "fmt/20", "1.7": "fmt/276", "2.0": "fmt/1129",

	"PDF/A-1a": "fmt/95", "PDF/A-1b": "fmt/354",
	"PDF/A-2a": "fmt/476", "PDF/A-2b": "fmt/477", "PDF/A-2u": "fmt/478",
	"PDF/A-3a": "fmt/479", "PDF/A-3b": "fmt/480", "PDF/A-3u": "fmt/481",
	"PDF/A-4": "fmt/1910", "PDF/A-4e": "fmt/1911", "PDF/A-4f": "fmt/1912",
}
