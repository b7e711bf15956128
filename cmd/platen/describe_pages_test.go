package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
	"platen/preservation/record"
)

// markup would run, and be seen in the console, if a page took it for HTML.
const markup = `<img src=x onerror=console.error(1)> & "Vic"`

// describeAndPublish fills in the item whose form is open, given names and values in turn, and publishes it.
// A value of europeanaRights is the name of a statement, such as "Public domain".
func describeAndPublish(tab *browser.Tab, namesAndValues ...string) {
	for i := 0; i < len(namesAndValues); i += 2 {
		if name, value := namesAndValues[i], namesAndValues[i+1]; name == "europeanaRights" {
			tab.Click(".rights summary")
			browser.Ask[bool](tab, fmt.Sprintf(`[...document.querySelectorAll(".rights strong")].find(e => e.innerText === %q).click(), true`, value))
		} else {
			tab.Fill(name, value)
		}
	}

	tab.Sees("Nothing blocks publishing.")
	tab.Click(`.editor-actions [value="publish"]`)
	tab.Sees("Saved and published.")
}

// describing is a librarian at a collection of two undescribed items, the first of two pages.
type describing struct {
	*server

	config config.Config
	tab    *browser.Tab
	items  []string
}

func startDescribing(t *testing.T) describing {
	t.Helper()

	c := backend.Local(t)
	d := describing{server: startServer(t, c), config: c}
	d.tab = d.signedIn(t, c, "desk", "librarian")
	d.addCollection()

	folder := writeFolder(t, map[string][]byte{"a_1.tif": sp.Scan(1), "a_2.tif": sp.Scan(2), "b_1.tif": sp.Scan(3)})
	d.platen("upload", folder, "--collection", "maps", "--producer", "North", "--grouping", "{item}_{page}", "--wait").want(exitDone)

	var list struct{ Items []struct{ ID string } }

	d.call("GET /items", "", &list)

	for _, item := range list.Items {
		d.items = append(d.items, item.ID)
	}

	return d
}

// entered returns the values that an item has of its own in a field.
func (d describing) entered(item int, code string) string {
	var read struct{ Entered record.Fields }

	d.call("GET /items/"+d.items[item], "", &read)

	return fmt.Sprint(read.Entered[code])
}

func valueOf(tab *browser.Tab, name string) string {
	return browser.Ask[string](tab, fmt.Sprintf(`document.querySelector('[name="%s"]').value`, name))
}

// withoutCharacter is for a key that the page takes. A browser then types nothing, but chromedp sends the character all the same.
func withoutCharacter(event *input.DispatchKeyEventParams) {
	if event.Type == kb.KeyChar {
		event.Type = kb.KeyUp
	}
}

func wantFault(tab *browser.Tab, name string) {
	tab.Until(fmt.Sprintf(`!!document.querySelector('.field:has([name="%s"][aria-invalid="true"]) .fault.error')`, name))
}

func TestAnItemIsDescribedAndPublishedFromTheKeyboardAlone(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	d := startDescribing(t)
	tab := d.tab

	d.call("PATCH /items/"+d.items[1], `{"fields": {"subject": {"value": "Cartografia", "lang": "ca", "uri": "http://example.org/c"}}}`, nil)
	tab.Go(d.url + "/staff/items/" + d.items[0])
	tab.Check("item-form", "From the collection", "Measured", "Suggested")
	tab.Until(`document.activeElement.name === "title" && !!document.querySelector('#readiness a[href="#field-title"]')`)

	tab.Keys(markup + "\tca")
	tab.Sees("Nothing blocks publishing.", "Metadata tier")

	for range 30 {
		if browser.Ask[string](tab, "document.activeElement.name") != "subject" {
			tab.Keys("\t")
		}
	}

	tab.Keys("cart")
	tab.Check("item-type-ahead", "In use")
	tab.Keys(kb.ArrowDown+kb.Enter, withoutCharacter)
	tab.Keys(kb.Enter, chromedp.KeyModifiers(kb.ModifierAlt))
	tab.Keys("Vic")
	tab.Keys(kb.Enter, chromedp.KeyModifiers(kb.ModifierCtrl|kb.ModifierShift))
	tab.Sees("Saved and published.", markup)

	testbed.Equal(t, "the title", d.entered(0, "title"), "[{"+markup+" ca  }]")
	testbed.Equal(t, "the subjects", d.entered(0, "subject"), "[{Cartografia ca http://example.org/c } {Vic   }]")
	testbed.Equal(t, "an inherited field", d.entered(0, "publisher"), "[]")

	tab.Keys(kb.Enter, chromedp.KeyModifiers(kb.ModifierCtrl))
	tab.Sees("This is the next item.")
	describeAndPublish(tab, "title", "Girona", "europeanaRights", "CC BY 4.0")
	testbed.Equal(t, "the rights", d.entered(1, "europeanaRights"), "[{http://creativecommons.org/licenses/by/4.0/   }]")
	testbed.Equal(t, "a value that was left alone", d.entered(1, "subject"), "[{Cartografia ca http://example.org/c }]")

	tab.Press("Withdraw")
	tab.Sees("Withdrawn from the public site.")
	tab.Press("History")
	tab.Press("Revision 3")
	tab.Check("item-history", "What changed in revision 3", "Girona")
	tab.Click(`[name="restore"][value="2"]`)
	tab.Sees("Revision 2 has been restored.")
	testbed.Equal(t, "the restored title", d.entered(1, "title"), "[]")
}

