package deliver

import (
	"context"
	"fmt"
	"io"
	"slices"

	"platen/ingest"
	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

// saveAttachment saves a file that is not a page. In a batch it is given to an item only when the batch is closed, when
// all the scans that it could belong to are known.
func saveAttachment(tx *core.Tx, a admission, bytes *staged) (Acknowledgement, error) {
	if earlier, err := repeatedAttachment(tx, a, bytes.sha256); earlier != nil || err != nil {
		return Acknowledgement{Outcome: record.Repeated, Attachment: earlier}, err
	}

	attachment := &record.Attachment{
		ID: bytes.id, Batch: a.Batch, Path: a.Path, Standing: record.Current, MIME: bytes.mediaType, Size: bytes.size, SHA256: bytes.sha256,
		DeliveredBy: tx.User.ID, DeliveredAt: tx.Now, Location: archive.IncomingKey(bytes.id),
	}
	acknowledged := Acknowledgement{Outcome: record.Attached, Attachment: attachment}

	if a.batch != nil {
		attachment.Collection = a.batch.Collection

		return acknowledged, tx.Catalog.SaveAttachment(attachment)
	}

	attachment.Collection = a.item.Collection
	attachment.Item = a.item.ID
	attachment.Name = a.name

	return acknowledged, attach(tx, a.item.Subject(), []*record.Attachment{attachment})
}

func repeatedAttachment(tx *core.Tx, a admission, sha256 string) (earlier *record.Attachment, err error) {
	var known []*record.Attachment

	if a.batch != nil {
		known, err = tx.Catalog.AttachmentsAt(a.batch.Collection, a.Path)
	} else {
		known, err = tx.Catalog.Attachments(a.item.Subject())
	}

	for _, k := range known {
		inPlace := a.batch != nil || (k.Standing == record.Current && text.Key(k.Name) == text.Key(a.name))
		if k.SHA256 == sha256 && inPlace && tx.MaySeeDelivered(k.Collection, k.DeliveredBy) {
			earlier = k
		}
	}

	return earlier, err
}

// placeAttachments gives each attachment of a batch to its item, or to the batch.
func placeAttachments(tx *core.Tx, b *record.Batch) error {
	waiting, err := tx.Catalog.UnplacedAttachments(b.ID)
	if err != nil || len(waiting) == 0 {
		return err
	}

	lines, err := tx.Catalog.Arrivals(b.ID)
	if err != nil {
		return err
	}

	grouping := batch.GroupingOf(b)
	scans := map[string]string{}
	items := map[string]string{}

	for _, line := range lines {
		if localID, _, _ := grouping.Place(line.Path); line.File != "" {
			scans[line.Path] = localID
			items[localID] = line.Item
		}
	}

	owners := ingest.NewOwners(grouping, scans)
	placed := map[record.Subject][]*record.Attachment{}

	for _, attachment := range waiting {
		var localID string

		localID, attachment.Name, attachment.Page = owners.Of(attachment.Path)
		attachment.Item = items[localID]
		if attachment.Item == "" {
			attachment.Name = attachment.Path
			attachment.Page = ""
		}

		placed[ownerOf(attachment)] = append(placed[ownerOf(attachment)], attachment)
	}

	for owner, attachments := range placed {
		if err := attach(tx, owner, attachments); err != nil {
			return err
		}
	}

	if err := copyVirusChecks(tx, b, waiting); err != nil {
		return err
	}

	return tx.Catalog.SaveArrivals(b.ID, withOwners(lines, waiting)...)
}

// withOwners returns the lines of the attachments that went to an item, saying which.
func withOwners(lines []record.Arrival, attachments []*record.Attachment) (changed []record.Arrival) {
	items := map[string]string{}
	for _, attachment := range attachments {
		items[attachment.ID] = attachment.Item
	}

	for _, line := range lines {
		line.Item = items[line.Attachment]
		if line.Item != "" {
			changed = append(changed, line)
		}
	}

	return changed
}

func ownerOf(a *record.Attachment) record.Subject {
	if a.Item != "" {
		return record.SubjectOfItem(a.Item)
	}

	return record.SubjectOfBatch(a.Batch)
}

// attach saves attachments that have their names. Each replaces any with the same name, and any whose name would
// conflict with it in a folder.
func attach(tx *core.Tx, owner record.Subject, attachments []*record.Attachment) error {
	earlier, err := tx.Catalog.Attachments(owner)
	if err != nil {
		return err
	}

	tree := nameTree{}

	for _, attachment := range slices.Concat(earlier, attachments) {
		if attachment.Standing != record.Current {
			continue
		}

		for _, displaced := range tree.put(attachment) {
			displaced.Standing = record.Replaced
			if err := tx.Catalog.SaveAttachment(displaced); err != nil {
				return err
			}
		}
	}

	for _, attachment := range attachments {
		if err := tx.Catalog.SaveAttachment(attachment); err != nil {
			return err
		}
	}

	first := attachments[0]
	detail := fmt.Sprintf("%s: %d bytes, SHA-256 %s", first.Name, first.Size, first.SHA256)

	if len(attachments) > 1 {
		detail = fmt.Sprintf("%s and %s, in batch %s", first.Name, core.Counted(len(attachments)-1, "other file"), first.Batch)
	}

	return tx.RecordEvent(owner, record.EventAttached, detail)
}

// nameTree finds the attachments that have a name, lie under it, or are named as one of its folders.
type nameTree map[string][]*record.Attachment

func (t nameTree) put(a *record.Attachment) (displaced []*record.Attachment) {
	name := text.Key(a.Name)
	displaced = slices.Concat(t[name], t[name+"/"])

	for i, r := range name {
		if r == '/' {
			displaced = append(displaced, t[name[:i]]...)
			t[name[:i+1]] = append(t[name[:i+1]], a)
			delete(t, name[:i])
		}
	}

	t[name] = []*record.Attachment{a}
	delete(t, name+"/")

	return displaced
}

// Attachments returns every version of what is attached to an item or to a batch itself.
func (s *Service) Attachments(ctx context.Context, by account.User, owner record.Subject) ([]*record.Attachment, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (_ []*record.Attachment, err error) {
		if kind, id := owner.Split(); kind == record.ItemKind {
			_, _, err = tx.Item(id)
		} else {
			_, err = tx.Batch(id)
		}

		if err != nil {
			return nil, err
		}

		all, err := tx.Catalog.Attachments(owner)

		return slices.DeleteFunc(all, func(a *record.Attachment) bool { return !tx.MaySeeDelivered(a.Collection, a.DeliveredBy) }), err
	})
}

// Attachment returns one attachment.
func (s *Service) Attachment(ctx context.Context, by account.User, id string) (*record.Attachment, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*record.Attachment, error) {
		attachment, err := tx.Catalog.Attachment(id)
		if err != nil {
			return nil, err
		}

		if !tx.MaySeeDelivered(attachment.Collection, attachment.DeliveredBy) {
			return nil, core.NotFound("attachment", id)
		}

		return attachment, nil
	})
}

// OpenAttachment gives the bytes of an attachment as they were delivered.
func (s *Service) OpenAttachment(ctx context.Context, by account.User, id string) (*record.Attachment, io.ReadSeekCloser, error) {
	attachment, err := s.Attachment(ctx, by, id)
	if err != nil {
		return nil, nil, err
	}

	content, err := s.env.OpenStored(ctx, id, attachment.Location)

	return attachment, content, err
}
