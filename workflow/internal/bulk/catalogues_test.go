package bulk_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/record"
)

const marcXML = `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nem a2200000 i 4500</leader>
	<controlfield tag="001">b7</controlfield>
	<datafield tag="245" ind1="1" ind2="3"><subfield code="a">La plana de Vic /</subfield></datafield>
	<datafield tag="999" ind1=" " ind2=" "><subfield code="a">local</subfield></datafield></record>`

func TestMARCXMLAndDublinCoreComeIn(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"language": "ca"}`)

		latin1 := `<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.Replace(marcXML, "Vic", "Mallorca i Cabrera \xe9s", 1)
		p.Import(latin1).Says(`"unmapped":["999"]`).WantCounts("1 0 0")
		p.Call("GET /items", nil).Says("Plana de Mallorca i Cabrera és, La", `"localId":"b7"`)
		p.Import("<collection>" + marcXML + "</collection>").WantCounts("0 1 0")

		item := p.NewItem(app.MDCFields)
		p.PutFile(item, "p.tif", specimen.Scan(1), "producer=Estudi").Want(201)
		p.Call("PUT /records/copy", app.CompleteCollection).Want(201)
		p.Call("POST /imports?collection=copy", p.Call("GET "+item+"/export/qdc", nil).Body).WantCounts("1 0 0")

		copied := p.Search("collection=copy")[0].Entered
		testbed.Equal(p.T, "values", []string{copied.First("created").Value, copied.First("producer").Value, copied.First("europeanaRights").Value},
			[]string{"[ca. 1850]", "Estudi", "http://creativecommons.org/publicdomain/mark/1.0/"})

		outside := `<!DOCTYPE r [<!ENTITY x SYSTEM "file:///nonexistent">]><r xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>&x;</dc:title></r>`
		p.Import(outside).WantRefusal("file:unreadable").Says("well formed")
		p.Import(strings.Replace(marcXML, "245", "200", 1)).WantRefusal("title:not-bibliographic")
		p.Import("<html><body/></html>").WantRefusal("file:unreadable").Says("holds no MARC")
	})
}

func TestMICHAELXMLComesBackIn(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Call("POST /records/cabinet/publish", nil).Want(200)

		exported := p.Call("GET /collections/maps/export/michael", nil).Want(200).Body
		p.Call("POST /imports", exported).Want(200)
		p.Call("GET /records/maps", nil).Says("PRIVATE NOTE", `"revision":2`)

		other := app.Start(p.T, backend.Local(p.T), nil)
		other.Call("POST /imports?dryRun=true", exported).WantCounts("3 0 0")
		other.Call("GET /records/maps", nil).Want(404)
		other.Call("POST /imports", exported).WantCounts("3 0 0")
		other.Call("POST /imports", exported).WantCounts("0 0 3")
		other.Call("POST /records/cabinet/publish", nil).Want(200).Says(`"alsoPublished":["library","maps"]`)
		other.Call("GET /records/maps", nil).Says(`{"value":"Mapes antics","lang":"ca"}`)
	})
}

func TestARecordIsFetchedFromAConfiguredCatalogue(t *testing.T) {
	app.Each(t, func(p *app.Server) {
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

		p.AddCollection(`{}`)

		item, librarian := p.NewItem(`{}`), p.As("librarian", account.Librarian, account.Everywhere)
		config := `{"url": "` + catalogue.URL + `?key=SECRET", "recordUrl": "http://example.org/record={number}"}`
		fetch := func(number string) app.Answer {
			return librarian.Call("POST "+item+"/fetch", `{"catalogue": "union", "number": `+app.AsJSON(p.T, number)+`}`)
		}

		fetch("b7").Want(404)
		librarian.Call("PUT /catalogues/union", config).Want(403)
		p.Call("PUT /catalogues/union", config).Want(200)
		librarian.Call("GET /catalogues", nil).Says("union", "not SECRET")

		fetch(`" or *`).Want(404)
		fetch("unsupported").Want(502).Says("Unsupported index")
		fetch("moved").Want(502).Says("302", "not SECRET")
		fetch("b7").WantCounts("0 1 0")

		testbed.Equal(p.T, "entered", p.Item(item).Entered, record.Fields{
			"title": {{Value: "Plana de Vic, La"}}, "type": {{Value: "Image"}}, "relation": {{Value: "http://example.org/record=b7"}},
		})
	})
}
