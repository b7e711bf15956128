package api_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/corpus"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

func (p *platen) importing(file string, query ...string) answer {
	p.t.Helper()

	return p.call("POST /imports?"+strings.Join(append(query, "collection=maps"), "&"), []byte(file))
}

// counts checks how many were created, updated and unchanged.
func (a answer) counts(want string) workflow.ImportResult {
	a.t.Helper()

	result := decode[workflow.ImportResult](a.want(200))
	if got := fmt.Sprint(result.Created, result.Updated, result.Unchanged); got != want {
		a.t.Errorf("%s: created, updated and unchanged are %s, want %s: %.2000s", a.what, got, want, a.body)
	}

	return result
}

func (p *platen) found(query string) []api.Item {
	p.t.Helper()

	return decode[api.List[api.Item]](p.call("GET /items?limit=1000&"+query, nil).want(200)).Items
}

func TestASheetMayComeBeforeOrAfterItsScans(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		batch := p.batch(``)
		p.deliver(batch, "Pla\u0300nol.tif", specimen.Scan(1)).want(201)
		p.deliver(batch, "atlas/p1.tif", specimen.Scan(2)).want(201)

		const file = "File name,Title,Shelf,Date\nPlànol.tif,Plan,A1,03/04/1921\np1.tif,Atlas,A2,25/12/1900\nlater.tif,Later,A3,5/6/07\n"

		preview := p.importing(file, "dryRun=true").says(`"field":"title","before":[],"after":[{"value":"Later"}]`).counts("1 2 0")
		testbed.Equal(p.t, "items after a dry run", len(p.found("")), 2)
		testbed.Equal(p.t, "unmapped", preview.Unmapped, []string{"Shelf"})

		result := p.importing(file).says(`"row":4,"column":"Date"`, `"localId":"later","created":true`).counts("1 2 0")
		testbed.Equal(p.t, "problems", codes(result.Problems), []string{"date:ambiguous-date"})

		p.deliver(batch, "later.tif", specimen.Scan(3)).want(201).says(result.Changes[0].Item)
		p.importing(file).says(`not "edit"`).counts("0 0 3")

		plan := p.found("q=plan")[0]
		testbed.Equal(p.t, "date", plan.Fields["date"], []record.Value{{Value: "03/04/1921", Date: "1921-04-03"}})
		p.call("GET /items/"+plan.ID+"/export/qdc", nil).says(`W3CDTF">1921-04-03<`)

		p.importing(file, "map=Shelf%3Didentifier", "saveMapping=true").counts("0 3 0")
		p.call("PUT /records/maps/settings", `{"language": "ca"}`).want(200)
		testbed.Equal(p.t, "unmapped", p.importing("shelf,file\nB9,later.tif\n,p1.tif\n").counts("0 1 1").Unmapped, nil)
		p.importing(file, "map=Shelf%3Dshelfmark").refused("columns:unknown-field")
	})
}

func TestASheetAppliesWholeOrNotAtAllAndIsUndoneAsOne(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		published := p.publishedItem()
		id := p.item(published).ID

		p.importing("id,localId,title,europeanaRights\n,new,New,\n"+id+",,,UND\n,new,Twice,\n").
			refused("europeanaRights:rights-unknown", "localId:row-repeated").says(`"row":3,"column":"europeanaRights"`)
		p.importing("localId,title\n" + strings.Repeat(",Many\n", 600) + "a,Once\na,Twice\n").refused("localId:row-repeated")
		p.call("POST /imports?collection=maps", []byte("title\nA"), "Content-Digest", "sha-256=:AAAA:").refused("file:digest-mismatch")
		p.importing("title,title\n\"A,B\n").refused("file:unreadable")
		testbed.Equal(p.t, "items", len(p.found("")), 1)

		done := p.importing("id,localId,title\n" + id + ",,Renamed\n,new,New\n,scanned,Scanned\n").counts("2 1 0")
		p.put("/items/"+done.Changes[1].Item, "p.tif", specimen.Scan(2)).want(201)

		p.call("PATCH "+published, `{"fields": {"title": "Later", "subject": "Kept"}}`).want(200)
		p.call("POST /edits/"+done.Edit+"/undo", nil).refused("title:undo-conflict")
		p.call("PATCH "+published, `{"fields": {"title": "Renamed"}}`).want(200)

		undone := p.call("POST /edits/"+done.Edit+"/undo", nil).counts("0 3 0")
		p.call("GET "+published, nil).says("Plànol de Barcelona", "Kept")
		p.call("GET /items/"+done.Changes[0].Item, nil).want(404)
		p.call("GET /items/"+done.Changes[1].Item, nil).want(200).says("p.tif", "not Scanned")
		p.call("POST /edits/"+done.Edit+"/undo", nil).want(409)
		p.archived(record.SubjectOfItem(done.Changes[0].Item))

		p.call("POST /edits/"+undone.Edit+"/undo", nil).counts("0 3 0")
		p.call("GET /items/"+done.Changes[0].Item, nil).want(200).says("New")
		p.call("GET /collections/maps/edits", nil).says(`"total":3`, "import of a file")
	})
}

