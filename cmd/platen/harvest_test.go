package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/api"
	"platen/api/oai"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// staying follows no redirect, since one may lead to the base URL.
var staying = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// answer is a response whose body has been read.
type answer struct {
	StatusCode int
	Header     http.Header
}

// fetch sends a GET with no token, and headers as names and values in turn.
func fetch(tb testing.TB, address string, headers ...string) (answer, string) {
	tb.Helper()

	request, err := http.NewRequestWithContext(tb.Context(), http.MethodGet, address, nil)
	testbed.OK(tb, err)

	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}

	response, err := staying.Do(request)
	testbed.OK(tb, err)

	defer func() { _ = response.Body.Close() }()

	body, err := io.ReadAll(response.Body)
	testbed.OK(tb, err)

	return answer{response.StatusCode, response.Header}, string(body)
}

// addTitled delivers an item for each title, and returns them by title.
func (s *server) addTitled(titles ...string) map[string]api.Item {
	s.tb.Helper()

	files, sheet := map[string][]byte{}, "filename,title\n"

	for i, title := range titles {
		files[fmt.Sprintf("%d.tif", i)] = sp.Scan(uint16(i))
		sheet += fmt.Sprintf("%d.tif,%q\n", i, title)
	}
	files["metadata.csv"] = []byte(sheet)

	s.platen("upload", writeFolder(s.tb, files), "--collection", "maps", "--producer", "North", "--wait").want(exitDone)

	items := map[string]api.Item{}
	for _, item := range s.items() {
		items[item.Fields.First("title").Value] = item
	}

	return items
}

func TestAnIndependentHarvesterGetsEveryFormat(t *testing.T) {
	testbed.NeedAll(t, "a harvester")

	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c, "--oai-page-size", "2", "--admin-email", "library@example.org")
		s.addCollection()

		items := s.addTitled("Plànol", "B", "C", "D", "Withdrawn")
		s.platen("publish", "--collection", "maps", "--all").want(exitDone, "5 items published")
		s.call("POST /items/"+items["Withdrawn"].ID+"/withdraw", "", nil)
		s.platen("publish", "--collection", "maps", "--all").want(exitDone, "0 items published, 5 unchanged")

		harvest := func(path string, flags ...string) string {
			output, err := exec.CommandContext(t.Context(), "oai_pmh", append(flags, s.url+path)...).CombinedOutput()
			if err != nil || bytes.Contains(output, []byte("Error")) {
				t.Fatalf("oai_pmh %v %s: %v\n%s", flags, path, err, output)
			}

			return string(output)
		}

		for _, prefix := range []string{"oai_dc", "oai_qdc", "edm", "ese", "mets"} {
			output := harvest(oai.Path, "-X", "ListRecords", "--metadataPrefix", prefix, "--set", "maps")
			testbed.Equal(t, prefix+": records, deleted ones and contents",
				[]int{strings.Count(output, "identifier: oai:"), strings.Count(output, "status: deleted"), strings.Count(output, "</metadata>")}, []int{5, 1, 4})
		}

		for _, endpoint := range oai.Endpoints()[1:3] {
			testbed.Equal(t, endpoint.Path, strings.Count(harvest(endpoint.Path, "-X", "ListRecords", "--metadataPrefix", "michael"), "</metadata>"), 1)
		}

		for _, format := range workflow.ItemFormats() {
			out := filepath.Join(t.TempDir(), "items.zip")
			s.platen("export", "--collection", "maps", "--format", string(format), "--out", out).want(exitDone, "4 published items")
		}
		s.platen("europeana", "--collection", "maps").want(exitDone, "4 of 4 items make valid EDM", "A harvester cannot reach http://127.0.0.1")
		s.platen("europeana", items["B"].ID).want(exitDone, "Content tier 0", "deliver a larger scan")
	})
}

