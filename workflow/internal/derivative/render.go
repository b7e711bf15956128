package derivative

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/riverqueue/river"

	"platen/imaging/render"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/listing"
)

const queue = "draw"

// Job makes the pyramids of one file.
type Job struct {
	File string `json:"file"`
}

// Kind is the job's stored name.
func (Job) Kind() string { return "draw" }

// InsertOpts names the job's queue.
func (Job) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: queue} }

func (s *Service) work(ctx context.Context, job *river.Job[Job]) error {
	_, err := s.Render(ctx, job.Args.File, func(file *record.File) bool { return file.Preview.State == record.Received })

	return core.UnlessNotFound(err) // it has been purged
}

// Requeue queues a file to be rendered again.
func Requeue(tx *core.Tx, file *record.File) error {
	file.Preview = record.Preview{State: record.Received}
	if file.Item != "" {
		tx.Touch(record.SubjectOfItem(file.Item))
	}

	if err := tx.Catalog.SetPreview(file.ID, file.Preview); err != nil {
		return err
	}

	if err := batch.CheckAgain(tx, file.Follows); err != nil {
		return err
	}

	return tx.Enqueue(Job{File: file.ID})
}

// Render makes a file's pyramids if they are still needed once a slot is free, and returns the file as it then is.
func (s *Service) Render(ctx context.Context, id string, needed func(*record.File) bool) (*record.File, error) {
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return nil, err
	}

	freeSlot := sync.OnceFunc(func() { s.slots.Release(1) })
	defer freeSlot()

	release, err := s.env.DB.Lock(ctx, LockName(id))
	if err != nil {
		return nil, err
	}
	defer release()

	file, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (*record.File, error) { return tx.Catalog.File(id) })
	if err != nil || !needed(file) {
		return file, err
	}

	file.Preview, err = s.makePreview(ctx, file)
	if err != nil {
		return nil, err
	}

	freeSlot()

	return file, core.UpdateAsSystem(ctx, s.env, func(tx *core.Tx) error { return savePreview(tx, file) })
}

// MakePreview renders a file that is not in the catalogue yet. The caller saves the outcome.
func (s *Service) MakePreview(ctx context.Context, file *record.File) (record.Preview, error) {
	if err := s.slots.Acquire(ctx, 1); err != nil {
		return record.Preview{}, err
	}
	defer s.slots.Release(1)

	return s.makePreview(ctx, file)
}

// makePreview returns a file that cannot be rendered as an outcome, not as an error.
func (s *Service) makePreview(ctx context.Context, file *record.File) (record.Preview, error) {
	preview, err := s.makePyramids(ctx, file)

	failure, failed := errors.AsType[*render.Failure](err)
	if !failed {
		return preview, err
	}

	preview = record.Preview{State: record.Failed, Reason: failure.Error(), NeedsLibvips: errors.Is(err, render.ErrNeedsLibvips)}

	return preview, s.env.Store.DeleteAll(ctx, archive.DerivativesKey(file.ID))
}

// LockName names the lock that is held to write or delete a file's pyramids.
func LockName(fileID string) string { return "draw " + fileID }

func (s *Service) makePyramids(ctx context.Context, file *record.File) (record.Preview, error) {
	preview := record.Preview{State: record.Ready}

	dir, removeDir, err := s.env.NewWorkDir(file.ID)
	if err != nil {
		return preview, err
	}
	defer removeDir()

	master := filepath.Join(dir, "master")
	if err := s.env.AtLocation(ctx, file.ID, file.Location, func(key string) error { return s.env.Store.Fetch(ctx, key, master) }); err != nil {
		return preview, fmt.Errorf("fetching the master %s: %w", file.Name, err)
	}

	err = s.renderer.Render(ctx, master, func(page render.Page) error {
		preview.Engine = page.Engine
		preview.Pages = append(preview.Pages, record.Size{Width: page.Size.X, Height: page.Size.Y})
		preview.Looks = append(preview.Looks, page.Look)

		return s.putFile(ctx, archive.PyramidKey(file.ID, page.Number), page.Path)
	})

	return preview, err
}

func (s *Service) putFile(ctx context.Context, key, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("opening a new pyramid: %w", err)
	}
	defer func() { _ = file.Close() }()

	info, err := file.Stat()
	if err != nil {
		return fmt.Errorf("measuring a new pyramid: %w", err)
	}

	if err := s.env.Store.Put(ctx, key, file, info.Size()); err != nil {
		return fmt.Errorf("storing the pyramid %s: %w", key, err)
	}

	return nil
}

// savePreview stores the outcome. A failure may mean that the master is
// damaged, so it is part of the item's history; a lack of libvips is not.
func savePreview(tx *core.Tx, file *record.File) error {
	item, err := tx.Catalog.Item(file.Item)
	if err != nil || item.Status == record.Purged {
		return err
	}

	// A rescan replaces its page in public once it is rendered.
	if err := listing.TouchPage(tx, item, file.Name); err != nil {
		return err
	}

	if err := tx.Catalog.SetPreview(file.ID, file.Preview); err != nil {
		return err
	}

	if err := batch.CheckIfLast(tx, file); err != nil || file.Preview.State != record.Failed || file.Preview.NeedsLibvips {
		return err
	}

	event := record.Event{Type: record.EventPreviewFailed, File: file.ID, Detail: file.Name + ": " + file.Preview.Reason}

	return tx.AddEvent(item.Subject(), event, tx.Settle)
}

// Resume clears what a crash has left in the work folder, and once libvips is installed, queues the files that were
// waiting for it.
func (s *Service) Resume(ctx context.Context) error {
	s.clearWorkDir(ctx)

	if s.renderer.Vips == "" {
		s.env.Log.Warn("libvips is not installed: only simple TIFF, JPEG and PNG files get previews; run `platen doctor`")

		return nil
	}

	return core.UpdateAsSystem(ctx, s.env, func(tx *core.Tx) error {
		waiting, err := tx.Catalog.FilesNeedingLibvips()
		if err != nil {
			return err
		}

		for _, id := range waiting {
			if err := Requeue(tx, &record.File{ID: id}); err != nil {
				return fmt.Errorf("queueing the preview of file %s: %w", id, err)
			}
		}

		return nil
	})
}

// clearWorkDir removes the folders of renders that no process is working on. What it cannot remove stays until the next start.
func (s *Service) clearWorkDir(ctx context.Context) {
	entries, _ := os.ReadDir(s.env.Config.WorkDir())

	for _, entry := range entries {
		if !ident.Valid(entry.Name()) {
			continue
		}

		release, err := s.env.DB.TryLock(ctx, LockName(entry.Name()))
		if err != nil {
			continue
		}

		_ = os.RemoveAll(filepath.Join(s.env.Config.WorkDir(), entry.Name()))

		release()
	}
}

// Rerender queues a file's derivatives to be made again, as after a failure whose cause has been removed.
func (s *Service) Rerender(ctx context.Context, by account.User, id string) (*record.File, error) {
	file, err := core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.File, error) {
		file, _, err := tx.FileToEdit(id)
		if err != nil || file.Preview.State == record.Ready {
			return file, err
		}

		return file, Requeue(tx, file)
	})
	if err != nil {
		return nil, err
	}

	// A file that has previews stays ready, or the public would see an older version meanwhile.
	if file.Preview.State == record.Ready {
		return s.Render(ctx, id, func(*record.File) bool { return true })
	}

	return file, nil
}
