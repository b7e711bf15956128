package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
	"platen/workflow"
)

// uploadAFolder delivers a folder, and returns its batch, on whose page it ends once the checks have run.
func uploadAFolder(tab *browser.Tab, base, collection, folder string) (batch string) {
	tab.Go(base + "/staff/deliver")
	tab.Fill("collection", collection, "producer", "North Studio")

	return sendChosen(tab, "folder", folder)
}

func sendChosen(tab *browser.Tab, field string, paths ...string) (batch string) {
	chooseFiles(tab, "[name="+field+"]", paths...)
	tab.Sees("(files:")
	tab.Click("#send")
	tab.Until(`location.pathname.includes("/batches/") && document.readyState === "complete" && !document.querySelector("#busy")`)

	return path.Base(browser.Ask[string](tab, "location.pathname"))
}

func chooseFiles(tab *browser.Tab, selector string, paths ...string) {
	tab.Do(chromedp.SetUploadFiles(chromedp.CSS(selector), paths))
}

// sendAPageBack asks for a rescan of the first file with a name.
func sendAPageBack(tab *browser.Tab, base, batch, name, reason string) {
	tab.Go(base + "/staff/batches/" + batch + "/pages")
	tab.Press(name)
	tab.Fill("reason", reason+kb.Enter)
	tab.Sees(name + ": Sent back")
}

// dropItsRescan replaces the first page that was sent back with a file on disk.
func dropItsRescan(tab *browser.Tab, base, batch, file string) {
	tab.Go(base + "/staff/batches/" + batch)
	chooseFiles(tab, ".rescans li:first-child [type=file]", file)
	tab.Sees("The rescan has arrived.")
}

// acceptTheRestAndComplete ends a batch's review.
func acceptTheRestAndComplete(tab *browser.Tab, base, batch string) {
	tab.Go(base + "/staff/batches/" + batch)
	tab.Until(`document.readyState === "complete" && !document.querySelector("#busy")`)
	tab.Press("Contact sheet")
	tab.Press("Accept the rest")
	tab.Press("Complete this step")
	tab.Until(`!location.pathname.endsWith("/pages") && !!document.querySelector(".notice.good")`)
}

func sizeableScan(seed uint16) []byte {
	return sp.TIFF(sp.Page{Image: sp.Card(900, 1200, seed), Tags: sp.Scanned("Acme", "Flatbed 9", 300)})
}

func (s *server) receiptOutcomes(batch string) map[string]string {
	outcomes := map[string]string{}
	for _, line := range s.receipt(batch).Files {
		outcomes[line.Path] = string(line.Outcome)
	}

	return outcomes
}

func (s *server) pageLabels(item string) (labels []string) {
	var view workflow.PagesView

	s.call("GET /items/"+item+"/pages", "", &view)

	for _, page := range view.Pages {
		labels = append(labels, page.Name+" "+page.Label)
	}

	return labels
}

