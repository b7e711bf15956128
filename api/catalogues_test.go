package api_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

const marcXML = `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nem a2200000 i 4500</leader>
	<controlfield tag="001">b7</controlfield>
	<datafield tag="245" ind1="1" ind2="3"><subfield code="a">La plana de Vic /</subfield></datafield>
	<datafield tag="999" ind1=" " ind2=" "><subfield code="a">local</subfield></datafield></record>`

func TestMARCXMLAndDublinCoreComeIn(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"language": "ca"}`)

		latin1 := `<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.Replace(marcXML, "Vic", "Mallorca i Cabrera \xe9s", 1)
		p.importing(latin1).says(`"unmapped":["999"]`).counts("1 0 0")
		p.call("GET /items", nil).says("Plana de Mallorca i Cabrera és, La", `"localId":"b7"`)
		p.importing("<collection>" + marcXML + "</collection>").counts("0 1 0")

		item := p.newItem(mdcFields)
		p.put(item, "p.tif", specimen.Scan(1), "producer=Estudi").want(201)
		p.call("PUT /records/copy", completeCollection).want(201)
		p.call("POST /imports?collection=copy", p.call("GET "+item+"/export/qdc", nil).body).counts("1 0 0")

		copied := p.found("collection=copy")[0].Entered
		testbed.Equal(p.t, "values", []string{copied.First("created").Value, copied.First("producer").Value, copied.First("europeanaRights").Value},
			[]string{"[ca. 1850]", "Estudi", "http://creativecommons.org/publicdomain/mark/1.0/"})

		outside := `<!DOCTYPE r [<!ENTITY x SYSTEM "file:///nonexistent">]><r xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>&x;</dc:title></r>`
		p.importing(outside).refused("file:unreadable").says("well formed")
		p.importing(strings.Replace(marcXML, "245", "200", 1)).refused("title:not-bibliographic")
		p.importing("<html><body/></html>").refused("file:unreadable").says("holds no MARC")
	})
}

func TestMICHAELXMLComesBackIn(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.call("POST /records/cabinet/publish", nil).want(200)

		exported := p.call("GET /collections/maps/export/michael", nil).want(200).body
		p.call("POST /imports", exported).want(200)
		p.call("GET /records/maps", nil).says("PRIVATE NOTE", `"revision":2`)

		other := start(p.t, testbed.Local(p.t), nil)
		other.call("POST /imports?dryRun=true", exported).counts("3 0 0")
		other.call("GET /records/maps", nil).want(404)
		other.call("POST /imports", exported).counts("3 0 0")
		other.call("POST /imports", exported).counts("0 0 3")
		other.call("POST /records/cabinet/publish", nil).want(200).says(`"alsoPublished":["library","maps"]`)
		other.call("GET /records/maps", nil).says(`{"value":"Mapes antics","lang":"ca"}`)
	})
}

func TestARecordIsFetchedFromAConfiguredCatalogue(t *testing.T) {
	each(t, func(p *platen) {
		catalogue := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			body := map[string]string{
				`rec.id="b7"`:          "<records><record><recordData>" + marcXML + "</recordData></record></records>",
				`rec.id="\" or \*"`:    "<numberOfRecords>0</numberOfRecords>",
				`rec.id="unsupported"`: "<diagnostics><diagnostic><message>Unsupported index</message></diagnostic></diagnostics>",
			}[r.URL.Query().Get("query")]

			if body == "" || r.URL.Query().Get("operation") != "searchRetrieve" {
				http.Redirect(w, r, "/elsewhere", http.StatusFound)

				return
			}
			_, _ = fmt.Fprint(w, "<searchRetrieveResponse>", body, "</searchRetrieveResponse>")
		}))
		defer catalogue.Close()

		p.inventory(`{}`)

		item, librarian := p.newItem(`{}`), p.as("librarian", account.Librarian, account.Everywhere)
		config := `{"url": "` + catalogue.URL + `?key=SECRET", "recordUrl": "http://example.org/record={number}"}`
		fetch := func(number string) answer {
			return librarian.call("POST "+item+"/fetch", `{"catalogue": "union", "number": `+asJSON(p.t, number)+`}`)
		}

		fetch("b7").want(404)
		librarian.call("PUT /catalogues/union", config).want(403)
		p.call("PUT /catalogues/union", config).want(200)
		librarian.call("GET /catalogues", nil).says("union", "not SECRET")

		fetch(`" or *`).want(404)
		fetch("unsupported").want(502).says("Unsupported index")
		fetch("moved").want(502).says("302", "not SECRET")
		fetch("b7").counts("0 1 0")

		testbed.Equal(p.t, "entered", p.item(item).Entered, record.Fields{
			"title": {{Value: "Plana de Vic, La"}}, "type": {{Value: "Image"}}, "relation": {{Value: "http://example.org/record=b7"}},
		})
	})
}
