package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// skewed picks the first choices most often, as the values of a real catalogue fall.
func skewed(random *rand.Rand, choices ...string) string {
	return choices[min(int(random.ExpFloat64()*float64(len(choices))/5), len(choices)-1)]
}

// coined returns one of some thousands of made-up names, a few of them common and most rare.
func coined(random *rand.Rand) string {
	syllables := strings.Fields("bar ca dell fon gi lla mont nou pe ri sa tor va xe bru cas ller mi ra sol")
	name := ""

	for n := 400 + int(20_000*random.Float64()*random.Float64()*random.Float64()); n > 0; n /= len(syllables) {
		name += syllables[n%len(syllables)]
	}

	return profile.Capitalised(name)
}

// catalogueRows returns the same sheet each time: a header, and a row for each item of a collection.
func catalogueRows(collection string, items int) [][]string {
	random := rand.New(rand.NewPCG(uint64(items), uint64(len(collection))))
	rows := [][]string{{"localId", "title", "creator", "subject", "description", "created", "type", "language", "coverage", "europeanaRights", "source"}}

	mostly := func(percent int, value string) string {
		if random.IntN(100) < percent {
			return value
		}

		return ""
	}

	for i := range items {
		year := 1990 - min(int(random.ExpFloat64()*110), 690)

		rows = append(rows, []string{
			fmt.Sprintf("%s-%06d", collection, i),
			fmt.Sprintf("%s de %s i %s", skewed(random, "Vista", "Plànol", "Retrat", "Carta", "Cartell", "Goigs", "Mapa"), coined(random), coined(random)),
			mostly(80, coined(random)+", "+skewed(random, "Josep", "Maria", "Joan", "Adolf", "Montserrat", "Pere")),
			mostly(90, skewed(random, "Esglésies", "Carrers", "Festes", "Ports", "Mercats", "Ferrocarrils", "Fàbriques")+" -- "+coined(random)),
			mostly(70, fmt.Sprintf("Mostra el barri de %s amb el riu %s, i té anotacions de %s al revers", coined(random), coined(random), coined(random))),
			mostly(95, fmt.Sprintf(skewed(random, "%d", "%d", "[ca. %d]", "%d-05-17", "[%d?]"), year)),
			mostly(85, skewed(random, "Imatge", "Imatge", "Text", "Text", "Sound")),
			mostly(75, skewed(random, "cat", "cat", "spa", "lat", "fre", "eng", "ita")),
			mostly(60, coined(random)),
			mostly(30, skewed(random, "CC0", "CC BY 4.0", "InC")),
			mostly(98, fmt.Sprintf("Document original: Arxiu %d", 1+i/40)),
		})
	}

	return rows
}

func writeSheet(tb testing.TB, rows [][]string) string {
	tb.Helper()

	path := filepath.Join(tb.TempDir(), "items.csv")

	file, err := os.Create(path)
	testbed.OK(tb, err)
	testbed.OK(tb, cmp.Or(csv.NewWriter(file).WriteAll(rows), file.Close()))

	return path
}

// addCollectionLike publishes another collection with the settings of "maps".
func (s *server) addCollectionLike(id string) {
	s.tb.Helper()

	s.call("PUT /records/"+id, `{"type": "digital-collection", "fields": {"title": "Fons `+id+`", "description": "More",
		"legal-status": "Public domain", "subject": "History", "period": "19th century"}}`, nil)
	s.call("POST /relations", `{"from": "library", "role": "responsible-for", "to": "`+id+`"}`, nil)
	s.call("POST /relations", `{"from": "cabinet", "role": "source-of", "to": "`+id+`"}`, nil)
	s.call("PUT /records/"+id+"/settings", `{"language": "ca", "defaults": {"publisher": "Library", "issued": "2012", "created": "[18--?]",
		"type": "Imatge", "source": "Document original", "language": "zxx", "relation": "http://example.org/1", "rights": "Lliure",
		"europeanaRights": "PDM", "captureDevice": "Desconegut"}}`, nil)
	s.call("POST /records/"+id+"/publish", "", nil)
}

// deliverSample delivers one real scan to a collection of its own, and returns its item's id.
func (s *server) deliverSample() string {
	s.tb.Helper()
	s.addCollectionLike("incoming")

	folder := writeFolder(s.tb, map[string][]byte{"sample.tif": sp.Scan(1)})

	return s.platen("upload", folder, "--collection", "incoming", "--producer", "North", "--wait", "--json").want(exitDone).report().Items[0].ID
}

