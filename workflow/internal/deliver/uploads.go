package deliver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"platen/internal/account"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

// Checkpoint is how much of a resumable upload may have to be sent again after the server is killed.
const Checkpoint = 32 << 20

// UploadRequest starts a resumable upload.
type UploadRequest struct {
	To Destination

	// Collection, for a destination with neither batch nor item, has the file join the user's direct batch there.
	Collection string

	Size     int64
	SHA256   string            // in hexadecimal; checked if given
	Metadata map[string]string // kept for the sender
}

// BeginUpload admits a file that will come in several requests.
func (s *Service) BeginUpload(ctx context.Context, by account.User, r UploadRequest) (*catalog.Upload, error) {
	u := &catalog.Upload{ID: ident.New(), User: by.ID, To: r.To, SHA256: strings.ToLower(r.SHA256), Metadata: r.Metadata}

	admitted, err := core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (admission, error) { return admitUpload(tx, u, r) })
	if err != nil {
		return nil, s.recordRefusal(ctx, by, u.To, err)
	}

	u.Stated = append(admitted.stated, u.Stated...)

	u.Draft, err = s.env.Store.Begin(ctx, archive.IncomingKey(u.ID), r.Size)
	if err != nil {
		return nil, fmt.Errorf("starting to store %s: %w", u.To.Path, err)
	}

	if err := s.saveUpload(ctx, u); err != nil {
		return nil, errors.Join(err, s.env.Store.Abandon(ctx, u.Draft))
	}

	return u, nil
}

func admitUpload(tx *core.Tx, u *catalog.Upload, r UploadRequest) (a admission, err error) {
	if u.To.Item == "" && u.To.Batch == "" {
		if err := tx.CheckNamedCollection(account.Deliver, r.Collection); err != nil {
			return a, err
		}

		terms := record.Batch{Collection: r.Collection, Source: batch.DirectSource, Declared: u.To.Declared}
		if u.To.Package {
			terms.Source = ""
			terms.Name = u.To.Path
		}

		batch, _, err := batch.Open(tx, terms)
		if err != nil {
			return a, err
		}

		u.To.Batch = batch.ID
	}

	a, err = admit(tx, u.To)
	if err != nil {
		return a, err
	}

	if r.Size > core.MaxFileSize {
		return a, core.FileTooLarge(u.To.Path)
	}

	if u.SHA256 != "" {
		sent := record.Arrival{Path: u.To.Path, Outcome: record.Expected, Stated: []record.Checksum{{Algorithm: core.SHA256Name, Value: u.SHA256}}}
		u.Stated, err = checkStated(sent)
	}

	return a, err
}

// saveUpload saves even when the sender has disconnected, because that is when the upload will be resumed.
func (s *Service) saveUpload(ctx context.Context, u *catalog.Upload) error {
	u.UpdatedAt = database.Now()

	return s.env.Catalog.Update(context.WithoutCancel(ctx), func(tx *catalog.Tx) error { return tx.SaveUpload(u) })
}

// UploadView is a resumable upload, and its outcome if it has finished.
type UploadView struct {
	*catalog.Upload

	Result *Acknowledgement
}

// Upload returns one of the user's own resumable uploads.
func (s *Service) Upload(ctx context.Context, by account.User, id string) (UploadView, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (v UploadView, err error) {
		v.Upload, err = tx.Catalog.Upload(id)
		if err != nil {
			return v, err
		}

		if v.User != by.ID {
			return UploadView{}, core.NotFound("upload", id)
		}

		if v.Outcome == "" || v.Outcome == record.Rejected {
			return v, nil
		}

		v.Result = (&Acknowledgement{Outcome: v.Outcome})
		if v.File != "" {
			v.Result.File, v.Result.Item, err = tx.File(v.File)
		} else if v.Attachment != "" {
			v.Result.Attachment, err = tx.Catalog.Attachment(v.Attachment)
		}

		return v, err
	})
}

// LockUpload waits until no other request, on any node, is using an upload. Its holder may extend, finish or cancel it.
func (s *Service) LockUpload(ctx context.Context, id string) (release func(), err error) {
	return s.env.DB.Lock(ctx, uploadLock(id))
}

func uploadLock(id string) string { return "upload " + id }

// ExtendUpload appends the bytes of r to an upload, and advances u as they become durable.
func (s *Service) ExtendUpload(ctx context.Context, by account.User, u *catalog.Upload, r io.Reader) error {
	if _, err := core.View(ctx, s.env, by, func(tx *core.Tx) (admission, error) { return admit(tx, u.To) }); err != nil {
		return s.endIfRefused(ctx, by, u, err)
	}

	if u.To.Item != "" {
		defer s.keeping.BeginReceiving(u.To.Item)()
	}

	body, err := core.ResumeDigestReader(r, u)
	if err != nil {
		return err
	}

	for u.Draft.Stored < u.Draft.Size {
		next := *u
		wanted := Checkpoint - u.Draft.Stored%Checkpoint

		next.Draft, err = s.env.Store.Extend(context.WithoutCancel(ctx), u.Draft, io.LimitReader(body, wanted))
		if err != nil {
			return s.endIfRefused(ctx, by, u, lostIfAbsent(u, err))
		}

		got := next.Draft.Stored - u.Draft.Stored
		next.Hashes, err = body.States()
		if err != nil {
			return fmt.Errorf("saving the state of upload %s: %w", u.ID, err)
		}

		if got > 0 {
			if err := s.saveUpload(ctx, &next); err != nil {
				return err
			}
		}

		*u = next
		if got < wanted {
			break
		}
	}

	return nil
}

func lostIfAbsent(u *catalog.Upload, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return core.RefuseFile("upload-lost", "the store no longer has the first part of %s; send it again from the start", u.To.Path)
	}

	return err
}
