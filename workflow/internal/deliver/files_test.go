package deliver_test

import (
	"fmt"
	"testing"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestMastersKeepTheirNamesOrderAndBytes(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		path := p.NewItem(`{}`)

		names := []string{`100% + "more" <b>.tif`, "p1.tif", "p1-back.tif", "p2.tif", "p10.tif", "Plànol #1.tif", "SCAN.TIFF", "x[page=2].tif"}
		for _, i := range []int{4, 7, 0, 3, 6, 1, 5, 2} {
			p.PutFile(path, names[i], specimen.Scan(uint16(i))).Want(201)
		}

		for i, file := range p.AwaitFiles(path).Files {
			testbed.Equal(p.T, "name", file.Name, names[i])
			testbed.Equal(p.T, "state", file.State, record.Ready)
			testbed.Equal(p.T, "bytes", p.Call("GET /files/"+file.ID+"/content", nil).Want(200).Body, specimen.Scan(uint16(i)))
			testbed.Equal(p.T, "range", p.Call("GET /files/"+file.ID+"/content", nil, "Range", "bytes=5-9").Want(206).Body, specimen.Scan(uint16(i))[5:10])
			testbed.Equal(p.T, "preview", p.Call("GET /files/"+file.ID+"/preview", nil).ImageSize(), "60x40")
		}
		p.WantNothingIncoming()
	})
}

func TestARescanIsANewVersionAndTheOldPageStaysUntilItIsReady(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		path := p.PublishedItem()
		old := p.AwaitFiles(path).Files[0]
		public := func(id string) app.Answer { return p.Call("GET //iiif/3/"+id+"/full/!30,30/0/default.jpg", nil) }

		p.PutFile(path, "p1.tif", specimen.Scan(1)).Want(200).Says(old.ID)
		p.PutFile(path, "p1.tif", specimen.PNG(specimen.Card(9, 9, 0))).WantRefusal("captureDevice:required")

		p.StopWork()

		rescan := app.Decode[api.File](p.PutFile(path, "p1.tif", specimen.Scan(2)).Want(201))
		testbed.Equal(p.T, "rescan", fmt.Sprint(rescan.Version, " ", rescan.Producer, " ", rescan.State), "2 Estudi received")

		p.Call("GET /"+path+"/export/edm", nil).Says(old.ID, "not "+rescan.ID)
		testbed.Equal(p.T, "the old page", public(old.ID).ImageSize(), "30x20")
		public(rescan.ID).Want(404)

		p = app.Start(p.T, p.Config, nil)
		p.AwaitFiles(path)

		p.Call("GET /"+path+"/export/edm", nil).Says(rescan.ID, "not "+old.ID)
		public(old.ID).Want(404)
		testbed.Equal(p.T, "the old master", p.Call("GET /files/"+old.ID+"/content", nil).Want(200).Body, specimen.Scan(1))
		testbed.Equal(p.T, "history", p.History(path), []record.EventType{"created", "ingested", "published", "replaced"})
		p.Call("GET "+path, nil).Says("new version of p1.tif")
	})
}
