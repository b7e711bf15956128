package workflow

import (
	"context"
	"fmt"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// File returns one file, whatever its standing.
func (s *Service) File(ctx context.Context, by account.User, id string) (*record.File, error) {
	return view(ctx, s, by, func(s *session) (*record.File, error) {
		file, _, err := s.file(id)

		return file, err
	})
}

// Files returns every version of an item's files, in page order and then oldest first.
func (s *Service) Files(ctx context.Context, by account.User, itemID string) ([]*record.File, error) {
	return view(ctx, s, by, func(s *session) ([]*record.File, error) {
		_, files, err := s.item(itemID)

		return files, err
	})
}

// RemoveFile takes a page out of its item. The master stays in the archive.
func (s *Service) RemoveFile(ctx context.Context, by account.User, edit Edit, id string) (*record.File, error) {
	return update(ctx, s, by, edit, func(s *session) (*record.File, error) {
		file, item, err := s.fileToEdit(id)
		if err != nil || file.Standing == record.Removed {
			return file, err
		}

		if file.Standing == record.Replaced {
			return nil, WithCode("not-current", nil,
				fail(ErrConflict, "%s has been replaced by a later version; remove that one instead", file.Name))
		}

		file.Standing, file.RetiredAt = record.Removed, s.now
		if err := s.tx.Retire(file); err != nil {
			return nil, err
		}

		if err := s.indexFiles(item); err != nil {
			return nil, err
		}

		if err := s.checkStillValid(item, file.Name+" was not removed"); err != nil {
			return nil, err
		}

		if err := s.checkAgain(file.Follows); err != nil {
			return nil, err
		}

		event := record.Event{Type: record.EventRemoved, File: id, Detail: fmt.Sprintf("%s, version %d", file.Name, file.Version)}

		return file, s.noteUntil(item.Subject(), event, s.settle)
	})
}

// Redraw has a file's derivatives made again, as after a failure that has since been mended.
func (s *Service) Redraw(ctx context.Context, by account.User, id string) (*record.File, error) {
	file, err := update(ctx, s, by, Edit{}, func(s *session) (*record.File, error) {
		file, _, err := s.fileToEdit(id)
		if err != nil || file.Preview.State == record.Ready {
			return file, err
		}

		return file, s.redraw(file)
	})

	// A drawn file stays ready, or an older version would take its place in public meanwhile.
	if err == nil && file.Preview.State == record.Ready {
		return s.draw(ctx, id, func(*record.File) bool { return true })
	}

	return file, err
}

func (s *session) fileToEdit(id string) (*record.File, *record.Item, error) {
	_, item, err := s.file(id)
	if err != nil {
		return nil, nil, err
	}

	if err := s.require(account.Describe, item.Collection); err != nil {
		return nil, nil, err
	}

	// The item is locked now, so this is the file as it stays.
	file, err := s.tx.File(id)

	return file, item, err
}

// indexFiles tells the search which fields an item's files give it, after a change to one of them.
func (s *session) indexFiles(item *record.Item) error {
	files, err := s.tx.Files(item)
	if err != nil {
		return err
	}

	return s.tx.SetMeasured(item.ID, profile.GivenBy(pagesOf(&record.Item{}, files)), false)
}
