package catalog

import (
	"iter"
	"slices"
	"strings"

	"gorm.io/gorm"
)

// entries is a list with commas, of which each entry is the id of a class and then something
// of it, such as an item's id. One long text comes from either database far quicker than many rows.
type entries string

func (e entries) all() iter.Seq2[string, string] {
	return func(yield func(classID, rest string) bool) {
		for entry := range strings.SplitSeq(string(e), ",") {
			if len(entry) > classIDLength && !yield(entry[:classIDLength], entry[classIDLength:]) {
				return
			}
		}
	}
}

func (e entries) count() int { return strings.Count(string(e), ",") + min(len(e), 1) }

func joined(query *gorm.DB, entry string) (entries, error) {
	var list string

	err := query.Select("COALESCE(string_agg(" + entry + ", ','), '')").Scan(&list).Error

	return entries(list), err
}

// entriesAfter lists the next few items after an id, of one collection or with "" of all.
func (tx *Tx) entriesAfter(collection, after string, limit int) (entries, error) {
	next := tx.db.Model(&indexRow{}).Select("class, item_id").Where("item_id > ?", after).Order("item_id").Limit(limit)

	if collection != "" {
		// The comparison of pairs leaves the planner no index to choose but that of both columns.
		ids := tx.db.Model(&itemRow{}).Select("id").Where("(collection, id) > (?, ?) AND collection <= ?", collection, after, collection)
		next = tx.db.Model(&indexRow{}).Select("class, item_id").Where("item_id IN (?)", ids.Order("collection, id").Limit(limit))
	}

	return joined(tx.db.Table("(?) AS next", next), "class || item_id")
}

// entriesDeliveredBy lists the items that a user has created or delivered to.
func (tx *Tx) entriesDeliveredBy(user string) (entries, error) {
	const own = "item_id IN (SELECT id FROM items WHERE created_by = ? UNION SELECT item_id FROM files WHERE delivered_by = ?)"

	return joined(tx.db.Model(&indexRow{}).Where(own, user, user), "class || item_id")
}

// firstOf returns the lowest ids of the items of some classes, after one. Where the classes are
// many, it first looks whether the next few items, of their one collection or with "" of all, have enough of them.
func (tx *Tx) firstOf(collection string, classes []string, after string, limit int) (ids []string, _ error) {
	const fewClasses, mostLookedAt = 20, 2000

	if len(classes) == 0 {
		return nil, nil
	} else if len(classes) <= fewClasses || limit > mostLookedAt {
		return tx.firstOfClasses(classes, after, limit)
	}

	lookedAt := min(mostLookedAt, 200+4*limit)

	next, err := tx.entriesAfter(collection, after, lookedAt)
	if err != nil {
		return nil, err
	}

	byClass := make(map[string][]string, lookedAt)
	for classID, itemID := range next.all() {
		byClass[classID] = append(byClass[classID], itemID)
	}

	for _, id := range classes {
		ids = append(ids, byClass[id]...)
	}

	if slices.Sort(ids); len(ids) >= limit || next.count() < lookedAt {
		return ids[:min(len(ids), limit)], nil
	}

	return tx.firstOfClasses(classes, after, limit)
}

// firstOfClasses returns the lowest ids of the items of some classes, after one. It reads only the start of each class.
func (tx *Tx) firstOfClasses(classes []string, after string, limit int) (ids []string, err error) {
	// SQLite leaves a class as soon as it meets an id that is too high.
	query := `SELECT item_id FROM item_index INDEXED BY item_index_class
		WHERE class IN (SELECT value FROM json_each(@classes)) AND item_id > @after ORDER BY item_id LIMIT @limit`

	// PostgreSQL has to be told that only the classes that start lowest matter.
	if tx.isPostgres() {
		const start = "SELECT item_id FROM item_index WHERE (class, item_id) > (wanted, @after) AND class <= wanted ORDER BY class, item_id"

		query = `SELECT item_id FROM (
			SELECT wanted FROM json_array_elements_text(CAST(CAST(@classes AS text) AS json)) AS wanted
			ORDER BY (` + start + ` LIMIT 1) LIMIT @limit
		) AS lowest, LATERAL (` + start + ` LIMIT @limit ) AS starts ORDER BY item_id LIMIT @limit`
	}

	err = tx.db.Raw(query, map[string]any{"classes": `["` + strings.Join(classes, `","`) + `"]`, "after": after, "limit": limit}).Scan(&ids).Error

	return ids, err
}
