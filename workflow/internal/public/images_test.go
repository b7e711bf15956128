package public_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/imaging/iiif"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestAMasterInTheStoreIsServedUprightAtItsTrueSize(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		item, file := p.PublishedScan(
			specimen.Page{Image: specimen.Card(300, 200, 0), Tags: specimen.Tags{274: specimen.Short(6)}},
			specimen.Page{Image: specimen.Card(2600, 1100, 0)})
		public, service := p.WithToken(""), "/iiif/3/"+file

		testbed.Equal(p.T, "stored", fmt.Sprint(p.Item(item).Files[0].Technical.Width), "300")

		for request, want := range map[string]string{
			"/full/max/0/default.jpg": "200x300 top-right", "/full/!2000,2000/0/default.jpg": "200x300 top-right",
			"/full/100,/90/color.png": "150x100 bottom-right", "/full/^400,/!0/gray.jpg": "400x600 top-left",
			"-p2/512,0,512,512/max/0/default.jpg":          "512x512 top-left top-right bottom-left bottom-right",
			"-p2/pct:25,25,50,50/!400,400/180/bitonal.png": "400x169 bottom-right",
		} {
			testbed.Equal(p.T, request, card(public.Call("GET /"+service+request, nil)), want)
		}

		public.Call("GET /"+service+"/info.json", nil).Says(`"width":200,"height":300`)
		testbed.Equal(p.T, "info", app.Decode[iiif.Info](public.Call("GET /"+service+"-p2/info.json", nil).Want(200)), iiif.Info{
			Context: "http://iiif.io/api/image/3/context.json", ID: app.BaseURL + service + "-p2", Type: "ImageService3",
			Protocol: "http://iiif.io/api/image", Profile: "level2", Width: 2600, Height: 1100, MaxWidth: 10_000, MaxHeight: 10_000, MaxArea: 25e6,
			Sizes:  []iiif.Size{{Width: 325, Height: 137}, {Width: 650, Height: 275}, {Width: 1300, Height: 550}, {Width: 2600, Height: 1100}},
			Tiles:  []iiif.Tiles{{Size: iiif.Size{Width: 512, Height: 512}, ScaleFactors: []int{1, 2, 4, 8}}},
			Rights: "http://creativecommons.org/licenses/by/4.0/", ExtraQualities: []string{"color", "gray", "bitonal"},
			ExtraFeatures: []string{"canonicalLinkHeader", "mirroring", "profileLinkHeader", "sizeUpscaling"},
		})

		var canvases []string

		for _, canvas := range manifest(public, item).Items {
			body := canvas.Items[0].Items[0].Body
			canvases = append(canvases, fmt.Sprint(canvas.Width, "x", canvas.Height, " ", body.Format))

			got := public.Call("GET /"+strings.TrimPrefix(body.ID, app.BaseURL), nil).WantHeader("Content-Type", body.Format)
			testbed.Equal(p.T, body.ID, got.ImageSize(), fmt.Sprint(body.Width, "x", body.Height))
		}
		testbed.Equal(p.T, "canvases", canvases, []string{"200x300 image/jpeg", "2600x1100 image/jpeg"})
	})
}

func TestACollectionsLimitHoldsForEveryPublicImageAndNotForStaff(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		item, file := p.PublishedScan(specimen.Page{Image: specimen.Card(2400, 1200, 0)})
		public, service := p.WithToken(""), "GET //iiif/3/"+file
		before := public.Call(service+"/0,0,512,512/max/0/default.jpg", nil).Header.Get("ETag")

		p.Call("PUT /records/maps/settings", `{"profile": "dc", "maxImageSide": 600}`).Want(200)

		public.Call(service+"/info.json", nil).Says(`"width":600,"height":300,"maxWidth":600,"maxHeight":600`, `"scaleFactors":[1,2]`)

		for request, want := range map[string]string{
			"full/max": "600x300 top-left", "full/^max": "600x300 top-left", "full/!2000,2000": "600x300 top-left", "full/!400,400": "400x200 top-left",
			"0,0,512,512/max": "512x300 top-left", "0,0,2400,1200/max": "600x300 top-left", "280,130,40,40/^400,": "400x400 top-left",
		} {
			testbed.Equal(p.T, request, card(public.Call(service+"/"+request+"/0/default.jpg", nil, "If-None-Match", before)), want)
		}

		for _, request := range []string{"full/601,", "full/^601,", "1024,512,512,512/max", "0,0,100,100/400,400"} {
			public.Call(service+"/"+request+"/0/default.jpg", nil).Want(400)
		}

		canvas := manifest(public, item).Items[0]
		testbed.Equal(p.T, "canvas and image", []int{canvas.Width, canvas.Items[0].Items[0].Body.Width, canvas.Thumbnail[0].Width}, []int{2400, 600, 400})
		testbed.Equal(p.T, "the PDF", pictures(public.Call("GET /"+item+"/pdf", nil)), []string{"600x300 top-left"})

		p.Call("POST "+item+"/withdraw", nil).Want(200)

		reviewer, staff := p.As("reviewer", account.Reviewer, "maps"), "/files/"+file+"/iiif"
		reviewer.Call("GET "+staff, nil).Want(200).Says(`"id":"`+app.BaseURL+api.Prefix+staff+`"`, `"width":2400`)
		testbed.Equal(p.T, "staff", card(reviewer.Call("GET "+staff+"/1024,512,512,512/max/0/default.jpg", nil)), "512x512 top-left")
		reviewer.Call("GET "+staff+"/full/2401,/0/default.jpg", nil).Want(400)
		reviewer.Call("GET /files/"+file+"-p2/iiif/info.json", nil).Want(404)
	})
}
