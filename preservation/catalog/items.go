package catalog

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"platen/internal/database"
	"platen/internal/text"
	"platen/preservation/record"
)

type itemRow struct {
	ID                 string
	Collection         string
	LocalID            string
	LocalKey           string
	PhysicalCollection string
	Status             record.Status
	Embargo            string
	Revision           int
	Fields             record.Fields    `gorm:"serializer:json"`
	Structure          record.Structure `gorm:"serializer:json"`
	CreatedBy          string
	CreatedAt          database.Stamp `gorm:"autoCreateTime:false"`
	UpdatedAt          database.Stamp `gorm:"autoUpdateTime:false"`
}

func (itemRow) TableName() string { return "items" }

func (r *itemRow) item() *record.Item {
	return &record.Item{
		ID: r.ID, Collection: r.Collection, LocalID: r.LocalID, PhysicalCollection: r.PhysicalCollection,
		Status: r.Status, Embargo: r.Embargo, Revision: r.Revision, Fields: r.Fields, Structure: r.Structure,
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

// ItemsByID returns some items, in the order of their ids as given.
func (tx *Tx) ItemsByID(ids []string) ([]*record.Item, error) {
	byID := make(map[string]*record.Item, len(ids))

	for some := range slices.Chunk(ids, idsAtOnce) {
		var rows []*itemRow
		if err := tx.db.Find(&rows, "id IN ?", some).Error; err != nil {
			return nil, err
		}

		for _, row := range rows {
			byID[row.ID] = row.item()
		}
	}

	items := make([]*record.Item, len(ids))

	for i, id := range ids {
		items[i] = byID[id]
		if items[i] == nil {
			return nil, translate(ErrNotFound, "item", id)
		}
	}

	return items, nil
}

func idsOf(items []*record.Item) []string {
	ids := make([]string, len(items))
	for i, item := range items {
		ids[i] = item.ID
	}

	return ids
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

// ItemSave is one item to store, and what its history is to say.
type ItemSave struct {
	Item   *record.Item
	Reason string
}

// SaveItems stores each item as its next revision, keeps a snapshot of it and
// indexes it. It fails with ErrStale unless an item's Revision is the stored
// one, or 0 for a new item.
func (tx *Tx) SaveItems(saves []ItemSave, at time.Time, agent string) error {
	var (
		created   []*itemRow
		revisions []*revisionRow
		items     []*record.Item
		known     []string
	)

	for _, save := range saves {
		item, from := save.Item, save.Item.Revision
		item.Revision = from + 1
		item.UpdatedAt = at
		if from == 0 {
			item.CreatedAt = at
			created = append(created, rowOfItem(item))
		} else if err := tx.replace(rowOfItem(item), from, "item", item.ID); err != nil {
			return err
		} else {
			known = append(known, item.ID)
		}

		revision, err := newRevision(item, item.Subject(), item.Revision, Save{At: at, Agent: agent, Reason: save.Reason})
		if err != nil {
			return err
		}
		revisions = append(revisions, revision)
		items = append(items, item)
	}

	if err := insert(tx.db, created); err != nil {
		return translate(err, "item", "with that local id")
	}

	if err := insert(tx.db, revisions); err != nil {
		return err
	}

	if err := tx.index(items, known); err != nil {
		return err
	}
	tx.created += len(created)

	return tx.analyse(analysedOnTheWay)
}

func rowOfItem(item *record.Item) *itemRow {
	row := &itemRow{
		ID: item.ID, Collection: item.Collection, LocalID: item.LocalID, LocalKey: text.Key(item.LocalID),
		PhysicalCollection: item.PhysicalCollection, Status: item.Status, Embargo: item.Embargo, Revision: item.Revision,
		Fields: item.Fields, Structure: item.Structure, CreatedBy: item.CreatedBy,
		CreatedAt: database.StampOf(item.CreatedAt), UpdatedAt: database.StampOf(item.UpdatedAt),
	}

	// A discarded item leaves its local id free.
	if item.Status == record.Discarded {
		row.LocalKey = ""
	}

	return row
}

// gone are the statuses of items that no list shows.
var gone = []record.Status{record.Discarded, record.Purged}

// ItemKeys is what a sheet can name the items of a collection by.
type ItemKeys struct {
	IDs     map[string]bool
	ByLocal map[string]string   // by text.Key of the local id
	ByFile  map[string][]string // by text.Key of a file's name
}

// ItemKeys returns the keys of all of a collection's items.
func (tx *Tx) ItemKeys(collection string) (ItemKeys, error) {
	keys := ItemKeys{IDs: map[string]bool{}, ByLocal: map[string]string{}, ByFile: map[string][]string{}}

	var items, files []struct{ ID, Name string }

	err := cmp.Or(
		tx.db.Raw("SELECT id, local_key AS name FROM items WHERE collection = ? AND status NOT IN ?", collection, gone).Scan(&items).Error,
		tx.db.Raw(`SELECT item_id AS id, name_key AS name FROM files JOIN items ON items.id = item_id
			WHERE collection = ? AND standing = ?`, collection, record.Current).Scan(&files).Error)

	for _, item := range items {
		keys.IDs[item.ID] = true
		keys.ByLocal[item.Name] = item.ID
	}
	delete(keys.ByLocal, "")

	for _, file := range files {
		keys.ByFile[file.Name] = append(keys.ByFile[file.Name], file.ID)
	}

	return keys, err
}

// PublishedItems yields the published items of a collection that come after an id.
func (tx *Tx) PublishedItems(collection, after string) iter.Seq2[*record.Item, error] {
	return tx.EachItem(collection, after, record.Published)
}

// EachItem yields the items of a collection that have one of the statuses and
// come after an id, reading a few at a time.
func (tx *Tx) EachItem(collection, after string, statuses ...record.Status) iter.Seq2[*record.Item, error] {
	const atATime = 200

	return func(yield func(*record.Item, error) bool) {
		for {
			var rows []*itemRow

			query := tx.db.Where("collection = ? AND status IN ? AND id > ?", collection, statuses, after)
			if err := query.Order("id").Limit(atATime).Find(&rows).Error; err != nil {
				yield(nil, err)

				return
			}

			for _, row := range rows {
				after = row.ID
				if !yield(row.item(), nil) {
					return
				}
			}

			if len(rows) < atATime {
				return
			}
		}
	}
}
