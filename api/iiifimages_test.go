package api_test

import (
	"bytes"
	"fmt"
	"image"
	"net/http"
	"strings"
	"testing"

	"platen/api"
	"platen/imaging/iiif"
	"platen/internal/account"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/archive"
)

// publishedScan returns the path of a published item of the dc profile with one file, and that file's id.
func (p *platen) publishedScan(pages ...sp.Page) (item, file string) {
	p.t.Helper()

	item = p.newItem(`{"title": "Plànol", "europeanaRights": "CC BY 4.0"}`)
	p.put(item, "scan.tif", sp.TIFF(pages...)).want(201)

	file = p.settled(item).Files[0].ID
	p.call("POST "+item+"/publish", nil).want(200)

	return item, file
}

// card describes an image of a specimen.Card: its size, and which corners are red.
func (a answer) card() string {
	a.t.Helper()

	img, _, err := image.Decode(bytes.NewReader(a.want(200).body))
	testbed.OK(a.t, err)

	size := img.Bounds().Size()
	look := fmt.Sprintf("%dx%d", size.X, size.Y)

	for i, corner := range []string{"top-left", "top-right", "bottom-left", "bottom-right"} {
		if _, green, _, _ := img.At(size.X*(1+i%2*6)/8, size.Y*(1+i/2*6)/8).RGBA(); green < 0x8000 {
			look += " " + corner
		}
	}

	return look
}

func (a answer) has(header, value string) answer {
	a.t.Helper()
	testbed.Equal(a.t, a.what+": "+header, a.header.Get(header), value)

	return a
}

func TestAMasterInTheStoreIsServedUprightAtItsTrueSize(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		item, file := p.publishedScan(sp.Page{Image: sp.Card(300, 200, 0), Tags: sp.Tags{274: sp.Short(6)}}, sp.Page{Image: sp.Card(2600, 1100, 0)})
		public, service := p.withToken(""), "/iiif/3/"+file

		testbed.Equal(p.t, "stored", fmt.Sprint(p.item(item).Files[0].Technical.Width), "300")

		for request, want := range map[string]string{
			"/full/max/0/default.jpg": "200x300 top-right", "/full/!2000,2000/0/default.jpg": "200x300 top-right",
			"/full/100,/90/color.png": "150x100 bottom-right", "/full/^400,/!0/gray.jpg": "400x600 top-left",
			"-p2/512,0,512,512/max/0/default.jpg":          "512x512 top-left top-right bottom-left bottom-right",
			"-p2/pct:25,25,50,50/!400,400/180/bitonal.png": "400x169 bottom-right",
		} {
			testbed.Equal(p.t, request, public.call("GET /"+service+request, nil).card(), want)
		}

		public.call("GET /"+service+"/info.json", nil).says(`"width":200,"height":300`)
		testbed.Equal(p.t, "info", decode[iiif.Info](public.call("GET /"+service+"-p2/info.json", nil).want(200)), iiif.Info{
			Context: "http://iiif.io/api/image/3/context.json", ID: baseURL + service + "-p2", Type: "ImageService3",
			Protocol: "http://iiif.io/api/image", Profile: "level2", Width: 2600, Height: 1100, MaxWidth: 10_000, MaxHeight: 10_000, MaxArea: 25e6,
			Sizes:  []iiif.Size{{Width: 325, Height: 137}, {Width: 650, Height: 275}, {Width: 1300, Height: 550}, {Width: 2600, Height: 1100}},
			Tiles:  []iiif.Tiles{{Size: iiif.Size{Width: 512, Height: 512}, ScaleFactors: []int{1, 2, 4, 8}}},
			Rights: "http://creativecommons.org/licenses/by/4.0/", ExtraQualities: []string{"color", "gray", "bitonal"},
			ExtraFeatures: []string{"canonicalLinkHeader", "mirroring", "profileLinkHeader", "sizeUpscaling"},
		})

		var canvases []string

		for _, canvas := range public.manifest(item).Items {
			body := canvas.Items[0].Items[0].Body
			canvases = append(canvases, fmt.Sprint(canvas.Width, "x", canvas.Height, " ", body.Format))

			got := public.call("GET /"+strings.TrimPrefix(body.ID, baseURL), nil).has("Content-Type", body.Format)
			testbed.Equal(p.t, body.ID, got.picture(), fmt.Sprint(body.Width, "x", body.Height))
		}
		testbed.Equal(p.t, "canvases", canvases, []string{"200x300 image/jpeg", "2600x1100 image/jpeg"})
	})
}

