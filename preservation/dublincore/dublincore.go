// Package dublincore encodes an item's description as qualified and as simple
// Dublin Core. Values go in and XML comes out; it looks nothing up.
package dublincore

import (
	"cmp"
	"slices"
	"strings"

	"platen/internal/xmltree"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Namespaces of the two vocabularies.
const (
	Namespace      = "http://purl.org/dc/elements/1.1/"
	TermsNamespace = "http://purl.org/dc/terms/"
)

// The containers. Harvesters of oai_qdc expect the one that CONTENTdm uses.
const (
	SimpleNamespace = "http://www.openarchives.org/OAI/2.0/oai_dc/"
	SimpleSchema    = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

	QualifiedNamespace = "http://worldcat.org/xmlschemas/qdc-1.0/"
	QualifiedSchema    = "http://worldcat.org/xmlschemas/qdc/1.0/qdc-1.0.xsd"
)

// Encoding schemes, as xsi:type names them.
const (
	SchemeURI      = "dcterms:URI"
	SchemeIMT      = "dcterms:IMT"
	SchemeW3CDTF   = "dcterms:W3CDTF"
	schemeDCMIType = "dcterms:DCMIType"
	schemeISO639   = "dcterms:ISO639-2"
	schemeTGN      = "dcterms:TGN"
)

// elements lists simple Dublin Core in the order of ISO 15836.
var elements = []string{
	"title", "creator", "subject", "description", "publisher", "contributor", "date", "type",
	"format", "identifier", "source", "language", "relation", "coverage", "rights",
}

// Statement is one value in its exported form.
type Statement struct {
	Field  *profile.Field
	Label  string // to put before the text, where the element alone would not say what it is
	Text   string
	Lang   string // never set together with Scheme: the schemas forbid it
	Scheme string
	URI    string // of the term that the value was chosen from

	Typed record.Value // what it was made from
}

func (s Statement) saysAs(other Statement) bool {
	other.Typed = s.Typed

	return s == other
}

// Statements returns all that Dublin Core says of an item, in order.
func Statements(d *record.Description) []Statement {
	linked := record.Fields{"identifier": {{Value: d.URL}}, "isPartOf": {d.Collection.Title, {Value: d.Collection.URL}}}
	if d.Physical != nil {
		linked["source"] = []record.Value{d.Physical.Title, {Value: d.Physical.URL}}
	}

	var statements []Statement

	for _, field := range profile.ItemFields().All() {
		first := len(statements)

		for _, v := range slices.Concat(d.Fields[field.Code], linked[field.Code]) {
			if field.Term == "" || !profile.Legible([]record.Value{v}) {
				continue
			}

			if s := state(field, v, d.Language); !slices.ContainsFunc(statements[first:], s.saysAs) {
				statements = append(statements, s)
			}
		}
	}

	return statements
}

func state(field *profile.Field, v record.Value, lang string) Statement {
	s := Statement{Field: field, Text: v.Text(), Lang: profile.LanguageTag(v.Lang), Typed: v}
	if uri, ok := profile.URI(v.URI); ok {
		s.URI = uri
	}

	if field.Labelled {
		s.Label = field.Label(lang) + ": "
	} else if normal, scheme := normalForm(field, v); scheme != "" {
		s.Text = normal
		s.Scheme = scheme
		s.Lang = ""
	}

	return s
}

// normalForm returns a value in the encoding scheme that it conforms to, if any.
func normalForm(field *profile.Field, v record.Value) (normal, scheme string) {
	typed, ok := v.Text(), false

	switch field.Kind {
	case profile.KindDate:
		normal = cmp.Or(v.Date, typed)
		scheme = SchemeW3CDTF
		ok = profile.IsW3CDTF(normal)
	case profile.KindType:
		normal, ok = profile.DCMIType(typed)
		scheme = schemeDCMIType
	case profile.KindMediaType:
		normal, ok = profile.MediaType(typed)
		scheme = SchemeIMT
	case profile.KindLanguage:
		normal, ok = profile.LanguageCode(typed)
		scheme = schemeISO639
	case profile.KindRights:
		normal = profile.ReadRights(v).URI()
		scheme = SchemeURI
		ok = normal != ""
	case profile.KindPlace:
		normal = typed
		scheme = schemeTGN
		ok = strings.Contains(v.URI, "//vocab.getty.edu/tgn/")
	case profile.KindReference, profile.KindCode:
		normal, ok = profile.WebURL(typed)
		scheme = SchemeURI
	default:
	}

	if !ok {
		return "", ""
	}

	return normal, scheme
}

// Qualified returns the item as qualified Dublin Core.
func Qualified(d *record.Description) *xmltree.Element {
	root := container("oai_qdc:qualifieddc", QualifiedNamespace, QualifiedSchema).Set("xmlns:dcterms", TermsNamespace)

	for _, s := range Statements(d) {
		root.Add(xmltree.Text(s.Field.Term, s.Label+s.Text).Set("xml:lang", s.Lang).Set("xsi:type", s.Scheme))
	}

	return root
}

// Simple returns the item as oai_dc, with each refinement folded into its parent.
func Simple(d *record.Description) *xmltree.Element {
	said := record.Fields{}
	for _, s := range Statements(d) {
		said[s.Field.Element] = append(said[s.Field.Element], record.Value{Value: s.Label + s.Text, Lang: s.Lang})
	}

	return FromElements(said)
}

// FromElements returns oai_dc with the values of each element, each once.
func FromElements(values record.Fields) *xmltree.Element {
	root := container("oai_dc:dc", SimpleNamespace, SimpleSchema)

	for _, element := range elements {
		said := map[[2]string]bool{}

		for _, v := range values[element] {
			if value := [2]string{v.Text(), profile.LanguageTag(v.Lang)}; !said[value] && profile.Legible([]record.Value{v}) {
				said[value] = true

				root.Add(xmltree.Text("dc:"+element, value[0]).Set("xml:lang", value[1]))
			}
		}
	}

	return root
}

func container(name, namespace, schema string) *xmltree.Element {
	prefix, _, _ := strings.Cut(name, ":")

	return xmltree.New(name).
		Set("xmlns:"+prefix, namespace).
		Set("xmlns:dc", Namespace).
		Set("xmlns:xsi", xmltree.SchemaInstance).
		Set("xsi:schemaLocation", namespace+" "+schema)
}
