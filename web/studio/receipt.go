package studio

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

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

	return r.Show(ui.Page{Title: ui.T(r, "Receipt"), Section: ui.Batches}, receiptPage(found))
}

// receiptFacts returns the head of a receipt, as names and values. An empty value is left out.
func receiptFacts(ctx context.Context, r *workflow.Receipt) [][2]string {
	var outcomes []string

	for _, outcome := range []record.Outcome{
		record.Accepted, record.Attached, record.Repeated, record.Skipped, record.Rejected, record.Missing, record.Expected,
	} {
		n := r.Outcomes[outcome]
		if n > 0 {
			outcomes = append(outcomes, outcomeName(ctx, outcome)+": "+ui.Number(ctx, n))
		}
	}

	b := r.Batch

	return [][2]string{
		{ui.T(ctx, "Batch"), b.ID}, {ui.T(ctx, "Collection"), r.CollectionTitle}, {ui.T(ctx, "Delivered by"), b.Deliverer},
		{ui.T(ctx, "Producer"), b.Producer}, {ui.T(ctx, "Capture device"), b.CaptureDevice},
		{ui.T(ctx, "Opened"), ui.Moment(b.CreatedAt)}, {ui.T(ctx, "Closed"), ui.Moment(b.ClosedAt)}, {ui.T(ctx, "Files"), strings.Join(outcomes, " · ")},
		{ui.T(ctx, "Pages"), ui.Number(ctx, r.Progress.Pages) + " (" + ui.ByteSize(ctx, r.Progress.Bytes) + ")"},
		{ui.T(ctx, "Capture profile"), cmp.Or(b.CaptureProfile, ui.T(ctx, "None"))}, {ui.T(ctx, "Automatic checks"), checkResult(ctx, r)},
		{ui.T(ctx, "Step"), stepOf(ctx, b) + " (" + b.Workflow + ")"},
	}
}

// checkResult counts the findings of each check.
func checkResult(ctx context.Context, r *workflow.Receipt) string {
	if r.Batch.CheckedAt.IsZero() {
		return ui.T(ctx, "Not finished yet")
	}

	counts := map[string]int{}
	for _, finding := range r.Findings {
		counts[ui.CheckName(ctx, finding.Check)]++
	}

	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, name+":\u00a0"+ui.Number(ctx, counts[name]))
	}

	return cmp.Or(strings.Join(parts, " · "), ui.T(ctx, "Nothing was found"))
}

func outcomeName(ctx context.Context, outcome record.Outcome) string {
	return map[record.Outcome]string{
		record.Accepted: ui.T(ctx, "Stored"), record.Attached: ui.T(ctx, "Attached"), record.Repeated: ui.T(ctx, "Already held"),
		record.Skipped: ui.T(ctx, "Skipped"), record.Rejected: ui.T(ctx, "Refused"), record.Missing: ui.T(ctx, "Missing"),
		record.Expected: ui.T(ctx, "Expected"),
	}[outcome]
}

func levelName(ctx context.Context, level string) string {
	if level == check.Error {
		return ui.T(ctx, "Error")
	}

	return ui.T(ctx, "Warning")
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

func isFault(line workflow.ReceiptLine) bool {
	return line.Outcome == record.Rejected || line.Outcome == record.Missing || line.Verdict.State == record.SentBack
}

// outcomeOf gives the last word on a file: the reviewer's if it was sent back.
func outcomeOf(ctx context.Context, line workflow.ReceiptLine) (outcome, reason string) {
	switch {
	case line.Verdict.State == record.SentBack && line.Standing == record.Replaced:
		return ui.T(ctx, "Rescanned"), line.Verdict.Reason
	case line.Verdict.State == record.SentBack:
		return ui.T(ctx, "Sent back"), line.Verdict.Reason
	default:
		return outcomeName(ctx, line.Outcome), ui.SayArrival(ctx, line.Arrival)
	}
}
