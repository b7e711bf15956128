package presentation_test

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/preservation/presentation"
	"platen/preservation/record"
)

// manifest describes an item with the pages a to f.
func manifest(fields record.Fields, contents ...record.Chapter) *presentation.Manifest {
	d := &record.Description{
		ID: "01ITEM", ManifestURL: "https://example.org/iiif/items/01ITEM/manifest", Fields: fields, Contents: contents,
		Order: []string{"title", "subject"}, DigitalEdition: []string{"issued"},
	}

	for name := range strings.SplitSeq("abcdef", "") {
		d.Images = append(d.Images, record.Image{Name: name, Page: 1, Size: record.Size{Width: 9, Height: 9}, ServiceURL: "https://example.org/" + name})
	}

	return presentation.Item{Description: d, Holder: presentation.Provider{Name: record.Value{Value: "Library"}}, ThumbnailSide: 400}.Manifest()
}

func outline(ranges []*presentation.Range) (text string) {
	for _, r := range ranges {
		if r.Type == "Canvas" {
			text += path.Base(r.ID)
		} else {
			text += fmt.Sprintf("(%s:%s)", r.Label["none"][0], outline(r.Items))
		}
	}

	return text
}

func TestChaptersNestAndLastUntilTheNext(t *testing.T) {
	for contents, want := range map[string]string{
		"1b 1e":          "(1b:bcd)(1e:ef)",
		"1a 2b 3c 2d 1f": "(1a:a(2b:b(3c:c))(2d:de))(1f:f)",
		"1a 2a 2a 1a":    "(1a:(2a:a)(2a:a))(1a:abcdef)",
		"3a 1c 3d 2e":    "(3a:ab)(1c:c(3d:d)(2e:ef))",
	} {
		var chapters []record.Chapter
		for title := range strings.FieldsSeq(contents) {
			chapters = append(chapters, record.Chapter{Title: title, Level: int(title[0] - '0'), Name: title[1:], Page: 1})
		}

		testbed.Equal(t, contents, outline(manifest(nil, chapters...).Structures), want)
	}
}

func TestEveryValueIsShownAsTextInItsLanguage(t *testing.T) {
	m := manifest(record.Fields{
		"creator": {{Value: "<b>Anònim</b>"}, {Value: "\x07"}},
		"subject": {
			{Value: "Mapes", Lang: "cat"}, {Value: "Mapas", Lang: "es-419"}, {Value: "Karten", Lang: "de-CH-1996"}, {Value: "a < b", Lang: "no tag!"},
			{Value: "Maps", Lang: "en-x-1a"},
		},
		"rights": {{Value: "Còpia permesa", Lang: "ca"}},
	})

	var rows []string
	for _, pair := range m.Metadata {
		rows = append(rows, fmt.Sprintf("%s %q", pair.Label["ca"], pair.Value))
	}

	testbed.Equal(t, "metadata", rows, []string{
		`[Matèria] map["ca":["Mapes"] "de-CH":["Karten"] "en":["Maps"] "es":["Mapas"]]`, `[Matèria] map["none":["a < b"]]`,
		`[Autor] map["none":["<b>Anònim</b> "]]`, `[Gestió dels drets] map["ca":["Còpia permesa"]]`,
	})
	testbed.Equal(t, "label without a title", m.Label, presentation.Text{"none": {"01ITEM"}})
	testbed.Equal(t, "attribution", m.RequiredStatement.Value, presentation.Text{"none": {"Library", "Còpia permesa"}})
}

func TestOnlyAKnownDayIsADateToNavigateBy(t *testing.T) {
	for _, c := range []struct {
		fields record.Fields
		want   string
	}{
		{record.Fields{"created": {{Value: "1859-06-07"}}}, "1859-06-07T00:00:00Z"},
		{record.Fields{"date": {{Value: "03/04/1921", Date: "1921-04-03"}}}, "1921-04-03T00:00:00Z"},
		{record.Fields{"created": {{Value: "1992-07-25T22:30:00+02:00"}}}, "1992-07-25T22:30:00+02:00"},
		{record.Fields{"created": {{Value: "1859"}}, "date": {{Value: "2001-01-01"}}}, ""},
		{record.Fields{"created": {{Value: "[ca. 1859-06-07]"}}}, ""},
		{record.Fields{"created": {{Value: "1859-06-07"}, {Value: "1860-01-02"}}}, ""},
		{record.Fields{"issued": {{Value: "2012-05-05"}}}, ""},
	} {
		testbed.Equal(t, fmt.Sprint(c.fields), manifest(c.fields).NavDate, c.want)
	}
}

func TestRightsAreOnlyTheURIsThatIIIFTakes(t *testing.T) {
	for typed, want := range map[string]string{
		"https://creativecommons.org/licenses/by/4.0/deed.ca": "http://creativecommons.org/licenses/by/4.0/",
		"In Copyright": "http://rightsstatements.org/vocab/InC/1.0/",
		"http://www.europeana.eu/rights/unknown/": "",
		"https://example.org/terms":               "",
	} {
		for _, code := range []string{"europeanaRights", "license", "rights"} {
			testbed.Equal(t, code+" "+typed, presentation.Rights(record.Fields{code: {{Value: typed}}}), want)
		}
	}
}
