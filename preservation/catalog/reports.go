package catalog

import (
	"time"

	"gorm.io/gorm"

	"platen/internal/database"
	"platen/preservation/record"
)

const microsecondsADay = 24 * 60 * 60 * 1_000_000

// Period selects what was delivered from the start of one day until before another, in UTC. An empty condition selects all.
type Period struct {
	Reach       Reach
	Collection  string
	From, Until time.Time
}

func (p Period) limit(query *gorm.DB, deliverer, at string) *gorm.DB {
	query = p.Reach.limit(query, deliverer).Where(at+" >= ?", database.StampOf(p.From))

	if p.Collection != "" {
		query = query.Where("collection = ?", p.Collection)
	}

	if !p.Until.IsZero() {
		query = query.Where(at+" < ?", database.StampOf(p.Until))
	}

	return query
}

// Tally is what one studio delivered to one collection on one day.
type Tally struct {
	Collection string
	Studio     string // the declared producer, or else the user who delivered
	Day        int64  // since 1970, in UTC

	Files, Pages, Bytes, FilesSentBack int64
}

// Time returns the start of the tally's day.
func (t Tally) Time() time.Time { return time.UnixMicro(t.Day * microsecondsADay).UTC() }

// Tallies adds up every version of every master that was delivered in a period.
func (tx *Tx) Tallies(p Period) (tallies []Tally, err error) {
	query := tx.db.Table("file_counts").Joins("LEFT JOIN users ON users.id = delivered_by")

	err = p.limit(query, "delivered_by", "day * 86400000000").Select(`collection,
		CASE WHEN producer <> '' THEN producer ELSE COALESCE(users.name, delivered_by) END AS studio, day,
		CAST(SUM(files) AS BIGINT) AS files, CAST(SUM(pages) AS BIGINT) AS pages, CAST(SUM(bytes) AS BIGINT) AS bytes,
		CAST(SUM(sent_back) AS BIGINT) AS files_sent_back`).Group("collection, studio, day").Having("SUM(files) > 0").Scan(&tallies).Error

	return tallies, err
}

// BatchesOf returns the batches that were opened in a period, and how many files of each were refused on delivery.
func (tx *Tx) BatchesOf(p Period) ([]*record.Batch, map[string]int64, error) {
	batches, err := findBatches(p.limit(tx.db, "created_by", "created_at"))
	if err != nil {
		return nil, nil, err
	}

	var counts []struct {
		BatchID string
		Count   int64
	}

	err = p.limit(tx.db.Table("arrivals").Joins("JOIN batches ON batches.id = batch_id"), "created_by", "created_at").
		Where("outcome = ?", record.Rejected).Select("batch_id, COUNT(*) AS count").Group("batch_id").Scan(&counts).Error

	refused := make(map[string]int64, len(counts))
	for _, c := range counts {
		refused[c.BatchID] = c.Count
	}

	return batches, refused, err
}
