package bulk_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

func TestASheetMayComeBeforeOrAfterItsScans(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		batch := p.OpenBatch(``)
		p.Deliver(batch, "Pla\u0300nol.tif", specimen.Scan(1)).Want(201)
		p.Deliver(batch, "atlas/p1.tif", specimen.Scan(2)).Want(201)

		const file = "File name,Title,Shelf,Date\nPlànol.tif,Plan,A1,03/04/1921\np1.tif,Atlas,A2,25/12/1900\nlater.tif,Later,A3,5/6/07\n"

		preview := p.Import(file, "dryRun=true").Says(`"field":"title","before":[],"after":[{"value":"Later"}]`).WantCounts("1 2 0")
		testbed.Equal(p.T, "items after a dry run", len(p.Search("")), 2)
		testbed.Equal(p.T, "unmapped", preview.Unmapped, []string{"Shelf"})

		result := p.Import(file).Says(`"row":4,"column":"Date"`, `"localId":"later","created":true`).WantCounts("1 2 0")
		testbed.Equal(p.T, "problems", app.Codes(result.Problems), []string{"date:ambiguous-date"})

		p.Deliver(batch, "later.tif", specimen.Scan(3)).Want(201).Says(result.Changes[0].Item)
		p.Import(file).Says(`not "edit"`).WantCounts("0 0 3")

		plan := p.Search("q=plan")[0]
		testbed.Equal(p.T, "date", plan.Fields["date"], []record.Value{{Value: "03/04/1921", Date: "1921-04-03"}})
		p.Call("GET /items/"+plan.ID+"/export/qdc", nil).Says(`W3CDTF">1921-04-03<`)

		p.Import(file, "map=Shelf%3Didentifier", "saveMapping=true").WantCounts("0 3 0")
		p.Call("PUT /records/maps/settings", `{"language": "ca"}`).Want(200)
		testbed.Equal(p.T, "unmapped", p.Import("shelf,file\nB9,later.tif\n,p1.tif\n").WantCounts("0 1 1").Unmapped, nil)
		p.Import(file, "map=Shelf%3Dshelfmark").WantRefusal("columns:unknown-field")
	})
}

func TestASheetAppliesWholeOrNotAtAllAndIsUndoneAsOne(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		published := p.PublishedItem()
		id := p.Item(published).ID

		p.Import("id,localId,title,europeanaRights\n,new,New,\n"+id+",,,UND\n,new,Twice,\n").
			WantRefusal("europeanaRights:rights-unknown", "localId:row-repeated").Says(`"row":3,"column":"europeanaRights"`)
		p.Import("localId,title\n" + strings.Repeat(",Many\n", 600) + "a,Once\na,Twice\n").WantRefusal("localId:row-repeated")
		p.Call("POST /imports?collection=maps", []byte("title\nA"), "Content-Digest", "sha-256=:AAAA:").WantRefusal("file:digest-mismatch")
		p.Import("title,title\n\"A,B\n").WantRefusal("file:unreadable")
		testbed.Equal(p.T, "items", len(p.Search("")), 1)

		done := p.Import("id,localId,title\n" + id + ",,Renamed\n,new,New\n,scanned,Scanned\n").WantCounts("2 1 0")
		p.PutFile("/items/"+done.Changes[1].Item, "p.tif", specimen.Scan(2)).Want(201)

		p.Call("PATCH "+published, `{"fields": {"title": "Later", "subject": "Kept"}}`).Want(200)
		p.Call("POST /edits/"+done.Edit+"/undo", nil).WantRefusal("title:undo-conflict")
		p.Call("PATCH "+published, `{"fields": {"title": "Renamed"}}`).Want(200)

		undone := p.Call("POST /edits/"+done.Edit+"/undo", nil).WantCounts("0 3 0")
		p.Call("GET "+published, nil).Says("Plànol de Barcelona", "Kept")
		p.Call("GET /items/"+done.Changes[0].Item, nil).Want(404)
		p.Call("GET /items/"+done.Changes[1].Item, nil).Want(200).Says("p.tif", "not Scanned")
		p.Call("POST /edits/"+done.Edit+"/undo", nil).Want(409)
		p.AwaitVersions(record.SubjectOfItem(done.Changes[0].Item))

		p.Call("POST /edits/"+undone.Edit+"/undo", nil).WantCounts("0 3 0")
		p.Call("GET /items/"+done.Changes[0].Item, nil).Want(200).Says("New")
		p.Call("GET /collections/maps/edits", nil).Says(`"total":3`, "import of a file")
	})
}

