package workflow

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/steps"
)

// enterMaster makes staged bytes a new page of an item, or a new version of one.
func (s *session) enterMaster(a admission, bytes *staged) (Acknowledgement, error) {
	item, err := s.itemFor(a)
	if err != nil {
		return Acknowledgement{}, err
	}

	versions, err := s.tx.Versions(item.ID, a.name)
	if err != nil {
		return Acknowledgement{}, err
	}

	if earlier, err := s.repeatedMaster(item, versions, bytes.sha256, a); earlier != nil || err != nil {
		return Acknowledgement{Outcome: record.Repeated, File: earlier, Item: item}, err
	}

	if err := s.touchPage(item, a.name); err != nil {
		return Acknowledgement{}, err
	}

	file := &record.File{
		ID: bytes.id, Item: item.ID, Batch: a.Batch, Name: a.name, Version: len(versions) + 1, Standing: record.Current,
		Size: bytes.size, SHA256: bytes.sha256, Technical: *bytes.technical, Declared: a.Declared, DeliveredBy: s.by.ID, DeliveredAt: s.now,
		Location: archive.IncomingKey(bytes.id), Preview: record.Preview{State: record.Received},
	}

	var old *record.File
	if len(versions) > 0 && versions[len(versions)-1].Standing == record.Current {
		old = versions[len(versions)-1]
		err = s.replace(item, old, file, a)
	}

	if err == nil && file.Follows == "" {
		err = s.joinWorkflow(item, file, a.batch)
	}

	if err == nil {
		err = s.addMaster(item, file, old, a)
	}

	return Acknowledgement{Outcome: record.Accepted, File: file, Item: item}, err
}

func (s *session) itemFor(a admission) (*record.Item, error) {
	if a.item != nil {
		return a.item, nil
	}

	item, err := s.tx.ItemByLocalID(a.batch.Collection, a.localID)
	if errors.Is(err, ErrNotFound) {
		item = s.newItem(a.batch.Collection, a.localID)
		item.ID = cmp.Or(a.newItem, item.ID)
		err = s.saveItem(item, record.EventCreated, "Created by batch "+a.batch.ID)
	}

	return item, err
}

// repeatedMaster returns the version that has the same bytes, if the file
// brings nothing new. An old version counts unless the delivery asks to replace.
func (s *session) repeatedMaster(item *record.Item, versions []*record.File, sha256 string, a admission) (earlier *record.File, err error) {
	for _, version := range slices.Backward(versions) {
		if version.SHA256 != sha256 || (version.Standing != record.Current && a.replaces()) || !s.maySee(item, version) {
			continue
		}

		// The delivery that brought it may have died, and be holding it back.
		if !version.Archived && version.Batch != a.Batch {
			err = s.archiveIn(item.Subject(), s.settle)
		}

		return version, err
	}

	return earlier, nil
}

// replace retires a page for its next version. The rescan of a page that is
// held goes back into that page's workflow, to be looked at again.
func (s *session) replace(item *record.Item, old, file *record.File, a admission) error {
	sentBack := old.Verdict.State == record.SentBack

	if old.DeliveredBy != s.by.ID && !s.by.Can(account.Describe, item.Collection) {
		return WithCode("name-of-another", nil,
			fail(ErrForbidden, "%s has the name of a file that someone else delivered; ask a librarian to replace it", a.Path))
	}

	if !a.replaces() && !sentBack {
		return WithCode("name-differs", nil,
			fail(ErrConflict, "%s differs from the file of that name that its item already has; give --replace to store it as a new version", a.Path))
	}

	old.Standing, old.RetiredAt, file.Producer = record.Replaced, s.now, cmp.Or(file.Producer, old.Producer)
	if err := s.tx.Retire(old); err != nil {
		return err
	}

	if err := s.checkAgain(old.Follows); err != nil || !sentBack || !old.Held {
		return err
	}

	batch, err := s.tx.Batch(old.Follows)
	if err != nil || batch.StepOfKind(record.Review) == nil {
		return err
	}

	file.Follows, file.Held, file.Verdict = old.Follows, true, record.Verdict{State: record.Pending}

	return s.noteUntil(batch.Subject(), record.Event{Type: record.EventRescanned, File: file.ID, Detail: pathOf(item, file)}, s.settle)
}

