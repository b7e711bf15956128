package edm

import (
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Europeana Semantic Elements 3.4, which EDM succeeded.
const (
	ESENamespace = "http://www.europeana.eu/schemas/ese/"
	ESESchema    = ESENamespace + "ESE-V3.4.xsd"
)

// EncodeESE returns the item as an ESE record. It takes the items that Encode takes.
func EncodeESE(d *record.Description) (*xmltree.Element, record.Problems) {
	if problems := profile.CheckEDM(d).Errors(); len(problems) > 0 {
		return nil, problems
	}

	e := newEncoder(d)
	root := xmltree.New("europeana:record").
		Set("xmlns:europeana", ESENamespace).Set("xmlns:dc", dublincore.Namespace).Set("xmlns:dcterms", dublincore.TermsNamespace)

	for name, s := range e.ofOriginal() {
		// The rules of ESE ask for a subject, a type, a coverage or a place, where EDM also takes a period.
		if name == "dcterms:temporal" && !profile.Legible(e.Fields["type"]) {
			name = "dc:coverage"
		}
		root.Add(xmltree.Text(name, s.Text).Set("xml:lang", s.Lang))
	}

	for _, s := range e.statementsOf(rightsFields...) {
		root.Add(xmltree.Text("dc:rights", s.Text).Set("xml:lang", s.Lang))
	}

	var picture string
	if len(d.Images) > 0 {
		picture = d.Images[0].URL
	}

	edmType, _ := profile.EDMType(d)

	// The order is the schema's.
	return root.Add(
		stated("europeana:object", picture), stated("europeana:provider", d.Provider.Text()), stated("europeana:type", edmType),
		stated("europeana:rights", e.rights), stated("europeana:dataProvider", d.DataProvider.Text()),
		stated("europeana:isShownBy", picture), stated("europeana:isShownAt", d.URL),
	), nil
}
