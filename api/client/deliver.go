package client

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"slices"
	"time"

	"platen/api"
	"platen/ingest"
	"platen/preservation/record"
)

const (
	pollInterval = 100 * time.Millisecond

	// askFirstFrom is the size from which the server gets the chance to refuse a file unsent.
	askFirstFrom = 1 << 20
)

// Report accounts for every file of a delivery.
type Report struct {
	Batch    string            `json:"batch"`
	Items    []api.ItemRef     `json:"items"`
	Accepted int               `json:"accepted"`
	Skipped  []ingest.Omission `json:"skipped"`
	Rejected []ingest.Omission `json:"rejected"`

	// Failed lists accepted files that have no preview. Only waiting finds them.
	Failed []ingest.Omission `json:"failed"`

	paths   map[string]string // in the delivery, by file id
	listed  map[string]bool   // the ids in Items
	earlier []string          // ids of repeated files on which work had not ended
}

// Progress is told how a delivery goes.
type Progress interface {
	io.Writer // gets the bytes as they are sent

	Waiting(done, total int64)
}

// Deliver sends the scans as one batch. A file that is refused does not stop
// the others. If the delivery breaks off, the report holds what was done.
func (c *Client) Deliver(ctx context.Context, d *ingest.Delivery, terms api.BatchInput, progress Progress) (*Report, error) {
	var batch api.Batch
	if err := c.Call(ctx, http.MethodPost, "/batches", terms, &batch); err != nil {
		return nil, err
	}

	report := &Report{
		Batch: batch.ID, Items: []api.ItemRef{}, Failed: []ingest.Omission{},
		Skipped: append([]ingest.Omission{}, d.Skipped...), Rejected: append([]ingest.Omission{}, d.Rejected...),
		paths: map[string]string{}, listed: map[string]bool{},
	}

	for i, scan := range d.Scans {
		receipt, err := c.send(ctx, batch.ID, scan, progress)

		switch {
		case err == nil:
			report.add(scan, receipt)
		case concernsOnlyTheFile(err):
			report.Rejected = append(report.Rejected, ingest.Omission{Name: scan.Path, Reason: err.Error()})
		default:
			for _, unsent := range d.Scans[i:] {
				report.Rejected = append(report.Rejected, ingest.Omission{Name: unsent.Path, Reason: unsent.Path + " was not delivered"})
			}

			return report, fmt.Errorf("the delivery broke off at %s: %w; run the same command again to send the rest", scan.Path, err)
		}
	}

	return report, c.Call(ctx, http.MethodPost, "/batches/"+batch.ID+"/close", nil, nil)
}

func (r *Report) add(scan ingest.Scan, receipt api.Receipt) {
	r.paths[receipt.File.ID] = scan.Path

	if !r.listed[receipt.Item.ID] {
		r.Items, r.listed[receipt.Item.ID] = append(r.Items, receipt.Item), true
	}

	if !receipt.Repeat {
		r.Accepted++

		return
	}

	reason := "already delivered"
	if receipt.File.Standing != record.Current {
		reason += ", and since " + string(receipt.File.Standing)
	} else if receipt.File.State != record.Ready && receipt.File.Batch != r.Batch {
		r.earlier = append(r.earlier, receipt.File.ID)
	}
	r.Skipped = append(r.Skipped, ingest.Omission{Name: scan.Path, Reason: reason})
}

// unreadableError is a failure on this side to read a file.
type unreadableError struct{ error }

func concernsOnlyTheFile(err error) bool {
	if problem, ok := errors.AsType[*api.Error](err); ok {
		return slices.Contains([]int{
			http.StatusBadRequest, http.StatusForbidden, http.StatusConflict, http.StatusRequestEntityTooLarge, http.StatusUnprocessableEntity,
		}, problem.Status)
	}

	_, unreadable := errors.AsType[unreadableError](err)

	return unreadable
}

// send hashes a file and then uploads it, so that the server can tell if it changes on the way.
func (c *Client) send(ctx context.Context, batchID string, scan ingest.Scan, progress io.Writer) (receipt api.Receipt, _ error) {
	file, err := os.Open(scan.Source)
	if err != nil {
		return receipt, unreadableError{fmt.Errorf("%s cannot be read: %w", scan.Path, err)}
	}
	defer func() { _ = file.Close() }()

	digest := sha256.New()

	size, err := io.Copy(digest, file)
	if err != nil {
		return receipt, unreadableError{fmt.Errorf("%s cannot be read: %w", scan.Path, err)}
	}

	body := io.TeeReader(io.NewSectionReader(file, 0, size), progress)

	request, err := c.request(ctx, http.MethodPut, "/batches/"+batchID+"/files?path="+url.QueryEscape(scan.Path), body)
	if err != nil {
		return receipt, err
	}

	request.ContentLength = size
	request.Header.Set("Content-Type", "application/octet-stream")
	request.Header.Set("Content-Digest", "sha-256=:"+base64.StdEncoding.EncodeToString(digest.Sum(nil))+":")

	if size >= askFirstFrom {
		request.Header.Set("Expect", "100-continue")
	}

	err = c.do(request, decodeInto(&receipt))

	return receipt, err
}

// Wait returns when every file of the delivery is archived and has its
// derivatives or has failed, and adds those that failed to the report.
func (c *Client) Wait(ctx context.Context, report *Report, progress Progress) error {
	var batch api.Batch

	err := c.poll(ctx, "/batches/"+report.Batch, &batch, func() bool {
		progress.Waiting(batch.Progress.Files-batch.Progress.Received, batch.Progress.Files)

		return batch.Progress.Received == 0
	})
	if err != nil {
		return err
	}

	for _, id := range report.earlier {
		var file api.File
		if err := c.poll(ctx, "/files/"+id, &file, func() bool { return file.State != record.Received }); err != nil {
			return err
		}

		if file.State == record.Failed {
			batch.Failed = append(batch.Failed, file)
		}
	}

	for _, file := range batch.Failed {
		name := report.paths[file.ID]
		report.Failed = append(report.Failed, ingest.Omission{Name: name, Reason: name + " is archived but has no preview: " + file.Reason})
	}

	return nil
}

func (c *Client) poll(ctx context.Context, path string, out any, done func() bool) error {
	for {
		if err := c.Call(ctx, http.MethodGet, path, nil, out); err != nil || done() {
			return err
		}

		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollInterval):
		}
	}
}
