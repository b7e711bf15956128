package catalog

import (
	"gorm.io/gorm"

	"platen/internal/database"
	"platen/preservation/record"
)

type batchRow struct {
	ID         string
	Collection string
	CreatedBy  string
	CreatedAt  database.Stamp `gorm:"autoCreateTime:false"`
	Source     string
	Step       string
	Closed     bool
	Batch      *record.Batch `gorm:"serializer:json"`
}

func (batchRow) TableName() string { return "batches" }

// Batch returns one batch.
func (tx *Tx) Batch(id string) (*record.Batch, error) { return takeBatch(tx.db, id) }

// BatchToChange is Batch that locks it. A writer that also changes items locks those first.
func (tx *Tx) BatchToChange(id string) (*record.Batch, error) { return takeBatch(tx.locking(), id) }

func takeBatch(db *gorm.DB, id string) (*record.Batch, error) {
	var row batchRow

	err := db.Take(&row, "id = ?", id).Error

	return row.Batch, translate(err, "batch", id)
}

// SaveBatch stores a batch.
func (tx *Tx) SaveBatch(b *record.Batch) error {
	row := &batchRow{
		ID: b.ID, Collection: b.Collection, CreatedBy: b.CreatedBy, CreatedAt: database.StampOf(b.CreatedAt),
		Source: b.Source, Closed: !b.ClosedAt.IsZero(), Batch: b,
	}
	if step := b.Step(); step != nil {
		row.Step = step.Name
	}

	return tx.db.Save(row).Error
}

// OpenBatchesFrom returns a user's open batches that have a source, oldest
// first. In an update it also reserves that source, so a batch can be opened if there is none.
func (tx *Tx) OpenBatchesFrom(user, collection, source string) ([]*record.Batch, error) {
	if tx.writing {
		if err := database.Serialize(tx.db, "batch source "+user+"/"+collection+"/"+source, false); err != nil {
			return nil, err
		}
	}

	return findBatches(tx.db.Where("closed = ? AND created_by = ? AND collection = ? AND source = ?", false, user, collection, source))
}

// OpenBatches returns all the batches that still take files.
func (tx *Tx) OpenBatches() ([]*record.Batch, error) {
	return findBatches(tx.db.Where("closed = ?", false))
}

// UnfinishedBatches returns the batches within reach that are at some step.
func (tx *Tx) UnfinishedBatches(reach Reach) ([]*record.Batch, error) {
	return findBatches(reach.limit(tx.db.Where("step <> ''"), "created_by"))
}

func findBatches(query *gorm.DB) ([]*record.Batch, error) {
	var rows []*batchRow

	err := query.Order("id").Find(&rows).Error

	batches := make([]*record.Batch, len(rows))
	for i, row := range rows {
		batches[i] = row.Batch
	}

	return batches, err
}

// BatchQuery selects batches. An empty condition selects all.
type BatchQuery struct {
	Reach      Reach
	Collection string
	Step       string // its name, or record.Finished

	Before string
	Limit  int
}

// Batches returns one page of batches, newest first.
func (tx *Tx) Batches(q BatchQuery) (page Page[*record.Batch], _ error) {
	query := q.Reach.limit(tx.db.Model(&batchRow{}).Where(&batchRow{Collection: q.Collection}), "created_by")

	if q.Step == record.Finished {
		query = query.Where("step = ''")
	} else if q.Step != "" {
		query = query.Where("step = ?", q.Step)
	}

	query = query.Session(&gorm.Session{})
	if err := query.Count(&page.Total).Error; err != nil {
		return page, err
	}

	if q.Before != "" {
		query = query.Where("id < ?", q.Before)
	}

	batches, err := findBatches(query.Order("id DESC").Limit(q.Limit + 1))
	page.Items = batches[:min(q.Limit, len(batches))]
	if len(batches) > q.Limit {
		page.After = page.Items[q.Limit-1].ID
	}

	return page, err
}

// limit narrows a query of what has a collection, and a deliverer in the given column.
func (r Reach) limit(query *gorm.DB, deliverer string) *gorm.DB {
	switch {
	case r.All:
		return query
	case r.DeliveredAnywhere:
		return query.Where("(collection IN ? OR "+deliverer+" = ?)", r.Collections, r.Deliverer)
	default:
		return query.Where("(collection IN ? OR ("+deliverer+" = ? AND collection IN ?))", r.Collections, r.Deliverer, r.DeliveredIn)
	}
}
