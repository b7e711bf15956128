package definition_test

import (
	"strings"
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestTheEstonianEditionAndAProfileOfOnesOwn(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		p.Call("PUT /settings", `{"nationalProfile": "et"}`).WantRefusal("title:national-language")
		p.Call("PUT /records/maps", strings.Replace(app.CompleteCollection, `"ca"`, `"et"`, 1)).Want(200)
		p.Call("PUT /settings", `{"nationalProfile": "et"}`).Want(200)

		library := app.Decode[api.Record](p.Call("PUT /records/new", `{"type": "institution", "fields": {"name": "Arhiiv", "jurisdiction": "x",
			"institution-type": "archive", "administrative-status": "public", "email": "a@example.org", "url": "https://example.org"},
			"groups": {"address": [{"street": "x", "postal-code": "1", "country": "EE"}], "contact": [{"fax": "+372 600 0000"}]}}`).Want(201))
		testbed.Equal(p.T, "problems", app.Codes(library.Problems),
			[]string{"name:english-recommended", "jurisdiction:not-in-use", "fax:not-in-use", "email:recommended", "relations:relation-required"})

		const own = "\ufeffname: photos\r\ntitle: Photographs\r\nfields: [title, creator]\r\nrequired:\r\n  - spatial\r\n"

		p.Call("POST /profiles", []byte(strings.Replace(own, "creator", "maker", 1))).WantRefusal("fields:unknown-field")
		p.Call("POST /profiles", []byte(strings.Replace(own, "required", "requierd", 1))).WantRefusal("profile:bad-profile")
		p.Call("POST /profiles", []byte(strings.Replace(own, "photos", "mdc", 1))).WantRefusal("name:bad-profile-name")
		p.Call("POST /profiles", []byte(own)).Want(200)
		p.Call("PUT /records/maps/settings", `{"profile": "photos"}`).Want(200)

		item := p.NewItem(`{"title": "x"}`)
		p.Call("POST "+item+"/publish", nil).WantRefusal("spatial:required")
		p.Call("PATCH "+item, `{"fields": {"spatial": "Tartu"}}`).Want(200)
		p.Call("POST "+item+"/publish", nil).Want(200)

		p.Call("POST /profiles", []byte(own+"  - creator\r\n")).WantRefusal("creator:required")
		p.Call("DELETE /profiles/photos", nil).Want(409)
	})
}
