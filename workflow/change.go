package workflow

import (
	"context"
	"slices"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/database"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Edit says on what terms a change is made.
type Edit struct {
	// From lists the revisions that the change may start from; none means any.
	From []int

	Reason string
}

// session is one user's transaction.
type session struct {
	*Service

	tx   *catalog.Tx
	by   account.User
	edit Edit
	now  time.Time

	lists relisting

	// describerCache is set for reading, and by work on many items that changes records only through saveRecord.
	describerCache map[string]*describer

	// linksCache is set while a list of records is read, most of which have the same institution.
	linksCache map[string][]record.Link
}

// remembered reads what a cache lacks. A nil cache keeps nothing.
func remembered[T any](cache map[string]T, key string, read func(string) (T, error)) (T, error) {
	if known, ok := cache[key]; ok {
		return known, nil
	}

	value, err := read(key)
	if err == nil && cache != nil {
		cache[key] = value
	}

	return value, err
}

type transaction func(context.Context, func(*catalog.Tx) error) error

// run calls fn in a transaction and returns its result.
func run[T any](ctx context.Context, s *Service, in transaction, by account.User, edit Edit, fn func(*session) (T, error)) (T, error) {
	var result T

	if err := refuse("The change cannot be saved", profile.CheckLine("reason", edit.Reason)); err != nil {
		return result, err
	}

	edit.Reason = strings.TrimSpace(edit.Reason) // or a space would pass for one
	current := &session{Service: s, by: by, edit: edit}

	defer func() {
		if current.lists.unlock != nil {
			current.lists.unlock()
		}
	}()

	err := in(ctx, func(tx *catalog.Tx) (err error) {
		current.tx, current.now = tx, database.Now()
		if result, err = fn(current); err != nil {
			return err
		}

		return current.relist(ctx)
	})

	return result, err
}

// view reads as a user.
func view[T any](ctx context.Context, s *Service, by account.User, fn func(*session) (T, error)) (T, error) {
	return run(ctx, s, s.catalog.View, by, Edit{}, func(s *session) (T, error) {
		s.describerCache = map[string]*describer{}

		return fn(s)
	})
}

// update changes items and files as a user.
func update[T any](ctx context.Context, s *Service, by account.User, edit Edit, fn func(*session) (T, error)) (T, error) {
	return run(ctx, s, s.catalog.Update, by, edit, fn)
}

// updateAlone changes records as a user.
func updateAlone[T any](ctx context.Context, s *Service, by account.User, edit Edit, fn func(*session) (T, error)) (T, error) {
	return run(ctx, s, s.catalog.UpdateAlone, by, edit, fn)
}

// system is Platen itself, at work in the background.
func system() account.User {
	return account.User{ID: account.SystemName, Name: account.SystemName, Grants: account.Operator().Grants}
}

// checkFresh refuses a change that started from another revision than the present one.
func (s *session) checkFresh(id string, revision int) error {
	if len(s.edit.From) == 0 || slices.Contains(s.edit.From, revision) {
		return nil
	}

	return fail(ErrStale, "%s has changed since it was read and is now at revision %d; read it again and repeat the change", id, revision)
}

// saveRecord stores a new revision with its event.
func (s *session) saveRecord(r *record.Record, kind record.EventType, detail string) error {
	clear(s.describerCache)

	if err := s.tx.SaveRecord(r, s.save(detail)); err != nil {
		return err
	}

	return s.note(r.Subject(), kind, detail)
}

// saveItem stores a new revision with its event.
func (s *session) saveItem(item *record.Item, kind record.EventType, detail string) error {
	if err := s.tx.SaveItems([]catalog.ItemSave{{Item: item, Reason: s.save(detail).Reason}}, s.now, s.by.Name); err != nil {
		return err
	}

	return s.note(item.Subject(), kind, detail)
}

func (s *session) save(detail string) catalog.Save {
	if s.edit.Reason != "" {
		detail = s.edit.Reason
	}

	return catalog.Save{At: s.now, Agent: s.by.Name, Reason: detail}
}

// note adds an event to a history.
func (s *session) note(subject record.Subject, kind record.EventType, detail string) error {
	return s.noteUntil(subject, record.Event{Type: kind, Detail: detail}, s.settle)
}

// noteUntil adds an event, and sees to it that the archive gets it after a wait.
func (s *session) noteUntil(subject record.Subject, event record.Event, wait time.Duration) error {
	return s.noteAll(map[record.Subject]record.Event{subject: event}, wait)
}

func (s *session) noteAll(events map[record.Subject]record.Event, wait time.Duration) error {
	for subject, event := range events {
		if event.At, event.Agent = s.now, s.by.Name; s.edit.Reason != "" {
			event.Detail += " (" + s.edit.Reason + ")"
		}
		if events[subject] = event; event.Type != record.EventCreated {
			s.touch(subject)
		}
	}

	if err := s.queueWebhooks(events); err != nil {
		return err
	}

	wereCurrent, err := s.tx.AddEvents(events, s.now.Add(wait))

	for some := range slices.Chunk(wereCurrent, objectsPerJob) {
		if err == nil {
			err = s.queue.Add(s.tx.DB(), archiveJob{Subjects: some})
		}
	}

	return err
}

// mark has the archive get a change that is no event: with the next event, or else after a long wait or at a stop.
func (s *session) mark(subjects ...record.Subject) error {
	return s.tx.Mark(s.now.Add(deliveryHold), subjects...)
}

func changedDetail(names []string) string { return "Changed " + strings.Join(names, ", ") }
