package workflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
)

// Receipt acknowledges a master. When it is returned, the bytes, the row, the
// event and the follow-up jobs are all durable.
type Receipt struct {
	File *record.File
	Item *record.Item

	// Repeat means that the item already had these bytes under this name.
	// File is then the earlier one, and nothing was stored.
	Repeat bool
}

// placement says where a staged file is to go, and on what terms.
type placement struct {
	shown    string // the name for messages
	name     string
	declared record.Declared
	batch    string
	replace  bool
	wait     time.Duration // before the item is archived
}

// AddFile delivers one master to an item. The same name again is a new version.
func (s *Service) AddFile(
	ctx context.Context, by account.User, edit Edit, itemID, name string, declared record.Declared, upload Upload,
) (Receipt, error) {
	target := func(s *session) (*record.Item, error) {
		item, err := s.liveItem(itemID)
		if err != nil {
			return nil, err
		}

		if !by.Can(account.Read, item.Collection) && !by.Can(account.Deliver, item.Collection) {
			return nil, notFound("item", itemID)
		}

		return item, cmp.Or(s.require(account.Deliver, item.Collection), s.checkFresh(itemID, item.Revision))
	}

	if _, err := run(ctx, s, s.catalog.View, by, edit, target); err != nil {
		return Receipt{}, err
	}

	if err := ingest.CheckName(name); err != nil {
		return Receipt{}, refuseFile("bad-name", "%q %v", name, err)
	}

	declared, err := checkDeclared(declared)
	if err != nil {
		return Receipt{}, err
	}

	defer s.receiving.begin(itemID)()

	return s.receive(ctx, by, edit, upload, target, placement{shown: name, name: name, declared: declared, replace: true, wait: s.settle})
}

// AddToBatch delivers one master of a batch. Its path in the delivery says
// which item it belongs to, and that item is created if it is new.
func (s *Service) AddToBatch(ctx context.Context, by account.User, batchID, path string, upload Upload) (Receipt, error) {
	open := func(s *session) (*record.Batch, error) {
		batch, err := s.ownBatch(batchID)
		if err == nil && !batch.ClosedAt.IsZero() {
			err = fail(ErrConflict, "batch %s is closed; deliver %s in a new one", batchID, path)
		}

		return batch, err
	}

	batch, err := view(ctx, s, by, open)
	if err != nil {
		return Receipt{}, err
	}

	localID, name, err := ingest.Place(path)
	if err != nil {
		return Receipt{}, refuseFile("bad-name", "%q %v", path, err)
	}

	target := func(s *session) (*record.Item, error) {
		if _, err := open(s); err != nil {
			return nil, err
		}

		item, err := s.tx.ItemByLocalID(batch.Collection, localID)
		if errors.Is(err, ErrNotFound) {
			item = s.newItem(batch.Collection, localID)
			err = s.saveItem(item, record.EventCreated, "Created by batch "+batchID)
		}

		return item, err
	}

	return s.receive(ctx, by, Edit{}, upload, target, placement{
		shown: path, name: name, declared: batch.Declared, batch: batchID, replace: batch.Replace, wait: deliveryHold,
	})
}

// receive stores the bytes, and then enters them in one transaction.
func (s *Service) receive(
	ctx context.Context, by account.User, edit Edit, upload Upload, target func(*session) (*record.Item, error), p placement,
) (Receipt, error) {
	file, err := s.stage(ctx, p.shown, upload)
	if err != nil {
		return Receipt{}, err
	}

	entered := false

	receipt, err := update(ctx, s, by, edit, func(s *session) (Receipt, error) {
		item, err := target(s)
		if err != nil {
			return Receipt{}, err
		}

		receipt, err := s.enter(item, file, p)
		entered = err == nil && !receipt.Repeat

		return receipt, err
	})

	// If the commit itself failed it may still have happened, so the bytes stay.
	if !entered {
		s.discard(ctx, file)
	}

	return receipt, err
}

func (s *session) enter(item *record.Item, file *record.File, p placement) (Receipt, error) {
	versions, err := s.tx.Versions(item.ID, p.name)
	if err != nil {
		return Receipt{}, err
	}

	if earlier := repeated(versions, file, p.replace); earlier != nil && s.maySee(item, earlier) {
		// The delivery that brought it may have died, and be holding it back.
		if !earlier.Archived && earlier.Batch != p.batch {
			err = s.archiveIn(item.Subject(), s.settle)
		}

		return Receipt{File: earlier, Item: item, Repeat: true}, err
	}

	file.Item, file.Batch, file.Name, file.Version = item.ID, p.batch, p.name, len(versions)+1
	file.Declared, file.DeliveredBy, file.DeliveredAt = p.declared, s.by.ID, s.now

	event := record.Event{Type: record.EventIngested, File: file.ID, Detail: arrival(file)}

	if len(versions) > 0 && versions[len(versions)-1].Standing == record.Current {
		old := versions[len(versions)-1]
		if err := s.replace(item, old, p); err != nil {
			return Receipt{}, err
		}

		file.Producer = cmp.Or(file.Producer, old.Producer)
		event.Type, event.Detail = record.EventReplaced, fmt.Sprintf("%s, in place of file %s", event.Detail, old.ID)
	}

	if err := s.tx.AddFile(file); err != nil {
		return Receipt{}, err
	}

	if err := s.indexFiles(item, file); err != nil {
		return Receipt{}, err
	}

	if err := s.checkStillValid(item, p.shown+" was not taken"); err != nil {
		return Receipt{}, err
	}

	if err := s.noteUntil(item.Subject(), event, p.wait); err != nil {
		return Receipt{}, err
	}

	return Receipt{File: file, Item: item}, s.queue.Add(s.tx.DB(), drawJob{File: file.ID})
}

// repeated returns the version that has the same bytes, if the file brings
// nothing new. An old version counts unless the delivery asks to replace.
func repeated(versions []*record.File, file *record.File, replace bool) *record.File {
	for _, version := range slices.Backward(versions) {
		if version.SHA256 == file.SHA256 && (version.Standing == record.Current || !replace) {
			return version
		}
	}

	return nil
}

func (s *session) replace(item *record.Item, old *record.File, p placement) error {
	if old.DeliveredBy != s.by.ID && !s.by.Can(account.Describe, item.Collection) {
		return fail(ErrForbidden, "%s has the name of a file that someone else delivered; ask a librarian to replace it", p.shown)
	}

	if !p.replace {
		return fail(ErrConflict, "%s differs from the file of that name that its item already has; give --replace to store it as a new version", p.shown)
	}

	old.Standing, old.RetiredAt = record.Replaced, s.now

	return s.tx.Retire(old)
}

// checkStillValid refuses a change of files that would leave a published item
// invalid once its new pages are in place.
func (s *session) checkStillValid(item *record.Item, summary string) error {
	if item.Status != record.Published {
		return nil
	}

	files, err := s.tx.Files(item.ID)
	if err != nil {
		return err
	}

	for _, file := range files {
		if file.Preview.State == record.Received {
			file.Preview.State = record.Ready
		}
	}

	v, err := s.itemView(item, files)
	if err != nil {
		return err
	}

	return refuse(summary+", because its item is published and would be left invalid", v.Problems)
}

func arrival(file *record.File) string {
	detail := fmt.Sprintf("%s, version %d: %s of %d bytes, SHA-256 %s", file.Name, file.Version, file.Technical.Format, file.Size, file.SHA256)
	if file.Batch != "" {
		detail += ", in batch " + file.Batch
	}

	return detail
}
