package workflow

import (
	"context"
	"errors"
	"strings"

	"github.com/riverqueue/river"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// Purge is what came of purging an item.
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

func (eraseJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: archiveQueue} }

// PurgeItem destroys an item in every store: its masters, attachments, derivatives,
// description and history. A tombstone stays, with who did it, when and why.
func (s *Service) PurgeItem(ctx context.Context, by account.User, id, reason string) (Purge, error) {
	reason = strings.TrimSpace(reason)

	if err := errors.Join(CheckAdministrator(by), refuse("The item cannot be purged", checkReason(reason))); err != nil {
		return Purge{}, err
	}

	erase, err := s.entomb(ctx, by, id, reason)
	if err != nil {
		return Purge{}, err
	}

	// Jobs would see to all of this. Doing it now lets the answer say that it is done.
	subject, result := record.SubjectOfItem(id), Purge{Item: id, Files: len(erase.Files), Pending: []string{}}

	_, errArchiving := s.archiveNow(ctx, subject)
	if err := errors.Join(errArchiving, s.erase(ctx, erase)); err != nil {
		s.log.Warn("a purge will be finished later", "item", id, "error", err)
		result.Pending = append(result.Pending, s.keepers[0].name)
	}

	for _, k := range s.replicas() {
		if _, err := s.contact(ctx, k); err != nil || errArchiving != nil || s.fill(ctx, k, subject) != nil {
			result.Pending = append(result.Pending, k.name)
		}
	}

	stores, err := view(ctx, s, system(), (*session).storeStates)
	for _, store := range stores {
		if store.Role == UnusedStore {
			result.Pending = append(result.Pending, store.Name)
		}
	}

	return result, err
}

// entomb leaves only the tombstone in the catalogue, as an object that has no version yet.
func (s *Service) entomb(ctx context.Context, by account.User, id, reason string) (eraseJob, error) {
	subject := record.SubjectOfItem(id)

	ctx, release, err := s.holdAllCopies(ctx, subject)
	if err != nil {
		return eraseJob{}, err
	}
	defer release()

	return updateAlone(ctx, s, by, Edit{}, func(s *session) (erase eraseJob, _ error) {
		item, err := s.tx.Item(id)
		if err != nil {
			return erase, err
		} else if item.Status == record.Purged {
			return erase, fail(ErrGone, "item %s has been purged already", id)
		}

		files, errFiles := s.tx.Files(item)
		attachments, errAttachments := s.tx.Attachments(subject)

		if err := errors.Join(errFiles, errAttachments, s.touchIllustrated(item)); err != nil {
			return erase, err
		}

		erase.Item = id
		for _, file := range files {
			erase.Files = append(erase.Files, file.ID)
		}

		for _, attachment := range attachments {
			erase.Files = append(erase.Files, attachment.ID)
		}

		return erase, errors.Join(s.leaveTombstone(item, reason), s.queue.Add(s.tx.DB(), erase), s.checkBatchesOf(files))
	})
}

// touchIllustrated has the records that show one of the item's pages looked at, while it is still known which those are.
func (s *session) touchIllustrated(item *record.Item) error {
	illustrated, err := s.tx.IllustratedRecords([]string{item.ID})
	for _, id := range illustrated {
		s.touch(record.SubjectOfRecord(id))
	}

	return err
}

func (s *session) leaveTombstone(item *record.Item, reason string) error {
	tombstone := &record.Item{
		ID: item.ID, Collection: item.Collection, Status: record.Purged, Revision: item.Revision, Fields: record.Fields{}, CreatedAt: item.CreatedAt,
	}

	return s.tx.Shredding(func() error {
		if err := errors.Join(s.tx.DeleteFiles(item.ID), s.tx.Restart(item.Subject())); err != nil {
			return err
		}

		return s.saveItem(tombstone, record.EventPurged, reason)
	})
}

// checkBatchesOf lets the batches that were waiting for some files go on without them.
func (s *session) checkBatchesOf(files []*record.File) (err error) {
	for _, id := range batchesFollowed(files) {
		err = errors.Join(err, s.checkAgain(id))
	}

	return err
}

func (s *session) isPurged(subject record.Subject) (bool, error) {
	kind, id := subject.Split()
	if kind != record.ItemKind {
		return false, nil
	}

	item, err := s.tx.Item(id)

	return err == nil && item.Status == record.Purged, err
}

func (s *Service) workErase(ctx context.Context, job *river.Job[eraseJob]) error {
	return s.erase(ctx, job.Args)
}

func (s *Service) erase(ctx context.Context, job eraseJob) error {
	for _, id := range job.Files {
		// A drawing that is under way would put its pyramids back.
		release, err := s.db.Lock(ctx, drawLock(id))
		if err != nil {
			return err
		}

		err = errors.Join(s.store.DeleteAll(ctx, archive.DerivativesKey(id)), s.store.Delete(ctx, archive.IncomingKey(id)))

		if release(); err != nil {
			return err
		}
	}

	return nil
}
