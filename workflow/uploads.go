package workflow

import (
	"cmp"
	"context"
	"encoding"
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

// BeginUpload admits a file that will come in several sittings.
func (s *Service) BeginUpload(ctx context.Context, by account.User, r UploadRequest) (*catalog.Upload, error) {
	u := &catalog.Upload{ID: ident.New(), User: by.ID, To: r.To, SHA256: strings.ToLower(r.SHA256), Metadata: r.Metadata}

	admitted, err := update(ctx, s, by, Edit{}, func(s *session) (admission, error) { return s.admitUpload(u, r) })
	if err != nil {
		return nil, s.noteRefusal(ctx, by, u.To, err)
	}
	u.Stated = append(admitted.stated, u.Stated...)

	if u.Draft, err = s.store.Begin(ctx, archive.IncomingKey(u.ID), r.Size); err != nil {
		return nil, err
	}

	if err := s.saveUpload(ctx, u); err != nil {
		return nil, errors.Join(err, s.store.Abandon(ctx, u.Draft))
	}

	return u, nil
}

func (s *session) admitUpload(u *catalog.Upload, r UploadRequest) (a admission, err error) {
	if u.To.Item == "" && u.To.Batch == "" {
		if err := s.checkNamedCollection(account.Deliver, r.Collection); err != nil {
			return a, err
		}

		terms := record.Batch{Collection: r.Collection, Source: directSource, Declared: u.To.Declared}
		if u.To.Package {
			terms.Source, terms.Name = "", u.To.Path
		}

		batch, _, err := s.openBatch(terms)
		if err != nil {
			return a, err
		}
		u.To.Batch = batch.ID
	}

	if a, err = s.admit(u.To); err != nil {
		return a, err
	}

	if r.Size > MaxFileSize {
		return a, fileTooLarge(u.To.Path)
	}

	if u.SHA256 != "" {
		sent := record.Arrival{Path: u.To.Path, Outcome: record.Expected, Stated: []record.Checksum{{Algorithm: sha256Name, Value: u.SHA256}}}
		u.Stated, err = checkStated(sent)
	}

	return a, err
}

// saveUpload goes through even when the sender has hung up, which is when it matters most.
func (s *Service) saveUpload(ctx context.Context, u *catalog.Upload) error {
	u.UpdatedAt = database.Now()

	return s.catalog.Update(context.WithoutCancel(ctx), func(tx *catalog.Tx) error { return tx.SaveUpload(u) })
}

// UploadView is a resumable upload, and what became of its file if it has been taken.
type UploadView struct {
	*catalog.Upload

	Result *Acknowledgement
}

// Upload returns one of the user's own resumable uploads.
func (s *Service) Upload(ctx context.Context, by account.User, id string) (UploadView, error) {
	return view(ctx, s, by, func(s *session) (v UploadView, err error) {
		if v.Upload, err = s.tx.Upload(id); err != nil {
			return v, err
		}

		if v.User != by.ID {
			return UploadView{}, notFound("upload", id)
		}

		if v.Outcome == "" || v.Outcome == record.Rejected {
			return v, nil
		}

		if v.Result = (&Acknowledgement{Outcome: v.Outcome}); v.File != "" {
			v.Result.File, v.Result.Item, err = s.file(v.File)
		} else if v.Attachment != "" {
			v.Result.Attachment, err = s.tx.Attachment(v.Attachment)
		}

		return v, err
	})
}

// LockUpload waits until no other request, on any node, is at work on an upload. Its holder may extend, finish or cancel it.
func (s *Service) LockUpload(ctx context.Context, id string) (release func(), err error) {
	return s.db.Lock(ctx, uploadLock(id))
}

func uploadLock(id string) string { return "upload " + id }

// ExtendUpload stores what r holds after the bytes that have come, and moves u on as they become durable.
func (s *Service) ExtendUpload(ctx context.Context, by account.User, u *catalog.Upload, r io.Reader) error {
	if _, err := view(ctx, s, by, func(s *session) (admission, error) { return s.admit(u.To) }); err != nil {
		return s.endIfRefused(ctx, by, u, err)
	}

	if u.To.Item != "" {
		defer s.receiving.begin(u.To.Item)()
	}

	body, err := resumeMeter(r, u)
	if err != nil {
		return err
	}

	for u.Draft.Stored < u.Draft.Size {
		next, wanted := *u, Checkpoint-u.Draft.Stored%Checkpoint

		if next.Draft, err = s.store.Extend(context.WithoutCancel(ctx), u.Draft, io.LimitReader(body, wanted)); err != nil {
			return s.endIfRefused(ctx, by, u, lostIfAbsent(u, err))
		}

		got := next.Draft.Stored - u.Draft.Stored
		if next.Hashes, err = body.states(); err == nil && got > 0 {
			err = s.saveUpload(ctx, &next)
		}

		if err != nil {
			return err
		}

		if *u = next; got < wanted {
			break
		}
	}

	return nil
}

func lostIfAbsent(u *catalog.Upload, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return refuseFile("upload-lost", "the store no longer has the first part of %s; send it again from the start", u.To.Path)
	}

	return err
}