func TestARowThatWasEditedSinceTheExportIsAConflict(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item := p.NewItem(`{"title": "=SUM(A1)", "subject": ["A", "B"], "alternative": "Goes"}`)
		exported := string(p.Call("GET /collections/maps/export/csv", nil).Want(200).Says(",'=SUM(A1),", "A ; B").Body)

		edited := strings.Replace(exported, "Goes", "", 1)
		p.Import(edited).WantCounts("0 1 0")
		testbed.Equal(p.T, "entered", p.Item(item).Entered, record.Fields{"title": {{Value: "=SUM(A1)"}}, "subject": {{Value: "A"}, {Value: "B"}}})

		// The same sheet can be worked on further, because it agrees with what changed.
		edited = strings.Replace(edited, "A ; B", "A ; C", 1)
		p.Import(edited).WantCounts("0 1 0")

		p.Call("PATCH "+item, `{"fields": {"title": "Edited here"}}`).Want(200)
		p.Import(edited).WantRefusal("title:edit-conflict").Says(`"row":2,"column":"title"`)
		p.Import(exported).Says("edited-since").WantCounts("0 0 1")
		p.Call("GET "+item, nil).Says("Edited here")
	})
}

var awkwardInSheets = append([]string{
	"a ; b", "a;b|c||d", `back\slash\`, `\; \| \<`, "x <http://example.org/y>", "<b>", "'quoted", "'=1", `="007"`, "-5", "@me", "007", "1e5", "(open",
	"line\r\nbreak\rhere", "_x0041_", "03/04/1921", "25/12/1900", "title", `"`, "Pla\u0300nol", "a\u00a0b", "\ufeffmark",
}, app.Awkward...)

func TestExportThenImportChangesNothing(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		const items = 40

		p.AddCollection(`{"defaults": {"repository": "MDC"}}`)
		p.Call("PUT /records/copy", app.CompleteCollection).Want(201)

		random := rand.New(rand.NewPCG(11, 12))

		for range items {
			fields := record.Fields{}

			for _, field := range profile.ItemFields().All() {
				for random.IntN(4) == 0 {
					v := app.RandomValues(random)[0]
					v.Value = awkwardInSheets[random.IntN(len(awkwardInSheets))]
					fields[field.Code] = append(fields[field.Code], v)
				}
			}
			p.NewItem(app.AsJSON(p.T, fields))
		}

		for _, format := range []string{"csv", "xlsx"} {
			exported := p.Call("GET /collections/maps/export/"+format, nil).Want(200).Body

			result := p.Import(string(exported), "dryRun=true").WantCounts(fmt.Sprint("0 0 ", items))
			testbed.Equal(p.T, format, []any{result.Changes, result.Unmapped, result.Problems}, []any{[]workflow.Change{}, []string{}, record.Problems{}})
		}

		// Into another collection the same sheet brings the same values, with nothing to compare them to.
		original := p.NewItem(`{"subject": [{"value": "a;b <c>", "lang": "ca", "uri": "http://example.org/a;b"}, {"uri": "urn:x:1"}],
			"title": ["+first", "second\nline"], "identifier": "zebra"}`)
		p.Call("POST /imports?collection=copy", p.Call("GET /collections/maps/export/xlsx", nil).Body).WantCounts(fmt.Sprint(items+1, " 0 0"))

		want := p.Item(original).Entered
		want["subject"][0], want["subject"][1] = want["subject"][1], want["subject"][0]
		testbed.Equal(p.T, "the copy", p.Search("collection=copy&q=zebra")[0].Entered, want)
	})
}

func TestRealSheetsImportWithNoMapping(t *testing.T) {
	dir := filepath.Join(corpus.Dir(t), "corpus", "sheets")

	for name, c := range map[string]struct {
		rows int
		has  map[string]string // in its first item
	}{
		"archivematica-demo-metadata.csv": {8, map[string]string{"subject": "radio aporee", "publisher": "Radio Aporee", "coverage": "Caen, France"}},
		"collectionbuilder-contentdm-boxing.csv": {52, map[string]string{
			"subject": "boxing", "type": "StillImage", "europeanaRights": "http://rightsstatements.org/vocab/InC-EDU/1.0/",
		}},
		"contentdm-export-maps-of-africa.tsv": {26, map[string]string{"spatial": "Africa (Continent)", "date": "1824", "type": "Maps"}},
		"dspace-saf-batch-latin1.csv":         {56, map[string]string{"title": "Alabama", "issued": "12/14/1819", "extent": "4447100"}},
		"omeka-s-heritage-resources.tsv":      {7, map[string]string{"title": "Architectural Heritage"}},
		"mik-bc-postcards.xlsx":               {21, map[string]string{"subject": "Mountains", "spatial": "Arrowsmith, Mount, BC"}},
	} {
		t.Run(name, func(t *testing.T) {
			app.Each(t, func(p *app.Server) {
				p.AddCollection(`{}`)

				file, err := os.ReadFile(filepath.Join(dir, name))
				testbed.OK(p.T, err)

				result := app.Decode[workflow.ImportResult](p.Import(string(file)).Want(200))
				items := p.Search("")

				testbed.Equal(p.T, "rows", []int{result.Created, len(items)}, []int{c.rows, c.rows})

				for _, column := range result.Unmapped {
					if strings.HasPrefix(column, "dc.") || profile.ItemFields().Get(strings.ToLower(column)) != nil {
						p.T.Errorf("%s is not mapped", column)
					}
				}

				for code, want := range c.has {
					if got := app.Texts(items[0].Entered[code]); !slices.Contains(got, want) {
						p.T.Errorf("%s is %q, without %q", code, got, want)
					}
				}
			})
		})
	}
}
