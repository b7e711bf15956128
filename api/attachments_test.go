package api_test

import (
	"maps"
	"slices"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

// deliverAll sends files as one batch, and returns its receipt.
func (p *platen) deliverAll(terms string, files map[string][]byte) api.Receipt {
	p.t.Helper()

	batch := p.batch(terms)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		p.deliver(batch, name, files[name])
	}

	return p.closed(batch)
}

func (p *platen) attached(owner string) (all []string) {
	p.t.Helper()

	for _, a := range decode[api.List[record.Attachment]](p.call("GET "+owner+"/attachments", nil).want(200)).Items {
		all = append(all, a.Name+" "+a.Page+" "+string(a.Standing))
	}

	return all
}

func TestOtherFilesAreKeptWithTheirItemOrBatch(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		studio := p.as("north", account.Studio, "maps")
		files := map[string][]byte{
			"ms2043_0001.tif": specimen.Scan(1), "ms2043_0002.tif": specimen.Scan(2), "ms2043_0001.xml": []byte("<alto/>"), "ms2043.mp3": {},
			"targets/day 1.tif": specimen.Scan(3), "letter.html": []byte("<html><script>1</script>"), ".DS_Store": {1},
		}

		receipt := studio.deliverAll(`, "grouping": "{item}_{page}"`, files)
		item, batch := "/items/"+receipt.Files[4].Item, "/batches/"+receipt.Batch.ID

		testbed.Equal(p.t, "the item", []any{p.item(item).LocalID, len(p.item(item).Files)}, []any{"ms2043", 2})
		testbed.Equal(p.t, "the item's", studio.attached(item), []string{"ms2043.mp3  current", "ms2043_0001.xml ms2043_0001.tif current"})
		testbed.Equal(p.t, "the batch's", studio.attached(batch), []string{"letter.html  current", "targets/day 1.tif  current"})

		again := studio.deliverAll(`, "grouping": "{item}_{page}"`, files).Batch
		testbed.Equal(p.t, "a second time", again.Outcomes, map[record.Outcome]int64{record.Repeated: 6, record.Skipped: 1})

		files["ms2043_0001.xml"] = []byte("<alto>better</alto>")
		studio.deliverAll(`, "grouping": "{item}_{page}"`, files)
		testbed.Equal(p.t, "a new version", studio.attached(item)[1:], []string{
			"ms2043_0001.xml ms2043_0001.tif replaced", "ms2043_0001.xml ms2043_0001.tif current",
		})

		p.archived(record.SubjectOfItem(idOf(item)))
		p.archived(record.SubjectOfBatch(idOf(batch)))
		testbed.Eventually(p.t, "all have been moved in", func() bool { return len(p.stored("incoming")) == 0 })

		content := "GET /attachments/" + receipt.Files[1].Attachment + "/content"
		letter := studio.call(content, nil).want(200)
		testbed.Equal(p.t, "a page is only ever a download",
			[]string{string(letter.body), letter.header.Get("Content-Type"), letter.header.Get("Content-Disposition")},
			[]string{"<html><script>1</script>", "application/octet-stream", "attachment; filename=letter.html"})
		p.as("south", account.Studio, "maps").call(content, nil).want(404)
	})
}

func TestAnAttachmentNamedAsAnothersFolderLeavesTheObjectValid(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		receipt := p.deliverAll(``, map[string][]byte{"book/1.tif": specimen.Scan(1), "book/alto/1.xml": []byte("<alto/>")})
		item := "/items/" + receipt.Files[0].Item

		p.call("PUT "+item+"/attachments/alto", []byte("A file")).want(201)
		testbed.Equal(p.t, "attachments", p.attached(item), []string{"alto/1.xml 1.tif replaced", "alto  current"})
		p.archived(record.SubjectOfItem(idOf(item)))
	})
}

func TestADeliveredSheetIsImportedWithTheRightsOfItsSender(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		studio, librarian := p.as("north", account.Studio, "maps"), p.as("librarian", account.Librarian, "maps")
		create := func(localID string) string {
			created := p.call("POST /items", `{"collection": "maps", "localId": "`+localID+`", "fields": {"title": "Catalogued"}}`)

			return "/items/" + decode[api.Item](created).ID
		}
		known, unrelated := create("known"), create("unrelated")
		described := func(item string) []string {
			return texts(append(p.item(item).Entered["title"], p.item(item).Entered["creator"]...))
		}

		const sheet = "filename;title;creator\nPlànol.tif;New map;Studio\nknown.tif;Overwritten;Studio\n" +
			"unrelated.tif;Overwritten;Studio\nabsent.tif;Invented;\n"

		receipt := studio.deliverAll(``, map[string][]byte{
			"Pla\u0300nol.tif": specimen.Scan(1), "known.tif": specimen.Scan(2), "metadata.csv": []byte(sheet),
			"book/1.tif": specimen.Scan(3), "book/metadata.csv": []byte("title\nA book\n"),
		})
		testbed.Equal(p.t, "descriptions", [][]string{
			described("/items/" + receipt.Files[0].Item), described("/items/" + receipt.Files[4].Item), described(known), described(unrelated),
		}, [][]string{{"A book"}, {"New map", "Studio"}, {"Catalogued", "Studio"}, {"Catalogued"}})
		testbed.Equal(p.t, "what was left out", codes(receipt.Batch.Imports[1].Problems),
			[]string{"title:value-kept", "file:row-not-delivered", "file:row-not-delivered"})

		own := map[string][]byte{"metadata.csv": []byte("filename,title\nknown.tif,Corrected\n")}
		librarian.deliverAll(``, own)
		testbed.Equal(p.t, "a librarian's sheet", described(known)[0], "Corrected")

		p.call("PATCH "+known, `{"fields": {"title": "Edited since"}}`).want(200)
		librarian.deliverAll(``, own)
		testbed.Equal(p.t, "the same sheet again", described(known)[0], "Edited since")

		broken := studio.deliverAll(``, map[string][]byte{"c.tif": specimen.Scan(4), "metadata.csv": []byte("title\n\"Unclosed\n")})
		testbed.Equal(p.t, "a broken sheet stops no scan", []any{outcomes(broken), codes(broken.Batch.Imports[0].Problems)},
			[]any{[]string{"c.tif accepted", "metadata.csv attached"}, []string{"file:unreadable"}})
	})
}

func TestAReceiptKeepsNamesAsTextAndHasATag(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		receipt := p.deliverAll(``, map[string][]byte{"=1+1.tif": specimen.Scan(1), "b.tif": specimen.Scan(1)})
		batch := "/batches/" + receipt.Batch.ID

		p.call("GET "+batch+"/receipt.csv", nil).want(200).says("\n'=1+1.tif,accepted", "same bytes", "not corrupt")

		tag := p.call("GET "+batch+"/findings", nil).want(200).header.Get("ETag")
		p.call("GET "+batch+"/findings", nil, "If-None-Match", tag).want(304)
	})
}
