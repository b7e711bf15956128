package catalog

import (
	"cmp"
	"time"

	"gorm.io/gorm"

	"platen/internal/database"
	"platen/preservation/record"
)

// Store is what is known of a store that holds the archive or a replica.
type Store struct {
	Name        string `gorm:"primaryKey"`
	Outage      string
	OutageSince database.Stamp
	SweptAt     database.Stamp
	Damage      []record.Damage `gorm:"serializer:json"`
}

// Copy is what is known of one object in one store.
type Copy struct {
	Store   string         `gorm:"primaryKey"`
	Subject record.Subject `gorm:"primaryKey"`
	Version int
	Behind  bool

	AddedAt   database.Stamp
	CheckedAt database.Stamp
	Passed    string
	RetryAt   database.Stamp
	Damage    []record.Damage `gorm:"serializer:json"`
}

// Store returns what is known of a store.
func (tx *Tx) Store(name string) (store Store, _ error) {
	return store, translate(tx.db.Take(&store, "name = ?", name).Error, "store", name)
}

// Stores returns every store that has been added, by name.
func (tx *Tx) Stores() (stores []Store, err error) {
	err = tx.db.Order("name").Find(&stores).Error

	return stores, err
}

// AddStore makes a store known, as one that should have every archived object.
// It must run alone, or an object that is being archived could be missed.
func (tx *Tx) AddStore(name string, behind bool) error {
	if err := tx.db.Create(&Store{Name: name}).Error; err != nil {
		return err
	}

	return tx.db.Exec(`INSERT INTO copies (store, subject, version, behind, added_at, checked_at, passed, retry_at)
		SELECT ?, subject, 0, ?, 0, 0, '', 0 FROM objects WHERE inventories IS NOT NULL`, name, behind).Error
}

// HoldsCopies reports whether anything has ever been written to a store.
func (tx *Tx) HoldsCopies(store string) (bool, error) {
	return exists(tx.db.Model(&Copy{}).Where("store = ? AND version > 0", store))
}

// ForgetStore removes all that is known of a store.
func (tx *Tx) ForgetStore(name string) error {
	return cmp.Or(tx.db.Delete(&Copy{}, "store = ?", name).Error, tx.db.Delete(&Store{Name: name}).Error)
}

// SetOutage records why a store cannot be reached, or with "" that it can.
func (tx *Tx) SetOutage(name, cause string, since time.Time) error {
	return tx.db.Select("outage", "outage_since").Updates(&Store{Name: name, Outage: cause, OutageSince: database.StampOf(since)}).Error
}

// SetSwept records what was found outside a store's objects.
func (tx *Tx) SetSwept(name string, damage []record.Damage, at time.Time) error {
	return tx.db.Select("swept_at", "damage").Updates(&Store{Name: name, SweptAt: database.StampOf(at), Damage: damage}).Error
}

// Copy returns what is known of an object in a store.
func (tx *Tx) Copy(store string, subject record.Subject) (c Copy, _ error) {
	return c, translate(tx.db.Take(&c, "store = ? AND subject = ?", store, subject).Error, "copy of", string(subject))
}

func findCopies(query *gorm.DB, order string, limit int) (copies []Copy, err error) {
	err = query.Order(order).Limit(limit).Find(&copies).Error

	return copies, err
}

// CopiesBehind returns some that lack versions, after a subject.
func (tx *Tx) CopiesBehind(store string, after record.Subject, limit int) ([]Copy, error) {
	return findCopies(tx.db.Where("store = ? AND behind AND subject > ?", store, after), "subject", limit)
}

// CopiesUnchecked returns some that have not been checked since a time, after a subject.
func (tx *Tx) CopiesUnchecked(store string, since time.Time, after record.Subject, limit int) ([]Copy, error) {
	// The sum keeps SQLite from choosing the index of checked_at, and then sorting all of them each time.
	return findCopies(tx.db.Where("store = ? AND subject > ? AND checked_at + 0 < ?", store, after, database.StampOf(since)), "subject", limit)
}

// CopiesToRetry returns some whose time for an early check has come.
func (tx *Tx) CopiesToRetry(store string, now time.Time, limit int) ([]Copy, error) {
	return findCopies(tx.db.Where("store = ? AND retry_at > 0 AND retry_at <= ?", store, database.StampOf(now)), "retry_at", limit)
}