// joinWorkflow has a file follow its batch. Where the workflow has gates, a
// file that came without a batch joins one, so that no route leads around them.
func (s *session) joinWorkflow(item *record.Item, file *record.File, batch *record.Batch) error {
	if batch == nil {
		_, workflow, err := s.workflowOf(item.Collection)
		if err != nil || !workflow.Gated() {
			return err
		}

		if batch, _, err = s.openBatch(record.Batch{Collection: item.Collection, Source: directSource}); err != nil {
			return err
		}
	}
	file.Batch, file.Follows, file.Held = batch.ID, batch.ID, steps.Gates(batch)

	return nil
}

func (s *session) addMaster(item *record.Item, file, old *record.File, a admission) error {
	if err := s.tx.AddFile(file); err != nil {
		return err
	}

	if err := s.remeasure(item, file, old, a.Path); err != nil {
		return err
	}

	if err := s.noteUntil(item.Subject(), arrivalOf(file, old), s.hold(a)); err != nil {
		return err
	}

	if err := s.noteHistoryFound(file, s.hold(a)); err != nil {
		return err
	}

	return s.queue.Add(s.tx.DB(), drawJob{File: file.ID})
}

// remeasure takes account of what a new file states. Only a rescan that states less than its page did
// can take a field from the item, so the others are spared reading the whole of a long item for each page.
func (s *session) remeasure(item *record.Item, file, old *record.File, shown string) error {
	given := profile.GivenBy([]*record.File{file})
	lost := func(code string) bool { return !slices.Contains(given, code) }

	if old == nil || !slices.ContainsFunc(profile.GivenBy([]*record.File{old}), lost) {
		return s.tx.SetMeasured(item.ID, given, true)
	}

	if err := s.indexFiles(item); err != nil {
		return err
	}

	return s.checkStillValid(item, shown+" was not taken")
}

func arrivalOf(file, old *record.File) record.Event {
	event := record.Event{Type: record.EventIngested, File: file.ID}
	event.Detail = fmt.Sprintf("%s, version %d: %s of %d bytes, SHA-256 %s", file.Name, file.Version, file.Technical.Format, file.Size, file.SHA256)

	if file.Batch != "" {
		event.Detail += ", in batch " + file.Batch
	}

	if old != nil {
		event.Type, event.Detail = record.EventReplaced, event.Detail+", in place of file "+old.ID
	}

	if old != nil && old.Verdict.State == record.SentBack {
		event.Detail += ", which was sent back: " + old.Verdict.Reason
	}

	return event
}

// pathOf returns the path under which a delivery without a pattern would bring a file.
func pathOf(item *record.Item, file *record.File) string {
	if item.LocalID == strings.TrimSuffix(file.Name, path.Ext(file.Name)) {
		return file.Name
	}

	return cmp.Or(item.LocalID, item.ID) + "/" + file.Name
}

// checkStillValid refuses a change of files that would leave a published item
// invalid once its new pages are drawn, before they are released or after.
func (s *session) checkStillValid(item *record.Item, summary string) error {
	if item.Status != record.Published {
		return nil
	}

	files, err := s.tx.Files(item)
	if err != nil {
		return err
	}

	for _, file := range files {
		if file.Preview.State == record.Received {
			file.Preview.State = record.Ready
		}
	}

	for {
		v, err := s.itemView(item, files)
		if err != nil {
			return err
		}

		if err := refuse(summary+", because its item is published and would be left invalid", v.Problems); err != nil {
			return err
		}

		if len(release(files)) == 0 {
			return nil
		}
	}
}
