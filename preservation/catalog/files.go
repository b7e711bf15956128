package catalog

import (
	"slices"

	"gorm.io/gorm"

	"platen/imaging"
	"platen/internal/database"
	"platen/internal/text"
	"platen/preservation/record"
)

type fileRow struct {
	ID            string
	ItemID        string
	BatchID       string
	Name          string
	NameKey       string
	Version       int
	Standing      record.Standing
	Size          int64
	SHA256        string `gorm:"column:sha256"`
	Pages         int
	Technical     imaging.Technical `gorm:"serializer:json"`
	Producer      string
	CaptureDevice string
	DeliveredBy   string
	DeliveredAt   database.Stamp
	RetiredAt     database.Stamp
	Follows       string
	Held          bool
	VerdictState  record.VerdictState
	Verdict       record.Verdict `gorm:"serializer:json"`
	Location      string
	Archived      bool
	PreviewState  record.State
	Preview       record.Preview `gorm:"serializer:json"`
}

func (fileRow) TableName() string { return "files" }

func (r *fileRow) file() *record.File {
	return &record.File{
		ID: r.ID, Item: r.ItemID, Batch: r.BatchID, Name: r.Name, Version: r.Version, Standing: r.Standing,
		Size: r.Size, SHA256: r.SHA256, Technical: r.Technical,
		Declared:    record.Declared{Producer: r.Producer, CaptureDevice: r.CaptureDevice},
		DeliveredBy: r.DeliveredBy, DeliveredAt: r.DeliveredAt.Time(), RetiredAt: r.RetiredAt.Time(),
		Follows: r.Follows, Held: r.Held, Verdict: r.Verdict,
		Location: r.Location, Archived: r.Archived, Preview: r.Preview,
	}
}

// AddFile stores a new file.
func (tx *Tx) AddFile(f *record.File) error {
	return translate(tx.db.Create(rowOfFile(f)).Error, "file", f.Name)
}

func rowOfFile(f *record.File) *fileRow {
	return &fileRow{
		ID: f.ID, ItemID: f.Item, BatchID: f.Batch, Name: f.Name, NameKey: text.Key(f.Name), Version: f.Version,
		Standing: f.Standing, Size: f.Size, SHA256: f.SHA256, Pages: f.Technical.Pages, Technical: f.Technical,
		Producer: f.Producer, CaptureDevice: f.CaptureDevice,
		DeliveredBy: f.DeliveredBy, DeliveredAt: database.StampOf(f.DeliveredAt), RetiredAt: database.StampOf(f.RetiredAt),
		Follows: f.Follows, Held: f.Held, VerdictState: f.Verdict.State, Verdict: f.Verdict,
		Location: f.Location, Archived: f.Archived, PreviewState: f.Preview.State, Preview: f.Preview,
	}
}

// File returns one file.
func (tx *Tx) File(id string) (*record.File, error) {
	var row fileRow
	if err := tx.db.Take(&row, "id = ?", id).Error; err != nil {
		return nil, translate(err, "file", id)
	}

	return row.file(), nil
}

// Files returns every version of an item's files, in page order and then oldest first.
func (tx *Tx) Files(item *record.Item) ([]*record.File, error) {
	files, err := findFiles(tx.db.Where("item_id = ?", item.ID))

	return InPageOrder(files, item.Structure.Order), err
}

// FilesOf is Files for several items, by item.
func (tx *Tx) FilesOf(items []*record.Item) (map[string][]*record.File, error) {
	byItem := make(map[string][]*record.File, len(items))

	for some := range slices.Chunk(items, idsAtOnce) {
		files, err := findFiles(tx.db.Where("item_id IN ?", idsOf(some)))
		if err != nil {
			return nil, err
		}

		for _, file := range files {
			byItem[file.Item] = append(byItem[file.Item], file)
		}
	}

	for _, item := range items {
		byItem[item.ID] = InPageOrder(byItem[item.ID], item.Structure.Order)
	}

	return byItem, nil
}

