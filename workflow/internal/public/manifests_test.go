package public_test

import (
	"bytes"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	pdfapi "github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"

	"platen/imaging/render"
	"platen/internal/config"
	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/presentation"
)

func manifest(p *app.Server, item string) presentation.Manifest {
	p.T.Helper()

	return app.Decode[presentation.Manifest](p.Call("GET //iiif"+item+"/manifest", nil).Want(200))
}

// members returns the addresses in a IIIF collection, less their common start.
func members(p *app.Server, collection string) (paths []string) {
	p.T.Helper()

	for _, member := range app.Decode[struct{ Items []presentation.Resource }](p.Call("GET //iiif/collections/"+collection, nil).Want(200)).Items {
		paths = append(paths, strings.TrimSuffix(strings.TrimPrefix(member.ID, app.BaseURL+"/iiif"), "/manifest"))
	}

	return paths
}

// book returns the path of a published item with three pages, a label and a table of contents.
func book(p *app.Server) string {
	p.T.Helper()

	item := p.NewItem(app.MDCFields)
	p.PutFile(item, "a.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(600, 300, 0), Tags: specimen.Scanned("Acme", "Flatbed 9", 300)}),
		"producer=Estudi").Want(201)

	turned := specimen.Scanned("Acme", "Flatbed 9", 100)
	turned[274], turned[283] = specimen.Short(6), specimen.Ratio(50, 1)
	p.PutFile(item, "b.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(300, 200, 0), Tags: turned},
		specimen.Page{Image: specimen.Card(2400, 600, 0)}), "producer=Estudi").Want(201)

	p.Call("PATCH "+item, `{"fields": {"title": {"value": "Plànol: \"a/b\"", "lang": "ca"}, "creator": "<i>Cerdà</i>", "created": "1859-06-07",
		"subject": [{"value": "Mapas", "lang": "es-419"}, "Barcelona"]}}`).Want(200)
	p.Call("PATCH "+item+"/pages", `{"labels": [{"name": "a.tif", "label": "iv"}],
		"contents": [{"title": "Part", "name": "b.tif"}, {"title": "Plate", "level": 2, "name": "b.tif", "page": 2}]}`).Want(200)
	p.AwaitFiles(item)
	p.Call("POST "+item+"/publish", nil).Want(200)

	return item
}

func TestAManifestLinksAllThatIsPublicOfItsItem(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item, public := book(p), p.WithToken("")
		m := manifest(public, item)

		var labels []string
		for _, canvas := range m.Items {
			labels = append(labels, canvas.Label["none"]...)
		}

		testbed.Equal(p.T, "labels", labels, []string{"iv", "2", "3"})
		testbed.Equal(p.T, "ranges", []string{m.Structures[0].Items[0].ID, m.Structures[0].Items[1].Items[0].ID}, []string{m.Items[1].ID, m.Items[2].ID})
		testbed.Equal(p.T, "links", []string{m.ID, m.Homepage[0].ID, m.Rendering[0].ID, m.PartOf[0].ID, m.Provider[0].Homepage[0].ID}, []string{
			app.BaseURL + "/iiif" + item + "/manifest", app.BaseURL + item, app.BaseURL + item + "/pdf",
			app.BaseURL + "/iiif/collections/maps", app.BaseURL + "/records/library",
		})

		request := "GET //iiif" + item + "/manifest"
		got := public.Call(request, nil).WantHeader("Cache-Control", "no-cache").Says(
			`"label":{"ca":["Plànol: \"a/b\""]}`, `"rights":"http://creativecommons.org/publicdomain/mark/1.0/"`, `"navDate":"1859-06-07T00:00:00Z"`,
			`["Biblioteca de Prova","Còpia permesa"]`, `"<i>Cerdà</i> "`, `"et":["Pealkiri"]`,
			"/export/dc", "/export/qdc", "/export/mets", "/export/edm", "not /content", "not cabinet")
		public.Call(request, nil, "If-None-Match", got.Header.Get("ETag")).Want(304)

		p.Call("PUT /records/maps/settings", `{"profile": "dc", "publicMasters": true, "dataProvider": "Arxiu"}`).Want(200)
		p.Call("PATCH "+item, `{"fields": {"europeanaRights": []}}`).Want(200)
		public.Call(request, nil).Says(`/content","type":"Image"`, `"format":"image/tiff"`, "Arxiu", "not /export/edm", `not "rights"`)

		p.Call("POST "+item+"/withdraw", nil).Want(200)
		public.Call(request, nil).Want(410)
		public.Call("GET /"+item+"/pdf", nil).Want(410)
	})
}

// withParts makes "atlases" a published part of "maps", and "secret" one that is a draft.
func withParts(p *app.Server) {
	p.T.Helper()

	for _, part := range []string{"atlases", "secret"} {
		p.Call("PUT /records/"+part, app.CompleteCollection).Want(201)
		p.Relate("library", "responsible-for", part).Want(201)
		p.Relate(part, "part-of", "maps").Want(201)
	}

	p.Call("POST /records/atlases/publish", nil).Want(200)
}

