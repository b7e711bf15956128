package listing_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
)

// servedAt returns the datestamps of the items that harvesters would get at a time.
func servedAt(p *app.Server, at time.Time) (stamps []time.Time) {
	p.T.Helper()

	testbed.OK(p.T, catalog.New(backend.Database(p.T, p.Config)).View(p.T.Context(), func(tx *catalog.Tx) error {
		headers, err := tx.Headers(catalog.HeaderQuery{List: catalog.AllItems, At: at, From: at, Served: true, Limit: 10})
		for _, h := range headers {
			stamps = append(stamps, h.Datestamp.Time())
		}

		return err
	}))

	return stamps
}

// nextSecond waits until datestamps can be told from all earlier ones, and returns that second.
func nextSecond() string {
	next := time.Now().Truncate(time.Second).Add(time.Second)
	time.Sleep(time.Until(next))

	return next.UTC().Format(time.RFC3339)
}

func TestAHarvestMissesNothingThroughEditsAndARestart(t *testing.T) {
	app.EachInPagesOfTwo(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		items := p.PublishedItems(5)
		nextSecond()

		first := p.OAI("?verb=ListIdentifiers&metadataPrefix=edm")
		p.Call("POST "+items[0]+"/withdraw", nil).Want(200)
		p.Call("PATCH "+items[3], `{"fields": {"title": "Edited meanwhile"}}`).Want(200)

		var rest []string

		for _, page := range app.Start(p.T, p.Config, nil).Harvest("", "ListIdentifiers", "&resumptionToken="+first.Result.Token.Text) {
			for _, h := range page.Headers() {
				rest = append(rest, "/items/"+strings.TrimPrefix(h.Identifier, app.OAIPrefix))
			}
		}

		testbed.Equal(p.T, "the rest", rest, items[2:])
		testbed.Equal(p.T, "the next incremental harvest", p.Listed("edm&from="+first.Date), []string{"-" + items[0], items[3]})
	})
}

func TestIncrementalHarvestsBesideWritersEndWithEveryLastEdit(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		const edits = 12

		items, seen, done := p.PublishedItems(3), map[string]string{}, make(chan struct{})

		var writers sync.WaitGroup

		for _, item := range items {
			writers.Go(func() {
				for i := range edits {
					p.Call("PATCH "+item, fmt.Sprintf(`{"fields": {"title": "Edit %d"}}`, i+1))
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

			page := p.OAI("?verb=ListRecords&metadataPrefix=oai_dc" + from)
			for i, record := range strings.Split(string(page.Body), "<record>")[1:] {
				seen[page.Headers()[i].Identifier] = record
			}
			from = "&from=" + page.Date
		}

		for _, item := range items {
			if record := seen[app.OAIPrefix+app.IDOf(item)]; !strings.Contains(record, fmt.Sprintf(">Edit %d<", edits)) {
				p.T.Errorf("the harvester was left with:\n%s", record)
			}
		}
	})
}

func TestADatestampMovesWhenTheOutputChangesAndOnlyThen(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.PublishedItems(1)[0]
		p.Call("PATCH "+item, `{"fields": {"subject": {"value": "Maps", "uri": "http://example.org/maps"}}}`).Want(200)

		from := nextSecond()
		p.Call("PUT /records/maps", strings.Replace(app.CompleteCollection, `"Maps"`, `"Described anew"`, 1)).Want(200)
		p.Call("PUT /records/maps/settings", `{"captureProfile": "metamorfoze-light"}`).Want(200)
		p.Call("PUT "+item+"/attachments/notes.txt", []byte("Notes")).Want(201)
		p.Call("POST /files/"+p.Item(item).Files[0].ID+"/send-back?reason=Dust", nil).Want(200)
		testbed.Equal(p.T, "after changes that readers do not see", p.Listed("edm&from="+from), nil)
		testbed.Equal(p.T, "the collection", len(p.OAI("/michael/dcollection?verb=ListRecords&metadataPrefix=michael&from="+from).Headers()), 1)

		for _, c := range []struct {
			what   string
			change func() app.Answer
		}{
			{"a rescan", func() app.Answer { defer p.AwaitFiles(item); return p.PutFile(item, "p1.tif", specimen.Scan(2)) }},
			{"a default", func() app.Answer { return p.Call("PUT /records/maps/settings", `{"defaults": {"creator": "Anon"}}`) }},
			{"the institution's name", func() app.Answer {
				return p.Call("PUT /records/library", strings.Replace(app.CompleteInstitution, "de Prova", "Nova", 1))
			}},
			{"the physical collection", func() app.Answer {
				return p.Call("PUT /records/cabinet", strings.Replace(app.CompletePhysical, "Cartoteca", "Fons", 1))
			}},
			{"a page's label", func() app.Answer { return p.Call("PATCH "+item+"/pages", `{"numbering": [{"style": "roman"}]}`) }},
			{"a vocabulary", func() app.Answer {
				return p.Call("PUT /vocabularies/v?fields=subject", []byte("uri,label\nhttp://example.org/maps,Maps"))
			}},
		} {
			from := nextSecond()
			if status := c.change().Status; status >= 300 {
				p.T.Fatalf("%s: status %d", c.what, status)
			}
			testbed.Equal(p.T, "after "+c.what, p.Listed("edm&from="+from), []string{item})
		}
	})
}

