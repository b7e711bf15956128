package catalog_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

func TestMain(m *testing.M) { testbed.Main(m) }

var (
	collections = []string{"maps", "prints", "press"}
	stores      = []string{"main", "replica"}
	someDay     = time.Date(2020, time.March, 1, 12, 0, 0, 0, time.UTC)
)

// churn changes items at random, with their files, events and copies.
type churn struct {
	*rand.Rand

	items []string
}

func (c *churn) oneOf(choices ...string) string { return choices[c.IntN(len(choices))] }

func (c *churn) describe(item *record.Item) {
	item.Status = record.Status(c.oneOf("draft", "draft", "published", "published", "withdrawn", "discarded"))
	item.Embargo = c.oneOf("", "", "", "2020-03-01", "2020-03-02")
	item.Fields = record.Fields{
		"title": {{Value: c.oneOf("vista", "vinya", "port") + " " + c.oneOf("nord", "sud")}},
		"type":  {{Value: c.oneOf("", "Text", "Image")}},
	}.Tidy()
}

func (c *churn) step(tx *catalog.Tx) (err error) {
	item := &record.Item{ID: ident.New(), Collection: c.oneOf(collections...), CreatedBy: c.oneOf("desk", "desk", "north")}
	at := someDay.Add(time.Duration(c.IntN(72)) * time.Hour)

	if len(c.items) == 0 || c.IntN(2) == 0 {
		c.items = append(c.items, item.ID)
	} else if item, err = tx.Item(c.oneOf(c.items...)); err != nil {
		return err
	}

	c.describe(item)

	err = tx.SaveItems([]catalog.ItemSave{{Item: item}}, at, "desk")
	_, errEvents := tx.AddEvents(map[record.Subject]record.Event{item.Subject(): {Type: record.EventEdited, At: at}}, at)

	return cmp.Or(err, errEvents, c.changeFiles(tx, item, at), c.changeCopies(tx, item.Subject(), at))
}

func (c *churn) changeFiles(tx *catalog.Tx, item *record.Item, at time.Time) error {
	file := &record.File{ID: ident.New(), Item: item.ID, Name: ident.New(), Size: c.Int64N(1 << 40), DeliveredAt: at}
	file.Producer, file.DeliveredBy, file.Technical.Pages = c.oneOf("", "North"), c.oneOf("north", "south"), c.IntN(9)

	switch c.IntN(5) {
	case 0:
		return tx.DeleteFiles(item.ID)
	case 1:
		return cmp.Or(tx.AddFile(file), tx.SetVerdict(record.Verdict{State: record.SentBack}, file.ID), tx.SetMeasured(item.ID, []string{"format"}, true))
	case 2:
		return cmp.Or(tx.AddFile(file), tx.SetMeasured(item.ID, []string{"format"}, true))
	default:
		return nil
	}
}

func (c *churn) changeCopies(tx *catalog.Tx, subject record.Subject, at time.Time) error {
	object, err := tx.Object(subject)
	if err != nil {
		return err
	}

	switch c.IntN(4) {
	case 0:
		// Sometimes an event has come since the version was made.
		stood := catalog.Object{Events: max(1, object.Events-c.IntN(2)), Inventories: append(object.Inventories, "0")}

		return tx.SetObjectArchived(subject, stood, "main", at)
	case 1:
		return tx.SetFilled("replica", subject, len(object.Inventories))
	case 2:
		return tx.SetSound(c.oneOf(stores...), []record.Subject{subject}, at)
	default:
		return nil
	}
}

