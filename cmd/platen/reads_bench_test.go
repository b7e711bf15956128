package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"platen/api"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/text"
	"platen/preservation/record"
)

// readsTimed is how often each read is made in each state of the installation.
var readsTimed = 40

// pagesOfABook is the length of the first items of "letters".
const pagesOfABook = 100

// shelves are the collections, with their hundredths of the items.
var shelves = []struct {
	id    string
	share int
}{{"press", 6}, {"maps", 70}, {"photos", 20}, {"posters", 3}, {"letters", 1}}

// library is an installation of 100,000 items, and what is needed to tell a right answer.
type library struct {
	*server

	config    config.Config
	sample    string
	words     map[string][]string // of each item of each collection, folded, with a space before each
	rareWord  string
	furnished bool
}

func (l *library) start(b *testing.B) {
	b.Helper()

	l.server = startServer(b, l.config, "--replica", filepath.Join(l.config.Data, "replica"))
}

func importLibrary(b *testing.B, c config.Config) *library {
	b.Helper()

	l := &library{config: c, words: map[string][]string{}}
	testbed.OK(b, os.MkdirAll(filepath.Join(c.Data, "replica"), 0o700))

	l.start(b)
	l.addCollection()
	l.sample = l.deliverSample()

	for _, shelf := range shelves {
		if shelf.id != "maps" {
			l.addCollectionLike(shelf.id)
		}
	}

	platen(b, "user", "add", "head", "--role", "admin", "--data", c.Data, "--database", c.Database).want(exitDone)
	platen(b, "user", "add", "desk", "--role", "librarian", "--collection", "photos", "--data", c.Data, "--database", c.Database).want(exitDone)

	for _, shelf := range shelves {
		rows := catalogueRows(shelf.id, shelf.share*benchmarkItems/100)
		l.remember(shelf.id, rows[1:])
		l.platen("import", writeSheet(b, rows), "--collection", shelf.id).want(exitDone, fmt.Sprint(len(rows)-1, " created"))
	}

	return l
}

func (l *library) remember(collection string, rows [][]string) {
	for _, row := range rows {
		l.words[collection] = append(l.words[collection], " "+strings.Join(text.Words(strings.Join(row, " ")), " "))
	}
	l.rareWord = strings.Fields(rows[0][1])[2]
}

// furnish gives three items in five a page, publishes half, and has all archived and copied to the replica.
func (l *library) furnish(b *testing.B) {
	b.Helper()
	l.stop(os.Kill)

	furnish(b, l.config, l.sample, []string{"press", "maps", "photos", "posters", "letters"}, func(f *furnisher, items []*record.Item) error {
		if err := f.deliver(items[:150]); err != nil {
			return err
		}

		if items[0].Collection == "letters" {
			if err := f.lengthen(items[:50], pagesOfABook); err != nil {
				return err
			}
		}

		return f.publish(items[:125])
	})
	passForArchived(b, l.config)

	l.furnished = true
	l.start(b)
}

// count goes through the sheets for what a search should find.
func (l *library) count(query url.Values) (n int) {
	wanted := text.Words(query.Get("q"))

	for collection, items := range l.words {
		for place, words := range items {
			status := record.Draft
			if l.furnished && place%250 < 125 {
				status = record.Published
			}

			if !slices.Contains([]string{"", collection}, query.Get("collection")) || !slices.Contains([]string{"", string(status)}, query.Get("status")) {
				continue
			}

			if !slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(words, " "+word) }) {
				n++
			}
		}
	}

	return n
}

// read is one kind of request. Its addresses are asked for in turn, and each answer must match a pattern.
type read struct {
	name      string
	as        *http.Client
	addresses []string
	want      string
}

type withToken struct{}

func (withToken) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Authorization", "Bearer "+adminToken)

	return http.DefaultTransport.RoundTrip(r)
}

func (l *library) signIn(b *testing.B, name string) *http.Client {
	b.Helper()

	link := platen(b, "user", "link", name, "--data", l.config.Data, "--database", l.config.Database, "--base-url", l.url).want(exitDone).stdout

	jar, err := cookiejar.New(nil)
	testbed.OK(b, err)

	request, err := http.NewRequestWithContext(b.Context(), http.MethodPost, strings.TrimSpace(link), nil)
	testbed.OK(b, err)

	browser := &http.Client{Jar: jar}

	response, err := browser.Do(request)
	testbed.OK(b, err)
	testbed.OK(b, response.Body.Close())

	return browser
}

