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

// courier carries one delivery.
type courier struct {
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
	terms.Producer, terms.CaptureDevice = declared.Producer, declared.CaptureDevice

	// A server that does not answer at all is more likely mistyped than down, so this is tried once.
	k := &courier{Client: c, Sending: how, familiar: map[string]bool{}}
	if err := c.Call(ctx, http.MethodPost, "/batches", terms, &k.batch); err != nil {
		return nil, err
	}

	fates := make([]fate, len(d.Files))

	err := k.announce(ctx, workflow.AnnouncementsOf(d)...)
	if err == nil {
		err = k.sendAll(ctx, d.Files, fates)
	}

	if err == nil {
		err = k.call(ctx, http.MethodPost, k.path("/close"), nil, &k.batch)
	}

	if err != nil {
		err = fmt.Errorf("the delivery broke off: %w\nWhat has arrived is kept: run the same command again to send the rest", err)
	}

	return newReport(k.batch, d, fates), err
}

func (k *courier) path(rest string) string { return "/batches/" + k.batch.ID + rest }

// call is Call that tries again. It is only for requests that can be repeated.
func (k *courier) call(ctx context.Context, method, path string, in, out any) error {
	return k.retry(ctx, func() (bool, error) { return false, k.Call(ctx, method, path, in, out) })
}

func (k *courier) announce(ctx context.Context, announcements ...workflow.Announcement) error {
	for _, announcement := range announcements {
		body := api.Announcement{Warnings: announcement.Warnings}
		for _, a := range announcement.Arrivals {
			body.Files = append(body.Files, api.Announced{Path: a.Path, Outcome: a.Outcome, Reason: a.Reason, Code: a.Code, Size: a.Size, Stated: a.Stated})
		}

		if len(body.Files)+len(body.Warnings) == 0 {
			continue
		}

		var familiar api.Familiar
		if err := k.call(ctx, http.MethodPost, k.path("/announcements"), body, &familiar); err != nil {
			return err
		}

		for _, path := range familiar.Paths {
			k.familiar[path] = true
		}
	}

	return nil
}

// fate is what became of one file. With neither part set, it was not delivered.
type fate struct {
	taken   *api.Acknowledgement
	refusal error
}

func (k *courier) sendAll(ctx context.Context, files []delivery.File, fates []fate) error {
	sending, ctx := errgroup.WithContext(ctx)
	sending.SetLimit(max(1, cmp.Or(k.Parallel, DefaultParallel)))

	for i, file := range files {
		if ctx.Err() != nil {
			break
		}

		sending.Go(func() (err error) {
			p := &parcel{courier: k, File: file}

			fates[i].taken, err = p.send(ctx)
			if p.advance(file.Size); !concernsOnlyTheFile(err) {
				return err
			}

			if fates[i].refusal = err; !isLocal(err) {
				return nil
			}

			// The server has not seen this fault, and its receipt should name it.
			line := record.Arrival{Path: file.Path, Outcome: record.Rejected, Reason: err.Error(), Size: file.Size, Stated: file.Stated}
			if _, differs := errors.AsType[*checksums.MismatchError](err); differs {
				line.Code = "checksum-mismatch"
			}

			return k.announce(ctx, workflow.Announcement{Arrivals: []record.Arrival{line}})
		})
	}

	stopped := ctx.Err()

	return cmp.Or(sending.Wait(), stopped)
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
