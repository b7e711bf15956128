package api_test

import (
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
)

const oaiID = "oai:digital.example.org:"

type oaiHeader struct {
	Status     string `xml:"status,attr"`
	Identifier string `xml:"identifier"`
	Datestamp  string `xml:"datestamp"`
	Set        string `xml:"setSpec"`
}

// oaiPage is a response as a harvester reads it.
type oaiPage struct {
	answer `xml:"-"`

	Date  string `xml:"responseDate"`
	Error struct {
		Code string `xml:"code,attr"`
	} `xml:"error"`
	Result struct {
		Headers []oaiHeader `xml:"header"`
		Records []oaiHeader `xml:"record>header"`
		Token   *struct {
			Text   string `xml:",chardata"`
			Size   int    `xml:"completeListSize,attr"`
			Cursor int    `xml:"cursor,attr"`
		} `xml:"resumptionToken"`
	} `xml:",any"`
	Request string `xml:"request"`
}

func (o oaiPage) headers() []oaiHeader { return append(o.Result.Headers, o.Result.Records...) }

// oai sends a query such as "?verb=Identify" or "/michael/project?verb=Identify", with no token.
func (p *platen) oai(query string) (page oaiPage) {
	p.t.Helper()

	page.answer = p.withToken("").call("GET //oai"+query, nil).want(200)
	if err := xml.Unmarshal(page.body, &page); err != nil {
		p.t.Fatalf("%s: %v\n%s", query, err, page.body)
	}

	return page
}

// harvest follows a list to its end.
func (p *platen) harvest(endpoint, verb, arguments string) (pages []oaiPage) {
	p.t.Helper()

	for {
		page := p.oai(endpoint + "?verb=" + verb + arguments)
		if pages = append(pages, page); page.Result.Token == nil || page.Result.Token.Text == "" {
			return pages
		}
		arguments = "&resumptionToken=" + page.Result.Token.Text
	}
}

// listed returns the paths of the items in a list, with "-" before each deleted one.
func (p *platen) listed(arguments string) (items []string) {
	p.t.Helper()

	for _, page := range p.harvest("", "ListIdentifiers", "&metadataPrefix="+arguments) {
		for _, h := range page.headers() {
			items = append(items, map[string]string{"deleted": "-"}[h.Status]+"/items/"+strings.TrimPrefix(h.Identifier, oaiID))
		}
	}

	return items
}

// nextSecond waits until datestamps can be told from all earlier ones, and returns that second.
func nextSecond() string {
	next := time.Now().Truncate(time.Second).Add(time.Second)
	time.Sleep(time.Until(next))

	return next.UTC().Format(time.RFC3339)
}

func eachInPagesOfTwo(t *testing.T, test func(p *platen)) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
		c.OAIPageSize = 2
		test(start(t, c, nil))
	})
}

func (p *platen) publishedItems(n int) (items []string) {
	p.t.Helper()

	for range n {
		items = append(items, p.publishedItem())
	}

	for _, item := range items {
		p.settled(item)
	}

	return items
}

func TestFourRecordsInPagesOfTwoEndWithAnEmptyToken(t *testing.T) {
	eachInPagesOfTwo(t, func(p *platen) {
		p.inventory(`{}`)

		items := p.publishedItems(4)
		p.newItem(mdcFields)
		p.call("PATCH "+items[1], `{"fields": {"title": "Bell \u0007 and <b>&amp;"}}`).want(200)

		pages := p.harvest("", "ListRecords", "&metadataPrefix=oai_dc&set=maps")
		first, last := pages[0].Result.Token, pages[1].Result.Token

		testbed.Equal(p.t, "pages, sizes and cursors", []int{len(pages), first.Size, first.Cursor, last.Size, last.Cursor}, []int{2, 4, 0, 4, 2})
		testbed.Equal(p.t, "the last token", last.Text, "")
		pages[0].says("Bell  and &lt;b&gt;&amp;amp;")

		today := time.Now().UTC()
		days := func(from, until int) string {
			return "&from=" + today.AddDate(0, 0, from).Format(time.DateOnly) + "&until=" + today.AddDate(0, 0, until).Format(time.DateOnly)
		}
		stamp := pages[0].headers()[0].Datestamp

		testbed.Equal(p.t, "from and until the same day", p.listed("edm&from=" + stamp[:10] + "&until=" + stamp[:10])[0], items[0])
		testbed.Equal(p.t, "from and until the same second", p.listed("edm&from=" + stamp + "&until=" + stamp)[0], items[0])
		testbed.Equal(p.t, "around today", p.listed("edm"+days(-1, 1)), items)
		testbed.Equal(p.t, "other days", slices.Concat(p.listed("edm"+days(-3, -2)), p.listed("edm"+days(2, 2)), p.listed("edm&until=1969-01-01")), nil)
	})
}

