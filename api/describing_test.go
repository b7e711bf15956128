package api_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

const threeItems = "localId,title,subject,type,language,created,europeanaRights\n" +
	"a,La col·lecció de Łódź,Mapes -- Barna,Imatge,,[18--?],PDM\n" +
	"b,COL.LECCIÓ ANTIGA,Mapes ; Poesia,Text,lat ; fr,1795-1805,\n" +
	"c,Straße,,,,s.d.,\n"

func (p *platen) localIDs(query string) string {
	p.t.Helper()

	var ids string
	for _, item := range p.found(query) {
		ids += item.LocalID
	}

	return ids
}

func TestSearchIsBlindToAccentsAndCountsWhatIsInherited(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"defaults": {"language": "català"}}`)
		p.importing(threeItems).counts("3 0 0")
		p.deliver(p.batch(``), "c.tif", specimen.Scan(1)).want(201)

		for query, want := range map[string]string{
			"q=colleccio": "ab", "q=COL%C2%B7LEC+lodz": "a", "q=strasse": "c", "q=leccio": "", "q=%22+OR+*+NEAR(": "", "q=mapes&century=18": "b",
			"type=Image": "a", "language=cat": "ac", "language=fre": "b", "century=19": "ab", "type=%25": "",
			"rights=http://creativecommons.org/publicdomain/mark/1.0/": "a",
			"missing=subject": "c", "missing=language": "", "missing=resolution": "ab",
		} {
			testbed.Equal(p.t, query, p.localIDs(query), want)
		}

		facets := decode[map[string][]catalog.FacetCount](p.call("GET /facets?collection=maps", nil).want(200))

		for name, want := range map[string]string{
			"collection": "[{maps 3}]", "status": "[{draft 3}]", "type": "[{Image 1} {Text 1}]",
			"language": "[{cat 2} {fre 1} {lat 1}]", "century": "[{19 2} {18 1}]",
		} {
			testbed.Equal(p.t, name, fmt.Sprint(facets[name]), want)
		}

		for _, missing := range facets["missing"] {
			testbed.Equal(p.t, "missing "+missing.Value, int64(len(p.found("missing="+missing.Value))), missing.Count)
		}

		p.call("DELETE /files/"+p.found("q=strasse")[0].Files[0].ID, nil).want(200)
		p.call("PATCH /items/"+p.found("q=lodz")[0].ID, `{"fields": {"title": "Other"}}`).want(200)
		testbed.Equal(p.t, "after changes", []string{p.localIDs("missing=resolution"), p.localIDs("q=colleccio")}, []string{"abc", "b"})
	})
}

func TestBulkEditWithPreviewAndUndo(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"defaults": {"language": "cat"}}`)
		p.importing(threeItems).counts("3 0 0")

		before := p.found("")
		edit := `{"collection": "maps", "search": {"q": "mapes"}, "operations": [
			{"op": "replace", "field": "subject", "find": "Barna", "with": "Barcelona"}, {"op": "remove", "field": "subject", "values": "Poesia"},
			{"op": "add", "field": "language", "values": "lat"}, {"op": "set", "field": "publisher", "values": ["Editor"]}, {"op": "fix"}]}`

		p.call("POST /edits?dryRun=true", edit).says(`"after":[{"value":"Mapes -- Barcelona"}]`).counts("0 2 0")
		testbed.Equal(p.t, "after a preview", p.found(""), before)

		done := p.call("POST /edits", edit).counts("0 2 0")
		p.call("POST /edits", edit).counts("0 0 2")

		var got []string
		for _, item := range p.found("q=editor") {
			got = append(got, fmt.Sprint(texts(item.Entered["title"]), texts(item.Entered["subject"]), texts(item.Entered["language"])))
		}
		testbed.Equal(p.t, "edited", got, []string{"[Col·lecció de Łódź, La] [Mapes -- Barcelona] [cat lat]", "[Col.lecció antiga] [Mapes] [lat fre]"})

		p.call("POST /edits/"+done.Edit+"/undo", nil).counts("0 2 0")

		for i, item := range p.found("") {
			testbed.Equal(p.t, "undone", item.Entered, before[i].Entered)
		}

		p.call("POST /edits", `{"collection": "maps", "items": ["`+before[2].ID+`"], "operations": [{"op": "remove", "field": "title"}]}`).counts("0 1 0")
		p.call("POST /edits", `{"collection": "maps", "items": [], "operations": [{"op": "remove", "field": "title"}]}`).counts("0 0 0")
		p.call("POST /edits", `{"collection": "maps", "operations": [{"op": "set", "field": "titel"}]}`).
			refused("items:required", "values:required", "titel:unknown-field")
	})
}

