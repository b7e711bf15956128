package deliver

import (
	"context"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// legiblePath lets the receipt name even a file that is refused for its name.
func legiblePath(path string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(path[:min(len(path), ingest.MaxPathBytes+1)], "\x00", "\ufffd"), "\ufffd")
}

// addToReceipt adds a file to the receipt of the batch that it came in, if there is one.
func addToReceipt(tx *core.Tx, a admission, acknowledged Acknowledgement) error {
	line := record.Arrival{Path: a.Path, Outcome: acknowledged.Outcome, Reason: acknowledged.Reason(), Stated: a.stated, At: tx.Now}
	broughtBy := ""

	if file := acknowledged.File; file != nil {
		line.Size = file.Size
		line.SHA256 = file.SHA256
		line.Item = file.Item
		line.File = file.ID
		broughtBy = file.Batch
	} else if kept := acknowledged.Attachment; kept != nil {
		line.Size = kept.Size
		line.SHA256 = kept.SHA256
		line.Item = kept.Item
		line.Attachment = kept.ID
		broughtBy = kept.Batch
	}

	switch {
	case a.batch == nil && line.Outcome == record.Accepted && broughtBy != "":
		line.Path = describe.DeliveryPath(a.item, acknowledged.File)

		return tx.Catalog.SaveArrivals(broughtBy, line)
	case a.batch == nil, line.Outcome == record.Repeated && broughtBy == a.batch.ID && isOnReceipt(tx, a):
		return nil
	default:
		return tx.Catalog.SaveArrivals(a.batch.ID, line)
	}
}

// isOnReceipt distinguishes a second attempt at a file, whose answer was lost, from a second name for it.
func isOnReceipt(tx *core.Tx, a admission) bool {
	line, err := tx.Catalog.Arrival(a.batch.ID, a.Path)

	return err == nil && line.Outcome.Kept()
}

// recordRefusal adds a refused file to its batch's receipt, and returns the refusal.
func (s *Service) recordRefusal(ctx context.Context, by account.User, to Destination, refusal error) error {
	if to.Batch == "" || !core.IsRefusal(refusal) {
		return refusal
	}

	_, err := core.Update(context.WithoutCancel(ctx), s.env, by, core.Edit{}, func(tx *core.Tx) (record.Arrival, error) {
		if _, err := batch.ToFill(tx, to.Batch, to.Path); err != nil {
			return record.Arrival{}, err
		}

		line, err := tx.Catalog.Arrival(to.Batch, legiblePath(to.Path))
		if err != nil || line.Outcome.Kept() {
			return line, err
		}

		line.Outcome = record.Rejected
		line.Reason = core.OneLine(refusal.Error())
		line.Item = ""
		line.At = tx.Now
		line.Code = core.ProblemOf(refusal).Code

		return line, tx.Catalog.SaveArrivals(to.Batch, line)
	})
	if err != nil && !core.IsRefusal(err) {
		s.env.Log.Warn("a refused file could not be entered in its receipt", "batch", to.Batch, "error", err)
	}

	return refusal
}
