package catalog

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm/clause"

	"platen/internal/database"
	"platen/preservation/record"
)

// What follows writes things as the archive has them, in place of whatever the catalogue has: no revision is counted and no event added.

var overwriting = clause.OnConflict{UpdateAll: true}

// PutHistory replaces a subject's revisions and events.
func (tx *Tx) PutHistory(subject record.Subject, revisions []record.Revision, events []record.Event) error {
	rows := make([]*revisionRow, len(revisions))

	for i, r := range revisions {
		// The archive indents it.
		var compact, escaped bytes.Buffer
		if err := json.Compact(&compact, r.Snapshot); err != nil {
			return err
		}
		json.HTMLEscape(&escaped, compact.Bytes())

		rows[i] = &revisionRow{Subject: subject, Number: r.Number, At: database.StampOf(r.At), Agent: r.Agent, Reason: r.Reason, Snapshot: escaped.String()}
	}

	if err := tx.db.Delete(&revisionRow{}, "subject = ?", subject).Error; err != nil {
		return fmt.Errorf("deleting the revisions of %s: %w", subject, err)
	}

	if err := insert(tx.db, rows); err != nil {
		return fmt.Errorf("loading the revisions of %s: %w", subject, err)
	}

	return tx.PutEvents(subject, events)
}

// PutEvents replaces a subject's events.
func (tx *Tx) PutEvents(subject record.Subject, events []record.Event) error {
	rows := make([]*eventRow, len(events))
	for i, event := range events {
		rows[i] = rowOfEvent(subject, event)
	}

	if err := tx.db.Delete(&eventRow{}, "subject = ?", subject).Error; err != nil {
		return fmt.Errorf("deleting the events of %s: %w", subject, err)
	}

	if err := insert(tx.db, rows); err != nil {
		return fmt.Errorf("loading the events of %s: %w", subject, err)
	}

	if err := tx.db.Model(&objectRow{Subject: subject}).Update("events", len(events)).Error; err != nil {
		return fmt.Errorf("counting the events of %s: %w", subject, err)
	}

	return tx.setBehindSince(subject)
}

// PutObject stores an object that has some events and versions as up to date in one store, and never checked.
func (tx *Tx) PutObject(subject record.Subject, events int, inventories []string, store string) error {
	if err := tx.db.Clauses(overwriting).Create(&objectRow{Subject: subject, Events: events}).Error; err != nil {
		return fmt.Errorf("loading the object %s: %w", subject, err)
	}

	if err := tx.db.Delete(&Copy{}, "subject = ?", subject).Error; err != nil {
		return fmt.Errorf("deleting what is known of the copies of %s: %w", subject, err)
	}

	return tx.SetObjectArchived(subject, Object{Events: events, Inventories: inventories}, store, time.Time{})
}

// PutRecord stores a record.
func (tx *Tx) PutRecord(r *record.Record) error {
	return tx.db.Clauses(overwriting).Create(rowOfRecord(r)).Error
}

// PutRelations replaces those of a record. One whose other end is not in the catalogue is left out.
func (tx *Tx) PutRelations(id string, relations []record.Relation) error {
	err := tx.db.Delete(&relationRow{}, "from_id = ? OR to_id = ?", id, id).Error

	for _, r := range relations {
		err = cmp.Or(err, tx.db.Exec(`INSERT INTO relations (id, from_id, to_id, role, description)
			SELECT ?, a.id, b.id, ?, ? FROM records a, records b WHERE a.id = ? AND b.id = ?`, r.ID, r.Role, r.Description, r.From, r.To).Error)
	}

	return err
}

// PutItem stores an item with its files and attachments, and indexes it.
func (tx *Tx) PutItem(item *record.Item, files []*record.File, attachments []*record.Attachment) error {
	row := rowOfItem(item)

	// Two objects that were archived at different times may claim one local id. The one that is put last has it as its key.
	err := tx.db.Model(&itemRow{}).Where("collection = ? AND local_key = ? AND local_key <> ''", row.Collection, row.LocalKey).
		Update("local_key", "").Error
	if err != nil {
		return fmt.Errorf("freeing the local id of item %s: %w", item.ID, err)
	}

	if err := tx.db.Clauses(overwriting).Create(row).Error; err != nil {
		return fmt.Errorf("loading item %s: %w", item.ID, err)
	}

	if err := tx.index([]*record.Item{item}, []string{item.ID}); err != nil {
		return fmt.Errorf("indexing item %s: %w", item.ID, err)
	}

	if err := tx.DeleteFiles(item.ID); err != nil {
		return err
	}

	rows := make([]*fileRow, len(files))
	for i, file := range files {
		rows[i] = rowOfFile(file)
	}

	if err := insert(tx.db, rows); err != nil {
		return fmt.Errorf("loading the files of item %s: %w", item.ID, err)
	}

	return tx.PutAttachments(attachments)
}