// churned returns a catalogue that four writers have worked on at once.
func churned(t *testing.T, c config.Config) *catalog.Catalog {
	t.Helper()

	all := catalog.New(backend.Database(t, c))

	testbed.OK(t, all.UpdateAlone(t.Context(), func(tx *catalog.Tx) (err error) {
		for _, id := range collections {
			collection := &record.Record{ID: id, Type: record.DigitalCollection, Fields: record.Fields{}, Groups: record.Groups{}}
			if id == "maps" {
				collection.Settings.Defaults = record.Fields{"type": {{Value: "Image"}}}
			}
			err = cmp.Or(err, tx.SaveRecord(collection, catalog.Save{}))
		}

		return cmp.Or(err, tx.AddStore("main", false), tx.AddStore("replica", true))
	}))

	var writers errgroup.Group

	for seed := range uint64(4) {
		writers.Go(func() (err error) {
			c := &churn{Rand: rand.New(rand.NewPCG(seed, 8))}

			for range 15 {
				err = cmp.Or(err, all.Update(t.Context(), func(tx *catalog.Tx) error { return cmp.Or(c.step(tx), c.step(tx), c.step(tx)) }))
			}

			return err
		})
	}
	testbed.OK(t, writers.Wait())

	return all
}

// known is an item with all that a search can ask of it, worked out without the index.
type known struct {
	*record.Item

	kind       string
	deliverers []string
}

func everyItem(t *testing.T, tx *catalog.Tx) (all []known) {
	t.Helper()

	for _, collection := range collections {
		for item, err := range tx.EachItem(collection, "", record.Draft, record.Published, record.Withdrawn) {
			testbed.OK(t, err)

			files, err := tx.Files(item)
			testbed.OK(t, err)

			k := known{Item: item, kind: cmp.Or(item.Fields.First("type").Value, map[string]string{"maps": "Image"}[collection])}
			for _, file := range files {
				k.deliverers = append(k.deliverers, file.DeliveredBy)
			}
			all = append(all, k)
		}
	}
	slices.SortFunc(all, func(a, b known) int { return strings.Compare(a.ID, b.ID) })

	return all
}

func (k known) answers(q catalog.ItemQuery) bool {
	is := func(wanted, value string) bool { return wanted == "" || wanted == value }
	lacks := func(word string) bool { return !strings.Contains(" "+k.Fields.First("title").Value, " "+word) }

	r := q.Reach
	own := k.CreatedBy == r.Deliverer || slices.Contains(k.deliverers, r.Deliverer)

	return is(q.Collection, k.Collection) && is(string(q.Status), string(k.Status)) && is(q.Type, k.kind) &&
		!slices.ContainsFunc(strings.Fields(q.Words), lacks) && (q.Missing == "" || len(k.deliverers) == 0) &&
		(q.PublicAt.IsZero() || (k.Status == record.Published && !q.PublicAt.Before(k.EmbargoEnds()))) &&
		(r.All || slices.Contains(r.Collections, k.Collection) || (own && (r.DeliveredAnywhere || slices.Contains(r.DeliveredIn, k.Collection))))
}

func (c *churn) query() catalog.ItemQuery {
	return catalog.ItemQuery{
		Filter: catalog.Filter{
			Collection: c.oneOf("", "", "maps", "press"), Status: record.Status(c.oneOf("", "", "", "draft")),
			Words: c.oneOf("", "", "vi", "nord vista"), Type: c.oneOf("", "", "Image"), Missing: c.oneOf("", "", "", "format"),
		},
		Reach: []catalog.Reach{
			{All: true}, {All: true}, {Collections: []string{"press"}}, {Deliverer: "north", DeliveredAnywhere: true},
			{Collections: []string{"press"}, Deliverer: "north", DeliveredIn: []string{"maps", "press"}},
		}[c.IntN(5)],
		PublicAt: []time.Time{{}, {}, {}, someDay}[c.IntN(4)],
		Limit:    4 + c.IntN(20),
	}
}

