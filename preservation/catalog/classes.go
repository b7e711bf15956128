package catalog

import (
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"platen/preservation/record"
)

const (
	classIDLength = 11

	// mostClassesCached is about 20 MB.
	mostClassesCached = 50_000
)

// class is all that a search can filter or count an item by, besides its words.
// Many items share one, so a search works on the classes and how many items each has.
type class struct {
	Collection string
	Status     record.Status
	Embargo    string
	FacetKeys  `gorm:"embedded"`
	Measured   string // the fields that the item's files give it
}

// digest is an id that follows from the class alone, so that writers need not agree on one.
func (c class) digest() string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", c))

	return base64.RawURLEncoding.EncodeToString(sum[:])[:classIDLength]
}

type classRow struct {
	ID    string
	Class class `gorm:"embedded"`
	Items int64

	// Version is a new random number whenever one of its items changes.
	Version int64

	slot    int // its number in the cache
	grouped atomic.Pointer[groups]
}

func (*classRow) TableName() string { return "item_classes" }

// classCache remembers what ids stand for, which never changes. It also has the last version that was read of each shard.
type classCache struct {
	mu   sync.RWMutex
	rows map[string]*classRow

	shards sync.Map // of shard, by id
}

func (c *classCache) get(ids []string) (found []*classRow, unknown []string) {
	c.mu.RLock()
	defer c.mu.RUnlock()

	found = make([]*classRow, len(ids))

	for i, id := range ids {
		found[i] = c.rows[id]
		if found[i] == nil {
			unknown = append(unknown, id)
		}
	}

	return found, unknown
}

// add returns the row that the cache now has for the id.
func (c *classCache) add(row *classRow) *classRow {
	c.mu.Lock()
	defer c.mu.Unlock()

	if known := c.rows[row.ID]; known != nil {
		return known
	} else if c.rows == nil || len(c.rows) >= mostClassesCached {
		c.rows = map[string]*classRow{}
	}

	row.slot = len(c.rows)
	c.rows[row.ID] = row

	return row
}

// classesByID returns what each of some ids stands for. The rows are shared, and their Items and Version mean nothing.
func (tx *Tx) classesByID(ids []string) ([]*classRow, error) {
	found, unknown := tx.classes.get(ids)
	if len(unknown) == 0 {
		return found, nil
	}

	read := map[string]*classRow{}

	for some := range slices.Chunk(unknown, idsAtOnce) {
		var rows []*classRow
		if err := tx.db.Omit("items", "version").Find(&rows, "id IN ?", some).Error; err != nil {
			return nil, err
		}

		for _, row := range rows {
			read[row.ID] = tx.classes.add(row)
		}
	}

	for i, id := range ids {
		found[i] = cmp.Or(found[i], read[id], tx.moved[id])
		if found[i] == nil {
			return nil, fmt.Errorf("the search index lacks class %s; `platen rebuild` makes it anew", id)
		}
	}

	return found, nil
}

// classesOfItems returns the class of each of some items that is indexed, and locks their entries.
func (tx *Tx) classesOfItems(items []string) (map[string]*classRow, error) {
	byItem := make(map[string]*classRow, len(items))

	for some := range slices.Chunk(items, idsAtOnce) {
		var rows []indexRow
		if err := tx.locking().Select("item_id", "class").Find(&rows, "item_id IN ?", some).Error; err != nil {
			return nil, err
		}

		ids := make([]string, len(rows))
		for i, row := range rows {
			ids[i] = row.Class
		}

		classes, err := tx.classesByID(ids)
		if err != nil {
			return nil, err
		}

		for i, row := range rows {
			byItem[row.ItemID] = classes[i]
		}
	}

	return byItem, nil
}

// move counts an item out of its old class, if it had one, and into the next, whose id it returns.
func (tx *Tx) move(old *classRow, next class) string {
	if tx.moved == nil {
		tx.moved = map[string]*classRow{}
	}

	count := func(id string, c class, items int64) string {
		if tx.moved[id] == nil {
			tx.moved[id] = &classRow{ID: id, Class: c}
		}
		tx.moved[id].Items += items

		return id
	}

	if old != nil && old.Class == next {
		return count(old.ID, next, 0)
	} else if old != nil {
		count(old.ID, old.Class, -1)
	}

	return count(next.digest(), next, 1)
}

// saveClasses is a transaction's last write, and goes in order of id. So writers
// hold these rows, which they all share, only to commit, and cannot deadlock over them.
func (tx *Tx) saveClasses() error {
	var (
		rows   []*classRow
		shrunk []string
	)

	for _, id := range slices.Sorted(maps.Keys(tx.moved)) {
		row := tx.moved[id]
		row.Version = int64(rand.Uint32())
		rows = append(rows, row)
		tx.classes.add(&classRow{ID: id, Class: row.Class})

		if row.Items <= 0 {
			shrunk = append(shrunk, id)
		}
	}
	tx.moved = nil

	updates := clause.Assignments(map[string]any{"items": gorm.Expr("item_classes.items + excluded.items"), "version": gorm.Expr("excluded.version")})
	if err := insert(tx.db, rows, clause.OnConflict{Columns: []clause.Column{{Name: "id"}}, DoUpdates: updates}); err != nil {
		return fmt.Errorf("counting items for search: %w", err)
	}

	for some := range slices.Chunk(shrunk, idsAtOnce) {
		if err := tx.db.Delete(&classRow{}, "id IN ? AND items = 0", some).Error; err != nil {
			return fmt.Errorf("removing empty search classes: %w", err)
		}

	}

	return tx.outdateShards(rows)
}
