package main

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http/httptest"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"platen/api/client"
	"platen/internal/config"
	"platen/internal/ident"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

const benchmarkItems = 100_000

// largeCatalogue serves published items with a page each, in this process and with no jobs running.
// The rows of the pages are copies of one real file's, because rendering them all would take an hour.
func largeCatalogue(b *testing.B, c config.Config, items int) (*server, []string) {
	b.Helper()

	c.AdminToken, c.BaseURL, c.OAIIdentifier = adminToken, "https://digital.example.org", "example.org"

	s := startServer(b, c)
	s.addCollection()

	var model *record.File

	sample := s.platen("upload", writeFolder(b, map[string][]byte{"a.tif": sp.Scan(1)}),
		"--collection", "maps", "--producer", "North", "--wait", "--json")
	s.stop(os.Interrupt)

	service, err := workflow.Open(b.Context(), c, workflow.Options{})
	testbed.OK(b, err)

	web := httptest.NewServer(newRouter(service, slog.Default()))
	b.Cleanup(func() { web.Close(); _ = service.Close() })

	s = &server{tb: b, url: web.URL}
	s.Client, err = client.New(web.URL, adminToken)
	testbed.OK(b, err)

	sheet := []string{"localId;title;creator;description;subject;created"}
	for i := range items {
		sheet = append(sheet, fmt.Sprintf("n%d;Plànol número %[1]d de la ciutat;Mas, Adolf, 1860-1936;"+
			"Vista general del barri %d amb el riu i les muralles;Tema %d;%d-%d",
			i, i%700, i%90, 1700+i%200, 1710+i%200))
	}
	s.platen("import", writeFolder(b, map[string][]byte{"s.csv": []byte(strings.Join(sheet, "\n"))})+"/s.csv", "--collection", "maps").want(exitDone)

	var ids []string

	testbed.OK(b, catalog.New(backend.Database(b, c)).Update(b.Context(), func(tx *catalog.Tx) error {
		files, err := tx.Files(&record.Item{ID: sample.report().Items[0].ID})
		model = files[0]

		for item, errItem := range tx.EachItem("maps", model.Item, record.Draft) {
			page := *model
			if page.ID, page.Item, page.Batch, page.Follows = ident.New(), item.ID, "", ""; err == nil && errItem == nil {
				ids, err = append(ids, item.ID), tx.AddFile(&page)
			}
		}

		return err
	}))
	s.platen("publish", "--collection", "maps", "--query", "ciutat").want(exitDone, fmt.Sprint(items, " items published"))

	return s, ids
}

// percentile95 returns how long all but a twentieth of some requests take, in milliseconds.
func percentile95(b *testing.B, requests int, address func(i int) string, want string) float64 {
	b.Helper()

	times := make([]time.Duration, requests)

	for i := range times {
		start := time.Now()
		if _, body := fetch(b, address(i)); !strings.Contains(body, want) {
			b.Fatalf("%s gives:\n%.500s", address(i), body)
		}
		times[i] = time.Since(start)
	}
	slices.Sort(times)

	return times[requests*95/100].Seconds() * 1000
}

func BenchmarkAHarvest(b *testing.B) {
	for name, configure := range map[string]func(testing.TB) config.Config{"sqlite+folder": backend.Local, "postgres+s3": backend.Servers} {
		b.Run(name, func(b *testing.B) {
			s, ids := largeCatalogue(b, configure(b), benchmarkItems)
			token := regexp.MustCompile(`>([^<]+)</resumptionToken>`)

			for b.Loop() {
				var pages []time.Duration

				records, began := 0, time.Now()

				for arguments := "metadataPrefix=edm"; arguments != ""; {
					start := time.Now()
					_, body := fetch(b, s.url+"/oai?verb=ListRecords&"+arguments)
					pages, records, arguments = append(pages, time.Since(start)), records+strings.Count(body, "<edm:ProvidedCHO"), ""

					if next := token.FindStringSubmatch(body[len(body)-500:]); next != nil {
						arguments = "resumptionToken=" + next[1]
					}
				}

				testbed.Equal(b, "records", records, len(ids))
				b.ReportMetric(float64(records)/time.Since(began).Seconds(), "records/s")

				median := func(of []time.Duration) float64 { return slices.Sorted(slices.Values(of))[len(of)/2].Seconds() * 1000 }
				b.ReportMetric(median(pages[:20]), "first-pages-ms")
				b.ReportMetric(median(pages[len(pages)-20:]), "last-pages-ms")

				b.ReportMetric(percentile95(b, 2000, func(int) string {
					return s.url + "/oai?verb=GetRecord&metadataPrefix=edm&identifier=oai:example.org:" + ids[rand.N(len(ids))]
				}, "<edm:ProvidedCHO"), "GetRecord-p95-ms")
			}

			_, index := fetch(b, s.url+"/sitemap.xml")
			testbed.Equal(b, "sitemaps", strings.Count(index, "<sitemap>"), 4)
		})
	}
}
