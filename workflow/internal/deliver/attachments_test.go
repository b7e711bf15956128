package deliver_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestOtherFilesAreKeptWithTheirItemOrBatch(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		studio := p.As("north", account.Studio, "maps")
		files := map[string][]byte{
			"ms2043_0001.tif": specimen.Scan(1), "ms2043_0002.tif": specimen.Scan(2), "ms2043_0001.xml": []byte("<alto/>"), "ms2043.mp3": {},
			"targets/day 1.tif": specimen.Scan(3), "letter.html": []byte("<html><script>1</script>"), ".DS_Store": {1},
		}

		receipt := studio.DeliverAll(`, "grouping": "{item}_{page}"`, files)
		item, batch := "/items/"+receipt.Files[4].Item, "/batches/"+receipt.Batch.ID

		testbed.Equal(p.T, "the item", []any{p.Item(item).LocalID, len(p.Item(item).Files)}, []any{"ms2043", 2})
		testbed.Equal(p.T, "the item's", studio.Attached(item), []string{"ms2043.mp3  current", "ms2043_0001.xml ms2043_0001.tif current"})
		testbed.Equal(p.T, "the batch's", studio.Attached(batch), []string{"letter.html  current", "targets/day 1.tif  current"})

		again := studio.DeliverAll(`, "grouping": "{item}_{page}"`, files).Batch
		testbed.Equal(p.T, "a second time", again.Outcomes, map[record.Outcome]int64{record.Repeated: 6, record.Skipped: 1})

		files["ms2043_0001.xml"] = []byte("<alto>better</alto>")
		studio.DeliverAll(`, "grouping": "{item}_{page}"`, files)
		testbed.Equal(p.T, "a new version", studio.Attached(item)[1:], []string{
			"ms2043_0001.xml ms2043_0001.tif replaced", "ms2043_0001.xml ms2043_0001.tif current",
		})

		p.AwaitVersions(record.SubjectOfItem(app.IDOf(item)))
		p.AwaitVersions(record.SubjectOfBatch(app.IDOf(batch)))
		testbed.Eventually(p.T, "all have been moved in", func() bool { return len(p.Stored("incoming")) == 0 })

		content := "GET /attachments/" + receipt.Files[1].Attachment + "/content"
		letter := studio.Call(content, nil).Want(200)
		testbed.Equal(p.T, "a page is only ever a download",
			[]string{string(letter.Body), letter.Header.Get("Content-Type"), letter.Header.Get("Content-Disposition")},
			[]string{"<html><script>1</script>", "application/octet-stream", "attachment; filename=letter.html"})
		p.As("south", account.Studio, "maps").Call(content, nil).Want(404)
	})
}

func TestADeliveredSheetIsImportedWithTheRightsOfItsSender(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		studio, librarian := p.As("north", account.Studio, "maps"), p.As("librarian", account.Librarian, "maps")
		create := func(localID string) string {
			created := p.Call("POST /items", `{"collection": "maps", "localId": "`+localID+`", "fields": {"title": "Catalogued"}}`)

			return "/items/" + app.Decode[api.Item](created).ID
		}
		known, unrelated := create("known"), create("unrelated")
		described := func(item string) []string {
			return app.Texts(append(p.Item(item).Entered["title"], p.Item(item).Entered["creator"]...))
		}

		const sheet = "filename;title;creator\nPlànol.tif;New map;Studio\nknown.tif;Overwritten;Studio\n" +
			"unrelated.tif;Overwritten;Studio\nabsent.tif;Invented;\n"

		receipt := studio.DeliverAll(``, map[string][]byte{
			"Pla\u0300nol.tif": specimen.Scan(1), "known.tif": specimen.Scan(2), "metadata.csv": []byte(sheet),
			"book/1.tif": specimen.Scan(3), "book/metadata.csv": []byte("title\nA book\n"),
		})
		testbed.Equal(p.T, "descriptions", [][]string{
			described("/items/" + receipt.Files[0].Item), described("/items/" + receipt.Files[4].Item), described(known), described(unrelated),
		}, [][]string{{"A book"}, {"New map", "Studio"}, {"Catalogued", "Studio"}, {"Catalogued"}})
		testbed.Equal(p.T, "what was left out", app.Codes(receipt.Batch.Imports[1].Problems),
			[]string{"title:value-kept", "file:row-not-delivered", "file:row-not-delivered"})

		own := map[string][]byte{"metadata.csv": []byte("filename,title\nknown.tif,Corrected\n")}
		librarian.DeliverAll(``, own)
		testbed.Equal(p.T, "a librarian's sheet", described(known)[0], "Corrected")

		p.Call("PATCH "+known, `{"fields": {"title": "Edited since"}}`).Want(200)
		librarian.DeliverAll(``, own)
		testbed.Equal(p.T, "the same sheet again", described(known)[0], "Edited since")

		broken := studio.DeliverAll(``, map[string][]byte{"c.tif": specimen.Scan(4), "metadata.csv": []byte("title\n\"Unclosed\n")})
		testbed.Equal(p.T, "a broken sheet stops no scan", []any{app.Outcomes(broken), app.Codes(broken.Batch.Imports[0].Problems)},
			[]any{[]string{"c.tif accepted", "metadata.csv attached"}, []string{"file:unreadable"}})
	})
}
