package deliver

import (
	"errors"

	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/keep"
)

// errRepeatsDamaged rolls back the acknowledgement of a repeat, because its bytes may be the only good ones.
var errRepeatsDamaged = errors.New("the file that these bytes repeat is damaged")

// storedFile names the master or the attachment that is acknowledged.
func (a Acknowledgement) storedFile() keep.StoredFile {
	if a.File != nil {
		return keep.StoredFile{ID: a.File.ID, Owner: record.SubjectOfItem(a.File.Item), Master: a.File}
	}

	return keep.StoredFile{ID: a.Attachment.ID, Owner: ownerOf(a.Attachment)}
}

// repeatsDamaged reports whether a file repeats one that an audit has found damaged.
func repeatsDamaged(tx *core.Tx, a Acknowledgement) (bool, error) {
	if a.Outcome != record.Repeated {
		return false, nil
	}

	_, damaged, err := keep.KnownDamage(tx, a.storedFile())

	return damaged, err
}
