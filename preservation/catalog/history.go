package catalog

import (
	"encoding/json"
	"fmt"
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
