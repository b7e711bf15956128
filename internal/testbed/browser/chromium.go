package browser

import (
	"context"
	"fmt"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"platen/internal/testbed"
)

// chromium is the one browser of a test binary.
var chromium = sync.OnceValues(func() (context.Context, error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("lang", "en"), chromedp.DisableGPU)

	// This build of Chromium draws no window around each tab, which makes it much quicker.
	if shell, err := exec.LookPath("chromium-headless-shell"); err == nil {
		options = append(options, chromedp.ExecPath(shell))
	}

	allocator, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	testbed.AtExit(cancel)

	browser, cancel := chromedp.NewContext(allocator)
	testbed.AtExit(cancel)

	if err := chromedp.Do(browser); err != nil {
		return nil, fmt.Errorf("starting Chromium: %w", err)
	}

	return browser, nil
})

var (
	tabsMutex sync.Mutex
	openTabs  = map[testing.TB][]func(){}
)

func addTab(t *testing.T, closeTab func()) {
	tabsMutex.Lock()
	defer tabsMutex.Unlock()

	openTabs[t] = append(openTabs[t], closeTab)
}

// CloseTabs closes a test's tabs. Call it before a server's final stop, which would fail whatever a page is still loading.
func CloseTabs(tb testing.TB) {
	tb.Helper()

	tabsMutex.Lock()
	tabs := openTabs[tb]
	delete(openTabs, tb)
	tabsMutex.Unlock()

	for _, closeTab := range tabs {
		closeTab()
	}
}