// wantSearchRight goes through every page of a search, and returns how many items it finds.
func wantSearchRight(t *testing.T, tx *catalog.Tx, all []known, q catalog.ItemQuery) int {
	t.Helper()

	var want, got []string

	kinds, lacking := map[string]int64{}, map[string]int64{}

	for _, k := range all {
		if k.answers(q) {
			want = append(want, k.ID)
			kinds[k.kind]++

			for code, lacks := range map[string]bool{"title": false, "type": k.kind == "", "format": len(k.deliverers) == 0, "creator": true} {
				if lacks {
					lacking[code]++
				}
			}
		}
	}
	delete(kinds, "")

	for more := true; more; more = q.After != "" {
		found, err := tx.Search(q)
		testbed.OK(t, err)
		testbed.Equal(t, fmt.Sprintf("total of %+v", q), int(found.Total), len(want))

		counts, err := found.Facets(func(record.Settings) ([]string, error) { return []string{"title", "type", "format", "creator"}, nil })
		testbed.OK(t, err)

		for facet, want := range map[string]map[string]int64{"type": kinds, "missing": lacking} {
			counted := map[string]int64{}
			for _, count := range counts[facet] {
				counted[count.Value] = count.Count
			}
			testbed.Equal(t, fmt.Sprintf("%s of %+v", facet, q), counted, want)
		}

		var ids []string

		ids, q.After = found.IDs()
		got = append(got, ids...)
	}
	testbed.Equal(t, fmt.Sprintf("items of %+v", q), got, want)

	return len(want)
}

func wantSearchesRight(t *testing.T, tx *catalog.Tx) {
	t.Helper()

	all, c, answered := everyItem(t, tx), &churn{Rand: rand.New(rand.NewPCG(1, 2))}, 0

	for range 40 {
		answered += min(1, wantSearchRight(t, tx, all, c.query()))
	}

	if answered < 20 {
		t.Errorf("only %d searches find anything", answered)
	}

	var want []string

	shelves := []string{"press", "maps"}
	for _, collection := range shelves {
		q := catalog.ItemQuery{Filter: catalog.Filter{Collection: collection}, Reach: catalog.Reach{All: true}, PublicAt: someDay}
		for _, k := range slices.DeleteFunc(slices.Clone(all), func(k known) bool { return !k.answers(q) })[:2] {
			want = append(want, k.ID)
		}
	}

	first, err := tx.FirstOfEach(shelves, someDay, 2)
	testbed.OK(t, err)
	testbed.Equal(t, "first public items", first, want)
}

// wantTotalsRight compares each running total with a count of the rows.
func wantTotalsRight(t *testing.T, tx *catalog.Tx) {
	t.Helper()

	var (
		lag     catalog.Lag
		tallies []catalog.Tally
	)

	testbed.OK(t, tx.DB().Raw(`SELECT COUNT(*) AS objects, MIN(at) AS since FROM objects
		JOIN events ON events.subject = objects.subject AND number = archived_events + 1`).Scan(&lag).Error)

	gotLag, err := tx.Lag()
	testbed.OK(t, err)
	testbed.Equal(t, "lag", gotLag, lag)

	for _, store := range stores {
		var copies catalog.CopyCounts

		testbed.OK(t, tx.DB().Raw(`SELECT COUNT(*) AS objects, COUNT(*) FILTER (WHERE behind) AS behind,
			COUNT(*) FILTER (WHERE checked_at = 0) AS unchecked,
			COALESCE(MIN(checked_at) FILTER (WHERE checked_at > 0), 0) AS oldest_check FROM copies WHERE store = ?`, store).Scan(&copies).Error)

		got, err := tx.CountCopies(store)
		testbed.OK(t, err)
		testbed.Equal(t, "copies in "+store, got, copies)
	}

	testbed.OK(t, tx.DB().Raw(`SELECT collection, COALESCE(NULLIF(producer, ''), delivered_by) AS studio, delivered_at / 86400000000 AS day,
		COUNT(*) AS files, CAST(SUM(pages) AS BIGINT) AS pages, CAST(SUM(size) AS BIGINT) AS bytes,
		COUNT(*) FILTER (WHERE verdict_state = 'sent-back') AS files_sent_back
		FROM files JOIN items ON items.id = item_id GROUP BY 1, 2, 3`).Scan(&tallies).Error)

	got, err := tx.Tallies(catalog.Period{Reach: catalog.Reach{All: true}})
	testbed.OK(t, err)

	inOrder := func(a, b catalog.Tally) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) }
	testbed.Equal(t, "tallies", slices.SortedFunc(slices.Values(got), inOrder), slices.SortedFunc(slices.Values(tallies), inOrder))
}

