package catalog

import (
	"cmp"
	"slices"

	"gorm.io/gorm"

	"platen/preservation/record"
)

// Progress counts the files that a batch brought, by state.
type Progress struct {
	Files    int64 `json:"files"`
	Pages    int64 `json:"pages"`
	Bytes    int64 `json:"bytes"`
	Received int64 `json:"received" doc:"Files that are not yet both archived and drawn"`
	Ready    int64 `json:"ready"`
	Failed   int64 `json:"failed"`

	AttachmentsWaiting int64 `json:"attachmentsWaiting" doc:"Attachments that are not yet archived"`
}

// Progress returns how far the work on a batch has come.
func (tx *Tx) Progress(batchID string) (p Progress, _ error) {
	err := tx.db.Model(&fileRow{}).Where("batch_id = ?", batchID).Select(`
		COUNT(*) AS files, CAST(COALESCE(SUM(pages), 0) AS BIGINT) AS pages, CAST(COALESCE(SUM(size), 0) AS BIGINT) AS bytes,
		COUNT(*) FILTER (WHERE archived AND preview_state = 'ready') AS ready,
		COUNT(*) FILTER (WHERE archived AND preview_state = 'failed') AS failed`).Scan(&p).Error
	p.Received = p.Files - p.Ready - p.Failed

	return p, cmp.Or(err, tx.db.Model(&attachmentRow{}).Where("batch_id = ? AND NOT archived", batchID).Count(&p.AttachmentsWaiting).Error)
}

// Verdicts counts the current files that go through a batch's workflow.
type Verdicts struct {
	Files    int64 `json:"files"`
	Pending  int64 `json:"pending" doc:"Those that a reviewer has still to look at"`
	Accepted int64 `json:"accepted"`
	SentBack int64 `json:"sentBack" doc:"Those whose rescan has not come"`
}

func (tx *Tx) following(batchID string) *gorm.DB {
	return tx.db.Model(&fileRow{}).Where("follows = ? AND standing = ?", batchID, record.Current)
}

// Verdicts returns how far the review of a batch has come.
func (tx *Tx) Verdicts(batchID string) (Verdicts, error) {
	all, err := tx.VerdictsOf([]string{batchID})

	return all[batchID], err
}

// VerdictsOf is Verdicts for several batches, by batch.
func (tx *Tx) VerdictsOf(batchIDs []string) (map[string]Verdicts, error) {
	byBatch := make(map[string]Verdicts, len(batchIDs))

	for some := range slices.Chunk(batchIDs, idsAtOnce) {
		var rows []struct {
			Follows  string
			Verdicts Verdicts `gorm:"embedded"`
		}

		err := tx.db.Model(&fileRow{}).Where("follows IN ? AND standing = ?", some, record.Current).Group("follows").
			Select(`follows, COUNT(*) AS files, COUNT(*) FILTER (WHERE verdict_state = 'pending') AS pending,
			COUNT(*) FILTER (WHERE verdict_state = 'accepted') AS accepted,
			COUNT(*) FILTER (WHERE verdict_state = 'sent-back') AS sent_back`).Scan(&rows).Error
		if err != nil {
			return nil, err
		}

		for _, row := range rows {
			byBatch[row.Follows] = row.Verdicts
		}
	}

	return byBatch, nil
}

// HasFollowers reports whether any current file goes through a batch's workflow.
func (tx *Tx) HasFollowers(batchID string) (bool, error) { return exists(tx.following(batchID)) }

// AwaitsPublishing reports whether one of those files is held, or belongs to a draft.
func (tx *Tx) AwaitsPublishing(batchID string) (bool, error) {
	return exists(tx.following(batchID).Where("held OR (SELECT status FROM items WHERE items.id = item_id) = ?", record.Draft))
}

func exists(query *gorm.DB) (bool, error) {
	var found []int

	err := query.Select("1").Limit(1).Scan(&found).Error

	return len(found) > 0, err
}

// Unjudged returns the ids of those files that are neither in the sample nor judged.
func (tx *Tx) Unjudged(batchID string) (ids []string, err error) {
	err = tx.following(batchID).Where("verdict_state = ''").Order("id").Pluck("id", &ids).Error

	return ids, err
}

// ItemsFollowing returns the ids of the items of those files.
func (tx *Tx) ItemsFollowing(batchID string) (ids []string, err error) {
	err = tx.following(batchID).Distinct().Order("item_id").Pluck("item_id", &ids).Error

	return ids, err
}

// concerning selects the current files that a batch brought or that follow it.
func (tx *Tx) concerning(batchID string) *gorm.DB {
	return tx.db.Model(&fileRow{}).Where("(batch_id = ? OR follows = ?) AND standing = ?", batchID, batchID, record.Current)
}

// Undrawn counts the files of a batch, and those that follow it, whose rendering has not ended.
func (tx *Tx) Undrawn(batchID string) (n int64, err error) {
	err = tx.concerning(batchID).Where("preview_state = ?", record.Received).Count(&n).Error

	return n, err
}

// BroughtUndrawn reports whether one of a batch's own files is among those. It looks from the last, which are rendered last.
func (tx *Tx) BroughtUndrawn(batchID string) (bool, error) {
	return exists(tx.db.Model(&fileRow{}).Where("batch_id = ? AND preview_state = ?", batchID, record.Received).Order("id DESC"))
}

// ItemsOfBatch returns the ids of the items with such files, rendered or not.
func (tx *Tx) ItemsOfBatch(batchID string) (ids []string, err error) {
	err = tx.concerning(batchID).Distinct().Order("item_id").Pluck("item_id", &ids).Error

	return ids, err
}

// FailedFiles returns the files of a batch that could not be rendered.
func (tx *Tx) FailedFiles(batchID string) ([]*record.File, error) {
	return findFiles(tx.db.Where("batch_id = ? AND preview_state = ?", batchID, record.Failed).Order("id"))
}

// FileState is what has become of a file since it arrived.
type FileState struct {
	ID       string
	Standing record.Standing
	Verdict  record.Verdict `gorm:"serializer:json"`
}

// FileStates returns that for each file that a batch brought, by id.
func (tx *Tx) FileStates(batchID string) (map[string]FileState, error) {
	var rows []FileState

	err := tx.db.Model(&fileRow{}).Where("batch_id = ?", batchID).Find(&rows).Error

	states := make(map[string]FileState, len(rows))
	for _, row := range rows {
		states[row.ID] = row
	}

	return states, err
}

// ItemsAwaitingArchive returns the ids of the items with files of a batch that are not yet archived.
func (tx *Tx) ItemsAwaitingArchive(batchID string) (ids []string, err error) {
	err = tx.db.Raw(`SELECT item_id FROM files WHERE batch_id = @batch AND NOT archived
		UNION SELECT item_id FROM attachments WHERE batch_id = @batch AND NOT archived AND item_id <> '' ORDER BY 1`,
		map[string]any{"batch": batchID}).Scan(&ids).Error

	return ids, err
}

// SentBack returns the files within reach that wait for their rescan, oldest first.
func (tx *Tx) SentBack(reach Reach) ([]*record.File, error) {
	query := tx.db.Select("files.*").Joins("JOIN items ON items.id = item_id").
		Where("verdict_state = ? AND standing = ?", record.SentBack, record.Current)

	return findFiles(reach.limit(query, "delivered_by").Order("files.id"))
}
