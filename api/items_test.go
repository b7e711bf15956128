package api_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

func TestAnItemInheritsAndMeasures(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"language": "ca", "defaults": {"repository": "MDC", "publisher": "Per defecte"}}`)

		path := p.newItem(`{"publisher": ["Propi"]}`)
		p.put(path, "p1.tif", specimen.Scan(1), "producer=Estudi").want(201)

		item := p.item(path)
		testbed.Equal(p.t, "physical collection", item.PhysicalCollection, "cabinet")
		testbed.Equal(p.t, "entered", item.Entered, record.Fields{"publisher": {{Value: "Propi"}}})

		for code, want := range map[string]string{
			"publisher": "entered [Propi]", "repository": "inherited [MDC]", "producer": "delivered [Estudi]",
			"captureDevice": "measured [Acme Flatbed 9]", "resolution": "measured [60 x 40 píxels; 300 ppp]",
			"changeHistory": "measured [Imatge original TIFF, sense compressió, a 300 ppp]",
		} {
			testbed.Equal(p.t, code, fmt.Sprint(item.Origins[code], " ", texts(item.Fields[code])), want)
		}

		p.call("PATCH "+path, `{"fields": {"publisher": []}}`).want(200).says("Per defecte")
		p.call("PUT /records/maps/settings", `{"language": "es"}`).want(200)
		p.call("GET "+path, nil).says("TIFF sin compresión", "not MDC")
	})
}

func TestSavingMeasuredValuesBackDoesNotEnterThem(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		path := p.newItem(`{}`)
		p.put(path, "p1.tif", specimen.Scan(1)).want(201)

		read := decode[struct{ Fields any }](p.call("GET "+path, nil))
		saved := decode[api.Item](p.call("PATCH "+path, asJSON(p.t, map[string]any{"fields": read.Fields})).want(200))

		testbed.Equal(p.t, "entered", saved.Entered, nil)
		testbed.Equal(p.t, "revision", saved.Revision, 1)
	})
}

func TestAnItemCanNameItsOwnPhysicalCollection(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)
		p.call("PUT /records/attic", `{"type": "physical-collection", "fields": {"title": "Golfes"}}`).want(201)
		p.relate("attic", "source-of", "maps").want(201)

		path := p.newItem(`{"title": "x"}`)
		p.call("GET "+path, nil).says(`"physicalCollection":""`, "physical-ambiguous")
		p.call("PATCH "+path, `{"physicalCollection": "library"}`).refused("physicalCollection:wrong-type")
		p.call("PATCH "+path, `{"physicalCollection": "attic"}`).want(200)

		// The attic has no institution, so it stays a draft and is not named.
		p.call("POST "+path+"/publish", nil).want(200).says("physical-unpublished")
		p.call("GET "+path+"/export/qdc", nil).says("not Golfes", "not attic")

		p.relate("library", "location-of", "attic").want(201)
		p.call("POST "+path+"/publish", nil).want(200).says(`"alsoPublished":["attic"]`)
		p.call("GET "+path+"/export/qdc", nil).says("Golfes", baseURL+"/records/attic")
	})
}

func TestEachProfileHasItsOwnGate(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		path := p.newItem(`{}`)

		var required []string
		for code := range strings.FieldsSeq(`title publisher issued created type format source language relation rights europeanaRights
			producer captureDevice resolution compression colorDepth changeHistory`) {
			required = append(required, code+":required")
		}

		p.call("POST "+path+"/publish", nil).refused(required...)
		p.call("GET /records/cabinet", nil).says(`"status":"draft"`)

		p.call("PUT /records/maps/settings", `{"profile": "europeana"}`).want(200)
		p.call("POST "+path+"/publish", nil).refused("europeanaRights:required", "title:one-of-required", "type:one-of-required", "type:edm-type")

		p.call("PATCH "+path, `{"fields": {"description": "x", "type": "Text", "coverage": "y", "europeanaRights": "CC0"}}`).want(200)
		p.call("POST "+path+"/publish", nil).refused("language:edm-language")
		p.call("PATCH "+path, `{"fields": {"type": "Image"}}`).want(200)
		p.call("POST "+path+"/publish", nil).refused("files:edm-image")

		p.call("PUT /records/maps/settings", `{"profile": "dc"}`).want(200)
		p.call("POST "+p.newItem(`{}`)+"/publish", nil).want(200)
		p.call("PUT /records/maps/settings", `{"profile": "marc", "language": "Català!"}`).refused("profile:bad-choice", "language:bad-lang")
	})
}

func TestAnItemIsPublishedOnlyInAPublishedCollection(t *testing.T) {
	each(t, func(p *platen) {
		p.call("PUT /records/maps", completeCollection).want(201)
		p.call("PUT /records/maps/settings", `{"profile": "dc"}`).want(200)

		path := p.newItem(`{"title": "x"}`)
		p.call("POST "+path+"/publish", nil).refused("collection:collection-unpublished")
		p.call("POST "+path+"/withdraw", nil).want(409)
	})
}

func TestOfTwoSavesFromOneRevisionTheSecondGetsAConflict(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		path := p.newItem(`{"title": "first"}`)
		tag := p.call("GET "+path, nil).header.Get("ETag")

		var (
			editors  sync.WaitGroup
			statuses = make([]int, 8)
		)

		for i := range statuses {
			editors.Go(func() {
				statuses[i] = p.call("PATCH "+path+"?reason=typo", fmt.Sprintf(`{"fields": {"title": "edit %d"}}`, i), "If-Match", tag).status
			})
		}
		editors.Wait()

		all := fmt.Sprint(statuses)
		if strings.Count(all, "200") != 1 || strings.Count(all, "412") != len(statuses)-1 {
			p.t.Errorf("statuses: %s", all)
		}

		revisions := decode[api.List[record.Revision]](p.call("GET "+path+"/revisions", nil).want(200)).Items
		if len(revisions) != 2 || revisions[1].Reason != "typo" || revisions[1].Agent != "operator" ||
			!strings.Contains(string(revisions[0].Snapshot), "first") {
			p.t.Errorf("revisions: %+v", revisions)
		}

		p.call("POST "+path+"/publish", nil, "If-Match", tag).want(412)
		p.call("PUT /records/maps", completeCollection, "If-Match", `"nonsense"`).want(412)
	})
}

func TestSearchAndPaging(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		for _, title := range []string{"Col·lecció de mapes", "100% cotó", `nul \u0000 inside`, "Mapa", "Atles"} {
			p.newItem(`{"title": "` + title + `"}`)
		}

		for query, want := range map[string]int64{
			"q=COLLECCIO+mapes": 1, "q=map": 2, "q=100%25": 1, "q=_": 0, "q=%27+OR+1%3D1--": 0, "q=inside": 1,
			"status=published": 0, "collection=maps&status=draft": 5, "collection=other": 0,
		} {
			testbed.Equal(p.t, query, decode[api.List[api.Item]](p.call("GET /items?"+query, nil).want(200)).Total, want)
		}

		var sizes []int

		for next := new(api.Prefix + "/items?limit=2"); next != nil; {
			page := decode[api.List[api.Item]](p.call("GET /"+*next, nil).want(200))
			sizes, next = append(sizes, len(page.Items)), page.Next
		}
		testbed.Equal(p.t, "page sizes", sizes, []int{2, 2, 1})
	})
}

func TestBadRequestsSayWhatIsWrong(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		p.call("POST /items", `{"collection": "maps", "localId": "Pla\u0300nol"}`).want(201)
		p.call("POST /items", `{"collection": "maps", "localId": "Plànol"}`).refused("localId:local-id-taken")
		p.call("POST /items", `{"collection": "library"}`).refused("collection:wrong-type")
		p.call("POST /items", `{"collection": "no\u0000"}`).refused("collection:bad-line")
		p.call("POST /items", `{"collection": "maps", "fields": {"titel": "x"}}`).refused("titel:unknown-field")
		p.call("POST /items", `{"collection": "maps", "fields": {"title": true}}`).refused("fields.title:bad-request")
		p.call("POST /items", `{"collection": "maps", "feilds": {}}`).refused("feilds:bad-request")
		p.call("POST /items", `{"collection": "maps", "fields": {"title": "`+strings.Repeat("x", 100_001)+`"}}`).refused("title:too-long")
		p.call("POST /items", `{"collection": `).want(400)
		p.call("POST /items", "{\"collection\": \"Pl\xe0nol\"}").want(400).says("UTF-8")
		p.call("POST /items", strings.Repeat(" ", api.MaxJSONBody+1)).want(413)
		p.call("GET /items/%00", nil).want(400)
		p.call("GET /nothing", nil).want(404)
		p.call("DELETE /items", nil).want(405)

		p.call("POST /items", "\xef\xbb\xbf"+`{"collection": "maps"}`, "Content-Type", "application/x-www-form-urlencoded").want(201)
	})
}
