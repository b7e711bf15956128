package catalog

import "platen/preservation/record"

type auditRow struct {
	ID    string
	Audit *record.Audit `gorm:"serializer:json"`
}

func (auditRow) TableName() string { return "audits" }

// SaveAudit stores an audit.
func (tx *Tx) SaveAudit(audit *record.Audit) error {
	return tx.db.Save(&auditRow{ID: audit.ID, Audit: audit}).Error
}

// Audit returns an audit, or with "" the last one.
func (tx *Tx) Audit(id string) (*record.Audit, error) {
	var row auditRow

	err := tx.db.Where(&auditRow{ID: id}).Order("id DESC").Take(&row).Error

	return row.Audit, translate(err, "audit", id)
}
