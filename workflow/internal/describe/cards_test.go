package describe_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"testing"

	"platen/imaging"
	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/ident"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// bookMaker makes books at random, with every kind of page that a list must tell apart.
type bookMaker struct {
	*rand.Rand

	batches []string
}

func oneOf[T any](b *bookMaker, choices ...T) T { return choices[b.IntN(len(choices))] }

// rarely is mostly the usual, so that a book has runs of ordinary pages.
func rarely[T any](b *bookMaker, usual T, others ...T) T {
	if b.IntN(5) > 0 {
		return usual
	}

	return oneOf(b, others...)
}

func (b *bookMaker) versions(item *record.Item, name string) (files []*record.File) {
	last := rarely(b, 1, 2, 3)

	for version := 1; version <= last; version++ {
		file := &record.File{
			ID: ident.New(), Item: item.ID, Name: name, Version: version, Standing: rarely(b, record.Replaced, record.Removed),
			DeliveredBy: rarely(b, "north", "south"), Follows: oneOf(b, b.batches...), Held: rarely(b, false, true),
			Verdict: record.Verdict{State: rarely(b, record.Passed, record.Pending, record.SentBack)},
			Preview: record.Preview{State: rarely(b, record.Ready, record.Received, record.Failed)},
		}
		if version == last {
			file.Standing = rarely(b, record.Current, record.Current, record.Removed)
		}

		file.Producer, file.Technical = rarely(b, "", "North"), imaging.Technical{Format: "TIFF", MIME: "image/tiff", Pages: rarely(b, 1, 3)}
		file.Preview.Pages = make([]record.Size, file.Technical.Pages)
		files = append(files, file)
	}

	return files
}

func (b *bookMaker) addBook(tx *catalog.Tx) error {
	item := &record.Item{ID: ident.New(), Collection: "books", CreatedBy: "north", Fields: record.Fields{}}
	item.Status = oneOf(b, record.Draft, record.Published)

	var files, current []*record.File

	byHand := b.IntN(2) == 0

	for _, page := range b.Perm(b.IntN(14)) {
		name := fmt.Sprintf("p%d.tif", page)
		if files = append(files, b.versions(item, name)...); byHand && page%5 > 0 {
			item.Structure.Order = append(item.Structure.Order, name)
		}
	}

	err := tx.SaveItems([]catalog.ItemSave{{Item: item}}, item.CreatedAt, "desk")

	for _, file := range files {
		if err = cmp.Or(err, tx.AddFile(file)); file.Standing == record.Current {
			current = append(current, file)
		}
	}

	return cmp.Or(err, tx.SetMeasured(item.ID, profile.GivenBy(current), false))
}

func (b *bookMaker) addBooks(tx *catalog.Tx) error {
	err := tx.SaveRecord(&record.Record{ID: "books", Type: record.DigitalCollection, Fields: record.Fields{}, Groups: record.Groups{}}, catalog.Save{})

	for _, kind := range []record.StepKind{record.Review, record.Review, record.Publish} {
		step := record.Step{StepPlan: record.StepPlan{Name: "next", Kind: kind}, State: record.StepOpen}
		batch := &record.Batch{ID: ident.New(), Collection: "books", Steps: []record.Step{step}}
		b.batches, err = append(b.batches, batch.ID), cmp.Or(err, tx.SaveBatch(batch))
	}

	for range 120 {
		err = cmp.Or(err, b.addBook(tx))
	}

	return err
}

func summary(images []record.Image, pages, errors int) string {
	cover := record.Image{}
	if len(images) > 0 {
		cover = images[0]
	}

	return fmt.Sprintf("cover %s %s, %d pages, %d errors", cover.Name, cover.File, pages, errors)
}

func TestACardTellsWhatTheWholeItemDoes(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		service, err := workflow.Open(t.Context(), c, workflow.Options{})
		testbed.OK(t, err)
		t.Cleanup(func() { _ = service.Close() })

		b := &bookMaker{Rand: rand.New(rand.NewPCG(8, 8))}
		testbed.OK(t, catalog.New(backend.Database(t, c)).UpdateAlone(t.Context(), b.addBooks))

		studio := account.User{ID: "north", Grants: []account.Grant{{Role: account.Studio}}}
		abridged := 0

		for _, user := range []account.User{account.Operator(), studio} {
			found, err := service.Search(t.Context(), user, catalog.ItemQuery{Limit: 200})
			testbed.OK(t, err)
			testbed.Equal(t, "cards", len(found.Items), 120)

			for _, card := range found.Items {
				v, err := service.Item(t.Context(), user, card.Item.ID)
				testbed.OK(t, err)
				testbed.Equal(t, "a card for "+user.ID, summary(card.Description.Images, card.Pages, card.Errors),
					summary(v.Description.Images, len(v.Description.Images), len(v.Problems.Errors())))

				abridged += min(1, card.Pages-len(card.Description.Images))
			}
		}

		found, err := service.Public().Search(t.Context(), catalog.Filter{}, "", 200)
		testbed.OK(t, err)

		for _, card := range found.Items {
			d, err := service.Public().Item(t.Context(), card.Item.ID)
			testbed.OK(t, err)
			testbed.Equal(t, "a public card", summary(card.Description.Images, card.Pages, 0), summary(d.Images, len(d.Images), 0))
		}

		if abridged < 100 || len(found.Items) < 40 {
			t.Errorf("only %d cards left out a page, and %d were public", abridged, len(found.Items))
		}
	})
}
