package workflow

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
)

const (
	checkQueue = "check"

	// A check that waits for drawings looks again sooner the fewer are left.
	waitPerDrawing = 50 * time.Millisecond
	longestWait    = 3 * time.Second

	itemsCheckedAtOnce = 100
)

// checkJob runs the automatic checks of a closed batch. It does not end while they are due, and does nothing if another has run them.
type checkJob struct {
	Batch string `json:"batch"`
}

func (checkJob) Kind() string { return "check" }

func (checkJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: checkQueue} }

// askForCheck makes the checks of a batch due. The caller saves it.
func (s *session) askForCheck(batch *record.Batch) error {
	underWay := batch.CheckRound > 0 && batch.CheckedAt.IsZero()
	if batch.CheckRound, batch.CheckedAt = batch.CheckRound+1, (time.Time{}); underWay {
		return nil
	}

	return s.queue.Add(s.tx.DB(), checkJob{Batch: batch.ID})
}

// checkAgain outdates the findings of a batch that is at work, after a change to one of its files.
func (s *session) checkAgain(batchID string) error {
	if batchID == "" {
		return nil
	}

	batch, err := s.tx.BatchToChange(batchID)
	if err != nil || batch.ClosedAt.IsZero() || !batch.FinishedAt.IsZero() {
		return err
	}

	if err := s.askForCheck(batch); err != nil {
		return err
	}

	return s.tx.SaveBatch(batch)
}

// checkIfLast spares a check that waits for this drawing the rest of its wait.
func (s *session) checkIfLast(file *record.File) error {
	if file.Batch == "" {
		return nil
	}

	batch, err := s.tx.Batch(file.Batch)
	if err != nil || batch.CheckRound == 0 || !batch.CheckedAt.IsZero() {
		return err
	}

	if more, err := s.tx.BroughtUndrawn(batch.ID); err != nil || more {
		return err
	}

	return s.queue.Add(s.tx.DB(), checkJob{Batch: batch.ID})
}

// Recheck runs the checks of a batch again, with the capture profile that its collection now has.
func (s *Service) Recheck(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return s.changeBatch(ctx, by, Edit{}, id, func(s *session, batch *record.Batch) error {
		if err := s.requireJudge(batch.Collection); err != nil {
			return err
		}

		if batch.ClosedAt.IsZero() {
			return fail(ErrConflict, "batch %s is still open; it is checked when it is closed", id)
		}

		settings, _, err := s.workflowOf(batch.Collection)
		if err != nil {
			return err
		}
		batch.CaptureProfile = settings.CaptureProfile

		if err := s.askForCheck(batch); err != nil {
			return err
		}

		return s.tx.SaveBatch(batch)
	})
}

// inspection is one round of the checks of a batch.
type inspection struct {
	batch   *record.Batch
	undrawn int64
	items   []string
	profile *check.Profile
	absent  []record.Arrival
	paths   map[string]string // as delivered, by file
}

func (s *Service) workCheck(ctx context.Context, job *river.Job[checkJob]) error {
	round, err := view(ctx, s, system(), func(s *session) (inspection, error) { return s.inspection(job.Args.Batch) })
	if err != nil || !round.batch.CheckedAt.IsZero() {
		return err
	}

	if round.undrawn > 0 {
		return river.JobSnooze(min(time.Duration(round.undrawn)*waitPerDrawing, longestWait))
	}

	run := check.NewRun(round.profile)

	for some := range slices.Chunk(round.items, itemsCheckedAtOnce) {
		if _, err := view(ctx, s, system(), func(s *session) ([]string, error) { return some, s.checkItems(run, round, some) }); err != nil {
			return err
		}
	}

	outdated := false

	_, err = s.changeBatch(ctx, system(), Edit{}, round.batch.ID, func(s *session, batch *record.Batch) error {
		if outdated = batch.CheckRound != round.batch.CheckRound; outdated || !batch.CheckedAt.IsZero() {
			return nil
		}

		return s.enterFindings(batch, round.profile, append(absences(round.absent), run.Findings()...))
	})
	if err == nil && outdated {
		return river.JobSnooze(waitPerDrawing)
	}

	return err
}