func TestACollectionListsWhatHasAPublicManifest(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)
		withParts(p)

		public := p.WithToken("")
		shown, embargoed, withdrawn := p.PublishedItem(), p.PublishedItem(), p.PublishedItem()
		draft, pageless, undrawable := p.NewItem(`{}`), p.NewItem(`{}`), p.NewItem(`{}`)

		p.PutFile(draft, "p.tif", specimen.Scan(1)).Want(201)
		p.PutFile(undrawable, "letter.pdf", specimen.PDF(72, specimen.Card(30, 20, 0))).Want(201)
		p.AwaitFiles(undrawable)
		p.Call("PATCH "+embargoed, `{"embargo": "2999-01-01"}`).Want(200)
		p.Call("POST "+withdrawn+"/withdraw", nil).Want(200)
		p.Call("POST "+pageless+"/publish", nil).Want(200)
		p.Call("POST "+undrawable+"/publish", nil).Want(200)

		testbed.Equal(p.T, "members", members(public, "maps"), []string{"/collections/atlases", shown})

		for _, item := range []string{draft, embargoed, pageless, undrawable} {
			public.Call("GET //iiif"+item+"/manifest", nil).Want(404)
			public.Call("GET /"+item+"/pdf", nil).Want(404)
		}

		public.Call("GET //iiif/collections/maps", nil).Says("Mapes antics", "Plànol de Barcelona", "Geography", "not PRIVATE NOTE", "not partOf")
		public.Call("GET //iiif/collections/atlases", nil).Says(`"partOf":[{"id":"`+app.BaseURL+`/iiif/collections/maps"`, `"items":[]`)
		public.Call("GET //iiif/collections/secret", nil).Want(404)

		p.Call("POST /records/atlases/withdraw", nil).Want(200)
		public.Call("GET //iiif/collections/atlases", nil).Want(410)
	})
}

func TestAnItemWorksBeforeItsPagesAreDrawn(t *testing.T) {
	renderer := render.Find()
	if renderer.Vips == "" {
		t.Skip("needs libvips")
	}

	backend.Each(t, func(t *testing.T, c config.Config) {
		p := app.Start(t, c, &renderer)
		p.AddCollection(`{"profile": "dc"}`)
		p.StopWork()

		// Only rendering tells the size of a PDF page that is no scan.
		blank := specimen.PDFOf("<</Type/Catalog/Pages 2 0 R>>", "<</Type/Pages/Count 1/Kids[3 0 R]>>",
			"<</Type/Page/Parent 2 0 R/MediaBox[0 0 144 72]/Rotate 90>>")

		item := p.NewItem(`{}`)
		p.PutFile(item, "1.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(300, 200, 0), Tags: specimen.Tags{274: specimen.Short(6)}})).Want(201)
		p.PutFile(item, "2.pdf", blank).Want(201)
		p.Call("POST "+item+"/publish", nil).Want(200)

		public := p.WithToken("")
		testbed.Equal(t, "members", members(public, "maps"), []string{item})

		var sizes []string
		for _, canvas := range manifest(public, item).Items {
			sizes = append(sizes, fmt.Sprint(canvas.Width, "x", canvas.Height))
		}
		testbed.Equal(t, "canvases", sizes, []string{"200x300", "200x400"})

		pdf := public.Call("GET /"+item+"/pdf", nil).Says("/MediaBox[0 0 72.000 144.000]")
		testbed.Equal(t, "the PDF", pictures(pdf), []string{"200x300 top-right", "200x400"})
	})
}

func TestManifestsAndCollectionsAreValid(t *testing.T) {
	corpus.Dir(t)

	p := app.Start(t, backend.Local(t), nil)
	p.AddCollection(`{"publicMasters": true}`)
	withParts(p)

	var paths []string

	save := func(addresses ...string) {
		for _, address := range addresses {
			paths = append(paths, filepath.Join(t.TempDir(), "document.json"))
			testbed.OK(t, os.WriteFile(paths[len(paths)-1], p.Call("GET //iiif"+address, nil).Want(200).Body, 0o600))
		}
	}

	save(book(p)+"/manifest", "/collections/maps", "/collections/atlases")

	p.Call("PUT /records/maps/settings", `{"profile": "dc", "dataProvider": "Arxiu", "maxImageSide": 100}`).Want(200)

	bare := p.NewItem(`{}`)
	p.PutFile(bare, "p.tif", specimen.Scan(1)).Want(201)
	p.Call("POST "+bare+"/publish", nil).Want(200)
	save(bare+"/manifest", "/collections/maps")

	corpus.Validate(t, "iiif3", paths...)
}

// card describes an image of a specimen.Card: its size, and which corners are red.
func card(a app.Answer) string {
	a.T.Helper()

	img, _, err := image.Decode(bytes.NewReader(a.Want(200).Body))
	testbed.OK(a.T, err)

	size := img.Bounds().Size()
	look := fmt.Sprintf("%dx%d", size.X, size.Y)

	for i, corner := range []string{"top-left", "top-right", "bottom-left", "bottom-right"} {
		if _, green, _, _ := img.At(size.X*(1+i%2*6)/8, size.Y*(1+i/2*6)/8).RGBA(); green < 0x8000 {
			look += " " + corner
		}
	}

	return look
}

func strictPDF() *model.Configuration {
	configuration := model.NewStatelessConfiguration()
	configuration.ValidationMode = model.ValidationStrict

	return configuration
}

// pictures checks that a PDF is valid, and describes the card on each of its pages.
func pictures(a app.Answer) (cards []string) {
	a.T.Helper()
	testbed.OK(a.T, pdfapi.Validate(a.T.Context(), bytes.NewReader(a.Want(200).Body), strictPDF(), nil))

	for _, rest := range bytes.Split(a.Body, []byte("/DCTDecode"))[1:] {
		_, a.Body, _ = bytes.Cut(rest, []byte("stream\n"))
		cards = append(cards, card(a))
	}

	return cards
}
