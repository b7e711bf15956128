package public_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func TestAnItemIsExportedByTheMapping(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"language": "ca", "provider": "Agregador", "defaults": {"repository": "MDC"}}`)

		item := p.PublishedItem()
		p.PutFile(item, "p2.tif", specimen.Scan(2)).Want(201)
		p.Call("PATCH "+item, `{"fields": {"physicalCharacteristics": "Fotocòpia; 20 x 25 cm", "audience": "Escoles", "format": "Imatge/jpeg",
			"europeanaRights": "http://www.europeana.eu/rights/rr-f/"}}`).Want(200).Says("rights-retired")

		p.Call("GET "+item+"/export/qdc", nil, "X-Forwarded-Host", "evil.example").Want(200).Says(
			`<dcterms:created>[ca. 1850]<`, `<dcterms:issued xsi:type="dcterms:W3CDTF">2012<`, `"dcterms:DCMIType">Image<`,
			`"dcterms:IMT">image/jpeg<`, `"dcterms:ISO639-2">cat<`, `<dc:source>MDC<`, `<dc:source>Cartoteca<`,
			`<dcterms:isPartOf xml:lang="ca">Mapes antics<`, app.BaseURL+"/records/maps<", "europeana.eu/rights/rr-f/<",
			`<dcterms:extent xml:lang="ca">Resolució: 60 x 40 píxels; 300 ppp<`, `<dc:format xml:lang="ca">Definició: 24 bits<`,
			`<dcterms:medium>Característiques físiques: Fotocòpia`, `<dcterms:provenance>Productor: Estudi<`, "not 127.0.0.1")

		p.Call("GET "+item+"/export/dc", nil).Want(200).Says(
			"<dc:date>[ca. 1850]<", "<dc:description>Escoles<", "<dc:description>Dispositiu de captura: Acme Flatbed 9<", "not dcterms")

		export := p.Call("GET "+item+"/export/edm", nil).Want(200)
		testbed.Equal(p.T, "the public export", p.WithToken("").Call("GET /"+item+"/export/edm", nil).Body, export.Body)

		original, rest, _ := bytes.Cut(export.Body, []byte("</edm:ProvidedCHO>"))

		export.Body = original
		export.Says("<dcterms:medium>Fotocòpia", "<edm:type>IMAGE<", "not Editor Digital", "not 2012", "not image/", "not Acme", "not ppp")

		export.Body = rest
		export.Says("<dc:creator>Estudi<", "<dcterms:issued>2012<", "isNextInSequence", "hasView", "/vocab/InC/1.0/", "not rr-f",
			"<edm:dataProvider>Biblioteca de Prova<", "<edm:provider>Agregador<")
	})
}

func TestPublicOutputNamesNothingUnpublishedOrPrivate(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		public, draft := p.WithToken(""), p.NewItem(`{}`)
		hidden := app.Decode[api.File](p.PutFile(draft, "p.tif", specimen.Scan(5)).Want(201)).ID

		illustrated := strings.TrimSuffix(app.CompleteCollection, "}") +
			`, "groups": {"illustration": [{"title": "Cover", "legal-status": "Free", "file": "` + hidden + `"}]}}`
		p.Call("PUT /records/maps", illustrated).Want(200)

		for _, path := range []string{"//records/maps/export/michael", "/records/maps/export/michael", "/collections/maps/export/michael"} {
			p.Call("GET "+path, nil).Want(200).Says(`ref="library"`, "not cabinet", "not PRIVATE", "not access-control", "not "+hidden)
		}

		for _, path := range []string{draft + "/export/dc", "/records/cabinet/export/michael", "/iiif/3/" + hidden + "/full/!9,9/0/default.jpg"} {
			public.Call("GET /"+path, nil).Want(404)
		}

		p.Call("PATCH "+draft, `{"fields": `+strings.Replace(app.MDCFields, "{", `{"producer": "x", `, 1)+`}`).Want(200)
		p.Call("POST "+draft+"/publish", nil).Want(200)
		public.Call("GET //records/maps/export/michael", nil).Says(`ref="cabinet"`, app.BaseURL+"/iiif/3/"+hidden)

		p.Call("POST "+draft+"/withdraw", nil).Want(200)
		public.Call("GET //iiif/3/"+hidden+"/full/!9,9/0/default.jpg", nil).Want(404)
	})
}

func TestACollectionExportHoldsItsPublishedItemsAndSaysWhatItLeftOut(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)
		p.NewItem(`{"title": "a draft"}`)

		complete, bare := p.Item(p.PublishedItem()).ID, p.NewItem(`{}`)
		p.Call("POST "+bare+"/publish", nil).Want(200)
		p.Call("GET "+bare+"/export/edm", nil).Want(422)

		for format, want := range map[string][]string{"dc": {complete, p.Item(bare).ID}, "edm": {complete}} {
			body := p.Call("GET /collections/maps/export/"+format, nil).Want(200).Body
			testbed.Equal(p.T, "a second export", p.Call("GET /collections/maps/export/"+format, nil).Body, body)

			files, err := zip.NewReader(bytes.NewReader(body), int64(len(body)))
			testbed.OK(p.T, err)

			var ids []string
			for _, file := range files.File {
				ids = append(ids, strings.TrimSuffix(file.Name, ".xml"))
			}

			testbed.Equal(p.T, format, ids, want)
			testbed.Equal(p.T, "left out", strings.Contains(files.Comment, p.Item(bare).ID), format == "edm")
		}
	})
}

func TestWhateverIsTypedTheExportsPassTheOfficialSchemas(t *testing.T) {
	corpus.Dir(t)
	t.Parallel()

	p, random := app.Start(t, backend.Local(t), nil), rand.New(rand.NewPCG(3, 4))
	p.AddCollection(`{"profile": "europeana"}`)

	rights := []string{"CC BY-NC-ND 1.0", "CC BY 2.5 scotland", "CC BY-SA 3.0 ES", "CC BY 2.1 JP", "CC0", "PDM", "InC-OW-EU", "CNE"}
	exports := map[string][]string{}

	for i := range 3 * len(rights) {
		fields := record.Fields{}

		for _, field := range profile.ItemFields().All() {
			if field.Kind != profile.KindChoice && (i == 0 || random.IntN(3) == 0) {
				fields[field.Code] = app.RandomValues(random)
			}
		}

		fields["europeanaRights"] = []record.Value{{Value: rights[i%len(rights)]}}
		for code, value := range map[string]string{"title": "Title", "type": "Image", "language": "zxx"} {
			fields[code] = append(fields[code], record.Value{Value: value})
		}

		item := p.NewItem(app.AsJSON(t, fields))
		p.PutFile(item, "p1.tif", specimen.Scan(1)).Want(201)
		p.PutFile(item, "p2.tif", specimen.Scan(2)).Want(201)
		p.Call("POST "+item+"/publish", nil).Want(200)

		for format, kind := range map[string]string{"dc": "oai_dc", "qdc": "qdc", "edm": "edm", "premis": "premis", "mets": "mets"} {
			exports[kind] = append(exports[kind], p.Call("GET "+item+"/export/"+format, nil).Save())
		}
	}

	for kind, paths := range exports {
		corpus.Validate(t, kind, paths...)
	}
}

// fullRecord gives every field of an entity a value.
func fullRecord(entity *profile.Entity, random *rand.Rand) map[string]any {
	fields, groups := record.Fields{}, record.Groups{}
	typed := map[profile.Kind]string{
		profile.KindYear: "−44", profile.KindCountry: "est", profile.KindChoice: "aa", profile.KindURL: "https://example.org/é",
		profile.KindTelephone: "+372 630 7611", profile.KindEmail: "desk@example.org",
	}

	for _, section := range entity.Sections {
		into := fields
		if section.Group {
			into = record.Fields{}
			groups[section.Name] = []record.Fields{into, into}
		}

		for _, code := range section.Fields {
			if kind := profile.RecordFields().Get(code).Kind; typed[kind] != "" {
				into[code] = []record.Value{{Value: typed[kind], Lang: "et"}}
			} else if kind != profile.KindFile && code != "identifier" {
				into[code] = append(app.RandomValues(random), record.Value{Value: "value of " + code})
			}
		}
	}

	return map[string]any{"type": entity.Type, "fields": fields, "groups": groups}
}

func TestEveryMICHAELFieldIsExportedAndPassesTheSchema(t *testing.T) {
	if _, err := exec.LookPath("xmllint"); err != nil && os.Getenv("CI") == "" {
		t.Skip("needs xmllint")
	}

	app.Each(t, func(p *app.Server) {
		random := rand.New(rand.NewPCG(5, 6))

		for _, entity := range profile.Entities() {
			p.Call(fmt.Sprint("PUT /records/", entity.Type), app.AsJSON(p.T, fullRecord(entity, random))).Want(201)
		}

		p.Relate("institution", "location-of", "physical-collection").Want(201)
		p.Call("POST /relations", `{"from": "project", "to": "service", "role": "<ad> \"hoc\"", "description": "a & b"}`).Want(201)

		for from, role := range map[string]string{
			"institution": "responsible-for", "service": "gives-access-to", "project": "creates", "physical-collection": "source-of",
		} {
			p.Relate(from, role, "digital-collection").Want(201)
		}

		for _, entity := range profile.Entities() {
			p.Call(fmt.Sprint("POST /records/", entity.Type, "/publish"), nil).Want(200)
		}

		schema := p.WithToken("").Call("GET /"+api.SchemaPath, nil).Save()
		valid := func(a app.Answer) error {
			output, err := exec.CommandContext(p.T.Context(), "xmllint", "--noout", "--nonet", "--schema", schema, a.Save()).CombinedOutput()
			if err != nil {
				return fmt.Errorf("%w: %s", err, output)
			}

			return nil
		}

		all := p.Call("GET /collections/digital-collection/export/michael", nil)
		testbed.OK(p.T, valid(all))

		for _, field := range profile.RecordFields().All() {
			if exported := bytes.Contains(all.Body, []byte("</"+field.Code+">")); exported == (field.Private || field.Kind == profile.KindFile) {
				p.T.Errorf("%s: exported is %v", field.Code, exported)
			}
		}

		one := p.Call("GET /records/institution/export/michael", nil).Says("<country>EE<")
		testbed.OK(p.T, valid(one))

		if one.Body = bytes.ReplaceAll(one.Body, []byte("<country>EE</country>"), nil); valid(one) == nil {
			p.T.Error("the schema takes an address without a country")
		}
	})
}
