package api_test

import (
	"testing"
	"time"

	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/catalog"
	"platen/preservation/edm"
	"platen/preservation/record"
	"platen/workflow"
)

// validate has the official schemas judge some answers.
func validate(t *testing.T, kind string, answers []answer) {
	t.Helper()

	t.Run("validate "+kind, func(t *testing.T) {
		paths := make([]string, len(answers))
		for i, a := range answers {
			paths[i] = a.saved()
		}

		corpus.Validate(t, kind, paths...)
	})
}

// servedAt returns the datestamps of the items that harvesters would get at a time.
func (p *platen) servedAt(at time.Time) (stamps []time.Time) {
	p.t.Helper()

	testbed.OK(p.t, catalog.New(testbed.Database(p.t, p.config)).View(p.t.Context(), func(tx *catalog.Tx) error {
		headers, err := tx.Headers(catalog.HeaderQuery{List: catalog.AllItems, At: at, From: at, Served: true, Limit: 10})
		for _, h := range headers {
			stamps = append(stamps, h.Datestamp.Time())
		}

		return err
	}))

	return stamps
}

const gazetteer = `@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix geo: <http://www.w3.org/2003/01/geo/wgs84_pos#> .
@prefix x: <http://example.org/terms/> .
x:maps a skos:Concept; skos:prefLabel "Mapes"@ca, "Maps"@en; skos:broader x:images; skos:exactMatch <http://vocab.getty.edu/aat/300028094>;
	skos:scopeNote "Drawn to scale"@en; skos:altLabel "Plànols"@ca .
x:girona a skos:Concept; skos:prefLabel "Girona"@ca; geo:lat "41.98"; geo:long "2.82"; skos:broader x:catalonia; skos:exactMatch x:gerona .
x:cerda a skos:Concept; skos:prefLabel "Cerdà, Ildefons"; skos:scopeNote "Engineer"; skos:exactMatch x:viaf .
x:baroque a skos:Concept; skos:prefLabel "Barroc"@ca; skos:broader x:modern .`

// richItem publishes an item with three arranged pages, and a value for each kind of entity.
func (p *platen) richItem() string {
	p.t.Helper()
	p.call("PUT /vocabularies/terms?fields=subject,spatial", []byte(gazetteer)).want(200)

	item := p.publishedItem()
	p.put(item, "p2.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(1200, 800, 0)}, specimen.Page{Image: specimen.Card(9, 9, 0)}),
		"producer=Estudi").want(201)
	p.call("PATCH "+item+"/pages", `{"order": ["p2.tif", "p1.tif"], "numbering": [{"style": "roman"}],
		"contents": [{"title": "One", "name": "p2.tif"}, {"title": "Within", "level": 2, "name": "p2.tif", "page": 2},
			{"title": "Two", "name": "p1.tif"}]}`).want(200)
	p.call("PATCH "+item, `{"fields": {"title": {"value": "Plànol de Girona", "lang": "ca"}, "type": {"value": "Imatge", "lang": "ca"},
		"creator": ["Verdaguer, Jacint, 1845-1902", "Anon", {"value": "Cerdà, Ildefons, 1815-1876", "uri": "http://example.org/terms/cerda"}],
		"subject": [{"value": "Mapes", "uri": "http://example.org/terms/maps"}, {"value": "Girona", "uri": "http://example.org/terms/girona"}],
		"spatial": {"value": "Girona", "uri": "http://example.org/terms/girona"}, "created": "1850-1855",
		"temporal": [{"value": "s. XIX", "lang": "ca"}, {"value": "Barroc", "uri": "http://example.org/terms/baroque"}],
		"description": {"value": "Plànol de la ciutat amb les muralles, els ponts i els convents", "lang": "ca"}}}`).want(200)
	p.settled(item)

	return item
}

func TestEDMHasPagesServicesAndEntities(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.richItem()
		first := baseURL + "/iiif/3/" + p.item(item).Files[0].ID

		export := p.call("GET "+item+"/export/edm", nil).want(200).says(
			`<edm:isShownBy rdf:resource="`+first+`/full/`, `<svcs:Service rdf:about="`+first+`-p2">`, `<svcs:has_service rdf:resource="`+first+`">`,
			`<dcterms:isReferencedBy rdf:resource="`+baseURL+"/iiif"+item+`/manifest">`, `<dc:type xml:lang="ca">Imatge<`, `<dc:type>Image<`,
			"<skos:prefLabel>Verdaguer, Jacint<", "<rdaGr2:dateOfBirth>1845<", "<rdaGr2:dateOfDeath>1876<", "not <skos:prefLabel>Anon",
			`<skos:Concept rdf:about="http://example.org/terms/maps">`, `<edm:Place rdf:about="http://example.org/terms/girona">`, "<wgs84_pos:lat>41.98<",
			"<edm:begin>1850<", "<edm:end>1855<", "<edm:begin>1800<")
		validate(p.t, "edm", []answer{export})

		validate(p.t, "ese", []answer{p.call("GET "+item+"/export/ese", nil).says("<europeana:type>IMAGE<", "<dc:rights>Còpia permesa<")})
		validate(p.t, "mets", []answer{p.call("GET /"+item+"/export/mets", nil).says(
			`ORDER="3" ORDERLABEL="iii"`, `xlink:from="CHAPTER-1" xlink:to="PAGE-2"`, `not xlink:from="CHAPTER-1" xlink:to="PAGE-3"`, "not MASTER")})
	})
}

func TestReadinessFollowsTheItemItsCollectionAndTheServer(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.richItem()
		assess := func() []any {
			r := decode[edm.Readiness](p.call("GET "+item+"/europeana", nil).want(200))

			return []any{r.ContentTier, string(r.MetadataTier), codes(r.Advice)}
		}

		testbed.Equal(p.t, "at first", assess(), []any{4, "C", []string{"adminEmail:admin-email-missing"}})

		p.call("PUT /records/maps/settings", `{"maxImageSide": 900}`).want(200)
		p.newItem(`{"title": "Plànol de Girona"}`)
		testbed.Equal(p.t, "with a limit and a namesake", assess(),
			[]any{2, "C", []string{"maxImageSide:tier-image-capped", "title:title-shared", "adminEmail:admin-email-missing"}})

		all := decode[workflow.CollectionReadiness](p.call("GET /collections/maps/europeana", nil).want(200).says("2 items have the title"))
		testbed.Equal(p.t, "the collection", []any{all.Items, all.Ready, all.ContentTiers, all.Advice[0].Level, len(all.LeftOut)},
			[]any{2, 1, map[string]int{"2": 1}, record.Error, 0})

		p.call("PUT /records/maps/settings", `{"maxImageSide": 900, "publicMasters": true}`).refused("publicMasters:masters-capped")
		p.call("PUT /records/maps/settings", `{"maxImageSide": 9}`).refused("maxImageSide:bad-image-side")
	})
}
