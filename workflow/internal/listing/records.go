package listing

import (
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/describe"
)

// compareRecords compares the touched records, those whose output can depend on them, and the others.
func (r *relisting) compareRecords(touched, others []string) error {
	dependants, err := describe.Dependants(r.tx, touched)
	if err != nil {
		return err
	}

	for id := range dependants {
		if err := r.compareContext(id); err != nil {
			return err
		}

		others = append(others, id)
	}

	for _, id := range others {
		if err := r.compareRecord(id); err != nil {
			return err
		}
	}

	return nil
}

func (r *relisting) compareRecord(id string) error {
	stored, err := r.tx.Catalog.Record(id)
	if err != nil {
		return err
	}

	listing := &catalog.Listing{ID: id, Digest: goneDigest, Live: stored.Status == record.Published}

	if listing.Live {
		entry, err := describe.PublicEntry(r.tx.Anonymous(), stored)
		if err != nil {
			return err
		}

		listing.Digest = entryDigest(entry)
	}

	_, err = r.compare(catalog.List(stored.Type), []*catalog.Listing{listing}, false)

	return err
}

// entryDigest covers a record, and as much of its related records as its output shows.
func entryDigest(entry record.Entry) string {
	parts := []any{entry.Record, entry.Illustrations}
	for _, link := range entry.Links {
		parts = append(parts, link.Relation, link.Other.Title())
	}

	return digestOf(parts...)
}

// compareContext outdates the items of a digital or physical collection, if what it adds to their output has changed.
func (r *relisting) compareContext(id string) error {
	stored, err := r.tx.Catalog.Record(id)
	if err != nil {
		return err
	}

	switch stored.Type {
	case record.PhysicalCollection:
		_, err := r.outdateIfChanged(id, describe.PublicName(stored), catalog.Outdating{Physical: id})

		return err
	case record.DigitalCollection:
		return r.compareCollectionContext(id)
	default:
		return nil
	}
}

func (r *relisting) compareCollectionContext(id string) error {
	d, err := describe.For(r.tx, id)
	if err != nil {
		return err
	}

	changed, err := r.outdateIfChanged(id, d.OutputContext(), catalog.Outdating{Collection: id})
	if err != nil || !changed {
		return err
	}

	// Unless the profile demands valid EDM, the change may have made an item's EDM valid or invalid.
	uncertain, err := r.tx.Catalog.PublishedIDs(id, d.Profile.Europeana)
	if err != nil {
		return err
	}

	return r.compareItems(uncertain, true)
}

func (r *relisting) outdateIfChanged(id string, outputContext any, items catalog.Outdating) (bool, error) {
	changed, err := r.compare(catalog.Contexts, []*catalog.Listing{{ID: id, Live: true, Digest: digestOf(outputContext)}}, false)
	if err != nil || !changed {
		return false, err
	}

	r.tx.Outdate(items)

	return true, nil
}
