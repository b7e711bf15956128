package deliver

import (
	"cmp"
	"context"
	"errors"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// FinishUpload delivers the file of an upload whose bytes have all arrived. It can be repeated: after a failure of the
// server the bytes stay, and after a refusal it refuses again.
func (s *Service) FinishUpload(ctx context.Context, by account.User, u *catalog.Upload) error {
	if u.Ended() || u.Draft.Stored < u.Draft.Size {
		return refusalOf(u)
	}

	ctx = context.WithoutCancel(ctx)

	return s.endIfRefused(ctx, by, u, s.finishUpload(ctx, by, u))
}

func (s *Service) finishUpload(ctx context.Context, by account.User, u *catalog.Upload) error {
	admitted, err := core.View(ctx, s.env, by, func(tx *core.Tx) (admission, error) { return admit(tx, u.To) })
	if err != nil {
		return err
	}

	admitted.stated = fromLists(u.Stated)

	body, err := core.ResumeDigestReader(nil, u)
	if err != nil {
		return err
	}

	if err := body.Check(u.To.Path, u.Stated); err != nil {
		return err
	}

	if err := s.env.Store.Finish(ctx, u.Draft); err != nil {
		return lostIfAbsent(u, err)
	}

	ended := *u
	a := &acceptance{by: by, admitted: admitted, bytes: stagedFrom(u.ID, body)}
	a.alsoSave = func(tx *core.Tx, acknowledged Acknowledgement) error { return saveEnded(tx, &ended, acknowledged) }

	if _, err := s.accept(ctx, a); err != nil {
		return err
	}

	*u = ended

	if !a.inUse {
		s.env.DiscardIncoming(ctx, u.ID)
	}

	return nil
}

// saveEnded stores the outcome of an upload.
func saveEnded(tx *core.Tx, u *catalog.Upload, a Acknowledgement) error {
	u.Outcome = a.Outcome
	u.Hashes = nil
	u.UpdatedAt = tx.Now

	if a.File != nil {
		u.File = a.File.ID
	} else if a.Attachment != nil {
		u.Attachment = a.Attachment.ID
	}

	return tx.Catalog.SaveUpload(u)
}

// endIfRefused ends an upload whose file is refused, and keeps the reason for its sender.
func (s *Service) endIfRefused(ctx context.Context, by account.User, u *catalog.Upload, err error) error {
	if !core.IsRefusal(err) {
		return err
	}

	problem := record.Problem{Field: "file", Level: record.Error, Code: cmp.Or(core.ProblemOf(err).Code, "refused"), Message: err.Error()}
	u.Outcome = record.Rejected
	u.Hashes = nil
	u.Problems = record.Problems{problem}

	if err := s.saveUpload(ctx, u); err != nil {
		return err
	}

	if err := s.removeBytes(ctx, u); err != nil {
		s.env.Log.Warn("a refused upload could not be removed yet", "upload", u.ID, "error", err)
	}

	return s.recordRefusal(ctx, by, u.To, refusalOf(u))
}

func refusalOf(u *catalog.Upload) error {
	if u.Outcome != record.Rejected {
		return nil
	}

	return core.Refuse(u.Problems[0].Message, u.Problems)
}

// removeBytes removes the received bytes of an upload, unless its file has been saved.
func (s *Service) removeBytes(ctx context.Context, u *catalog.Upload) error {
	if u.Outcome == record.Accepted || u.Outcome == record.Attached {
		return nil
	}

	ctx = context.WithoutCancel(ctx)

	// The bytes are in a draft or, once it is finished, under its key. Try both whatever happens.
	errDraft := s.env.Store.Abandon(ctx, u.Draft)
	errKey := s.env.Store.Delete(ctx, u.Draft.Key)

	return errors.Join(errDraft, errKey)
}

// CancelUpload deletes an upload. A file that has been saved stays.
func (s *Service) CancelUpload(ctx context.Context, u *catalog.Upload) error {
	if err := s.removeBytes(ctx, u); err != nil {
		return err
	}

	return s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.DeleteUpload(u.ID) })
}
