package api_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/imaging/render"
	"platen/internal/config"
	"platen/internal/corpus"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/presentation"
)

func (p *platen) manifest(item string) presentation.Manifest {
	p.t.Helper()

	return decode[presentation.Manifest](p.call("GET //iiif"+item+"/manifest", nil).want(200))
}

// members returns the addresses in a IIIF collection, less their common start.
func (p *platen) members(collection string) (paths []string) {
	p.t.Helper()

	for _, member := range decode[struct{ Items []presentation.Resource }](p.call("GET //iiif/collections/"+collection, nil).want(200)).Items {
		paths = append(paths, strings.TrimSuffix(strings.TrimPrefix(member.ID, baseURL+"/iiif"), "/manifest"))
	}

	return paths
}

// book returns the path of a published item with three pages, a label and a table of contents.
func (p *platen) book() string {
	p.t.Helper()

	item := p.newItem(mdcFields)
	p.put(item, "a.tif", sp.TIFF(sp.Page{Image: sp.Card(600, 300, 0), Tags: sp.Scanned("Acme", "Flatbed 9", 300)}), "producer=Estudi").want(201)

	turned := sp.Scanned("Acme", "Flatbed 9", 100)
	turned[274], turned[283] = sp.Short(6), sp.Ratio(50, 1)
	p.put(item, "b.tif", sp.TIFF(sp.Page{Image: sp.Card(300, 200, 0), Tags: turned}, sp.Page{Image: sp.Card(2400, 600, 0)}), "producer=Estudi").want(201)

	p.call("PATCH "+item, `{"fields": {"title": {"value": "Plànol: \"a/b\"", "lang": "ca"}, "creator": "<i>Cerdà</i>", "created": "1859-06-07",
		"subject": [{"value": "Mapas", "lang": "es-419"}, "Barcelona"]}}`).want(200)
	p.call("PATCH "+item+"/pages", `{"labels": [{"name": "a.tif", "label": "iv"}],
		"contents": [{"title": "Part", "name": "b.tif"}, {"title": "Plate", "level": 2, "name": "b.tif", "page": 2}]}`).want(200)
	p.settled(item)
	p.call("POST "+item+"/publish", nil).want(200)

	return item
}

func TestAManifestLinksAllThatIsPublicOfItsItem(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item, public := p.book(), p.withToken("")
		m := public.manifest(item)

		var labels []string
		for _, canvas := range m.Items {
			labels = append(labels, canvas.Label["none"]...)
		}

		testbed.Equal(p.t, "labels", labels, []string{"iv", "2", "3"})
		testbed.Equal(p.t, "ranges", []string{m.Structures[0].Items[0].ID, m.Structures[0].Items[1].Items[0].ID}, []string{m.Items[1].ID, m.Items[2].ID})
		testbed.Equal(p.t, "links", []string{m.ID, m.Homepage[0].ID, m.Rendering[0].ID, m.PartOf[0].ID, m.Provider[0].Homepage[0].ID}, []string{
			baseURL + "/iiif" + item + "/manifest", baseURL + item, baseURL + item + "/pdf", baseURL + "/iiif/collections/maps", baseURL + "/records/library",
		})

		request := "GET //iiif" + item + "/manifest"
		got := public.call(request, nil).has("Cache-Control", "no-cache").says(
			`"label":{"ca":["Plànol: \"a/b\""]}`, `"rights":"http://creativecommons.org/publicdomain/mark/1.0/"`, `"navDate":"1859-06-07T00:00:00Z"`,
			`["Biblioteca de Prova","Còpia permesa"]`, `"<i>Cerdà</i> "`, `"et":["Pealkiri"]`,
			"/export/dc", "/export/qdc", "/export/mets", "/export/edm", "not /content", "not cabinet")
		public.call(request, nil, "If-None-Match", got.header.Get("ETag")).want(304)

		p.call("PUT /records/maps/settings", `{"profile": "dc", "publicMasters": true, "dataProvider": "Arxiu"}`).want(200)
		p.call("PATCH "+item, `{"fields": {"europeanaRights": []}}`).want(200)
		public.call(request, nil).says(`/content","type":"Image"`, `"format":"image/tiff"`, "Arxiu", "not /export/edm", `not "rights"`)

		p.call("POST "+item+"/withdraw", nil).want(200)
		public.call(request, nil).want(410)
		public.call("GET /"+item+"/pdf", nil).want(410)
	})
}

