package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
)

func TestTheDemoPrintsWorkingAddressesAndInstallsOnce(t *testing.T) {
	t.Parallel()

	c := testbed.Local(t)

	for range 2 {
		s := startServer(t, c, "--demo")

		for label, root := range map[string]string{"MICHAEL": "<digital-collection", "Qualified DC": "<oai_qdc:", "EDM": "<rdf:RDF"} {
			if export := s.get(s.printed(label + ` +(http\S+)`)); !bytes.Contains(export, []byte(root)) || !bytes.Contains(export, []byte("Sample")) {
				t.Errorf("%s: %s", label, export)
			}
		}

		testbed.Equal(t, "items", len(s.items()), 4)
		testbed.Equal(t, "exit status", s.stop(os.Interrupt), exitDone)
	}
}

func TestTheDemoKeepsOutOfARealCatalogue(t *testing.T) {
	t.Parallel()

	c := testbed.Local(t)
	startServer(t, c).addCollection()

	platen(t, "serve", "--demo", "--data", c.Data, "--listen", c.Listen).want(exitFailed, "holds real ones")
}

// browser returns a tab of headless Chromium.
func browser(t *testing.T) context.Context {
	t.Helper()

	if os.Getenv(testbed.ServersVariable) == "" {
		t.Skip("needs Chromium: run make test-all")
	}

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WindowSize(1280, 900), chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))

	limited, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	t.Cleanup(cancel)

	allocator, cancel := chromedp.NewExecAllocator(limited, options...)
	t.Cleanup(cancel)

	tab, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)

	return tab
}

// sees waits for a page with the text and all its pictures, and saves a
// screenshot in the folder that PLATEN_TEST_SCREENSHOTS names, if it names one.
func sees(tab context.Context, t *testing.T, name, text string) {
	t.Helper()

	const loaded = `[...document.images].every(i => i.complete && i.naturalWidth > 0) ? document.body.innerText : ""`

	testbed.Eventually(t, "the page says "+text, func() bool {
		shown, err := chromedp.Run(tab, chromedp.Evaluate[string](loaded))

		return err == nil && strings.Contains(shown, text)
	})

	if dir := os.Getenv("PLATEN_TEST_SCREENSHOTS"); dir != "" {
		png, err := chromedp.Run(tab, chromedp.FullScreenshot(100))
		testbed.OK(t, err)
		testbed.OK(t, os.WriteFile(filepath.Join(dir, name+".png"), png, 0o600))
	}
}

// prints has the page printed, and saves the PDF beside the screenshots.
func prints(tab context.Context, t *testing.T, name string) {
	t.Helper()

	pdf, err := chromedp.Run(tab, chromedp.PrintToPDF())
	testbed.OK(t, err)

	if dir := os.Getenv("PLATEN_TEST_SCREENSHOTS"); dir != "" {
		testbed.OK(t, os.WriteFile(filepath.Join(dir, name+".pdf"), pdf, 0o600))
	}
}

// deliverAMixedBox returns a batch whose receipt has a line of every kind.
func (s *server) deliverAMixedBox(collection string) string {
	s.tb.Helper()

	files := map[string][]byte{
		"<b>cut.tif": sp.Scan(1)[:900], "Plànol de la vila.tif": sp.Scan(2), "Thumbs.db": {1}, "atlas/notes.txt": []byte("Foxed"),
		"atlas/0001.tif": sp.Scan(3), "atlas/0002.tif": sp.Scan(3), "atlas/0003.tif": sp.Scan(4), "atlas/0005.tif": sp.Scan(5),
		"MD5SUMS":      []byte(md5Line(sp.Scan(3), "atlas/0001.tif") + md5Line(sp.Scan(6), "atlas/0003.tif") + md5Line(sp.Scan(7), "absent.tif")),
		"metadata.csv": []byte("localId,title,box colour\natlas,Atlas of the coast,Green\n"),
	}

	return s.platen("upload", writeFolder(s.tb, files), "--collection", collection, "--producer", "North Studio", "--wait", "--json").
		want(exitFailed).report().Batch
}

func TestAVisitorAndALibrarianLookAtTheDemo(t *testing.T) {
	tab := browser(t)
	s := startServer(t, testbed.Local(t), "--demo")

	do := func(actions ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		testbed.OK(t, chromedp.Do(tab, actions...))
	}
	press := func(selector string) chromedp.Action[chromedp.Void] { return chromedp.Click(chromedp.CSS(selector)) }

	const markup = `<img src=x onerror=alert(1)> & co`

	items, link := s.items(), s.printed(`(http\S+sign-in\S+)`)
	draft := items[len(items)-1].ID
	s.call("PATCH /items/"+items[0].ID, `{"fields": {"alternative": "`+markup+`"}}`, nil)

	do(chromedp.Navigate(s.url))
	sees(tab, t, "home", "Fern of four rules")
	do(press(".cards a"))
	sees(tab, t, "item", markup)
	do(chromedp.Navigate(s.url + "/records/" + items[0].Collection))
	sees(tab, t, "collection", "Is the responsibility of")

	do(chromedp.Navigate(s.url + "/items/" + draft))
	sees(tab, t, "not-found", "Not found")
	do(chromedp.Navigate(s.url + "/staff/items/" + draft))
	sees(tab, t, "signed-out", "platen user link")

	do(chromedp.Navigate(link), press(".notice button"))
	sees(tab, t, "staff", "1 to complete")
	do(press(".cards li:last-child a"))
	sees(tab, t, "draft", "Title is required.")

	do(chromedp.Navigate(s.url + "/staff/batches/" + s.deliverAMixedBox(items[0].Collection) + "/receipt"))
	sees(tab, t, "receipt", "<b>cut.tif is truncated")
	prints(tab, t, "receipt")

	do(press(".masthead button"))
	sees(tab, t, "home", "Collections")
	do(chromedp.Navigate(link), press(".notice button"))
	sees(tab, t, "used-link", "has been used")
}
