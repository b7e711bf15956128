package workflow

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io/fs"

	"platen/imaging/pyramid"
	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// Preview returns a page of a file as a JPEG that fits in a box.
func (s *Service) Preview(ctx context.Context, by account.User, fileID string, page int, box image.Point) ([]byte, error) {
	file, err := s.File(ctx, by, fileID)
	if err != nil {
		return nil, err
	}

	return s.pageImage(ctx, file, page, box)
}

// Image returns a page of a published item as a JPEG that fits in a box, and in its collection's limit.
func (p Public) Image(ctx context.Context, fileID string, page int, box image.Point) ([]byte, error) {
	file, settings, err := p.publicFile(ctx, fileID)
	if err != nil {
		return nil, err
	}

	if side := settings.MaxImageSide; side != 0 {
		box = image.Pt(min(box.X, side), min(box.Y, side))
	}

	return p.s.pageImage(ctx, file, page, box)
}

// pageImage cuts an image from a pyramid. Pyramids are a cache: one that is
// not there yet, or no longer, is made now.
func (s *Service) pageImage(ctx context.Context, file *record.File, page int, box image.Point) ([]byte, error) {
	if page < 1 || page > file.Technical.Pages {
		return nil, fail(ErrNotFound, "%s has no page %d; it has %d", file.Name, page, file.Technical.Pages)
	}

	var (
		encoded []byte
		err     error
	)

	missing := func(file *record.File) bool {
		if file.Preview.State == record.Failed {
			err = fail(ErrNotFound, "%s has no preview: %s", file.Name, file.Preview.Reason)

			return false
		}
		encoded, err = s.scale(ctx, archive.PyramidKey(file.ID, page), box)

		return errors.Is(err, fs.ErrNotExist) || errors.Is(err, pyramid.ErrDamaged)
	}

	if missing(file) {
		drawn, errDrawing := s.draw(ctx, file.ID, missing)
		if errDrawing != nil {
			return nil, errDrawing
		}

		if err != nil {
			missing(drawn)
		}
	}

	return encoded, err
}

func (s *Service) scale(ctx context.Context, key string, box image.Point) ([]byte, error) {
	if err := s.scaling.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.scaling.Release(1)

	object, err := s.store.Open(ctx, key)
	if err != nil {
		return nil, err
	}
	defer func() { _ = object.Close() }()

	p, err := pyramid.Open(object, object.Size())
	if err != nil {
		return nil, err
	}

	img, err := p.Scaled(pyramid.Fit(p.Size(), image.Pt(min(box.X, PreviewSide), min(box.Y, PreviewSide))))
	if err != nil {
		return nil, err
	}

	var encoded bytes.Buffer

	err = pyramid.EncodeJPEG(&encoded, img)

	return encoded.Bytes(), err
}
