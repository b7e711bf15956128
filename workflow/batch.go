package workflow

import (
	"context"
	"time"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
)

// BatchView is a delivery and how far the work on it has come.
type BatchView = batch.BatchView

// StepCount says how many batches are at a step.
type StepCount = batch.StepCount

// Receipt says what arrived in a delivery, what was found in it, and what was accepted.
type Receipt = batch.Receipt

// ReceiptLine is one path of a delivery.
type ReceiptLine = batch.ReceiptLine

// ReportQuery says what a progress report covers, and what it has a row for.
type ReportQuery = batch.ReportQuery

// ReportKey names a row of a progress report.
type ReportKey = batch.ReportKey

// ReportRow adds up deliveries.
type ReportRow = batch.ReportRow

// Report is the rows of a progress report, in order of their keys.
type Report = batch.Report

// BatchPage is a file as a reviewer or a studio sees it.
type BatchPage = batch.BatchPage

// Assignment changes a step's assignee or due date, whichever is set.
type Assignment = batch.Assignment

// Rescan is the kind of the task of a studio that has had pages sent back.
const Rescan = batch.Rescan

// Task is something that waits for a person.
type Task = batch.Task

// OpenBatch starts a delivery, or continues the user's open one that has the same source and terms.
func (s *Service) OpenBatch(ctx context.Context, by account.User, terms record.Batch) (*BatchView, error) {
	return s.batches.OpenBatch(ctx, by, terms)
}

// Batch returns a delivery.
func (s *Service) Batch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return s.batches.Batch(ctx, by, id)
}

// Batches returns one page of the deliveries that the user may see, newest first.
func (s *Service) Batches(ctx context.Context, by account.User, q BatchQuery) (Paged[*BatchView], error) {
	return s.batches.Batches(ctx, by, q)
}

// Recheck runs the checks of a batch again, with the capture profile that its collection now has.
func (s *Service) Recheck(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return s.batches.Recheck(ctx, by, id)
}

// Findings returns what the automatic checks last found in a batch.
func (s *Service) Findings(ctx context.Context, by account.User, batchID string) ([]check.Finding, error) {
	return s.batches.Findings(ctx, by, batchID)
}

// BatchesByStep counts the unfinished batches that the user may see, with the steps in the order of their workflows.
func (s *Service) BatchesByStep(ctx context.Context, by account.User) ([]StepCount, error) {
	return s.batches.BatchesByStep(ctx, by)
}

// MayDo reports whether a step of a batch is the user's to do.
func (s *Service) MayDo(by account.User, batch *record.Batch, step *record.Step) bool {
	return s.batches.MayDo(by, batch, step)
}

// Receipt returns the receipt of a batch, as it stands.
func (s *Service) Receipt(ctx context.Context, by account.User, id string) (*Receipt, error) {
	return s.batches.Receipt(ctx, by, id)
}

// Report adds up the deliveries that the user may see.
func (s *Service) Report(ctx context.Context, by account.User, q ReportQuery) (Report, error) {
	return s.batches.Report(ctx, by, q)
}

// PagesByMonth counts the delivered pages of each month, from the start of a day on.
func (s *Service) PagesByMonth(ctx context.Context, by account.User, from time.Time) (map[string]int64, error) {
	return s.batches.PagesByMonth(ctx, by, from)
}

// BatchPages returns the current files that go through a batch's workflow, item by item and in page order.
func (s *Service) BatchPages(ctx context.Context, by account.User, batchID string) ([]BatchPage, error) {
	return s.batches.BatchPages(ctx, by, batchID)
}

// Rescans returns the pages that have been sent back and not yet replaced.
func (s *Service) Rescans(ctx context.Context, by account.User) ([]BatchPage, error) {
	return s.batches.Rescans(ctx, by)
}

// Accept passes files that a reviewer has looked at, whatever their findings.
func (s *Service) Accept(ctx context.Context, by account.User, edit Edit, ids ...string) ([]*record.File, error) {
	return s.batches.Accept(ctx, by, edit, ids...)
}

// SendBack asks the studio for a rescan of one file.
func (s *Service) SendBack(ctx context.Context, by account.User, id, reason string) (*record.File, error) {
	return s.batches.SendBack(ctx, by, id, reason)
}

// ReopenStep takes a batch back to an earlier step, such as when an approver returns the descriptions.
func (s *Service) ReopenStep(ctx context.Context, by account.User, edit Edit, id, name string) (*BatchView, error) {
	return s.batches.ReopenStep(ctx, by, edit, id, name)
}

// AssignStep gives a step to a person, or a due date.
func (s *Service) AssignStep(ctx context.Context, by account.User, edit Edit, id, name string, a Assignment) (*BatchView, error) {
	return s.batches.AssignStep(ctx, by, edit, id, name, a)
}

// Tasks returns what waits for the user, the most urgent first.
func (s *Service) Tasks(ctx context.Context, by account.User) ([]Task, error) {
	return s.batches.Tasks(ctx, by)
}
