package catalog

import (
	"platen/internal/database"
	"platen/preservation/record"
)

type batchRow struct {
	ID            string
	Collection    string
	Producer      string
	CaptureDevice string
	Replaces      bool
	CreatedBy     string
	CreatedAt     database.Stamp `gorm:"autoCreateTime:false"`
	ClosedAt      database.Stamp
}

func (batchRow) TableName() string { return "batches" }

// Batch returns one batch.
func (tx *Tx) Batch(id string) (*record.Batch, error) {
	var row batchRow
	if err := tx.db.Take(&row, "id = ?", id).Error; err != nil {
		return nil, translate(err, "batch", id)
	}

	return &record.Batch{
		ID: row.ID, Collection: row.Collection, Replace: row.Replaces,
		Declared:  record.Declared{Producer: row.Producer, CaptureDevice: row.CaptureDevice},
		CreatedBy: row.CreatedBy, CreatedAt: row.CreatedAt.Time(), ClosedAt: row.ClosedAt.Time(),
	}, nil
}

// SaveBatch stores a batch.
func (tx *Tx) SaveBatch(b *record.Batch) error {
	return tx.db.Save(&batchRow{
		ID: b.ID, Collection: b.Collection, Producer: b.Producer, CaptureDevice: b.CaptureDevice, Replaces: b.Replace,
		CreatedBy: b.CreatedBy, CreatedAt: database.StampOf(b.CreatedAt), ClosedAt: database.StampOf(b.ClosedAt),
	}).Error
}

// Progress counts the files of a batch by state.
type Progress struct {
	Files    int64 `json:"files"`
	Bytes    int64 `json:"bytes"`
	Received int64 `json:"received" doc:"Files that are not yet both archived and drawn"`
	Ready    int64 `json:"ready"`
	Failed   int64 `json:"failed"`
}

// Progress returns how far the work on a batch has come.
func (tx *Tx) Progress(batchID string) (Progress, error) {
	var p Progress

	err := tx.db.Model(&fileRow{}).Where("batch_id = ?", batchID).Select(`
		COUNT(*) AS files, CAST(COALESCE(SUM(size), 0) AS BIGINT) AS bytes,
		COUNT(*) FILTER (WHERE archived AND preview_state = 'ready') AS ready,
		COUNT(*) FILTER (WHERE archived AND preview_state = 'failed') AS failed`).Scan(&p).Error
	p.Received = p.Files - p.Ready - p.Failed

	return p, err
}

// FailedFiles returns the files of a batch that could not be drawn.
func (tx *Tx) FailedFiles(batchID string) ([]*record.File, error) {
	return findFiles(tx.db.Where("batch_id = ? AND preview_state = ?", batchID, record.Failed).Order("id"))
}

// ItemsAwaitingArchive returns the ids of the items with files of a batch that are not yet archived.
func (tx *Tx) ItemsAwaitingArchive(batchID string) (ids []string, err error) {
	err = tx.db.Model(&fileRow{}).Where("batch_id = ? AND NOT archived", batchID).Distinct().Order("item_id").Pluck("item_id", &ids).Error

	return ids, err
}
