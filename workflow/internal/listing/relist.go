package listing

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
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

const (
	// maxListingsInMemory is how many changed listings a transaction keeps in memory before it stores those that it can.
	maxListingsInMemory = 1000

	goneDigest = "gone"
)

// relisting updates the listings at the end of one transaction.
type relisting struct {
	tx      *core.Tx
	changed map[listingKey]*catalog.Listing
	undated bool // more changed listings are stored already, and lack only their datestamp
}

type listingKey struct {
	list catalog.List
	id   string
}

// Relist gives a new datestamp to everything whose output the transaction has changed, and to nothing else.
func (s *Service) Relist(ctx context.Context, tx *core.Tx) error {
	if len(tx.Changes.Touched)+len(tx.Changes.Outdated) == 0 {
		return nil
	}

	r := &relisting{tx: tx, changed: map[listingKey]*catalog.Listing{}}
	if err := r.compareTouched(); err != nil {
		return err
	}

	if len(r.changed)+len(tx.Changes.Outdated) == 0 {
		return nil
	}

	if err := r.markRecordsDirty(); err != nil {
		return err
	}

	unlock, err := s.LockDatestamps(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}

	tx.AfterEnd(unlock)

	return r.save(database.Now())
}

func (r *relisting) compareTouched() error {
	ids := map[string][]string{}

	for subject := range r.tx.Changes.Touched {
		kind, id := subject.Split()
		ids[kind] = append(ids[kind], id)
	}

	illustrated, err := r.compareTouchedItems(ids[record.ItemKind])
	if err != nil {
		return err
	}

	return r.compareRecords(ids[record.RecordKind], illustrated)
}

func (r *relisting) save(datestamp time.Time) error {
	for _, outdating := range r.tx.Changes.Outdated {
		if err := r.tx.Catalog.Outdate(outdating, datestamp); err != nil {
			return err
		}
	}

	if r.undated {
		if err := r.tx.Catalog.DateListings(datestamp); err != nil {
			return err
		}
	}

	return r.tx.Catalog.SaveListings(slices.Collect(maps.Values(r.changed)), datestamp)
}

func isItemList(list catalog.List) bool {
	return list == catalog.AllItems || list == catalog.EuropeanaItems
}

// markRecordsDirty has the new datestamps of records archived, since the records may have no event of their own.
func (r *relisting) markRecordsDirty() error {
	var subjects []record.Subject

	for key := range r.changed {
		if !isItemList(key.list) {
			subjects = append(subjects, record.SubjectOfRecord(key.id))
		}
	}

	slices.Sort(subjects)

	return r.tx.MarkDirty(slices.Compact(subjects)...)
}

// compareTouchedItems returns the records whose illustrations may have changed with the items.
func (r *relisting) compareTouchedItems(touched []string) (illustrated []string, _ error) {
	ids, err := r.tx.Catalog.ItemsOnceOrNowPublished(touched)
	if err != nil || len(ids) == 0 {
		return nil, err
	}

	pages := r.tx.Changes.Pages
	for _, page := range pages {
		if err := r.comparePage(page); err != nil {
			return nil, err
		}
	}

	whole := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return pages[id].Item != nil })
	if err := r.compareItems(whole, false); err != nil {
		return nil, err
	}

	if len(r.changed) == 0 {
		return nil, nil
	}

	return r.tx.Catalog.IllustratedRecords(ids)
}

// compareItems compares items with their listings. With onlyLiveness, a change of output alone is ignored.
func (r *relisting) compareItems(ids []string, onlyLiveness bool) error {
	anonymous := r.tx.Anonymous()

	for some := range slices.Chunk(ids, describe.ChunkSize) {
		items, descriptions, err := describe.Published(anonymous, some)
		if err != nil {
			return err
		}

		next := map[catalog.List][]*catalog.Listing{}

		for i, item := range items {
			all, europeana := itemListings(item, descriptions[i])
			next[catalog.AllItems] = append(next[catalog.AllItems], &all)
			next[catalog.EuropeanaItems] = append(next[catalog.EuropeanaItems], &europeana)
		}

		for list, listings := range next {
			if _, err := r.compare(list, listings, onlyLiveness); err != nil {
				return err
			}
		}
	}

	return nil
}

// itemListings returns an item's listing in each of the two lists of items. d is nil unless it is published.
func itemListings(item *record.Item, d *record.Description) (all, europeana catalog.Listing) {
	gone := catalog.Listing{ID: item.ID, Collection: item.Collection, Digest: goneDigest}
	if d == nil {
		return gone, gone
	}

	live := catalog.Listing{
		ID: item.ID, Collection: item.Collection, Live: true, EmbargoUntil: database.StampOf(item.EmbargoEnds()), Digest: digestOf(d, item.Embargo),
	}
	if len(profile.CheckEDM(d).Errors()) > 0 {
		return live, gone
	}

	return live, live
}

// compare keeps the listings that differ from the stored ones, and reports whether any does.
func (r *relisting) compare(list catalog.List, listings []*catalog.Listing, onlyLiveness bool) (differ bool, _ error) {
	ids := make([]string, len(listings))
	for i, listing := range listings {
		ids[i] = listing.ID
	}

	stored, err := r.tx.Catalog.Listings(list, ids)
	if err != nil {
		return false, err
	}

	memoryFull := len(r.changed) >= maxListingsInMemory && isItemList(list)

	var undated []*catalog.Listing

	for _, listing := range listings {
		before := stored[listing.ID]

		// Keep the datestamp. With the digest stored, rendering the item's pages will not change it either.
		if r.tx.Changes.Rebuilding && before.Live && listing.Live && before.Digest == "" {
			if err := r.tx.Catalog.SetDigest(list, listing.ID, listing.Digest); err != nil {
				return false, err
			}

			continue
		}

		sameLiveness := before.Live == listing.Live
		if sameLiveness && (!listing.Live || onlyLiveness || before.Digest == listing.Digest) {
			continue
		}

		differ = true
		listing.List = list

		if memoryFull && sameLiveness && before.EmbargoUntil == listing.EmbargoUntil {
			undated = append(undated, listing)
			r.undated = true
		} else {
			r.changed[listingKey{list, listing.ID}] = listing
		}
	}

	return differ, r.tx.Catalog.SaveUndatedListings(undated)
}

func digestOf(parts ...any) string {
	hash := sha256.New()
	_ = json.NewEncoder(hash).Encode(parts) // these are plain values

	return hex.EncodeToString(hash.Sum(nil)[:16])
}
