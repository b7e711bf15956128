package workflow

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"
	"time"

	"platen/internal/database"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

const (
	// datestampLock is held from taking a datestamp until it is committed, and to
	// take the time of a harvest. So a harvest sees every change dated before it.
	datestampLock = "datestamps"

	describedAtOnce = 200

	// listingsHeld is how many changed listings a transaction keeps in memory before it stores those that it can.
	listingsHeld = 1000

	goneDigest = "gone"
)

// relisting gathers what a transaction has done to the lists that harvesters read.
type relisting struct {
	touched  map[record.Subject]bool
	pages    map[string]pageWatch // by the id of a touched item
	outdated []catalog.Outdating
	changed  map[[2]string]*catalog.Listing
	undated  bool // some more are stored already, and lack only their datestamp
	unlock   func()

	// rebuilding lets a datestamp stand whose digest is not known.
	rebuilding bool
}

// touch has the listings of an item or a record looked at before the transaction commits.
func (s *session) touch(subject record.Subject) {
	if s.lists.touched == nil {
		s.lists.touched = map[record.Subject]bool{}
	}
	s.lists.touched[subject] = true
}

// relist gives a new datestamp to all whose output the transaction has changed, and to nothing else.
func (s *session) relist(ctx context.Context) (err error) {
	if len(s.lists.touched)+len(s.lists.outdated) == 0 {
		return nil
	}

	ids := map[string][]string{}

	for subject := range s.lists.touched {
		kind, id := subject.Split()
		ids[kind] = append(ids[kind], id)
	}
	s.lists.changed = map[[2]string]*catalog.Listing{}

	illustrated, err := s.relistTouchedItems(ids[record.ItemKind])
	if err != nil {
		return err
	}

	if err := s.relistRecords(ids[record.RecordKind], illustrated); err != nil || len(s.lists.changed)+len(s.lists.outdated) == 0 {
		return err
	}

	if err := s.markRelistedRecords(); err != nil {
		return err
	}

	if s.lists.unlock, err = s.lockDatestamps(context.WithoutCancel(ctx)); err != nil {
		return err
	}

	now := database.Now()

	for _, outdating := range s.lists.outdated {
		if err := s.tx.Outdate(outdating, now); err != nil {
			return err
		}
	}

	if s.lists.undated {
		if err := s.tx.DateListings(now); err != nil {
			return err
		}
	}

	return s.tx.SaveListings(slices.Collect(maps.Values(s.lists.changed)), now)
}

// markRelistedRecords has the archive get the datestamp of a record that another's change has moved.
func (s *session) markRelistedRecords() error {
	var subjects []record.Subject

	for _, listing := range s.lists.changed {
		if listing.List != catalog.AllItems && listing.List != catalog.EuropeanaItems {
			subjects = append(subjects, record.SubjectOfRecord(listing.ID))
		}
	}
	slices.Sort(subjects)

	return s.mark(slices.Compact(subjects)...)
}

// lockDatestamps has this process's own requests queue, so that only other processes are waited for by polling.
func (s *Service) lockDatestamps(ctx context.Context) (unlock func(), _ error) {
	if err := s.dating.Acquire(ctx, 1); err != nil {
		return nil, err
	}

	release, err := s.db.Lock(ctx, datestampLock)
	if err != nil {
		s.dating.Release(1)

		return nil, err
	}

	return func() {
		release()
		s.dating.Release(1)
	}, nil
}

// relistTouchedItems returns the records whose illustrations may have changed with them.
func (s *session) relistTouchedItems(touched []string) (illustrated []string, _ error) {
	ids, err := s.tx.ItemsOnceOrNowPublished(touched)
	if err != nil || len(ids) == 0 {
		return nil, err
	}

	for _, watch := range s.lists.pages {
		if err := s.relistPage(watch); err != nil {
			return nil, err
		}
	}

	whole := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return s.lists.pages[id].item != nil })
	if err := s.relistItems(whole, false); err != nil || len(s.lists.changed) == 0 {
		return nil, err
	}

	return s.tx.IllustratedRecords(ids)
}

// relistItems compares items with their listings. With onlyLiveness, a change of output alone is passed over.
func (s *session) relistItems(ids []string, onlyLiveness bool) error {
	describers := &describers{session: s}

	for some := range slices.Chunk(ids, describedAtOnce) {
		items, descriptions, err := describers.describe(some)
		if err != nil {
			return err
		}

		next := map[catalog.List][]*catalog.Listing{}

		for i, item := range items {
			all := catalog.Listing{ID: item.ID, Collection: item.Collection, Digest: goneDigest}
			europeana := all

			if d := descriptions[i]; d != nil {
				all.Live, all.EmbargoUntil, all.Digest = true, database.StampOf(item.EmbargoEnds()), digestOf(d, item.Embargo)
				if len(profile.CheckEDM(d).Errors()) == 0 {
					europeana = all
				}
			}

			next[catalog.AllItems], next[catalog.EuropeanaItems] = append(next[catalog.AllItems], &all), append(next[catalog.EuropeanaItems], &europeana)
		}

		for list, listings := range next {
			if _, err := s.compareListings(list, listings, onlyLiveness); err != nil {
				return err
			}
		}
	}

	return nil
}

