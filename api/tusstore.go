package api

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"platen/api/internal/schema"

	tusd "github.com/tus/tusd/v2/pkg/handler"
	"github.com/tus/tusd/v2/pkg/memorylocker"

	"platen/preservation/record"
	"platen/workflow"
)

// maxUploadMetadata bounds what a sender has kept with an upload, in bytes.
const maxUploadMetadata = 16 << 10

// tusStore gives tusd the workflow's resumable uploads, as the user of each request.
type tusStore struct {
	*server

	local *memorylocker.MemoryLocker
}

// asTus turns an error into the response that tusd is to send.
func (t *tusStore) asTus(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}

	problem := t.problemFor(ctx, err)
	body, _ := json.Marshal(problem)

	return tusd.Error{ErrorCode: "ERR_PLATEN", Message: problem.Detail, HTTPResponse: tusd.HTTPResponse{
		StatusCode: problem.Status, Body: string(body), Header: tusd.HTTPHeader{"Content-Type": schema.ErrorType},
	}}
}

func (t *tusStore) NewUpload(ctx context.Context, info tusd.FileInfo) (tusd.Upload, error) {
	request, err := uploadRequest(info)
	if err != nil {
		return nil, t.asTus(ctx, err)
	}

	begun, err := t.service.BeginUpload(ctx, userOf(ctx), request)
	if err != nil {
		return nil, t.asTus(ctx, err)
	}

	return &tusUpload{t, workflow.UploadView{Upload: begun}}, nil
}

// uploadRequest reads Upload-Metadata, with the keys for a name that common clients send.
func uploadRequest(info tusd.FileInfo) (workflow.UploadRequest, error) {
	meta := info.MetaData
	to := workflow.Destination{
		Batch: meta["batch"], Item: meta["item"], Path: cmp.Or(meta["path"], meta["filename"], meta["name"]),
		Declared:   record.Declared{Producer: meta["producer"], CaptureDevice: meta["captureDevice"]},
		Attachment: meta["kind"] == "attachment", Package: meta["kind"] == "package",
	}

	var text string
	for key, value := range meta {
		text += key + " " + value
	}

	switch {
	case len(text) > maxUploadMetadata || !isText(text):
		return workflow.UploadRequest{}, newProblem(http.StatusBadRequest, "Upload-Metadata must be UTF-8 text of at most 16 KiB.")
	case to.Path == "" || to.Batch+to.Item+meta["collection"] == "" || (to.Item != "" && (to.Batch != "" || to.Package)):
		return workflow.UploadRequest{}, newProblem(http.StatusBadRequest,
			"Upload-Metadata needs filename or path, and one of batch, item and collection; a package cannot go to an item.")
	default:
		return workflow.UploadRequest{To: to, Collection: meta["collection"], Size: info.Size, SHA256: meta["sha256"], Metadata: meta}, nil
	}
}

func (t *tusStore) GetUpload(ctx context.Context, id string) (tusd.Upload, error) {
	v, err := t.service.Upload(ctx, userOf(ctx), id)
	if err != nil {
		return nil, t.asTus(ctx, err)
	}

	return &tusUpload{t, v}, nil
}

func (t *tusStore) AsTerminatableUpload(upload tusd.Upload) tusd.TerminatableUpload {
	return upload.(*tusUpload)
}

type tusUpload struct {
	*tusStore

	view workflow.UploadView
}

// GetInfo first finishes an upload that a crash cut off after its last byte,
// because a client takes a full offset to mean that the file is safe.
func (u *tusUpload) GetInfo(ctx context.Context) (tusd.FileInfo, error) {
	err := u.FinishUpload(ctx)

	return tusd.FileInfo{ID: u.view.ID, Size: u.view.Draft.Size, Offset: u.view.Draft.Stored, MetaData: u.view.Metadata}, err
}

func (u *tusUpload) WriteChunk(ctx context.Context, offset int64, src io.Reader) (int64, error) {
	err := u.service.ExtendUpload(ctx, userOf(ctx), u.view.Upload, src)

	return u.view.Draft.Stored - offset, u.asTus(ctx, err)
}

func (u *tusUpload) FinishUpload(ctx context.Context) error {
	return u.asTus(ctx, u.service.FinishUpload(ctx, userOf(ctx), u.view.Upload))
}

func (u *tusUpload) Terminate(ctx context.Context) error {
	return u.asTus(ctx, u.service.CancelUpload(ctx, u.view.Upload))
}

func (u *tusUpload) GetReader(context.Context) (io.ReadCloser, error) {
	return nil, errors.ErrUnsupported
}

func (t *tusStore) NewLock(id string) (tusd.Lock, error) {
	local, err := t.local.NewLock(id)

	return &tusLock{tusStore: t, id: id, held: local}, err
}

// tusLock makes a new request interrupt one that a dropped connection has left hanging
// in this process, and wait for one on another node.
type tusLock struct {
	*tusStore

	id      string
	held    tusd.Lock
	release func()
}

func (l *tusLock) Lock(ctx context.Context, interrupt func()) error {
	// Only its owner may interrupt an upload.
	if _, err := l.GetUpload(ctx, l.id); err != nil {
		return err
	}

	if err := l.held.Lock(ctx, interrupt); err != nil {
		return err
	}

	release, err := l.service.LockUpload(ctx, l.id)
	if err != nil {
		_ = l.held.Unlock()

		if ctx.Err() != nil {
			return tusd.ErrFileLocked
		}

		return l.asTus(ctx, err)
	}

	l.release = release

	return nil
}

func (l *tusLock) Unlock() error {
	l.release()

	return l.held.Unlock()
}
