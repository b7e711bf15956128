package workflow

import (
	"context"
	"io"

	"platen/internal/account"
	"platen/preservation/record"
)

// publicFile returns a file that the public sees, and the settings of its collection.
func (p Public) publicFile(ctx context.Context, id string) (file *record.File, settings record.Settings, err error) {
	file, err = view(ctx, p.s, account.User{}, func(s *session) (*record.File, error) {
		shown, item, err := s.publicSuccessor(id)
		if err != nil {
			return nil, err
		} else if shown.ID != id {
			return nil, notFound("file", id)
		}

		collection, err := s.tx.Record(item.Collection)
		if err == nil {
			settings = collection.Settings
		}

		return shown, err
	})

	return file, settings, err
}

// OpenMaster gives a master of a published item, if its collection opens them.
func (p Public) OpenMaster(ctx context.Context, id string) (*record.File, io.ReadSeekCloser, error) {
	file, settings, err := p.publicFile(ctx, id)
	if err != nil {
		return nil, nil, err
	} else if !settings.PublicMasters {
		return nil, nil, notFound("file", id)
	}

	content, err := p.s.openKept(ctx, id, file.Location)

	return file, content, err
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
