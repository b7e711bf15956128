package workflow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river"
	"golang.org/x/sync/errgroup"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	archiveQueue  = "archive"
	objectsPerJob = 50
)

// archiveJob brings objects up to date. The change that puts an object behind
// queues it, and it does not end while the object is still behind.
type archiveJob struct {
	Subjects []record.Subject `json:"subjects"`
}

func (archiveJob) Kind() string { return "archive" }

// InsertOpts lets a delivery or a single edit pass a large import.
func (j archiveJob) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: archiveQueue, Priority: min(len(j.Subjects), 2)}
}

// archiveIn cuts short the wait of an object that is being held back.
func (s *session) archiveIn(subject record.Subject, wait time.Duration) error {
	if err := s.tx.SetObjectDue(subject, s.now.Add(wait)); err != nil {
		return err
	}

	return s.queue.Add(s.tx.DB(), archiveJob{Subjects: []record.Subject{subject}})
}

func (s *Service) workArchive(ctx context.Context, job *river.Job[archiveJob]) error {
	var (
		waits []time.Duration
		errs  []error
	)

	// One object that cannot be written does not hold up the others.
	for _, subject := range job.Args.Subjects {
		if len(job.Args.Subjects) == objectsPerJob {
			s.readers.giveWay(ctx)
		}

		wait, err := s.archiveIfDue(ctx, subject)
		if errs = append(errs, err); wait > 0 {
			waits = append(waits, wait)
		}
	}

	if err := errors.Join(errs...); err != nil || len(waits) == 0 {
		return err
	}

	return river.JobSnooze(slices.Min(waits))
}

// archiveIfDue returns how long to wait before looking again, or 0 if the object is up to date.
func (s *Service) archiveIfDue(ctx context.Context, subject record.Subject) (time.Duration, error) {
	object, err := view(ctx, s, system(), func(s *session) (catalog.Object, error) { return s.tx.Object(subject) })
	if err != nil || !object.Behind() {
		return 0, err
	}

	if wait := time.Until(object.Due); wait > 0 {
		return wait, nil
	}

	if kind, id := subject.Split(); kind == record.ItemKind && s.receiving.busy(id) {
		return s.settle, nil
	}

	if object, err = s.archiveNow(ctx, subject); err != nil || !object.Behind() {
		return 0, err
	}

	return s.settle, nil
}

// Backlog returns the subjects with events that the archive lacks.
func (s *Service) Backlog(ctx context.Context) ([]record.Subject, error) {
	return view(ctx, s, system(), func(s *session) ([]record.Subject, error) { return s.tx.ObjectsBehind() })
}

// drain archives everything that is waiting, whether or not it is due, and the receipts of open batches as they stand.
func (s *Service) drain(ctx context.Context) error {
	waiting, err := update(ctx, s, system(), Edit{}, func(s *session) ([]record.Subject, error) {
		open, err := s.tx.OpenBatches()
		for _, batch := range open {
			err = cmp.Or(err, s.mark(batch.Subject()))
		}

		behind, errBehind := s.tx.ObjectsBehind()
		marked, errMarked := s.tx.ObjectsMarked(s.now.Add(Expiry))

		return append(behind, marked...), cmp.Or(err, errBehind, errMarked)
	})
	if err != nil {
		return err
	}

	if len(waiting) > objectsPerJob {
		s.log.Info("archiving what waits before stopping; a second signal leaves it for the next start", "objects", len(waiting))
	}

	return s.archiveAll(ctx, waiting)
}

// archiveMarked archives the changes that no event has taken along.
func (s *Service) archiveMarked(ctx context.Context, now time.Time) error {
	marked, err := view(ctx, s, system(), func(s *session) ([]record.Subject, error) { return s.tx.ObjectsMarked(now) })

	return cmp.Or(err, s.archiveAll(ctx, marked))
}

// archiveAll passes over an object that is damaged, and gives up when the store or the database fails.
func (s *Service) archiveAll(ctx context.Context, subjects []record.Subject) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(archiveWorkers)

	for _, subject := range subjects {
		workers.Go(func() error {
			_, err := s.archiveNow(ctx, subject)
			if errors.Is(err, archive.ErrDamaged) {
				s.log.Warn("an object cannot be archived", "error", err)

				return nil
			}

			return err
		})
	}

	return workers.Wait()
}

// pending is an object's next version, as the catalogue stood at one moment.
type pending struct {
	object  catalog.Object
	version archive.Version
	purged  bool

	// Those that are not yet archived.
	files       []*record.File
	attachments []*record.Attachment
}

// archiveLock is held to change an object in the main store.
func archiveLock(subject record.Subject) string { return "archive " + string(subject) }