func TestAHarvestMissesNothingThroughEditsAndARestart(t *testing.T) {
	eachInPagesOfTwo(t, func(p *platen) {
		p.inventory(`{}`)

		items := p.publishedItems(5)
		nextSecond()

		first := p.oai("?verb=ListIdentifiers&metadataPrefix=edm")
		p.call("POST "+items[0]+"/withdraw", nil).want(200)
		p.call("PATCH "+items[3], `{"fields": {"title": "Edited meanwhile"}}`).want(200)

		var rest []string

		for _, page := range start(p.t, p.config, nil).harvest("", "ListIdentifiers", "&resumptionToken="+first.Result.Token.Text) {
			for _, h := range page.headers() {
				rest = append(rest, "/items/"+strings.TrimPrefix(h.Identifier, oaiID))
			}
		}

		testbed.Equal(p.t, "the rest", rest, items[2:])
		testbed.Equal(p.t, "the next incremental harvest", p.listed("edm&from="+first.Date), []string{"-" + items[0], items[3]})
	})
}

func TestIncrementalHarvestsBesideWritersEndWithEveryLastEdit(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		const edits = 12

		items, seen, done := p.publishedItems(3), map[string]string{}, make(chan struct{})

		var writers sync.WaitGroup

		for _, item := range items {
			writers.Go(func() {
				for i := range edits {
					p.call("PATCH "+item, fmt.Sprintf(`{"fields": {"title": "Edit %d"}}`, i+1))
					time.Sleep(100 * time.Millisecond)
				}
			})
		}

		go func() { writers.Wait(); close(done) }()

		for from, last := "", false; !last; {
			select {
			case <-done:
				last = true
			case <-time.After(20 * time.Millisecond):
			}

			page := p.oai("?verb=ListRecords&metadataPrefix=oai_dc" + from)
			for i, record := range strings.Split(string(page.body), "<record>")[1:] {
				seen[page.headers()[i].Identifier] = record
			}
			from = "&from=" + page.Date
		}

		for _, item := range items {
			if record := seen[oaiID+idOf(item)]; !strings.Contains(record, fmt.Sprintf(">Edit %d<", edits)) {
				p.t.Errorf("the harvester was left with:\n%s", record)
			}
		}
	})
}

