package keep

import (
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
	"platen/workflow/internal/core"
)

// archiveWorkers is how many objects one process archives at once.
const archiveWorkers = 4

func (s *Service) workArchive(ctx context.Context, job *river.Job[core.ArchiveJob]) error {
	var (
		waits []time.Duration
		errs  []error
	)

	// One object that cannot be written does not delay the others.
	for _, subject := range job.Args.Subjects {
		if len(job.Args.Subjects) == core.ObjectsPerJob {
			s.env.Readers.YieldToReads(ctx)
		}

		wait, err := s.archiveIfDue(ctx, subject)
		errs = append(errs, err)
		if wait > 0 {
			waits = append(waits, wait)
		}
	}

	if err := errors.Join(errs...); err != nil || len(waits) == 0 {
		return err
	}

	return river.JobSnooze(slices.Min(waits))
}

// archiveIfDue returns how long to wait before trying again, or 0 if the object is up to date.
func (s *Service) archiveIfDue(ctx context.Context, subject record.Subject) (time.Duration, error) {
	object, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (catalog.Object, error) { return tx.Catalog.Object(subject) })
	if err != nil || !object.Behind() {
		return 0, err
	}

	if wait := time.Until(object.Due); wait > 0 {
		return wait, nil
	}

	if kind, id := subject.Split(); kind == record.ItemKind && s.receiving.busy(id) {
		return s.env.Settle, nil
	}

	object, err = s.archiveNow(ctx, subject)
	if err != nil || !object.Behind() {
		return 0, err
	}

	return s.env.Settle, nil
}

// Backlog returns the subjects with events that the archive lacks.
func (s *Service) Backlog(ctx context.Context) ([]record.Subject, error) {
	return core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]record.Subject, error) { return tx.Catalog.ObjectsBehind() })
}

// archiveEverything archives all that is waiting, whether or not it is due, and the receipts of open batches in their
// current state.
func (s *Service) archiveEverything(ctx context.Context) error {
	waiting, err := core.Update(ctx, s.env, core.System(), core.Edit{}, allWaiting)
	if err != nil {
		return fmt.Errorf("listing what waits to be archived: %w", err)
	}

	if len(waiting) > core.ObjectsPerJob {
		s.env.Log.Info("archiving what waits before stopping; a second signal leaves it for the next start", "objects", len(waiting))
	}

	return s.archiveAll(ctx, waiting)
}

// allWaiting marks the open batches dirty, and returns every object that is out of date or dirty.
func allWaiting(tx *core.Tx) ([]record.Subject, error) {
	const laterThanAnyMark = 7 * 24 * time.Hour

	open, err := tx.Catalog.OpenBatches()
	if err != nil {
		return nil, err
	}

	for _, batch := range open {
		if err := tx.MarkDirty(batch.Subject()); err != nil {
			return nil, err
		}
	}

	outOfDate, err := tx.Catalog.ObjectsBehind()
	if err != nil {
		return nil, err
	}

	marked, err := tx.Catalog.ObjectsMarked(tx.Now.Add(laterThanAnyMark))
	if err != nil {
		return nil, err
	}

	return append(outOfDate, marked...), nil
}

// ArchiveMarked archives the objects that were marked dirty and have had no event since.
func (s *Service) ArchiveMarked(ctx context.Context, now time.Time) error {
	marked, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]record.Subject, error) { return tx.Catalog.ObjectsMarked(now) })
	if err != nil {
		return fmt.Errorf("listing the dirty objects: %w", err)
	}

	return s.archiveAll(ctx, marked)
}

// archiveAll skips an object that is damaged, and stops when the store or the database fails.
func (s *Service) archiveAll(ctx context.Context, subjects []record.Subject) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(archiveWorkers)

	for _, subject := range subjects {
		workers.Go(func() error {
			_, err := s.archiveNow(ctx, subject)
			if errors.Is(err, archive.ErrDamaged) {
				s.env.Log.Warn("an object cannot be archived", "error", err)

				return nil
			}

			return err
		})
	}

	return workers.Wait()
}