// archiveNow commits a version, and returns the state of the object after it.
func (s *Service) archiveNow(ctx context.Context, subject record.Subject) (catalog.Object, error) {
	ctx, release, err := s.db.Hold(ctx, archiveLock(subject))
	if err != nil {
		return catalog.Object{}, err
	}
	defer release()

	next, err := view(ctx, s, system(), func(s *session) (pending, error) { return s.nextVersion(subject) })
	if err != nil || !next.object.Outdated() {
		return next.object, err
	}

	committed, err := s.commit(ctx, next)
	if err != nil {
		return next.object, err
	}

	object, err := update(ctx, s, system(), Edit{}, func(s *session) (catalog.Object, error) { return s.enterArchived(next, committed) })
	if err != nil {
		return object, err
	}

	s.routine.add(archive.Archived, s.archive.String(), committed.Ledger)

	// Only now does nothing refer to the incoming copies.
	for _, file := range next.files {
		s.discard(ctx, file.ID)
	}

	for _, attachment := range next.attachments {
		s.discard(ctx, attachment.ID)
	}

	return object, nil
}

func (s *Service) commit(ctx context.Context, next pending) (archive.Committed, error) {
	if next.purged && len(next.version.Inventories) == 0 {
		if err := s.archive.Erase(ctx, next.version.Subject); err != nil {
			return archive.Committed{}, err
		}
	}

	committed, err := s.archive.Commit(ctx, next.version)
	if errors.Is(err, archive.ErrDamaged) {
		err = errors.Join(err, s.catalog.Update(ctx, func(tx *catalog.Tx) error {
			return tx.Suspect(s.archive.String(), next.version.Subject, time.Now())
		}))
	}

	return committed, err
}

func (s *session) enterArchived(next pending, committed archive.Committed) (catalog.Object, error) {
	subject := next.version.Subject

	// Every writer locks the item first, so none can deadlock with another.
	if kind, id := subject.Split(); kind == record.ItemKind {
		if _, err := s.tx.Item(id); err != nil {
			return catalog.Object{}, err
		}
	}

	var err error

	enter := func(set func(id, key string) error, id, name, sha256 string) {
		if err == nil && committed.Keys[sha256] == "" {
			err = fmt.Errorf("version %d of %s does not hold %s", len(committed.Inventories), subject, name)
		} else if err == nil {
			err = set(id, committed.Keys[sha256])
		}
	}

	for _, file := range next.files {
		enter(s.tx.SetArchived, file.ID, file.Name, file.SHA256)
	}

	for _, attachment := range next.attachments {
		enter(s.tx.SetAttachmentArchived, attachment.ID, attachment.Name, attachment.SHA256)
	}

	if err != nil {
		return catalog.Object{}, err
	}

	next.object.Inventories = committed.Inventories
	if err := s.tx.SetObjectArchived(subject, next.object, s.archive.String(), s.now); err != nil {
		return catalog.Object{}, err
	}

	return s.tx.Object(subject)
}

func (s *session) nextVersion(subject record.Subject) (next pending, err error) {
	if next.object, err = s.tx.Object(subject); err != nil || !next.object.Outdated() {
		return next, err
	}

	dossier, holding, err := s.dossier(subject)
	if err != nil {
		return next, err
	}

	next.purged = dossier.Item != nil && dossier.Item.Status == record.Purged
	next.files = slices.DeleteFunc(slices.Clone(dossier.Files), func(f *record.File) bool { return f.Archived })
	next.attachments = slices.DeleteFunc(slices.Clone(dossier.Attachments), func(a *record.Attachment) bool { return a.Archived })

	next.version = archive.Version{Ledger: archive.Ledger{Subject: subject, Inventories: next.object.Inventories}, Events: dossier.Events, At: s.now}
	next.version.Agent, next.version.Message = summary(dossier.Events[min(next.object.ArchivedEvents, len(dossier.Events)):])
	next.version.Contents, err = dossier.Contents(holding)

	return next, err
}

// summary says who brought about a version, and how.
func summary(events []record.Event) (agent, message string) {
	if len(events) == 0 {
		return account.SystemName, "Brought up to date"
	}

	var agents, kinds []string

	for _, event := range events {
		if !slices.Contains(agents, event.Agent) {
			agents = append(agents, event.Agent)
		}

		if !slices.Contains(kinds, string(event.Type)) {
			kinds = append(kinds, string(event.Type))
		}
	}

	return strings.Join(agents, ", "), fmt.Sprintf("Events %d to %d: %s", events[0].Number, events[len(events)-1].Number, strings.Join(kinds, ", "))
}
