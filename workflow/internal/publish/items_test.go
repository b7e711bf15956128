package publish_test

import (
	"testing"

	"platen/internal/testbed/app"
)

func TestAnItemIsPublishedOnlyInAPublishedCollection(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("PUT /records/maps", app.CompleteCollection).Want(201)
		p.Call("PUT /records/maps/settings", `{"profile": "dc"}`).Want(200)

		path := p.NewItem(`{"title": "x"}`)
		p.Call("POST "+path+"/publish", nil).WantRefusal("collection:collection-unpublished")
		p.Call("POST "+path+"/withdraw", nil).Want(409)
	})
}
