package catalog

import (
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"platen/internal/database"
	"platen/preservation/record"
)

// List names something that can be harvested. The records of each type are one too, named as the type.
type List string

// The lists of items.
const (
	AllItems       List = "items"
	EuropeanaItems List = "europeana" // those that make valid EDM

	// Contexts is never harvested. It has a digest of what each record gives to the output of items.
	Contexts List = "contexts"
)

// Listing is the state of an item or a record in one list.
type Listing struct {
	List         List   `gorm:"primaryKey"`
	ID           string `gorm:"primaryKey"`
	Collection   string
	Digest       string // of its output, or "" if that is not known
	Live         bool
	Known        bool
	EmbargoUntil database.Stamp
	ChangedAt    database.Stamp
}

// Listings returns the listings of some ids in one list, by id.
func (tx *Tx) Listings(list List, ids []string) (map[string]Listing, error) {
	found := map[string]Listing{}

	for some := range slices.Chunk(ids, idsAtOnce) {
		var rows []Listing
		if err := tx.db.Find(&rows, "list = ? AND id IN ?", list, some).Error; err != nil {
			return nil, err
		}

		for _, row := range rows {
			found[row.ID] = row
		}
	}

	return found, nil
}

// SaveListings stores listings as changed at a time.
func (tx *Tx) SaveListings(listings []*Listing, at time.Time) error {
	for _, listing := range listings {
		listing.ChangedAt = database.StampOf(at)
	}

	updates := append(clause.AssignmentColumns([]string{"digest", "live", "embargo_until", "changed_at"}), clause.Assignment{
		Column: clause.Column{Name: "known"}, Value: gorm.Expr("listings.known OR (listings.live AND listings.embargo_until <= excluded.changed_at)"),
	})

	return insert(tx.db, listings, clause.OnConflict{Columns: []clause.Column{{Name: "list"}, {Name: "id"}}, DoUpdates: updates})
}

// undated is the datestamp of a listing that its transaction has yet to date.
const undated = -1

// SaveUndatedListings stores listings of which only the digest has changed. DateListings must follow before the commit.
func (tx *Tx) SaveUndatedListings(listings []*Listing) error {
	return tx.SaveListings(listings, time.UnixMicro(undated))
}

// DateListings marks those as changed at a time. It reads every listing.
func (tx *Tx) DateListings(at time.Time) error {
	return tx.db.Exec("UPDATE listings SET changed_at = @at, known = known OR embargo_until <= @at WHERE changed_at = @undated",
		map[string]any{"at": database.StampOf(at), "undated": undated}).Error
}

// SetDigest records what a listing's output is, and leaves its datestamp.
func (tx *Tx) SetDigest(list List, id, digest string) error {
	return tx.db.Updates(&Listing{List: list, ID: id, Digest: digest}).Error
}

// Outdating selects live listings whose output has changed all at once. The zero value selects every one.
type Outdating struct {
	Collection string // the items of this digital collection
	Physical   string // the items that name this physical collection
	Linked     bool   // the items that have or inherit a value with a URI

	Past bool // only those that have not changed since
}

// Outdate marks them as changed at a time.
func (tx *Tx) Outdate(o Outdating, at time.Time) error {
	const withURI = `%"uri":%`

	query, ofItems := tx.db.Model(&Listing{}).Where("live AND list <> ?", Contexts), []List{AllItems, EuropeanaItems}
	if o.Past {
		query = query.Where("changed_at < ?", database.StampOf(at))
	}

	switch {
	case o.Collection != "":
		query = query.Where("collection = ?", o.Collection)
	case o.Physical != "":
		query = query.Where("list IN ? AND id IN (SELECT id FROM items WHERE physical_collection = ?)", ofItems, o.Physical)
	case o.Linked:
		query = query.Where("list IN ? AND (id IN (SELECT id FROM items WHERE fields LIKE ?) "+
			"OR collection IN (SELECT id FROM records WHERE settings LIKE ?))",
			ofItems, withURI, withURI)
	}

	return query.Select("digest", "changed_at").Updates(&Listing{ChangedAt: database.StampOf(at)}).Error
}

