package deliver

import (
	"context"
	"errors"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Destination says where a file is to go.
type Destination = catalog.Destination

// Acknowledgement says what became of a file. When it is returned, the bytes,
// the row, the event and the follow-up jobs are all durable.
type Acknowledgement struct {
	Outcome record.Outcome // accepted, attached, repeated or skipped

	// For a repeat these are the earlier ones, and nothing was stored.
	File       *record.File
	Item       *record.Item
	Attachment *record.Attachment

	repaired bool // the earlier one was damaged, and these bytes have taken its place
}

// Deliver receives one file in one request. Sent to an item it is a master, and the same name again is a new version.
// In a batch its path says which item it belongs to, which is created if it is new; a file that is not a scan is kept
// as an attachment.
func (s *Service) Deliver(ctx context.Context, by account.User, edit core.Edit, to Destination, upload core.Upload) (Acknowledgement, error) {
	admitted, err := core.Run(ctx, s.env, s.env.Catalog.View, by, edit, func(tx *core.Tx) (admission, error) { return admit(tx, to) })
	if err != nil {
		return Acknowledgement{}, s.recordRefusal(ctx, by, to, err)
	}

	if to.Item != "" {
		defer s.keeping.BeginReceiving(to.Item)()
	}

	bytes, err := stage(ctx, s.env, admitted, upload)
	if err != nil {
		return Acknowledgement{}, s.recordRefusal(ctx, by, to, err)
	}

	a := &acceptance{by: by, edit: edit, admitted: admitted, bytes: bytes}

	acknowledged, err := s.accept(ctx, a)
	if !a.inUse {
		s.env.DiscardIncoming(ctx, bytes.id)
	}

	return acknowledged, s.recordRefusal(ctx, by, to, err)
}

// acceptance saves staged bytes in the catalogue.
type acceptance struct {
	by       account.User
	edit     core.Edit
	admitted admission
	bytes    *staged

	// alsoSave, if set, is part of the transaction that saves the file.
	alsoSave func(*core.Tx, Acknowledgement) error

	// inUse is set by accept. It is false if it is certain that nothing refers to the bytes.
	inUse bool
}

// accept examines staged bytes and saves them as a file, in one transaction.
// Bytes that repeat a damaged file are first used to repair it.
func (s *Service) accept(ctx context.Context, a *acceptance) (Acknowledgement, error) {
	if err := examine(ctx, s.env, a.admitted, a.bytes); err != nil {
		return Acknowledgement{}, err
	}

	if err := checkForViruses(ctx, s.env, a.admitted, a.bytes); err != nil {
		return Acknowledgement{}, err
	}

	acknowledged, err := core.Update(ctx, s.env, a.by, a.edit, func(tx *core.Tx) (Acknowledgement, error) { return a.save(tx, true) })
	if !errors.Is(err, errRepeatsDamaged) {
		return acknowledged, err
	}

	a.admitted.repaired, err = s.keeping.RepairFromDelivery(ctx, a.by, acknowledged.storedFile(), a.bytes.id, a.bytes.sha256)
	if err != nil {
		return acknowledged, err
	}

	return core.Update(ctx, s.env, a.by, a.edit, func(tx *core.Tx) (Acknowledgement, error) { return a.save(tx, false) })
}

// save admits the file again and saves it. With stopAtDamage it fails with errRepeatsDamaged where that applies.
func (a *acceptance) save(tx *core.Tx, stopAtDamage bool) (Acknowledgement, error) {
	admitted, err := admit(tx, a.admitted.Destination)
	if err != nil {
		return Acknowledgement{}, err
	}

	admitted.stated = a.admitted.stated
	admitted.repaired = a.admitted.repaired

	acknowledged, err := saveFile(tx, admitted, a.bytes)
	if err != nil {
		return acknowledged, err
	}

	if stopAtDamage {
		damaged, err := repeatsDamaged(tx, acknowledged)
		if err != nil {
			return acknowledged, err
		}

		if damaged {
			return acknowledged, errRepeatsDamaged
		}
	}

	if a.alsoSave != nil {
		if err := a.alsoSave(tx, acknowledged); err != nil {
			return acknowledged, err
		}
	}

	// This is set before the commit, which may take effect even if it reports a failure.
	a.inUse = acknowledged.Stored()

	return acknowledged, nil
}

// saveFile saves staged bytes as a master or an attachment, and adds them to the history and the receipt.
func saveFile(tx *core.Tx, a admission, bytes *staged) (Acknowledgement, error) {
	if a.Package {
		return Acknowledgement{Outcome: record.Accepted}, savePackage(tx, a, bytes)
	}

	acknowledged, err := saveMasterOrAttachment(tx, a, bytes)
	if err != nil {
		return acknowledged, err
	}

	acknowledged.repaired = a.repaired

	if err := recordVirusCheck(tx, a, bytes, acknowledged); err != nil {
		return acknowledged, err
	}

	return acknowledged, addToReceipt(tx, a, acknowledged)
}

func saveMasterOrAttachment(tx *core.Tx, a admission, bytes *staged) (Acknowledgement, error) {
	switch {
	case a.batch != nil && ingest.IsClutter(a.Path):
		return Acknowledgement{Outcome: record.Skipped}, nil
	case bytes.technical == nil:
		return saveAttachment(tx, a, bytes)
	default:
		return saveMaster(tx, a, bytes)
	}
}

// Stored reports whether the bytes that came were kept.
func (a Acknowledgement) Stored() bool {
	return a.Outcome == record.Accepted || a.Outcome == record.Attached
}

// Reason says why nothing was stored, or is "".
func (a Acknowledgement) Reason() string {
	switch {
	case a.Outcome == record.Skipped:
		return "a system file"
	case a.Outcome != record.Repeated:
		return ""
	case a.repaired:
		return "already delivered, and has mended the stored file, which was damaged"
	case a.File != nil && a.File.Standing != record.Current:
		return "already delivered, and since " + string(a.File.Standing)
	case a.File != nil && a.File.Verdict.State == record.SentBack:
		return "already delivered, and sent back: " + a.File.Verdict.Reason
	default:
		return "already delivered"
	}
}
