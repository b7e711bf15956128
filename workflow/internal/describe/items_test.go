package describe_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestAnItemInheritsAndMeasures(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"language": "ca", "defaults": {"repository": "MDC", "publisher": "Per defecte"}}`)

		path := p.NewItem(`{"publisher": ["Propi"]}`)
		p.PutFile(path, "p1.tif", specimen.Scan(1), "producer=Estudi").Want(201)

		item := p.Item(path)
		testbed.Equal(p.T, "physical collection", item.PhysicalCollection, "cabinet")
		testbed.Equal(p.T, "entered", item.Entered, record.Fields{"publisher": {{Value: "Propi"}}})

		for code, want := range map[string]string{
			"publisher": "entered [Propi]", "repository": "inherited [MDC]", "producer": "delivered [Estudi]",
			"captureDevice": "measured [Acme Flatbed 9]", "resolution": "measured [60 x 40 píxels; 300 ppp]",
			"changeHistory": "measured [Imatge original TIFF, sense compressió, a 300 ppp]",
		} {
			testbed.Equal(p.T, code, fmt.Sprint(item.Origins[code], " ", app.Texts(item.Fields[code])), want)
		}

		p.Call("PATCH "+path, `{"fields": {"publisher": []}}`).Want(200).Says("Per defecte")
		p.Call("PUT /records/maps/settings", `{"language": "es"}`).Want(200)
		p.Call("GET "+path, nil).Says("TIFF sin compresión", "not MDC")
	})
}

func TestSavingMeasuredValuesBackDoesNotEnterThem(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		path := p.NewItem(`{}`)
		p.PutFile(path, "p1.tif", specimen.Scan(1)).Want(201)

		read := app.Decode[struct{ Fields any }](p.Call("GET "+path, nil))
		saved := app.Decode[api.Item](p.Call("PATCH "+path, app.AsJSON(p.T, map[string]any{"fields": read.Fields})).Want(200))

		testbed.Equal(p.T, "entered", saved.Entered, nil)
		testbed.Equal(p.T, "revision", saved.Revision, 1)
	})
}

func TestAnItemCanNameItsOwnPhysicalCollection(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)
		p.Call("PUT /records/attic", `{"type": "physical-collection", "fields": {"title": "Golfes"}}`).Want(201)
		p.Relate("attic", "source-of", "maps").Want(201)

		path := p.NewItem(`{"title": "x"}`)
		p.Call("GET "+path, nil).Says(`"physicalCollection":""`, "physical-ambiguous")
		p.Call("PATCH "+path, `{"physicalCollection": "library"}`).WantRefusal("physicalCollection:wrong-type")
		p.Call("PATCH "+path, `{"physicalCollection": "attic"}`).Want(200)

		// The attic has no institution, so it stays a draft and is not named.
		p.Call("POST "+path+"/publish", nil).Want(200).Says("physical-unpublished")
		p.Call("GET "+path+"/export/qdc", nil).Says("not Golfes", "not attic")

		p.Relate("library", "location-of", "attic").Want(201)
		p.Call("POST "+path+"/publish", nil).Want(200).Says(`"alsoPublished":["attic"]`)
		p.Call("GET "+path+"/export/qdc", nil).Says("Golfes", app.BaseURL+"/records/attic")
	})
}

func TestEachProfileHasItsOwnGate(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		path := p.NewItem(`{}`)

		var required []string
		for code := range strings.FieldsSeq(`title publisher issued created type format source language relation rights europeanaRights
			producer captureDevice resolution compression colorDepth changeHistory`) {
			required = append(required, code+":required")
		}

		p.Call("POST "+path+"/publish", nil).WantRefusal(required...)
		p.Call("GET /records/cabinet", nil).Says(`"status":"draft"`)

		p.Call("PUT /records/maps/settings", `{"profile": "europeana"}`).Want(200)
		p.Call("POST "+path+"/publish", nil).WantRefusal("europeanaRights:required", "title:one-of-required", "type:one-of-required", "type:edm-type")

		p.Call("PATCH "+path, `{"fields": {"description": "x", "type": "Text", "coverage": "y", "europeanaRights": "CC0"}}`).Want(200)
		p.Call("POST "+path+"/publish", nil).WantRefusal("language:edm-language")
		p.Call("PATCH "+path, `{"fields": {"type": "Image"}}`).Want(200)
		p.Call("POST "+path+"/publish", nil).WantRefusal("files:edm-image")

		p.Call("PUT /records/maps/settings", `{"profile": "dc"}`).Want(200)
		p.Call("POST "+p.NewItem(`{}`)+"/publish", nil).Want(200)
		p.Call("PUT /records/maps/settings", `{"profile": "marc", "language": "Català!"}`).WantRefusal("profile:bad-choice", "language:bad-lang")
	})
}
