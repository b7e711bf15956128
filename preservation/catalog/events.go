package catalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"platen/internal/database"
	"platen/preservation/record"
)

type eventRow struct {
	Subject record.Subject `gorm:"primaryKey"`
	Number  int            `gorm:"primaryKey;autoIncrement:false"`
	Type    record.EventType
	At      database.Stamp
	Agent   string
	Detail  string
	FileID  string
	Work    *record.Work `gorm:"serializer:json"`
	Hash    string
}

func (eventRow) TableName() string { return "events" }

func rowOfEvent(subject record.Subject, e record.Event) *eventRow {
	return &eventRow{
		Subject: subject, Number: e.Number, Type: e.Type, At: database.StampOf(e.At),
		Agent: e.Agent, Detail: e.Detail, FileID: e.File, Work: e.Work, Hash: e.Hash,
	}
}

// AddEvents appends one event to each subject's history. That marks its archived object out of date, to be archived no
// earlier than due. It returns the subjects that were up to date before, and so have no archive job yet.
func (tx *Tx) AddEvents(events map[record.Subject]record.Event, due time.Time) (wereCurrent []record.Subject, _ error) {
	var rows []*eventRow

	for subjects := range slices.Chunk(slices.Sorted(maps.Keys(events)), rowsAtOnce) {
		objects, err := tx.countEvent(subjects, events, due)
		if err != nil {
			return nil, err
		}

		previous, err := tx.hashesBeforeLast(objects)
		if err != nil {
			return nil, err
		}

		for _, object := range objects {
			event := events[object.Subject]

			// What is sealed must be what both databases and JSON give back.
			event.Number = object.Events
			event.At = database.StampOf(event.At).Time()
			event.Detail = strings.ReplaceAll(strings.ToValidUTF8(event.Detail, "\uFFFD"), "\x00", "\uFFFD")
			event.Hash = event.Seal(object.Subject, previous[object.Subject])

			rows = append(rows, rowOfEvent(object.Subject, event))
			if object.Events == object.ArchivedEvents+1 {
				wereCurrent = append(wereCurrent, object.Subject)
			}
		}
	}

	return wereCurrent, insert(tx.db, rows)
}

// countEvent numbers the next event of each subject, and locks its history.
func (tx *Tx) countEvent(subjects []record.Subject, events map[record.Subject]record.Event, due time.Time) (objects []objectRow, _ error) {
	const count = `
		INSERT INTO objects (subject, events, behind_since, due_at) VALUES %s
		ON CONFLICT (subject) DO UPDATE SET
			events = objects.events + 1,
			behind_since = CASE WHEN objects.archived_events < objects.events THEN objects.behind_since ELSE excluded.behind_since END,
			due_at = CASE WHEN objects.archived_events < objects.events AND objects.due_at > excluded.due_at
				THEN objects.due_at ELSE excluded.due_at END
		RETURNING subject, events, archived_events`

	var args []any
	for _, subject := range subjects {
		args = append(args, subject, database.StampOf(events[subject].At), database.StampOf(due))
	}

	values := strings.Repeat(", (?, 1, ?, ?)", len(subjects))[2:]
	err := tx.db.Raw(fmt.Sprintf(count, values), args...).Scan(&objects).Error

	return objects, err
}

func (tx *Tx) hashesBeforeLast(objects []objectRow) (map[record.Subject]string, error) {
	const before = `SELECT e.subject, e.hash FROM objects o JOIN events e ON e.subject = o.subject AND e.number = o.events - 1
		WHERE o.subject IN ?`

	var (
		subjects []record.Subject
		rows     []eventRow
	)

	for _, object := range objects {
		if object.Events > 1 {
			subjects = append(subjects, object.Subject)
		}
	}

	hashes := map[record.Subject]string{}
	if len(subjects) == 0 {
		return hashes, nil
	}

	err := tx.db.Raw(before, subjects).Scan(&rows).Error
	for _, row := range rows {
		hashes[row.Subject] = row.Hash
	}

	return hashes, err
}

// Events returns a subject's history, oldest first.
func (tx *Tx) Events(subject record.Subject) ([]record.Event, error) {
	var rows []eventRow

	err := tx.db.Order("number").Find(&rows, "subject = ?", subject).Error

	events := make([]record.Event, len(rows))
	for i, row := range rows {
		events[i] = record.Event{
			Number: row.Number, Type: row.Type, At: row.At.Time(), Agent: row.Agent, Detail: row.Detail, File: row.FileID, Work: row.Work, Hash: row.Hash,
		}
	}

	return events, err
}
