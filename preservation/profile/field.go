// Package profile holds the rules of description, as data: the fields of items
// and MICHAEL records, the profiles that order and require them, the normal
// forms of their values, and the wording of what is measured.
//
// It looks nothing up. Its callers bring the records that a rule needs.
package profile

import (
	"cmp"
	"embed"
	"fmt"

	"github.com/goccy/go-yaml"
)

//go:embed data
var data embed.FS

// Kind says how a field's values are checked and normalised. The zero Kind is free text.
type Kind string

// The kinds of field.
const (
	KindText      Kind = ""
	KindCode      Kind = "code"      // in no language
	KindReference Kind = "reference" // text or a URL
	KindDate      Kind = "date"
	KindYear      Kind = "year"
	KindPlace     Kind = "place"
	KindLanguage  Kind = "language"
	KindType      Kind = "type"
	KindMediaType Kind = "media-type"
	KindRights    Kind = "rights"
	KindChoice    Kind = "choice"
	KindCountry   Kind = "country"
	KindTelephone Kind = "telephone"
	KindEmail     Kind = "email"
	KindURL       Kind = "url"
	KindFile      Kind = "file"
)

// Field defines a field of an item or of a record. data/item-fields.yaml explains the keys.
type Field struct {
	Code     string            `json:"code"`
	Labels   map[string]string `json:"label"`
	Kind     Kind              `json:"kind,omitempty"`
	Term     string            `json:"term,omitempty"`
	Element  string            `json:"element,omitempty"`
	Options  []string          `json:"options,omitempty"`
	List     bool              `json:"list,omitempty"`
	Single   bool              `json:"single,omitempty"`
	Labelled bool              `json:"labelled,omitempty"`
	Private  bool              `json:"private,omitempty"`
}

// Label returns the field's name in a language, or in English.
func (f *Field) Label(lang string) string { return cmp.Or(f.Labels[lang], f.Labels["en"]) }

// Dictionary is a set of fields in a fixed order.
type Dictionary struct {
	all    []*Field
	byCode map[string]*Field
}

// All returns the fields in order.
func (d *Dictionary) All() []*Field { return d.all }

// Get returns the field with a code, or nil.
func (d *Dictionary) Get(code string) *Field { return d.byCode[code] }

var (
	itemFields   = loadDictionary("item-fields.yaml")
	recordFields = loadDictionary("michael-fields.yaml")
)

// ItemFields returns the fields that an item can have, whatever its profile.
func ItemFields() *Dictionary { return itemFields }

// RecordFields returns the fields of all the MICHAEL entities.
func RecordFields() *Dictionary { return recordFields }

func loadDictionary(name string) *Dictionary {
	d := &Dictionary{all: load[[]*Field](name), byCode: map[string]*Field{}}
	for _, field := range d.all {
		d.byCode[field.Code] = field
	}

	return d
}

// load reads one of the embedded files. A fault in one is a fault in the build.
func load[T any](name string) (value T) {
	text, err := data.ReadFile("data/" + name)
	if err != nil {
		panic(fmt.Sprintf("profile: reading %s: %v", name, err))
	}

	if err := yaml.UnmarshalWithOptions(text, &value, yaml.Strict()); err != nil {
		panic(fmt.Sprintf("profile: parsing %s: %v", name, err))
	}

	return value
}
