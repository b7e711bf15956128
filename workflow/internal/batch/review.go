package batch

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/steps"
)

// BatchPage is a file as a reviewer or a studio sees it.
type BatchPage struct {
	File     *record.File
	Item     *record.Item
	Path     string // under which a delivery brings it
	Findings []check.Finding

	Previous *record.File // the version that it replaces, if any
}

// BatchPages returns the current files that go through a batch's workflow, item by item and in page order.
func (s *Service) BatchPages(ctx context.Context, by account.User, batchID string) ([]BatchPage, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (pages []BatchPage, _ error) {
		batch, err := tx.Batch(batchID)
		if err != nil {
			return nil, err
		}

		findings, err := tx.Catalog.Findings(batchID)
		if err != nil {
			return nil, err
		}

		byFile := map[string][]check.Finding{}
		for _, finding := range findings {
			byFile[finding.File] = append(byFile[finding.File], finding)
		}

		err = EachItemFollowing(tx, batch, func(item *record.Item, files []*record.File) error {
			for i, file := range files {
				if file.Follows != batchID || file.Standing != record.Current || !tx.MaySee(item, file) {
					continue
				}

				page := BatchPage{File: file, Item: item, Path: describe.DeliveryPath(item, file), Findings: byFile[file.ID]}
				if file.Version > 1 && tx.MaySee(item, files[i-1]) {
					page.Previous = files[i-1]
				}

				pages = append(pages, page)
			}

			return nil
		})
		if err != nil {
			return nil, err
		}

		slices.SortStableFunc(pages, func(a, b BatchPage) int { return compareItems(a.Item, b.Item) })

		return pages, nil
	})
}

// EachItemFollowing visits the items that have a current file in a batch's workflow, with every version of their files.
func EachItemFollowing(tx *core.Tx, batch *record.Batch, visit func(*record.Item, []*record.File) error) error {
	ids, err := tx.Catalog.ItemsFollowing(batch.ID)
	if err != nil {
		return err
	}

	return eachItem(tx, ids, visit)
}

func eachItem(tx *core.Tx, ids []string, visit func(*record.Item, []*record.File) error) error {
	for _, id := range ids {
		item, err := tx.Catalog.Item(id)
		if err != nil {
			return err
		}

		files, err := tx.Catalog.Files(item)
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
	return core.View(ctx, s.env, by, rescans)
}

func rescans(tx *core.Tx) ([]BatchPage, error) {
	files, err := tx.Catalog.SentBack(tx.Reach())
	if err != nil {
		return nil, err
	}

	pages := make([]BatchPage, len(files))
	items := map[string]*record.Item{}

	for i, file := range files {
		if items[file.Item] == nil {
			items[file.Item], err = tx.Catalog.Item(file.Item)
			if err != nil {
				return nil, err
			}
		}

		pages[i] = BatchPage{File: file, Item: items[file.Item], Path: describe.DeliveryPath(items[file.Item], file)}
	}

	return pages, nil
}

// requireReviewer refuses anyone but reviewers and librarians.
func requireReviewer(tx *core.Tx, collection string) error {
	if tx.User.Can(account.Describe, collection) {
		return nil
	}

	return tx.Require(account.Review, collection)
}

// fileToReview returns a current file on which the user may give a verdict. If
// it is held for a review, that batch is returned too, and the verdict is its reviewer's alone.
func fileToReview(tx *core.Tx, id string) (file *record.File, item *record.Item, reviewed *record.Batch, err error) {
	file, item, err = tx.File(id)
	if err != nil {
		return nil, nil, nil, err
	}

	if file.Held {
		reviewed, err = tx.Catalog.Batch(file.Follows)
		if err != nil {
			return nil, nil, nil, err
		}
	}

	if reviewed != nil && reviewed.StepOfKind(record.Review) != nil {
		err = RequireActor(tx, reviewed, reviewed.StepOfKind(record.Review))
	} else {
		reviewed = nil
		err = requireReviewer(tx, item.Collection)
	}

	if err != nil {
		return nil, nil, nil, err
	}

	if file.Standing != record.Current {
		return nil, nil, nil, core.WithCode("not-current", nil,
			core.Fail(core.ErrConflict, "version %d of %s has been %s, so it needs no verdict", file.Version, file.Name, file.Standing))
	}

	return file, item, reviewed, nil
}

// Accept passes files that a reviewer has looked at, whatever their findings. It also cancels a request for a rescan.
func (s *Service) Accept(ctx context.Context, by account.User, edit core.Edit, ids ...string) ([]*record.File, error) {
	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) ([]*record.File, error) {
		files := make([]*record.File, len(ids))

		for i, id := range ids {
			file, item, reviewed, err := fileToReview(tx, id)
			if err != nil {
				return nil, err
			}

			if file.Verdict.State != record.Passed {
				if err := accept(tx, file, item, reviewed); err != nil {
					return nil, err
				}
			}

			files[i] = file
		}

		return files, nil
	})
}