// pendingVersion is an object's next version, read from the catalogue at one moment.
type pendingVersion struct {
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
	ctx, release, err := s.env.DB.Hold(ctx, archiveLock(subject))
	if err != nil {
		return catalog.Object{}, fmt.Errorf("locking %s to archive it: %w", subject, err)
	}
	defer release()

	next, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (pendingVersion, error) { return nextVersion(tx, subject) })
	if err != nil {
		return catalog.Object{}, fmt.Errorf("gathering the next version of %s: %w", subject, err)
	}

	if !next.object.Outdated() {
		return next.object, nil
	}

	committed, err := s.commit(ctx, next)
	if err != nil {
		return next.object, err
	}

	object, err := core.Update(ctx, s.env, core.System(), core.Edit{}, func(tx *core.Tx) (catalog.Object, error) {
		return saveArchived(tx, next, committed)
	})
	if err != nil {
		return catalog.Object{}, fmt.Errorf("recording the new version of %s: %w", subject, err)
	}

	s.stores.routine.add(archive.Archived, s.env.Archive.String(), committed.Ledger)

	// Only now does nothing refer to the incoming copies.
	for _, file := range next.files {
		s.env.DiscardIncoming(ctx, file.ID)
	}

	for _, attachment := range next.attachments {
		s.env.DiscardIncoming(ctx, attachment.ID)
	}

	return object, nil
}

func (s *Service) commit(ctx context.Context, next pendingVersion) (archive.Committed, error) {
	if next.purged && len(next.version.Inventories) == 0 {
		if err := s.env.Archive.Erase(ctx, next.version.Subject); err != nil {
			return archive.Committed{}, fmt.Errorf("erasing the purged %s: %w", next.version.Subject, err)
		}
	}

	committed, err := s.env.Archive.Commit(ctx, next.version)
	if !errors.Is(err, archive.ErrDamaged) {
		return committed, err
	}

	errSuspect := s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
		return tx.Suspect(s.env.Archive.String(), next.version.Subject, time.Now())
	})

	return committed, errors.Join(err, errSuspect)
}

func saveArchived(tx *core.Tx, next pendingVersion, committed archive.Committed) (catalog.Object, error) {
	subject := next.version.Subject

	// Every writer locks the item first, so none can deadlock with another.
	if kind, id := subject.Split(); kind == record.ItemKind {
		if _, err := tx.Catalog.Item(id); err != nil {
			return catalog.Object{}, err
		}
	}

	setKey := func(set func(id, key string) error, id, name, sha256 string) error {
		if committed.Keys[sha256] == "" {
			return fmt.Errorf("version %d of %s does not hold %s", len(committed.Inventories), subject, name)
		}

		return set(id, committed.Keys[sha256])
	}

	for _, file := range next.files {
		if err := setKey(tx.Catalog.SetArchived, file.ID, file.Name, file.SHA256); err != nil {
			return catalog.Object{}, err
		}
	}

	for _, attachment := range next.attachments {
		if err := setKey(tx.Catalog.SetAttachmentArchived, attachment.ID, attachment.Name, attachment.SHA256); err != nil {
			return catalog.Object{}, err
		}
	}

	next.object.Inventories = committed.Inventories
	if err := tx.Catalog.SetObjectArchived(subject, next.object, tx.MainStore, tx.Now); err != nil {
		return catalog.Object{}, err
	}

	return tx.Catalog.Object(subject)
}

func nextVersion(tx *core.Tx, subject record.Subject) (next pendingVersion, err error) {
	next.object, err = tx.Catalog.Object(subject)
	if err != nil || !next.object.Outdated() {
		return next, err
	}

	contents, preserved, err := objectContents(tx, subject)
	if err != nil {
		return next, err
	}

	next.purged = contents.Item != nil && contents.Item.Status == record.Purged
	next.files = slices.DeleteFunc(slices.Clone(contents.Files), func(f *record.File) bool { return f.Archived })
	next.attachments = slices.DeleteFunc(slices.Clone(contents.Attachments), func(a *record.Attachment) bool { return a.Archived })

	next.version = archive.Version{Ledger: archive.Ledger{Subject: subject, Inventories: next.object.Inventories}, Events: contents.Events, At: tx.Now}
	next.version.Agent, next.version.Message = summary(contents.Events[min(next.object.ArchivedEvents, len(contents.Events)):])
	next.version.Contents, err = contents.Contents(preserved)

	return next, err
}

// summary says who caused a version, and how.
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
