package api_test

import (
	"fmt"
	"net/http"
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
)

func TestAViewerOnAnySiteCanReadEveryAnswer(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		item, file := p.PublishedScan(specimen.Page{Image: specimen.Card(60, 40, 0)})
		public, service := p.WithToken(""), "//iiif/3/"+file

		for request, status := range map[string]int{
			"GET " + service + "/info.json": 200, "HEAD " + service + "/full/max/0/default.png": 200, "OPTIONS " + service + "/info.json": 204,
			"GET //iiif" + item + "/manifest": 200, "GET //iiif/collections/maps": 200, "HEAD //iiif/collections/maps": 200,
			"GET " + service + "/full/61,/0/default.jpg": 400, "GET " + service + "/full/max/45/default.jpg": 400, "GET //iiif/3/%ff/info.json": 400,
			"GET " + service + "-p2/info.json": 404, "GET //iiif/3/a%2Fb/full/max/0/default.jpg": 404, "GET //iiif/3/none": 404, "GET //iiif": 404,
			"GET //iiif/2/" + file: 404, "GET //iiif/collections/library": 404, "POST " + service + "/info.json": 405,
		} {
			got := public.Call(request, nil).Want(status).WantHeader("Access-Control-Allow-Origin", "*")
			if status >= 400 {
				got.WantHeader("Cache-Control", "no-cache").WantHeader("ETag", "")
			}
		}

		// The redirect leads to the base URL, so it is read and not followed.
		request, err := http.NewRequestWithContext(p.T.Context(), http.MethodGet, p.URL+service[1:], nil)
		testbed.OK(p.T, err)

		response, err := http.DefaultTransport.RoundTrip(request)
		testbed.OK(p.T, err)
		testbed.OK(p.T, response.Body.Close())

		app.Answer{T: p.T, Request: "the base", Status: response.StatusCode, Header: response.Header}.Want(303).
			WantHeader("Location", app.BaseURL+service[1:]+"/info.json").WantHeader("Access-Control-Allow-Origin", "*")

		const linked = `application/ld+json;profile="http://iiif.io/api/image/3/context.json"`

		for accept, want := range map[string]string{
			"": linked, "*/*": linked, "application/json, application/ld+json": linked,
			"application/json": "application/json", linked + ";q=0.5, application/json": "application/json",
		} {
			public.Call("GET "+service+"/info.json", nil, "Accept", accept).WantHeader("Content-Type", want).WantHeader("Vary", "Accept").
				WantHeader("Cache-Control", "no-cache").WantHeader("Link", `<http://iiif.io/api/image/3/level2.json>;rel="profile"`)
		}

		public.Call("GET "+service+"/pct:0,0,50,50/pct:50/!360/default.jpg", nil).WantHeader("Link",
			"<"+app.BaseURL+service[1:]+`/0,0,30,20/15,10/!0/default.jpg>;rel="canonical", <http://iiif.io/api/image/3/level2.json>;rel="profile"`)
	})
}

func TestNothingIsDrawnForAKnownImageOrOnePastTheLimit(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		item, file := p.PublishedScan(specimen.Page{Image: specimen.Card(60, 40, 0)})
		public, store, request := p.WithToken(""), backend.Store(p.T, p.Config), "GET //iiif/3/"+file+"/full/max/0/default.jpg"

		first := public.Call(request, nil).Want(200).WantHeader("Cache-Control", "private, max-age=3600")
		tag := first.Header.Get("ETag")

		public.Call("HEAD"+request[len("GET"):], nil).WantHeader("ETag", tag).WantHeader("Content-Length", fmt.Sprint(len(first.Body)))

		// Drawing would bring the pyramid back.
		testbed.OK(p.T, store.DeleteAll(p.T.Context(), archive.DerivativesKey(file)))
		public.Call(request, nil, "If-None-Match", `"other", `+tag).Want(304).WantHeader("Cache-Control", "private, max-age=3600")
		public.Call("GET //iiif/3/"+file+"/full/^6000,6000/0/default.jpg", nil).Want(400).Says("25000000")

		pyramids, err := store.List(p.T.Context(), archive.DerivativesKey(file))
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "pyramids", len(pyramids), 0)

		public.Call("GET //iiif/3/"+file+"/full/30,/0/default.jpg", nil, "If-None-Match", tag).Want(200)

		p.Call("POST "+item+"/withdraw", nil).Want(200)
		public.Call(request, nil, "If-None-Match", tag).Want(404)
		public.Call("GET //iiif/3/"+file+"/info.json", nil).Want(404)
	})
}
