package catalog

import (
	"time"

	"platen/internal/database"
	"platen/preservation/record"
)

type objectRow struct {
	Subject        record.Subject `gorm:"primaryKey"`
	Events         int
	ArchivedEvents int
	Version        int
	DueAt          database.Stamp
}

func (objectRow) TableName() string { return "objects" }

// Object says how far the archive has caught up with a subject. Every change
// is an event, so the events are the measure.
type Object struct {
	Events         int
	ArchivedEvents int
	Version        int       // the last OCFL version that is known to be complete
	Due            time.Time // when the next version should be made
}

// Behind reports whether there are changes that the archive lacks.
func (o Object) Behind() bool { return o.ArchivedEvents < o.Events }

// Object returns the state of a subject's archived object.
func (tx *Tx) Object(subject record.Subject) (Object, error) {
	var row objectRow

	err := tx.locking().Take(&row, "subject = ?", subject).Error

	return Object{Events: row.Events, ArchivedEvents: row.ArchivedEvents, Version: row.Version, Due: row.DueAt.Time()},
		translate(err, "object", string(subject))
}

// SetObjectArchived notes that a version holds a subject's first events.
func (tx *Tx) SetObjectArchived(subject record.Subject, events, version int) error {
	return tx.db.Updates(&objectRow{Subject: subject, ArchivedEvents: events, Version: version}).Error
}

// SetObjectDue moves the time at which a subject's next version should be made.
func (tx *Tx) SetObjectDue(subject record.Subject, due time.Time) error {
	return tx.db.Updates(&objectRow{Subject: subject, DueAt: database.StampOf(due)}).Error
}

// ObjectsBehind returns the subjects with changes that the archive lacks.
func (tx *Tx) ObjectsBehind() (subjects []record.Subject, err error) {
	err = tx.db.Model(&objectRow{}).Where("archived_events < events").Order("subject").Pluck("subject", &subjects).Error

	return subjects, err
}

// HasObjects reports whether anything has ever been entered.
func (tx *Tx) HasObjects() (bool, error) {
	var rows []objectRow

	err := tx.db.Limit(1).Find(&rows).Error

	return len(rows) > 0, err
}
