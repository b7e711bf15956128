package main

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/record"
	"platen/workflow/demo"
)

func (s *server) statuses(ids ...string) (all []record.Status) {
	for _, id := range ids {
		var r record.Record

		s.call("GET /records/"+id, "", &r)
		all = append(all, r.Status)
	}

	return all
}

func TestADraftCollectionSaysWhatItLacksAndIsPublishedWhereItIsMet(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		desk, eyes := s.visiting(t, c, "desk", "librarian"), s.visiting(t, c, "eyes", "reviewer")

		s.call("PUT /records/maps", `{"type": "digital-collection", "fields": {"title": "Mapes", "description": "Maps",
			"legal-status": "Public domain", "subject": "Geography"}}`, nil)
		s.call("PUT /records/library", `{"type": "institution", "fields": {"name": "Town Library"}}`, nil)

		batch := s.url + "/staff/batches/" + s.upload(writeFolder(t, map[string][]byte{"a.tif": sp.Scan(1)}), "--json").want(exitDone).report().Batch

		for _, address := range []string{s.url + "/staff", s.url + "/staff/guide", batch, s.url + "/staff/items/" + s.items()[0].ID} {
			desk.open(address).says("“Mapes” is still a draft", "Period is required.", "not Publish the collection")
		}

		desk.open(batch).follow("Period is required.").press("Save", "period", "19th century").says("Saved.")
		desk.open(batch).follow("A relation is required to a record of type institution or service; see-also and ad hoc roles do not count.").
			press("Add a relation", "role", "in:responsible-for", "to", "library").says("Saved.")

		// What the institution lacks is told in the page's language too.
		desk.open(batch+"?lang=nl").says("is nog een concept", "van het type instelling of dienst", "not required")
		desk.open(batch+"?lang=en").follow("library").press("Save", "address[0].country", "ES").says("Saved.")

		eyes.open(batch).says("A librarian can publish it.", "not Publish the collection")

		published := desk.open(batch).says("also publishes: Town Library.").press("Publish the collection")
		published.says("The collection has been published.", "not is still a draft")
		testbed.Equal(t, "the page that it comes back to", published.address.String(), batch)
		testbed.Equal(t, "statuses", s.statuses("maps", "library"), []record.Status{record.Published, record.Published})
	})
}

func TestTheInventorysFormsKeepWhatIsTypedAndWhatIsNeeded(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()

		desk, maps := s.visiting(t, c, "desk", "librarian"), s.url+"/staff/records/maps"

		mine := desk.open(maps)
		desk.open(maps).press("Save", "title", "Their title", "period", "20th century").says("Saved.")
		mine.press("Save", "title", markup, "size", "40 sheets").refused(http.StatusConflict, "Someone else saved this", "Their title").
			holds("title", markup, "size", "40 sheets", "period", "20th century").
			press("Save").says("Saved.").holds("title", markup, "size", "40 sheets", "period", "20th century")

		mine = desk.open(maps + "/settings")
		desk.open(maps+"/settings").press("Save", "workflow", "reviewed", "publicMasters", "on", "defaults.publisher", "Theirs").says("Saved.")
		mine.press("Save", "defaults.rights", markup, "provider", "Hispana").refused(http.StatusConflict, "Someone else saved this").
			holds("defaults.rights", markup, "provider", "Hispana").
			press("Save").says("Saved.").
			holds("defaults.rights", markup, "provider", "Hispana", "workflow", "reviewed", "publicMasters", "on", "defaults.publisher", "Theirs")

		relations := desk.open(maps + "/relations").says("Has the source Cartoteca")
		relations.within("Is the responsibility of").press("Remove").refused(http.StatusUnprocessableEntity, "A relation is required")
		relations.within("Has the source").press("Remove").says("Saved.", "not Has the source Cartoteca")

		refused := desk.open(s.url + "/staff/records/library").press("Withdraw").refused(http.StatusUnprocessableEntity)
		testbed.Equal(t, "after the refusal", s.statuses("library", "maps"), []record.Status{record.Published, record.Published})

		refused.press("Withdraw it and all that needs it").says("Withdrawn from the public site. With it: maps.")
		testbed.Equal(t, "after the cascade", s.statuses("library", "maps"), []record.Status{record.Withdrawn, record.Withdrawn})
	})
}

func TestXMLAndMARCAreImportedAndAVocabularyIsOffered(t *testing.T) {
	const (
		dublinCore = `<dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Plan of the harbour</dc:title></dc>`
		marcXML    = `<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nem a2200000 i 4500</leader>
			<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Plana de Vic</subfield></datafield></record>`
		marc = "00057nem a2200037 i 4500245001900000\x1e10\x1faCosta de Garraf\x1e\x1d"
	)

	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()

		admin := s.visiting(t, c, "systems", "admin")
		form := admin.open(s.url + "/staff/import")

		for title, file := range map[string]string{"Plan of the harbour": dublinCore, "Plana de Vic": marcXML, "Costa de Garraf": marc} {
			preview := form.choose("file", "record", []byte(file)).press("Preview").says(title)
			admin.open(s.url + "/staff/items").says("not " + title)
			preview.press("Apply the changes")
			admin.open(s.url + "/staff/items").says(title)
		}

		form.choose("file", "page.xml", []byte("<html/>")).press("Preview").refused(http.StatusUnprocessableEntity, "holds no MARC")

		_, michael := fetch(t, s.url+"/api/v1/records/maps/export/michael", "Authorization", "Bearer "+adminToken)
		michael = strings.ReplaceAll(michael, "Mapes", "Mapes antics")
		form.choose("file", "maps.xml", []byte(michael)).press("Preview").says("Mapes antics").press("Apply the changes").says("Inventory", "Mapes antics")

		admin.open(s.url+"/staff/settings/vocabularies").choose("file", "terms.csv", []byte("uri,label\nhttps://example.org/harbours,Harbours\n")).
			press("Load the file", "id", "topics", "fields", "subject").says("topics · 1 term")
		admin.open(s.url+"/staff/suggestions?"+url.Values{"field": {"subject"}, "q": {"harb"}, "collection": {"maps"}}.Encode()).
			says(`"value":"Harbours"`, `"uri":"https://example.org/harbours"`)
	})
}

func TestEachDownloadOfAWholeCollectionIsAFileOfItsKind(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	s := startServer(t, c, "--demo")
	list := s.visiting(t, c, "desk", "librarian").open(s.url + "/staff/items?collection=" + demo.Collection)

	for label, holds := range map[string]string{"XLSX": "xl/workbook.xml", "CSV": "localId", "EDM": ".xml", "BagIt": "manifest-sha256.txt"} {
		response := list.do(http.MethodGet, list.resolve(attributeOf(list.labelled("a", label), "href")), "", nil)

		file, err := io.ReadAll(response.Body)
		testbed.OK(t, errors.Join(err, response.Body.Close()))

		if response.StatusCode != http.StatusOK || !bytes.Contains(file, []byte(holds)) {
			t.Errorf("%s: status %d, and want %q in: %.200q", label, response.StatusCode, holds, file)
		}
	}
}
