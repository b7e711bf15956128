package edit_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

func localIDs(p *app.Server, query string) string {
	p.T.Helper()

	var ids string
	for _, item := range p.Search(query) {
		ids += item.LocalID
	}

	return ids
}

func TestSearchIsBlindToAccentsAndCountsWhatIsInherited(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"defaults": {"language": "català"}}`)
		p.Import(app.ThreeItems).WantCounts("3 0 0")
		p.Deliver(p.OpenBatch(``), "c.tif", specimen.Scan(1)).Want(201)

		for query, want := range map[string]string{
			"q=colleccio": "ab", "q=COL%C2%B7LEC+lodz": "a", "q=strasse": "c", "q=leccio": "", "q=%22+OR+*+NEAR(": "", "q=mapes&century=18": "b",
			"type=Image": "a", "language=cat": "ac", "language=fre": "b", "century=19": "ab", "type=%25": "",
			"rights=http://creativecommons.org/publicdomain/mark/1.0/": "a",
			"missing=subject": "c", "missing=language": "", "missing=resolution": "ab",
		} {
			testbed.Equal(p.T, query, localIDs(p, query), want)
		}

		facets := app.Decode[map[string][]catalog.FacetCount](p.Call("GET /facets?collection=maps", nil).Want(200))

		for name, want := range map[string]string{
			"collection": "[{maps 3}]", "status": "[{draft 3}]", "type": "[{Image 1} {Text 1}]",
			"language": "[{cat 2} {fre 1} {lat 1}]", "century": "[{19 2} {18 1}]",
		} {
			testbed.Equal(p.T, name, fmt.Sprint(facets[name]), want)
		}

		for _, missing := range facets["missing"] {
			testbed.Equal(p.T, "missing "+missing.Value, int64(len(p.Search("missing="+missing.Value))), missing.Count)
		}

		p.Call("DELETE /files/"+p.Search("q=strasse")[0].Files[0].ID, nil).Want(200)
		p.Call("PATCH /items/"+p.Search("q=lodz")[0].ID, `{"fields": {"title": "Other"}}`).Want(200)
		testbed.Equal(p.T, "after changes", []string{localIDs(p, "missing=resolution"), localIDs(p, "q=colleccio")}, []string{"abc", "b"})
	})
}

func TestRevisionsCanBeComparedAndRestored(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.NewItem(`{"title": "First"}`)
		p.Call("PATCH "+item, `{"fields": {"title": "Second", "subject": "Added"}}`).Want(200)

		testbed.Equal(p.T, "diff", app.Decode[api.List[record.Difference]](p.Call("GET "+item+"/diff", nil).Want(200)).Items, []record.Difference{
			{Field: "subject", After: []record.Value{{Value: "Added"}}},
			{Field: "title", Before: []record.Value{{Value: "First"}}, After: []record.Value{{Value: "Second"}}},
		})

		p.Call("POST "+item+"/revisions/1/restore", nil, "If-Match", `"1"`).Want(412)
		p.Call("POST "+item+"/revisions/9/restore", nil).Want(404)
		p.Call("POST "+item+"/revisions/1/restore", nil).Want(200).Says(`"revision":3`, "First", "not Added")

		p.Call("PUT /records/library", strings.Replace(app.CompleteInstitution, "Espanya", "EE", 1)).Want(200)
		p.Call("GET /records/library/diff?from=1", nil).Says(`"field":"address[0].country"`, `"field":"status"`)
		p.Call("POST /records/library/revisions/1/restore", nil).Want(200).Says("Espanya", `"status":"published"`)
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

	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Import(app.ThreeItems).WantCounts("3 0 0")

		p.Call("PUT /vocabularies/subjects?fields=subject,record:subject", []byte(skos)).Want(200).Says(`"terms":2`)
		p.Call("PUT /vocabularies/places?fields=spatial", []byte("Nom;Lat;Long;Broader;Extra\nVic;41,93;2,25;Osona;x\nOsona;;;;\n")).
			Want(200).Says(`"unmapped":["Extra"]`)
		p.Call("PUT /vocabularies/names?fields=creator", []byte("label\n\"Llull, Ramon, 1232-1316\"\n")).Want(200)
		p.Call("PUT /vocabularies/bad?fields=spatial", []byte("label,lat\nVic,north\n")).WantRefusal("file:unreadable").Says(`"row":2,"column":"lat"`)

		offered := func(user *app.Server, query string) (all []workflow.Suggestion, wording string) {
			all = app.Decode[api.List[workflow.Suggestion]](user.Call("GET /suggestions?"+query, nil).Want(200)).Items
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
			testbed.Equal(p.T, query, got, want)
		}

		_, elsewhere := offered(p.As("other", account.Librarian, "other"), "field=subject&q=mapes")
		testbed.Equal(p.T, "for another collection's librarian", elsewhere, "[Mapes antics]")

		chosen := record.Fields{}

		for field, typed := range map[string]string{"subject": "early", "spatial": "vic", "creator": "ramon"} {
			all, _ := offered(p, "field="+field+"&q="+typed)
			chosen[field] = []record.Value{all[0].Value}
		}

		item := p.NewItem(app.AsJSON(p.T, chosen))
		p.Call("DELETE /vocabularies/places", nil).Want(204)
		p.Call("GET "+item, nil).Says(`"broader":["http://example.org/v/all"]`, `"latitude":41.93`, `"begin":"1232","end":"1316"`)
		p.Call("GET "+item+"/export/dc", nil).Says("Early maps")
	})
}

func TestACollectionsDescriptionIsProposedAndDriftIsFlagged(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Import(app.ThreeItems).WantCounts("3 0 0")
		p.Deliver(p.OpenBatch(``), "c.tif", specimen.Scan(1)).Want(201)

		proposal := func() workflow.Proposal {
			return app.Decode[workflow.Proposal](p.Call("GET /records/maps/proposal", nil).Want(200))
		}

		for code, want := range map[string]string{
			"size": "[Items: 3; pages: 1]", "digital-format": "[image/tiff]", "digital-type": "[Image Text]", "language": "[fre lat]",
			"start-date": "[1795]", "end-date": "[1899]", "subject": "[Mapes Poesia]",
		} {
			testbed.Equal(p.T, code, fmt.Sprint(app.Texts(proposal().Fields[code])), want)
		}

		p.Call("POST /records/maps/proposal/accept", nil).Want(200).Says("1795", "Geography", "not Poesia")
		testbed.Equal(p.T, "drift", proposal().Problems, nil)

		p.NewItem(`{"created": "1700", "language": "spa"}`)
		testbed.Equal(p.T, "drift", app.Codes(proposal().Problems), []string{"size:drifted", "language:drifted", "start-date:drifted"})

		p.Call("POST /records/maps/proposal/accept?fields=start-date", nil).Want(200).Says("1700", `not "spa"`)
	})
}
