package deliver

import (
	"context"
	"errors"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Answer says what is still needed of a file that has been offered. With neither part set, all of it is.
type Answer struct {
	Held   *Acknowledgement // Platen has these bytes in this place
	Upload *catalog.Upload  // a part of them has come
}

// Offer asks whether a file of a batch needs to be sent. If it does not, the receipt says that it was repeated.
func (s *Service) Offer(ctx context.Context, by account.User, batchID, path, sha256 string) (Answer, error) {
	sha256 = strings.ToLower(sha256)

	return core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (answer Answer, _ error) {
		admitted, err := admit(tx, Destination{Batch: batchID, Path: path})
		if err != nil {
			return answer, err
		}

		// The other checksums cannot be tested without the bytes.
		admitted.stated = slices.DeleteFunc(admitted.stated, func(c record.Checksum) bool { return c.Algorithm != core.SHA256Name })
		if slices.ContainsFunc(admitted.stated, func(c record.Checksum) bool { return c.Value != sha256 }) {
			return answer, nil
		}

		if repeat, err := acknowledgeRepeat(tx, admitted, sha256); err != nil || repeat.Outcome != "" {
			return Answer{Held: &repeat}, err
		}

		uploads, err := tx.Catalog.UploadsTo(batchID, path)
		if err != nil {
			return answer, err
		}

		for _, u := range uploads {
			if u.User == by.ID && u.SHA256 == sha256 && !u.Ended() {
				answer.Upload = u
			}
		}

		return answer, nil
	})
}

// acknowledgeRepeat acknowledges a repeat, or returns no outcome. A file that is known to be damaged must be sent again.
func acknowledgeRepeat(tx *core.Tx, a admission, sha256 string) (repeat Acknowledgement, err error) {
	repeat.Attachment, err = repeatedAttachment(tx, a, sha256)
	if err != nil {
		return repeat, err
	}

	if repeat.Attachment == nil {
		item, err := tx.Catalog.ItemByLocalID(a.batch.Collection, a.localID)
		if errors.Is(err, core.ErrNotFound) {
			return repeat, nil
		}

		if err != nil {
			return repeat, err
		}

		versions, err := tx.Catalog.Versions(item.ID, a.name)
		if err != nil {
			return repeat, err
		}

		repeat.File, err = repeatedMaster(tx, item, versions, sha256, a)
		if repeat.File == nil || err != nil {
			return repeat, err
		}

		repeat.Item = item
	}

	repeat.Outcome = record.Repeated

	if damaged, err := repeatsDamaged(tx, repeat); err != nil || damaged {
		return Acknowledgement{}, err
	}

	return repeat, addToReceipt(tx, a, repeat)
}
