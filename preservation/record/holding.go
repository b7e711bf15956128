package record

import "path"

// Holding is an item as it is preserved: all that PREMIS and the preservation METS say, and nothing to look up.
type Holding struct {
	Item        *Item
	Description *Description
	Files       []*File // every version, in page order and then oldest first
	Attachments []*Attachment
	Events      []Event
}

// The folders of an archived object, and of a bag.
const (
	mastersDir     = "masters"
	attachmentsDir = "attachments"
	retiredDir     = "retired"
)

// The documents that describe an item, beside those folders.
const (
	METSPath   = "mets.xml"
	PREMISPath = "premis.xml"
)

// URN returns the id of a subject's archived object, which no move changes.
func (s Subject) URN() string { return "urn:platen:" + string(s) }

// LogicalPath returns the place of a master in its object. A replaced or removed
// one stays in the head version, so that the head alone accounts for every master.
func (f *File) LogicalPath() string {
	if f.Standing == Current {
		return path.Join(mastersDir, f.Name)
	}

	return path.Join(retiredDir, f.ID, f.Name)
}

// LogicalPath returns the place of an attachment in its object.
func (a *Attachment) LogicalPath() string {
	if a.Standing == Current {
		return path.Join(attachmentsDir, a.Name)
	}

	return path.Join(retiredDir, a.ID, path.Base(a.Name))
}
