package workflow

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"platen/imaging"
	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Destination says where a file is to go.
type Destination = catalog.Destination

// Acknowledgement says what became of a file. When it is returned, the bytes,
// the row, the event and the follow-up jobs are all durable.
type Acknowledgement struct {
	Outcome record.Outcome // accepted, attached, repeated or skipped

	// Of a repeat these are the earlier ones, and nothing was stored.
	File       *record.File
	Item       *record.Item
	Attachment *record.Attachment

	mended bool // the earlier one was damaged, and these bytes have taken its place
}

// admission is a destination that a user may deliver to, and the terms that hold there.
type admission struct {
	Destination

	item  *record.Item  // when the file was sent to one
	batch *record.Batch // when it was sent in one

	localID, name string // where a master goes
	newItem       string // the id that was reserved for its item, if any
	stated        []record.Checksum

	mended bool // see Acknowledgement
}

// admit refuses a file before any of it is read, and again when it is entered.
func (s *session) admit(to Destination) (a admission, err error) {
	if a.Destination = to; to.Item != "" {
		return s.admitToItem(a)
	}

	if a.batch, err = s.batchToFill(to.Batch, to.Path); err != nil {
		return a, err
	}

	if a.localID, a.name, err = groupingOf(a.batch).Place(to.Path); err != nil {
		return a, refuseFile("bad-name", "%q %v", to.Path, err)
	}

	line, err := s.tx.Arrival(to.Batch, to.Path)
	if a.Declared = a.batch.Declared; !line.Outcome.Kept() {
		a.stated, a.newItem = line.Stated, line.Item
	}

	return a, err
}

func (s *session) admitToItem(a admission) (_ admission, err error) {
	if a.item, err = s.liveItem(a.Item); err != nil {
		return a, err
	}

	if !s.by.Can(account.Read, a.item.Collection) && !s.by.Can(account.Deliver, a.item.Collection) {
		return a, notFound("item", a.Item)
	}

	if err := cmp.Or(s.require(account.Deliver, a.item.Collection), s.checkFresh(a.Item, a.item.Revision)); err != nil {
		return a, err
	}

	if a.name = a.Path; ingest.CheckName(a.name) != nil {
		return a, refuseFile("bad-name", "%q %v", a.name, ingest.CheckName(a.name))
	}
	a.Declared, err = checkDeclared(a.Declared)

	return a, err
}

// replaces reports whether different bytes under a known name are meant as a new version.
func (a admission) replaces() bool { return a.batch == nil || a.batch.Replace }

// hold returns how long the item waits for more files before it is archived.
func (s *Service) hold(a admission) time.Duration {
	if a.batch == nil || a.batch.Source == directSource {
		return s.settle
	}

	return deliveryHold
}

// namedAsScan is true of a path in a batch whose file is refused unless it is a scan.
func namedAsScan(path string) bool { return imaging.MediaTypeByName(path) != "" && !namedAsOther(path) }

func namedAsOther(path string) bool {
	return ingest.IsTarget(path) || strings.HasPrefix(path, ingest.TagFolder+"/")
}

// isMaster says what a file that starts with head is taken for.
func (a admission) isMaster(head []byte) bool {
	switch {
	case a.Attachment || a.Package:
		return false
	case a.batch == nil:
		return true
	default:
		return !ingest.IsClutter(a.Path) && !namedAsOther(a.Path) && (namedAsScan(a.Path) || imaging.Recognises(head))
	}
}

// Deliver takes one file in one sitting. Sent to an item it is a master, and
// the same name again is a new version. In a batch its path says which item it
// belongs to, which is created if it is new; what is no scan is kept as an attachment.
func (s *Service) Deliver(ctx context.Context, by account.User, edit Edit, to Destination, upload Upload) (Acknowledgement, error) {
	admitted, err := run(ctx, s, s.catalog.View, by, edit, func(s *session) (admission, error) { return s.admit(to) })
	if err != nil {
		return Acknowledgement{}, s.noteRefusal(ctx, by, to, err)
	}

	if to.Item != "" {
		defer s.receiving.begin(to.Item)()
	}

	bytes, err := s.stage(ctx, admitted, upload)
	if err != nil {
		return Acknowledgement{}, s.noteRefusal(ctx, by, to, err)
	}

	acknowledged, inUse, err := s.take(ctx, by, edit, admitted, bytes, nil)
	if !inUse {
		s.discard(ctx, bytes.id)
	}

	return acknowledged, s.noteRefusal(ctx, by, to, err)
}

