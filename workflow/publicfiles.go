package workflow

import (
	"context"
	"io"

	"platen/internal/account"
	"platen/preservation/record"
)

// scan is a file with all that says how it is served.
type scan struct {
	*record.File

	item     *record.Item
	settings record.Settings // of its collection
}

func (s *session) scanOf(file *record.File, item *record.Item) (scan, error) {
	collection, err := s.tx.Record(item.Collection)
	if err != nil {
		return scan{}, err
	}

	return scan{File: file, item: item, settings: collection.Settings}, nil
}

// publicFile returns a file that the public sees.
func (p Public) publicFile(ctx context.Context, id string) (scan, error) {
	return view(ctx, p.s, account.User{}, func(s *session) (scan, error) {
		shown, item, err := s.publicSuccessor(id)
		if err != nil {
			return scan{}, err
		} else if shown.ID != id {
			return scan{}, notFound("file", id)
		}

		return s.scanOf(shown, item)
	})
}

// OpenMaster gives a master of a published item, if its collection opens them.
func (p Public) OpenMaster(ctx context.Context, id string) (*record.File, io.ReadSeekCloser, error) {
	file, err := p.publicFile(ctx, id)
	if err != nil {
		return nil, nil, err
	} else if !file.settings.PublicMasters {
		return nil, nil, notFound("file", id)
	}

	content, err := p.s.openKept(ctx, id, file.Location)

	return file.File, content, err
}

// publicSuccessor returns the version of a file that the public sees in its place, and its item.
func (s *session) publicSuccessor(fileID string) (*record.File, *record.Item, error) {
	file, err := s.tx.File(fileID)
	if err != nil {
		return nil, nil, err
	}

	item, err := s.tx.Item(file.Item)
	if err != nil {
		return nil, nil, err
	}

	shown := []*record.File{file}

	// Most pages have never been replaced, and a tile should cost few queries.
	if file.Version > 1 || file.Standing != record.Current {
		if shown, err = s.tx.Versions(item.ID, file.Name); err != nil {
			return nil, nil, err
		}
	}

	if shown = pagesOf(item, shown); s.checkPublicItem(item) != nil || len(shown) == 0 || shown[0].Preview.State == record.Failed {
		return nil, nil, notFound("file", fileID)
	}

	return shown[0], item, nil
}