func (s *session) inspection(batchID string) (round inspection, err error) {
	if round.batch, err = s.tx.Batch(batchID); err != nil {
		return round, err
	}

	if round.undrawn, err = s.tx.Undrawn(batchID); err != nil || round.undrawn > 0 {
		return round, err
	}

	if round.profile, err = s.captureProfileNamed(round.batch.CaptureProfile); err != nil {
		return round, err
	}

	lines, err := s.tx.Arrivals(batchID, record.Accepted, record.Rejected, record.Missing)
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
	round.items, err = s.tx.ItemsOfBatch(batchID)

	return round, err
}

func (s *session) checkItems(run *check.Run, round inspection, ids []string) error {
	return s.eachItem(ids, func(item *record.Item, files []*record.File) error {
		var pages []check.Page

		for _, f := range current(files) {
			page := check.Page{
				File: f.ID, Item: item.ID, Path: round.paths[f.ID], Name: f.Name, SHA256: f.SHA256, Technical: &f.Technical,
				Looks: f.Preview.Looks, Undrawn: f.Preview.Reason, NeedsLibvips: f.Preview.NeedsLibvips,
				New: f.Batch == round.batch.ID || f.Follows == round.batch.ID,
			}
			if page.Path == "" {
				page.Path = pathOf(item, f)
			}
			pages = append(pages, page)
		}
		run.Item(pages)

		return nil
	})
}

// absences makes findings of the files that should have come and are not here.
func absences(lines []record.Arrival) []check.Finding {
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

func (s *session) enterFindings(batch *record.Batch, profile *check.Profile, findings []check.Finding) error {
	if err := s.tx.SetFindings(batch.ID, findings); err != nil {
		return err
	}

	if review := batch.StepOfKind(record.Review); review != nil && review.State != record.StepDone {
		if err := s.drawSample(batch.ID, review.Sample, findings); err != nil {
			return err
		}
	}

	batch.CheckedAt, batch.CheckResult = s.now, check.Summary(profile, findings)
	if err := s.saveBatch(batch, record.EventChecked, fmt.Sprintf("%s: %s", counted(len(findings), "finding"), batch.CheckResult)); err != nil {
		return err
	}

	return s.advance(batch)
}

// drawSample chooses the files that a reviewer is to look at: a share drawn by
// lot once the delivery is closed, so that the studio cannot know it, and every file with a finding.
func (s *session) drawSample(batchID string, percent int, findings []check.Finding) error {
	verdicts, err := s.tx.Verdicts(batchID)
	if err != nil {
		return err
	}

	unjudged, err := s.tx.Unjudged(batchID)
	if err != nil {
		return err
	}

	flagged := map[string]bool{}
	for _, finding := range findings {
		flagged[finding.File] = true
	}

	rand.Shuffle(len(unjudged), func(i, j int) { unjudged[i], unjudged[j] = unjudged[j], unjudged[i] })
	lacking := (int(verdicts.Files)*percent+99)/100 - (int(verdicts.Files) - len(unjudged))

	var chosen []string

	for i, id := range unjudged {
		if i < lacking || flagged[id] {
			chosen = append(chosen, id)
		}
	}

	return s.tx.SetVerdict(record.Verdict{State: record.Pending}, chosen...)
}

// Findings returns what the automatic checks last found in a batch.
func (s *Service) Findings(ctx context.Context, by account.User, batchID string) ([]check.Finding, error) {
	return view(ctx, s, by, func(s *session) ([]check.Finding, error) {
		if _, err := s.batch(batchID); err != nil {
			return nil, err
		}

		return s.tx.Findings(batchID)
	})
}