func TestNeitherAnErrorNorAConflictNorAnEndedSessionLosesTypedText(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	d := startDescribing(t)
	tab := d.tab

	for _, status := range []string{"422", "409", "401"} {
		tab.Expect("status of " + status)
	}

	tab.Go(d.url + "/staff/items/" + d.items[0])
	tab.Fill("title", "Mine", "embargo", "soon")
	tab.Press("Save")
	wantFault(tab, "embargo")
	testbed.Equal(t, "the title after an error", valueOf(tab, "title"), "Mine")

	d.call("PATCH /items/"+d.items[0], `{"fields": {"title": "Theirs", "creator": "Puig, Anna"}}`, nil)
	tab.Fill("embargo", "2030-01-01")
	tab.Press("Save")
	tab.Check("item-conflict", "Someone else saved this", "Theirs")
	testbed.Equal(t, "the title after a conflict", valueOf(tab, "title"), "Mine")
	testbed.Equal(t, "the field that only they changed", valueOf(tab, "creator"), "Puig, Anna")

	browser.Ask[bool](tab, `fetch("/staff/sign-out", {method: "POST", redirect: "manual"}).then(() => true)`)
	tab.Fill("description", "Two\nlines")
	tab.Sees("What you have typed is kept")
	tab.Press("Save")
	tab.Sees("Sign in, and what you typed will be sent.")

	// A link signs her in again elsewhere in the same browser, after which the kept form goes through.
	link := platen(t, "user", "link", "desk", "--data", d.config.Data, "--database", d.config.Database, "--base-url", d.url).want(exitDone).stdout
	browser.Ask[bool](tab, fmt.Sprintf(`fetch(%q, {method: "POST", redirect: "manual"}).then(() => true)`, link))
	tab.Press("Sign in")
	tab.Sees("Saved.")

	testbed.Equal(t, "what was saved", d.entered(0, "title")+d.entered(0, "creator")+d.entered(0, "description"),
		"[{Mine   }][{Puig, Anna   }][{Two\nlines   }]")
}

func TestAFormTakesWhatIsOfferedAndSaysWhatItLacks(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	d := startDescribing(t)
	tab := d.tab
	tab.Expect("status of 422")

	tab.Go(d.url + "/staff/items/" + d.items[0])
	tab.Fill("page", "2", "add", "provenance")
	tab.Press("Add the field")
	tab.Until(`document.activeElement.name === "provenance" && document.querySelector("#page").value === "2"`)
	tab.Fill("provenance", "A gift")
	tab.Press("Use it")
	tab.Until(`document.activeElement.name === "physicalCharacteristics" && document.activeElement.value.includes("cm")`)
	tab.Click(`[value="own:europeanaRights"]`)
	tab.Check("item-rights", "Anyone may use and adapt it, giving credit.")
	tab.Click(`[value="more:changeHistory"]`)
	tab.Fill("changeHistory", "Cropped")
	tab.Press("Publish")
	tab.Sees("Saved, but it cannot be published yet.")
	wantFault(tab, "title")
	testbed.Equal(t, "what was saved", d.entered(0, "provenance")+d.entered(0, "europeanaRights")+d.entered(0, "changeHistory"),
		"[{A gift   }][{PDM   }][{Cropped   }]")

	catalogue := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		printf(w, `<searchRetrieveResponse><numberOfRecords>1</numberOfRecords><records><record><recordData>
			<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nem a2200000 i 4500</leader><controlfield tag="001">b7</controlfield>
			<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Plana de Vic</subfield></datafield></record>
			</recordData></record></records></searchRetrieveResponse>`)
	}))
	t.Cleanup(catalogue.Close)
	d.call("PUT /catalogues/union", fmt.Sprintf(`{"url": %q}`, catalogue.URL), nil)

	tab.Go(d.url + "/staff/items/" + d.items[0] + "/catalogue")
	tab.Fill("number", "b7")
	tab.Press("Preview")
	tab.Check("item-catalogue", "Plana de Vic")
	testbed.Equal(t, "the title before applying", d.entered(0, "title"), "[]")
	tab.Press("Apply the changes")
	tab.Sees("Saved.", "Plana de Vic", "Nothing blocks publishing.")
}

