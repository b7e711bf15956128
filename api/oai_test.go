package api_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestFourRecordsInPagesOfTwoEndWithAnEmptyToken(t *testing.T) {
	app.EachInPagesOfTwo(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		items := p.PublishedItems(4)
		p.NewItem(app.MDCFields)
		p.Call("PATCH "+items[1], `{"fields": {"title": "Bell \u0007 and <b>&amp;"}}`).Want(200)

		pages := p.Harvest("", "ListRecords", "&metadataPrefix=oai_dc&set=maps")
		first, last := pages[0].Result.Token, pages[1].Result.Token

		testbed.Equal(p.T, "pages, sizes and cursors", []int{len(pages), first.Size, first.Cursor, last.Size, last.Cursor}, []int{2, 4, 0, 4, 2})
		testbed.Equal(p.T, "the last token", last.Text, "")
		pages[0].Says("Bell  and &lt;b&gt;&amp;amp;")

		today := time.Now().UTC()
		days := func(from, until int) string {
			return "&from=" + today.AddDate(0, 0, from).Format(time.DateOnly) + "&until=" + today.AddDate(0, 0, until).Format(time.DateOnly)
		}
		stamp := pages[0].Headers()[0].Datestamp

		testbed.Equal(p.T, "from and until the same day", p.Listed("edm&from=" + stamp[:10] + "&until=" + stamp[:10])[0], items[0])
		testbed.Equal(p.T, "from and until the same second", p.Listed("edm&from=" + stamp + "&until=" + stamp)[0], items[0])
		testbed.Equal(p.T, "around today", p.Listed("edm"+days(-1, 1)), items)
		testbed.Equal(p.T, "other days", slices.Concat(p.Listed("edm"+days(-3, -2)), p.Listed("edm"+days(2, 2)), p.Listed("edm&until=1969-01-01")), nil)
	})
}

func TestEachWrongRequestGetsTheProtocolsOwnError(t *testing.T) {
	app.EachInPagesOfTwo(t, func(p *app.Server) {
		testbed.Equal(p.T, "with nothing published", p.OAI("?verb=ListSets").Error.Code, "noSetHierarchy")
		p.AddCollection(`{}`)

		items := p.PublishedItems(3)
		p.Call("POST "+items[0]+"/withdraw", nil).Want(200)

		const list = "?verb=ListRecords&metadataPrefix=oai_dc"

		token, get := p.OAI(list).Result.Token.Text, "?verb=GetRecord&metadataPrefix=oai_dc&identifier="

		var responses []app.Answer

		for code, queries := range map[string][]string{
			"badVerb": {"", "?verb=identify", "?verb=Identify&verb=Identify", "?junk", "?verb=%ff%00"},
			"badArgument": {
				"?verb=Identify&x=1", "?verb=ListRecords", "?verb=GetRecord&metadataPrefix=edm", list + "&metadataPrefix=edm", list + "&set=",
				list + "&from=2026-13-01", list + "&from=2026-1-1", list + "&from=2026-01-01T00:00:00", list + "&from=2026-01-01T00:00:00.5Z",
				list + "&from=2026-01-01&until=2027-01-01T00:00:00Z", list + "&from=2026-01-02&until=2026-01-01", list + "&until=0000-01-01",
				list + "&resumptionToken=" + token, list + "&set=a+b", list + "&set=%zz", "?verb=ListRecords&metadataPrefix=%3Cb%3E",
				list + "&set=" + strings.Repeat("a", 20_000),
			},
			"badResumptionToken": {
				"?verb=ListRecords&resumptionToken=junk", "?verb=ListRecords&resumptionToken=x" + token, "?verb=ListSets&resumptionToken=%00%ff",
				"?verb=ListIdentifiers&resumptionToken=" + token, "/michael/project?verb=ListRecords&resumptionToken=" + token,
			},
			"cannotDisseminateFormat": {"?verb=ListRecords&metadataPrefix=michael", "/michael/project?verb=ListRecords&metadataPrefix=edm"},
			"idDoesNotExist": {
				get + app.OAIPrefix + "nonesuch", get + "oai:other.org:" + app.IDOf(items[1]), get + url.QueryEscape(`"<a b>%`),
				get + app.OAIPrefix + "%00", get + app.OAIPrefix, get + app.OAIPrefix + app.IDOf(p.NewItem(app.MDCFields)),
				"?verb=ListMetadataFormats&identifier=x", "/michael/institution" + get + app.OAIPrefix + "maps",
			},
			"noMetadataFormats": {"?verb=ListMetadataFormats&identifier=" + app.OAIPrefix + app.IDOf(items[0])},
			"noRecordsMatch":    {list + "&set=nonesuch", list + "&from=2999-01-01", "/michael/project" + list},
			"noSetHierarchy":    {"/michael/service?verb=ListSets", "/michael/dcollection" + list + "&set=maps"},
		} {
			for _, query := range queries {
				page := p.OAI(query)
				if responses = append(responses, page.Answer); page.Error.Code != code {
					p.T.Errorf("%.200s gives %q, want %s", query, page.Error.Code, code)
				}
			}
		}

		app.Validate(p.T, "oai", responses)
	})
}

