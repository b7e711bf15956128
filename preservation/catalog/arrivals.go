package catalog

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm/clause"

	"platen/imaging/check"
	"platen/internal/database"
	"platen/preservation/record"
)

type arrivalRow struct {
	BatchID string `gorm:"primaryKey"`
	Path    string `gorm:"primaryKey"`
	Outcome record.Outcome
	At      database.Stamp
	Arrival record.Arrival `gorm:"serializer:json"`
}

func (arrivalRow) TableName() string { return "arrivals" }

// SaveArrivals stores lines of a batch's receipt, each in place of any with its path.
func (tx *Tx) SaveArrivals(batchID string, arrivals ...record.Arrival) error {
	rows := make([]*arrivalRow, len(arrivals))
	for i, a := range arrivals {
		rows[i] = &arrivalRow{BatchID: batchID, Path: a.Path, Outcome: a.Outcome, At: database.StampOf(a.At), Arrival: a}
	}

	return insert(tx.db, rows, clause.OnConflict{UpdateAll: true})
}

// Arrival returns the line for a path. If there is none, only its Path is set.
func (tx *Tx) Arrival(batchID, path string) (record.Arrival, error) {
	row := arrivalRow{Arrival: record.Arrival{Path: path}}

	err := tx.db.Limit(1).Find(&row, "batch_id = ? AND path = ?", batchID, path).Error

	return row.Arrival, err
}

// Arrivals returns a batch's receipt in natural order: all of it, or the lines with some outcomes.
func (tx *Tx) Arrivals(batchID string, outcomes ...record.Outcome) ([]record.Arrival, error) {
	query := tx.db.Where("batch_id = ?", batchID)
	if len(outcomes) > 0 {
		query = query.Where("outcome IN ?", outcomes)
	}

	var rows []*arrivalRow

	err := query.Find(&rows).Error

	arrivals, order := make([]record.Arrival, len(rows)), make(map[string]string, len(rows))
	for i, row := range rows {
		arrivals[i] = row.Arrival
		order[row.Path] = NaturalOrder(row.Path)
	}

	slices.SortFunc(arrivals, func(a, b record.Arrival) int {
		return cmp.Or(strings.Compare(order[a.Path], order[b.Path]), strings.Compare(a.Path, b.Path))
	})

	return arrivals, err
}

// KeptAmong returns those of the paths whose file a batch has kept.
func (tx *Tx) KeptAmong(batchID string, paths []string) (map[string]bool, error) {
	kept, outcomes := map[string]bool{}, []record.Outcome{record.Accepted, record.Attached, record.Repeated}

	for some := range slices.Chunk(paths, idsAtOnce) {
		var found []string

		query := tx.db.Model(&arrivalRow{}).Where("batch_id = ? AND path IN ? AND outcome IN ?", batchID, some, outcomes)
		if err := query.Pluck("path", &found).Error; err != nil {
			return nil, err
		}

		for _, path := range found {
			kept[path] = true
		}
	}

	return kept, nil
}

// ForgetArrivals removes the lines of a batch that have one of the outcomes.
func (tx *Tx) ForgetArrivals(batchID string, outcomes ...record.Outcome) error {
	return tx.db.Delete(&arrivalRow{}, "batch_id = ? AND outcome IN ?", batchID, outcomes).Error
}

// Outcomes counts the lines of a batch's receipt.
func (tx *Tx) Outcomes(batchID string) (map[record.Outcome]int64, error) {
	return countBy[record.Outcome](tx, "arrivals", "outcome", batchID)
}

func countBy[K ~string](tx *Tx, table, column, batchID string) (map[K]int64, error) {
	var rows []struct {
		Name  string
		Count int64
	}

	err := tx.db.Table(table).Select(column+" AS name, COUNT(*) AS count").Where("batch_id = ?", batchID).Group(column).Scan(&rows).Error

	counts := map[K]int64{}
	for _, row := range rows {
		counts[K(row.Name)] = row.Count
	}

	return counts, err
}

// LastActivity returns when anything was last announced for a batch or sent to it.
func (tx *Tx) LastActivity(b *record.Batch) (time.Time, error) {
	var last database.Stamp

	err := tx.db.Raw(`SELECT COALESCE(MAX(at), 0) FROM (SELECT MAX(at) AS at FROM arrivals WHERE batch_id = @batch
		UNION ALL SELECT MAX(updated_at) FROM uploads WHERE batch_id = @batch) AS activity`, map[string]any{"batch": b.ID}).Scan(&last).Error

	return max(last, database.StampOf(b.CreatedAt)).Time(), err
}

type findingRow struct {
	BatchID string `gorm:"primaryKey"`
	Number  int    `gorm:"primaryKey;autoIncrement:false"`
	Level   string
	Finding check.Finding `gorm:"serializer:json"`
}

func (findingRow) TableName() string { return "findings" }

// SetFindings replaces what the automatic checks have found in a batch.
func (tx *Tx) SetFindings(batchID string, findings []check.Finding) error {
	rows := make([]*findingRow, len(findings))
	for i, finding := range findings {
		rows[i] = &findingRow{BatchID: batchID, Number: i + 1, Level: finding.Level, Finding: finding}
	}

	if err := tx.db.Delete(&findingRow{}, "batch_id = ?", batchID).Error; err != nil {
		return err
	}

	return insert(tx.db, rows)
}

// Findings returns what the automatic checks last found in a batch.
func (tx *Tx) Findings(batchID string) ([]check.Finding, error) {
	var rows []*findingRow

	err := tx.db.Order("number").Find(&rows, "batch_id = ?", batchID).Error

	findings := make([]check.Finding, len(rows))
	for i, row := range rows {
		findings[i] = row.Finding
	}

	return findings, err
}

// FindingCounts counts them by level.
func (tx *Tx) FindingCounts(batchID string) (map[record.Level]int64, error) {
	return countBy[record.Level](tx, "findings", "level", batchID)
}
