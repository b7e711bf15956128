package client

import (
	"context"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"sync"
	"time"

	"platen/api"
	"platen/ingest/delivery"
	"platen/preservation/record"
)

const (
	// resumableFrom is the size from which a file is sent with tus. A smaller one is cheaper to send again.
	resumableFrom = 8 << 20

	// askFirstFrom is the size from which the server gets the chance to refuse a file unsent.
	askFirstFrom = 1 << 20

	// stallLimit ends a request on a connection that has stopped without an error.
	stallLimit = time.Minute
)

// fileUpload is one file that is being sent.
type fileUpload struct {
	*sender
	delivery.File

	sha256 string
	upload string // the id of its resumable upload
	stored int64  // the most that the server has confirmed
	tried  bool   // some attempt may have reached the server

	mu    sync.Mutex
	shown int64 // how much of it the progress has been told of
}

// send hashes a file and then uploads it, so that the server can tell if it
// has it already, or if it changes on the way. In that case it is sent once more.
func (u *fileUpload) send(ctx context.Context) (ack *api.Acknowledgement, err error) {
	for range 2 {
		u.sha256, err = u.Verify()
		if err != nil {
			return nil, localError{err}
		}

		ack, err = u.sendVerified(ctx)
		if !hasCode(err, "digest-mismatch") && !hasCode(err, "upload-lost") {
			break
		}

		u.upload = ""
		u.stored = 0
	}

	return ack, err
}

func (u *fileUpload) sendVerified(ctx context.Context) (ack *api.Acknowledgement, err error) {
	if u.familiar[u.Path] || (u.batch.Continued && u.Size >= resumableFrom) {
		var answer api.Answer
		if err := u.call(ctx, http.MethodPost, u.path("/offers"), api.Offer{Path: u.Path, SHA256: u.sha256}, &answer); err != nil || answer.Held != nil {
			return answer.Held, err
		}

		if answer.Upload != nil {
			u.upload = answer.Upload.ID
		}
	}

	err = u.retry(ctx, func() (progressed bool, err error) {
		before := u.stored

		if u.Size >= resumableFrom {
			ack, err = u.resume(ctx)
		} else {
			ack, err = u.put(ctx)
		}

		return u.stored > before, err
	})

	return ack, err
}

func (u *fileUpload) put(ctx context.Context) (ack *api.Acknowledgement, _ error) {
	digest, _ := hex.DecodeString(u.sha256)
	header := http.Header{"Content-Type": {"application/octet-stream"}}
	header.Set("Content-Digest", "sha-256=:"+base64.StdEncoding.EncodeToString(digest)+":")

	again := u.tried
	u.tried = true

	err := u.stream(ctx, http.MethodPut, u.path("/files?path="+url.QueryEscape(u.Path)), header, 0, decodeInto(&ack))
	if err != nil || !again {
		return ack, err
	}

	// If only the answer to an earlier attempt was lost, the file is new all the same.
	if ack.File != nil && ack.File.Batch == u.batch.ID {
		ack.Outcome = record.Accepted
	} else if ack.Attachment != nil && ack.Attachment.Batch == u.batch.ID {
		ack.Outcome = record.Attached
	}

	return ack, nil
}

// sendRest sends what the server lacks of the file, with tus.
func (u *fileUpload) sendRest(ctx context.Context) error {
	offset, err := u.offset(ctx)
	if err != nil {
		return err
	}

	u.stored = max(u.stored, offset)

	if offset >= u.Size {
		return nil
	}

	u.advance(offset)

	header := tusHeader("Upload-Offset", strconv.FormatInt(offset, 10))
	header.Set("Content-Type", "application/offset+octet-stream")

	return u.stream(ctx, http.MethodPatch, "/uploads/"+u.upload, header, offset, decodeInto(nil))
}

// resume is sendRest that also returns what became of the file.
func (u *fileUpload) resume(ctx context.Context) (*api.Acknowledgement, error) {
	err := u.sendRest(ctx)

	switch status := statusOf(err); {
	case u.upload == "":
		return nil, err
	case status == http.StatusNotFound:
		u.upload = ""

		return nil, errStartOver
	case status == http.StatusConflict || status == http.StatusBadRequest:
		return nil, errStartOver
	case err != nil && status != http.StatusUnprocessableEntity:
		return nil, err
	default:
		return u.result(ctx)
	}
}

