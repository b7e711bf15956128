package workflow

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

// BatchPage is a file as a reviewer or a studio meets it.
type BatchPage struct {
	File     *record.File
	Item     *record.Item
	Path     string // under which a delivery brings it
	Findings []check.Finding

	Previous *record.File // the version that it replaces, if any
}

// BatchPages returns the current files that go through a batch's workflow, item by item and in page order.
func (s *Service) BatchPages(ctx context.Context, by account.User, batchID string) ([]BatchPage, error) {
	return view(ctx, s, by, func(s *session) (pages []BatchPage, _ error) {
		batch, err := s.batch(batchID)
		if err != nil {
			return nil, err
		}

		findings, err := s.tx.Findings(batchID)
		if err != nil {
			return nil, err
		}

		byFile := map[string][]check.Finding{}
		for _, finding := range findings {
			byFile[finding.File] = append(byFile[finding.File], finding)
		}

		err = s.eachItemFollowing(batch, func(item *record.Item, files []*record.File) error {
			for i, file := range files {
				if file.Follows != batchID || file.Standing != record.Current || !s.maySee(item, file) {
					continue
				}

				page := BatchPage{File: file, Item: item, Path: pathOf(item, file), Findings: byFile[file.ID]}
				if file.Version > 1 && s.maySee(item, files[i-1]) {
					page.Previous = files[i-1]
				}
				pages = append(pages, page)
			}

			return nil
		})
		slices.SortStableFunc(pages, func(a, b BatchPage) int { return compareItems(a.Item, b.Item) })

		return pages, err
	})
}

// eachItemFollowing visits the items that have a current file in a batch's workflow, with every version of their files.
func (s *session) eachItemFollowing(batch *record.Batch, visit func(*record.Item, []*record.File) error) error {
	ids, err := s.tx.ItemsFollowing(batch.ID)
	if err != nil {
		return err
	}

	return s.eachItem(ids, visit)
}

func (s *session) eachItem(ids []string, visit func(*record.Item, []*record.File) error) error {
	for _, id := range ids {
		item, err := s.tx.Item(id)
		if err != nil {
			return err
		}

		files, err := s.tx.Files(item)
		if err != nil {
			return err
		}

		if err := visit(item, files); err != nil {
			return err
		}
	}

	return nil
}

// Rescans returns the pages that have been sent back and not yet replaced. A studio gets exactly its own.
func (s *Service) Rescans(ctx context.Context, by account.User) ([]BatchPage, error) {
	return view(ctx, s, by, (*session).rescans)
}

func (s *session) rescans() ([]BatchPage, error) {
	files, err := s.tx.SentBack(s.reach())
	if err != nil {
		return nil, err
	}

	pages, items := make([]BatchPage, len(files)), map[string]*record.Item{}

	for i, file := range files {
		if items[file.Item] == nil {
			if items[file.Item], err = s.tx.Item(file.Item); err != nil {
				return nil, err
			}
		}
		pages[i] = BatchPage{File: file, Item: items[file.Item], Path: pathOf(items[file.Item], file)}
	}

	return pages, nil
}

// requireJudge refuses anyone but reviewers and librarians.
func (s *session) requireJudge(collection string) error {
	if s.by.Can(account.Describe, collection) {
		return nil
	}

	return s.require(account.Review, collection)
}

// fileToJudge returns a current file on which the user may give a verdict. If
// it is held for a review, that batch is returned too, and the verdict is its reviewer's alone.
func (s *session) fileToJudge(id string) (file *record.File, item *record.Item, reviewed *record.Batch, err error) {
	if file, item, err = s.file(id); err != nil {
		return nil, nil, nil, err
	}

	if file.Held {
		if reviewed, err = s.tx.Batch(file.Follows); err != nil {
			return nil, nil, nil, err
		}
	}

	if reviewed != nil && reviewed.StepOfKind(record.Review) != nil {
		err = s.requireActor(reviewed, reviewed.StepOfKind(record.Review))
	} else {
		reviewed, err = nil, s.requireJudge(item.Collection)
	}

	if err == nil && file.Standing != record.Current {
		err = WithCode("not-current", nil,
			fail(ErrConflict, "version %d of %s has been %s, so it needs no verdict", file.Version, file.Name, file.Standing))
	}

	return file, item, reviewed, err
}