// publicAddresses returns a request for each route that needs no sign-in, with each of some ids in each place that takes one.
func publicAddresses(t *testing.T, ids []string) (addresses []string) {
	t.Helper()

	service, err := workflow.Open(t.Context(), backend.Local(t), workflow.Options{})
	testbed.OK(t, err)

	defer func() { _ = service.Close() }()

	fillings := map[string][]string{
		":format": {"dc", "qdc", "edm", "ese", "mets", "michael", "premis"},
		":region": {"full"}, ":size": {"max"}, ":rotation": {"0"}, ":file": {"default.jpg"},
	}
	images := []string{"", "/info.json", "/full/max/0/default.jpg", "/full/!400,400/0/default.jpg", "/0,0,9,9/9,9/0/default.png"}

	for _, route := range newRouter(service, slog.Default()).Routes() {
		if route.Method != http.MethodGet || (strings.HasPrefix(route.Path, api.Prefix) && !strings.HasSuffix(route.Path, "openapi.json")) {
			continue
		}

		paths := []string{""}

		for part := range strings.SplitSeq(route.Path[1:], "/") {
			choices := []string{part}

			switch {
			case fillings[part] != nil:
				choices = fillings[part]
			case strings.HasPrefix(part, ":") || strings.HasPrefix(part, "*"):
				choices = ids
			}

			var longer []string

			for _, path := range paths {
				for _, choice := range choices {
					longer = append(longer, path+"/"+choice)
				}
			}
			paths = longer[:min(len(longer), 200)]
		}
		addresses = append(addresses, paths...)
	}

	for _, id := range ids {
		for _, image := range images {
			addresses = append(addresses, "/iiif/3/"+id+image)
		}
	}

	for _, id := range ids {
		addresses = append(addresses, "/search?collection="+id+"&status=draft", "/search?after="+id)
	}

	return append(addresses, "/search?q=secret", "/records/maps?q=secret&status=withdrawn")
}

func harvestAddresses(repository string, ids []string) (addresses []string) {
	for _, endpoint := range oai.Endpoints() {
		queries := []string{"Identify", "ListSets"}

		for _, prefix := range []string{"oai_dc", "oai_qdc", "edm", "ese", "mets", "michael"} {
			queries = append(queries, "ListRecords&metadataPrefix="+prefix, "ListIdentifiers&metadataPrefix="+prefix)

			for _, id := range ids {
				queries = append(queries, "GetRecord&metadataPrefix="+prefix+"&identifier=oai:"+repository+":"+id)
			}
		}

		for _, query := range queries {
			addresses = append(addresses, endpoint.Path+"?verb="+query)
		}
	}

	return addresses
}

func TestNoPublicRouteShowsWhatIsPrivate(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c, "--oai-identifier", "example.org")
		s.addCollection()

		items := s.addTitled("Open", "SECRET draft", "SECRET under embargo", "SECRET withdrawn")
		open, embargoed, withdrawn := items["Open"], items["SECRET under embargo"], items["SECRET withdrawn"]

		s.call("PATCH /items/"+embargoed.ID, `{"embargo": "2999-01-01"}`, nil)
		s.platen("publish", "--collection", "maps", open.ID, embargoed.ID, withdrawn.ID).want(exitDone)
		s.call("PUT /records/hidden", `{"type": "project", "fields": {"title": "SECRET project"}}`, nil)
		s.call("POST /relations", `{"from": "hidden", "role": "creates", "to": "maps"}`, nil)
		s.call("PUT /records/maps", `{"type": "digital-collection", "fields": {"title": "Mapes", "description": "Maps", "legal-status": "Public domain",
			"subject": "Geography", "period": "19th century", "access-control": "SECRET note"},
			"groups": {"illustration": [{"title": "SECRET picture", "legal-status": "x", "file": "`+embargoed.Files[0].ID+`"}]}}`, nil)
		s.call("POST /items/"+withdrawn.ID+"/withdraw", "", nil)

		draft := items["SECRET draft"]
		unknown := []string{"hidden", draft.ID, draft.Files[0].ID, embargoed.ID, embargoed.Files[0].ID, withdrawn.Files[0].ID}
		ids := slices.Concat(unknown, []string{"maps", "library", open.ID, open.Files[0].ID, withdrawn.ID})
		master, shown := string(s.master(open.Files[0].ID)), 0

		for _, address := range append(publicAddresses(t, ids), harvestAddresses("example.org", ids)...) {
			for _, accept := range []string{"text/html", "application/ld+json", "application/rdf+xml, application/xml;q=0.5"} {
				response, body := fetch(t, s.url+address, "Accept", accept)
				if strings.Contains(body, ">Open<") {
					shown++
				}

				leaked := slices.ContainsFunc(unknown, func(id string) bool { return strings.Contains(body, `/`+id) && !strings.Contains(address, id) })
				served := response.StatusCode < 300 && !strings.Contains(address, "?") &&
					slices.ContainsFunc(append(unknown, withdrawn.ID), func(id string) bool { return strings.Contains(address, id) })

				if leaked || served || strings.Contains(body, "SECRET") || body == master || response.StatusCode == http.StatusInternalServerError {
					t.Errorf("%s as %s: status %d: %.300q", address, accept, response.StatusCode, body)
				}
			}
		}

		if shown < 20 {
			t.Errorf("the walk met the published item only %d times", shown)
		}

		response, _ := fetch(t, s.url+"/items/"+withdrawn.ID)
		testbed.Equal(t, "the page of a withdrawn item", response.StatusCode, http.StatusGone)

		s.call("PUT /records/maps/settings", strings.Replace(s.settings(), "{", `{"publicMasters": true, `, 1), nil)

		_, opened := fetch(t, s.url+"/files/"+open.Files[0].ID+"/content")
		response, _ = fetch(t, s.url+"/files/"+embargoed.Files[0].ID+"/content")
		testbed.Equal(t, "once masters are open", []any{opened == master, response.StatusCode}, []any{true, http.StatusNotFound})
	})
}