func TestTheDatestampOfALongBookFollowsEachOfItsPages(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.PublishedItems(1)[0]
		for page := 2; page <= 24; page++ {
			p.PutFile(item, fmt.Sprintf("p%d.tif", page), specimen.Scan(uint16(100+page))).Want(201)
		}
		p.AwaitFiles(item)

		moves := func(what string, want []string, change func()) {
			from := nextSecond()

			change()
			p.AwaitFiles(item)
			testbed.Equal(p.T, "after "+what, [][]string{p.Listed("edm&from=" + from), p.Listed("oai_dc&from=" + from)}, [][]string{want, want})
		}

		moves("a new page", []string{item}, func() { p.PutFile(item, "p25.tif", specimen.Scan(200)).Want(201) })
		moves("a rescan", []string{item}, func() { p.PutFile(item, "p7.tif", specimen.Scan(201)) })

		p.Call("PUT /records/maps/settings", `{"workflow": "reviewed"}`).Want(200)
		moves("a rescan that is held", nil, func() { p.PutFile(item, "p8.tif", specimen.Scan(202)) })
		testbed.Equal(p.T, "its version", p.Item(item).Files[7].Version, 2)
	})
}

func TestAWithdrawnItemKeepsADeletedHeader(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.PublishedItems(1)[0]
		get := "?verb=GetRecord&metadataPrefix=edm&identifier=" + app.OAIPrefix + app.IDOf(item)

		p.Call("POST "+item+"/withdraw", nil).Want(200)
		gone := p.OAI(get)
		gone.Says(`status="deleted"`, "<setSpec>maps<", "not <metadata")

		nextSecond()
		p.Call("PATCH "+item, `{"fields": {"title": "Edited since"}}`).Want(200)
		p.Call("PUT /records/maps/settings", `{"language": "ca"}`).Want(200)
		p.Call("POST /records/maps/withdraw?cascade=true", nil).Want(200)
		testbed.Equal(p.T, "the header later", app.Start(p.T, p.Config, nil).OAI(get).Headers(), gone.Headers())
		testbed.Equal(p.T, "in its withdrawn set", p.Listed("oai_dc&set=maps"), []string{"-" + item})
		p.OAI("/michael/dcollection?verb=ListRecords&metadataPrefix=michael").Says(`status="deleted"`, "not Mapes")

		p.Call("POST /records/maps/publish", nil).Want(200)
		p.Call("POST "+item+"/publish", nil).Want(200)
		p.OAI(get).Says("Edited since", "not deleted")
	})
}

func TestAnItemThatMakesNoEDMIsLeftOutOfThatFormatWithTheReason(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		fit, unfit := p.PublishedItem(), p.NewItem(`{"title": "No rights", "type": "Text", "language": "cat"}`)
		p.Call("POST "+unfit+"/publish", nil).Want(200)

		testbed.Equal(p.T, "lists", [][]string{p.Listed("oai_dc"), p.Listed("edm"), p.Listed("ese")}, [][]string{{fit, unfit}, {fit}, {fit}})
		p.OAI("?verb=GetRecord&metadataPrefix=edm&identifier="+app.OAIPrefix+app.IDOf(unfit)).Says("cannotDisseminateFormat", "required")
		p.OAI("?verb=ListMetadataFormats&identifier="+app.OAIPrefix+app.IDOf(unfit)).Says(">oai_qdc<", ">mets<", "not >edm<")
		p.Call("GET "+unfit+"/europeana", nil).Want(200).Says(`"ready":false`, `"field":"europeanaRights"`)
		p.Call("GET /collections/maps/europeana", nil).Want(200).Says(`"items":2,"ready":1`, `"leftOut":[{"item":"`+app.IDOf(unfit))

		p.Call("PUT /records/maps/settings", `{"profile": "dc", "defaults": {"europeanaRights": "CC0"}}`).Want(200)
		testbed.Equal(p.T, "once a default mends it", p.Listed("edm"), []string{fit, unfit})

		p.Call("PUT /records/maps/settings", `{"profile": "dc"}`).Want(200)
		testbed.Equal(p.T, "once harvested, it is deleted", p.Listed("edm"), []string{fit, "-" + unfit})
	})
}

func TestAnEmbargoHidesAnItemUntilItsDay(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		known, secret := p.PublishedItem(), p.NewItem(app.MDCFields)
		p.PutFile(secret, "p1.tif", specimen.Scan(2), "producer=North").Want(201)
		p.Call("PATCH "+secret, `{"embargo": "next year"}`).WantRefusal("embargo:bad-day")

		for _, item := range []string{known, secret} {
			p.Call("PATCH "+item, `{"embargo": "2999-01-01"}`).Want(200)
			p.Call("POST "+item+"/publish", nil).Want(200)
			p.Call("GET /"+item+"/export/dc", nil).Want(404)
		}
		testbed.Equal(p.T, "under embargo", p.Listed("oai_dc"), []string{"-" + known})

		ends := time.Date(2999, 1, 1, 0, 0, 0, 0, time.UTC)
		testbed.Equal(p.T, "a moment before its end", servedAt(p, ends.Add(-time.Second)), nil)
		testbed.Equal(p.T, "at its end, dated so", servedAt(p, ends), []time.Time{ends, ends})

		p.Call("PATCH "+secret, `{"embargo": "`+time.Now().UTC().Format(time.DateOnly)+`"}`).Want(200)
		testbed.Equal(p.T, "on its day", p.Listed("oai_dc"), []string{"-" + known, secret})
	})
}
