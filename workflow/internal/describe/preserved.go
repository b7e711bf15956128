package describe

import (
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// PreservedItem gathers an item as it is preserved. files is every version of its files.
//
// Its description is that of the current masters, whether or not they are rendered or released, so it is the same in a
// rebuilt catalogue. It has no images.
func PreservedItem(tx *core.Tx, item *record.Item, files []*record.File) (*record.Holding, error) {
	d, err := For(tx, item.Collection)
	if err != nil {
		return nil, err
	}

	sources := d.SourcesOf(item, nil)
	sources.Pages = CurrentFiles(files)
	sources.History = files

	resolved, err := d.resolveFrom(item, sources)
	if err != nil {
		return nil, err
	}

	resolved.Images = nil
	resolved.Contents = nil
	resolved.ManifestURL = ""
	resolved.PDFURL = ""

	attachments, err := tx.Catalog.Attachments(item.Subject())
	if err != nil {
		return nil, err
	}

	events, err := tx.Catalog.Events(item.Subject())
	if err != nil {
		return nil, err
	}

	return &record.Holding{Item: item, Description: &resolved.Description, Files: files, Attachments: attachments, Events: events}, nil
}

// PreservedItemToRead is PreservedItem for an item of which the user may see everything.
func PreservedItemToRead(tx *core.Tx, id string) (*record.Holding, error) {
	item, files, err := tx.ItemToRead(id)
	if err != nil {
		return nil, err
	}

	return PreservedItem(tx, item, files)
}
