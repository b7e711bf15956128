package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestMetricsHaveAnAddressOfTheirOwnAndTheLogNamesEachRequest(t *testing.T) {
	t.Parallel()

	k := startKeeping(t, backend.Local(t), "--metrics-listen", "127.0.0.1:0", "--log-requests")
	k.main.flip(k.page("p1.tif"))
	k.audit(exitFailed)

	public, _ := fetch(t, k.url+"/metrics")
	testbed.Equal(t, "metrics on the site", public.StatusCode, http.StatusNotFound)

	wantText(t, string(k.get(k.printed(`metrics=(\S+)`))), "platen_archive_damaged_files 1\n", "platen_database_up 1\n",
		`platen_http_requests_total{code="202",method="POST",route="/api/v1/audits"} 1`, `{code="404",method="other",route="other"} 1`,
		`platen_store_objects{role="replica"`, `platen_jobs_unfinished{queue="draw"} 0`)

	given, _ := fetch(t, k.url+"/items/secret", "X-Request-Id", "proxy-7", "X-Forwarded-For", "192.0.2.7")
	odd, _ := fetch(t, k.url+"/healthz", "X-Request-Id", "a b=c")
	testbed.Equal(t, "the proxy's id, and the length of a new one", []any{given.Header.Get("X-Request-Id"), len(odd.Header.Get("X-Request-Id"))},
		[]any{"proxy-7", 26})

	k.stop(os.Interrupt)
	testbed.Equal(t, "the client", k.printed(`route=/items/:id status=404 .* client=(\S+) request=proxy-7`), "127.0.0.1")

	platen(t, "worker", "--log-format", "xml").want(exitMisused, "text or json")
	platen(t, "serve", "--trusted-proxy", "gateway").want(exitMisused, "neither an address")
}

// startUnderAPath returns a server with a collection behind a proxy, and a list of what the proxy is asked for outside that path.
func startUnderAPath(t *testing.T, c config.Config, stripped string) (s *server, strays *transcript) {
	t.Helper()

	proxy, strays := httptest.NewUnstartedServer(nil), &transcript{}
	t.Cleanup(proxy.Close)

	base := "http://" + proxy.Listener.Addr().String() + "/digital/scans"
	s = startServer(t, c, "--base-url", base, "--trusted-proxy", "127.0.0.0/8", "--log-requests")

	routes := http.NewServeMux()
	routes.Handle("/digital/scans/", http.StripPrefix(stripped, proxyTo(t, s.url)))
	routes.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		printf(strays, "%s\n", r.URL)
		http.NotFound(w, r)
	})
	proxy.Config.Handler = routes
	proxy.Start()

	s.reachAt(base)
	s.addCollection()

	return s, strays
}

func TestTheScriptsWorkUnderAPath(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s, strays := startUnderAPath(t, c, "/digital/scans")
	tab := s.signedIn(t, c, "root", "admin")

	// The larger file goes by tus, and the batch's page waits for the checks with htmx.
	scan := noiseTIFF(t, 1800, 1800)

	tab.Go(s.url + "/staff/deliver")
	tab.Fill("collection", "maps", "producer", "North")
	sendChosen(tab, "files", scan)
	s.wantOnly(scan)
	s.awaitLog("method=PATCH route=/api/v1/uploads/:id status=204")

	item := s.items()[0].ID

	tab.Go(s.url + "/staff/items/" + item)
	describeAndPublish(tab, "title", "Atles")

	tab.Go(s.url + "/items/" + item)
	zoomIn(tab)
	tab.Until(`performance.getEntriesByType("resource").some(r => /\/iiif\/3\/\w+\/\d+,\d+,/.test(r.name) && r.responseStatus === 200)`)

	testbed.Equal(t, "requests outside the path", strays.String(), "")
}

func TestPlatenWorksUnderAPathThatTheProxyStripsOrKeeps(t *testing.T) {
	for name, stripped := range map[string]string{"strips": "/digital/scans", "keeps": ""} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			c := backend.Local(t)
			s, _ := startUnderAPath(t, c, stripped)
			base := s.url

			s.upload(writeFolder(t, map[string][]byte{"atlas/1.tif": sp.Scan(1)}), "--producer", "North").want(exitDone)

			item := s.visiting(t, c, "desk", "librarian").open(base + "/staff").follow("Items").follow("atlas")
			s.call("PATCH /items/"+s.items()[0].ID, `{"fields": {"title": "Atles"}}`, nil)
			item.open(item.address.String()).press("Publish").follow("Public page").says("Atles")

			for _, n := range elements(item.root, "a", "link", "script", "img", "form") {
				address := attributeOf(n, "href") + attributeOf(n, "src") + attributeOf(n, "action")
				if strings.HasPrefix(address, "/") && !strings.HasPrefix(address, "/digital/scans/") {
					t.Errorf("%s leads out of the prefix", address)
				}
			}

			wantText(t, string(s.get(base+"/oai?verb=ListRecords&metadataPrefix=edm")), base+"/iiif/3/")

			fetch(t, base+"/healthz", "X-Forwarded-For", "192.0.2.7")
			testbed.Eventually(t, "the log names the reader", func() bool { return strings.Contains(s.output.String(), "client=192.0.2.7") })
		})
	}
}