// CopiesDue returns those that have gone unchecked the longest, if that is since
// before a time. One that has never been checked is due once it was added before another.
func (tx *Tx) CopiesDue(store string, checkedBefore, addedBefore time.Time, limit int) ([]Copy, error) {
	query := tx.db.Where("store = ? AND checked_at < ? AND (checked_at > 0 OR added_at < ?) AND retry_at = 0",
		store, database.StampOf(checkedBefore), database.StampOf(addedBefore))

	return findCopies(query, "checked_at, subject", limit)
}

// CopiesDamaged returns some that were found damaged and have not been repaired.
func (tx *Tx) CopiesDamaged(store string, limit int) ([]Copy, error) {
	return findCopies(tx.db.Where("store = ? AND retry_at > 0 AND damage IS NOT NULL", store), "subject", limit)
}

// SetFilled records the version that a replica has been brought to.
func (tx *Tx) SetFilled(store string, subject record.Subject, version int) error {
	object, err := tx.Object(subject)
	if err != nil {
		return err
	}

	filled := &Copy{Store: store, Subject: subject, Version: version, Behind: version < len(object.Inventories)}

	return tx.db.Select("version", "behind").Updates(filled).Error
}

// SetPassed records how far a check has come.
func (tx *Tx) SetPassed(store string, subject record.Subject, key string) error {
	return tx.db.Select("passed").Updates(&Copy{Store: store, Subject: subject, Passed: key}).Error
}

// SetChecked stores the outcome of a check.
func (tx *Tx) SetChecked(c Copy) error {
	if len(c.Damage) == 0 {
		c.Damage = nil
	}

	return tx.db.Select("checked_at", "passed", "retry_at", "damage").Updates(&c).Error
}

// SetSound records that some copies were undamaged at a time, unless they have been suspected since.
func (tx *Tx) SetSound(store string, subjects []record.Subject, at time.Time) error {
	return tx.db.Model(&Copy{}).Where("store = ? AND subject IN ? AND retry_at = 0", store, subjects).
		Select("checked_at", "passed").Updates(&Copy{CheckedAt: database.StampOf(at)}).Error
}

// Postpone has a copy that could not be checked tried again at a time.
func (tx *Tx) Postpone(store string, subject record.Subject, until time.Time) error {
	return tx.db.Updates(&Copy{Store: store, Subject: subject, RetryAt: database.StampOf(until)}).Error
}

// RetryDamaged has the copies of an object that are known to be damaged tried again at a time.
func (tx *Tx) RetryDamaged(subject record.Subject, at time.Time) error {
	return tx.db.Model(&Copy{}).Where("subject = ? AND retry_at > 0 AND damage IS NOT NULL", subject).Update("retry_at", database.StampOf(at)).Error
}

// Suspect has a copy checked early, unless that is already planned.
func (tx *Tx) Suspect(store string, subject record.Subject, now time.Time) error {
	return tx.db.Model(&Copy{}).Where("store = ? AND subject = ? AND retry_at = 0", store, subject).Update("retry_at", database.StampOf(now)).Error
}

// CopyCounts sums up a store.
type CopyCounts struct {
	Objects, Behind, Unchecked, Damaged int64

	OldestCheck database.Stamp
}

// CountCopies does so from running totals and the ends of indexes.
func (tx *Tx) CountCopies(store string) (n CopyCounts, err error) {
	err = tx.db.Raw(`SELECT
		CAST(COALESCE(SUM(objects), 0) AS BIGINT) AS objects,
		CAST(COALESCE(SUM(behind), 0) AS BIGINT) AS behind,
		CAST(COALESCE(SUM(unchecked), 0) AS BIGINT) AS unchecked,
		(SELECT COUNT(*) FROM copies WHERE store = @store AND retry_at > 0 AND damage IS NOT NULL) AS damaged,
		(SELECT COALESCE(MIN(checked_at), 0) FROM copies WHERE store = @store AND checked_at > 0) AS oldest_check
		FROM copy_counts WHERE store = @store`, map[string]any{"store": store}).Scan(&n).Error

	return n, err
}

// Waiting is an acknowledged master or attachment that is in no object yet.
type Waiting struct {
	ID, Name, Location string
	SHA256             string `gorm:"column:sha256"`
}

// Waiting returns them all.
func (tx *Tx) Waiting() (waiting []Waiting, err error) {
	err = tx.db.Raw(`SELECT id, name, location, sha256 FROM files WHERE NOT archived
		UNION ALL SELECT id, path, location, sha256 FROM attachments WHERE NOT archived ORDER BY 1`).Scan(&waiting).Error

	return waiting, err
}
