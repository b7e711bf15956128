package batch

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/riverqueue/river"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/describe"
)

const (
	checkQueue = "check"

	// A check that waits for previews tries again sooner when fewer are left.
	waitPerPreview = 50 * time.Millisecond
	longestWait    = 3 * time.Second

	itemsCheckedAtOnce = 100
)

// CheckJob runs the automatic checks of a closed batch. It does not end while they are due, and does nothing if another has run them.
type CheckJob struct {
	Batch string `json:"batch"`
}

// Kind is the job's stored name.
func (CheckJob) Kind() string { return "check" }

// InsertOpts names the job's queue.
func (CheckJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: checkQueue} }

// RequestCheck makes the checks of a batch due. The caller saves it.
func RequestCheck(tx *core.Tx, batch *record.Batch) error {
	underWay := batch.CheckRound > 0 && batch.CheckedAt.IsZero()
	batch.CheckRound++
	batch.CheckedAt = time.Time{}
	if underWay {
		return nil
	}

	return tx.Enqueue(CheckJob{Batch: batch.ID})
}

// CheckAgain has the checks of an unfinished batch run again, after a change to one of its files.
func CheckAgain(tx *core.Tx, batchID string) error {
	if batchID == "" {
		return nil
	}

	batch, err := tx.Catalog.BatchToChange(batchID)
	if err != nil || batch.ClosedAt.IsZero() || !batch.FinishedAt.IsZero() {
		return err
	}

	if err := RequestCheck(tx, batch); err != nil {
		return err
	}

	return tx.Catalog.SaveBatch(batch)
}

// CheckIfLast starts the checks of a batch at once if this file's preview was the last that they waited for.
func CheckIfLast(tx *core.Tx, file *record.File) error {
	if file.Batch == "" {
		return nil
	}

	batch, err := tx.Catalog.Batch(file.Batch)
	if err != nil || batch.CheckRound == 0 || !batch.CheckedAt.IsZero() {
		return err
	}

	if more, err := tx.Catalog.BroughtUndrawn(batch.ID); err != nil || more {
		return err
	}

	return tx.Enqueue(CheckJob{Batch: batch.ID})
}

// Recheck runs the checks of a batch again, with the capture profile that its collection now has.
func (s *Service) Recheck(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return s.Change(ctx, by, core.Edit{}, id, func(tx *core.Tx, batch *record.Batch) error {
		if err := requireReviewer(tx, batch.Collection); err != nil {
			return err
		}

		if batch.ClosedAt.IsZero() {
			return core.Fail(core.ErrConflict, "batch %s is still open; it is checked when it is closed", id)
		}

		settings, _, err := definition.WorkflowOf(tx, batch.Collection)
		if err != nil {
			return err
		}

		batch.CaptureProfile = settings.CaptureProfile

		if err := RequestCheck(tx, batch); err != nil {
			return err
		}

		return tx.Catalog.SaveBatch(batch)
	})
}

// inspection is one round of the checks of a batch.
type inspection struct {
	batch      *record.Batch
	unrendered int64
	items      []string
	profile    *check.Profile
	absent     []record.Arrival
	paths      map[string]string // as delivered, by file
}

func (s *Service) workCheck(ctx context.Context, job *river.Job[CheckJob]) error {
	round, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (inspection, error) { return prepareInspection(tx, job.Args.Batch) })
	if err != nil {
		return fmt.Errorf("preparing the checks of batch %s: %w", job.Args.Batch, err)
	}

	if !round.batch.CheckedAt.IsZero() {
		return nil
	}

	if round.unrendered > 0 {
		return river.JobSnooze(min(time.Duration(round.unrendered)*waitPerPreview, longestWait))
	}

	run := check.NewRun(round.profile)

	for some := range slices.Chunk(round.items, itemsCheckedAtOnce) {
		err := core.Check(ctx, s.env, core.System(), func(tx *core.Tx) error { return checkItems(tx, run, round, some) })
		if err != nil {
			return fmt.Errorf("checking the items of batch %s: %w", round.batch.ID, err)
		}
	}

	outdated := false

	_, err = s.Change(ctx, core.System(), core.Edit{}, round.batch.ID, func(tx *core.Tx, batch *record.Batch) error {
		outdated = batch.CheckRound != round.batch.CheckRound
		if outdated || !batch.CheckedAt.IsZero() {
			return nil
		}

		return saveFindings(tx, batch, round.profile, append(missingFileFindings(round.absent), run.Findings()...))
	})
	if err != nil {
		return fmt.Errorf("saving the findings of batch %s: %w", round.batch.ID, err)
	}

	if outdated {
		return river.JobSnooze(waitPerPreview)
	}

	return nil
}