// PutAttachments stores attachments.
func (tx *Tx) PutAttachments(attachments []*record.Attachment) error {
	for _, attachment := range attachments {
		if err := tx.SaveAttachment(attachment); err != nil {
			return fmt.Errorf("loading attachment %s: %w", attachment.ID, err)
		}

	}

	return nil
}

// DeleteFiles removes an item's files and attachments, and what they gave to the search.
func (tx *Tx) DeleteFiles(itemID string) error {
	if err := tx.db.Delete(&fileRow{}, "item_id = ?", itemID).Error; err != nil {
		return fmt.Errorf("deleting the files of item %s: %w", itemID, err)
	}

	if err := tx.db.Delete(&attachmentRow{}, "item_id = ?", itemID).Error; err != nil {
		return fmt.Errorf("deleting the attachments of item %s: %w", itemID, err)
	}

	return tx.SetMeasured(itemID, nil, false)
}

// PutArrivals replaces a batch's receipt.
func (tx *Tx) PutArrivals(batchID string, arrivals []record.Arrival) error {
	if err := tx.db.Delete(&arrivalRow{}, "batch_id = ?", batchID).Error; err != nil {
		return fmt.Errorf("deleting the receipt of batch %s: %w", batchID, err)
	}

	return tx.SaveArrivals(batchID, arrivals...)
}

// PutBulkEdit stores a bulk edit, with the revision that it made of each item.
func (tx *Tx) PutBulkEdit(edit record.BulkEdit, revisions map[string]int) error {
	var edited []*EditedItem
	for _, item := range slices.Sorted(maps.Keys(revisions)) {
		edited = append(edited, &EditedItem{EditID: edit.ID, ItemID: item, Revision: revisions[item]})
	}

	if err := tx.AddToBulkEdit(edit, nil); err != nil {
		return fmt.Errorf("loading bulk edit %s: %w", edit.ID, err)
	}

	if err := tx.SetUndone(edit.ID, edit.UndoneBy); err != nil {
		return fmt.Errorf("loading the undo of bulk edit %s: %w", edit.ID, err)
	}

	return insert(tx.db, edited, clause.OnConflict{DoNothing: true})
}

// ListingsOf returns the listings of an item, or of a record of a type.
func (tx *Tx) ListingsOf(id string, lists ...List) (listings []record.Listing, _ error) {
	var rows []Listing

	err := tx.db.Order("list").Find(&rows, "list IN ? AND id = ?", lists, id).Error

	for _, row := range rows {
		listings = append(listings, record.Listing{
			List: string(row.List), Digest: row.Digest, Live: row.Live, Known: row.Known,
			EmbargoUntil: row.EmbargoUntil.Time(), ChangedAt: row.ChangedAt.Time(),
		})
	}

	return listings, err
}

// PutListings stores the listings of an item in a collection, or of a record.
func (tx *Tx) PutListings(id, collection string, listings []record.Listing) error {
	rows := make([]*Listing, len(listings))
	for i, l := range listings {
		rows[i] = &Listing{
			List: List(l.List), ID: id, Collection: collection, Digest: l.Digest, Live: l.Live, Known: l.Known,
			EmbargoUntil: database.StampOf(l.EmbargoUntil), ChangedAt: database.StampOf(l.ChangedAt),
		}
	}

	return insert(tx.db, rows, overwriting)
}

// Restart empties a subject's history and forgets its versions, in every store, so that its object can begin again.
func (tx *Tx) Restart(subject record.Subject) error {
	return cmp.Or(tx.PutHistory(subject, nil, nil),
		tx.db.Model(&objectRow{Subject: subject}).Select("archived_events", "inventories", "due_at").Updates(&objectRow{}).Error,
		tx.db.Delete(&Copy{}, "subject = ?", subject).Error)
}

// Shredding runs fn so that SQLite overwrites what it deletes. PostgreSQL reuses such space as it vacuums.
func (tx *Tx) Shredding(fn func() error) (err error) {
	if tx.isPostgres() {
		return fn()
	}

	if err := tx.db.Exec("PRAGMA secure_delete = ON").Error; err != nil {
		return fmt.Errorf("turning secure deletion on: %w", err)
	}

	// The setting belongs to the connection, so it outlasts a rollback.
	defer func() {
		if errOff := tx.db.Exec("PRAGMA secure_delete = OFF").Error; errOff != nil {
			err = cmp.Or(err, fmt.Errorf("turning secure deletion off: %w", errOff))
		}
	}()

	if err := fn(); err != nil {
		return err
	}

	return tx.saveClasses()
}

// FilesToDraw returns the ids of the files that wait to be rendered.
func (tx *Tx) FilesToDraw() (ids []string, err error) {
	err = tx.db.Model(&fileRow{}).Where("preview_state <> 'ready' AND preview_state = ?", record.Received).Order("id").Pluck("id", &ids).Error

	return ids, err
}
