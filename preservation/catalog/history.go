package catalog

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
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

func newRevision(value any, subject record.Subject, number int, save Save) (*revisionRow, error) {
	snapshot, err := json.Marshal(value)

	return &revisionRow{
		Subject: subject, Number: number, At: database.StampOf(save.At), Agent: save.Agent, Reason: save.Reason, Snapshot: string(snapshot),
	}, err
}

// Snapshot reads one revision of a subject into an item or a record.
func (tx *Tx) Snapshot(subject record.Subject, number int, into any) error {
	var row revisionRow
	if err := tx.db.Take(&row, "subject = ? AND number = ?", subject, number).Error; err != nil {
		return translate(err, "revision", fmt.Sprintf("%d of %s", number, subject))
	}

	return json.Unmarshal([]byte(row.Snapshot), into)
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

// AddEvents appends one event to each subject's history, which puts its
// archived object behind until due at the earliest. It returns the subjects
// that were up to date before, and so have nothing yet on its way to archive them.
func (tx *Tx) AddEvents(events map[record.Subject]record.Event, due time.Time) (wereCurrent []record.Subject, _ error) {
	const count = `
		INSERT INTO objects (subject, events, archived_events, version, due_at) VALUES %s
		ON CONFLICT (subject) DO UPDATE SET
			events = objects.events + 1,
			due_at = CASE WHEN objects.due_at > excluded.due_at THEN objects.due_at ELSE excluded.due_at END
		RETURNING subject, events, archived_events`

	var rows []*eventRow

	for subjects := range slices.Chunk(slices.Sorted(maps.Keys(events)), rowsAtOnce) {
		var (
			args    []any
			objects []objectRow
		)

		for _, subject := range subjects {
			args = append(args, subject, database.StampOf(due))
		}

		values := strings.Repeat(", (?, 1, 0, 0, ?)", len(subjects))[2:]
		if err := tx.db.Raw(fmt.Sprintf(count, values), args...).Scan(&objects).Error; err != nil {
			return nil, err
		}

		for _, object := range objects {
			event := events[object.Subject]
			rows = append(rows, &eventRow{
				Subject: object.Subject, Number: object.Events, Type: event.Type, At: database.StampOf(event.At),
				Agent: event.Agent, Detail: event.Detail, FileID: event.File,
			})

			if object.Events == object.ArchivedEvents+1 {
				wereCurrent = append(wereCurrent, object.Subject)
			}
		}
	}

	return wereCurrent, insert(tx.db, rows)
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