// withParts makes "atlases" a published part of "maps", and "secret" one that is a draft.
func (p *platen) withParts() {
	p.t.Helper()

	for _, part := range []string{"atlases", "secret"} {
		p.call("PUT /records/"+part, completeCollection).want(201)
		p.relate("library", "responsible-for", part).want(201)
		p.relate(part, "part-of", "maps").want(201)
	}

	p.call("POST /records/atlases/publish", nil).want(200)
}

func TestACollectionListsWhatHasAPublicManifest(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)
		p.withParts()

		public := p.withToken("")
		shown, embargoed, withdrawn := p.publishedItem(), p.publishedItem(), p.publishedItem()
		draft, pageless, undrawable := p.newItem(`{}`), p.newItem(`{}`), p.newItem(`{}`)

		p.put(draft, "p.tif", sp.Scan(1)).want(201)
		p.put(undrawable, "letter.pdf", sp.PDF(72, sp.Card(30, 20, 0))).want(201)
		p.settled(undrawable)
		p.call("PATCH "+embargoed, `{"embargo": "2999-01-01"}`).want(200)
		p.call("POST "+withdrawn+"/withdraw", nil).want(200)
		p.call("POST "+pageless+"/publish", nil).want(200)
		p.call("POST "+undrawable+"/publish", nil).want(200)

		testbed.Equal(p.t, "members", public.members("maps"), []string{"/collections/atlases", shown})

		for _, item := range []string{draft, embargoed, pageless, undrawable} {
			public.call("GET //iiif"+item+"/manifest", nil).want(404)
			public.call("GET /"+item+"/pdf", nil).want(404)
		}

		public.call("GET //iiif/collections/maps", nil).says("Mapes antics", "Plànol de Barcelona", "Geography", "not PRIVATE NOTE", "not partOf")
		public.call("GET //iiif/collections/atlases", nil).says(`"partOf":[{"id":"`+baseURL+`/iiif/collections/maps"`, `"items":[]`)
		public.call("GET //iiif/collections/secret", nil).want(404)

		p.call("POST /records/atlases/withdraw", nil).want(200)
		public.call("GET //iiif/collections/atlases", nil).want(410)
	})
}

func TestAnItemWorksBeforeItsPagesAreDrawn(t *testing.T) {
	renderer := render.Find()
	if renderer.Vips == "" {
		t.Skip("needs libvips")
	}

	testbed.Each(t, func(t *testing.T, c config.Config) {
		p := start(t, c, &renderer)
		p.inventory(`{"profile": "dc"}`)
		p.stopWork()

		// Only drawing tells the size of a PDF page that is no scan.
		blank := sp.PDFOf("<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>",
			"<</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]/Rotate 90>>")

		item := p.newItem(`{}`)
		p.put(item, "1.tif", sp.TIFF(sp.Page{Image: sp.Card(300, 200, 0), Tags: sp.Tags{274: sp.Short(6)}})).want(201)
		p.put(item, "2.pdf", blank).want(201)
		p.call("POST "+item+"/publish", nil).want(200)

		public := p.withToken("")
		testbed.Equal(t, "members", public.members("maps"), []string{item})

		var sizes []string
		for _, canvas := range public.manifest(item).Items {
			sizes = append(sizes, fmt.Sprint(canvas.Width, "x", canvas.Height))
		}
		testbed.Equal(t, "canvases", sizes, []string{"200x300", "200x400"})

		pdf := public.call("GET /"+item+"/pdf", nil).says("/MediaBox[0 0 72.000 144.000]")
		testbed.Equal(t, "the PDF", pdf.pictures(), []string{"200x300 top-right", "200x400"})
	})
}

func TestManifestsAndCollectionsAreValid(t *testing.T) {
	corpus.Dir(t)

	p := start(t, testbed.Local(t), nil)
	p.inventory(`{"publicMasters": true}`)
	p.withParts()

	var paths []string

	save := func(addresses ...string) {
		for _, address := range addresses {
			paths = append(paths, filepath.Join(t.TempDir(), "document.json"))
			testbed.OK(t, os.WriteFile(paths[len(paths)-1], p.call("GET //iiif"+address, nil).want(200).body, 0o600))
		}
	}

	save(p.book()+"/manifest", "/collections/maps", "/collections/atlases")

	p.call("PUT /records/maps/settings", `{"profile": "dc", "dataProvider": "Arxiu", "maxImageSide": 100}`).want(200)

	bare := p.newItem(`{}`)
	p.put(bare, "p.tif", sp.Scan(1)).want(201)
	p.call("POST "+bare+"/publish", nil).want(200)
	save(bare+"/manifest", "/collections/maps")

	corpus.Validate(t, "iiif3", paths...)
}