// take examines staged bytes and enters them in one transaction, of which also
// is a part. inUse is false if it is certain that nothing refers to the bytes.
func (s *Service) take(
	ctx context.Context, by account.User, edit Edit, admitted admission, bytes *staged, also func(*session, Acknowledgement) error,
) (_ Acknowledgement, inUse bool, _ error) {
	if err := s.examine(ctx, admitted, bytes); err != nil {
		return Acknowledgement{}, false, err
	}

	if err := s.checkForViruses(ctx, admitted, bytes); err != nil {
		return Acknowledgement{}, false, err
	}

	attempt := func(first bool) (Acknowledgement, error) {
		return update(ctx, s, by, edit, func(s *session) (acknowledged Acknowledgement, _ error) {
			a, err := s.admit(admitted.Destination)
			if err != nil {
				return acknowledged, err
			}
			a.stated, a.mended = admitted.stated, admitted.mended

			if acknowledged, err = s.enter(a, bytes); err == nil && first {
				err = s.checkNotWanted(acknowledged)
			}

			if err == nil && also != nil {
				err = also(s, acknowledged)
			}

			// If the commit itself fails it may still have happened.
			inUse = err == nil && acknowledged.Stored()

			return acknowledged, err
		})
	}

	acknowledged, err := attempt(true)
	if errors.Is(err, errBytesWanted) {
		if admitted.mended, err = s.mendFromRepeat(ctx, by, acknowledged, bytes); err == nil {
			acknowledged, err = attempt(false)
		}
	}

	return acknowledged, inUse, err
}

func (s *session) enter(a admission, bytes *staged) (acknowledged Acknowledgement, err error) {
	switch {
	case a.Package:
		return Acknowledgement{Outcome: record.Accepted}, s.enterPackage(a, bytes)
	case a.batch != nil && ingest.IsClutter(a.Path):
		acknowledged.Outcome = record.Skipped
	case bytes.technical == nil:
		acknowledged, err = s.enterAttachment(a, bytes)
	default:
		acknowledged, err = s.enterMaster(a, bytes)
	}

	if acknowledged.mended = a.mended; err == nil {
		err = s.noteVirusCheck(a, bytes, acknowledged)
	}

	if err != nil {
		return acknowledged, err
	}

	return acknowledged, s.receipted(a, acknowledged)
}

// receipted enters a file in the receipt of the batch that it came in, if there is one.
func (s *session) receipted(a admission, acknowledged Acknowledgement) error {
	line := record.Arrival{Path: a.Path, Outcome: acknowledged.Outcome, Reason: acknowledged.Reason(), Stated: a.stated, At: s.now}
	broughtBy := ""

	if file := acknowledged.File; file != nil {
		line.Size, line.SHA256, line.Item, line.File, broughtBy = file.Size, file.SHA256, file.Item, file.ID, file.Batch
	} else if kept := acknowledged.Attachment; kept != nil {
		line.Size, line.SHA256, line.Item, line.Attachment, broughtBy = kept.Size, kept.SHA256, kept.Item, kept.ID, kept.Batch
	}

	switch {
	case a.batch == nil && line.Outcome == record.Accepted && broughtBy != "":
		line.Path = pathOf(a.item, acknowledged.File)

		return s.tx.SaveArrivals(broughtBy, line)
	case a.batch == nil, line.Outcome == record.Repeated && broughtBy == a.batch.ID && s.isReceipted(a):
		return nil
	default:
		return s.tx.SaveArrivals(a.batch.ID, line)
	}
}

// isReceipted tells a second attempt at a file, whose answer was lost, from a second name for it.
func (s *session) isReceipted(a admission) bool {
	line, err := s.tx.Arrival(a.batch.ID, a.Path)

	return err == nil && line.Outcome.Kept()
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
	case a.mended:
		return "already delivered, and has mended the stored file, which was damaged"
	case a.File != nil && a.File.Standing != record.Current:
		return "already delivered, and since " + string(a.File.Standing)
	case a.File != nil && a.File.Verdict.State == record.SentBack:
		return "already delivered, and sent back: " + a.File.Verdict.Reason
	default:
		return "already delivered"
	}
}

// isRefusal is true of an error that sending the same file again would not mend.
func isRefusal(err error) bool {
	_, refused := errors.AsType[*Refusal](err)

	return refused || errors.Is(err, ErrConflict) || errors.Is(err, ErrForbidden) || errors.Is(err, ErrTooLarge)
}

// noteRefusal enters a refused file in its batch's receipt, and returns the refusal.
func (s *Service) noteRefusal(ctx context.Context, by account.User, to Destination, refusal error) error {
	if to.Batch == "" || !isRefusal(refusal) {
		return refusal
	}

	_, err := update(context.WithoutCancel(ctx), s, by, Edit{}, func(s *session) (record.Arrival, error) {
		if _, err := s.batchToFill(to.Batch, to.Path); err != nil {
			return record.Arrival{}, err
		}

		line, err := s.tx.Arrival(to.Batch, legiblePath(to.Path))
		if err != nil || line.Outcome.Kept() {
			return line, err
		}
		line.Outcome, line.Reason, line.Item, line.At = record.Rejected, oneLine(refusal.Error()), "", s.now
		line.Code = ProblemOf(refusal).Code

		return line, s.tx.SaveArrivals(to.Batch, line)
	})
	if err != nil && !isRefusal(err) {
		s.log.Warn("a refused file could not be entered in its receipt", "batch", to.Batch, "error", err)
	}

	return refusal
}