func TestManyItemsAreImportedEditedAndPublished(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	d := startDescribing(t)
	tab := d.tab

	sheet := writeFolder(t, map[string][]byte{"s.csv": []byte("localId,title,Signatura\na,<b>Vic</b>,R-1\nb,Girona,R-2\n")})

	tab.Go(d.url + "/staff/import")
	tab.Check("import", "Nothing changes until")
	tab.Do(chromedp.SetUploadFiles(chromedp.CSS("[name=file]"), []string{filepath.Join(sheet, "s.csv")}))
	tab.Press("Preview")
	tab.Check("import-preview", "Changed: 2.", "<b>Vic</b>")

	// A correction that has not been previewed is previewed, not applied.
	tab.Fill("target2", "identifier")
	tab.Press("Apply the changes")
	tab.Sees("R-2")
	testbed.Equal(t, "the title before applying", d.entered(0, "title"), "[]")
	tab.Press("Apply the changes")
	tab.Check("edits", "import of s.csv")
	testbed.Equal(t, "the mapped column", d.entered(0, "identifier")[:4], "[{R-")

	tab.Press("Back to the items")
	tab.Check("items", "2 items", "<b>Vic</b>")
	tab.Click("[name=item]")
	tab.Press("Edit together")
	tab.Fill("field", "subject", "values", "Mapes\nCiutats")
	tab.Press("Preview")
	tab.Check("bulk-edit", "Changed: 1.")
	tab.Press("Apply the changes")
	tab.Sees("add subject")
	testbed.Equal(t, "the subjects", d.entered(0, "subject")+d.entered(1, "subject"), "[{Mapes   } {Ciutats   }][]")

	tab.Press("Undo")
	tab.Check("undo", "Ciutats")
	tab.Press("Apply the changes")
	tab.Sees("Undone")
	testbed.Equal(t, "the subjects after undoing", d.entered(0, "subject"), "[]")

	tab.Go(d.url + "/staff/items/new")
	tab.Check("item-new", "New item")
	tab.Press("Save")
	tab.Check("item-without-scans", "No scans yet")

	tab.Go(d.url + "/staff/items")
	tab.Fill("scope", "search")
	tab.Press("Publish")
	tab.Press("Publish them")
	tab.Check("bulk-publish", "Published: 2. Unchanged: 0. Not ready: 1.")

	reader := d.signedIn(t, d.config, "guest", "read-only")
	reader.Go(d.url + "/staff/items/" + d.items[0])
	reader.Check("item-read-only", "<b>Vic</b>")
	reader.Until(`document.querySelector("[name=title]").matches(":disabled") && !document.querySelector('[value="save"]')`)
}

func TestTheInventoryIsKeptInForms(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	d := startDescribing(t)
	tab := d.tab
	tab.Expect("status of 409")
	tab.Expect("status of 422")

	tab.Go(d.url + "/staff/records/new?type=institution")
	tab.Fill("id", "library", "name", markup, "address[0].country", "EE")
	tab.Press("Save")
	wantFault(tab, "id")
	tab.Check("record-new", "Another record has this identifier.")
	tab.Fill("id", "archive")
	tab.Press("Save")
	tab.Press("Add a relation")
	tab.Fill("role", "out:creates", "to", "maps")
	tab.Click(".relate button")
	tab.Sees("Saved.")
	tab.Press("Description")

	// The list of what it needs follows what is typed.
	tab.Fill("address[0].country", "Atlantis")
	tab.Until(`document.querySelector("#readiness").innerText.includes("“Atlantis” is not a country")`)
	tab.Fill("address[0].country", "EE")
	tab.Sees("This record has all that it needs.")
	tab.Press("Publish")
	tab.Sees("Saved and published.", markup)

	tab.Go(d.url + "/staff/records")
	tab.Check("records", markup, "Cartoteca")
	tab.Go(d.url + "/staff/records/maps/relations")
	tab.Check("record-relations", "Is created by", markup)

	d.call("PATCH /items/"+d.items[0], `{"fields": {"title": "Vic"}}`, nil)
	tab.Press("Description")
	tab.Press("Choose from the items")
	tab.Check("record-form", "Vic")
	tab.Click(".picker button")
	tab.Until(`document.querySelector('[name="illustration[0].title"]')?.value === "Vic"`)
	tab.Press("Save")
	tab.Sees("Saved.")

	tab.Press("Proposed values")
	tab.Check("record-proposal", "image/tiff")
	tab.Press("Accept the ticked values")
	tab.Sees("Saved.")

	tab.Press("Settings")
	tab.Fill("maxImageSide", "large", "defaults.publisher", "Arxiu")
	tab.Press("Save")
	wantFault(tab, "maxImageSide")
	tab.Check("record-settings", "Default values")
	tab.Fill("maxImageSide", "1200")
	tab.Press("Save")
	tab.Sees("Saved.")

	var maps record.Record

	d.call("GET /records/maps", "", &maps)
	testbed.Equal(t, "the record", fmt.Sprintf("%d %s %s %s %d", len(maps.Groups["illustration"]), maps.Fields.First("digital-format").Value,
		maps.Settings.Defaults.First("publisher").Value, maps.Settings.Defaults.First("europeanaRights").Value, maps.Settings.MaxImageSide),
		"1 image/tiff Arxiu PDM 1200")

	tab.Press("Europeana")
	tab.Check("record-europeana", "Europeana would take")
	tab.Press("History")
	tab.Check("record-history", "Arxiu")
}
