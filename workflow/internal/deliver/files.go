package deliver

import (
	"context"
	"fmt"
	"io"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// File returns one file, whether or not it is the current version.
func (s *Service) File(ctx context.Context, by account.User, id string) (*record.File, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*record.File, error) {
		file, _, err := tx.File(id)

		return file, err
	})
}

// Files returns every version of an item's files, in page order and then oldest first.
func (s *Service) Files(ctx context.Context, by account.User, itemID string) ([]*record.File, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]*record.File, error) {
		_, files, err := tx.Item(itemID)

		return files, err
	})
}

// RemoveFile takes a page out of its item. The master stays in the archive.
func (s *Service) RemoveFile(ctx context.Context, by account.User, edit core.Edit, id string) (*record.File, error) {
	return core.Update(ctx, s.env, by, edit, func(tx *core.Tx) (*record.File, error) {
		file, item, err := tx.FileToEdit(id)
		if err != nil || file.Standing == record.Removed {
			return file, err
		}

		if file.Standing == record.Replaced {
			return nil, core.WithCode("not-current", nil,
				core.Fail(core.ErrConflict, "%s has been replaced by a later version; remove that one instead", file.Name))
		}

		file.Standing = record.Removed
		file.RetiredAt = tx.Now
		if err := tx.Catalog.Retire(file); err != nil {
			return nil, err
		}

		if err := describe.IndexFiles(tx, item); err != nil {
			return nil, err
		}

		if err := checkStillValid(tx, item, file.Name+" was not removed"); err != nil {
			return nil, err
		}

		if err := batch.CheckAgain(tx, file.Follows); err != nil {
			return nil, err
		}

		event := record.Event{Type: record.EventRemoved, File: id, Detail: fmt.Sprintf("%s, version %d", file.Name, file.Version)}

		return file, tx.AddEvent(item.Subject(), event, tx.Settle)
	})
}

// OpenMaster gives the bytes of a file as they were delivered.
func (s *Service) OpenMaster(ctx context.Context, by account.User, id string) (*record.File, io.ReadSeekCloser, error) {
	file, err := s.File(ctx, by, id)
	if err != nil {
		return nil, nil, err
	}

	content, err := s.env.OpenStored(ctx, id, file.Location)

	return file, content, err
}
