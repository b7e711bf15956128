// Package presentation encodes items as manifests and digital collections as
// collections of the IIIF Presentation API 3.0. Values go in and JSON comes
// out; it looks nothing up.
package presentation

import (
	"slices"
	"strings"
	"unicode"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// Context identifies the API.
const Context = "http://iiif.io/api/presentation/3/context.json"

const noLanguage = "none"

// Labels that are no field's. They are model-translated.
var (
	attributionLabel = Text{"en": {"Attribution"}, "ca": {"Atribució"}, "es": {"Atribución"}, "nl": {"Naamsvermelding"}, "et": {"Viide allikale"}}
	masterLabel      = Text{"en": {"Master"}, "ca": {"Fitxer màster"}, "es": {"Archivo máster"}, "nl": {"Masterbestand"}, "et": {"Arhiivifail"}}
)

// Text is a language map.
type Text map[string][]string

// Pair is a labelled value.
type Pair struct {
	Label Text `json:"label"`
	Value Text `json:"value"`
}

// Resource names anything, and is the start of all that is described.
type Resource struct {
	Context string `json:"@context,omitempty"`
	ID      string `json:"id"`
	Type    string `json:"type"`
	Label   Text   `json:"label,omitempty"`
	Format  string `json:"format,omitempty"`
	Profile string `json:"profile,omitempty"`
	Width   int    `json:"width,omitempty"`
	Height  int    `json:"height,omitempty"`

	Service  []Resource `json:"service,omitempty"`
	Homepage []Resource `json:"homepage,omitempty"`
}

// Described is what a manifest and a collection both say.
type Described struct {
	Resource

	Summary           Text       `json:"summary,omitempty"`
	Metadata          []Pair     `json:"metadata,omitempty"`
	RequiredStatement *Pair      `json:"requiredStatement,omitempty"`
	Provider          []Resource `json:"provider,omitempty"`
	SeeAlso           []Resource `json:"seeAlso,omitempty"`
	PartOf            []Resource `json:"partOf,omitempty"`
}

// Provider is the institution that holds the originals. The zero Provider is none.
type Provider struct {
	Name record.Value
	URL  string // of its record's page, if it has one
}

// agent returns the provider of a collection. One that is only a name is identified within that collection.
func (p Provider) agent(collectionURL string) []Resource {
	name := textOf(p.Name)

	switch {
	case name == nil:
		return nil
	case p.URL == "":
		return []Resource{{ID: collectionURL + "#provider", Type: "Agent", Label: name}}
	default:
		return []Resource{{ID: p.URL + "#agent", Type: "Agent", Label: name, Homepage: homepage(p.URL, name)}}
	}
}

func homepage(url string, label Text) []Resource {
	return []Resource{{ID: url, Type: "Text", Label: label, Format: "text/html"}}
}

// textOf returns the legible values by language, or nil if there are none.
func textOf(values ...record.Value) (text Text) {
	for _, v := range values {
		if !profile.Legible([]record.Value{v}) {
			continue
		}

		if text == nil {
			text = Text{}
		}

		lang := languageOf(v)
		text[lang] = append(text[lang], plain(v.Text()))
	}

	return text
}

func neutral(text string) Text { return textOf(record.Value{Value: text}) }

// titleOf returns a label, which everything must have.
func titleOf(titles []record.Value, fallback string) Text {
	if label := textOf(titles...); label != nil {
		return label
	}

	return neutral(fallback)
}

// languageOf returns a value's key in a language map. IIIF's schema takes no digits there, so es-419 becomes es.
func languageOf(v record.Value) string {
	tag := profile.LanguageTag(v.Lang)
	if digit := strings.IndexFunc(tag, unicode.IsDigit); digit >= 0 {
		tag = tag[:max(0, strings.LastIndex(tag[:digit], "-"))]
	}

	// A subtag of one letter only announces the ones after it.
	if last := strings.LastIndex(tag, "-"); last == len(tag)-2 {
		tag = tag[:max(0, last)]
	}

	if tag == "" || tag == "und" {
		return noLanguage
	}

	return tag
}

// plain keeps a viewer from taking a text for HTML, in the way that section 4.5 recommends.
func plain(text string) string {
	if strings.HasPrefix(text, "<") && strings.HasSuffix(text, ">") {
		return text + " "
	}

	return text
}

// pairsOf returns a field's values under its label. A viewer shows one language of a pair, and would hide
// the values that have none behind those that have one, so they make a pair of their own.
func pairsOf(field *profile.Field, values []record.Value) (pairs []Pair) {
	if field == nil || field.Private {
		return nil
	}

	label := Text{}
	for lang, name := range field.Labels {
		label[lang] = []string{name}
	}

	value := textOf(values...)
	untagged := value[noLanguage]

	if delete(value, noLanguage); len(value) > 0 {
		pairs = append(pairs, Pair{Label: label, Value: value})
	}

	if len(untagged) > 0 {
		pairs = append(pairs, Pair{Label: label, Value: Text{noLanguage: untagged}})
	}

	return pairs
}

// attribution returns the statement that a viewer must show. It must show all of it, so a mix of languages counts as none.
func attribution(values ...record.Value) *Pair {
	statement := textOf(values...)
	if statement == nil {
		return nil
	}

	if len(statement) > 1 {
		values = slices.Clone(values)
		for i := range values {
			values[i].Lang = ""
		}
		statement = textOf(values...)
	}

	return &Pair{Label: attributionLabel, Value: statement}
}

// Rights returns the Creative Commons or RightsStatements.org URI that an item's fields state, or "". IIIF takes no other.
func Rights(fields record.Fields) string {
	for _, code := range []string{"europeanaRights", "license", "rights"} {
		if len(fields[code]) > 0 {
			return profile.ReadRights(fields.First(code)).Europeana
		}
	}

	return ""
}
