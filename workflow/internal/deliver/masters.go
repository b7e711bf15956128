package deliver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/derivative"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
	"platen/workflow/internal/listing"
	"platen/workflow/steps"
)

// saveMaster makes staged bytes a new page of an item, or a new version of one.
func saveMaster(tx *core.Tx, a admission, bytes *staged) (Acknowledgement, error) {
	item, err := itemFor(tx, a)
	if err != nil {
		return Acknowledgement{}, err
	}

	versions, err := tx.Catalog.Versions(item.ID, a.name)
	if err != nil {
		return Acknowledgement{}, err
	}

	earlier, err := repeatedMaster(tx, item, versions, bytes.sha256, a)
	if err != nil {
		return Acknowledgement{}, err
	}

	if earlier != nil {
		return Acknowledgement{Outcome: record.Repeated, File: earlier, Item: item}, nil
	}

	if err := listing.TouchPage(tx, item, a.name); err != nil {
		return Acknowledgement{}, err
	}

	file := &record.File{
		ID: bytes.id, Item: item.ID, Batch: a.Batch, Name: a.name, Version: len(versions) + 1, Standing: record.Current,
		Size: bytes.size, SHA256: bytes.sha256, Technical: *bytes.technical, Declared: a.Declared, DeliveredBy: tx.User.ID, DeliveredAt: tx.Now,
		Location: archive.IncomingKey(bytes.id), Preview: record.Preview{State: record.Received},
	}

	var old *record.File
	if len(versions) > 0 && versions[len(versions)-1].Standing == record.Current {
		old = versions[len(versions)-1]

		if err := replace(tx, item, old, file, a); err != nil {
			return Acknowledgement{}, err
		}
	}

	if file.Follows == "" {
		if err := joinWorkflow(tx, item, file, a.batch); err != nil {
			return Acknowledgement{}, err
		}
	}

	if err := addMaster(tx, item, file, old, a); err != nil {
		return Acknowledgement{}, err
	}

	return Acknowledgement{Outcome: record.Accepted, File: file, Item: item}, nil
}

func itemFor(tx *core.Tx, a admission) (*record.Item, error) {
	if a.item != nil {
		return a.item, nil
	}

	item, err := tx.Catalog.ItemByLocalID(a.batch.Collection, a.localID)
	if errors.Is(err, core.ErrNotFound) {
		item = edit.NewItem(tx, a.batch.Collection, a.localID)
		item.ID = cmp.Or(a.newItem, item.ID)
		err = tx.ReviseItem(item, record.EventCreated, "Created by batch "+a.batch.ID)
	}

	return item, err
}

// repeatedMaster returns the version that has the same bytes, if the file
// brings nothing new. An old version counts unless the delivery asks to replace.
func repeatedMaster(tx *core.Tx, item *record.Item, versions []*record.File, sha256 string, a admission) (earlier *record.File, err error) {
	for _, version := range slices.Backward(versions) {
		if version.SHA256 != sha256 || (version.Standing != record.Current && a.replaces()) || !tx.MaySee(item, version) {
			continue
		}

		// The delivery that brought it may have been interrupted, and may still be delaying its archiving.
		if !version.Archived && version.Batch != a.Batch {
			err = tx.ArchiveIn(item.Subject(), tx.Settle)
		}

		return version, err
	}

	return earlier, nil
}

// replace marks a page's version as replaced by the next one. The rescan of a page that is held goes back into that
// page's workflow, to be reviewed again.
func replace(tx *core.Tx, item *record.Item, old, file *record.File, a admission) error {
	sentBack := old.Verdict.State == record.SentBack

	if old.DeliveredBy != tx.User.ID && !tx.User.Can(account.Describe, item.Collection) {
		return core.WithCode("name-of-another", nil,
			core.Fail(core.ErrForbidden, "%s has the name of a file that someone else delivered; ask a librarian to replace it", a.Path))
	}

	if !a.replaces() && !sentBack {
		return core.WithCode("name-differs", nil,
			core.Fail(core.ErrConflict,
				"%s differs from the file of that name that its item already has; give --replace to store it as a new version", a.Path))
	}

	old.Standing, old.RetiredAt, file.Producer = record.Replaced, tx.Now, cmp.Or(file.Producer, old.Producer)
	if err := tx.Catalog.Retire(old); err != nil {
		return err
	}

	if err := batch.CheckAgain(tx, old.Follows); err != nil || !sentBack || !old.Held {
		return err
	}

	batch, err := tx.Catalog.Batch(old.Follows)
	if err != nil || batch.StepOfKind(record.Review) == nil {
		return err
	}

	file.Follows = old.Follows
	file.Held = true
	file.Verdict = record.Verdict{State: record.Pending}

	return tx.AddEvent(batch.Subject(), record.Event{Type: record.EventRescanned, File: file.ID, Detail: describe.DeliveryPath(item, file)}, tx.Settle)
}

