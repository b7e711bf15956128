// Package schemaorg describes items and records for search engines, in
// schema.org's terms as JSON-LD. Values go in and JSON comes out; it looks nothing up.
package schemaorg

import (
	"cmp"
	"slices"

	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const vocabulary = "https://schema.org"

// Thing is an item, a record, or something that one names.
type Thing struct {
	Context string `json:"@context,omitempty"`
	Type    string `json:"@type"`
	ID      string `json:"@id,omitempty"`
	URL     string `json:"url,omitempty"`

	Name          string   `json:"name,omitempty"`
	AlternateName []string `json:"alternateName,omitempty"`
	Description   []string `json:"description,omitempty"`
	Identifier    []string `json:"identifier,omitempty"`
	SameAs        []string `json:"sameAs,omitempty"`

	Creator     []Thing `json:"creator,omitempty"`
	Contributor []Thing `json:"contributor,omitempty"`
	Publisher   []Thing `json:"publisher,omitempty"`
	Provider    []Thing `json:"provider,omitempty"`

	About            []Thing  `json:"about,omitempty"`
	SpatialCoverage  []Thing  `json:"spatialCoverage,omitempty"`
	TemporalCoverage []string `json:"temporalCoverage,omitempty"`
	DateCreated      string   `json:"dateCreated,omitempty"`
	DatePublished    string   `json:"datePublished,omitempty"`
	InLanguage       []string `json:"inLanguage,omitempty"`
	Material         []string `json:"material,omitempty"`

	License         string   `json:"license,omitempty"`
	CopyrightNotice []string `json:"copyrightNotice,omitempty"`
	IsPartOf        *Thing   `json:"isPartOf,omitempty"`
	Image           string   `json:"image,omitempty"`
	ThumbnailURL    string   `json:"thumbnailUrl,omitempty"`
}

// Item returns an item as a creative work. A date is given only if it is one in ISO 8601.
func Item(d *record.Description) Thing {
	statements := dublincore.Statements(d)
	texts := func(scheme string, codes ...string) (all []string) {
		for _, s := range statements {
			if slices.Contains(codes, s.Field.Code) && (scheme == "" || s.Scheme == scheme) {
				all = append(all, s.Text)
			}
		}

		return all
	}

	titles := texts("", "title", "alternative")
	t := Thing{
		Context: vocabulary, Type: "CreativeWork", ID: d.URL, URL: d.URL, Name: first(titles), AlternateName: titles[min(1, len(titles)):],
		Description: texts("", "description", "abstract"), Identifier: texts("", "identifier"),

		// Nothing says whether a name is a person's or a body's.
		Creator: named("Thing", d.Fields["creator"]), Contributor: named("Thing", d.Fields["contributor"]),
		Publisher: named("Thing", d.Fields["publisher"]), Provider: named("Organization", []record.Value{d.DataProvider}),

		About: named("Thing", d.Fields["subject"]), SpatialCoverage: named("Place", d.Fields["spatial"]), TemporalCoverage: texts("", "temporal"),
		DateCreated: first(texts(dublincore.SchemeW3CDTF, "created")), DatePublished: first(texts(dublincore.SchemeW3CDTF, "issued")),
		InLanguage: languages(d.Fields["language"]), Material: texts("", "medium"),

		License: profile.ReadRights(d.Fields.First("europeanaRights")).Europeana, CopyrightNotice: texts("", "rights"),
		IsPartOf: &Thing{Type: "Collection", ID: d.Collection.URL, URL: d.Collection.URL, Name: d.Collection.Title.Text()},
	}

	if len(d.Images) > 0 {
		t.Image = d.Images[0].URL
		t.ThumbnailURL = d.Images[0].ThumbnailURL
	}

	return t
}

var types = map[record.Type]string{
	record.DigitalCollection: "Collection", record.PhysicalCollection: "Collection",
	record.Institution: "Organization", record.Project: "Project", record.Service: "Service",
}

// Record returns a MICHAEL record as the nearest kind of thing.
func Record(entry record.Entry) Thing {
	r, url := entry.Record, entry.URLs[entry.Record.ID]
	t := Thing{
		Context: vocabulary, Type: types[r.Type], ID: url, URL: url, Name: r.Title().Text(), Identifier: []string{r.ID},
		AlternateName: plain(r.Fields["acronym"]), Description: plain(slices.Concat(r.Fields["description"], r.Fields["abstract"])),
		SameAs: plain(r.Fields["url"]),
	}

	if t.Type == "Collection" {
		t.About = named("Thing", r.Fields["subject"])
		t.SpatialCoverage = named("Place", r.Fields["spatial-coverage"])
		t.TemporalCoverage = plain(r.Fields["period"])
		t.InLanguage = languages(r.Fields["language"])
		t.CopyrightNotice = plain(r.Fields["legal-status"])
	}

	return t
}

func named(kind string, values []record.Value) (things []Thing) {
	for _, v := range values {
		if uri, _ := profile.WebURL(v.URI); profile.Legible([]record.Value{v}) {
			things = append(things, Thing{Type: kind, ID: uri, Name: v.Text()})
		}
	}

	return things
}

func plain(values []record.Value) (texts []string) {
	for _, v := range values {
		texts = append(texts, v.Text())
	}

	return texts
}

func languages(values []record.Value) (tags []string) {
	for _, v := range values {
		code, _ := profile.LanguageCode(v.Text())
		tags = append(tags, cmp.Or(profile.LanguageTag(code), v.Text()))
	}

	return tags
}

func first(texts []string) string { return cmp.Or(texts...) }
