package catalog

import (
	"time"

	"gorm.io/gorm"

	"platen/internal/blob"
	"platen/internal/database"
	"platen/preservation/record"
)

// Destination says where a file is to go: to a path in a batch, or to a name in an item.
type Destination struct {
	Batch string `json:"batch,omitempty"`
	Item  string `json:"item,omitempty"`
	Path  string `json:"path"`

	Declared record.Declared `json:"declared,omitzero"` // for a master that is sent to an item

	Attachment bool `json:"attachment,omitempty"` // keep it with the item, whatever it is
	Package    bool `json:"package,omitempty"`    // it is a ZIP that holds the whole batch
}

// Upload is a file that comes in several requests.
type Upload struct {
	ID     string      `json:"id"`
	User   string      `json:"user"`
	To     Destination `json:"to"`
	SHA256 string      `json:"sha256,omitempty"` // as its sender states it

	// Stated is all that the bytes must hash to: that, and what was announced.
	Stated []record.Checksum `json:"stated,omitempty"`

	Metadata map[string]string `json:"metadata,omitempty"` // as its sender gave it

	Draft  blob.Draft        `json:"draft"`
	Hashes map[string][]byte `json:"hashes,omitempty"` // the state of each, after the stored bytes

	// Outcome is set once the file has been saved or refused.
	Outcome  record.Outcome  `json:"outcome,omitempty"`
	Problems record.Problems `json:"problems,omitempty"`

	// What it became, or what was there already.
	File       string `json:"file,omitempty"`
	Attachment string `json:"attachment,omitempty"`

	UpdatedAt time.Time `json:"updatedAt"`
}

// Ended reports whether the file has been saved or refused.
func (u *Upload) Ended() bool { return u.Outcome != "" }

type uploadRow struct {
	ID        string
	BatchID   string
	Path      string
	UpdatedAt database.Stamp `gorm:"autoUpdateTime:false"`
	Upload    *Upload        `gorm:"serializer:json"`
}

func (uploadRow) TableName() string { return "uploads" }

// SaveUpload stores how far an upload has come.
func (tx *Tx) SaveUpload(u *Upload) error {
	return tx.db.Save(&uploadRow{ID: u.ID, BatchID: u.To.Batch, Path: u.To.Path, UpdatedAt: database.StampOf(u.UpdatedAt), Upload: u}).Error
}

// Upload returns one upload.
func (tx *Tx) Upload(id string) (*Upload, error) {
	var row uploadRow

	err := tx.db.Take(&row, "id = ?", id).Error

	return row.Upload, translate(err, "upload", id)
}

// UploadsTo returns the uploads to a path in a batch, or with "" to any, oldest first.
func (tx *Tx) UploadsTo(batchID, path string) ([]*Upload, error) {
	return findUploads(tx.db.Where(&uploadRow{BatchID: batchID, Path: path}))
}

// UploadsBefore returns the uploads to which nothing has happened since a time.
func (tx *Tx) UploadsBefore(t time.Time) ([]*Upload, error) {
	return findUploads(tx.db.Where("updated_at < ?", database.StampOf(t)))
}

// DeleteUpload forgets an upload.
func (tx *Tx) DeleteUpload(id string) error { return tx.db.Delete(&uploadRow{ID: id}).Error }

func findUploads(query *gorm.DB) ([]*Upload, error) {
	var rows []*uploadRow

	err := query.Order("id").Find(&rows).Error

	uploads := make([]*Upload, len(rows))
	for i, row := range rows {
		uploads[i] = row.Upload
	}

	return uploads, err
}

// Location returns the key of a master or an attachment.
func (tx *Tx) Location(id string) (string, error) {
	var keys []string

	err := tx.db.Raw("SELECT location FROM files WHERE id = ? UNION ALL SELECT location FROM attachments WHERE id = ?", id, id).Scan(&keys).Error
	if err != nil || len(keys) == 0 {
		return "", translate(orNotFound(err), "file", id)
	}

	return keys[0], nil
}