func TestAFolderIsDeliveredAndReviewedFromTheKeyboard(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	const marked = "<img src=x onerror=alert(1)>.tif"

	c := backend.Local(t)
	s := startServer(t, c)
	admin := s.signedIn(t, c, "root", "admin")
	admin.Check("dashboard-empty", "Set up the first collection")

	s.addCollection()
	s.call("PUT /records/maps/settings", `{"profile": "dc", "workflow": "reviewed"}`, nil)

	studio := s.signedIn(t, c, "north", "studio")
	studio.Expect("status of 422")
	studio.Go(s.url + "/staff/deliver")
	studio.Check("deliver", "Drop a folder")

	folder := writeFolder(t, map[string][]byte{
		"atlas/1.tif": sizeableScan(1), "atlas/2.tif": sizeableScan(2), "atlas/3.tif": sizeableScan(3), "atlas/5.tif": sizeableScan(3),
		marked: sp.Scan(4), "changed.tif": sp.Scan(5), "Thumbs.db": {1}, "notes.html": []byte("<script>alert(1)</script>"),
		"MD5SUMS": []byte(md5Line(sizeableScan(1), "atlas/1.tif") + md5Line(sp.Scan(6), "changed.tif") + md5Line(sp.Scan(7), "absent.tif")),
	})
	batch := uploadAFolder(studio, s.url, "maps", folder)

	testbed.Equal(t, "receipt", s.receiptOutcomes(batch), map[string]string{
		"atlas/1.tif": "accepted", "atlas/2.tif": "accepted", "atlas/3.tif": "accepted", "atlas/5.tif": "accepted", marked: "accepted",
		"changed.tif": "rejected", "absent.tif": "missing", "Thumbs.db": "skipped", "notes.html": "attached", "MD5SUMS": "attached",
	})

	admin.Go(s.url + "/staff/batches/" + batch + "/pages")
	admin.Check("contact-sheet", marked, "To review (5)")
	admin.Keys(kb.ArrowRight + "a")
	admin.Sees(marked + ": Accepted")
	admin.Keys(kb.Enter)
	admin.Until(`!!document.querySelector(".viewer.drawn")`)
	admin.Keys("1")
	admin.Until(`document.querySelector(".viewer output").textContent === "100%"`)
	admin.Keys("a")
	admin.Sees("1.tif: Accepted")
	admin.Keys("s" + kb.Backspace + "Gutter cut off" + kb.Enter) // chromedp types even a key that the page has used
	admin.Check("scan", "2.tif: Sent back", "900 × 1,200")

	studio.Go(s.url + "/staff")
	studio.Check("dashboard-studio", "Rescans: ", "Progress report")
	studio.Press("Rescans: ")
	studio.Check("batch-studio", "Gutter cut off", "absent.tif is listed")
	studio.Go(s.url + "/staff/rescans")
	chooseFiles(studio, "[name=rescan]", filepath.Join(folder, "atlas/2.tif"))
	studio.Check("rescans", "That is the same file")

	redone := writeFolder(t, map[string][]byte{"again.tif": sizeableScan(8), "once more.tif": sizeableScan(9)})
	dropItsRescan(studio, s.url, batch, filepath.Join(redone, "again.tif"))
	sendAPageBack(admin, s.url, batch, "3.tif", "Blurred")
	dropItsRescan(studio, s.url, batch, filepath.Join(redone, "once more.tif"))
	acceptTheRestAndComplete(admin, s.url, batch)
	admin.Check("batch", "Done by root")

	admin.Press("Contact sheet")
	admin.Press("2.tif")
	admin.Until(`document.querySelectorAll(".viewer.drawn").length === 2`)
	admin.Check("scan-versions", "Version 1 Gutter cut off", "Version 2")

	for address, text := range map[string]string{
		"": "ready for Europeana", "/batches": "North Studio", "/batches/" + batch + "/receipt": marked, "/reports": "Rejection rate",
		"/tiers": "ready for Europeana", "/jobs": "No job has failed",
	} {
		admin.Go(s.url + "/staff" + address)
		admin.Check("studio-"+path.Base("dashboard"+address), text)
	}
}

func TestPagesAreMovedNumberedAndGivenContents(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	tab := s.signedIn(t, c, "anna", "librarian")
	uploadAFolder(tab, s.url, "maps", writeFolder(t, map[string][]byte{"b/1.tif": sp.Scan(1), "b/2.tif": sp.Scan(2), "b/3.tif": sp.Scan(3)}))
	tab.Press("Contact sheet")
	tab.Press("Order and labels")
	tab.Check("arrange", "Number the pages")

	item := path.Base(path.Dir(browser.Ask[string](tab, "location.pathname")))

	tab.Do(chromedp.Focus(chromedp.CSS(".arranged li:first-child a")))
	tab.Keys(kb.ArrowRight, chromedp.KeyModifiers(8))
	tab.Sees("1.tif is now at position 2")
	tab.Fill("style", "roman", "from", "1.tif", "title", "Preface", "starts", "3.tif"+kb.Enter)
	tab.Sees("Done.")
	testbed.Equal(t, "pages", s.pageLabels(item), []string{"2.tif ", "1.tif i", "3.tif ii"})
	testbed.Equal(t, "contents", browser.Ask[string](tab, `document.querySelector("[name=title]").value`), "Preface")

	browser.Ask[bool](tab, `(([first, , last]) => ["dragstart", "drop"].every((type, i) =>
		[last, first][i].dispatchEvent(new DragEvent(type, {bubbles: true}))))(document.querySelectorAll(".arranged a"))`)
	tab.Press("Save")
	testbed.Eventually(t, "it is first", func() bool { return slices.Equal(s.pageLabels(item), []string{"3.tif ii", "2.tif ", "1.tif i"}) })
}