// resumeMeter goes on hashing where the stored bytes end, so that no byte is read twice.
func resumeMeter(r io.Reader, u *catalog.Upload) (*meter, error) {
	m := newMeter(r, u.Stated)

	for algorithm, state := range u.Hashes {
		h, ok := m.hashes[algorithm].(encoding.BinaryUnmarshaler)
		if !ok {
			return nil, fmt.Errorf("upload %s has a %s hash that cannot be resumed", u.ID, algorithm)
		}

		if err := h.UnmarshalBinary(state); err != nil {
			return nil, err
		}
	}
	m.size = u.Draft.Stored

	return m, nil
}

func (m *meter) states() (states map[string][]byte, err error) {
	states = map[string][]byte{}

	for algorithm, h := range m.hashes {
		saved, ok := h.(encoding.BinaryMarshaler)
		if !ok {
			return nil, fmt.Errorf("a %s hash cannot be saved", algorithm)
		}

		if states[algorithm], err = saved.MarshalBinary(); err != nil {
			return nil, err
		}
	}

	return states, nil
}

// FinishUpload takes the file of an upload whose bytes have all come. It can be
// repeated: after a failure of the server the bytes stay, and after a refusal it refuses again.
func (s *Service) FinishUpload(ctx context.Context, by account.User, u *catalog.Upload) error {
	if u.Ended() || u.Draft.Stored < u.Draft.Size {
		return refusalOf(u)
	}

	ctx = context.WithoutCancel(ctx)

	return s.endIfRefused(ctx, by, u, s.finishUpload(ctx, by, u))
}

func (s *Service) finishUpload(ctx context.Context, by account.User, u *catalog.Upload) error {
	admitted, err := view(ctx, s, by, func(s *session) (admission, error) { return s.admit(u.To) })
	if err != nil {
		return err
	}
	admitted.stated = listed(u.Stated)

	body, err := resumeMeter(nil, u)
	if err != nil {
		return err
	}

	if err := body.check(u.To.Path, u.Stated); err != nil {
		return err
	}

	if err := s.store.Finish(ctx, u.Draft); err != nil {
		return lostIfAbsent(u, err)
	}

	ended := *u

	_, inUse, err := s.take(ctx, by, Edit{}, admitted, body.staged(u.ID), func(s *session, a Acknowledgement) error {
		if ended.Outcome, ended.Hashes, ended.UpdatedAt = a.Outcome, nil, s.now; a.File != nil {
			ended.File = a.File.ID
		} else if a.Attachment != nil {
			ended.Attachment = a.Attachment.ID
		}

		return s.tx.SaveUpload(&ended)
	})
	if err != nil {
		return err
	}

	if *u = ended; !inUse {
		s.discard(ctx, u.ID)
	}

	return nil
}

// endIfRefused ends an upload whose file cannot be taken, and keeps the reason for its sender.
func (s *Service) endIfRefused(ctx context.Context, by account.User, u *catalog.Upload, err error) error {
	if !isRefusal(err) {
		return err
	}

	problem := record.Problem{Field: "file", Level: record.Error, Code: cmp.Or(ProblemOf(err).Code, "refused"), Message: err.Error()}
	u.Outcome, u.Hashes, u.Problems = record.Rejected, nil, record.Problems{problem}

	if err := s.saveUpload(ctx, u); err != nil {
		return err
	}

	if err := s.dropBytes(ctx, u); err != nil {
		s.log.Warn("a refused upload could not be removed yet", "upload", u.ID, "error", err)
	}

	return s.noteRefusal(ctx, by, u.To, refusalOf(u))
}

func refusalOf(u *catalog.Upload) error {
	if u.Outcome != record.Rejected {
		return nil
	}

	return refuse(u.Problems[0].Message, u.Problems)
}

// dropBytes removes what has come of an upload, unless its file has been taken.
func (s *Service) dropBytes(ctx context.Context, u *catalog.Upload) error {
	if u.Outcome == record.Accepted || u.Outcome == record.Attached {
		return nil
	}

	ctx = context.WithoutCancel(ctx)

	return errors.Join(s.store.Abandon(ctx, u.Draft), s.store.Delete(ctx, u.Draft.Key))
}

// CancelUpload forgets an upload. A file that has been taken stays.
func (s *Service) CancelUpload(ctx context.Context, u *catalog.Upload) error {
	if err := s.dropBytes(ctx, u); err != nil {
		return err
	}

	return s.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.DeleteUpload(u.ID) })
}
