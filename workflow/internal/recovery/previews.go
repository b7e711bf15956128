package recovery

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"platen/imaging"
	"platen/imaging/check"
	"platen/imaging/pyramid"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// recoverPreviews recovers the state of each file's previews, which the archive does not record.
func (r *rebuilder) recoverPreviews(ctx context.Context, l *archive.Loaded) (err error) {
	failures := map[string]string{}

	for _, event := range l.Events {
		if event.Type == record.EventPreviewFailed {
			failures[event.File] = event.Detail
		}
	}

	for _, file := range l.Files {
		finished, known := r.batches[file.Follows]

		file.Preview, err = r.previewFromPyramids(ctx, file, file.Follows != "" && (!known || !finished))
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, pyramid.ErrDamaged) {
			file.Preview, err = r.newPreview(ctx, file, failures[file.ID])
		}

		if err != nil {
			return err
		}
	}

	return nil
}

func (r *rebuilder) previewFromPyramids(ctx context.Context, file *record.File, stillChecked bool) (record.Preview, error) {
	preview := record.Preview{State: record.Ready}

	for page := 1; page <= file.Technical.Pages; page++ {
		if err := r.addPage(ctx, &preview, archive.PyramidKey(file.ID, page), stillChecked); err != nil {
			return preview, fmt.Errorf("reading the pyramid of %s: %w", file.Name, err)
		}
	}

	return preview, nil
}

// addPage adds a pyramid's size to a preview, and withLook also what the checks need of its pixels.
func (r *rebuilder) addPage(ctx context.Context, preview *record.Preview, key string, withLook bool) error {
	object, err := r.env.Store.Open(ctx, key)
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }()

	p, err := pyramid.Open(object, object.Size())
	if err != nil {
		return err
	}

	preview.Pages = append(preview.Pages, record.Size{Width: p.Size().X, Height: p.Size().Y})

	if !withLook {
		return nil
	}

	look, err := check.LookAt(p)
	if err != nil {
		return err
	}

	preview.Looks = append(preview.Looks, look)

	return nil
}

// newPreview leaves the rendering to a job, unless an export would differ meanwhile: a PDF has no page sizes until it
// is rendered, and which version of a page is public depends on it.
func (r *rebuilder) newPreview(ctx context.Context, file *record.File, failure string) (record.Preview, error) {
	if failure != "" {
		return record.Preview{State: record.Failed, Reason: strings.TrimPrefix(failure, file.Name+": ")}, nil
	}

	later := record.Preview{State: record.Received}
	if file.Technical.MIME != imaging.PDF && file.Version == 1 && file.Standing != record.Replaced {
		return later, nil
	}

	preview, err := r.derivatives.MakePreview(ctx, file)
	if errors.Is(err, fs.ErrNotExist) {
		return later, nil // the audit will tell
	}

	return preview, err
}
