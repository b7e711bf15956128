package api_test

import (
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow"
)

func labels(a answer) string {
	a.t.Helper()

	var all []string
	for _, page := range decode[workflow.PagesView](a.want(200)).Pages {
		all = append(all, strings.TrimSuffix(strings.TrimSuffix(page.Name, ".tif")+"="+page.Label, "="))
	}

	return strings.Join(all, " ")
}

func TestAnOrderSetByHandSurvivesLaterDeliveries(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		seed, item := uint16(0), ""
		deliver := func(names ...string) {
			batch := p.batch(`, "replace": true`)

			for _, name := range names {
				seed++
				item = "/items/" + decode[api.Acknowledgement](p.deliver(batch, "book/"+name+".tif", specimen.Scan(seed)).want(201)).Item.ID
			}
			p.closed(batch)
		}

		deliver("p10", "p4", "p1", "p2")
		testbed.Equal(p.t, "natural order", labels(p.call("GET "+item+"/pages", nil)), "p1 p2 p4 p10")

		p.call("PATCH "+item+"/pages", `{"order": ["p1.tif", "p1.tif", "p2.tif", "p4.tif", "p7.tif"]}`).
			refused("order:order-incomplete", "order:order-incomplete", "order:unknown-page")
		p.call("PATCH "+item+"/pages", `{"order": ["p10.tif", "p2.tif", "p1.tif", "p4.tif"], "numbering": [{"style": "arabic"}]}`).want(200)

		deliver("p2", "p3", "p11", "p0")
		testbed.Equal(p.t, "after a rescan and new pages", labels(p.call("GET "+item+"/pages", nil)), "p0 p10=1 p2=2 p3 p1=3 p4=4 p11")
		testbed.Equal(p.t, "the item's files", p.item(item).Files[1].Name, "p10.tif")

		p.call("GET "+item+"/diff", nil).says("pages.order", "pages.labels")
		p.call("PATCH "+item+"/pages", `{"order": []}`, "If-Match", `"1"`).want(412)
		testbed.Equal(p.t, "natural again", labels(p.call("PATCH "+item+"/pages", `{"order": []}`)), "p0 p1=3 p2=2 p3 p4=4 p10=1 p11")

		p.call("POST "+item+"/revisions/2/restore", nil).want(200)
		testbed.Equal(p.t, "restored", p.item(item).Files[1].Name, "p10.tif")
	})
}

func TestPagesAreNumberedAndHaveATableOfContents(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item, page := p.newItem(`{}`), specimen.Page{Image: specimen.Card(9, 9, 0)}
		for i, name := range []string{"a.tif", "b.tif", "Pla\u0300nol.tif"} {
			p.put(item, name, specimen.Scan(uint16(i))).want(201)
		}
		p.put(item, "z.tif", specimen.TIFF(page, page, page)).want(201)

		const change = `{"numbering": [{"style": "roman", "to": {"name": "b.tif"}}, {"style": "folio", "from": {"name": "Plànol.tif"}, "start": 7}],
			"labels": [{"name": "a.tif", "label": "Cover"}, {"name": "z.tif", "page": 2, "label": ""}],
			"contents": [{"title": "Index", "name": "z.tif", "page": 3}, {"title": "Maps", "name": "b.tif"}]}`

		arranged := p.as("reviewer", account.Reviewer, "maps").call("PATCH "+item+"/pages", change)
		testbed.Equal(p.t, "labels", labels(arranged), "a=Cover b=ii Plànol=7r z=7v z z=8v")
		testbed.Equal(p.t, "contents", decode[workflow.PagesView](arranged).Contents, []record.Chapter{
			{Title: "Maps", Level: 1, Name: "b.tif", Page: 1}, {Title: "Index", Level: 1, Name: "z.tif", Page: 3},
		})
		testbed.Equal(p.t, "the same again makes no revision", p.call("PATCH "+item+"/pages", change).header.Get("ETag"), arranged.header.Get("ETag"))

		p.call("PATCH "+item+"/pages", `{"contents": [{"title": " ", "name": "z.tif", "page": 4}]}`).
			refused("contents:bad-chapter", "contents:unknown-page")
		p.call("PATCH "+item+"/pages", `{"numbering": [{"style": "arabic", "from": {"name": "z.tif"}, "to": {"name": "a.tif"}}]}`).
			refused("numbering:numbering-backwards")

		p.call("DELETE /files/"+p.item(item).Files[1].ID, nil).want(200)
		p.call("GET "+item+"/pages", nil).says("Index", "not Maps")
	})
}
