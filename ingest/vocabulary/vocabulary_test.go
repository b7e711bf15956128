package vocabulary_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"platen/ingest/vocabulary"
	"platen/internal/testbed"
	"platen/preservation/record"
)

const turtle = `# Places
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
PREFIX geo: <http://www.w3.org/2003/01/geo/wgs84_pos#>
@base <http://example.org/> .
@prefix : <places/> .

:list a skos:ConceptScheme ; skos:prefLabel "Places" ; skos:member ( :vic [] ) .
:vic a skos:Concept ; skos:prefLabel "Vic"@ca, """Vich; \"old\" \u00e9"""@es ;; # a comment
    skos:note [ skos:prefLabel "no term" ] ; geo:lat 41.93 ; geo:long "2.25"^^geo:degrees ; skos:broader :osona.
`

func TestEverySyntaxGivesTheSameTerm(t *testing.T) {
	const (
		skos = "http://www.w3.org/2004/02/skos/core#"
		vic  = "<http://example.org/places/vic> "
	)

	want := []record.Term{{
		URI: "http://example.org/places/vic", Labels: []record.Value{{Value: "Vic", Lang: "ca"}, {Value: `Vich; "old" é`, Lang: "es"}},
		Broader: []string{"http://example.org/places/osona"}, Latitude: new(41.93), Longitude: new(2.25),
	}}

	for name, file := range map[string]string{
		"Turtle": turtle,
		"N-Triples": vic + "<" + skos + `prefLabel> "Vic"@ca .` + "\r\n" + vic + "<" + skos + `prefLabel> "Vich; \"old\" é"@es .` + "\n" +
			vic + "<" + skos + "broader> <http://example.org/places/osona> .\n" + vic + `<urn:g#lat> "41.93" .` + vic + `<urn:g#long> "2.25" .`,
		"RDF/XML": `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="` + skos + `" xml:base="http://example.org/places/" xml:lang="ca">
			<r:Description r:about="vic"><prefLabel>Vic</prefLabel><prefLabel xml:lang="es">Vich; "old" é</prefLabel>
			<broader r:resource="osona"/><lat>41.93</lat><long>2.25</long></r:Description></r:RDF>`,
		"CSV": "URI,skos:prefLabel@ca,Label [es],broader,lat,long\n" +
			`http://example.org/places/vic,Vic,"Vich; ""old"" é",http://example.org/places/osona,41.93,2.25`,
	} {
		got, _, err := vocabulary.Read("places", []byte(file), "")
		testbed.OK(t, err)
		testbed.Equal(t, name, got, want)
	}
}

func TestFaultyTurtleNamesItsLine(t *testing.T) {
	_, _, err := vocabulary.Read("places", []byte(strings.Replace(turtle, "geo:lat", "gis:lat", 1)), "")
	if err == nil || !strings.Contains(err.Error(), `line 9 is not Turtle: "gis:lat"`) {
		t.Errorf("got %v", err)
	}
}

func TestSeededMutationsGiveTermsOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 14))

	for range 2000 {
		data := []byte(turtle)
		for range 1 + random.IntN(3) {
			data[random.IntN(len(data))] = `"'<>[]();,.@^\# `[random.IntN(16)]
		}

		if terms, _, err := vocabulary.Read("places", data, ""); err == nil && len(terms[0].Labels) == 0 {
			t.Fatalf("a term without a label from %s", data)
		}
	}
}
