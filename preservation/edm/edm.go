// Package edm encodes an item's description in the Europeana Data Model.
// Values go in and XML comes out; it looks nothing up.
package edm

import (
	"cmp"
	"iter"
	"slices"

	"platen/imaging"
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The namespace of a record's root, and the schema of the whole.
const (
	RDFNamespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	Schema       = "https://www.europeana.eu/schemas/edm/EDM.xsd"
)

var namespaces = [][2]string{
	{"rdf", RDFNamespace}, {"dc", dublincore.Namespace}, {"dcterms", dublincore.TermsNamespace},
	{"edm", "http://www.europeana.eu/schemas/edm/"}, {"ore", "http://www.openarchives.org/ore/terms/"},
	{"skos", "http://www.w3.org/2004/02/skos/core#"}, {"owl", "http://www.w3.org/2002/07/owl#"}, {"rdaGr2", "http://rdvocab.info/ElementsGr2/"},
	{"wgs84_pos", "http://www.w3.org/2003/01/geo/wgs84_pos#"}, {"svcs", "http://rdfs.org/sioc/services#"}, {"doap", "http://usefulinc.com/ns/doap#"},
}

// rightsFields say in words what may be done with the scans.
var rightsFields = []string{"rights", "accessRights", "license", "rightsHolder"}

// onOriginal maps a field to its property on the ProvidedCHO where that is not
// its Dublin Core term. "" keeps it off: EDM has no such property, or the field
// describes the scans.
var onOriginal = map[string]string{
	"abstract": "dc:description", "bibliographicCitation": "dcterms:isReferencedBy", "dateCopyrighted": "dc:date",

	"available": "", "valid": "", "modified": "", "dateAccepted": "", "dateSubmitted": "",
	"audience": "", "mediator": "", "educationLevel": "", "instructionalMethod": "",
	"accrualMethod": "", "accrualPeriodicity": "", "accrualPolicy": "",
	"rights": "", "europeanaRights": "", "accessRights": "", "license": "", "rightsHolder": "", "repository": "",
	"producer": "", "captureDevice": "", "resolution": "", "compression": "", "colorDepth": "", "changeHistory": "",
}

// literalOnly lists the properties that cannot point at a resource.
var literalOnly = []string{"dc:identifier", "dc:language", "dc:title", "dcterms:alternative", "dcterms:tableOfContents"}

// propertyOf returns the property of the ProvidedCHO that holds a field, or "" if none does.
func propertyOf(field *profile.Field) string {
	if name, special := onOriginal[field.Code]; special {
		return name
	}

	return field.Term
}

// Encode returns the item as an EDM record, or the problems that keep Europeana from taking it.
func Encode(d *record.Description) (*xmltree.Element, record.Problems) {
	if problems := profile.CheckEDM(d).Errors(); len(problems) > 0 {
		return nil, problems
	}

	e := newEncoder(d)

	root := xmltree.New("rdf:RDF", e.providedCHO())
	for _, namespace := range namespaces {
		root.Set("xmlns:"+namespace[0], namespace[1])
	}

	for i := range d.Images {
		root.Add(e.webResource(i))
	}
	root.Add(e.entities...).Add(e.aggregation())

	for _, image := range d.Images {
		root.Add(imageService(image))
	}

	return root, nil
}

type encoder struct {
	*record.Description

	statements []dublincore.Statement
	rights     string
	entities   []*xmltree.Element // made with the ProvidedCHO
}

func newEncoder(d *record.Description) *encoder {
	return &encoder{Description: d, statements: dublincore.Statements(d), rights: profile.ReadRights(d.Fields.First("europeanaRights")).Europeana}
}

// The original is named apart from its page, which is a web resource.
func (e *encoder) originalID() string { return e.URL + "#original" }

// ofOriginal yields the statements about the original, each with its property.
func (e *encoder) ofOriginal() iter.Seq2[string, dublincore.Statement] {
	return func(yield func(string, dublincore.Statement) bool) {
		titled := map[string]bool{}

		for _, s := range e.statements {
			name := propertyOf(s.Field)
			if name == "" || s.Scheme == dublincore.SchemeIMT || slices.Contains(e.DigitalEdition, s.Field.Code) {
				continue
			}

			// Europeana wants one title in each language.
			if name == "dc:title" && titled[s.Lang] {
				name = "dcterms:alternative"
			} else if name == "dc:title" {
				titled[s.Lang] = true
			}

			if !yield(name, s) {
				return
			}
		}
	}
}

func (e *encoder) providedCHO() *xmltree.Element {
	cho := xmltree.New("edm:ProvidedCHO").Set("rdf:about", e.originalID())

	for name, s := range e.ofOriginal() {
		// An encoding scheme has no language, but the word that was typed for a type or a place has.
		if lang := profile.LanguageTag(s.Typed.Lang); s.Lang != lang && (classes[name] == concept || classes[name] == place) {
			if s.Text == s.Typed.Text() {
				s.Lang = lang
			} else {
				cho.Add(literal(name, s.Typed))
			}
		}

		s.URI = cmp.Or(e.entityFor(name, s), s.URI)
		cho.Add(properties(name, s)...)
	}

	edmType, _ := profile.EDMType(e.Description)

	return cho.Add(xmltree.Text("edm:type", edmType))
}

// properties says a statement as text, as a link, or as both, which takes two elements.
func properties(name string, s dublincore.Statement) []*xmltree.Element {
	literal := xmltree.Text(name, s.Text).Set("xml:lang", s.Lang)

	switch {
	case slices.Contains(literalOnly, name):
		return []*xmltree.Element{literal}
	case s.Scheme == dublincore.SchemeURI:
		return []*xmltree.Element{resource(name, s.Text)}
	case s.URI == "":
		return []*xmltree.Element{literal}
	case s.URI == s.Text:
		return []*xmltree.Element{resource(name, s.URI)}
	default:
		return []*xmltree.Element{literal, resource(name, s.URI)}
	}
}

func resource(name, uri string) *xmltree.Element { return xmltree.New(name).Set("rdf:resource", uri) }

func literal(name string, v record.Value) *xmltree.Element {
	return xmltree.Text(name, v.Text()).Set("xml:lang", profile.LanguageTag(v.Lang))
}

func (e *encoder) statementsOf(codes ...string) []dublincore.Statement {
	return slices.DeleteFunc(slices.Clone(e.statements), func(s dublincore.Statement) bool { return !slices.Contains(codes, s.Field.Code) })
}

// said returns the statements of some fields, as the named property.
func (e *encoder) said(name string, codes ...string) (elements []*xmltree.Element) {
	for _, s := range e.statementsOf(codes...) {
		elements = append(elements, properties(name, s)...)
	}

	return elements
}

// webResource describes one page as it is served. The order is the schema's.
func (e *encoder) webResource(i int) *xmltree.Element {
	page := xmltree.New("edm:WebResource").Set("rdf:about", e.Images[i].URL)

	for _, producer := range e.Fields["producer"] {
		page.Add(literal("dc:creator", producer))
	}
	page.Add(xmltree.Text("dc:format", imaging.JPEG))

	if slices.Contains(e.DigitalEdition, "issued") {
		page.Add(e.said("dcterms:issued", "issued")...)
	}

	if i > 0 {
		page.Add(resource("edm:isNextInSequence", e.Images[i-1].URL))
	}

	return page.Add(resource("edm:rights", e.rights), resource("dcterms:isReferencedBy", e.ManifestURL),
		resource("svcs:has_service", e.Images[i].ServiceURL))
}

func imageService(image record.Image) *xmltree.Element {
	return xmltree.New("svcs:Service",
		resource("dcterms:conformsTo", "http://iiif.io/api/image"), resource("doap:implements", "http://iiif.io/api/image/3/level2.json"),
	).Set("rdf:about", image.ServiceURL)
}

// aggregation ties the original to its pages. The order is the schema's.
func (e *encoder) aggregation() *xmltree.Element {
	aggregation := xmltree.New("ore:Aggregation",
		resource("edm:aggregatedCHO", e.originalID()),
		literal("edm:dataProvider", e.DataProvider),
	).Set("rdf:about", e.URL+"#aggregation")

	for _, image := range e.Images[min(1, len(e.Images)):] {
		aggregation.Add(resource("edm:hasView", image.URL))
	}
	aggregation.Add(resource("edm:isShownAt", e.URL))

	if len(e.Images) > 0 {
		aggregation.Add(resource("edm:isShownBy", e.Images[0].URL), resource("edm:object", e.Images[0].URL))
	}

	return aggregation.
		Add(literal("edm:provider", e.Provider)).
		Add(e.said("dc:rights", rightsFields...)...).
		Add(resource("edm:rights", e.rights))
}