// compareListings notes those that differ from what is stored, and reports whether any does.
func (s *session) compareListings(list catalog.List, listings []*catalog.Listing, onlyLiveness bool) (differ bool, _ error) {
	ids := make([]string, len(listings))
	for i, listing := range listings {
		ids[i] = listing.ID
	}

	stored, err := s.tx.Listings(list, ids)
	crowded := len(s.lists.changed) >= listingsHeld && (list == catalog.AllItems || list == catalog.EuropeanaItems)

	var reworded []*catalog.Listing

	for _, listing := range listings {
		before := stored[listing.ID]

		// Its datestamp stands, and with the digest known, the drawing of its pages will not move it either.
		if err == nil && s.lists.rebuilding && before.Live && listing.Live && before.Digest == "" {
			before.Digest, err = listing.Digest, s.tx.SetDigest(list, listing.ID, listing.Digest)
		}

		if before.Live == listing.Live && (!listing.Live || onlyLiveness || before.Digest == listing.Digest) {
			continue
		}

		if listing.List, differ = list, true; crowded && before.Live == listing.Live && before.EmbargoUntil == listing.EmbargoUntil {
			reworded, s.lists.undated = append(reworded, listing), true
		} else {
			s.lists.changed[[2]string{string(list), listing.ID}] = listing
		}
	}

	if err != nil {
		return false, err
	}

	return differ, s.tx.SaveUndatedListings(reworded)
}

// relistRecords looks at the touched records with all whose output can depend on them, and at some others alone.
func (s *session) relistRecords(touched, others []string) error {
	around, err := s.neighbourhood(touched)
	if err != nil {
		return err
	}

	for id := range around {
		if err := s.relistContext(id); err != nil {
			return err
		}
		others = append(others, id)
	}

	for _, id := range others {
		r, err := s.tx.Record(id)
		if err != nil {
			return err
		}

		listing := &catalog.Listing{ID: id, Digest: goneDigest, Live: r.Status == record.Published}

		if listing.Live {
			entry, err := s.unaddressed().publicEntry(r)
			if err != nil {
				return err
			}
			listing.Digest = entryDigest(entry)
		}

		if _, err := s.compareListings(catalog.List(r.Type), []*catalog.Listing{listing}, false); err != nil {
			return err
		}
	}

	return nil
}

// entryDigest covers of the related records only what an entry's output says of them.
func entryDigest(entry record.Entry) string {
	parts := []any{entry.Record, entry.Illustrations}
	for _, link := range entry.Links {
		parts = append(parts, link.Relation, link.Other.Title())
	}

	return digestOf(parts...)
}

// relistContext outdates the items of a digital or physical collection, if what it gives to their output has changed.
func (s *session) relistContext(id string) error {
	r, err := s.tx.Record(id)
	if err != nil || (r.Type != record.DigitalCollection && r.Type != record.PhysicalCollection) {
		return err
	}

	outdating, given := catalog.Outdating{Physical: id}, any(publicName(r))

	var d *describer

	if r.Type == record.DigitalCollection {
		if d, err = s.describer(id); err != nil {
			return err
		}
		outdating, given = catalog.Outdating{Collection: id}, d.context()
	}

	differs, err := s.compareListings(catalog.Contexts, []*catalog.Listing{{ID: id, Live: true, Digest: digestOf(given)}}, false)
	if err != nil || !differs {
		return err
	}

	if s.lists.outdated = append(s.lists.outdated, outdating); d == nil {
		return nil
	}

	// Where the profile does not see to it, the change may give or take valid EDM.
	doubtful, err := s.tx.PublishedIDs(id, d.profile.Europeana)
	if err != nil {
		return err
	}

	return s.relistItems(doubtful, true)
}

// context returns all that a collection gives to the output of its items.
func (d *describer) context() []any {
	given := []any{
		d.collection.Title(), d.profile.Fields, d.profile.DigitalEdition, d.settings.Language, d.settings.Defaults,
		d.settings.PublicMasters, d.settings.MaxImageSide, publicName(d.dataProvider), publicName(d.provider),
	}
	if len(d.sources) == 1 {
		given = append(given, d.sources[0].ID, publicName(d.sources[0]))
	}

	return given
}

func publicName(r *record.Record) (name record.Value) {
	if mayName(record.Published, r) {
		name = r.Title()
	}

	return name
}

// unaddressed returns the session as one of the public, with no base URL, so that every node finds the same digests.
func (s *session) unaddressed() *session {
	return &session{Service: &Service{}, tx: s.tx, now: s.now}
}

func digestOf(parts ...any) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(parts) // these are plain values

	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// relistIllustrated catches the illustrations that appear when an embargo ends.
func (s *Service) relistIllustrated(ctx context.Context, now time.Time) error {
	const fact = "illustrations looked at"

	_, err := update(ctx, s, system(), Edit{}, func(s *session) ([]string, error) {
		today := now.UTC().Format(time.DateOnly)
		if last, err := s.tx.Fact(fact); err != nil || last == today {
			return nil, err
		}

		ids, err := s.tx.IllustratedRecords(nil)
		if err != nil {
			return nil, err
		}

		for _, id := range ids {
			s.touch(record.SubjectOfRecord(id))
		}

		return ids, s.tx.SetFact(fact, today)
	})

	return err
}