// joinWorkflow has a file follow its batch. Where the workflow has gates, a file that came without a batch joins one,
// so that no route bypasses them.
func joinWorkflow(tx *core.Tx, item *record.Item, file *record.File, b *record.Batch) error {
	if b == nil {
		_, workflow, err := definition.WorkflowOf(tx, item.Collection)
		if err != nil || !workflow.Gated() {
			return err
		}

		b, _, err = batch.Open(tx, record.Batch{Collection: item.Collection, Source: batch.DirectSource})
		if err != nil {
			return err
		}
	}

	file.Batch = b.ID
	file.Follows = b.ID
	file.Held = steps.Gates(b)

	return nil
}

func addMaster(tx *core.Tx, item *record.Item, file, old *record.File, a admission) error {
	if err := tx.Catalog.AddFile(file); err != nil {
		return err
	}

	if err := updateMeasured(tx, item, file, old, a.Path); err != nil {
		return err
	}

	if err := tx.AddEvent(item.Subject(), arrivalOf(file, old), a.archiveWait(tx)); err != nil {
		return err
	}

	if err := recordHistoryFound(tx, file, a.archiveWait(tx)); err != nil {
		return err
	}

	return tx.Enqueue(derivative.Job{File: file.ID})
}

// updateMeasured updates the item's measured fields from a new file. Only a rescan that states less than its page did
// can remove a field, so only then is the whole item read.
func updateMeasured(tx *core.Tx, item *record.Item, file, old *record.File, shown string) error {
	given := profile.GivenBy([]*record.File{file})
	lost := func(code string) bool { return !slices.Contains(given, code) }

	if old == nil || !slices.ContainsFunc(profile.GivenBy([]*record.File{old}), lost) {
		return tx.Catalog.SetMeasured(item.ID, given, true)
	}

	if err := describe.IndexFiles(tx, item); err != nil {
		return err
	}

	return checkStillValid(tx, item, shown+" was not taken")
}

func arrivalOf(file, old *record.File) record.Event {
	event := record.Event{Type: record.EventIngested, File: file.ID}
	event.Detail = fmt.Sprintf("%s, version %d: %s of %d bytes, SHA-256 %s", file.Name, file.Version, file.Technical.Format, file.Size, file.SHA256)

	if file.Batch != "" {
		event.Detail += ", in batch " + file.Batch
	}

	if old != nil {
		event.Type = record.EventReplaced
		event.Detail += ", in place of file " + old.ID
	}

	if old != nil && old.Verdict.State == record.SentBack {
		event.Detail += ", which was sent back: " + old.Verdict.Reason
	}

	return event
}

// checkStillValid refuses a change of files that would leave a published item invalid once its new pages are rendered,
// before they are released or after.
func checkStillValid(tx *core.Tx, item *record.Item, summary string) error {
	if item.Status != record.Published {
		return nil
	}

	files, err := tx.Catalog.Files(item)
	if err != nil {
		return err
	}

	for _, file := range files {
		if file.Preview.State == record.Received {
			file.Preview.State = record.Ready
		}
	}

	for {
		v, err := describe.ViewItem(tx, item, files)
		if err != nil {
			return err
		}

		if err := core.Refuse(summary+", because its item is published and would be left invalid", v.Problems); err != nil {
			return err
		}

		if len(describe.ReleaseFiles(files)) == 0 {
			return nil
		}
	}
}
