package client

import (
	"context"
	"net/http"
	"slices"
	"time"

	"platen/api"
	"platen/imaging/check"
	"platen/ingest"
	"platen/ingest/delivery"
	"platen/preservation/record"
)

const shortestPoll, longestPoll = 25 * time.Millisecond, time.Second

// Report accounts for every file of a delivery.
type Report struct {
	Batch    string            `json:"batch"`
	Items    []api.ItemRef     `json:"items"`
	Accepted int               `json:"accepted"` // masters
	Attached int               `json:"attached"` // other files
	Skipped  []ingest.Omission `json:"skipped"`
	Rejected []ingest.Omission `json:"rejected"` // with those that are listed and absent
	Warnings []string          `json:"warnings"`
	Imports  []record.Import   `json:"imports"`

	// Only waiting finds these. Failed lists accepted files that have no preview.
	Failed      []ingest.Omission `json:"failed"`
	Findings    []check.Finding   `json:"findings"`
	CheckResult string            `json:"checkResult,omitempty"`

	paths   map[string]string // in the delivery, by file id
	earlier []string          // ids of repeated files on which work had not ended
}

func newReport(batch api.Batch, d *delivery.Delivery, results []fileResult) *Report {
	r := &Report{
		Batch: batch.ID, Items: []api.ItemRef{}, Failed: []ingest.Omission{}, Findings: []check.Finding{},
		Skipped: append([]ingest.Omission{}, d.Skipped...), Rejected: append([]ingest.Omission{}, slices.Concat(d.Rejected, d.Missing)...),
		Warnings: append([]string{}, d.Warnings...), Imports: append([]record.Import{}, batch.Imports...), paths: map[string]string{},
	}

	listed := map[string]bool{}

	for i, f := range results {
		switch path := d.Files[i].Path; {
		case f.refusal != nil:
			r.Rejected = append(r.Rejected, ingest.Omission{Name: path, Reason: f.refusal.Error()})
		case f.ack == nil:
			r.Rejected = append(r.Rejected, ingest.Omission{Name: path, Reason: path + " was not delivered"})
		default:
			r.add(path, f.ack)

			if f.ack.Item != nil && !listed[f.ack.Item.ID] {
				r.Items = append(r.Items, *f.ack.Item)
				listed[f.ack.Item.ID] = true
			}
		}
	}

	return r
}

func (r *Report) add(path string, ack *api.Acknowledgement) {
	switch ack.Outcome {
	case record.Accepted:
		r.Accepted++
	case record.Attached:
		r.Attached++
	default:
		r.Skipped = append(r.Skipped, ingest.Omission{Name: path, Reason: ack.Reason})
	}

	file := ack.File
	if file != nil {
		r.paths[file.ID] = path

		if file.Standing == record.Current && file.State != record.Ready && file.Batch != r.Batch {
			r.earlier = append(r.earlier, file.ID)
		}
	}
}

// Wait returns when every file of the delivery is archived and has its derivatives
// or has failed, and the checks have run. It adds what they found to the report.
func (c *Client) Wait(ctx context.Context, report *Report, how Sending) error {
	s := &sender{Client: c, Sending: how, batch: api.Batch{Batch: record.Batch{ID: report.Batch}}}

	batch, err := poll(ctx, s, s.path(""), func(b api.Batch) int64 {
		how.Progress.Waiting(b.Progress.Files-b.Progress.Received, b.Progress.Files)

		if b.CheckedAt.IsZero() {
			return 1 + b.Progress.Received
		}

		return b.Progress.Received + b.Progress.AttachmentsWaiting
	})
	if err != nil {
		return err
	}

	for _, id := range report.earlier {
		file, err := poll(ctx, s, "/files/"+id, func(f api.File) int64 { return map[record.State]int64{record.Received: 1}[f.State] })
		if err != nil {
			return err
		}

		if file.State == record.Failed {
			batch.Failed = append(batch.Failed, file)
		}
	}

	for _, file := range batch.Failed {
		name := report.paths[file.ID]
		if name != "" {
			report.Failed = append(report.Failed, ingest.Omission{Name: name, Reason: name + " is archived but has no preview: " + file.Reason})
		}
	}

	var findings api.List[check.Finding]

	err = s.call(ctx, http.MethodGet, s.path("/findings"), nil, &findings)

	report.Findings = append(report.Findings, findings.Items...)
	report.CheckResult = batch.CheckResult

	return err
}

// poll reads something until nothing is left of the work on it, the more often the less is left.
func poll[T any](ctx context.Context, s *sender, path string, left func(T) int64) (T, error) {
	for {
		var value T
		if err := s.call(ctx, http.MethodGet, path, nil, &value); err != nil {
			return value, err
		}

		n := left(value)
		if n == 0 {
			return value, nil
		}

		if err := sleep(ctx, min(shortestPoll+time.Duration(n)*2*time.Millisecond, longestPoll)); err != nil {
			return value, err
		}
	}
}
