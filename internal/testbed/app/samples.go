package app

import (
	"math/rand/v2"

	"platen/internal/specimen"
	"platen/preservation/record"
)

// Complete records of each type.
const (
	CompleteCollection = `{"type": "digital-collection", "fields": {"title": {"value": "Mapes antics", "lang": "ca"},
		"description": "Maps", "legal-status": "Public domain", "subject": "Geography", "period": "19th century",
		"access-control": "PRIVATE NOTE"}}`
	CompleteInstitution = `{"type": "institution", "fields": {"name": "Biblioteca de Prova"}, "groups": {"address": [{"country": "Espanya"}]}}`
	CompletePhysical    = `{"type": "physical-collection", "fields": {"title": "Cartoteca"}}`
	CompleteService     = `{"type": "service", "fields": {"title": "Portal", "language": "cat", "access-type": "online", "access-conditions": "free"}}`
	CompleteProject     = `{"type": "project", "fields": {"title": "Digitisation"}}`

	MDCFields = `{"title": "Plànol de Barcelona", "publisher": "Editor Digital", "issued": "2012", "created": "[ca. 1850]", "type": "Imatge",
		"source": "Publicació original: Barcelona", "language": "català", "relation": "http://example.org/record=b1~S13*cat",
		"rights": "Còpia permesa", "europeanaRights": "https://creativecommons.org/publicdomain/mark/1.0"}`
)

// ThreeItems is a sheet to import.
const ThreeItems = "localId,title,subject,type,language,created,europeanaRights\n" +
	"a,La col·lecció de Łódź,Mapes -- Barna,Imatge,,[18--?],PDM\n" +
	"b,COL.LECCIÓ ANTIGA,Mapes ; Poesia,Text,lat ; fr,1795-1805,\n" +
	"c,Straße,,,,s.d.,\n"

// Gazetteer is a vocabulary with a term for each kind of entity.
const Gazetteer = `@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix geo: <http://www.w3.org/2003/01/geo/wgs84_pos#> .
@prefix x: <http://example.org/terms/> .
x:maps a skos:Concept; skos:prefLabel "Mapes"@ca, "Maps"@en; skos:broader x:images; skos:exactMatch <http://vocab.getty.edu/aat/300028094>;
	skos:scopeNote "Drawn to scale"@en; skos:altLabel "Plànols"@ca .
x:girona a skos:Concept; skos:prefLabel "Girona"@ca; geo:lat "41.98"; geo:long "2.82"; skos:broader x:catalonia; skos:exactMatch x:gerona .
x:cerda a skos:Concept; skos:prefLabel "Cerdà, Ildefons"; skos:scopeNote "Engineer"; skos:exactMatch x:viaf .
x:baroque a skos:Concept; skos:prefLabel "Barroc"@ca; skos:broader x:modern .`

// Awkward is what people type, and what breaks XML.
var Awkward = []string{
	"Plànol <b>&amp;</b> ]]>", "bell\a tab\t nul\x00 \ufffe", "\x01", "=1+1", "1936-1939", "2012-02-30", "1850", "Text", "So", "image/tiff",
	"fra", "http://example.org/a b", "https://example.org/é?x[]=1%#a#b", "http://a:b:c/", "日本語 😀",
}

// RandomValues returns one or two awkward values.
func RandomValues(random *rand.Rand) []record.Value {
	values := make([]record.Value, 1+random.IntN(2))
	for i := range values {
		values[i] = record.Value{
			Value: Awkward[random.IntN(len(Awkward))],
			Lang:  []string{"", "", "ca", "cat", "en_GB", "fre"}[random.IntN(6)],
			URI:   []string{"", "", "http://vocab.getty.edu/tgn/7007426", "urn:x:é 1"}[random.IntN(4)],
		}
	}

	return values
}

// ScanAt returns a small scan that states a resolution.
func ScanAt(ppi uint32, seed uint16) []byte {
	return specimen.TIFF(specimen.Page{Image: specimen.Card(60, 40, seed), Tags: specimen.Scanned("Acme", "Flatbed 9", ppi)})
}
