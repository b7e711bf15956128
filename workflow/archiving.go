package workflow

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river"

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

// Backlog returns the items and records with changes that the archive lacks.
func (s *Service) Backlog(ctx context.Context) ([]record.Subject, error) {
	return view(ctx, s, system(), func(s *session) ([]record.Subject, error) { return s.tx.ObjectsBehind() })
}

// drain archives everything that is waiting, whether or not it is due.
func (s *Service) drain(ctx context.Context) error {
	waiting, err := s.Backlog(ctx)

	for _, subject := range waiting {
		if err == nil {
			_, err = s.archiveNow(ctx, subject)
		}
	}

	return err
}

// pending is an object's next version, as the catalogue stood at one moment.
type pending struct {
	object  catalog.Object
	version archive.Version

	// Those that are not yet archived.
	files       []*record.File
	attachments []*record.Attachment
}

// archiveNow commits a version, and returns the state of the object after it.
func (s *Service) archiveNow(ctx context.Context, subject record.Subject) (catalog.Object, error) {
	release, err := s.db.Lock(ctx, "archive "+string(subject))
	if err != nil {
		return catalog.Object{}, err
	}
	defer release()

	next, err := view(ctx, s, system(), func(s *session) (pending, error) { return s.nextVersion(subject) })
	if err != nil || !next.object.Behind() {
		return next.object, err
	}

	committed, err := s.archive.Commit(ctx, next.version)
	if err != nil {
		return next.object, err
	}

	object, err := update(ctx, s, system(), Edit{}, func(s *session) (catalog.Object, error) { return s.enterArchived(next, committed) })
	if err != nil {
		return object, err
	}

	// Only now does nothing refer to the incoming copies.
	for _, file := range next.files {
		s.discard(ctx, file.ID)
	}

	for _, attachment := range next.attachments {
		s.discard(ctx, attachment.ID)
	}

	return object, nil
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
			err = fmt.Errorf("version %d of %s does not hold %s", committed.Version, subject, name)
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

	if err := s.tx.SetObjectArchived(subject, next.object.Events, committed.Version); err != nil {
		return catalog.Object{}, err
	}

	return s.tx.Object(subject)
}

func (s *session) nextVersion(subject record.Subject) (next pending, err error) {
	if next.object, err = s.tx.Object(subject); err != nil || !next.object.Behind() {
		return next, err
	}

	dossier, description, err := s.dossier(subject)
	if err != nil {
		return next, err
	}

	var agents, kinds []string

	for _, event := range dossier.Events[next.object.ArchivedEvents:] {
		if !slices.Contains(agents, event.Agent) {
			agents = append(agents, event.Agent)
		}

		if !slices.Contains(kinds, string(event.Type)) {
			kinds = append(kinds, string(event.Type))
		}
	}

	next.files = slices.DeleteFunc(slices.Clone(dossier.Files), func(f *record.File) bool { return f.Archived })
	next.attachments = slices.DeleteFunc(slices.Clone(dossier.Attachments), func(a *record.Attachment) bool { return a.Archived })
	next.version = archive.Version{
		Subject: subject, After: next.object.Version, At: s.now, Agent: strings.Join(agents, ", "),
		Message: fmt.Sprintf("Events %d to %d: %s", next.object.ArchivedEvents+1, next.object.Events, strings.Join(kinds, ", ")),
	}
	next.version.Contents, err = dossier.Contents(description)

	return next, err
}
