package catalog

import (
	"encoding/json"
	"time"

	"platen/internal/database"
	"platen/preservation/record"
)

// Save says who saves, when and why.
type Save struct {
	At     time.Time
	Agent  string
	Reason string
}

type revisionRow struct {
	Subject  record.Subject `gorm:"primaryKey"`
	Number   int            `gorm:"primaryKey;autoIncrement:false"`
	At       database.Stamp
	Agent    string
	Reason   string
	Snapshot string
}

func (revisionRow) TableName() string { return "revisions" }

// save writes the row of an item or a record, and its snapshot as the revision after from.
func (tx *Tx) save(row, value any, subject record.Subject, from int, save Save) error {
	id, isItem := subject.Split()
	kind := map[bool]string{true: "item", false: "record"}[isItem]

	snapshot, err := json.Marshal(value)
	if err != nil {
		return err
	}

	if from == 0 {
		err = translate(tx.db.Create(row).Error, kind, id)
	} else {
		err = tx.replace(row, from, kind, id)
	}

	if err != nil {
		return err
	}

	return tx.db.Create(&revisionRow{
		Subject: subject, Number: from + 1, At: database.StampOf(save.At),
		Agent: save.Agent, Reason: save.Reason, Snapshot: string(snapshot),
	}).Error
}

// Revisions returns every revision of a subject, oldest first.
func (tx *Tx) Revisions(subject record.Subject) ([]record.Revision, error) {
	var rows []revisionRow

	err := tx.db.Order("number").Find(&rows, "subject = ?", subject).Error

	revisions := make([]record.Revision, len(rows))
	for i, row := range rows {
		revisions[i] = record.Revision{
			Number: row.Number, At: row.At.Time(), Agent: row.Agent, Reason: row.Reason, Snapshot: json.RawMessage(row.Snapshot),
		}
	}

	return revisions, err
}

type eventRow struct {
	Subject record.Subject `gorm:"primaryKey"`
	Number  int            `gorm:"primaryKey;autoIncrement:false"`
	Type    record.EventType
	At      database.Stamp
	Agent   string
	Detail  string
	FileID  string
}

func (eventRow) TableName() string { return "events" }

// AddEvent appends to a subject's history, which puts its archived object
// behind until due at the earliest. It reports whether the object was up to
// date before, in which case nothing is yet on its way to archive it.
func (tx *Tx) AddEvent(subject record.Subject, event record.Event, due time.Time) (wasCurrent bool, err error) {
	const count = `
		INSERT INTO objects (subject, events, archived_events, version, due_at) VALUES (?, 1, 0, 0, ?)
		ON CONFLICT (subject) DO UPDATE SET
			events = objects.events + 1,
			due_at = CASE WHEN objects.due_at > excluded.due_at THEN objects.due_at ELSE excluded.due_at END
		RETURNING events, archived_events`

	var object objectRow
	if err := tx.db.Raw(count, subject, database.StampOf(due)).Scan(&object).Error; err != nil {
		return false, err
	}

	return object.Events == object.ArchivedEvents+1, tx.db.Create(&eventRow{
		Subject: subject, Number: object.Events, Type: event.Type, At: database.StampOf(event.At),
		Agent: event.Agent, Detail: event.Detail, FileID: event.File,
	}).Error
}

// Events returns a subject's history, oldest first.
func (tx *Tx) Events(subject record.Subject) ([]record.Event, error) {
	var rows []eventRow

	err := tx.db.Order("number").Find(&rows, "subject = ?", subject).Error

	events := make([]record.Event, len(rows))
	for i, row := range rows {
		events[i] = record.Event{Number: row.Number, Type: row.Type, At: row.At.Time(), Agent: row.Agent, Detail: row.Detail, File: row.FileID}
	}

	return events, err
}
