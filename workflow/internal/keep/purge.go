package keep

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/riverqueue/river"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/describe"
)

// Purge is the outcome of purging an item.
type Purge struct {
	Item    string   `json:"item"`
	Files   int      `json:"files" doc:"Masters and attachments that it had"`
	Pending []string `json:"pending" nullable:"false" doc:"Stores that could not be reached; each is purged when it is next in use"`
}

// eraseJob removes what a purged item's files have left outside its object.
type eraseJob struct {
	Item  string   `json:"item"`
	Files []string `json:"files"`
}

func (eraseJob) Kind() string { return "erase" }

func (eraseJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: core.ArchiveQueue} }

// PurgeItem destroys an item in every store: its masters, attachments, derivatives,
// description and history. A tombstone stays, with who did it, when and why.
func (s *Service) PurgeItem(ctx context.Context, by account.User, id, reason string) (Purge, error) {
	reason = strings.TrimSpace(reason)

	if err := core.CheckAdministrator(by); err != nil {
		return Purge{}, err
	}

	if err := core.Refuse("The item cannot be purged", core.CheckReason(reason)); err != nil {
		return Purge{}, err
	}

	erase, err := s.markPurged(ctx, by, id, reason)
	if err != nil {
		return Purge{}, err
	}

	// The queued jobs would do all of this. Doing it now lets the answer say that it is done.
	subject := record.SubjectOfItem(id)
	result := Purge{Item: id, Files: len(erase.Files), Pending: []string{}}

	_, errArchiving := s.archiveNow(ctx, subject)
	errErasing := s.erase(ctx, erase)

	if err := errors.Join(errArchiving, errErasing); err != nil {
		s.env.Log.Warn("a purge will be finished later", "item", id, "error", err)
		result.Pending = append(result.Pending, s.stores.main().name)
	}

	for _, loc := range s.stores.replicas() {
		if _, err := s.stores.contact(ctx, loc); err != nil || errArchiving != nil {
			result.Pending = append(result.Pending, loc.name)

			continue
		}

		if err := s.stores.fill(ctx, loc, subject); err != nil {
			result.Pending = append(result.Pending, loc.name)
		}
	}

	stores, err := core.View(ctx, s.env, core.System(), s.stores.storeStates)
	if err != nil {
		return result, err
	}
	for _, store := range stores {
		if store.Role == UnusedStore {
			result.Pending = append(result.Pending, store.Name)
		}
	}

	return result, nil
}

// markPurged leaves only the tombstone in the catalogue, as an object that has no version yet.
func (s *Service) markPurged(ctx context.Context, by account.User, id, reason string) (eraseJob, error) {
	subject := record.SubjectOfItem(id)

	ctx, release, err := s.stores.lockAllCopies(ctx, subject)
	if err != nil {
		return eraseJob{}, err
	}
	defer release()

	return core.UpdateAlone(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (erase eraseJob, _ error) {
		item, err := tx.Catalog.Item(id)
		if err != nil {
			return erase, err
		}

		if item.Status == record.Purged {
			return erase, core.Fail(core.ErrGone, "item %s has been purged already", id)
		}

		files, err := tx.Catalog.Files(item)
		if err != nil {
			return erase, err
		}

		attachments, err := tx.Catalog.Attachments(subject)
		if err != nil {
			return erase, err
		}

		if err := touchIllustrated(tx, item); err != nil {
			return erase, err
		}

		erase.Item = id
		for _, file := range files {
			erase.Files = append(erase.Files, file.ID)
		}

		for _, attachment := range attachments {
			erase.Files = append(erase.Files, attachment.ID)
		}

		if err := leaveTombstone(tx, item, reason); err != nil {
			return erase, err
		}

		if err := tx.Enqueue(erase); err != nil {
			return erase, err
		}

		return erase, checkBatchesOf(tx, files)
	})
}

// touchIllustrated marks the records that show one of the item's pages as changed, while it is still known which those are.
func touchIllustrated(tx *core.Tx, item *record.Item) error {
	illustrated, err := tx.Catalog.IllustratedRecords([]string{item.ID})
	if err != nil {
		return err
	}

	for _, id := range illustrated {
		tx.Touch(record.SubjectOfRecord(id))
	}

	return nil
}

func leaveTombstone(tx *core.Tx, item *record.Item, reason string) error {
	tombstone := &record.Item{
		ID: item.ID, Collection: item.Collection, Status: record.Purged, Revision: item.Revision, Fields: record.Fields{}, CreatedAt: item.CreatedAt,
	}

	return tx.Catalog.Shredding(func() error {
		if err := tx.Catalog.DeleteFiles(item.ID); err != nil {
			return err
		}

		if err := tx.Catalog.Restart(item.Subject()); err != nil {
			return err
		}

		return tx.ReviseItem(tombstone, record.EventPurged, reason)
	})
}

// checkBatchesOf lets the batches that were waiting for some files continue without them.
func checkBatchesOf(tx *core.Tx, files []*record.File) error {
	for _, id := range describe.BatchesFollowed(files) {
		if err := batch.CheckAgain(tx, id); err != nil {
			return err
		}
	}

	return nil
}

func isPurged(tx *core.Tx, subject record.Subject) (bool, error) {
	kind, id := subject.Split()
	if kind != record.ItemKind {
		return false, nil
	}

	item, err := tx.Catalog.Item(id)

	if err != nil {
		return false, err
	}

	return item.Status == record.Purged, nil
}

func (s *Service) workErase(ctx context.Context, job *river.Job[eraseJob]) error {
	return s.erase(ctx, job.Args)
}

func (s *Service) erase(ctx context.Context, job eraseJob) error {
	for _, id := range job.Files {
		if err := s.eraseFile(ctx, id); err != nil {
			return fmt.Errorf("erasing file %s of the purged item %s: %w", id, job.Item, err)
		}
	}

	return nil
}

// eraseFile removes a file's pyramids and its incoming copy. It tries each even if the other fails.
func (s *Service) eraseFile(ctx context.Context, id string) error {
	// A render that is under way would put the pyramids back.
	release, err := s.env.DB.Lock(ctx, derivative.LockName(id))
	if err != nil {
		return err
	}
	defer release()

	errPyramids := s.env.Store.DeleteAll(ctx, archive.DerivativesKey(id))
	errIncoming := s.env.Store.Delete(ctx, archive.IncomingKey(id))

	return errors.Join(errPyramids, errIncoming)
}
