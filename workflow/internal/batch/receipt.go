package batch

import (
	"context"
	"io"
	"strconv"
	"strings"

	"platen/imaging/check"
	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Receipt says what arrived in a delivery, what was found in it, and what was accepted.
type Receipt struct {
	*BatchView

	CollectionTitle string
	Lines           []ReceiptLine
	Findings        []check.Finding
}

// ReceiptLine is one path of a delivery.
type ReceiptLine struct {
	record.Arrival

	Standing record.Standing `json:"standing,omitempty" enum:"current,replaced,removed" doc:"Of an accepted master, today"`
	Verdict  record.Verdict  `json:"verdict,omitzero"`
}

// Receipt returns the current receipt of a batch.
func (s *Service) Receipt(ctx context.Context, by account.User, id string) (*Receipt, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*Receipt, error) {
		batch, err := tx.Batch(id)
		if err != nil {
			return nil, err
		}

		collection, err := tx.Catalog.Record(batch.Collection)
		if err != nil {
			return nil, err
		}

		r := &Receipt{CollectionTitle: collection.Title().Text()}
		r.BatchView, err = View(tx, batch)
		if err != nil {
			return nil, err
		}

		r.Findings, err = tx.Catalog.Findings(id)
		if err != nil {
			return nil, err
		}

		r.Lines, err = receiptLines(tx, id)

		return r, err
	})
}

func receiptLines(tx *core.Tx, batchID string) ([]ReceiptLine, error) {
	arrivals, err := tx.Catalog.Arrivals(batchID)
	if err != nil {
		return nil, err
	}

	states, err := tx.Catalog.FileStates(batchID)
	if err != nil {
		return nil, err
	}

	lines := make([]ReceiptLine, len(arrivals))
	for i, arrival := range arrivals {
		lines[i] = ReceiptLine{Arrival: arrival, Standing: states[arrival.File].Standing, Verdict: states[arrival.File].Verdict}
	}

	return lines, nil
}

// WriteCSV writes a row for each path, and one for each finding that is about none of them.
func (r *Receipt) WriteCSV(w io.Writer) error {
	findings := map[string][]string{}
	listed := map[string]bool{}
	for _, finding := range r.Findings {
		findings[finding.Path] = append(findings[finding.Path], finding.Level+": "+finding.Message)
	}

	rows := [][]string{{
		"path", "outcome", "reason", "bytes", "sha256", "stated checksums", "item", "file", "standing", "verdict", "verdict reason", "findings",
	}}

	for _, line := range r.Lines {
		var stated []string
		for _, sum := range line.Stated {
			stated = append(stated, sum.Algorithm+":"+sum.Value)
		}

		listed[line.Path] = true
		rows = append(rows, []string{
			line.Path, string(line.Outcome), line.Reason, strconv.FormatInt(line.Size, 10), line.SHA256, strings.Join(stated, " "), line.Item,
			line.File + line.Attachment, string(line.Standing), string(line.Verdict.State), line.Verdict.Reason, strings.Join(findings[line.Path], "\n"),
		})
	}

	for _, finding := range r.Findings {
		if !listed[finding.Path] {
			rows = append(rows, []string{0: finding.Path, 6: finding.Item, 7: finding.File, 11: finding.Level + ": " + finding.Message})
		}
	}

	return sheet.WriteRows(w, rows)
}