func TestAViewerOnAnySiteCanReadEveryAnswer(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		item, file := p.publishedScan(sp.Page{Image: sp.Card(60, 40, 0)})
		public, service := p.withToken(""), "//iiif/3/"+file

		for request, status := range map[string]int{
			"GET " + service + "/info.json": 200, "HEAD " + service + "/full/max/0/default.png": 200, "OPTIONS " + service + "/info.json": 204,
			"GET //iiif" + item + "/manifest": 200, "GET //iiif/collections/maps": 200, "HEAD //iiif/collections/maps": 200,
			"GET " + service + "/full/61,/0/default.jpg": 400, "GET " + service + "/full/max/45/default.jpg": 400, "GET //iiif/3/%ff/info.json": 400,
			"GET " + service + "-p2/info.json": 404, "GET //iiif/3/a%2Fb/full/max/0/default.jpg": 404, "GET //iiif/3/none": 404, "GET //iiif": 404,
			"GET //iiif/2/" + file: 404, "GET //iiif/collections/library": 404, "POST " + service + "/info.json": 405,
		} {
			got := public.call(request, nil).want(status).has("Access-Control-Allow-Origin", "*")
			if status >= 400 {
				got.has("Cache-Control", "no-cache").has("ETag", "")
			}
		}

		// The redirect leads to the base URL, so it is read and not followed.
		request, err := http.NewRequestWithContext(p.t.Context(), http.MethodGet, p.url+service[1:], nil)
		testbed.OK(p.t, err)

		response, err := http.DefaultTransport.RoundTrip(request)
		testbed.OK(p.t, err)
		testbed.OK(p.t, response.Body.Close())

		answer{t: p.t, what: "the base", status: response.StatusCode, header: response.Header}.want(303).
			has("Location", baseURL+service[1:]+"/info.json").has("Access-Control-Allow-Origin", "*")

		const linked = `application/ld+json;profile="http://iiif.io/api/image/3/context.json"`

		for accept, want := range map[string]string{
			"": linked, "*/*": linked, "application/json, application/ld+json": linked,
			"application/json": "application/json", linked + ";q=0.5, application/json": "application/json",
		} {
			public.call("GET "+service+"/info.json", nil, "Accept", accept).has("Content-Type", want).has("Vary", "Accept").
				has("Cache-Control", "no-cache").has("Link", `<http://iiif.io/api/image/3/level2.json>;rel="profile"`)
		}

		public.call("GET "+service+"/pct:0,0,50,50/pct:50/!360/default.jpg", nil).has("Link",
			"<"+baseURL+service[1:]+`/0,0,30,20/15,10/!0/default.jpg>;rel="canonical", <http://iiif.io/api/image/3/level2.json>;rel="profile"`)
	})
}

func TestNothingIsDrawnForAKnownImageOrOnePastTheLimit(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		item, file := p.publishedScan(sp.Page{Image: sp.Card(60, 40, 0)})
		public, store, request := p.withToken(""), testbed.Store(p.t, p.config), "GET //iiif/3/"+file+"/full/max/0/default.jpg"

		first := public.call(request, nil).want(200).has("Cache-Control", "private, max-age=3600")
		tag := first.header.Get("ETag")

		public.call("HEAD"+request[len("GET"):], nil).has("ETag", tag).has("Content-Length", fmt.Sprint(len(first.body)))

		// Drawing would bring the pyramid back.
		testbed.OK(p.t, store.DeleteAll(p.t.Context(), archive.DerivativesKey(file)))
		public.call(request, nil, "If-None-Match", `"other", `+tag).want(304).has("Cache-Control", "private, max-age=3600")
		public.call("GET //iiif/3/"+file+"/full/^6000,6000/0/default.jpg", nil).want(400).says("25000000")

		pyramids, err := store.List(p.t.Context(), archive.DerivativesKey(file))
		testbed.OK(p.t, err)
		testbed.Equal(p.t, "pyramids", len(pyramids), 0)

		public.call("GET //iiif/3/"+file+"/full/30,/0/default.jpg", nil, "If-None-Match", tag).want(200)

		p.call("POST "+item+"/withdraw", nil).want(200)
		public.call(request, nil, "If-None-Match", tag).want(404)
		public.call("GET //iiif/3/"+file+"/info.json", nil).want(404)
	})
}

func TestACollectionsLimitHoldsForEveryPublicImageAndNotForStaff(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		item, file := p.publishedScan(sp.Page{Image: sp.Card(2400, 1200, 0)})
		public, service := p.withToken(""), "GET //iiif/3/"+file
		before := public.call(service+"/0,0,512,512/max/0/default.jpg", nil).header.Get("ETag")

		p.call("PUT /records/maps/settings", `{"profile": "dc", "maxImageSide": 600}`).want(200)

		public.call(service+"/info.json", nil).says(`"width":600,"height":300,"maxWidth":600,"maxHeight":600`, `"scaleFactors":[1,2]`)

		for request, want := range map[string]string{
			"full/max": "600x300 top-left", "full/^max": "600x300 top-left", "full/!2000,2000": "600x300 top-left", "full/!400,400": "400x200 top-left",
			"0,0,512,512/max": "512x300 top-left", "0,0,2400,1200/max": "600x300 top-left", "280,130,40,40/^400,": "400x400 top-left",
		} {
			testbed.Equal(p.t, request, public.call(service+"/"+request+"/0/default.jpg", nil, "If-None-Match", before).card(), want)
		}

		for _, request := range []string{"full/601,", "full/^601,", "1024,512,512,512/max", "0,0,100,100/400,400"} {
			public.call(service+"/"+request+"/0/default.jpg", nil).want(400)
		}

		canvas := public.manifest(item).Items[0]
		testbed.Equal(p.t, "canvas and image", []int{canvas.Width, canvas.Items[0].Items[0].Body.Width, canvas.Thumbnail[0].Width}, []int{2400, 600, 400})
		testbed.Equal(p.t, "the PDF", public.call("GET /"+item+"/pdf", nil).pictures(), []string{"600x300 top-left"})

		p.call("POST "+item+"/withdraw", nil).want(200)

		reviewer, staff := p.as("reviewer", account.Reviewer, "maps"), "/files/"+file+"/iiif"
		reviewer.call("GET "+staff, nil).want(200).says(`"id":"`+baseURL+api.Prefix+staff+`"`, `"width":2400`)
		testbed.Equal(p.t, "staff", reviewer.call("GET "+staff+"/1024,512,512,512/max/0/default.jpg", nil).card(), "512x512 top-left")
		reviewer.call("GET "+staff+"/full/2401,/0/default.jpg", nil).want(400)
		reviewer.call("GET /files/"+file+"-p2/iiif/info.json", nil).want(404)
	})
}
