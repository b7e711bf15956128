package api_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
)

func (a answer) saved() string {
	a.t.Helper()

	path := filepath.Join(a.t.TempDir(), "export.xml")
	testbed.OK(a.t, os.WriteFile(path, a.want(200).body, 0o600))

	return path
}

func TestAnItemIsExportedByTheMapping(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"language": "ca", "provider": "Agregador", "defaults": {"repository": "MDC"}}`)

		item := p.publishedItem()
		p.put(item, "p2.tif", specimen.Scan(2)).want(201)
		p.call("PATCH "+item, `{"fields": {"physicalCharacteristics": "Fotocòpia; 20 x 25 cm", "audience": "Escoles", "format": "Imatge/jpeg",
			"europeanaRights": "http://www.europeana.eu/rights/rr-f/"}}`).want(200).says("rights-retired")

		p.call("GET "+item+"/export/qdc", nil, "X-Forwarded-Host", "evil.example").want(200).says(
			`<dcterms:created>[ca. 1850]<`, `<dcterms:issued xsi:type="dcterms:W3CDTF">2012<`, `"dcterms:DCMIType">Image<`,
			`"dcterms:IMT">image/jpeg<`, `"dcterms:ISO639-2">cat<`, `<dc:source>MDC<`, `<dc:source>Cartoteca<`,
			`<dcterms:isPartOf xml:lang="ca">Mapes antics<`, baseURL+"/records/maps<", "europeana.eu/rights/rr-f/<",
			`<dcterms:extent xml:lang="ca">Resolució: 60 x 40 píxels; 300 ppp<`, `<dc:format xml:lang="ca">Definició: 24 bits<`,
			`<dcterms:medium>Característiques físiques: Fotocòpia`, `<dcterms:provenance>Productor: Estudi<`, "not 127.0.0.1")

		p.call("GET "+item+"/export/dc", nil).want(200).says(
			"<dc:date>[ca. 1850]<", "<dc:description>Escoles<", "<dc:description>Dispositiu de captura: Acme Flatbed 9<", "not dcterms")

		export := p.call("GET "+item+"/export/edm", nil).want(200)
		testbed.Equal(p.t, "the public export", p.withToken("").call("GET /"+item+"/export/edm", nil).body, export.body)

		original, rest, _ := bytes.Cut(export.body, []byte("</edm:ProvidedCHO>"))

		export.body = original
		export.says("<dcterms:medium>Fotocòpia", "<edm:type>IMAGE<", "not Editor Digital", "not 2012", "not image/", "not Acme", "not ppp")

		export.body = rest
		export.says("<dc:creator>Estudi<", "<dcterms:issued>2012<", "isNextInSequence", "hasView", "/vocab/InC/1.0/", "not rr-f",
			"<edm:dataProvider>Biblioteca de Prova<", "<edm:provider>Agregador<")
	})
}

func TestPublicOutputNamesNothingUnpublishedOrPrivate(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		public, draft := p.withToken(""), p.newItem(`{}`)
		hidden := decode[api.File](p.put(draft, "p.tif", specimen.Scan(5)).want(201)).ID

		illustrated := strings.TrimSuffix(completeCollection, "}") +
			`, "groups": {"illustration": [{"title": "Cover", "legal-status": "Free", "file": "` + hidden + `"}]}}`
		p.call("PUT /records/maps", illustrated).want(200)

		for _, path := range []string{"//records/maps/export/michael", "/records/maps/export/michael", "/collections/maps/export/michael"} {
			p.call("GET "+path, nil).want(200).says(`ref="library"`, "not cabinet", "not PRIVATE", "not access-control", "not "+hidden)
		}

		for _, path := range []string{draft + "/export/dc", "/records/cabinet/export/michael", "/iiif/3/" + hidden + "/full/!9,9/0/default.jpg"} {
			public.call("GET /"+path, nil).want(404)
		}

		p.call("PATCH "+draft, `{"fields": `+strings.Replace(mdcFields, "{", `{"producer": "x", `, 1)+`}`).want(200)
		p.call("POST "+draft+"/publish", nil).want(200)
		public.call("GET //records/maps/export/michael", nil).says(`ref="cabinet"`, baseURL+"/iiif/3/"+hidden)

		p.call("POST "+draft+"/withdraw", nil).want(200)
		public.call("GET //iiif/3/"+hidden+"/full/!9,9/0/default.jpg", nil).want(404)
	})
}

func TestACollectionExportHoldsItsPublishedItemsAndSaysWhatItLeftOut(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)
		p.newItem(`{"title": "a draft"}`)

		complete, bare := p.item(p.publishedItem()).ID, p.newItem(`{}`)
		p.call("POST "+bare+"/publish", nil).want(200)
		p.call("GET "+bare+"/export/edm", nil).want(422)

		for format, want := range map[string][]string{"dc": {complete, p.item(bare).ID}, "edm": {complete}} {
			body := p.call("GET /collections/maps/export/"+format, nil).want(200).body
			testbed.Equal(p.t, "a second export", p.call("GET /collections/maps/export/"+format, nil).body, body)

			files, err := zip.NewReader(bytes.NewReader(body), int64(len(body)))
			testbed.OK(p.t, err)

			var ids []string
			for _, file := range files.File {
				ids = append(ids, strings.TrimSuffix(file.Name, ".xml"))
			}

			testbed.Equal(p.t, format, ids, want)
			testbed.Equal(p.t, "left out", strings.Contains(files.Comment, p.item(bare).ID), format == "edm")
		}
	})
}

// awkward is what people type, and what breaks XML.
var awkward = []string{
	"Plànol <b>&amp;</b> ]]>", "bell\a tab\t nul\x00 \ufffe", "\x01", "=1+1", "1936-1939", "2012-02-30", "1850", "Text", "So", "image/tiff",
	"fra", "http://example.org/a b", "https://example.org/é?x[]=1%#a#b", "http://a:b:c/", "日本語 😀",
}

func randomValues(random *rand.Rand) []record.Value {
	values := make([]record.Value, 1+random.IntN(2))
	for i := range values {
		values[i] = record.Value{
			Value: awkward[random.IntN(len(awkward))],
			Lang:  []string{"", "", "ca", "cat", "en_GB", "fre"}[random.IntN(6)],
			URI:   []string{"", "", "http://vocab.getty.edu/tgn/7007426", "urn:x:é 1"}[random.IntN(4)],
		}
	}

	return values
}

func TestWhateverIsTypedTheExportsPassTheOfficialSchemas(t *testing.T) {
	corpus.Dir(t)
	t.Parallel()

	p, random := start(t, testbed.Local(t), nil), rand.New(rand.NewPCG(3, 4))
	p.inventory(`{"profile": "europeana"}`)

	rights := []string{"CC BY-NC-ND 1.0", "CC BY 2.5 scotland", "CC BY-SA 3.0 ES", "CC BY 2.1 JP", "CC0", "PDM", "InC-OW-EU", "CNE"}
	exports := map[string][]string{}

	for i := range 3 * len(rights) {
		fields := record.Fields{}

		for _, field := range profile.ItemFields().All() {
			if field.Kind != profile.KindChoice && (i == 0 || random.IntN(3) == 0) {
				fields[field.Code] = randomValues(random)
			}
		}

		fields["europeanaRights"] = []record.Value{{Value: rights[i%len(rights)]}}
		for code, value := range map[string]string{"title": "Title", "type": "Image", "language": "zxx"} {
			fields[code] = append(fields[code], record.Value{Value: value})
		}

		item := p.newItem(asJSON(t, fields))
		p.put(item, "p1.tif", specimen.Scan(1)).want(201)
		p.put(item, "p2.tif", specimen.Scan(2)).want(201)
		p.call("POST "+item+"/publish", nil).want(200)

		for format, kind := range map[string]string{"dc": "oai_dc", "qdc": "qdc", "edm": "edm", "premis": "premis", "mets": "mets"} {
			exports[kind] = append(exports[kind], p.call("GET "+item+"/export/"+format, nil).saved())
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
				into[code] = append(randomValues(random), record.Value{Value: "value of " + code})
			}
		}
	}

	return map[string]any{"type": entity.Type, "fields": fields, "groups": groups}
}

func TestEveryMICHAELFieldIsExportedAndPassesTheSchema(t *testing.T) {
	if _, err := exec.LookPath("xmllint"); err != nil && os.Getenv("CI") == "" {
		t.Skip("needs xmllint")
	}

	each(t, func(p *platen) {
		random := rand.New(rand.NewPCG(5, 6))

		for _, entity := range profile.Entities() {
			p.call(fmt.Sprint("PUT /records/", entity.Type), asJSON(p.t, fullRecord(entity, random))).want(201)
		}

		p.relate("institution", "location-of", "physical-collection").want(201)
		p.call("POST /relations", `{"from": "project", "to": "service", "role": "<ad> \"hoc\"", "description": "a & b"}`).want(201)

		for from, role := range map[string]string{
			"institution": "responsible-for", "service": "gives-access-to", "project": "creates", "physical-collection": "source-of",
		} {
			p.relate(from, role, "digital-collection").want(201)
		}

		for _, entity := range profile.Entities() {
			p.call(fmt.Sprint("POST /records/", entity.Type, "/publish"), nil).want(200)
		}

		schema := p.withToken("").call("GET /"+api.SchemaPath, nil).saved()
		valid := func(a answer) error {
			output, err := exec.CommandContext(p.t.Context(), "xmllint", "--noout", "--nonet", "--schema", schema, a.saved()).CombinedOutput()
			if err != nil {
				return fmt.Errorf("%w: %s", err, output)
			}

			return nil
		}

		all := p.call("GET /collections/digital-collection/export/michael", nil)
		testbed.OK(p.t, valid(all))

		for _, field := range profile.RecordFields().All() {
			if exported := bytes.Contains(all.body, []byte("</"+field.Code+">")); exported == (field.Private || field.Kind == profile.KindFile) {
				p.t.Errorf("%s: exported is %v", field.Code, exported)
			}
		}

		one := p.call("GET /records/institution/export/michael", nil).says("<country>EE<")
		testbed.OK(p.t, valid(one))

		if one.body = bytes.ReplaceAll(one.body, []byte("<country>EE</country>"), nil); valid(one) == nil {
			p.t.Error("the schema takes an address without a country")
		}
	})
}
