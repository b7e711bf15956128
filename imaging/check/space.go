package check

import (
	"regexp"
	"strings"
	"unicode"

	"platen/imaging"
)

// space is a colour space that a profile can ask for.
type space struct {
	name, title string
	model       imaging.Text
	described   *regexp.Regexp // matches a squeezed ICC description
}

// spaces knows each space by the descriptions of its maker's profile and of the free equivalents.
var spaces = []space{
	{"gray-gamma-2.2", "Gray Gamma 2.2", imaging.Gray, regexp.MustCompile(`^(generic|epson)?gr[ae]y(scale)?(gamma22|.*g22(icc)?$)`)},
	{"srgb", "sRGB", imaging.RGB, regexp.MustCompile(`^(gimpbuiltin|artifexsoftware|nikon|epson|rtv[24]|rt)?srgb|^c2(ci)?$|^urgb$|^iec6196621`)},
	{"adobe-rgb", "Adobe RGB (1998)", imaging.RGB, regexp.MustCompile(`adobergb|^a98c?$|^clayrgb|^oprgb`)},
	{"prophoto", "ProPhoto RGB", imaging.RGB, regexp.MustCompile(`prophoto|^romm|^largergb`)},
	{"ecirgb-v2", "eciRGB v2", imaging.RGB, regexp.MustCompile(`ecirgbv2`)},
}

// otherCurve marks a profile that has a space's primaries but not its tone curve.
var otherCurve = regexp.MustCompile(`linear|g10(icc)?$|labl(icc)?$|rec709`)

// spaceDescribedAs returns the name of the space that an ICC description stands for, or "".
func spaceDescribedAs(description string) string {
	squeezed := squeeze(description)

	for _, s := range spaces {
		if s.described.MatchString(squeezed) && !otherCurve.MatchString(squeezed) {
			return s.name
		}
	}

	return ""
}

func spaceNamed(name string) space {
	for _, s := range spaces {
		if s.name == name {
			return s
		}
	}

	return space{name: name, title: name}
}

func spaceNames() []string {
	var names []string
	for _, s := range spaces {
		names = append(names, s.name)
	}

	return names
}

// squeeze keeps the letters and digits of a name, in lower case.
func squeeze(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}

		return -1
	}, name)
}
