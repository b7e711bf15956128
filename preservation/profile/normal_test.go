package profile_test

import (
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func TestRightsAreReadAsPeoplePasteThem(t *testing.T) {
	const (
		bySA = "http://creativecommons.org/licenses/by-sa/4.0/"
		mark = "http://creativecommons.org/publicdomain/mark/1.0/"
		inC  = "http://rightsstatements.org/vocab/InC/1.0/"
	)

	for typed, want := range map[string]string{
		bySA: bySA,
		"https://creativecommons.org/licenses/by-sa/4.0":              bySA,
		"https://creativecommons.org/licenses/by-sa/4.0/deed.ca":      bySA,
		"https://creativecommons.org/licenses/by-sa/4.0/legalcode.es": bySA,
		" <creativecommons.org/licenses/BY-SA/4.0/?ref=chooser-v1>. ": bySA,
		"CC BY-SA 4.0":               bySA,
		"cc-by-sa-4.0":               bySA,
		"CC BY SA 4.0 International": bySA,
		"https://creativecommons.org/licenses/by-nc/3.0/es/deed.es_ES": "http://creativecommons.org/licenses/by-nc/3.0/es/",
		"CC BY 2.5 ES": "http://creativecommons.org/licenses/by/2.5/es/",
		"https://creativecommons.org/publicdomain/mark/1.0/deed.ca": mark,
		"Public Domain Mark": mark,
		"CC0 1.0":            "http://creativecommons.org/publicdomain/zero/1.0/",
		"https://rightsstatements.org/page/InC/1.0/?language=es": inC,
		"In Copyright":                                            inC,
		"noc-oklr":                                                "http://rightsstatements.org/vocab/NoC-OKLR/1.0/",
		"http://www.europeana.eu/rights/rr-f/":                    inC,
		"https://www.europeana.eu/rights/rr-p":                    inC,
		"http://www.europeana.eu/rights/unknown/":                 "",
		"http://rightsstatements.org/vocab/UND/1.0/":              "",
		"http://creativecommons.org/licenses/by/4.0/es/":          "",
		"http://creativecommons.org/licenses/by/2.1/":             "",
		"http://creativecommons.org.example.org/licenses/by/4.0/": "",
		"CC BY":         "", // which version?
		"public domain": "", // the Mark, or CC0?
	} {
		testbed.Equal(t, typed, profile.ReadRights(record.Value{Value: typed}).Europeana, want)
	}
}

func TestRightsProblemsSayWhatToDo(t *testing.T) {
	for typed, want := range map[string]struct {
		level record.Level
		says  string
	}{
		"http://www.europeana.eu/rights/rr-f/":                            {record.Warning, "/InC/"},
		"http://www.europeana.eu/rights/unknown/":                         {record.Error, "/CNE/"},
		"http://www.europeana.eu/rights/out-of-copyright-non-commercial/": {record.Error, "/NoC-NC/"},
		"http://rightsstatements.org/vocab/UND/1.0/":                      {record.Error, "InC-EDU"},
	} {
		got := profile.CheckItemValues(record.Fields{"europeanaRights": {{Value: typed}}})
		if len(got) != 1 || got[0].Level != want.level || !strings.Contains(got[0].Message, want.says) {
			t.Errorf("%s: %+v", typed, got)
		}
	}
}

func TestEveryOfferedStatementIsAccepted(t *testing.T) {
	offered := profile.CheckItemValues(record.Fields{"europeanaRights": {{Value: "?"}}})[0].Args["Choices"]

	for choice := range strings.SplitSeq(offered, ", ") {
		if profile.ReadRights(record.Value{Value: choice}).Europeana == "" {
			t.Errorf("%q is offered and refused", choice)
		}
	}
}

func TestNormalForms(t *testing.T) {
	for name, c := range map[string]struct {
		read func(string) (string, bool)
		want map[string]string
	}{
		"language": {profile.LanguageCode, map[string]string{
			"cat": "cat", "ca": "cat", "Català": "cat", "fra": "fre", "fr": "fre", "FRE": "fre", "French": "fre", "francés": "fre",
			"castellà": "spa", "Nederlands": "dut", "eesti": "est", "llatí": "lat", "en-GB": "eng", "grc": "grc", "zxx": "zxx",
			"mul": "mul", "Klingonish": "", "cat ; spa": "",
		}},
		"country": {profile.CountryCode, map[string]string{
			"ES": "ES", "es": "ES", "ESP": "ES", "Espanya": "ES", "Estonia": "EE", "Nederland": "NL", "XX": "", "EU": "", "Catalunya": "",
		}},
		"type": {profile.DCMIType, map[string]string{
			"text": "Text", "Texto": "Text", "IMATGE": "Image", "Still Image": "StillImage", "so": "Sound",
			"http://purl.org/dc/dcmitype/Image": "Image", "Postal": "",
		}},
		"media type": {profile.MediaType, map[string]string{"Imatge/jpeg": "image/jpeg", "image/TIF": "image/tiff", "b/n": "", "20 x 25 cm": ""}},
		"URL": {profile.WebURL, map[string]string{
			"http://example.org/record=b18~S13*cat": "http://example.org/record=b18~S13*cat",
			"https://example.org/plànol?a[]=1%#x#y": "https://example.org/pl%C3%A0nol?a%5B%5D=1%25#x%23y",
			"http://example.org and more":           "", "javascript:alert(1)": "", "http://": "", "http://a:b:c/": "",
		}},
	} {
		for typed, want := range c.want {
			got, ok := c.read(typed)
			if ok != (want != "") || (ok && got != want) {
				t.Errorf("%s %q reads as %q, %v; want %q", name, typed, got, ok, want)
			}
		}
	}
}

func TestOnlyRealDatesAreW3CDTF(t *testing.T) {
	for typed, want := range map[string]bool{
		"1484": true, "1936-07": true, "2012-02-29": true, "2012-02-29T10:00:00+01:00": true,
		"2013-02-29": false, "1936-1939": false, "[ca. 1484]": false, "0000": false, "984": false, "2012-02-29T1:00:00Z": false,
	} {
		testbed.Equal(t, typed, profile.IsW3CDTF(typed), want)
	}
}