func TestARowThatWasEditedSinceTheExportIsAConflict(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item := p.newItem(`{"title": "=SUM(A1)", "subject": ["A", "B"], "alternative": "Goes"}`)
		exported := string(p.call("GET /collections/maps/export/csv", nil).want(200).says(",'=SUM(A1),", "A ; B").body)

		edited := strings.Replace(exported, "Goes", "", 1)
		p.importing(edited).counts("0 1 0")
		testbed.Equal(p.t, "entered", p.item(item).Entered, record.Fields{"title": {{Value: "=SUM(A1)"}}, "subject": {{Value: "A"}, {Value: "B"}}})

		// The same sheet can be worked on further, because it agrees with what changed.
		edited = strings.Replace(edited, "A ; B", "A ; C", 1)
		p.importing(edited).counts("0 1 0")

		p.call("PATCH "+item, `{"fields": {"title": "Edited here"}}`).want(200)
		p.importing(edited).refused("title:edit-conflict").says(`"row":2,"column":"title"`)
		p.importing(exported).says("edited-since").counts("0 0 1")
		p.call("GET "+item, nil).says("Edited here")
	})
}

var awkwardInSheets = append([]string{
	"a ; b", "a;b|c||d", `back\slash\`, `\; \| \<`, "x <http://example.org/y>", "<b>", "'quoted", "'=1", `="007"`, "-5", "@me", "007", "1e5", "(open",
	"line\r\nbreak\rhere", "_x0041_", "03/04/1921", "25/12/1900", "title", `"`, "Pla\u0300nol", "a\u00a0b", "\ufeffmark",
}, awkward...)

func TestExportThenImportChangesNothing(t *testing.T) {
	each(t, func(p *platen) {
		const items = 40

		p.inventory(`{"defaults": {"repository": "MDC"}}`)
		p.call("PUT /records/copy", completeCollection).want(201)

		random := rand.New(rand.NewPCG(11, 12))

		for range items {
			fields := record.Fields{}

			for _, field := range profile.ItemFields().All() {
				for random.IntN(4) == 0 {
					v := randomValues(random)[0]
					v.Value = awkwardInSheets[random.IntN(len(awkwardInSheets))]
					fields[field.Code] = append(fields[field.Code], v)
				}
			}
			p.newItem(asJSON(p.t, fields))
		}

		for _, format := range []string{"csv", "xlsx"} {
			exported := p.call("GET /collections/maps/export/"+format, nil).want(200).body

			result := p.importing(string(exported), "dryRun=true").counts(fmt.Sprint("0 0 ", items))
			testbed.Equal(p.t, format, []any{result.Changes, result.Unmapped, result.Problems}, []any{[]workflow.Change{}, []string{}, record.Problems{}})
		}

		// Into another collection the same sheet brings the same values, with nothing to compare them to.
		original := p.newItem(`{"subject": [{"value": "a;b <c>", "lang": "ca", "uri": "http://example.org/a;b"}, {"uri": "urn:x:1"}],
			"title": ["+first", "second\nline"], "identifier": "zebra"}`)
		p.call("POST /imports?collection=copy", p.call("GET /collections/maps/export/xlsx", nil).body).counts(fmt.Sprint(items+1, " 0 0"))

		want := p.item(original).Entered
		want["subject"][0], want["subject"][1] = want["subject"][1], want["subject"][0]
		testbed.Equal(p.t, "the copy", p.found("collection=copy&q=zebra")[0].Entered, want)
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
			each(t, func(p *platen) {
				p.inventory(`{}`)

				file, err := os.ReadFile(filepath.Join(dir, name))
				testbed.OK(p.t, err)

				result := decode[workflow.ImportResult](p.importing(string(file)).want(200))
				items := p.found("")

				testbed.Equal(p.t, "rows", []int{result.Created, len(items)}, []int{c.rows, c.rows})

				for _, column := range result.Unmapped {
					if strings.HasPrefix(column, "dc.") || profile.ItemFields().Get(strings.ToLower(column)) != nil {
						p.t.Errorf("%s is not mapped", column)
					}
				}

				for code, want := range c.has {
					if got := texts(items[0].Entered[code]); !slices.Contains(got, want) {
						p.t.Errorf("%s is %q, without %q", code, got, want)
					}
				}
			})
		})
	}
}
