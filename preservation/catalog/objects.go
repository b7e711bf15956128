package catalog

import (
	"fmt"
	"slices"
	"time"

	"platen/internal/database"
	"platen/preservation/record"
)

type objectRow struct {
	Subject        record.Subject `gorm:"primaryKey"`
	Events         int
	ArchivedEvents int
	Marks          int
	ArchivedMarks  int
	Inventories    []string `gorm:"serializer:json"`
	DueAt          database.Stamp
}

func (objectRow) TableName() string { return "objects" }

// Object says which of a subject's changes have been archived. Changes are counted as events, or as marks if they are
// too small for the history.
type Object struct {
	Events, ArchivedEvents int
	Marks, ArchivedMarks   int

	Inventories []string  // the SHA-256 of that of each OCFL version that is known to be complete
	Due         time.Time // when the next version should be made
}

// Behind reports whether there are events that the archive lacks.
func (o Object) Behind() bool { return o.ArchivedEvents < o.Events }

// Outdated reports whether there are events or marks that the archive lacks.
func (o Object) Outdated() bool { return o.Behind() || o.ArchivedMarks < o.Marks }

func (r *objectRow) object() Object {
	return Object{
		Events: r.Events, ArchivedEvents: r.ArchivedEvents, Marks: r.Marks, ArchivedMarks: r.ArchivedMarks,
		Inventories: r.Inventories, Due: r.DueAt.Time(),
	}
}

// Object returns the state of a subject's archived object.
func (tx *Tx) Object(subject record.Subject) (Object, error) {
	var row objectRow

	err := tx.locking().Take(&row, "subject = ?", subject).Error

	return row.object(), translate(err, "object", string(subject))
}

// Objects returns the states of those of some subjects that have one.
func (tx *Tx) Objects(subjects []record.Subject) (map[record.Subject]Object, error) {
	objects := make(map[record.Subject]Object, len(subjects))

	for some := range slices.Chunk(subjects, idsAtOnce) {
		var rows []*objectRow
		if err := tx.db.Find(&rows, "subject IN ?", some).Error; err != nil {
			return nil, err
		}

		for _, row := range rows {
			objects[row.Subject] = row.object()
		}
	}

	return objects, nil
}

// Ledger is the versions that an object is known to have.
type Ledger struct {
	Subject     record.Subject
	Inventories []string `gorm:"serializer:json"`
}

// Ledgers returns some, after a subject.
func (tx *Tx) Ledgers(after record.Subject, limit int) (ledgers []Ledger, err error) {
	err = tx.db.Table("objects").Select("subject, inventories").Where("subject > ?", after).Order("subject").Limit(limit).Find(&ledgers).Error

	return ledgers, err
}

// SetObjectArchived records that one store holds an object as it was at some moment. All other stores are then out of date.
func (tx *Tx) SetObjectArchived(subject record.Subject, stood Object, store string, at time.Time) error {
	row := &objectRow{Subject: subject, ArchivedEvents: stood.Events, ArchivedMarks: stood.Marks, Inventories: stood.Inventories}
	if err := tx.db.Updates(row).Error; err != nil {
		return fmt.Errorf("saving the archived version of %s: %w", subject, err)
	}

	if err := tx.setBehindSince(subject); err != nil {
		return err
	}

	const copies = `
		INSERT INTO copies (store, subject, version, behind, added_at, checked_at, passed, retry_at)
		SELECT name, @subject, CASE WHEN name = @store THEN @version ELSE 0 END, name <> @store, @at, 0, '', 0 FROM stores WHERE true
		ON CONFLICT (store, subject) DO UPDATE SET
			behind = excluded.behind, version = CASE WHEN excluded.behind THEN copies.version ELSE excluded.version END`

	return tx.db.Exec(copies, map[string]any{"subject": subject, "store": store, "version": len(stood.Inventories), "at": database.StampOf(at)}).Error
}

// setBehindSince follows a change of which events the archive lacks. It is a statement
// of its own so that it sees the events of a writer that the change had to wait for.
func (tx *Tx) setBehindSince(subject record.Subject) error {
	return tx.db.Exec(`UPDATE objects SET behind_since = COALESCE(
			(SELECT at FROM events WHERE events.subject = objects.subject AND number = archived_events + 1), 0)
		WHERE subject = ? AND archived_events < events`, subject).Error
}

// SetObjectDue moves the time at which a subject's next version should be made.
func (tx *Tx) SetObjectDue(subject record.Subject, due time.Time) error {
	return tx.db.Updates(&objectRow{Subject: subject, DueAt: database.StampOf(due)}).Error
}

// PutOffObject is SetObjectDue for an object that is out of date, and never to an earlier time.
func (tx *Tx) PutOffObject(subject record.Subject, due time.Time) error {
	const putOff = "UPDATE objects SET due_at = @due WHERE subject = @subject AND archived_events < events AND due_at < @due"

	return tx.db.Exec(putOff, map[string]any{"subject": subject, "due": database.StampOf(due)}).Error
}

// Mark records a change of each subject that is no event. Unless something else is waiting, it is due at a time.
func (tx *Tx) Mark(due time.Time, subjects ...record.Subject) error {
	const mark = `UPDATE objects SET marks = marks + 1,
		due_at = CASE WHEN archived_events < events OR archived_marks < marks THEN due_at ELSE ? END WHERE subject IN ?`

	for some := range slices.Chunk(subjects, idsAtOnce) {
		if err := tx.db.Exec(mark, database.StampOf(due), some).Error; err != nil {
			return err
		}
	}

	return nil
}

// ObjectsBehind returns the subjects with events that the archive lacks.
func (tx *Tx) ObjectsBehind() (subjects []record.Subject, err error) {
	err = tx.db.Model(&objectRow{}).Where("archived_events < events").Order("subject").Pluck("subject", &subjects).Error

	return subjects, err
}

// ObjectsMarked returns the subjects with marks that the archive lacks, and that are due by a time.
func (tx *Tx) ObjectsMarked(by time.Time) (subjects []record.Subject, err error) {
	err = tx.db.Model(&objectRow{}).Where("archived_marks < marks AND due_at <= ?", database.StampOf(by)).Pluck("subject", &subjects).Error

	return subjects, err
}

// Lag is how much of the catalogue has yet to be archived.
type Lag struct {
	Objects int64
	Since   database.Stamp // the oldest event that it lacks
}

// Lag measures it.
func (tx *Tx) Lag() (lag Lag, err error) {
	err = tx.db.Raw(`SELECT (SELECT COUNT(*) FROM objects WHERE archived_events < events) AS objects,
		(SELECT COALESCE(MIN(behind_since), 0) FROM objects WHERE archived_events < events) AS since`).Scan(&lag).Error

	return lag, err
}

// HasObjects reports whether anything has ever been stored.
func (tx *Tx) HasObjects() (bool, error) { return exists(tx.db.Model(&objectRow{})) }