// furnisher gives imported items what years of work would, straight in the database. The rows of the
// pages and batches are copies of one real delivery's, because rendering and archiving them all would take hours.
type furnisher struct {
	*catalog.Tx

	file    *record.File
	batch   *record.Batch
	batches int
}

// furnish calls add for each 250 items of some collections. No server may be running.
func furnish(tb testing.TB, c config.Config, sample string, collections []string, add func(*furnisher, []*record.Item) error) {
	tb.Helper()

	db, f := backend.Database(tb, c), &furnisher{}

	testbed.OK(tb, catalog.New(db).View(tb.Context(), func(tx *catalog.Tx) error {
		files, err := tx.Files(&record.Item{ID: sample})
		if err == nil {
			f.file = files[0]
			f.batch, err = tx.Batch(f.file.Batch)
		}

		return err
	}))

	for _, collection := range collections {
		for after, more := "", true; more; {
			testbed.OK(tb, catalog.New(db).Update(tb.Context(), func(tx *catalog.Tx) error {
				var items []*record.Item

				for item, err := range tx.EachItem(collection, after, record.Draft, record.Published) {
					if err != nil {
						return err
					} else if items, after = append(items, item), item.ID; len(items) == 250 {
						break
					}
				}

				if f.Tx, more = tx, len(items) > 0; !more {
					return nil
				}

				return add(f, items)
			}))
		}
	}

	testbed.OK(tb, db.Close())
}

// deliver gives each item a page, in one batch of the last half year. Every tenth batch is left at its last step.
func (f *furnisher) deliver(items []*record.Item) error {
	f.batches++

	batch := *f.batch
	batch.ID, batch.Collection, batch.Steps = ident.New(), items[0].Collection, slices.Clone(batch.Steps)
	batch.Producer, batch.CreatedAt = fmt.Sprint("Studio ", f.batches%4), database.Now().AddDate(0, 0, -f.batches%150)

	if f.batches%10 != 0 {
		for i := range batch.Steps {
			batch.Steps[i].State = record.StepDone
		}
		batch.FinishedAt = batch.CreatedAt.Add(time.Hour)
	}

	err, events := f.SaveBatch(&batch), map[record.Subject]record.Event{}

	for _, item := range items {
		page := *f.file
		page.ID, page.Item, page.Batch, page.Follows = ident.New(), item.ID, batch.ID, batch.ID
		page.Producer, page.DeliveredAt = batch.Producer, batch.CreatedAt

		err = cmp.Or(err, f.AddFile(&page), f.SetMeasured(item.ID, profile.GivenBy([]*record.File{&page}), false))
		events[item.Subject()] = record.Event{Type: record.EventEdited, At: batch.CreatedAt, Agent: "studio", Detail: page.Name, File: page.ID}
	}

	_, errEvents := f.AddEvents(events, batch.CreatedAt)

	return cmp.Or(err, errEvents)
}

// lengthen gives each item more pages, like the one that deliver gave it.
func (f *furnisher) lengthen(items []*record.Item, pages int) error {
	files, err := f.FilesOf(items)

	for _, item := range items {
		for n := 1; n < pages && err == nil; n++ {
			page := *files[item.ID][0]
			page.ID, page.Name = ident.New(), fmt.Sprintf("leaf-%03d.tif", n)
			err = f.AddFile(&page)
		}
	}

	return err
}

func (f *furnisher) publish(items []*record.Item) error {
	saves := make([]catalog.ItemSave, len(items))
	for i, item := range items {
		item.Status, saves[i] = record.Published, catalog.ItemSave{Item: item, Reason: "Published"}
	}

	return f.SaveItems(saves, database.Now(), "librarian")
}

// passForArchived enters every object as archived in each store, and drops the jobs that would have done it.
func passForArchived(tb testing.TB, c config.Config) {
	tb.Helper()

	db := backend.Database(tb, c)

	testbed.OK(tb, catalog.New(db).Update(tb.Context(), func(tx *catalog.Tx) error {
		now := database.StampOf(time.Now())

		return cmp.Or(
			tx.DB().Exec("DELETE FROM river_job").Error,
			tx.DB().Exec(`UPDATE objects SET archived_events = events, inventories = COALESCE(inventories, '["0"]')`).Error,
			tx.DB().Exec(`INSERT INTO copies (store, subject, version, behind, added_at, checked_at, passed, retry_at)
				SELECT name, subject, 1, false, ?, 0, '', 0 FROM stores, objects WHERE true ON CONFLICT DO NOTHING`, now).Error,
			tx.DB().Exec("UPDATE stores SET swept_at = ?", now).Error)
	}))
	testbed.OK(tb, db.Close())
}