func (s *server) settings() string {
	var settings json.RawMessage

	s.call("GET /records/maps/settings", "", &settings)

	return string(settings)
}

func TestProgramsFindAndReadThePublicPages(t *testing.T) {
	t.Parallel()

	const title = `Mapa </script><b> & co`

	s := startServer(t, backend.Local(t), "--base-url", "https://digital.example.org")
	s.addCollection()

	id := s.addTitled(title)[title].ID
	s.call("POST /items/"+id+"/publish", "", nil)

	var sitemap struct {
		Pages []string `xml:"url>loc"`
	}

	_, body := fetch(t, s.url+"/sitemap.xml")
	testbed.OK(t, xml.Unmarshal([]byte(body), &sitemap))
	testbed.Equal(t, "the sitemap", strings.ReplaceAll(strings.Join(sitemap.Pages, " "), "https://digital.example.org", ""),
		"/ /records/maps /records/library /records/cabinet /items/"+id)

	_, page := fetch(t, s.url+"/items/"+id, "Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8")

	var thing struct{ Name, License string }

	testbed.OK(t, json.Unmarshal([]byte(regexp.MustCompile(`(?s)ld\+json">(.*?)</script>`).FindStringSubmatch(page)[1]), &thing))
	testbed.Equal(t, "JSON-LD", []string{thing.Name, thing.License}, []string{title, "http://creativecommons.org/publicdomain/mark/1.0/"})

	if !strings.Contains(page, `<meta name="DC.title" content="Mapa &lt;/script&gt;&lt;b&gt; &amp; co">`) {
		t.Errorf("no Dublin Core in:\n%s", page)
	}

	for request, want := range map[[2]string]string{
		{"/items/" + id, "*/*"}: "<!doctype html>", {"/items/" + id, "image/png"}: "<!doctype html>",
		{"/items/" + id, "application/rdf+xml"}: "<edm:ProvidedCHO", {"/items/" + id, "text/xml"}: "qualifieddc",
		{"/items/" + id, "text/html;q=0.2, application/ld+json"}: `"@type":"CreativeWork"`,
		{"/records/maps", "application/xml"}:                     "urn:platen:michael",
		{"/records/library", "application/ld+json"}:              `"@type":"Organization"`,
	} {
		response, body := fetch(t, s.url+request[0], "Accept", request[1])
		if !strings.Contains(body, want) || response.Header.Get("Vary") != "Accept" {
			t.Errorf("%v gives %v:\n%.300s", request, response.Header, body)
		}
	}
}

func TestTheRepositoryIdentifierSurvivesAMove(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)

	s := startServer(t, c, "--base-url", "https://old.example.org")
	s.addCollection()
	s.stop(os.Interrupt)

	s = startServer(t, c, "--base-url", "https://new.example.org")

	_, body := fetch(t, s.url+"/oai/michael/institution?verb=ListRecords&metadataPrefix=oai_dc")
	if !strings.Contains(body, ">oai:old.example.org:library<") || !strings.Contains(body, "https://new.example.org/records/library") {
		t.Errorf("after the move:\n%s", body)
	}
	s.stop(os.Interrupt)

	platen(t, "worker", "--data", c.Data, "--oai-identifier", "new.example.org").want(exitFailed, "harvesters would double them")
}
