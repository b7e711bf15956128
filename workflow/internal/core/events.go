package core

import (
	"strings"
	"time"

	"platen/preservation/catalog"
	"platen/preservation/record"
)

// ReviseRecord stores a new revision with its event.
func (tx *Tx) ReviseRecord(r *record.Record, kind record.EventType, detail string) error {
	clear(tx.cache)

	if err := tx.Catalog.SaveRecord(r, tx.NewRevision(detail)); err != nil {
		return err
	}

	return tx.RecordEvent(r.Subject(), kind, detail)
}

// ReviseItem stores a new revision with its event.
func (tx *Tx) ReviseItem(item *record.Item, kind record.EventType, detail string) error {
	if err := tx.Catalog.SaveItems([]catalog.ItemSave{{Item: item, Reason: tx.NewRevision(detail).Reason}}, tx.Now, tx.User.Name); err != nil {
		return err
	}

	return tx.RecordEvent(item.Subject(), kind, detail)
}

// NewRevision returns who saves a revision, when and why. The edit's reason takes the place of detail.
func (tx *Tx) NewRevision(detail string) catalog.Save {
	if tx.Edit.Reason != "" {
		detail = tx.Edit.Reason
	}

	return catalog.Save{At: tx.Now, Agent: tx.User.Name, Reason: detail}
}

// RecordEvent adds an event to a history.
func (tx *Tx) RecordEvent(subject record.Subject, kind record.EventType, detail string) error {
	return tx.AddEvent(subject, record.Event{Type: kind, Detail: detail}, tx.Settle)
}

// AddEvent adds an event, and has its subject archived after a wait.
func (tx *Tx) AddEvent(subject record.Subject, event record.Event, wait time.Duration) error {
	return tx.AddEvents(map[record.Subject]record.Event{subject: event}, wait)
}

// AddEvents is AddEvent for many subjects. Each event marks its object out of date and queues an archive job.
func (tx *Tx) AddEvents(events map[record.Subject]record.Event, wait time.Duration) error {
	for subject, event := range events {
		event.At = tx.Now
		event.Agent = tx.User.Name

		if tx.Edit.Reason != "" {
			event.Detail += " (" + tx.Edit.Reason + ")"
		}

		events[subject] = event

		if event.Type != record.EventCreated {
			tx.Touch(subject)
		}
	}

	if err := tx.env.Hooks.OnEvents(tx, events); err != nil {
		return err
	}

	wereCurrent, err := tx.Catalog.AddEvents(events, tx.Now.Add(wait))
	if err != nil {
		return err
	}

	return tx.QueueArchiving(wereCurrent)
}

// MarkDirty marks objects out of date after a change that is no event. They are archived with their next event, after
// DeliveryHold, or when the server stops.
func (tx *Tx) MarkDirty(subjects ...record.Subject) error {
	return tx.Catalog.Mark(tx.Now.Add(DeliveryHold), subjects...)
}

// ChangedDetail is the detail of an event that changed the named fields.
func ChangedDetail(names []string) string { return "Changed " + strings.Join(names, ", ") }

// AddSystemEvent adds an event with Platen as its agent, whoever's change led to it.
func (tx *Tx) AddSystemEvent(subject record.Subject, event record.Event, wait time.Duration) error {
	by, edit := tx.User, tx.Edit
	defer func() { tx.User, tx.Edit = by, edit }()

	tx.User = System()
	tx.Edit = Edit{}

	return tx.AddEvent(subject, event, wait)
}