func TestADatestampMovesWhenTheOutputChangesAndOnlyThen(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.publishedItems(1)[0]
		p.call("PATCH "+item, `{"fields": {"subject": {"value": "Maps", "uri": "http://example.org/maps"}}}`).want(200)

		from := nextSecond()
		p.call("PUT /records/maps", strings.Replace(completeCollection, `"Maps"`, `"Described anew"`, 1)).want(200)
		p.call("PUT /records/maps/settings", `{"captureProfile": "metamorfoze-light"}`).want(200)
		p.call("PUT "+item+"/attachments/notes.txt", []byte("Notes")).want(201)
		p.call("POST /files/"+p.item(item).Files[0].ID+"/send-back?reason=Dust", nil).want(200)
		testbed.Equal(p.t, "after changes that readers do not see", p.listed("edm&from="+from), nil)
		testbed.Equal(p.t, "the collection", len(p.oai("/michael/dcollection?verb=ListRecords&metadataPrefix=michael&from="+from).headers()), 1)

		for _, c := range []struct {
			what   string
			change func() answer
		}{
			{"a rescan", func() answer { defer p.settled(item); return p.put(item, "p1.tif", specimen.Scan(2)) }},
			{"a default", func() answer { return p.call("PUT /records/maps/settings", `{"defaults": {"creator": "Anon"}}`) }},
			{"the institution's name", func() answer {
				return p.call("PUT /records/library", strings.Replace(completeInstitution, "de Prova", "Nova", 1))
			}},
			{"the physical collection", func() answer {
				return p.call("PUT /records/cabinet", strings.Replace(completePhysical, "Cartoteca", "Fons", 1))
			}},
			{"a page's label", func() answer { return p.call("PATCH "+item+"/pages", `{"numbering": [{"style": "roman"}]}`) }},
			{"a vocabulary", func() answer {
				return p.call("PUT /vocabularies/v?fields=subject", []byte("uri,label\nhttp://example.org/maps,Maps"))
			}},
		} {
			from := nextSecond()
			if status := c.change().status; status >= 300 {
				p.t.Fatalf("%s: status %d", c.what, status)
			}
			testbed.Equal(p.t, "after "+c.what, p.listed("edm&from="+from), []string{item})
		}
	})
}

func TestTheDatestampOfALongBookFollowsEachOfItsPages(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.publishedItems(1)[0]
		for page := 2; page <= 24; page++ {
			p.put(item, fmt.Sprintf("p%d.tif", page), specimen.Scan(uint16(100+page))).want(201)
		}
		p.settled(item)

		moves := func(what string, want []string, change func()) {
			from := nextSecond()

			change()
			p.settled(item)
			testbed.Equal(p.t, "after "+what, [][]string{p.listed("edm&from=" + from), p.listed("oai_dc&from=" + from)}, [][]string{want, want})
		}

		moves("a new page", []string{item}, func() { p.put(item, "p25.tif", specimen.Scan(200)).want(201) })
		moves("a rescan", []string{item}, func() { p.put(item, "p7.tif", specimen.Scan(201)) })

		p.call("PUT /records/maps/settings", `{"workflow": "reviewed"}`).want(200)
		moves("a rescan that is held", nil, func() { p.put(item, "p8.tif", specimen.Scan(202)) })
		testbed.Equal(p.t, "its version", p.item(item).Files[7].Version, 2)
	})
}

func TestAWithdrawnItemKeepsADeletedHeader(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.publishedItems(1)[0]
		get := "?verb=GetRecord&metadataPrefix=edm&identifier=" + oaiID + idOf(item)

		p.call("POST "+item+"/withdraw", nil).want(200)
		gone := p.oai(get)
		gone.says(`status="deleted"`, "<setSpec>maps<", "not <metadata")

		nextSecond()
		p.call("PATCH "+item, `{"fields": {"title": "Edited since"}}`).want(200)
		p.call("PUT /records/maps/settings", `{"language": "ca"}`).want(200)
		p.call("POST /records/maps/withdraw?cascade=true", nil).want(200)
		testbed.Equal(p.t, "the header later", start(p.t, p.config, nil).oai(get).headers(), gone.headers())
		testbed.Equal(p.t, "in its withdrawn set", p.listed("oai_dc&set=maps"), []string{"-" + item})
		p.oai("/michael/dcollection?verb=ListRecords&metadataPrefix=michael").says(`status="deleted"`, "not Mapes")

		p.call("POST /records/maps/publish", nil).want(200)
		p.call("POST "+item+"/publish", nil).want(200)
		p.oai(get).says("Edited since", "not deleted")
	})
}

