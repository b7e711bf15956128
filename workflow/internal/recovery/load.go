package recovery

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/deliver"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/describe"
)

// putAll loads objects into the catalogue as the archive has them.
func (r *rebuilder) putAll(tx *core.Tx, loaded []*archive.Loaded) error {
	var related []*archive.Loaded

	for _, l := range loaded {
		wanted, err := r.shouldLoad(tx, l)
		if err != nil {
			return err
		}

		if !wanted {
			continue
		}

		if err := r.put(tx, l); err != nil {
			return fmt.Errorf("putting %s in the catalogue: %w", l.Subject, err)
		}

		if l.Doubt != "" {
			r.problem("%s: %s", l.Subject, l.Doubt)
		}

		kind, _ := l.Subject.Split()
		r.result.Read[kind]++
		if l.Record != nil {
			related = append(related, l)
		}

		r.loaded = append(r.loaded, l.Subject)
	}

	for _, l := range related {
		if err := tx.Catalog.PutRelations(l.Record.ID, l.Relations); err != nil {
			return fmt.Errorf("putting the relations of %s in the catalogue: %w", l.Subject, err)
		}
	}

	return nil
}

// shouldLoad reports whether an object can go into the catalogue, and is no older than what that has.
func (r *rebuilder) shouldLoad(tx *core.Tx, l *archive.Loaded) (bool, error) {
	if id := l.Collection(); id != "" {
		_, err := tx.Catalog.Record(id)
		if errors.Is(err, core.ErrNotFound) {
			r.problem("%s was left out, because its collection %s is not in the archive", l.Subject, id)

			return false, nil
		}

		if err != nil {
			return false, err
		}
	}

	if r.fromEmpty {
		return true, nil
	}

	known, err := tx.Catalog.Object(l.Subject)
	if core.UnlessNotFound(err) != nil {
		return false, err
	}

	events, err := tx.Catalog.Events(l.Subject)
	if err != nil {
		return false, err
	}

	shared := min(len(events), len(l.Events))
	agree := shared == 0 || events[shared-1].Hash == l.Events[shared-1].Hash

	switch {
	case !agree && l.Item != nil && l.Item.Status == record.Purged:
		return true, nil
	case !agree && events[0].Type == record.EventPurged:
		return false, purgeAgain(tx, l.Subject, events)
	case !agree:
		r.problem("%s has another history in the archive than in the database, and was left as the database has it", l.Subject)
	case len(known.Inventories) > len(l.Inventories):
		r.problem("the archive lacks version %d of %s; give a store that has it as --replica, and run `platen audit --repair`",
			len(known.Inventories), l.Subject)
	default:
		return len(l.Events) >= len(events), nil
	}

	return false, nil
}

// purgeAgain has a tombstone replace what a store still holds of its item.
func purgeAgain(tx *core.Tx, subject record.Subject, events []record.Event) error {
	revisions, err := tx.Catalog.Revisions(subject)

	if err != nil {
		return err
	}

	if err := tx.Catalog.Restart(subject); err != nil {
		return err
	}

	return tx.Catalog.PutHistory(subject, revisions, events)
}

func (r *rebuilder) put(tx *core.Tx, l *archive.Loaded) error {
	if err := tx.Catalog.PutObject(l.Subject, len(l.Events), l.Inventories, tx.MainStore); err != nil {
		return err
	}

	if err := tx.Catalog.PutHistory(l.Subject, l.Revisions, l.Events); err != nil {
		return err
	}

	switch {
	case l.Item != nil:
		return putItem(tx, l)
	case l.Record != nil:
		r.trackContext(l)

		return putRecord(tx, l)
	case l.Batch != nil:
		r.batches[l.Batch.ID] = !l.Batch.FinishedAt.IsZero()

		return putBatch(tx, l)
	case l.Edit != nil:
		return tx.Catalog.PutBulkEdit(l.Edit.BulkEdit, l.Edit.Revisions)
	case l.Vocabulary != nil:
		r.trackLastEvent(catalog.Outdating{Linked: true, Past: true}, l.Events, record.EventEdited)

		return putVocabulary(tx, l)
	default:
		r.trackLastEvent(catalog.Outdating{Past: true}, l.Events, record.EventMoved)

		return tx.ReplaceArchivedSettings(l.Settings)
	}
}

func putRecord(tx *core.Tx, l *archive.Loaded) error {
	if err := tx.Catalog.PutRecord(l.Record); err != nil {
		return err
	}

	return tx.Catalog.PutListings(l.Record.ID, "", l.Listings)
}

