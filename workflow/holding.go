package workflow

import (
	"cmp"

	"platen/preservation/record"
)

// holding gathers an item as it is preserved. files is every version of its files.
//
// Its description is that of the current masters, drawn or not and held or
// not, so it is the same in a rebuilt catalogue. It has no images.
func (s *session) holding(item *record.Item, files []*record.File) (*record.Holding, error) {
	d, err := s.describer(item.Collection)
	if err != nil {
		return nil, err
	}

	sources := d.sourcesOf(item, nil)
	sources.Pages, sources.History = current(files), files

	resolved, err := d.resolveFrom(item, sources)
	if err != nil {
		return nil, err
	}
	resolved.Images, resolved.Contents, resolved.ManifestURL, resolved.PDFURL = nil, nil, "", ""

	var errs [2]error

	h := &record.Holding{Item: item, Description: &resolved.Description, Files: files}
	h.Attachments, errs[0] = s.tx.Attachments(item.Subject())
	h.Events, errs[1] = s.tx.Events(item.Subject())

	return h, cmp.Or(errs[:]...)
}

// holdingToRead returns the holding of an item of which the user may see everything.
func (s *session) holdingToRead(id string) (*record.Holding, error) {
	item, files, err := s.itemToRead(id)
	if err != nil {
		return nil, err
	}

	return s.holding(item, files)
}