// reads lists what is timed. What is being delivered to "incoming" has none of the words, and is left out of the exact totals.
func (l *library) reads(b *testing.B) []read {
	b.Helper()

	script, head, desk, anyone := &http.Client{Transport: withToken{}}, l.signIn(b, "head"), l.signIn(b, "desk"), &http.Client{}

	total := func(query string) int {
		values, err := url.ParseQuery(query)
		testbed.OK(b, err)

		return l.count(values)
	}
	listed := func(name, query string) read {
		return read{"api-" + name, script, []string{"/api/v1/items?" + query}, fmt.Sprintf(`"localId":.*"total":%d\b`, total(query))}
	}
	shown := func(name string, as *http.Client, address, implied string) read {
		_, query, _ := strings.Cut(address, "?")
		digits := fmt.Sprint(total(query + "&" + implied))

		return read{name, as, []string{address}, `\b` + regexp.MustCompile(`(\d)(\d{3})$`).ReplaceAllString(digits, "$1,$2") + ` items`}
	}

	var some api.List[api.Item]

	l.call("GET /items?collection=photos&q=riu&limit=60", "", &some)
	late := "after=" + some.Items[0].ID

	each := func(name string, as *http.Client, path string) read {
		r := read{name: name, as: as, want: `photos-\d{6}|Mostra el barri`}
		for _, item := range some.Items {
			r.addresses = append(r.addresses, path+item.ID)
		}

		return r
	}

	// These find the same, and each has been forgotten before it comes again.
	unasked := shown("staff-new-common-words", head, "/staff/items?q=document+original", "")
	for i := range 35 {
		unasked.addresses = append(unasked.addresses, "/staff/items?q="+"document"[:3+i/6]+"+"+"original"[:3+i%6])
	}

	all := []read{
		{"api-all", script, []string{"/api/v1/items"}, `press-000000.*"total":10\d{4}\b`},
		listed("collection", "collection=maps"), listed("last-collection", "collection=posters"),
		listed("status", "collection=maps&status=draft"), listed("rare-word", "q="+l.rareWord),
		listed("common-word", "q=document"), listed("two-words", "q=document+barri"), listed("prefix", "q=mo"),
		listed("word-in-collection", "q=document&collection=posters"), listed("late-page", "q=document&"+late),
		each("api-item", script, "/api/v1/items/"), each("staff-item", head, "/staff/items/"),

		unasked,
		{"staff-all", head, []string{"/staff/items"}, `\b10\d,\d{3} items`},
		{"staff-facet", head, []string{"/staff/items?century=17&language=lat&missing=creator"}, `\b\d+ items`},
		shown("staff-collection", head, "/staff/items?collection=maps", ""), shown("staff-common-word", head, "/staff/items?q=document", ""),
		shown("staff-two-words", head, "/staff/items?q=vista+riu", ""), shown("librarian-search", desk, "/staff/items?q=document", "collection=photos"),

		{"dashboard", head, []string{"/staff"}, "Dashboard"}, {"tasks", head, []string{"/staff?tasks=all"}, "Dashboard"},
		{"api-tasks", script, []string{"/api/v1/tasks"}, `"items":`},
		{"dashboard-fixity", head, []string{"/staff/fixity"}, `\d`},
		{"dashboard-throughput", head, []string{"/staff/throughput"}, time.Now().UTC().Format("2006-01")},
		{"dashboard-tiers", head, []string{"/staff/tiers"}, "Fons"},
		{"librarian-dashboard", desk, []string{"/staff"}, "Dashboard"}, {"librarian-tiers", desk, []string{"/staff/tiers"}, "Fons photos"},
	}
	if !l.furnished {
		return all
	}

	const public = "status=published"

	var books api.List[api.Item]

	l.call("GET /items?collection=letters&limit=1", "", &books)
	book := books.Items[0].ID

	return append(all, listed("published", public), listed("books", "collection=letters"),
		read{"staff-books", head, []string{"/staff/items?collection=letters"}, fmt.Sprintf(">%d</td>", pagesOfABook)},
		read{"staff-book", head, []string{"/staff/items/" + book}, "leaf-099"}, read{"public-book", anyone, []string{"/items/" + book}, "100 pages"},
		read{"public-books", anyone, []string{"/records/letters"}, fmt.Sprint(pagesOfABook, " pages")},
		read{"librarian-throughput", desk, []string{"/staff/throughput"}, time.Now().UTC().Format("2006-01")},
		read{"public-home", anyone, []string{"/"}, "Fons letters"}, each("public-item", anyone, "/items/"),
		shown("public-collection", anyone, "/records/maps", public+"&collection=maps"), shown("public-all", anyone, "/search", public),
		shown("public-common-word", anyone, "/search?q=document", public), shown("public-two-words", anyone, "/search?q=vista+riu", public))
}

