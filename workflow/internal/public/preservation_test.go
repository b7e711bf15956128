package public_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed/app"
)

func TestStaffGetThePreservationDocumentsAndThePublicDoesNot(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"language": "ca"}`)

		item, public := p.PublishedItem(), p.WithToken("")
		old := p.Item(item).Files[0]
		rescan := app.Decode[api.File](p.PutFile(item, "p1.tif", specimen.Scan(2)).Want(201))

		p.Call("GET "+item+"/export/mets", nil).Want(200).Says(
			`CHECKSUM="`+rescan.SHA256, `"masters/p1.tif"`, `"retired/`+old.ID+`/p1.tif"`, "<imageWidth>60<", `use="declared">Estudi<`, "not /iiif/")
		p.Call("GET "+item+"/export/premis", nil).Want(200).Says(
			old.SHA256, rescan.SHA256, ">supersedes<", ">fmt/353<", ">ingestion<", ">60 x 40 píxels; 300 ppp<", ">Acme Flatbed 9<", ">Còpia permesa<",
			"not PRIVATE")

		for _, path := range []string{"/" + item + "/export/mets", "//oai?verb=ListRecords&metadataPrefix=mets"} {
			public.Call("GET "+path, nil).Want(200).Says("/iiif/", "not masters/", "not "+rescan.SHA256, "not operator", "not mix", "not PREMIS")
		}

		public.Call("GET /"+item+"/export/premis", nil).Want(404)
		public.Call("GET "+item+"/export/premis", nil).Want(401)
		public.Call("GET //oai?verb=ListRecords&metadataPrefix=premis", nil).Says("cannotDisseminateFormat")
		p.As("north", account.Studio, "maps").Call("GET /collections/maps/export/premis", nil).Want(403)
	})
}