func wantAllRight(t *testing.T, all *catalog.Catalog) {
	t.Helper()

	testbed.OK(t, all.View(t.Context(), func(tx *catalog.Tx) error {
		wantSearchesRight(t, tx)
		wantTotalsRight(t, tx)

		return nil
	}))
}

func TestSearchesAndTotalsAgreeWithTheRowsAfterAnyChanges(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		t.Helper()

		all := churned(t, c)
		wantAllRight(t, all)

		testbed.OK(t, all.UpdateAlone(t.Context(), func(tx *catalog.Tx) error {
			return cmp.Or(tx.ForgetStore("replica"), tx.AddStore("replica", true))
		}))
		wantAllRight(t, all)
	})
}

func TestATransactionFindsItsOwnChangesAndOneThatFailsLeavesNoCount(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		t.Helper()

		all, errGivenUp := churned(t, c), errors.New("given up")

		err := all.Update(t.Context(), func(tx *catalog.Tx) error {
			c := &churn{Rand: rand.New(rand.NewPCG(9, 9))}
			for range 30 {
				testbed.OK(t, c.step(tx))
			}
			wantSearchesRight(t, tx)

			return errGivenUp
		})
		testbed.Equal(t, "given up", errors.Is(err, errGivenUp), true)

		wantAllRight(t, all)
	})
}

func TestARestoredCatalogueCountsNothingTwiceAndGoesOnCounting(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		t.Helper()
		churned(t, c)

		var backup bytes.Buffer

		_, err := database.Backup(t.Context(), c.DatabaseLocation(), &backup)
		testbed.OK(t, err)

		for name, configure := range map[string]func(testing.TB) config.Config{"to SQLite": backend.Local, "to PostgreSQL": backend.Servers} {
			t.Run(name, func(t *testing.T) {
				target := configure(t)

				_, err := database.Restore(t.Context(), target.DatabaseLocation(), bytes.NewReader(backup.Bytes()), func(*gorm.DB) error { return nil })
				testbed.OK(t, err)

				all, c := catalog.New(backend.Database(t, target)), &churn{Rand: rand.New(rand.NewPCG(9, 9))}
				for range 20 {
					testbed.OK(t, all.Update(t.Context(), c.step))
				}
				wantAllRight(t, all)
			})
		}
	})
}

func TestASearchThatFindsThousandsStaysExactAsTheyChange(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		t.Helper()

		all, random := churned(t, c), &churn{Rand: rand.New(rand.NewPCG(5, 5))}
		saves := make([]catalog.ItemSave, 5600)

		for i := range saves {
			item := &record.Item{ID: ident.New(), Collection: collections[i*len(collections)/len(saves)]}
			random.describe(item)

			// The word is in nearly all, but in none of a long run.
			if saves[i].Item = item; i < 100 || i > 700 {
				item.Fields["title"] = []record.Value{{Value: random.oneOf("vista", "vistes", "vistaire")}}
			} else {
				item.Fields["title"] = []record.Value{{Value: "revista"}}
			}
		}

		// Another node makes the changes, so that nothing but the database can tell of them.
		other := catalog.New(backend.Database(t, c))

		for _, changed := range [][]catalog.ItemSave{saves, saves[:3], saves[5400:]} {
			testbed.OK(t, other.Update(t.Context(), func(tx *catalog.Tx) error { return tx.SaveItems(changed, someDay, "desk") }))

			testbed.OK(t, all.View(t.Context(), func(tx *catalog.Tx) error {
				items := everyItem(t, tx)

				for _, filter := range []catalog.Filter{{Collection: "maps", Type: "Text"}, {}, {Collection: "press"}, {Status: record.Draft}} {
					filter.Words = "vist"
					wantSearchRight(t, tx, items, catalog.ItemQuery{Filter: filter, Reach: catalog.Reach{All: true}, Limit: 300})
				}

				return nil
			}))

			// Only words change, and no item leaves its class.
			for _, save := range slices.Concat(saves[:3], saves[5400:]) {
				save.Item.Fields["title"] = []record.Value{{Value: "port"}}
			}
		}
	})
}
