package main

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/oauth2-proxy/mockoidc"

	"platen/api"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// wantOnBoth asks each server twice, so that one which kept its answer would give it again later.
func (c *cluster) wantOnBoth(status int, path string, headers ...string) {
	c.tb.Helper()

	for _, s := range []*server{c.a, c.b, c.a, c.b} {
		answer, _ := fetch(c.tb, s.url+path, headers...)
		testbed.Equal(c.tb, "status of "+path, answer.StatusCode, status)
	}
}

func TestWhatOneNodeChangesTheOtherKnowsAtOnce(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil, "--oai-page-size", "2")

	// A resumption token has the time of its list in it.
	outputs := func(s *server) map[string]string {
		said := s.outputs()
		for path, text := range said {
			said[path] = regexp.MustCompile(`<resumptionToken.*`).ReplaceAllString(text, "")
		}

		return said
	}

	c.a.liveALittle()
	c.awaitQuiet()
	wantSameOutputs(t, outputs(c.b), outputs(c.a))

	// Each definition that both have now used is replaced through one.
	files := writeFolder(t, map[string][]byte{
		"places.csv": []byte("uri,label\nhttp://example.org/olot,Vila d'Olot\n"),
		"ours.yaml":  []byte("name: ours\nsteps: [{kind: deliver}, {kind: check}, {kind: review}, {kind: describe}, {kind: publish}]\n"),
		"fine.yaml":  []byte("name: fine\nminPpi: 601\n"),
	})

	c.b.call("PUT /settings", `{"name": "Renamed"}`, nil)
	c.b.call("PUT /records/maps/settings", `{"profile": "dc", "defaults": {"publisher": "Another press",
		"europeanaRights": "PDM", "type": "Imatge"}}`, nil)
	c.b.platen("vocabulary", "load", "places", files+"/places.csv", "--field", "spatial").want(exitDone)
	c.b.platen("workflow", "load", files+"/ours.yaml").want(exitDone)
	c.b.platen("capture-profile", "load", files+"/fine.yaml").want(exitDone)
	c.awaitQuiet()

	after := outputs(c.a)
	wantSameOutputs(t, after, outputs(c.b))

	for path, text := range map[string]string{
		"settings": "Renamed", "items": "Another press", "suggestions?field=spatial&q=vi": "Olot", "capture-profiles": "601",
	} {
		wantText(t, after[api.Prefix+"/"+path], text)
	}

	token := regexp.MustCompile(`<resumptionToken[^>]*>([^<]+)`).FindSubmatch(c.a.get(c.a.url + "/oai?verb=ListIdentifiers&metadataPrefix=oai_dc"))
	wantText(t, string(c.b.get(c.b.url+"/oai?verb=ListIdentifiers&resumptionToken="+url.QueryEscape(string(token[1])))), "<header", `cursor="2"`)
}

func TestWhatIsTakenBackThroughOneNodeIsGoneFromBoth(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	c.addCollection()

	item := c.addTitled("Atles")["Atles"]
	tile, master := "/iiif/3/"+item.Files[0].ID+"/full/max/0/default.jpg", api.Prefix+"/files/"+item.Files[0].ID+"/content"

	c.a.call("POST /items/"+item.ID+"/publish", "", nil)
	c.wantOnBoth(http.StatusOK, tile)
	c.a.call("POST /items/"+item.ID+"/withdraw", "", nil)
	c.wantOnBoth(http.StatusNotFound, tile)

	accounts := func(args ...string) string {
		return strings.TrimSpace(platen(t, append(args, "--database", c.config.Database)...).want(exitDone).stdout)
	}

	accounts("user", "add", "desk", "--role", "librarian")
	token := "Bearer " + accounts("token", "create", "desk")

	c.wantOnBoth(http.StatusOK, master, "Authorization", token)
	accounts("token", "revoke", ask[string](c, "SELECT id FROM tokens"))
	c.wantOnBoth(http.StatusUnauthorized, master, "Authorization", token)

	c.b.platen("purge", item.ID, "--reason", "Asked for by the owner", "--yes").want(exitDone)
	c.wantOnBoth(http.StatusNotFound, master, "Authorization", "Bearer "+adminToken)
}

func TestABrowserNeedsNoNodeOfItsOwn(t *testing.T) {
	t.Parallel()

	provider, err := mockoidc.Run()
	testbed.OK(t, err)
	t.Cleanup(func() { _ = provider.Shutdown() })

	// Each request of a visitor goes to another node than the one before.
	c := startCluster(t, nil, "--oidc-issuer", provider.Issuer(), "--oidc-client-id", provider.ClientID, "--oidc-client-secret", provider.ClientSecret)
	c.addCollection()
	c.upload(writeFolder(t, map[string][]byte{"atlas.tif": sp.Scan(1)})).want(exitDone)

	// Either node's link to the first run will do.
	for _, s := range []*server{c.a, c.b} {
		newVisitor(t).wants(http.StatusOK, `name="password"`, s.printed(`(http\S+/staff/setup\S+)`), nil)
	}
	c.a.firstAdministrator(t)
	newVisitor(t).wants(http.StatusUnauthorized, "no longer works", c.b.printed(`(http\S+/staff/setup\S+)`), nil)

	desk := newVisitor(t)

	provider.QueueUser(&mockoidc.MockUser{Subject: "1", Email: "systems@example.org", EmailVerified: true})
	desk.wants(http.StatusOK, "Sign out", c.url+"/staff/openid", nil)

	desk.open(c.url+"/staff/import").choose("file", "titles.csv", []byte("localId,title\natlas,Atles\n")).
		press("Preview", "collection", "maps").says("Changed: 1.").press("Apply the changes")
	testbed.Equal(t, "the title", c.items()[0].Fields["title"][0].Value, "Atles")

	stranger, signIn := newVisitor(t), c.url+"/staff/sign-in"
	for range 10 {
		stranger.wants(http.StatusUnauthorized, "password is wrong", signIn, url.Values{"_name": {"systems"}, "_password": {"mistyped"}})
	}
	stranger.wants(http.StatusTooManyRequests, "too many attempts", signIn, url.Values{"_name": {"systems"}, "_password": {password}})
}

func TestAWorkerWithoutABaseURLTakesThatOfTheServers(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Platen as a process")

	c := backend.Local(t)
	startServer(t, c, "--base-url", publicBase)
	launch(t, program(t), "worker", c, nil).awaitLog("msg=working url=" + publicBase + "\n")
}