// Header is what a harvester is told of one item or record.
type Header struct {
	ID         string
	Collection string
	Datestamp  database.Stamp
	Deleted    bool
}

// HeaderQuery selects the headers of a list as they are at a time. An empty condition selects all.
type HeaderQuery struct {
	List       List
	At         time.Time
	ID         string
	Collection string
	From       time.Time
	Before     time.Time
	Served     bool // no deleted ones

	After string
	Skip  int
	Limit int
}

const (
	served = "(live AND embargo_until <= @at)"

	// An item appears when its embargo ends, with no change to mark that.
	datestamp = "(CASE WHEN " + served + " AND embargo_until > changed_at THEN embargo_until ELSE changed_at END)"
)

func (tx *Tx) headers(q HeaderQuery) (*gorm.DB, map[string]any) {
	args := map[string]any{"at": database.StampOf(q.At), "from": database.StampOf(q.From), "before": database.StampOf(q.Before)}
	condition := "(known OR " + served + ")"

	if q.Served {
		condition = served
	}

	if !q.From.IsZero() {
		condition += " AND " + datestamp + " >= @from"
	}

	if !q.Before.IsZero() {
		condition += " AND " + datestamp + " < @before"
	}

	return tx.db.Model(&Listing{}).Where(&Listing{List: q.List, ID: q.ID, Collection: q.Collection}).Where(condition, args), args
}

// Headers returns those that come after an id, in order of id, which no edit changes.
func (tx *Tx) Headers(q HeaderQuery) (headers []Header, err error) {
	query, args := tx.headers(q)

	err = query.Select("id, collection, "+datestamp+" AS datestamp, NOT "+served+" AS deleted", args).
		Where("id > ?", q.After).Order("id").Offset(q.Skip).Limit(q.Limit).Scan(&headers).Error

	return headers, err
}

// CountHeaders counts all that a query selects.
func (tx *Tx) CountHeaders(q HeaderQuery) (n int64, err error) {
	query, _ := tx.headers(q)
	err = query.Count(&n).Error

	return n, err
}

// HasListings reports whether anything has ever been published.
func (tx *Tx) HasListings() (bool, error) {
	return exists(tx.db.Model(&Listing{}).Where("list <> ?", Contexts))
}

// ItemsOnceOrNowPublished returns those of the ids whose item is published, withdrawn or purged.
func (tx *Tx) ItemsOnceOrNowPublished(ids []string) (found []string, _ error) {
	for some := range slices.Chunk(ids, idsAtOnce) {
		var more []string

		query := tx.db.Model(&itemRow{}).Where("id IN ? AND status IN ?", some, []record.Status{record.Published, record.Withdrawn, record.Purged})
		if err := query.Pluck("id", &more).Error; err != nil {
			return nil, err
		}
		found = append(found, more...)
	}

	return found, nil
}

// PublishedIDs returns the ids of a collection's published items: all, or those that are left out of EuropeanaItems.
func (tx *Tx) PublishedIDs(collection string, onlyLeftOut bool) (ids []string, err error) {
	query := tx.db.Model(&itemRow{}).Where("collection = ? AND status = ?", collection, record.Published)
	if onlyLeftOut {
		query = query.Where("NOT EXISTS (SELECT 1 FROM listings WHERE list = ? AND listings.id = items.id AND live)", EuropeanaItems)
	}
	err = query.Pluck("id", &ids).Error

	return ids, err
}

// IllustratedRecords returns the ids of the published records that have an illustration: any, or one of some items' files.
func (tx *Tx) IllustratedRecords(items []string) (ids []string, err error) {
	query := tx.db.Model(&recordRow{}).Where("status = ? AND field_groups LIKE ?", record.Published, `%"illustration":%`)
	if len(items) > 0 && len(items) <= idsAtOnce {
		query = query.Where("EXISTS (SELECT 1 FROM files WHERE item_id IN ? AND field_groups LIKE '%' || files.id || '%')", items)
	}
	err = query.Pluck("id", &ids).Error

	return ids, err
}