func TestAnItemThatMakesNoEDMIsLeftOutOfThatFormatWithTheReason(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		fit, unfit := p.publishedItem(), p.newItem(`{"title": "No rights", "type": "Text", "language": "cat"}`)
		p.call("POST "+unfit+"/publish", nil).want(200)

		testbed.Equal(p.t, "lists", [][]string{p.listed("oai_dc"), p.listed("edm"), p.listed("ese")}, [][]string{{fit, unfit}, {fit}, {fit}})
		p.oai("?verb=GetRecord&metadataPrefix=edm&identifier="+oaiID+idOf(unfit)).says("cannotDisseminateFormat", "required")
		p.oai("?verb=ListMetadataFormats&identifier="+oaiID+idOf(unfit)).says(">oai_qdc<", ">mets<", "not >edm<")
		p.call("GET "+unfit+"/europeana", nil).want(200).says(`"ready":false`, `"field":"europeanaRights"`)
		p.call("GET /collections/maps/europeana", nil).want(200).says(`"items":2,"ready":1`, `"leftOut":[{"item":"`+idOf(unfit))

		p.call("PUT /records/maps/settings", `{"profile": "dc", "defaults": {"europeanaRights": "CC0"}}`).want(200)
		testbed.Equal(p.t, "once a default mends it", p.listed("edm"), []string{fit, unfit})

		p.call("PUT /records/maps/settings", `{"profile": "dc"}`).want(200)
		testbed.Equal(p.t, "once harvested, it is deleted", p.listed("edm"), []string{fit, "-" + unfit})
	})
}

func TestAnEmbargoHidesAnItemUntilItsDay(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		known, secret := p.publishedItem(), p.newItem(mdcFields)
		p.put(secret, "p1.tif", specimen.Scan(2), "producer=North").want(201)
		p.call("PATCH "+secret, `{"embargo": "next year"}`).refused("embargo:bad-day")

		for _, item := range []string{known, secret} {
			p.call("PATCH "+item, `{"embargo": "2999-01-01"}`).want(200)
			p.call("POST "+item+"/publish", nil).want(200)
			p.call("GET /"+item+"/export/dc", nil).want(404)
		}
		testbed.Equal(p.t, "under embargo", p.listed("oai_dc"), []string{"-" + known})

		ends := time.Date(2999, 1, 1, 0, 0, 0, 0, time.UTC)
		testbed.Equal(p.t, "a moment before its end", p.servedAt(ends.Add(-time.Second)), nil)
		testbed.Equal(p.t, "at its end, dated so", p.servedAt(ends), []time.Time{ends, ends})

		p.call("PATCH "+secret, `{"embargo": "`+time.Now().UTC().Format(time.DateOnly)+`"}`).want(200)
		testbed.Equal(p.t, "on its day", p.listed("oai_dc"), []string{"-" + known, secret})
	})
}

func TestEachWrongRequestGetsTheProtocolsOwnError(t *testing.T) {
	eachInPagesOfTwo(t, func(p *platen) {
		testbed.Equal(p.t, "with nothing published", p.oai("?verb=ListSets").Error.Code, "noSetHierarchy")
		p.inventory(`{}`)

		items := p.publishedItems(3)
		p.call("POST "+items[0]+"/withdraw", nil).want(200)

		const list = "?verb=ListRecords&metadataPrefix=oai_dc"

		token, get := p.oai(list).Result.Token.Text, "?verb=GetRecord&metadataPrefix=oai_dc&identifier="

		var responses []answer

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
				get + oaiID + "nonesuch", get + "oai:other.org:" + idOf(items[1]), get + url.QueryEscape(`"<a b>%`), get + oaiID + "%00", get + oaiID,
				get + oaiID + idOf(p.newItem(mdcFields)), "?verb=ListMetadataFormats&identifier=x", "/michael/institution" + get + oaiID + "maps",
			},
			"noMetadataFormats": {"?verb=ListMetadataFormats&identifier=" + oaiID + idOf(items[0])},
			"noRecordsMatch":    {list + "&set=nonesuch", list + "&from=2999-01-01", "/michael/project" + list},
			"noSetHierarchy":    {"/michael/service?verb=ListSets", "/michael/dcollection" + list + "&set=maps"},
		} {
			for _, query := range queries {
				page := p.oai(query)
				if responses = append(responses, page.answer); page.Error.Code != code {
					p.t.Errorf("%.200s gives %q, want %s", query, page.Error.Code, code)
				}
			}
		}

		validate(p.t, "oai", responses)
	})
}

