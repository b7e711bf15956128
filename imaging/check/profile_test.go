package check

import (
	"encoding/json"
	"strings"
	"testing"

	"platen/internal/testbed"
)

func TestEveryBuiltInProfileIsValidAndNamesItsEdition(t *testing.T) {
	testbed.Equal(t, "profiles", len(Profiles()), 26)

	for _, p := range Profiles() {
		own := *p
		own.Name = "our-" + p.Name

		encoded, err := json.Marshal(own)
		testbed.OK(t, err)

		parsed, err := ParseProfile(string(encoded))
		testbed.OK(t, err)
		testbed.Equal(t, p.Name, *parsed, own)

		if p.Edition == "" || p.Title == "" || ProfileNamed(p.Name) != p {
			t.Errorf("%+v", p)
		}
	}
}

func TestAnInstitutionsProfileIsReadAsPeopleWriteIt(t *testing.T) {
	p, err := ParseProfile("# Contract 12\r\nname: ours\r\n" +
		"minPpi:\u00a0300\r\nmaxPpi: 400\r\nformats: [TIF, PDF/A]\r\ncompressions: [Lossless]\r\n" +
		"colorSpaces: [eciRGB v2, sRGB]\r\niccProfiles: [Scanner 3]\r\nblank: {off: true}\r\nduplicates:\r\n\twithinPages: 5\r\n")
	testbed.OK(t, err)
	testbed.Equal(t, "profile", *p, Profile{
		Name: "ours", MinPPI: 300, MaxPPI: 400, Formats: []string{"tiff", "pdfa"}, Compressions: []string{"lossless"},
		ColorSpaces: []string{"ecirgb-v2", "srgb"}, ICCProfiles: []string{"Scanner 3"},
		Blank: BlankRule{Off: true}, Duplicates: DuplicateRule{WithinPages: 5},
	})

	testbed.Equal(t, "118 to the centimetre", found(p, []Page{master("a.tif", ppi(299.72), described("scanner_3"))}), nil)
	testbed.Equal(t, "too fine", found(p, []Page{master("a.tif", ppi(600), described("sRGB"))}), []string{"a.tif resolution: 600 ppi"})
}

func TestAFaultyProfileIsRefusedWithTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                        "name is",
		"name: none":                              "is taken",
		"name: metamorfoze-light":                 "is taken",
		"name: a\nminDpi: 300":                    `unknown field "minDpi"`,
		"name: a\nblank: {of: true}":              `unknown field "of"`,
		"name: a\nminPpi: high":                   "line 2: the value is of the wrong kind",
		"name: a\nminPpi: .nan":                   "minPpi is NaN",
		"name: a\nminPpi: 400\nmaxPpi: 300":       "below minPpi",
		"name: a\nbitsPerChannel: [24]":           "one channel",
		"name: a\nformats: [gif]":                 `"gif", which is not one of tiff`,
		"name: a\nduplicates: {withinPages: 999}": "from 0 to 200",
		"name: &n a\ntitle: *n":                   "alias",
		"name: a\n---\nname: b":                   "more than one",
		strings.Repeat("#", MaxProfileBytes+1):    "longer than",
	} {
		if _, err := ParseProfile(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestColourSpacesAreKnownByTheirDescriptions(t *testing.T) {
	for want, descriptions := range map[string][]string{
		"srgb":           {"sRGB IEC61966-2.1", "sRGB2014", "sRGB built-in", "GIMP built-in sRGB", "c2", "sRGB-elle-V2-srgbtrc.icc"},
		"adobe-rgb":      {"Adobe RGB (1998)", "Compatible with Adobe RGB (1998)", "AdobeRGB1998", "Nikon Adobe RGB 4.0.0.3000"},
		"prophoto":       {"ProPhoto RGB", "ROMM-RGB", "ROMM RGB: ISO 22028-2:2013"},
		"ecirgb-v2":      {"eciRGB v2", "eciRGB v2 ICCv4", "eciRGB_v2"},
		"gray-gamma-2.2": {"Gray Gamma 2.2", "Generic Gray Gamma 2.2 Profile", "EPSON  Gray - Gamma 2.2"},
		"": {
			"Generic RGB Profile", "ECI-RGB.icc", "Gray Gamma 1.8", "Dot Gain 20%", "GIMP built-in D65 Grayscale with sRGB TRC",
			"GIMP built-in Linear sRGB", "sRGB-elle-V2-g10.icc", "Linear ProPhoto RGB", "Adobe Wide Gamut RGB",
		},
	} {
		for _, description := range descriptions {
			testbed.Equal(t, description, spaceDescribedAs(description), want)
		}
	}
}