// PageCounts returns how many pages all the files of some items have, by item.
func (tx *Tx) PageCounts(items []string) (map[string]int, error) {
	counts := make(map[string]int, len(items))

	for some := range slices.Chunk(items, idsAtOnce) {
		var rows []*fileRow

		query := tx.db.Select("item_id, CAST(SUM(pages) AS BIGINT) AS pages").Where("item_id IN ?", some).Group("item_id")
		if err := query.Find(&rows).Error; err != nil {
			return nil, err
		}

		for _, row := range rows {
			counts[row.ItemID] = row.Pages
		}
	}

	return counts, nil
}

// Versions returns the files that an item has had under one name, oldest first.
func (tx *Tx) Versions(itemID, name string) ([]*record.File, error) {
	return findFiles(tx.db.Where("item_id = ? AND name_key = ?", itemID, text.Key(name)).Order("version"))
}

// ShowsOtherPages reports whether an item has at least some current files, besides that of one name, of which the
// present version or the one that it replaced is rendered and not held.
func (tx *Tx) ShowsOtherPages(itemID, name string, atLeast int) (bool, error) {
	var ids []string

	err := tx.db.Model(&fileRow{}).Where("item_id = ? AND name_key <> ? AND standing = ?", itemID, text.Key(name), record.Current).
		Where(`EXISTS (SELECT 1 FROM files shown WHERE shown.item_id = files.item_id AND shown.name_key = files.name_key
			AND shown.version >= files.version - 1 AND shown.standing <> ? AND shown.preview_state = 'ready' AND NOT shown.held)`, record.Removed).
		Limit(atLeast).Pluck("id", &ids).Error

	return len(ids) == atLeast, err
}

// FilesNeedingLibvips returns the ids of the files that could not be rendered without it.
func (tx *Tx) FilesNeedingLibvips() (ids []string, err error) {
	err = tx.db.Model(&fileRow{}).
		Where("preview_state <> 'ready' AND preview LIKE ?", `%"needsLibvips":true%`).Pluck("id", &ids).Error

	return ids, err
}

// Retire stores a file's new standing.
func (tx *Tx) Retire(f *record.File) error {
	return tx.updateFile(&fileRow{ID: f.ID, Standing: f.Standing, RetiredAt: database.StampOf(f.RetiredAt)})
}

// SetPreview stores the outcome of rendering a file.
func (tx *Tx) SetPreview(id string, preview record.Preview) error {
	return tx.updateFile(&fileRow{ID: id, PreviewState: preview.State, Preview: preview})
}

// SetVerdict stores a reviewer's verdict on some files.
func (tx *Tx) SetVerdict(verdict record.Verdict, ids ...string) error {
	return tx.updateFiles(ids, &fileRow{VerdictState: verdict.State, Verdict: verdict}, "verdict_state", "verdict")
}

// Release lets the public see some files.
func (tx *Tx) Release(ids []string) error { return tx.updateFiles(ids, &fileRow{}, "held") }

func (tx *Tx) updateFiles(ids []string, values *fileRow, columns ...string) error {
	for some := range slices.Chunk(ids, idsAtOnce) {
		if err := tx.db.Model(&fileRow{}).Where("id IN ?", some).Select(columns).Updates(values).Error; err != nil {
			return err
		}
	}

	return nil
}

// SetArchived records that a file's bytes are in the archive, under a key.
func (tx *Tx) SetArchived(id, location string) error {
	return tx.updateFile(&fileRow{ID: id, Location: location, Archived: true})
}

// updateFile writes the fields of row that are not zero.
func (tx *Tx) updateFile(row *fileRow) error {
	return translate(tx.db.Updates(row).Error, "file", row.ID)
}

func findFiles(query *gorm.DB) ([]*record.File, error) {
	var rows []*fileRow

	err := query.Find(&rows).Error

	return filesOf(rows), err
}

func filesOf(rows []*fileRow) []*record.File {
	files := make([]*record.File, len(rows))
	for i, row := range rows {
		files[i] = row.file()
	}

	return files
}
