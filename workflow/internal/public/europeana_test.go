package public_test

import (
	"testing"

	"platen/internal/testbed/app"
)

func TestEDMHasPagesServicesAndEntities(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.RichItem()
		first := app.BaseURL + "/iiif/3/" + p.Item(item).Files[0].ID

		export := p.Call("GET "+item+"/export/edm", nil).Want(200).Says(
			`<edm:isShownBy rdf:resource="`+first+`/full/`, `<svcs:Service rdf:about="`+first+`-p2">`, `<svcs:has_service rdf:resource="`+first+`">`,
			`<dcterms:isReferencedBy rdf:resource="`+app.BaseURL+"/iiif"+item+`/manifest">`, `<dc:type xml:lang="ca">Imatge<`, `<dc:type>Image<`,
			"<skos:prefLabel>Verdaguer, Jacint<", "<rdaGr2:dateOfBirth>1845<", "<rdaGr2:dateOfDeath>1876<", "not <skos:prefLabel>Anon",
			`<skos:Concept rdf:about="http://example.org/terms/maps">`, `<edm:Place rdf:about="http://example.org/terms/girona">`, "<wgs84_pos:lat>41.98<",
			"<edm:begin>1850<", "<edm:end>1855<", "<edm:begin>1800<")
		app.Validate(p.T, "edm", []app.Answer{export})

		app.Validate(p.T, "ese", []app.Answer{p.Call("GET "+item+"/export/ese", nil).Says("<europeana:type>IMAGE<", "<dc:rights>Còpia permesa<")})
		app.Validate(p.T, "mets", []app.Answer{p.Call("GET /"+item+"/export/mets", nil).Says(
			`ORDER="3" ORDERLABEL="iii"`, `xlink:from="CHAPTER-1" xlink:to="PAGE-2"`, `not xlink:from="CHAPTER-1" xlink:to="PAGE-3"`, "not MASTER")})
	})
}
