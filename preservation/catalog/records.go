package catalog

import (
	"time"

	"gorm.io/gorm"

	"platen/internal/database"
	"platen/preservation/record"
)

type recordRow struct {
	ID          string
	Type        record.Type
	Status      record.Status
	Revision    int
	Fields      record.Fields   `gorm:"serializer:json"`
	FieldGroups record.Groups   `gorm:"serializer:json"`
	Settings    record.Settings `gorm:"serializer:json"`
	CreatedAt   database.Stamp  `gorm:"autoCreateTime:false"`
	UpdatedAt   database.Stamp  `gorm:"autoUpdateTime:false"`
}

func (recordRow) TableName() string { return "records" }

func (r *recordRow) record() *record.Record {
	return &record.Record{
		ID: r.ID, Type: r.Type, Status: r.Status, Revision: r.Revision,
		Fields: r.Fields, Groups: r.FieldGroups, Settings: r.Settings,
		CreatedAt: r.CreatedAt.Time(), UpdatedAt: r.UpdatedAt.Time(),
	}
}

func rowOfRecord(r *record.Record) *recordRow {
	return &recordRow{
		ID: r.ID, Type: r.Type, Status: r.Status, Revision: r.Revision,
		Fields: r.Fields, FieldGroups: r.Groups, Settings: r.Settings,
		CreatedAt: database.StampOf(r.CreatedAt), UpdatedAt: database.StampOf(r.UpdatedAt),
	}
}

// Record returns one record.
func (tx *Tx) Record(id string) (*record.Record, error) {
	var row recordRow
	if err := tx.db.Take(&row, "id = ?", id).Error; err != nil {
		return nil, translate(err, "record", id)
	}

	return row.record(), nil
}

// SaveRecord stores r as its next revision, and keeps a snapshot of it. It
// fails with ErrStale unless r.Revision is the stored one, or 0 for a new record.
func (tx *Tx) SaveRecord(r *record.Record, save Save) error {
	from := r.Revision
	r.Revision = from + 1
	r.UpdatedAt = save.At
	if from == 0 {
		r.CreatedAt = save.At
	}

	row := rowOfRecord(r)

	revision, err := newRevision(r, r.Subject(), r.Revision, save)
	if err != nil {
		return err
	}

	if from == 0 {
		err = translate(tx.db.Create(row).Error, "record", r.ID)
	} else {
		err = tx.replace(row, from, "record", r.ID)
	}

	if err != nil {
		return err
	}

	return tx.db.Create(revision).Error
}

// TouchRecord records that something about a record changed that is no part of its revisions.
func (tx *Tx) TouchRecord(id string, at time.Time) error {
	return tx.db.Model(&recordRow{ID: id}).Update("updated_at", database.StampOf(at)).Error
}

// RecordQuery selects records. An empty condition selects all.
type RecordQuery struct {
	Type   record.Type
	Status record.Status

	// Unless All is set, only the digital collections in Around are selected,
	// and the records of other types that are related to them.
	All    bool
	Around []string

	After string
	Limit int
}

// Records returns one page of records, in order of id.
func (tx *Tx) Records(q RecordQuery) (Page[*record.Record], error) {
	return paginate(tx.selectRecords(q), q.After, q.Limit, func(row *recordRow) (*record.Record, string) { return row.record(), row.ID })
}

// AllRecords is Records without pages.
func (tx *Tx) AllRecords(q RecordQuery) ([]*record.Record, error) {
	var (
		rows []*recordRow
		all  []*record.Record
	)

	err := tx.selectRecords(q).Where("id > ?", q.After).Order("id").Find(&rows).Error
	for _, row := range rows {
		all = append(all, row.record())
	}

	return all, err
}

func (tx *Tx) selectRecords(q RecordQuery) *gorm.DB {
	query := tx.db.Where(&recordRow{Type: q.Type, Status: q.Status})
	if q.All {
		return query
	}

	return query.Where(`(type = @collection AND id IN @ids) OR (type <> @collection AND (
		id IN (SELECT from_id FROM relations WHERE to_id IN @ids) OR id IN (SELECT to_id FROM relations WHERE from_id IN @ids)))`,
		map[string]any{"ids": q.Around, "collection": record.DigitalCollection})
}

type relationRow struct {
	ID          string
	From        string `gorm:"column:from_id"`
	To          string `gorm:"column:to_id"`
	Role        string
	Description string
}

func (relationRow) TableName() string { return "relations" }

// Relation returns one relation.
func (tx *Tx) Relation(id string) (record.Relation, error) {
	var row relationRow

	err := tx.db.Take(&row, "id = ?", id).Error

	return record.Relation(row), translate(err, "relation", id)
}

// SaveRelation stores a new relation, or a new description of a known one.
func (tx *Tx) SaveRelation(relation record.Relation) error {
	row := relationRow(relation)

	return translate(tx.db.Save(&row).Error, "relation", relation.ID)
}

// DeleteRelation removes a relation.
func (tx *Tx) DeleteRelation(id string) error { return tx.db.Delete(&relationRow{ID: id}).Error }

// Links returns a record's relations, in the order that they were made, each with its other end.
func (tx *Tx) Links(id string) ([]record.Link, error) {
	var (
		relations []relationRow
		others    []*recordRow
	)

	if err := tx.db.Order("id").Find(&relations, "from_id = ? OR to_id = ?", id, id).Error; err != nil || len(relations) == 0 {
		return nil, err
	}

	const related = "id IN (SELECT to_id FROM relations WHERE from_id = ? UNION SELECT from_id FROM relations WHERE to_id = ?)"
	if err := tx.db.Find(&others, related, id, id).Error; err != nil {
		return nil, err
	}

	byID := make(map[string]*record.Record, len(others))
	for _, other := range others {
		byID[other.ID] = other.record()
	}

	links := make([]record.Link, len(relations))
	for i, relation := range relations {
		links[i] = record.Link{Relation: record.Relation(relation), Other: byID[relation.From]}
		if relation.From == id {
			links[i].Other = byID[relation.To]
		}
	}

	return links, nil
}

// IsPartOf reports whether a chain of part-of relations leads from part to whole.
func (tx *Tx) IsPartOf(part, whole string) (bool, error) {
	const chain = `WITH RECURSIVE above (id) AS (
		SELECT to_id FROM relations WHERE from_id = @part AND role = @role
		UNION SELECT r.to_id FROM relations r JOIN above ON r.from_id = above.id WHERE r.role = @role
	) SELECT COUNT(*) FROM above WHERE id = @whole`

	var found int64

	err := tx.db.Raw(chain, map[string]any{"part": part, "whole": whole, "role": record.PartOf}).Scan(&found).Error

	return found > 0, err
}

// CollectionsWithProvider returns the ids of the collections whose settings name a record as their provider or data provider.
func (tx *Tx) CollectionsWithProvider(id string) (ids []string, err error) {
	// An id holds nothing that JSON escapes. A match that is only by LIKE's rules costs one needless check.
	err = tx.db.Model(&recordRow{}).Where("settings LIKE ?", `%rovider":"`+id+`"%`).Pluck("id", &ids).Error

	return ids, err
}
