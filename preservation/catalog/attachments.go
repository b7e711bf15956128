package catalog

import (
	"gorm.io/gorm"

	"platen/internal/database"
	"platen/internal/text"
	"platen/preservation/record"
)

type attachmentRow struct {
	ID          string
	Collection  string
	BatchID     string
	ItemID      string
	Path        string
	PathKey     string
	Name        string
	Page        string
	Standing    record.Standing
	MIME        string `gorm:"column:mime"`
	Size        int64
	SHA256      string `gorm:"column:sha256"`
	DeliveredBy string
	DeliveredAt database.Stamp
	Location    string
	Archived    bool
}

func (attachmentRow) TableName() string { return "attachments" }

// SaveAttachment stores an attachment, or a new place or standing of a known one.
func (tx *Tx) SaveAttachment(a *record.Attachment) error {
	return tx.db.Save(&attachmentRow{
		ID: a.ID, Collection: a.Collection, BatchID: a.Batch, ItemID: a.Item, Path: a.Path, PathKey: text.Key(a.Path), Name: a.Name,
		Page: a.Page, Standing: a.Standing, MIME: a.MIME, Size: a.Size, SHA256: a.SHA256,
		DeliveredBy: a.DeliveredBy, DeliveredAt: database.StampOf(a.DeliveredAt), Location: a.Location, Archived: a.Archived,
	}).Error
}

// SetAttachmentArchived records that an attachment's bytes are in the archive, under a key.
func (tx *Tx) SetAttachmentArchived(id, location string) error {
	return tx.db.Updates(&attachmentRow{ID: id, Location: location, Archived: true}).Error
}

// Attachment returns one attachment.
func (tx *Tx) Attachment(id string) (*record.Attachment, error) {
	found, err := findAttachments(tx.db.Where("id = ?", id))
	if err != nil || len(found) == 0 {
		return nil, translate(orNotFound(err), "attachment", id)
	}

	return found[0], nil
}

func orNotFound(err error) error {
	if err == nil {
		return ErrNotFound
	}

	return err
}

// Attachments returns every version of what is attached to an item or to a batch itself, oldest first.
func (tx *Tx) Attachments(subject record.Subject) ([]*record.Attachment, error) {
	kind, id := subject.Split()
	if kind == record.ItemKind {
		return findAttachments(tx.db.Where("item_id = ?", id))
	}

	return findAttachments(tx.db.Where("batch_id = ? AND item_id = '' AND name <> ''", id))
}

// UnplacedAttachments returns those of a batch that wait for it to be closed.
func (tx *Tx) UnplacedAttachments(batchID string) ([]*record.Attachment, error) {
	return findAttachments(tx.db.Where("batch_id = ? AND name = ''", batchID))
}

// AttachmentsAt returns those that a collection was sent under a path. In an update it also reserves that path.
func (tx *Tx) AttachmentsAt(collection, path string) ([]*record.Attachment, error) {
	if tx.writing {
		if err := database.Serialize(tx.db, "attachment "+collection+"/"+text.Key(path), false); err != nil {
			return nil, err
		}
	}

	return findAttachments(tx.db.Where("collection = ? AND path_key = ?", collection, text.Key(path)))
}

func findAttachments(query *gorm.DB) ([]*record.Attachment, error) {
	var rows []*attachmentRow

	err := query.Order("delivered_at, id").Find(&rows).Error

	attachments := make([]*record.Attachment, len(rows))
	for i, r := range rows {
		attachments[i] = &record.Attachment{
			ID: r.ID, Collection: r.Collection, Batch: r.BatchID, Item: r.ItemID, Path: r.Path, Name: r.Name, Page: r.Page,
			Standing: r.Standing, MIME: r.MIME, Size: r.Size, SHA256: r.SHA256,
			DeliveredBy: r.DeliveredBy, DeliveredAt: r.DeliveredAt.Time(), Location: r.Location, Archived: r.Archived,
		}
	}

	return attachments, err
}
