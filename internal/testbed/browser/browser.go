// Package browser drives headless Chromium as a person would, and checks each
// page that it is shown for console errors and with axe-core. It is for tests only.
package browser

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"platen/internal/testbed"
)

// ScreenshotsVariable names a folder in which each page that is checked is saved, wide and narrow.
const ScreenshotsVariable = "PLATEN_TEST_SCREENSHOTS"

// Sizes of the window.
const (
	wide, narrow = 1366, 375
	high         = 850
)

// Step is one thing to do in a page.
type Step = chromedp.Action[chromedp.Void]

// Tab is one person's browser, with cookies of its own.
type Tab struct {
	context.Context

	t *testing.T

	errors   []string // read only once the tab is closed
	expected []string
}

// New opens a tab in a browser context of its own. It skips the test unless the outside programs are expected.
// The package's TestMain must call [testbed.Main], which ends the browser.
func New(t *testing.T) *Tab {
	t.Helper()
	testbed.NeedAll(t, "Chromium")

	browser, err := chromium()
	testbed.OK(t, err)

	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithNewBrowserContext())
	tab := &Tab{Context: ctx, t: t}

	var reader sync.WaitGroup

	closeAndCheck := sync.OnceFunc(func() {
		closeTab()
		reader.Wait()
		tab.wantQuietConsole()
	})
	t.Cleanup(closeAndCheck)
	addTab(t, closeAndCheck)

	// The first step opens the tab, which lasts as long as that step's context.
	testbed.OK(t, chromedp.Do(tab, chromedp.EmulateViewport(wide, high)))

	messages := chromedp.Console(ctx)

	reader.Go(func() {
		for message, err := range messages {
			if err == nil && (strings.Contains(string(message.Type), "error") || strings.Contains(string(message.Type), "exception")) {
				tab.errors = append(tab.errors, message.Text)
			}
		}
	})

	return tab
}

// Expect allows console errors that hold a text, such as "status of 422" for a form that is meant to be refused.
func (tab *Tab) Expect(text string) { tab.expected = append(tab.expected, text) }

func (tab *Tab) wantQuietConsole() {
next:
	for _, message := range tab.errors {
		for _, text := range tab.expected {
			if strings.Contains(message, text) {
				continue next
			}
		}
		tab.t.Errorf("the console says: %s", message)
	}
}

// watchForLeaving marks a page once a step has made it load another, so that nothing more is looked for in it.
const watchForLeaving = `(navigation.onnavigate = e => { window.leaving = !e.destination.sameDocument && e.downloadRequest === null }, true)`

// Do carries out steps. One that finds nothing to act on fails after a minute, with the page's text.
func (tab *Tab) Do(steps ...Step) {
	tab.t.Helper()

	tab.Until(watchForLeaving)

	limited, cancel := context.WithTimeout(tab, time.Minute)
	defer cancel()

	if err := chromedp.Do(limited, steps...); err != nil {
		tab.t.Fatalf("%v, on the page:\n%s", err, tab.Text())
	}
}

// Go opens an address.
func (tab *Tab) Go(address string) {
	tab.t.Helper()
	tab.Do(chromedp.Navigate(address))
}

// Click clicks what a CSS selector finds.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	tab.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Press clicks the first visible link, button or summary whose text is, or else holds, a text.
func (tab *Tab) Press(text string) {
	tab.t.Helper()

	tab.Until(fmt.Sprintf(`(() => {
		const all = [...document.querySelectorAll("main a, main button, main summary"), ...document.querySelectorAll("a, button")]
			.filter(e => e.checkVisibility());
		const found = all.find(e => e.innerText.trim() === %q) ?? all.find(e => e.innerText.includes(%[1]q));
		document.querySelector("[data-pressed]")?.removeAttribute("data-pressed");
		found?.setAttribute("data-pressed", "");
		return document.readyState === "complete" && !!found;
	})()`, text))
	tab.Click("[data-pressed]")
}

