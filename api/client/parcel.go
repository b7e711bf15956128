package client

import (
	"cmp"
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

	// stallLimit ends a request on a line that has died without a word.
	stallLimit = time.Minute
)

// parcel is one file on its way.
type parcel struct {
	*courier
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
func (p *parcel) send(ctx context.Context) (taken *api.Acknowledgement, err error) {
	for range 2 {
		if p.sha256, err = p.Verify(); err != nil {
			return nil, localError{err}
		}

		if taken, err = p.sendVerified(ctx); !hasCode(err, "digest-mismatch") && !hasCode(err, "upload-lost") {
			break
		}
		p.upload, p.stored = "", 0
	}

	return taken, err
}

func (p *parcel) sendVerified(ctx context.Context) (taken *api.Acknowledgement, err error) {
	if p.familiar[p.Path] || (p.batch.Continued && p.Size >= resumableFrom) {
		var answer api.Answer
		if err := p.call(ctx, http.MethodPost, p.path("/offers"), api.Offer{Path: p.Path, SHA256: p.sha256}, &answer); err != nil || answer.Held != nil {
			return answer.Held, err
		}

		if answer.Upload != nil {
			p.upload = answer.Upload.ID
		}
	}

	err = p.retry(ctx, func() (progressed bool, err error) {
		before := p.stored

		if p.Size >= resumableFrom {
			taken, err = p.resume(ctx)
		} else {
			taken, err = p.put(ctx)
		}

		return p.stored > before, err
	})

	return taken, err
}

func (p *parcel) put(ctx context.Context) (taken *api.Acknowledgement, _ error) {
	digest, _ := hex.DecodeString(p.sha256)
	header := http.Header{"Content-Type": {"application/octet-stream"}}
	header.Set("Content-Digest", "sha-256=:"+base64.StdEncoding.EncodeToString(digest)+":")

	again := p.tried
	p.tried = true

	err := p.stream(ctx, http.MethodPut, p.path("/files?path="+url.QueryEscape(p.Path)), header, 0, decodeInto(&taken))

	// If only the answer to an earlier attempt was lost, the file is new all the same.
	if err == nil && again && taken.File != nil && taken.File.Batch == p.batch.ID {
		taken.Outcome = record.Accepted
	} else if err == nil && again && taken.Attachment != nil && taken.Attachment.Batch == p.batch.ID {
		taken.Outcome = record.Attached
	}

	return taken, err
}

// resume sends what the server lacks of the file, with tus.
func (p *parcel) resume(ctx context.Context) (*api.Acknowledgement, error) {
	offset, err := p.offset(ctx)
	if p.stored = max(p.stored, offset); err == nil && offset < p.Size {
		p.advance(offset)

		header := tusHeader("Upload-Offset", strconv.FormatInt(offset, 10))
		header.Set("Content-Type", "application/offset+octet-stream")
		err = p.stream(ctx, http.MethodPatch, "/uploads/"+p.upload, header, offset, decodeInto(nil))
	}

	switch status := statusOf(err); {
	case p.upload == "":
		return nil, err
	case status == http.StatusNotFound:
		p.upload = ""

		return nil, errStartOver
	case status == http.StatusConflict || status == http.StatusBadRequest:
		return nil, errStartOver
	case err != nil && status != http.StatusUnprocessableEntity:
		return nil, err
	default:
		return p.result(ctx)
	}
}

func tusHeader(name, value string) http.Header {
	return http.Header{"Tus-Resumable": {"1.0.0"}, name: {value}}
}

// offset returns where the upload stands, after creating it if there is none.
func (p *parcel) offset(ctx context.Context) (int64, error) {
	if p.upload != "" {
		answer, err := p.exchange(ctx, http.MethodHead, "/uploads/"+p.upload, tusHeader("Cache-Control", "no-store"))
		if err != nil {
			return 0, err
		}

		return strconv.ParseInt(answer.Get("Upload-Offset"), 10, 64)
	}

	encode := func(value string) string { return base64.StdEncoding.EncodeToString([]byte(value)) }

	header := tusHeader("Upload-Length", strconv.FormatInt(p.Size, 10))
	header.Set("Upload-Metadata", fmt.Sprintf("batch %s,path %s,sha256 %s", encode(p.batch.ID), encode(p.Path), encode(p.sha256)))

	answer, err := p.exchange(ctx, http.MethodPost, "/uploads", header)
	if err == nil {
		p.upload = path.Base(answer.Get("Location"))
	}

	return 0, err
}

func (p *parcel) result(ctx context.Context) (*api.Acknowledgement, error) {
	var upload api.Upload

	switch err := p.Call(ctx, http.MethodGet, "/uploads/"+p.upload, nil, &upload); {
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
func (p *parcel) stream(ctx context.Context, method, path string, header http.Header, offset int64, read func(io.Reader) error) error {
	source, err := p.Open(offset)
	if err != nil {
		return localError{err}
	}
	defer func() { _ = source.Close() }()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	body := &watchedBody{parcel: p, source: source, at: offset, fail: cancel}
	body.watchdog = time.AfterFunc(stallLimit, func() { cancel(errors.New("the line has stalled")) })

	defer body.watchdog.Stop()

	request, err := p.request(ctx, method, path, body)
	if err != nil {
		return err
	}

	if request.ContentLength = p.Size - offset; request.ContentLength == 0 {
		request.Body = http.NoBody
	} else if request.ContentLength >= askFirstFrom {
		request.Header.Set("Expect", "100-continue")
	}

	_, err = p.do(withHeader(request, header), read)
	if cause := context.Cause(ctx); isLocal(cause) {
		return cmp.Or(cause, err)
	}

	return err
}

// advance tells the progress of the bytes up to an offset, each only once.
func (p *parcel) advance(offset int64) {
	p.mu.Lock()
	defer p.mu.Unlock()

	if offset > p.shown {
		p.Progress.Sent(offset - p.shown)
		p.shown = offset
	}
}

// watchedBody reports its progress, and tells a file that fails from a line that does.
type watchedBody struct {
	parcel   *parcel
	source   io.Reader
	at       int64
	watchdog *time.Timer
	fail     context.CancelCauseFunc
}

func (b *watchedBody) Read(buffer []byte) (int, error) {
	// The time that the disk takes is not the line's.
	b.watchdog.Stop()

	if b.at == b.parcel.Size {
		return 0, io.EOF
	}

	n, err := b.source.Read(buffer[:min(int64(len(buffer)), b.parcel.Size-b.at)])
	b.at += int64(n)
	b.parcel.advance(b.at)

	switch {
	case b.at == b.parcel.Size:
		return n, nil
	case errors.Is(err, io.EOF):
		b.fail(localError{fmt.Errorf("%s changed while it was being delivered; send it again once it is complete", b.parcel.Path)})
	case err != nil:
		b.fail(localError{fmt.Errorf("%s cannot be read: %w", b.parcel.Path, err)})
	default:
		b.watchdog.Reset(stallLimit)
	}

	return n, err
}
