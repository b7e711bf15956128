package app

import (
	"net/url"
	"slices"
	"strings"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

// Relate asks for a relation between two records.
func (p *Server) Relate(from, role, to string) Answer {
	p.T.Helper()

	return p.Call("POST /relations", `{"from": "`+from+`", "role": "`+role+`", "to": "`+to+`"}`)
}

// AddCollection makes the published collection "maps" of the institution "library", and its draft source "cabinet".
func (p *Server) AddCollection(settings string) {
	p.T.Helper()

	p.Call("PUT /records/maps", CompleteCollection).Want(201)
	p.Call("PUT /records/library", CompleteInstitution).Want(201)
	p.Call("PUT /records/cabinet", CompletePhysical).Want(201)
	p.Relate("library", "responsible-for", "maps").Want(201)
	p.Relate("library", "location-of", "cabinet").Want(201)
	p.Relate("cabinet", "source-of", "maps").Want(201)
	p.Call("PUT /records/maps/settings", settings).Want(200)
	p.Call("POST /records/maps/publish", nil).Want(200)
}

// NewItem returns the path of a new item in "maps".
func (p *Server) NewItem(fields string) string {
	p.T.Helper()

	return "/items/" + Decode[api.Item](p.Call("POST /items", `{"collection": "maps", "fields": `+fields+`}`).Want(201)).ID
}

// PublishedItem returns the path of an item that has one scan and all that mdc requires.
func (p *Server) PublishedItem() string {
	p.T.Helper()

	item := p.NewItem(MDCFields)
	p.PutFile(item, "p1.tif", specimen.Scan(1), "producer=Estudi").Want(201)
	p.Call("POST "+item+"/publish", nil).Want(200)

	return item
}

// PublishedItems returns the paths of n published items whose files are ready.
func (p *Server) PublishedItems(n int) (items []string) {
	p.T.Helper()

	for range n {
		items = append(items, p.PublishedItem())
	}

	for _, item := range items {
		p.AwaitFiles(item)
	}

	return items
}

// PublishedScan returns the path of a published item of the dc profile with one file, and that file's id.
func (p *Server) PublishedScan(pages ...specimen.Page) (item, file string) {
	p.T.Helper()

	item = p.NewItem(`{"title": "Plànol", "europeanaRights": "CC BY 4.0"}`)
	p.PutFile(item, "scan.tif", specimen.TIFF(pages...)).Want(201)

	file = p.AwaitFiles(item).Files[0].ID
	p.Call("POST "+item+"/publish", nil).Want(200)

	return item, file
}

// RichItem publishes an item with three arranged pages, and a value for each kind of entity.
func (p *Server) RichItem() string {
	p.T.Helper()
	p.Call("PUT /vocabularies/terms?fields=subject,spatial", []byte(Gazetteer)).Want(200)

	item := p.PublishedItem()
	p.PutFile(item, "p2.tif", specimen.TIFF(specimen.Page{Image: specimen.Card(1200, 800, 0)}, specimen.Page{Image: specimen.Card(9, 9, 0)}),
		"producer=Estudi").Want(201)
	p.Call("PATCH "+item+"/pages", `{"order": ["p2.tif", "p1.tif"], "numbering": [{"style": "roman"}],
		"contents": [{"title": "One", "name": "p2.tif"}, {"title": "Within", "level": 2, "name": "p2.tif", "page": 2},
			{"title": "Two", "name": "p1.tif"}]}`).Want(200)
	p.Call("PATCH "+item, `{"fields": {"title": {"value": "Plànol de Girona", "lang": "ca"}, "type": {"value": "Imatge", "lang": "ca"},
		"creator": ["Verdaguer, Jacint, 1845-1902", "Anon", {"value": "Cerdà, Ildefons, 1815-1876", "uri": "http://example.org/terms/cerda"}],
		"subject": [{"value": "Mapes", "uri": "http://example.org/terms/maps"}, {"value": "Girona", "uri": "http://example.org/terms/girona"}],
		"spatial": {"value": "Girona", "uri": "http://example.org/terms/girona"}, "created": "1850-1855",
		"temporal": [{"value": "s. XIX", "lang": "ca"}, {"value": "Barroc", "uri": "http://example.org/terms/baroque"}],
		"description": {"value": "Plànol de la ciutat amb les muralles, els ponts i els convents", "lang": "ca"}}}`).Want(200)
	p.AwaitFiles(item)

	return item
}

// PutFile sends a master to an item. Each query is a pair such as "producer=North".
func (p *Server) PutFile(item, name string, content []byte, query ...string) Answer {
	p.T.Helper()

	return p.Call("PUT "+item+"/files/"+url.PathEscape(name)+"?"+strings.Join(query, "&"), content)
}

// Item returns the item at a path.
func (p *Server) Item(path string) api.Item {
	p.T.Helper()

	return Decode[api.Item](p.Call("GET "+path, nil).Want(200))
}

// AwaitFiles returns an item once the work on all its files has ended.
func (p *Server) AwaitFiles(path string) (item api.Item) {
	p.T.Helper()

	testbed.Eventually(p.T, "the files are archived and have their previews", func() bool {
		item = p.Item(path)

		return !slices.ContainsFunc(item.Files, func(f api.File) bool { return f.State == record.Received })
	})

	return item
}

// History returns the types of the events of whatever is at a path.
func (p *Server) History(path string) (types []record.EventType) {
	p.T.Helper()

	for _, event := range Decode[api.List[record.Event]](p.Call("GET "+path+"/history", nil).Want(200)).Items {
		types = append(types, event.Type)
	}

	return types
}

// Attached lists the name, page and standing of each attachment of an item or batch.
func (p *Server) Attached(owner string) (all []string) {
	p.T.Helper()

	for _, a := range Decode[api.List[record.Attachment]](p.Call("GET "+owner+"/attachments", nil).Want(200)).Items {
		all = append(all, a.Name+" "+a.Page+" "+string(a.Standing))
	}

	return all
}

// Import sends a sheet or an XML file to "maps".
func (p *Server) Import(file string, query ...string) Answer {
	p.T.Helper()

	return p.Call("POST /imports?"+strings.Join(append(query, "collection=maps"), "&"), []byte(file))
}

// Search returns the items that a query such as "q=map" finds.
func (p *Server) Search(query string) []api.Item {
	p.T.Helper()

	return Decode[api.List[api.Item]](p.Call("GET /items?limit=1000&"+query, nil).Want(200)).Items
}

// IDOf returns the id at the end of a path.
func IDOf(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }

// Texts leaves out the languages and URIs of values.
func Texts(values []record.Value) (all []string) {
	for _, v := range values {
		all = append(all, v.Value)
	}

	return all
}