func TestRevisionsCanBeComparedAndRestored(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.newItem(`{"title": "First"}`)
		p.call("PATCH "+item, `{"fields": {"title": "Second", "subject": "Added"}}`).want(200)

		testbed.Equal(p.t, "diff", decode[api.List[record.Difference]](p.call("GET "+item+"/diff", nil).want(200)).Items, []record.Difference{
			{Field: "subject", After: []record.Value{{Value: "Added"}}},
			{Field: "title", Before: []record.Value{{Value: "First"}}, After: []record.Value{{Value: "Second"}}},
		})

		p.call("POST "+item+"/revisions/1/restore", nil, "If-Match", `"1"`).want(412)
		p.call("POST "+item+"/revisions/9/restore", nil).want(404)
		p.call("POST "+item+"/revisions/1/restore", nil).want(200).says(`"revision":3`, "First", "not Added")

		p.call("PUT /records/library", strings.Replace(completeInstitution, "Espanya", "EE", 1)).want(200)
		p.call("GET /records/library/diff?from=1", nil).says(`"field":"address[0].country"`, `"field":"status"`)
		p.call("POST /records/library/revisions/1/restore", nil).want(200).says("Espanya", `"status":"published"`)
	})
}

func TestVocabulariesAndUsedValuesAreOfferedWhileTyping(t *testing.T) {
	const skos = `<!DOCTYPE rdf:RDF [<!ENTITY v "http://example.org/v/">]>
		<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:skos="http://www.w3.org/2004/02/skos/core#" xml:base="&v;">
		<skos:ConceptScheme rdf:about="scheme"><skos:prefLabel>Map scheme</skos:prefLabel></skos:ConceptScheme>
		<skos:Concept rdf:about="&v;old"><skos:prefLabel xml:lang="ca">Mapes antics</skos:prefLabel>
			<skos:prefLabel xml:lang="en">Early maps</skos:prefLabel><skos:altLabel>Portolans</skos:altLabel>
			<skos:broader><skos:Concept rdf:about="all"><skos:prefLabel xml:lang="ca">Cartografia</skos:prefLabel></skos:Concept></skos:broader>
		</skos:Concept></rdf:RDF>`

	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.importing(threeItems).counts("3 0 0")

		p.call("PUT /vocabularies/subjects?fields=subject,record:subject", []byte(skos)).want(200).says(`"terms":2`)
		p.call("PUT /vocabularies/places?fields=spatial", []byte("Nom;Lat;Long;Broader;Extra\nVic;41,93;2,25;Osona;x\nOsona;;;;\n")).
			want(200).says(`"unmapped":["Extra"]`)
		p.call("PUT /vocabularies/names?fields=creator", []byte("label\n\"Llull, Ramon, 1232-1316\"\n")).want(200)
		p.call("PUT /vocabularies/bad?fields=spatial", []byte("label,lat\nVic,north\n")).refused("file:unreadable").says(`"row":2,"column":"lat"`)

		offered := func(user *platen, query string) (all []workflow.Suggestion, wording string) {
			all = decode[api.List[workflow.Suggestion]](user.call("GET /suggestions?"+query, nil).want(200)).Items
			for _, suggestion := range all {
				wording += "[" + suggestion.Value.Value + "]"
			}

			return all, wording
		}

		for query, want := range map[string]string{
			"field=subject&q=MAPE": "[Mapes antics][Mapes][Mapes -- Barna]", "field=subject&q=portol&lang=en": "[Early maps]",
			"field=subject&q=antic": "[Mapes antics]", "field=record:subject&q=geo": "[Geography]", "field=record:wai&q=aa": "[AA][AAA]",
		} {
			_, got := offered(p, query)
			testbed.Equal(p.t, query, got, want)
		}

		_, elsewhere := offered(p.as("other", account.Librarian, "other"), "field=subject&q=mapes")
		testbed.Equal(p.t, "for another collection's librarian", elsewhere, "[Mapes antics]")

		chosen := record.Fields{}

		for field, typed := range map[string]string{"subject": "early", "spatial": "vic", "creator": "ramon"} {
			all, _ := offered(p, "field="+field+"&q="+typed)
			chosen[field] = []record.Value{all[0].Value}
		}

		item := p.newItem(asJSON(p.t, chosen))
		p.call("DELETE /vocabularies/places", nil).want(204)
		p.call("GET "+item, nil).says(`"broader":["http://example.org/v/all"]`, `"latitude":41.93`, `"begin":"1232","end":"1316"`)
		p.call("GET "+item+"/export/dc", nil).says("Early maps")
	})
}

