// Package catalog stores and searches records, relations, items, files,
// revisions and events. It keeps what it is given; the rules are its callers'.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"platen/internal/database"
)

// Every error of the database that a caller can act on is one of these.
var (
	ErrNotFound  = errors.New("not found")
	ErrDuplicate = errors.New("already exists")
	ErrStale     = errors.New("changed by someone else")
)

// Catalog is the catalogue in a database.
type Catalog struct {
	db      *database.DB
	classes classCache
	tallies wordCache
}

// New returns the catalogue in db.
func New(db *database.DB) *Catalog { return &Catalog{db: db} }

// Tx is a transaction on the catalogue.
type Tx struct {
	db      *gorm.DB
	writing bool
	classes *classCache
	tallies *wordCache // only where nothing is written

	moved   map[string]*classRow // by how many items each class has grown or shrunk, until that is saved
	created int                  // items, since PostgreSQL's statistics were last looked at
}

// Within returns a write transaction that someone else has begun. It is not for changing items.
func Within(db *gorm.DB) *Tx { return &Tx{db: db, writing: true, classes: &classCache{}} }

// View runs fn on the catalogue as it is at one moment.
func (c *Catalog) View(ctx context.Context, fn func(*Tx) error) error {
	return c.db.Read(ctx, func(tx *gorm.DB) error { return fn(&Tx{db: tx, classes: &c.classes, tallies: &c.tallies}) })
}

// Update runs fn in a write transaction during which no record changes. Each
// item that fn reads is locked, so updates of different items run side by side.
func (c *Catalog) Update(ctx context.Context, fn func(*Tx) error) error {
	return c.write(ctx, true, fn)
}

// UpdateAlone runs fn with no other update beside it. It is for changes to
// records, whose rules span other records and their items.
func (c *Catalog) UpdateAlone(ctx context.Context, fn func(*Tx) error) error {
	return c.write(ctx, false, fn)
}

func (c *Catalog) write(ctx context.Context, shared bool, fn func(*Tx) error) error {
	return c.db.Write(ctx, func(db *gorm.DB) error {
		if err := database.Serialize(db, "catalogue", shared); err != nil {
			return err
		}

		tx := &Tx{db: db, writing: true, classes: &c.classes}
		if err := fn(tx); err != nil {
			return err
		}

		if err := tx.saveClasses(); err != nil {
			return err
		}

		return tx.analyse(analysedAtEnd)
	})
}

// DB returns the transaction itself, for a job to be queued in it.
func (tx *Tx) DB() *gorm.DB { return tx.db }

func (tx *Tx) isPostgres() bool { return tx.db.Name() == "postgres" }

func (tx *Tx) locking() *gorm.DB {
	if tx.writing {
		return tx.db.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
	}

	return tx.db
}

// Page is one part of a longer list.
type Page[T any] struct {
	Items []T
	Total int64
	After string // gives the next page; "" after the last
}

// paginate runs a query for the rows after an id, in order of id.
func paginate[R, T any](query *gorm.DB, after string, limit int, convert func(*R) (T, string)) (Page[T], error) {
	var (
		page Page[T]
		rows []*R
	)

	query = query.Model(new(R)).Session(&gorm.Session{})
	if err := query.Count(&page.Total).Error; err != nil {
		return page, err
	}

	if err := query.Where("id > ?", after).Order("id").Limit(limit + 1).Find(&rows).Error; err != nil {
		return page, err
	}

	for _, row := range rows[:min(limit, len(rows))] {
		item, id := convert(row)
		page.Items = append(page.Items, item)
		if len(rows) > limit {
			page.After = id
		}
	}

	return page, nil
}

// translate turns the ORM's errors into this package's, naming the thing.
func translate(err error, kind, id string) error {
	switch {
	case errors.Is(err, gorm.ErrRecordNotFound):
		err = ErrNotFound
	case errors.Is(err, gorm.ErrDuplicatedKey):
		err = ErrDuplicate
	case err == nil:
		return nil
	}

	return fmt.Errorf("%s %s: %w", kind, id, err)
}

// rowsAtOnce keeps a statement's parameters few, because SQLite's driver binds them in quadratic time.
const rowsAtOnce = 25

// idsAtOnce is the same for a list of ids.
const idsAtOnce = 250

func insert[R any](db *gorm.DB, rows []*R, clauses ...clause.Expression) error {
	for some := range slices.Chunk(rows, rowsAtOnce) {
		if err := db.Clauses(clauses...).Create(some).Error; err != nil {
			return err
		}
	}

	return nil
}

// replace overwrites a row, if it is still at the revision that the save started from.
func (tx *Tx) replace(row any, from int, kind, id string) error {
	result := tx.db.Model(row).Where("revision = ?", from).Select("*").Updates(row)
	if result.Error == nil && result.RowsAffected == 0 {
		return translate(ErrStale, kind, id)
	}

	return translate(result.Error, kind, id)
}

type installationRow struct {
	Name  string `gorm:"primaryKey"`
	Value string
}

func (installationRow) TableName() string { return "installation" }

// Fact returns a setting of the installation, or "".
func (tx *Tx) Fact(name string) (string, error) {
	var row installationRow

	err := tx.db.Limit(1).Find(&row, "name = ?", name).Error

	return row.Value, err
}

// Facts returns the values of the settings whose names start with a prefix, in order of name.
func (tx *Tx) Facts(prefix string) (values []string, err error) {
	err = tx.db.Model(&installationRow{}).Where("name LIKE ?", prefix+"%").Order("name").Pluck("value", &values).Error

	return values, err
}

// AllFacts returns every setting, by name.
func (tx *Tx) AllFacts() (map[string]string, error) {
	var rows []installationRow

	err := tx.db.Find(&rows).Error

	facts := make(map[string]string, len(rows))
	for _, row := range rows {
		facts[row.Name] = row.Value
	}

	return facts, err
}

// DeleteFact removes a setting of the installation.
func (tx *Tx) DeleteFact(name string) error { return tx.db.Delete(&installationRow{Name: name}).Error }

// SetFact stores a setting of the installation.
func (tx *Tx) SetFact(name, value string) error {
	return tx.db.Clauses(clause.OnConflict{UpdateAll: true}).Create(&installationRow{Name: name, Value: value}).Error
}
