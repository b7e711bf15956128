package api_test

import (
	"strings"
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestSearchAndPaging(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		for _, title := range []string{"Col·lecció de mapes", "100% cotó", `nul \u0000 inside`, "Mapa", "Atles"} {
			p.NewItem(`{"title": "` + title + `"}`)
		}

		for query, want := range map[string]int64{
			"q=COLLECCIO+mapes": 1, "q=map": 2, "q=100%25": 1, "q=_": 0, "q=%27+OR+1%3D1--": 0, "q=inside": 1,
			"status=published": 0, "collection=maps&status=draft": 5, "collection=other": 0,
		} {
			testbed.Equal(p.T, query, app.Decode[api.List[api.Item]](p.Call("GET /items?"+query, nil).Want(200)).Total, want)
		}

		var sizes []int

		for next := new(api.Prefix + "/items?limit=2"); next != nil; {
			page := app.Decode[api.List[api.Item]](p.Call("GET /"+*next, nil).Want(200))
			sizes, next = append(sizes, len(page.Items)), page.Next
		}
		testbed.Equal(p.T, "page sizes", sizes, []int{2, 2, 1})
	})
}

func TestBadRequestsSayWhatIsWrong(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		p.Call("POST /items", `{"collection": "maps", "localId": "Pla\u0300nol"}`).Want(201)
		p.Call("POST /items", `{"collection": "maps", "localId": "Plànol"}`).WantRefusal("localId:local-id-taken")
		p.Call("POST /items", `{"collection": "library"}`).WantRefusal("collection:wrong-type")
		p.Call("POST /items", `{"collection": "no\u0000"}`).WantRefusal("collection:bad-line")
		p.Call("POST /items", `{"collection": "maps", "fields": {"titel": "x"}}`).WantRefusal("titel:unknown-field")
		p.Call("POST /items", `{"collection": "maps", "fields": {"title": true}}`).WantRefusal("fields.title:bad-request")
		p.Call("POST /items", `{"collection": "maps", "feilds": {}}`).WantRefusal("feilds:bad-request")
		p.Call("POST /items", `{"collection": "maps", "fields": {"title": "`+strings.Repeat("x", 100_001)+`"}}`).WantRefusal("title:too-long")
		p.Call("POST /items", `{"collection": `).Want(400)
		p.Call("POST /items", "{\"collection\": \"Pl\xe0nol\"}").Want(400).Says("UTF-8")
		p.Call("POST /items", strings.Repeat(" ", api.MaxJSONBody+1)).Want(413)
		p.Call("GET /items/%00", nil).Want(400)
		p.Call("GET /nothing", nil).Want(404)
		p.Call("DELETE /items", nil).Want(405)

		p.Call("POST /items", "\xef\xbb\xbf"+`{"collection": "maps"}`, "Content-Type", "application/x-www-form-urlencoded").Want(201)
	})
}