func prepareInspection(tx *core.Tx, batchID string) (round inspection, err error) {
	round.batch, err = tx.Catalog.Batch(batchID)
	if err != nil {
		return round, err
	}

	round.unrendered, err = tx.Catalog.Undrawn(batchID)
	if err != nil || round.unrendered > 0 {
		return round, err
	}

	round.profile, err = definition.CaptureProfileNamed(tx, round.batch.CaptureProfile)
	if err != nil {
		return round, err
	}

	lines, err := tx.Catalog.Arrivals(batchID, record.Accepted, record.Rejected, record.Missing)
	if err != nil {
		return round, err
	}

	round.paths = map[string]string{}

	for _, line := range lines {
		if line.Outcome == record.Accepted {
			round.paths[line.File] = line.Path
		} else {
			round.absent = append(round.absent, line)
		}
	}

	round.items, err = tx.Catalog.ItemsOfBatch(batchID)

	return round, err
}

func checkItems(tx *core.Tx, run *check.Run, round inspection, ids []string) error {
	return eachItem(tx, ids, func(item *record.Item, files []*record.File) error {
		var pages []check.Page

		for _, f := range describe.CurrentFiles(files) {
			page := check.Page{
				File: f.ID, Item: item.ID, Path: round.paths[f.ID], Name: f.Name, SHA256: f.SHA256, Technical: &f.Technical,
				Looks: f.Preview.Looks, Undrawn: f.Preview.Reason, NeedsLibvips: f.Preview.NeedsLibvips,
				New: f.Batch == round.batch.ID || f.Follows == round.batch.ID,
			}
			if page.Path == "" {
				page.Path = describe.DeliveryPath(item, f)
			}

			pages = append(pages, page)
		}

		run.Item(pages)

		return nil
	})
}

// missingFileFindings makes findings of the files that should have come and are not here.
func missingFileFindings(lines []record.Arrival) []check.Finding {
	findings := make([]check.Finding, len(lines))
	for i, line := range lines {
		findings[i] = check.Finding{
			Check: check.Arrival, Level: check.Error, Path: line.Path, Value: string(line.Outcome), Limit: string(record.Accepted), Message: line.Reason,
		}
		if line.Code != "" {
			findings[i].Facts = check.Facts{"code": line.Code}
		}
	}

	return findings
}

func saveFindings(tx *core.Tx, batch *record.Batch, profile *check.Profile, findings []check.Finding) error {
	if err := tx.Catalog.SetFindings(batch.ID, findings); err != nil {
		return err
	}

	if review := batch.StepOfKind(record.Review); review != nil && review.State != record.StepDone {
		if err := SelectSample(tx, batch.ID, review.Sample, findings); err != nil {
			return err
		}
	}

	batch.CheckedAt = tx.Now
	batch.CheckResult = check.Summary(profile, findings)
	if err := Save(tx, batch, record.EventChecked, fmt.Sprintf("%s: %s", core.Counted(len(findings), "finding"), batch.CheckResult)); err != nil {
		return err
	}

	return Advance(tx, batch)
}

// SelectSample chooses the files that a reviewer is to look at: a random share, chosen once the delivery is closed, so
// that the studio cannot know it, and every file with a finding.
func SelectSample(tx *core.Tx, batchID string, percent int, findings []check.Finding) error {
	verdicts, err := tx.Catalog.Verdicts(batchID)
	if err != nil {
		return err
	}

	unreviewed, err := tx.Catalog.Unjudged(batchID)
	if err != nil {
		return err
	}

	flagged := map[string]bool{}
	for _, finding := range findings {
		flagged[finding.File] = true
	}

	rand.Shuffle(len(unreviewed), func(i, j int) { unreviewed[i], unreviewed[j] = unreviewed[j], unreviewed[i] })
	needed := (int(verdicts.Files)*percent+99)/100 - (int(verdicts.Files) - len(unreviewed))

	var chosen []string

	for i, id := range unreviewed {
		if i < needed || flagged[id] {
			chosen = append(chosen, id)
		}
	}

	return tx.Catalog.SetVerdict(record.Verdict{State: record.Pending}, chosen...)
}

// Findings returns what the automatic checks last found in a batch.
func (s *Service) Findings(ctx context.Context, by account.User, batchID string) ([]check.Finding, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]check.Finding, error) {
		if _, err := tx.Batch(batchID); err != nil {
			return nil, err
		}

		return tx.Catalog.Findings(batchID)
	})
}
