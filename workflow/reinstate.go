package workflow

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// putAll enters objects in the catalogue as the archive has them.
func (r *rebuilder) putAll(s *session, loaded []*archive.Loaded) error {
	var related []*archive.Loaded

	for _, l := range loaded {
		if wanted, err := r.wants(s, l); err != nil {
			return err
		} else if !wanted {
			continue
		}

		if err := r.put(s, l); err != nil {
			return err
		}

		if l.Doubt != "" {
			r.problem("%s: %s", l.Subject, l.Doubt)
		}

		kind, _ := l.Subject.Split()
		if r.result.Read[kind]++; l.Record != nil {
			related = append(related, l)
		}
		r.loaded = append(r.loaded, l.Subject)
	}

	for _, l := range related {
		if err := s.tx.PutRelations(l.Record.ID, l.Relations); err != nil {
			return err
		}
	}

	return nil
}

// wants reports whether an object can go into the catalogue, and is no older than what that has.
func (r *rebuilder) wants(s *session, l *archive.Loaded) (bool, error) {
	if id := l.Collection(); id != "" {
		if _, err := s.tx.Record(id); errors.Is(err, ErrNotFound) {
			r.problem("%s was left out, because its collection %s is not in the archive", l.Subject, id)

			return false, nil
		} else if err != nil {
			return false, err
		}
	}

	if r.whole {
		return true, nil
	}

	known, errKnown := s.tx.Object(l.Subject)
	events, errEvents := s.tx.Events(l.Subject)

	if err := cmp.Or(unlessNotFound(errKnown), errEvents); err != nil {
		return false, err
	}

	shared := min(len(events), len(l.Events))
	agree := shared == 0 || events[shared-1].Hash == l.Events[shared-1].Hash

	switch {
	case !agree && l.Item != nil && l.Item.Status == record.Purged:
		return true, nil
	case !agree && events[0].Type == record.EventPurged:
		return false, s.purgeAgain(l.Subject, events)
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
func (s *session) purgeAgain(subject record.Subject, events []record.Event) error {
	revisions, err := s.tx.Revisions(subject)

	return cmp.Or(err, s.tx.Restart(subject), s.tx.PutHistory(subject, revisions, events))
}

func (r *rebuilder) put(s *session, l *archive.Loaded) error {
	err := cmp.Or(s.tx.PutObject(l.Subject, len(l.Events), l.Inventories, s.archive.String()), s.tx.PutHistory(l.Subject, l.Revisions, l.Events))

	switch {
	case err != nil:
		return err
	case l.Item != nil:
		return s.putItem(l)
	case l.Record != nil:
		r.noteContext(l)

		return cmp.Or(s.tx.PutRecord(l.Record), s.tx.PutListings(l.Record.ID, "", l.Listings))
	case l.Batch != nil:
		r.batches[l.Batch.ID] = !l.Batch.FinishedAt.IsZero()

		return cmp.Or(s.tx.SaveBatch(l.Batch), s.tx.PutArrivals(l.Batch.ID, l.Arrivals), s.tx.SetFindings(l.Batch.ID, l.Findings),
			s.tx.PutAttachments(slices.Concat(l.Attachments, l.Unplaced)))
	case l.Edit != nil:
		return s.tx.PutBulkEdit(l.Edit.BulkEdit, l.Edit.Revisions)
	case l.Vocabulary != nil:
		r.noteLast(catalog.Outdating{Linked: true, Past: true}, l.Events, record.EventEdited)

		return s.putVocabulary(l)
	default:
		r.noteLast(catalog.Outdating{Past: true}, l.Events, record.EventMoved)

		return s.putSettings(l.Settings)
	}
}

func (s *session) putItem(l *archive.Loaded) error {
	if err := cmp.Or(s.tx.PutItem(l.Item, l.Files, l.Attachments), s.tx.PutListings(l.Item.ID, l.Item.Collection, l.Listings)); err != nil ||
		len(l.Files) == 0 {
		return err
	}

	return s.indexFiles(l.Item)
}

func (s *session) putVocabulary(l *archive.Loaded) error {
	if err := s.tx.PutTerms(l.Vocabulary.ID, l.Terms.Former); err != nil {
		return err
	} else if l.Vocabulary.Deleted {
		return s.tx.DeleteVocabulary(l.Vocabulary.ID)
	}

	return s.tx.SaveVocabulary(l.Vocabulary.Vocabulary, l.Terms.Offered)
}

// noteContext remembers when a collection last changed the output of its items, which their own objects do not tell.
func (r *rebuilder) noteContext(l *archive.Loaded) {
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

// noteLast does the same for the last event of a type.
func (r *rebuilder) noteLast(outdating catalog.Outdating, events []record.Event, kind record.EventType) {
	for _, event := range events {
		if event.Type == kind && event.At.After(r.outdated[outdating]) {
			r.outdated[outdating] = event.At
		}
	}
}

// relistAll keeps each archived datestamp, unless the output is known to have changed since.
func (r *rebuilder) relistAll(ctx context.Context) error {
	err := r.catalog.UpdateAlone(ctx, func(tx *catalog.Tx) (err error) {
		for outdating, at := range r.outdated {
			err = cmp.Or(err, tx.Outdate(outdating, at))
		}

		return err
	})

	for some := range slices.Chunk(r.loaded, 10*loadedAtOnce) {
		if err != nil {
			break
		}

		_, err = updateAlone(ctx, r.Service, system(), Edit{}, func(s *session) (int, error) {
			s.lists.rebuilding = true
			for _, subject := range some {
				s.touch(subject)
			}

			return len(some), nil
		})
	}

	return err
}

// queueUnfinished queues a job for all that waits for one. Jobs are idempotent, so one that is queued already does no harm.
func (s *session) queueUnfinished() error {
	behind, errBehind := s.tx.ObjectsBehind()
	undrawn, errUndrawn := s.tx.FilesToDraw()
	batches, errBatches := s.tx.UnfinishedBatches(catalog.Reach{All: true})

	err := cmp.Or(errBehind, errUndrawn, errBatches)

	for some := range slices.Chunk(behind, objectsPerJob) {
		err = cmp.Or(err, s.queue.Add(s.tx.DB(), archiveJob{Subjects: some}))
	}

	for _, id := range undrawn {
		err = cmp.Or(err, s.queue.Add(s.tx.DB(), drawJob{File: id}))
	}

	for _, batch := range batches {
		err = cmp.Or(err, s.resumeBatch(batch))
	}

	return err
}

func (s *session) resumeBatch(batch *record.Batch) error {
	review := batch.StepOfKind(record.Review)

	switch {
	case batch.ClosedAt.IsZero() && batch.Package != nil:
		return s.queue.Add(s.tx.DB(), unpackJob{Batch: batch.ID})
	case batch.ClosedAt.IsZero():
		return nil
	case batch.CheckedAt.IsZero():
		return s.queue.Add(s.tx.DB(), checkJob{Batch: batch.ID})
	case review == nil || review.State == record.StepDone:
		return nil
	}

	// Being drawn for the sample puts no file's object behind, so the lot may have to be drawn again.
	findings, err := s.tx.Findings(batch.ID)

	return cmp.Or(err, s.drawSample(batch.ID, review.Sample, findings))
}
