package public

import (
	"context"
	"io"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// scan is a file with everything that decides how it is served.
type scan struct {
	*record.File

	item     *record.Item
	settings record.Settings // of its collection
}

func scanOf(tx *core.Tx, file *record.File, item *record.Item) (scan, error) {
	collection, err := tx.Catalog.Record(item.Collection)
	if err != nil {
		return scan{}, err
	}

	return scan{File: file, item: item, settings: collection.Settings}, nil
}

// publicFile returns a file that the public sees.
func (p Public) publicFile(ctx context.Context, id string) (scan, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (scan, error) {
		shown, item, err := describe.PublicSuccessor(tx, id)
		if err != nil {
			return scan{}, err
		}

		if shown.ID != id {
			return scan{}, core.NotFound("file", id)
		}

		return scanOf(tx, shown, item)
	})
}

// OpenMaster gives a master of a published item, if its collection opens them.
func (p Public) OpenMaster(ctx context.Context, id string) (*record.File, io.ReadSeekCloser, error) {
	file, err := p.publicFile(ctx, id)
	if err != nil {
		return nil, nil, err
	}

	if !file.settings.PublicMasters {
		return nil, nil, core.NotFound("file", id)
	}

	content, err := p.s.env.OpenStored(ctx, id, file.Location)

	return file.File, content, err
}
