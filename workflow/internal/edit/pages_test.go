package edit_test

import (
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
	"platen/workflow"
)

func labels(a app.Answer) string {
	a.T.Helper()

	var all []string
	for _, page := range app.Decode[workflow.PagesView](a.Want(200)).Pages {
		all = append(all, strings.TrimSuffix(strings.TrimSuffix(page.Name, ".tif")+"="+page.Label, "="))
	}

	return strings.Join(all, " ")
}

func TestAnOrderSetByHandSurvivesLaterDeliveries(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		seed, item := uint16(0), ""
		deliver := func(names ...string) {
			batch := p.OpenBatch(`, "replace": true`)

			for _, name := range names {
				seed++
				item = "/items/" + app.Decode[api.Acknowledgement](p.Deliver(batch, "book/"+name+".tif", specimen.Scan(seed)).Want(201)).Item.ID
			}
			p.CloseBatch(batch)
		}

		deliver("p10", "p4", "p1", "p2")
		testbed.Equal(p.T, "natural order", labels(p.Call("GET "+item+"/pages", nil)), "p1 p2 p4 p10")

		p.Call("PATCH "+item+"/pages", `{"order": ["p1.tif", "p1.tif", "p2.tif", "p4.tif", "p7.tif"]}`).
			WantRefusal("order:order-incomplete", "order:order-incomplete", "order:unknown-page")
		p.Call("PATCH "+item+"/pages", `{"order": ["p10.tif", "p2.tif", "p1.tif", "p4.tif"], "numbering": [{"style": "arabic"}]}`).Want(200)

		deliver("p2", "p3", "p11", "p0")
		testbed.Equal(p.T, "after a rescan and new pages", labels(p.Call("GET "+item+"/pages", nil)), "p0 p10=1 p2=2 p3 p1=3 p4=4 p11")
		testbed.Equal(p.T, "the item's files", p.Item(item).Files[1].Name, "p10.tif")

		p.Call("GET "+item+"/diff", nil).Says("pages.order", "pages.labels")
		p.Call("PATCH "+item+"/pages", `{"order": []}`, "If-Match", `"1"`).Want(412)
		testbed.Equal(p.T, "natural again", labels(p.Call("PATCH "+item+"/pages", `{"order": []}`)), "p0 p1=3 p2=2 p3 p4=4 p10=1 p11")

		p.Call("POST "+item+"/revisions/2/restore", nil).Want(200)
		testbed.Equal(p.T, "restored", p.Item(item).Files[1].Name, "p10.tif")
	})
}

func TestPagesAreNumberedAndHaveATableOfContents(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item, page := p.NewItem(`{}`), specimen.Page{Image: specimen.Card(9, 9, 0)}
		for i, name := range []string{"a.tif", "b.tif", "Pla\u0300nol.tif"} {
			p.PutFile(item, name, specimen.Scan(uint16(i))).Want(201)
		}
		p.PutFile(item, "z.tif", specimen.TIFF(page, page, page)).Want(201)

		const change = `{"numbering": [{"style": "roman", "to": {"name": "b.tif"}}, {"style": "folio", "from": {"name": "Plànol.tif"}, "start": 7}],
			"labels": [{"name": "a.tif", "label": "Cover"}, {"name": "z.tif", "page": 2, "label": ""}],
			"contents": [{"title": "Index", "name": "z.tif", "page": 3}, {"title": "Maps", "name": "b.tif"}]}`

		arranged := p.As("reviewer", account.Reviewer, "maps").Call("PATCH "+item+"/pages", change)
		testbed.Equal(p.T, "labels", labels(arranged), "a=Cover b=ii Plànol=7r z=7v z z=8v")
		testbed.Equal(p.T, "contents", app.Decode[workflow.PagesView](arranged).Contents, []record.Chapter{
			{Title: "Maps", Level: 1, Name: "b.tif", Page: 1}, {Title: "Index", Level: 1, Name: "z.tif", Page: 3},
		})
		testbed.Equal(p.T, "the same again makes no revision", p.Call("PATCH "+item+"/pages", change).Header.Get("ETag"), arranged.Header.Get("ETag"))

		p.Call("PATCH "+item+"/pages", `{"contents": [{"title": " ", "name": "z.tif", "page": 4}]}`).
			WantRefusal("contents:bad-chapter", "contents:unknown-page")
		p.Call("PATCH "+item+"/pages", `{"numbering": [{"style": "arabic", "from": {"name": "z.tif"}, "to": {"name": "a.tif"}}]}`).
			WantRefusal("numbering:numbering-backwards")

		p.Call("DELETE /files/"+p.Item(item).Files[1].ID, nil).Want(200)
		p.Call("GET "+item+"/pages", nil).Says("Index", "not Maps")
	})
}