// Fill types into fields, given as names and values in turn. It also chooses from a list.
func (tab *Tab) Fill(namesAndValues ...string) {
	tab.t.Helper()

	for i := 0; i < len(namesAndValues); i += 2 {
		field, value := fmt.Sprintf("[name=%q]", namesAndValues[i]), namesAndValues[i+1]
		tab.Until(fmt.Sprintf(`document.readyState === "complete" && !!document.querySelector(%q)`, field))

		if Ask[bool](tab, fmt.Sprintf(`(e => (e.value = e.matches("select") ? %q : "", e.matches("select")))(document.querySelector(%q))`, value, field)) {
			Ask[bool](tab, fmt.Sprintf(`document.querySelector(%q).dispatchEvent(new Event("change", {bubbles: true}))`, field))
		} else {
			tab.Do(chromedp.SendKeys(chromedp.CSS(field), value))
		}
	}
}

// Keys presses keys, wherever the focus is. Package kb names the special ones.
func (tab *Tab) Keys(keys string, options ...chromedp.KeyOption) {
	tab.t.Helper()
	tab.Do(chromedp.KeyEvent(keys, options...))
}

// Ask returns the value of an expression in the page, once its promise has settled.
func Ask[T any](tab *Tab, expression string) T {
	tab.t.Helper()

	value, err := chromedp.Run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	testbed.OK(tab.t, err)

	return value
}

// Text returns what the page says.
func (tab *Tab) Text() string {
	text, _ := chromedp.Run(tab, chromedp.Evaluate[string]("location.href + '\\n' + document.body.innerText"))

	return text
}

// Until waits for an expression to be true in a page that is not being left.
func (tab *Tab) Until(expression string) {
	tab.t.Helper()

	for deadline := time.Now().Add(90 * time.Second); ; time.Sleep(50 * time.Millisecond) {
		if is, err := chromedp.Run(tab, chromedp.Evaluate[bool]("!window.leaving && ("+expression+")")); err == nil && is {
			return
		} else if time.Now().After(deadline) {
			tab.t.Fatalf("gave up waiting for %s (%v), on the page:\n%s", expression, err, tab.Text())
		}
	}
}

// Sees waits until the page has loaded and says each text.
func (tab *Tab) Sees(texts ...string) {
	tab.t.Helper()

	for _, text := range texts {
		tab.Until(fmt.Sprintf(`document.readyState === "complete" && document.body.innerText.includes(%q)`, text))
	}
}

// Check is Sees that then has axe-core look for violations of WCAG 2.2 AA, in a wide window and on a phone.
// The page must not scroll sideways. name is that of the screenshots.
func (tab *Tab) Check(name string, texts ...string) {
	tab.t.Helper()
	tab.Sees(texts...)

	const audit = `axe.run({runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"]}).then(result =>
		result.violations.map(v => v.id + ": " + v.nodes.slice(0, 3).map(n => n.target + " " + n.failureSummary).join("; ")))`

	Ask[bool](tab, axe(tab.t)+"; true")

	for _, width := range []int64{narrow, wide} {
		tab.Do(chromedp.EmulateViewport(width, high))
		tab.Until(`[...document.images].every(i => i.complete || (i.loading === "lazy" &&
			(!i.checkVisibility() || i.getBoundingClientRect().top > innerHeight ||
			i.getBoundingClientRect().left > innerWidth)))`)

		for _, violation := range Ask[[]string](tab, audit) {
			tab.t.Errorf("%s at %d px: %s", name, width, violation)
		}

		if over := Ask[int](tab, "document.documentElement.scrollWidth - innerWidth"); over > 0 {
			tab.t.Errorf("%s at %d px is %d px too wide", name, width, over)
		}
		tab.save(fmt.Sprintf("%s-%d.png", name, width), chromedp.FullScreenshot(100))
	}
}

// Print has the page printed, and saves the PDF beside the screenshots.
func (tab *Tab) Print(name string) { tab.save(name+".pdf", chromedp.PrintToPDF()) }

func (tab *Tab) save(name string, take chromedp.Action[[]byte]) {
	tab.t.Helper()

	if dir := os.Getenv(ScreenshotsVariable); dir != "" {
		taken, err := chromedp.Run(tab, take)
		testbed.OK(tab.t, err)
		testbed.OK(tab.t, os.WriteFile(filepath.Join(dir, name), taken, 0o600))
	}
}

// axe returns the source of axe-core, which the npm step installs.
func axe(t *testing.T) string {
	t.Helper()

	source, err := os.ReadFile(filepath.Join(testbed.ModuleRoot(t), "web/node_modules/axe-core/axe.min.js"))
	testbed.OK(t, err)

	return string(source)
}
