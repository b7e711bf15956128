package deliver

import (
	"strings"
	"time"

	"platen/imaging"
	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

// admission is a destination that a user may deliver to, and the terms that apply there.
type admission struct {
	Destination

	item  *record.Item  // when the file was sent to one
	batch *record.Batch // when it was sent in one

	localID, name string // where a master goes
	newItem       string // the id that was reserved for its item, if any
	stated        []record.Checksum

	repaired bool // see Acknowledgement
}

// admit checks that a file may be delivered. It runs before any of the file is read, and again when the file is saved.
func admit(tx *core.Tx, to Destination) (a admission, err error) {
	a.Destination = to
	if to.Item != "" {
		return admitToItem(tx, a)
	}

	a.batch, err = batch.ToFill(tx, to.Batch, to.Path)
	if err != nil {
		return a, err
	}

	a.localID, a.name, err = batch.GroupingOf(a.batch).Place(to.Path)
	if err != nil {
		return a, core.RefuseFile("bad-name", "%q %v", to.Path, err)
	}

	line, err := tx.Catalog.Arrival(to.Batch, to.Path)
	if err != nil {
		return a, err
	}

	a.Declared = a.batch.Declared
	if !line.Outcome.Kept() {
		a.stated = line.Stated
		a.newItem = line.Item
	}

	return a, nil
}

func admitToItem(tx *core.Tx, a admission) (_ admission, err error) {
	a.item, err = tx.LiveItem(a.Item)
	if err != nil {
		return a, err
	}

	if !tx.User.Can(account.Read, a.item.Collection) && !tx.User.Can(account.Deliver, a.item.Collection) {
		return a, core.NotFound("item", a.Item)
	}

	if err := tx.Require(account.Deliver, a.item.Collection); err != nil {
		return admission{}, err
	}

	if err := tx.CheckFresh(a.Item, a.item.Revision); err != nil {
		return admission{}, err
	}

	if err := ingest.CheckName(a.Path); err != nil {
		return admission{}, core.RefuseFile("bad-name", "%q %v", a.Path, err)
	}

	a.name = a.Path
	a.Declared, err = batch.CheckDeclared(a.Declared)

	return a, err
}

// replaces reports whether different bytes under a known name are meant as a new version.
func (a admission) replaces() bool { return a.batch == nil || a.batch.Replace }

// namedAsScan reports whether a path in a batch has a scan's name, so that its file is refused unless it is a scan.
func namedAsScan(path string) bool { return imaging.MediaTypeByName(path) != "" && !namedAsOther(path) }

func namedAsOther(path string) bool {
	return ingest.IsTarget(path) || strings.HasPrefix(path, ingest.TagFolder+"/")
}

// isMaster reports whether a file that starts with head is treated as a master.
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

// archiveWait returns how long the item waits for more files before it is archived.
func (a admission) archiveWait(tx *core.Tx) time.Duration {
	if a.batch == nil || a.batch.Source == batch.DirectSource {
		return tx.Settle
	}

	return core.DeliveryHold
}