func accept(tx *core.Tx, file *record.File, item *record.Item, reviewed *record.Batch) error {
	if reviewed != nil && !reviewed.At(record.Review) {
		return AtOtherStep(reviewed, core.Fail(core.ErrConflict, "%s cannot be accepted now, because its batch is %s", file.Name, Position(reviewed)))
	}

	if file.Preview.State == record.Received {
		return core.WithCode("not-drawn", profile.Args{"Name": file.Name},
			core.Fail(core.ErrConflict, "%s has not been drawn yet, so nobody has seen it; try again in a moment", file.Name))
	}

	// Accepting a first version adds no event here. The item gets one event when the review ends.
	needsEvent := file.Version > 1 || file.Verdict.State == record.SentBack || tx.Edit.Reason != ""

	file.Verdict = record.Verdict{State: record.Passed, Reason: tx.Edit.Reason, By: tx.User.Name, At: tx.Now}
	if err := tx.Catalog.SetVerdict(file.Verdict, file.ID); err != nil {
		return err
	} else if !needsEvent {
		return tx.MarkDirty(item.Subject())
	}

	event := record.Event{Type: record.EventReviewed, File: file.ID, Detail: fmt.Sprintf("%s, version %d: accepted", file.Name, file.Version)}

	return tx.AddEvent(item.Subject(), event, tx.Settle)
}

// SendBack asks the studio for a rescan of one file. A review that had ended is opened again.
func (s *Service) SendBack(ctx context.Context, by account.User, id, reason string) (*record.File, error) {
	reason = strings.TrimSpace(reason)

	return core.UpdateAlone(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.File, error) {
		file, item, reviewed, err := fileToReview(tx, id)
		if err != nil || (file.Verdict.State == record.SentBack && file.Verdict.Reason == reason) {
			return file, err
		}

		if err := core.Refuse("The page cannot be sent back", core.CheckReason(reason)); err != nil {
			return nil, err
		}

		file.Verdict = record.Verdict{State: record.SentBack, Reason: reason, By: tx.User.Name, At: tx.Now}
		if err := tx.Catalog.SetVerdict(file.Verdict, id); err != nil {
			return nil, err
		}

		events := map[record.Subject]record.Event{
			item.Subject(): {Type: record.EventSentBack, File: id, Detail: fmt.Sprintf("%s, version %d: %s", file.Name, file.Version, reason)},
		}
		if file.Follows != "" {
			detail := describe.DeliveryPath(item, file) + ": " + reason
			events[record.SubjectOfBatch(file.Follows)] = record.Event{Type: record.EventSentBack, File: id, Detail: detail}
		}

		if err := tx.AddEvents(events, tx.Settle); err != nil || reviewed == nil || reviewed.StepOfKind(record.Review).State != record.StepDone {
			return file, err
		}

		name := reviewed.StepOfKind(record.Review).Name
		steps.Reopen(reviewed, name, tx.Now)

		return file, Save(tx, reviewed, record.EventReopened, "Back to "+name+", because a page was sent back")
	})
}

func compareItems(a, b *record.Item) int {
	if a == b {
		return 0
	}

	return cmp.Or(text.Natural(describe.ItemName(a), describe.ItemName(b)), strings.Compare(a.ID, b.ID))
}
