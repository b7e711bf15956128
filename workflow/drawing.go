package workflow

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"sync"

	"github.com/riverqueue/river"

	"platen/imaging/render"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/record"
)

const drawQueue = "draw"

// drawJob makes the pyramids of one file.
type drawJob struct {
	File string `json:"file"`
}

func (drawJob) Kind() string { return "draw" }

func (drawJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: drawQueue} }

func (s *Service) workDraw(ctx context.Context, job *river.Job[drawJob]) error {
	_, err := s.draw(ctx, job.Args.File, func(file *record.File) bool { return file.Preview.State == record.Received })

	return unlessNotFound(err) // it has been purged
}

func (s *session) redraw(file *record.File) error {
	if file.Preview = (record.Preview{State: record.Received}); file.Item != "" {
		s.touch(record.SubjectOfItem(file.Item))
	}

	if err := s.tx.SetPreview(file.ID, file.Preview); err != nil {
		return err
	}

	if err := s.checkAgain(file.Follows); err != nil {
		return err
	}

	return s.queue.Add(s.tx.DB(), drawJob{File: file.ID})
}

// draw makes a file's pyramids if they are still needed when its turn comes,
// and returns the file as it then is.
func (s *Service) draw(ctx context.Context, id string, needed func(*record.File) bool) (*record.File, error) {
	if err := s.drawing.Acquire(ctx, 1); err != nil {
		return nil, err
	}

	passTurn := sync.OnceFunc(func() { s.drawing.Release(1) })
	defer passTurn()

	release, err := s.db.Lock(ctx, drawLock(id))
	if err != nil {
		return nil, err
	}
	defer release()

	file, err := s.File(ctx, system(), id)
	if err != nil || !needed(file) {
		return file, err
	}

	if file.Preview, err = s.tryDrawing(ctx, file); err != nil {
		return nil, err
	}
	passTurn()

	return update(ctx, s, system(), Edit{}, func(s *session) (*record.File, error) { return file, s.enterPreview(file) })
}

// tryDrawing takes a file that cannot be drawn for an outcome, not an error.
func (s *Service) tryDrawing(ctx context.Context, file *record.File) (record.Preview, error) {
	preview, err := s.makePyramids(ctx, file)
	if failure, ok := errors.AsType[*render.Failure](err); ok {
		preview = record.Preview{State: record.Failed, Reason: failure.Error(), NeedsLibvips: errors.Is(err, render.ErrNeedsLibvips)}
		err = s.store.DeleteAll(ctx, archive.DerivativesKey(file.ID))
	}

	return preview, err
}

func drawLock(fileID string) string { return "draw " + fileID }

func (s *Service) makePyramids(ctx context.Context, file *record.File) (record.Preview, error) {
	preview := record.Preview{State: record.Ready}

	dir, err := filepath.Abs(filepath.Join(s.config.WorkDir(), file.ID))
	if err != nil {
		return preview, err
	}

	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o700)); err != nil {
		return preview, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	master := filepath.Join(dir, "master")
	if err := s.atLocation(ctx, file.ID, file.Location, func(key string) error { return s.store.Fetch(ctx, key, master) }); err != nil {
		return preview, err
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
		return err
	}
	defer func() { _ = file.Close() }()

	info, err := file.Stat()
	if err != nil {
		return err
	}

	return s.store.Put(ctx, key, file, info.Size())
}

// enterPreview stores the outcome. A failure may mean that the master is
// damaged, so it is part of the item's history; a lack of libvips is not.
func (s *session) enterPreview(file *record.File) error {
	item, err := s.tx.Item(file.Item)
	if err != nil || item.Status == record.Purged {
		return err
	}

	// A rescan takes its page's place in public once it is drawn.
	if err := s.touchPage(item, file.Name); err != nil {
		return err
	}

	if err := s.tx.SetPreview(file.ID, file.Preview); err != nil {
		return err
	}

	if err := s.checkIfLast(file); err != nil || file.Preview.State != record.Failed || file.Preview.NeedsLibvips {
		return err
	}

	event := record.Event{Type: record.EventPreviewFailed, File: file.ID, Detail: file.Name + ": " + file.Preview.Reason}

	return s.noteUntil(item.Subject(), event, s.settle)
}

// resumeDrawing clears what a crash has left in the work folder, and once
// libvips is there, queues the files that were waiting for it.
func (s *Service) resumeDrawing(ctx context.Context) error {
	left, _ := os.ReadDir(s.config.WorkDir())
	for _, entry := range left {
		if !ident.Valid(entry.Name()) {
			continue
		}

		if release, err := s.db.TryLock(ctx, drawLock(entry.Name())); err == nil {
			_ = os.RemoveAll(filepath.Join(s.config.WorkDir(), entry.Name()))

			release()
		}
	}

	if s.renderer.Vips == "" {
		s.log.Warn("libvips is not installed: only simple TIFF, JPEG and PNG files get previews; run `platen doctor`")

		return nil
	}

	_, err := update(ctx, s, system(), Edit{}, func(s *session) ([]string, error) {
		waiting, err := s.tx.FilesNeedingLibvips()

		for _, id := range waiting {
			if err == nil {
				err = s.redraw(&record.File{ID: id})
			}
		}

		return waiting, err
	})

	return err
}
