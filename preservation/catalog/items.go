package catalog

import (
	"iter"
	"strings"

	"platen/internal/database"
	"platen/internal/text"
	"platen/preservation/record"
)

// maxQueryWords bounds the work of one search.
const maxQueryWords = 32

type itemRow struct {
	ID                 string
	Collection         string
	LocalID            string
	LocalKey           string
	PhysicalCollection string
	Status             record.Status
	Revision           int
	Fields             record.Fields `gorm:"serializer:json"`
	SearchText         string
	CreatedBy          string
	CreatedAt          database.Stamp `gorm:"autoCreateTime:false"`
	UpdatedAt          database.Stamp `gorm:"autoUpdateTime:false"`
}

func (itemRow) TableName() string { return "items" }

func (r *itemRow) item() *record.Item {
	return &record.Item{
		ID: r.ID, Collection: r.Collection, LocalID: r.LocalID, PhysicalCollection: r.PhysicalCollection,
		Status: r.Status, Revision: r.Revision, Fields: r.Fields,
		CreatedBy: r.CreatedBy, CreatedAt: r.CreatedAt.Time(), UpdatedAt: r.UpdatedAt.Time(),
	}
}

// Item returns one item.
func (tx *Tx) Item(id string) (*record.Item, error) {
	var row itemRow
	if err := tx.locking().Take(&row, "id = ?", id).Error; err != nil {
		return nil, translate(err, "item", id)
	}

	return row.item(), nil
}

// ItemByLocalID returns the item that has a local id in a collection. In an
// update it also reserves that id, so the item can be created if there is none.
func (tx *Tx) ItemByLocalID(collection, localID string) (*record.Item, error) {
	key := text.Key(localID)

	if tx.writing {
		if err := database.Serialize(tx.db, "local id "+collection+"/"+key, false); err != nil {
			return nil, err
		}
	}

	var row itemRow
	if err := tx.locking().Take(&row, "collection = ? AND local_key = ? AND local_key <> ''", collection, key).Error; err != nil {
		return nil, translate(err, "item", localID)
	}

	return row.item(), nil
}

// SaveItem stores an item as its next revision, and keeps a snapshot of it. It
// fails with ErrStale unless item.Revision is the stored one, or 0 for a new item.
func (tx *Tx) SaveItem(item *record.Item, save Save) error {
	from := item.Revision
	if item.Revision, item.UpdatedAt = from+1, save.At; from == 0 {
		item.CreatedAt = save.At
	}

	words := []string{item.ID, item.LocalID}

	for _, code := range item.Fields.Codes() {
		for _, v := range item.Fields[code] {
			words = append(words, v.Value)
		}
	}

	row := &itemRow{
		ID: item.ID, Collection: item.Collection, LocalID: item.LocalID, LocalKey: text.Key(item.LocalID),
		PhysicalCollection: item.PhysicalCollection, Status: item.Status, Revision: item.Revision,
		Fields: item.Fields, SearchText: text.Fold(strings.Join(words, " ")), CreatedBy: item.CreatedBy,
		CreatedAt: database.StampOf(item.CreatedAt), UpdatedAt: database.StampOf(item.UpdatedAt),
	}

	return tx.save(row, item, item.Subject(), from, save)
}

// Reach limits a search to what one user may see.
type Reach struct {
	All         bool
	Collections []string

	// Besides those, the items that Deliverer has created or delivered to,
	// in DeliveredIn or, with DeliveredAnywhere, in any collection.
	Deliverer         string
	DeliveredAnywhere bool
	DeliveredIn       []string
}

// ItemQuery selects items. An empty condition selects all.
type ItemQuery struct {
	Collection string
	Status     record.Status
	Words      string // each must occur in the item's own values, whatever the case and accents

	Reach Reach
	After string
	Limit int
}

// Items returns one page of items, oldest first.
func (tx *Tx) Items(q ItemQuery) (Page[*record.Item], error) {
	query := tx.db.Where(&itemRow{Collection: q.Collection, Status: q.Status})

	words := strings.Fields(text.Fold(q.Words))
	for _, word := range words[:min(len(words), maxQueryWords)] {
		literal := strings.NewReplacer("!", "!!", "%", "!%", "_", "!_").Replace(word)
		query = query.Where("search_text LIKE ? ESCAPE '!'", "%"+literal+"%")
	}

	if r := q.Reach; !r.All {
		query = query.Where(`collection IN ? OR ((? OR collection IN ?) AND
			(created_by = ? OR id IN (SELECT item_id FROM files WHERE delivered_by = ?)))`,
			r.Collections, r.DeliveredAnywhere, r.DeliveredIn, r.Deliverer, r.Deliverer)
	}

	return paginate(query, q.After, q.Limit, func(row *itemRow) (*record.Item, string) { return row.item(), row.ID })
}

// PublishedItems yields the published items of a collection that come after an
// id, reading a few at a time.
func (tx *Tx) PublishedItems(collection, after string) iter.Seq2[*record.Item, error] {
	const atATime = 200

	return func(yield func(*record.Item, error) bool) {
		for {
			var rows []*itemRow

			query := tx.db.Where("collection = ? AND status = ? AND id > ?", collection, record.Published, after)
			if err := query.Order("id").Limit(atATime).Find(&rows).Error; err != nil {
				yield(nil, err)

				return
			}

			for _, row := range rows {
				if after = row.ID; !yield(row.item(), nil) {
					return
				}
			}

			if len(rows) < atATime {
				return
			}
		}
	}
}