func TestACollectionsDescriptionIsProposedAndDriftIsFlagged(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.importing(threeItems).counts("3 0 0")
		p.deliver(p.batch(``), "c.tif", specimen.Scan(1)).want(201)

		proposal := func() workflow.Proposal {
			return decode[workflow.Proposal](p.call("GET /records/maps/proposal", nil).want(200))
		}

		for code, want := range map[string]string{
			"size": "[Items: 3; pages: 1]", "digital-format": "[image/tiff]", "digital-type": "[Image Text]", "language": "[fre lat]",
			"start-date": "[1795]", "end-date": "[1899]", "subject": "[Mapes Poesia]",
		} {
			testbed.Equal(p.t, code, fmt.Sprint(texts(proposal().Fields[code])), want)
		}

		p.call("POST /records/maps/proposal/accept", nil).want(200).says("1795", "Geography", "not Poesia")
		testbed.Equal(p.t, "drift", proposal().Problems, nil)

		p.newItem(`{"created": "1700", "language": "spa"}`)
		testbed.Equal(p.t, "drift", codes(proposal().Problems), []string{"size:drifted", "language:drifted", "start-date:drifted"})

		p.call("POST /records/maps/proposal/accept?fields=start-date", nil).want(200).says("1700", `not "spa"`)
	})
}

func TestTheEstonianEditionAndAProfileOfOnesOwn(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		p.call("PUT /settings", `{"nationalProfile": "et"}`).refused("title:national-language")
		p.call("PUT /records/maps", strings.Replace(completeCollection, `"ca"`, `"et"`, 1)).want(200)
		p.call("PUT /settings", `{"nationalProfile": "et"}`).want(200)

		library := decode[api.Record](p.call("PUT /records/new", `{"type": "institution", "fields": {"name": "Arhiiv", "jurisdiction": "x",
			"institution-type": "archive", "administrative-status": "public", "email": "a@example.org", "url": "https://example.org"},
			"groups": {"address": [{"street": "x", "postal-code": "1", "country": "EE"}], "contact": [{"fax": "+372 600 0000"}]}}`).want(201))
		testbed.Equal(p.t, "problems", codes(library.Problems),
			[]string{"name:english-recommended", "jurisdiction:not-in-use", "fax:not-in-use", "email:recommended", "relations:relation-required"})

		const own = "\ufeffname: photos\r\ntitle: Photographs\r\nfields: [title, creator]\r\nrequired:\r\n  - spatial\r\n"

		p.call("POST /profiles", []byte(strings.Replace(own, "creator", "maker", 1))).refused("fields:unknown-field")
		p.call("POST /profiles", []byte(strings.Replace(own, "required", "requierd", 1))).refused("profile:bad-profile")
		p.call("POST /profiles", []byte(strings.Replace(own, "photos", "mdc", 1))).refused("name:bad-profile-name")
		p.call("POST /profiles", []byte(own)).want(200)
		p.call("PUT /records/maps/settings", `{"profile": "photos"}`).want(200)

		item := p.newItem(`{"title": "x"}`)
		p.call("POST "+item+"/publish", nil).refused("spatial:required")
		p.call("PATCH "+item, `{"fields": {"spatial": "Tartu"}}`).want(200)
		p.call("POST "+item+"/publish", nil).want(200)

		p.call("POST /profiles", []byte(own+"  - creator\r\n")).refused("creator:required")
		p.call("DELETE /profiles/photos", nil).want(409)
	})
}

func TestAnItemOffersTheRightsSentenceASizeAndItsYears(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		path := p.newItem(`{"created": "S. XIV"}`)
		p.put(path, "p.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(200, 250, 0), Tags: specimen.Scanned("Acme", "9", 26)})).want(201)

		item := p.item(path)
		testbed.Equal(p.t, "size", item.Suggestions.First("physicalCharacteristics").Value, "25 x 20 cm")
		testbed.Equal(p.t, "rights", item.Suggestions.First("rights").Value,
			`Còpia permesa amb finalitat d'estudi o recerca, citant la font "Biblioteca de Prova". Per a qualsevol altre ús cal demanar autorització.`)
		testbed.Equal(p.t, "fields", item.Fields["rights"], nil)
		testbed.Equal(p.t, "years", []int{*item.Dates["created"][0].From, *item.Dates["created"][0].To}, []int{1300, 1399})
	})
}
