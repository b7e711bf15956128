package studio

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"platen/imaging/check"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

func receipt(r *ui.Request) error {
	found, err := r.Service.Receipt(r, r.User, r.Param("id"))
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: "Receipt", Section: ui.Batches}, receiptPage(found))
}

// receiptFacts returns the head of a receipt, as names and values. An empty value is left out.
func receiptFacts(r *workflow.Receipt) [][2]string {
	b, step := r.Batch, record.Finished
	if b.Step() != nil {
		step = "at the step " + b.Step().Name
	}

	var outcomes []string

	for _, outcome := range []record.Outcome{
		record.Accepted, record.Attached, record.Repeated, record.Skipped, record.Rejected, record.Missing, record.Expected,
	} {
		if n := r.Outcomes[outcome]; n > 0 {
			outcomes = append(outcomes, fmt.Sprintf("%s %s", humanize.Comma(n), outcome))
		}
	}

	checked := b.CheckResult
	if b.CheckedAt.IsZero() {
		checked = "not finished yet"
	}

	return [][2]string{
		{"Batch", b.ID}, {"Collection", r.CollectionTitle}, {"Delivered by", b.Deliverer}, {"Producer", b.Producer}, {"Capture device", b.CaptureDevice},
		{"Opened", moment(b.CreatedAt)}, {"Closed", moment(b.ClosedAt)}, {"Files", strings.Join(outcomes, ", ")},
		{"Pages", humanize.Comma(r.Progress.Pages) + ", in " + humanize.Bytes(uint64(r.Progress.Bytes))},
		{"Checks", checked}, {"Workflow", b.Workflow + ", " + step},
	}
}

// receiptFindings returns what the checks found and what the sender's program warned of, errors first.
func receiptFindings(r *workflow.Receipt) []check.Finding {
	var errors, warnings []check.Finding

	for _, warning := range r.Batch.Warnings {
		warnings = append(warnings, check.Finding{Level: check.Warning, Message: warning})
	}

	for _, finding := range r.Findings {
		if finding.Level == check.Error {
			errors = append(errors, finding)
		} else {
			warnings = append(warnings, finding)
		}
	}

	return append(errors, warnings...)
}

func moment(t time.Time) string {
	if t.IsZero() {
		return ""
	}

	return t.Format("2006-01-02 15:04 UTC")
}

func isFault(line workflow.ReceiptLine) bool {
	return line.Outcome == record.Rejected || line.Outcome == record.Missing || line.Verdict.State == record.SentBack
}

// outcomeOf gives the last word on a file: the reviewer's if it was sent back.
func outcomeOf(line workflow.ReceiptLine) (outcome, reason string) {
	switch {
	case line.Verdict.State == record.SentBack && line.Standing == record.Replaced:
		return "rescanned", line.Verdict.Reason
	case line.Verdict.State == record.SentBack:
		return "sent back", line.Verdict.Reason
	default:
		return string(line.Outcome), line.Reason
	}
}
