package api_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
)

func TestStaffGetThePreservationDocumentsAndThePublicDoesNot(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"language": "ca"}`)

		item, public := p.publishedItem(), p.withToken("")
		old := p.item(item).Files[0]
		rescan := decode[api.File](p.put(item, "p1.tif", specimen.Scan(2)).want(201))

		p.call("GET "+item+"/export/mets", nil).want(200).says(
			`CHECKSUM="`+rescan.SHA256, `"masters/p1.tif"`, `"retired/`+old.ID+`/p1.tif"`, "<imageWidth>60<", `use="declared">Estudi<`, "not /iiif/")
		p.call("GET "+item+"/export/premis", nil).want(200).says(
			old.SHA256, rescan.SHA256, ">supersedes<", ">fmt/353<", ">ingestion<", ">60 x 40 píxels; 300 ppp<", ">Acme Flatbed 9<", ">Còpia permesa<",
			"not PRIVATE")

		for _, path := range []string{"/" + item + "/export/mets", "//oai?verb=ListRecords&metadataPrefix=mets"} {
			public.call("GET "+path, nil).want(200).says("/iiif/", "not masters/", "not "+rescan.SHA256, "not operator", "not mix", "not PREMIS")
		}

		public.call("GET /"+item+"/export/premis", nil).want(404)
		public.call("GET "+item+"/export/premis", nil).want(401)
		public.call("GET //oai?verb=ListRecords&metadataPrefix=premis", nil).says("cannotDisseminateFormat")
		p.as("north", account.Studio, "maps").call("GET /collections/maps/export/premis", nil).want(403)
	})
}