func putBatch(tx *core.Tx, l *archive.Loaded) error {
	if err := tx.Catalog.SaveBatch(l.Batch); err != nil {
		return err
	}

	if err := tx.Catalog.PutArrivals(l.Batch.ID, l.Arrivals); err != nil {
		return err
	}

	if err := tx.Catalog.SetFindings(l.Batch.ID, l.Findings); err != nil {
		return err
	}

	return tx.Catalog.PutAttachments(slices.Concat(l.Attachments, l.Unplaced))
}

func putItem(tx *core.Tx, l *archive.Loaded) error {
	if err := tx.Catalog.PutItem(l.Item, l.Files, l.Attachments); err != nil {
		return err
	}

	if err := tx.Catalog.PutListings(l.Item.ID, l.Item.Collection, l.Listings); err != nil {
		return err
	}

	if len(l.Files) == 0 {
		return nil
	}

	return describe.IndexFiles(tx, l.Item)
}

func putVocabulary(tx *core.Tx, l *archive.Loaded) error {
	if err := tx.Catalog.PutTerms(l.Vocabulary.ID, l.Terms.Former); err != nil {
		return err
	} else if l.Vocabulary.Deleted {
		return tx.Catalog.DeleteVocabulary(l.Vocabulary.ID)
	}

	return tx.Catalog.SaveVocabulary(l.Vocabulary.Vocabulary, l.Terms.Offered)
}

// trackContext keeps the time at which a collection last changed the output of its items, which their own objects do not record.
func (r *rebuilder) trackContext(l *archive.Loaded) {
	outdating := catalog.Outdating{Physical: l.Record.ID, Past: true}
	if l.Record.Type == record.DigitalCollection {
		outdating = catalog.Outdating{Collection: l.Record.ID, Past: true}
	}

	for _, listing := range l.Listings {
		if catalog.List(listing.List) == catalog.Contexts {
			r.outdated[outdating] = listing.ChangedAt
		}
	}
}

// trackLastEvent does the same for the last event of a type.
func (r *rebuilder) trackLastEvent(outdating catalog.Outdating, events []record.Event, kind record.EventType) {
	for _, event := range events {
		if event.Type == kind && event.At.After(r.outdated[outdating]) {
			r.outdated[outdating] = event.At
		}
	}
}

// relistAll keeps each archived datestamp, unless the output is known to have changed since.
func (r *rebuilder) relistAll(ctx context.Context) error {
	err := r.env.Catalog.UpdateAlone(ctx, func(tx *catalog.Tx) error {
		for outdating, at := range r.outdated {
			if err := tx.Outdate(outdating, at); err != nil {
				return err
			}
		}

		return nil
	})
	if err != nil {
		return fmt.Errorf("restoring the datestamps: %w", err)
	}

	for some := range slices.Chunk(r.loaded, 10*loadedAtOnce) {
		err := core.UpdateAloneAsSystem(ctx, r.env, func(tx *core.Tx) error {
			tx.Changes.Rebuilding = true

			for _, subject := range some {
				tx.Touch(subject)
			}

			return nil
		})
		if err != nil {
			return fmt.Errorf("rebuilding the lists for harvesters: %w", err)
		}
	}

	return nil
}

// queueUnfinished queues a job for all that waits for one. Jobs are idempotent, so one that is queued already does no harm.
func queueUnfinished(tx *core.Tx) error {
	outOfDate, err := tx.Catalog.ObjectsBehind()
	if err != nil {
		return err
	}

	if err := tx.QueueArchiving(outOfDate); err != nil {
		return err
	}

	unrendered, err := tx.Catalog.FilesToDraw()
	if err != nil {
		return err
	}

	for _, id := range unrendered {
		if err := tx.Enqueue(derivative.Job{File: id}); err != nil {
			return err
		}
	}

	batches, err := tx.Catalog.UnfinishedBatches(catalog.Reach{All: true})
	if err != nil {
		return err
	}

	for _, b := range batches {
		if err := resumeBatch(tx, b); err != nil {
			return fmt.Errorf("resuming batch %s: %w", b.ID, err)
		}
	}

	return nil
}

func resumeBatch(tx *core.Tx, b *record.Batch) error {
	review := b.StepOfKind(record.Review)

	switch {
	case b.ClosedAt.IsZero() && b.Package != nil:
		return tx.Enqueue(deliver.UnpackJob{Batch: b.ID})
	case b.ClosedAt.IsZero():
		return nil
	case b.CheckedAt.IsZero():
		return tx.Enqueue(batch.CheckJob{Batch: b.ID})
	case review == nil || review.State == record.StepDone:
		return nil
	}

	// The review sample is not archived; select it again.
	findings, err := tx.Catalog.Findings(b.ID)
	if err != nil {
		return err
	}

	return batch.SelectSample(tx, b.ID, review.Sample, findings)
}