// Accept passes files that a reviewer has looked at, whatever their findings. It also takes back a sending back.
func (s *Service) Accept(ctx context.Context, by account.User, edit Edit, ids ...string) ([]*record.File, error) {
	return updateAlone(ctx, s, by, edit, func(s *session) ([]*record.File, error) {
		files := make([]*record.File, len(ids))

		for i, id := range ids {
			file, item, reviewed, err := s.fileToJudge(id)
			if err == nil && file.Verdict.State != record.Passed {
				err = s.accept(file, item, reviewed)
			}

			if files[i] = file; err != nil {
				return nil, err
			}
		}

		return files, nil
	})
}

func (s *session) accept(file *record.File, item *record.Item, reviewed *record.Batch) error {
	if reviewed != nil && !reviewed.At(record.Review) {
		return atOtherStep(reviewed, fail(ErrConflict, "%s cannot be accepted now, because its batch is %s", file.Name, whereabouts(reviewed)))
	}

	if file.Preview.State == record.Received {
		return WithCode("not-drawn", profile.Args{"Name": file.Name},
			fail(ErrConflict, "%s has not been drawn yet, so nobody has seen it; try again in a moment", file.Name))
	}

	// A first version that simply passes is told of once for the whole item, when the review ends.
	noteworthy := file.Version > 1 || file.Verdict.State == record.SentBack || s.edit.Reason != ""

	file.Verdict = record.Verdict{State: record.Passed, Reason: s.edit.Reason, By: s.by.Name, At: s.now}
	if err := s.tx.SetVerdict(file.Verdict, file.ID); err != nil {
		return err
	} else if !noteworthy {
		return s.mark(item.Subject())
	}

	event := record.Event{Type: record.EventReviewed, File: file.ID, Detail: fmt.Sprintf("%s, version %d: accepted", file.Name, file.Version)}

	return s.noteUntil(item.Subject(), event, s.settle)
}

// SendBack asks the studio for a rescan of one file. A review that had ended is opened again.
func (s *Service) SendBack(ctx context.Context, by account.User, id, reason string) (*record.File, error) {
	reason = strings.TrimSpace(reason)

	return updateAlone(ctx, s, by, Edit{}, func(s *session) (*record.File, error) {
		file, item, reviewed, err := s.fileToJudge(id)
		if err != nil || (file.Verdict.State == record.SentBack && file.Verdict.Reason == reason) {
			return file, err
		}

		if err := refuse("The page cannot be sent back", checkReason(reason)); err != nil {
			return nil, err
		}

		file.Verdict = record.Verdict{State: record.SentBack, Reason: reason, By: s.by.Name, At: s.now}
		if err := s.tx.SetVerdict(file.Verdict, id); err != nil {
			return nil, err
		}

		events := map[record.Subject]record.Event{
			item.Subject(): {Type: record.EventSentBack, File: id, Detail: fmt.Sprintf("%s, version %d: %s", file.Name, file.Version, reason)},
		}
		if file.Follows != "" {
			events[record.SubjectOfBatch(file.Follows)] = record.Event{Type: record.EventSentBack, File: id, Detail: pathOf(item, file) + ": " + reason}
		}

		if err := s.noteAll(events, s.settle); err != nil || reviewed == nil || reviewed.StepOfKind(record.Review).State != record.StepDone {
			return file, err
		}

		name := reviewed.StepOfKind(record.Review).Name
		steps.Reopen(reviewed, name, s.now)

		return file, s.saveBatch(reviewed, record.EventReopened, "Back to "+name+", because a page was sent back")
	})
}

func checkReason(reason string) record.Problems {
	if reason == "" {
		return record.Problems{profile.Fault("reason", "reason-needed", nil)}
	}

	return profile.CheckLine("reason", reason)
}