func TestAHarvesterMayPostAndAskForGzip(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.call("PUT /settings", `{"name": "Biblioteca Digital"}`).want(200)

		zipped := p.withToken("").call("POST //oai", []byte("verb=Identify"),
			"Accept-Encoding", "gzip", "Content-Type", "application/x-www-form-urlencoded")
		testbed.Equal(p.t, "headers", []string{zipped.header.Get("Content-Encoding"), zipped.header.Get("Content-Type")},
			[]string{"gzip", "text/xml; charset=UTF-8"})

		plain, err := gzip.NewReader(bytes.NewReader(zipped.body))
		testbed.OK(p.t, err)

		zipped.body, err = io.ReadAll(plain)
		testbed.OK(p.t, err)
		zipped.says(">Biblioteca Digital<", ">"+baseURL+"/oai<", ">persistent<", ">digital.example.org<")
	})
}

func TestEveryResponseOfAFullHarvestIsValid(t *testing.T) {
	eachInPagesOfTwo(t, func(p *platen) {
		p.inventory(`{"publicMasters": true}`)
		p.call("PUT /records/portal", completeService).want(201)
		p.call("PUT /records/project", completeProject).want(201)
		p.relate("portal", "gives-access-to", "maps").want(201)
		p.relate("project", "creates", "maps").want(201)
		p.call("POST /records/portal/publish", nil).want(200)
		p.call("POST /records/project/publish", nil).want(200)

		items := append(p.publishedItems(2), p.richItem())
		p.call("POST "+items[0]+"/withdraw", nil).want(200)

		var responses []answer

		for endpoint, prefixes := range map[string][]string{
			"": {"oai_dc", "oai_qdc", "edm", "ese", "mets"}, "/michael/dcollection": {"oai_dc", "michael"}, "/michael/institution": {"oai_dc", "michael"},
			"/michael/service": {"oai_dc", "michael"}, "/michael/pcollection": {"oai_dc", "michael"}, "/michael/project": {"oai_dc", "michael"},
		} {
			pages := []oaiPage{p.oai(endpoint + "?verb=Identify"), p.oai(endpoint + "?verb=ListMetadataFormats"), p.oai(endpoint + "?verb=ListSets")}

			for _, prefix := range prefixes {
				records := p.harvest(endpoint, "ListRecords", "&metadataPrefix="+prefix)
				last := records[len(records)-1].headers()
				one := p.oai(endpoint + "?verb=GetRecord&metadataPrefix=" + prefix + "&identifier=" + last[len(last)-1].Identifier)

				one.says("<metadata>", "xsi:schemaLocation", "not PRIVATE NOTE")
				pages = slices.Concat(pages, records, p.harvest(endpoint, "ListIdentifiers", "&metadataPrefix="+prefix), []oaiPage{one})
			}

			for _, page := range pages {
				responses = append(responses, page.answer)
			}
		}

		p.oai("?verb=ListSets").says("<setSpec>maps<", "<setName>Mapes antics<", "<dc:description>Maps<", "<dc:publisher>Biblioteca de Prova<",
			"<dc:creator>Digitisation<", "<dc:source>Cartoteca<", "<dc:type>Collection<", "<dc:coverage>19th century<")
		p.oai("/michael/institution?verb=ListRecords&metadataPrefix=oai_dc").says("<dc:title>Biblioteca de Prova<", "<dc:coverage>ES<")
		validate(p.t, "oai", responses)
	})
}