func TestABagIsDeliveredAsAFolderAndAsAZIPAndItsStepsAreAssigned(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()
	s.call("PUT /records/maps/settings", `{"profile": "dc", "workflow": "reviewed"}`, nil)

	bag := writeFolder(t, map[string][]byte{
		"bagit.txt": []byte("BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"), "bag-info.txt": []byte("Source-Organization: Estudi Nord\n"),
		"data/b/1.tif": sp.Scan(1), "data/b/2.tif": sp.Scan(2),
		"manifest-md5.txt": []byte(md5Line(sp.Scan(1), "data/b/1.tif") + md5Line(sp.Scan(3), "data/b/2.tif")),
	})

	tab := s.signedIn(t, c, "anna", "librarian")
	tab.Expect("status of 422")
	tab.Go(s.url + "/staff/deliver")
	tab.Fill("grouping", "{nonsense")
	chooseFiles(tab, "[name=folder]", bag)
	tab.Sees("(files: 5")
	tab.Click("#send")
	tab.Until(`document.querySelector("#field-grouping[aria-invalid] + #failure")?.innerText.length > 0`)

	tab.Go(s.url + "/staff/deliver")
	outcomes := s.receiptOutcomes(sendChosen(tab, "folder", bag))
	testbed.Equal(t, "of the folder", []string{outcomes["b/1.tif"], outcomes["b/2.tif"]}, []string{"accepted", "rejected"})
	tab.Sees("Estudi Nord")

	tab.Press("Assign")
	tab.Fill("assignee", "nobody"+kb.Enter)
	tab.Until(`document.querySelector("[name=assignee][aria-invalid]")?.value === "nobody"`)
	tab.Check("batch-refused")

	platen(t, "user", "add", "quim", "--role", "reviewer", "--data", c.Data).want(exitDone)
	browser.Ask[string](tab, `document.querySelector("[name=due]").value = "2001-02-03"`)
	tab.Fill("assignee", "quim"+kb.Enter)
	tab.Sees("quim", "Overdue since 2001-02-03")

	var packed bytes.Buffer

	w := zip.NewWriter(&packed)
	testbed.OK(t, w.AddFS(os.DirFS(bag)))
	testbed.OK(t, w.Close())

	tab.Go(s.url + "/staff/deliver")
	outcomes = s.receiptOutcomes(sendChosen(tab, "files", filepath.Join(writeFolder(t, map[string][]byte{"bag.zip": packed.Bytes()}), "bag.zip")))
	testbed.Equal(t, "of the ZIP", []string{outcomes["b/1.tif"], outcomes["b/2.tif"]}, []string{"repeated", "rejected"})
}

func TestAnUploadGoesOnAfterAReloadFromTheByteThatItHadReached(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	folder := writeFolder(t, map[string][]byte{"small.tif": sp.Scan(1), "large.tif": sizeableScan(2)})

	// The line carries the first megabyte of a file, and then goes silent.
	const watch = `{
		const send = XMLHttpRequest.prototype.send;
		XMLHttpRequest.prototype.send = function (body) {
			if (body?.size) sessionStorage.sent = Number(sessionStorage.sent ?? 0) + body.size;
			if (!%t || !(body?.size > 1e6)) return send.call(this, body);
			this.onload = () => { window.cut = true };
			send.call(this, body.slice(0, 1e6));
		};
		sessionStorage.sent = 0;
	} true`

	tab := s.signedIn(t, c, "north", "studio")
	tab.Go(s.url + "/staff/deliver")
	browser.Ask[bool](tab, fmt.Sprintf(watch, true))
	tab.Fill("producer", "North Studio")
	chooseFiles(tab, "[name=folder]", folder)
	tab.Sees("(files: 2")
	tab.Click("#send")
	tab.Until("window.cut === true")
	tab.Check("deliver-sending", "1 of 2 sent")

	address := browser.Ask[string](tab, "location.href")
	tab.Go(address)
	tab.Sees("is unfinished")
	browser.Ask[bool](tab, fmt.Sprintf(watch, false))

	batch := sendChosen(tab, "folder", folder)

	testbed.Equal(t, "the same batch", strings.HasSuffix(address, batch), true)
	testbed.Equal(t, "bytes sent again", browser.Ask[int](tab, "Number(sessionStorage.sent)"), len(sizeableScan(2))-1e6)
	testbed.Equal(t, "receipt", s.receiptOutcomes(batch), map[string]string{"small.tif": "accepted", "large.tif": "accepted"})
}