func (l *library) timeRead(b *testing.B, r read, round int) time.Duration {
	b.Helper()

	request, err := http.NewRequestWithContext(b.Context(), http.MethodGet, l.url+r.addresses[round%len(r.addresses)], nil)
	testbed.OK(b, err)

	// The dashboard's panels are loaded by its script.
	if regexp.MustCompile(`^/staff/(fixity|throughput|tiers)`).MatchString(request.URL.Path) {
		request.Header.Set("Hx-Request", "true")
	}

	start := time.Now()

	response, err := r.as.Do(request)
	testbed.OK(b, err)

	body, err := io.ReadAll(response.Body)
	took := time.Since(start)

	testbed.OK(b, err)
	testbed.OK(b, response.Body.Close())

	if response.StatusCode != http.StatusOK || response.Request.URL.Path != request.URL.Path ||
		!regexp.MustCompile(r.want).Match(body) {
		b.Fatalf("%s: want %s, and got status %d with:\n%.6000s", r.name, r.want, response.StatusCode, body)
	}

	return took
}

// measure makes the reads in turn, round after round, so that each meets the same background work.
func (l *library) measure(b *testing.B, reads []read) {
	b.Helper()

	times := make([][]time.Duration, len(reads))

	for round := range readsTimed {
		for i, r := range reads {
			times[i] = append(times[i], l.timeRead(b, r, round))
		}
	}

	worst := 0.0

	for i, r := range reads {
		slices.Sort(times[i])

		p95 := times[i][(readsTimed*95+99)/100-1].Seconds() * 1000
		worst = max(worst, p95)
		b.ReportMetric(p95, r.name+"-p95-ms")
	}
	b.ReportMetric(worst, "WORST-p95-ms")
	b.ReportMetric(peakMegabytes(b, l.process.Process.Pid), "server-peak-MB")
}

// keepIngesting delivers masters with `platen upload --wait`, over and over, until stop is called. That returns how many deliveries were done.
func (l *library) keepIngesting(b *testing.B) (stop func() int) {
	b.Helper()

	master, err := os.ReadFile(noiseTIFF(b, 5000, 7000))
	testbed.OK(b, err)

	ctx, cancel := context.WithCancel(b.Context())
	folder, done := b.TempDir(), make(chan int, 1)

	deliver := func(round int) error {
		for i := range 6 {
			path := filepath.Join(folder, fmt.Sprintf("scan%d.tif", i))

			// Only the last pixels are written again, which makes it a new master.
			if round == 0 {
				if err := os.WriteFile(path, master, 0o600); err != nil {
					return err
				}
			}

			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err != nil {
				return err
			}

			_, err = file.WriteAt(fmt.Appendf(nil, "%d %d", time.Now().UnixNano(), i), int64(len(master)-64))
			if _ = file.Close(); err != nil {
				return err
			}
		}

		sender := program(b, "upload", folder, "--collection", "incoming", "--replace", "--wait", "--url", l.url, "--token", adminToken)
		if output, err := sender.CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, bytes.TrimSpace(output))
		}

		return nil
	}

	testbed.OK(b, deliver(0))

	go func() {
		round := 0

		for ; ctx.Err() == nil; round++ {
			if err := deliver(round + 1); err != nil {
				b.Error(err)

				break
			}
		}
		done <- round
	}()

	return func() int {
		cancel()

		return <-done
	}
}

func (l *library) benchmarkReads(b *testing.B) {
	b.Helper()

	reads := l.reads(b)

	for b.Loop() {
		l.measure(b, reads)
	}
}

func (l *library) benchmarkReadsBesideIngest(b *testing.B) {
	b.Helper()

	reads, stop := l.reads(b), l.keepIngesting(b)
	defer func() { b.ReportMetric(float64(6*stop()), "masters-ingested") }()

	for b.Loop() {
		l.measure(b, reads)
	}
}

func BenchmarkReadsAt100000Items(b *testing.B) {
	for _, pair := range []struct {
		name      string
		configure func(testing.TB) config.Config
	}{{"sqlite+folder", backend.Local}, {"postgres+s3", backend.Servers}} {
		b.Run(pair.name, func(b *testing.B) {
			l := importLibrary(b, pair.configure(b))

			b.Run("after the import", func(b *testing.B) {
				l.benchmarkReads(b)

				var fixity struct{ Waiting float64 }

				l.call("GET /fixity", "", &fixity)
				b.ReportMetric(fixity.Waiting, "still-to-archive")
			})

			l.furnish(b)
			b.Run("at rest", l.benchmarkReads)
			b.Run("during an ingest", l.benchmarkReadsBesideIngest)
		})
	}
}