func TestAHarvesterMayPostAndAskForGzip(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Call("PUT /settings", `{"name": "Biblioteca Digital"}`).Want(200)

		zipped := p.WithToken("").Call("POST //oai", []byte("verb=Identify"),
			"Accept-Encoding", "gzip", "Content-Type", "application/x-www-form-urlencoded")
		testbed.Equal(p.T, "headers", []string{zipped.Header.Get("Content-Encoding"), zipped.Header.Get("Content-Type")},
			[]string{"gzip", "text/xml; charset=UTF-8"})

		plain, err := gzip.NewReader(bytes.NewReader(zipped.Body))
		testbed.OK(p.T, err)

		zipped.Body, err = io.ReadAll(plain)
		testbed.OK(p.T, err)
		zipped.Says(">Biblioteca Digital<", ">"+app.BaseURL+"/oai<", ">persistent<", ">digital.example.org<")
	})
}

func TestEveryResponseOfAFullHarvestIsValid(t *testing.T) {
	app.EachInPagesOfTwo(t, func(p *app.Server) {
		p.AddCollection(`{"publicMasters": true}`)
		p.Call("PUT /records/portal", app.CompleteService).Want(201)
		p.Call("PUT /records/project", app.CompleteProject).Want(201)
		p.Relate("portal", "gives-access-to", "maps").Want(201)
		p.Relate("project", "creates", "maps").Want(201)
		p.Call("POST /records/portal/publish", nil).Want(200)
		p.Call("POST /records/project/publish", nil).Want(200)

		items := append(p.PublishedItems(2), p.RichItem())
		p.Call("POST "+items[0]+"/withdraw", nil).Want(200)

		var responses []app.Answer

		for endpoint, prefixes := range map[string][]string{
			"": {"oai_dc", "oai_qdc", "edm", "ese", "mets"}, "/michael/dcollection": {"oai_dc", "michael"}, "/michael/institution": {"oai_dc", "michael"},
			"/michael/service": {"oai_dc", "michael"}, "/michael/pcollection": {"oai_dc", "michael"}, "/michael/project": {"oai_dc", "michael"},
		} {
			pages := []app.OAIPage{p.OAI(endpoint + "?verb=Identify"), p.OAI(endpoint + "?verb=ListMetadataFormats"), p.OAI(endpoint + "?verb=ListSets")}

			for _, prefix := range prefixes {
				records := p.Harvest(endpoint, "ListRecords", "&metadataPrefix="+prefix)
				last := records[len(records)-1].Headers()
				one := p.OAI(endpoint + "?verb=GetRecord&metadataPrefix=" + prefix + "&identifier=" + last[len(last)-1].Identifier)

				one.Says("<metadata>", "xsi:schemaLocation", "not PRIVATE NOTE")
				pages = slices.Concat(pages, records, p.Harvest(endpoint, "ListIdentifiers", "&metadataPrefix="+prefix), []app.OAIPage{one})
			}

			for _, page := range pages {
				responses = append(responses, page.Answer)
			}
		}

		p.OAI("?verb=ListSets").Says("<setSpec>maps<", "<setName>Mapes antics<", "<dc:description>Maps<", "<dc:publisher>Biblioteca de Prova<",
			"<dc:creator>Digitisation<", "<dc:source>Cartoteca<", "<dc:type>Collection<", "<dc:coverage>19th century<")
		p.OAI("/michael/institution?verb=ListRecords&metadataPrefix=oai_dc").Says("<dc:title>Biblioteca de Prova<", "<dc:coverage>ES<")
		app.Validate(p.T, "oai", responses)
	})
}