func tusHeader(name, value string) http.Header {
	return http.Header{"Tus-Resumable": {"1.0.0"}, name: {value}}
}

// offset returns where the upload stands, after creating it if there is none.
func (u *fileUpload) offset(ctx context.Context) (int64, error) {
	if u.upload != "" {
		answer, err := u.exchange(ctx, http.MethodHead, "/uploads/"+u.upload, tusHeader("Cache-Control", "no-store"))
		if err != nil {
			return 0, err
		}

		return strconv.ParseInt(answer.Get("Upload-Offset"), 10, 64)
	}

	encode := func(value string) string { return base64.StdEncoding.EncodeToString([]byte(value)) }

	header := tusHeader("Upload-Length", strconv.FormatInt(u.Size, 10))
	header.Set("Upload-Metadata", fmt.Sprintf("batch %s,path %s,sha256 %s", encode(u.batch.ID), encode(u.Path), encode(u.sha256)))

	answer, err := u.exchange(ctx, http.MethodPost, "/uploads", header)
	if err != nil {
		return 0, err
	}

	u.upload = path.Base(answer.Get("Location"))

	return 0, nil
}

func (u *fileUpload) result(ctx context.Context) (*api.Acknowledgement, error) {
	var upload api.Upload

	switch err := u.Call(ctx, http.MethodGet, "/uploads/"+u.upload, nil, &upload); {
	case err != nil:
		return nil, err
	case len(upload.Problems) > 0:
		return nil, &api.Error{Status: http.StatusUnprocessableEntity, Detail: upload.Problems[0].Message, Problems: upload.Problems}
	case upload.Result == nil:
		return nil, errStartOver
	default:
		return upload.Result, nil
	}
}

// stream sends the file from an offset as the body of a request.
func (u *fileUpload) stream(ctx context.Context, method, path string, header http.Header, offset int64, read func(io.Reader) error) error {
	source, err := u.Open(offset)
	if err != nil {
		return localError{err}
	}

	defer func() { _ = source.Close() }()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	body := &watchedBody{fileUpload: u, source: source, at: offset, fail: cancel}
	body.watchdog = time.AfterFunc(stallLimit, func() { cancel(errors.New("the connection has stalled")) })

	defer body.watchdog.Stop()

	request, err := u.request(ctx, method, path, body)
	if err != nil {
		return err
	}

	request.ContentLength = u.Size - offset
	if request.ContentLength == 0 {
		request.Body = http.NoBody
	} else if request.ContentLength >= askFirstFrom {
		request.Header.Set("Expect", "100-continue")
	}

	_, err = u.do(withHeader(request, header), read)
	cause := context.Cause(ctx)
	if isLocal(cause) {
		return cause
	}

	return err
}

// advance tells the progress of the bytes up to an offset, each only once.
func (u *fileUpload) advance(offset int64) {
	u.mu.Lock()
	defer u.mu.Unlock()

	if offset > u.shown {
		u.Progress.Sent(offset - u.shown)
		u.shown = offset
	}
}

// watchedBody reports its progress, and tells a file that fails from a connection that does.
type watchedBody struct {
	fileUpload *fileUpload
	source     io.Reader
	at         int64
	watchdog   *time.Timer
	fail       context.CancelCauseFunc
}

func (b *watchedBody) Read(buffer []byte) (int, error) {
	// A slow disk does not count as a stalled connection.
	b.watchdog.Stop()

	if b.at == b.fileUpload.Size {
		return 0, io.EOF
	}

	n, err := b.source.Read(buffer[:min(int64(len(buffer)), b.fileUpload.Size-b.at)])
	b.at += int64(n)
	b.fileUpload.advance(b.at)

	switch {
	case b.at == b.fileUpload.Size:
		return n, nil
	case errors.Is(err, io.EOF):
		b.fail(localError{fmt.Errorf("%s changed while it was being delivered; send it again once it is complete", b.fileUpload.Path)})
	case err != nil:
		b.fail(localError{fmt.Errorf("%s cannot be read: %w", b.fileUpload.Path, err)})
	default:
		b.watchdog.Reset(stallLimit)
	}

	return n, err
}
