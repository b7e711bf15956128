package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"platen/api"
	"platen/ingest/checksums"
	"platen/ingest/delivery"
	"platen/preservation/record"
	"platen/workflow"
)

// Defaults of Sending.
const (
	DefaultParallel = 4
	DefaultPatience = 2 * time.Minute
)

// Progress is told how a delivery goes, from several goroutines.
type Progress interface {
	Sent(bytes int64)
	Retrying(cause error)
	Waiting(done, total int64)
}

// Sending says how a delivery is sent.
type Sending struct {
	Parallel int           // files at a time
	Patience time.Duration // for how long to keep trying while nothing gets through
	Progress Progress
}

// sender sends one delivery.
type sender struct {
	*Client
	Sending

	batch    api.Batch
	familiar map[string]bool
}

// Deliver sends a delivery as one batch. A file that is refused does not stop
// the others. If the delivery breaks off, the report holds what was done, and
// the same terms with the same source go on where it stopped.
func (c *Client) Deliver(ctx context.Context, d *delivery.Delivery, terms api.BatchInput, how Sending) (*Report, error) {
	declared := record.Declared{Producer: terms.Producer, CaptureDevice: terms.CaptureDevice}.Or(d.Declared)
	terms.Producer = declared.Producer
	terms.CaptureDevice = declared.CaptureDevice

	// A server that does not answer at all is more likely mistyped than down, so this is tried once.
	s := &sender{Client: c, Sending: how, familiar: map[string]bool{}}
	if err := c.Call(ctx, http.MethodPost, "/batches", terms, &s.batch); err != nil {
		return nil, err
	}

	results := make([]fileResult, len(d.Files))

	err := s.deliver(ctx, d, results)
	if err != nil {
		err = fmt.Errorf("the delivery broke off: %w\nWhat has arrived is kept: run the same command again to send the rest", err)
	}

	return newReport(s.batch, d, results), err
}

// deliver announces the files, sends them, and closes the batch.
func (s *sender) deliver(ctx context.Context, d *delivery.Delivery, results []fileResult) error {
	if err := s.announce(ctx, workflow.AnnouncementsOf(d)...); err != nil {
		return err
	}

	if err := s.sendAll(ctx, d.Files, results); err != nil {
		return err
	}

	return s.call(ctx, http.MethodPost, s.path("/close"), nil, &s.batch)
}

func (s *sender) path(rest string) string { return "/batches/" + s.batch.ID + rest }

// call is Call that tries again. It is only for requests that can be repeated.
func (s *sender) call(ctx context.Context, method, path string, in, out any) error {
	return s.retry(ctx, func() (bool, error) { return false, s.Call(ctx, method, path, in, out) })
}

func (s *sender) announce(ctx context.Context, announcements ...workflow.Announcement) error {
	for _, announcement := range announcements {
		body := api.Announcement{Warnings: announcement.Warnings}
		for _, a := range announcement.Arrivals {
			body.Files = append(body.Files, api.Announced{Path: a.Path, Outcome: a.Outcome, Reason: a.Reason, Code: a.Code, Size: a.Size, Stated: a.Stated})
		}

		if len(body.Files)+len(body.Warnings) == 0 {
			continue
		}

		var familiar api.Familiar
		if err := s.call(ctx, http.MethodPost, s.path("/announcements"), body, &familiar); err != nil {
			return err
		}

		for _, path := range familiar.Paths {
			s.familiar[path] = true
		}
	}

	return nil
}

// fileResult is what became of one file. With neither part set, it was not delivered.
type fileResult struct {
	ack     *api.Acknowledgement
	refusal error
}

func (s *sender) sendAll(ctx context.Context, files []delivery.File, results []fileResult) error {
	sending, ctx := errgroup.WithContext(ctx)
	sending.SetLimit(max(1, cmp.Or(s.Parallel, DefaultParallel)))

	for i, file := range files {
		if ctx.Err() != nil {
			break
		}

		sending.Go(func() error { return s.sendOne(ctx, file, &results[i]) })
	}

	stopped := ctx.Err() // read before Wait, which cancels ctx

	if err := sending.Wait(); err != nil {
		return err
	}

	return stopped
}

// sendOne returns an error only if the whole delivery has to stop.
func (s *sender) sendOne(ctx context.Context, file delivery.File, result *fileResult) error {
	u := &fileUpload{sender: s, File: file}

	ack, err := u.send(ctx)
	result.ack = ack
	u.advance(file.Size)

	if !concernsOnlyTheFile(err) {
		return err
	}

	result.refusal = err

	if !isLocal(err) {
		return nil
	}

	// The server has not seen this fault, and its receipt should name it.
	line := record.Arrival{Path: file.Path, Outcome: record.Rejected, Reason: err.Error(), Size: file.Size, Stated: file.Stated}
	if _, ok := errors.AsType[*checksums.MismatchError](err); ok {
		line.Code = "checksum-mismatch"
	}

	return s.announce(ctx, workflow.Announcement{Arrivals: []record.Arrival{line}})
}

// localError is a fault in a file that was found on this side.
type localError struct{ error }

func (e localError) Unwrap() error { return e.error }

func isLocal(err error) bool {
	_, local := errors.AsType[localError](err)

	return local
}

func concernsOnlyTheFile(err error) bool {
	if problem, ok := errors.AsType[*api.Error](err); ok {
		return slices.Contains([]int{
			http.StatusBadRequest, http.StatusForbidden, http.StatusConflict, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity,
		}, problem.Status)
	}

	return isLocal(err)
}