func TestAFolderIsDeliveredAndArrangedWithPlainForms(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	platen(t, "user", "add", "anna", "--role", "librarian", "--data", c.Data).want(exitDone)
	link := strings.TrimSpace(platen(t, "user", "link", "anna", "--data", c.Data, "--base-url", s.url).want(exitDone).stdout)
	_, token, _ := strings.Cut(link, "?")
	jar, _ := cookiejar.New(nil)

	post := func(address, contentType string, body []byte, status int) (endedAt string) {
		request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, address, bytes.NewReader(body))
		testbed.OK(t, err)
		request.Header.Set("Content-Type", contentType)

		response, err := (&http.Client{Jar: jar}).Do(request)
		testbed.OK(t, err)
		testbed.OK(t, response.Body.Close())
		testbed.Equal(t, "status of "+address, response.StatusCode, status)

		return response.Request.URL.Path
	}

	const plain = "application/x-www-form-urlencoded"

	post(link, plain, []byte(token), http.StatusOK)

	var sent bytes.Buffer

	form := multipart.NewWriter(&sent)
	testbed.OK(t, form.WriteField("collection", "maps"))

	for _, file := range [][2]string{
		{"b/1.tif", string(sp.Scan(1))}, {"b/2.tif", string(sp.Scan(2))}, {"b/3.tif", string(sp.Scan(3))}, {"b/4.tif", string(sp.Scan(4))},
		{"../out.tif", string(sp.Scan(5))}, {"MD5SUMS", md5Line(sp.Scan(6), "b/4.tif")},
	} {
		part, err := form.CreateFormFile("folder", "box/"+file[0])
		testbed.OK(t, err)
		_, err = part.Write([]byte(file[1]))
		testbed.OK(t, err)
	}
	testbed.OK(t, form.Close())

	post(s.url+"/staff/deliver", form.FormDataContentType(), sent.Bytes()[:sent.Len()/2], http.StatusUnprocessableEntity)
	batch := path.Base(post(s.url+"/staff/deliver", form.FormDataContentType(), sent.Bytes(), http.StatusOK))

	testbed.Equal(t, "receipt", s.receiptOutcomes(batch), map[string]string{
		"b/1.tif": "accepted", "b/2.tif": "accepted", "b/3.tif": "accepted", "b/4.tif": "rejected", "../out.tif": "rejected", "MD5SUMS": "attached",
	})

	var view workflow.PagesView

	item := s.items()[0].ID
	s.call("GET /items/"+item+"/pages", "", &view)

	moved := url.Values{"revision": {fmt.Sprint(view.Revision)}, "position-" + view.Pages[2].File: {"1"}, "style": {"folio"}}
	post(s.url+"/staff/items/"+item+"/pages", plain, []byte(moved.Encode()), http.StatusOK)
	post(s.url+"/staff/items/"+item+"/pages", plain, []byte(moved.Encode()), http.StatusConflict)
	testbed.Equal(t, "pages", s.pageLabels(item), []string{"3.tif 1r", "1.tif 1v", "2.tif 2r"})
}

func TestTheDashboardChartsTiersAndAReceiptHasEveryKindOfLine(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c, "--demo")

	tab := s.signedIn(t, c, "root", "admin")
	tab.Check("dashboard", "Tier 4", "Tier A", "Progress report")

	s.addCollection()
	tab.Go(s.url + "/staff/batches/" + s.deliverAMixedBox("maps") + "/receipt")
	tab.Check("receipt", "<b>cut.tif", "Stored", "Attached", "Skipped", "Refused", "Missing", "Imported from metadata.csv")
	tab.Print("receipt")

	tab.Go(s.url + "/staff/reports?collection=maps&by-studio=on&by-month=on")
	tab.Sees("North Studio")

	sheet := browser.Ask[string](tab, `fetch(document.querySelector("a[download]").href).then(answer => answer.text())`)
	testbed.Equal(t, "rows for the studio alone in "+sheet, strings.Count(sheet, "\n,North Studio,"), 1)
}
