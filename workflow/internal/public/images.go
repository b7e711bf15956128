package public

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"maps"

	"platen/imaging"
	"platen/imaging/iiif"
	"platen/imaging/pyramid"
	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/presentation"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// Picture is an image that the requester may have. None of it has been read yet.
type Picture struct {
	iiif.Plan

	Service string // the address of its image service
	Version string // is another whenever its pixels may be

	s    *Service
	file *record.File
	page int
}

// imageService is one page as it is served to someone.
type imageService struct {
	iiif.Image

	s    *Service
	url  string
	scan scan
	page int
}

// ImageInfo describes the image service of a page of a published item, under its collection's limit.
func (p Public) ImageInfo(ctx context.Context, fileID string, page int) (iiif.Info, error) {
	service, err := p.imageService(ctx, fileID, page)
	if err != nil {
		return iiif.Info{}, err
	}

	return service.info(), nil
}

// Image finds an image of a page of a published item, under its collection's limit.
// It refuses a request that the page cannot meet with an iiif.RequestError.
func (p Public) Image(ctx context.Context, fileID string, page int, request iiif.Request) (*Picture, error) {
	service, err := p.imageService(ctx, fileID, page)
	if err != nil {
		return nil, err
	}

	return service.picture(request)
}

// ImageInfo describes the image service of any page that a user may see, at full resolution.
func (s *Service) ImageInfo(ctx context.Context, by account.User, fileID string, page int) (iiif.Info, error) {
	service, err := s.staffImageService(ctx, by, fileID, page)
	if err != nil {
		return iiif.Info{}, err
	}

	return service.info(), nil
}

// Image finds an image of any page that a user may see, at full resolution.
func (s *Service) Image(ctx context.Context, by account.User, fileID string, page int, request iiif.Request) (*Picture, error) {
	service, err := s.staffImageService(ctx, by, fileID, page)
	if err != nil {
		return nil, err
	}

	return service.picture(request)
}

// Preview returns a page of a file as a JPEG that fits in a box.
func (s *Service) Preview(ctx context.Context, by account.User, fileID string, page int, box image.Point) ([]byte, error) {
	picture, err := s.Image(ctx, by, fileID, page, iiif.Fitted(core.PreviewSide))
	if err != nil {
		return nil, err
	}

	if box.X < picture.Size.X || box.Y < picture.Size.Y {
		picture.Size = pyramid.Fit(picture.Image.Size, box)
	}

	return picture.bytes(ctx)
}

func (p Public) imageService(ctx context.Context, fileID string, page int) (*imageService, error) {
	file, err := p.publicFile(ctx, fileID)
	if err != nil {
		return nil, err
	}

	return p.s.imageServiceOf(ctx, file, page, file.settings.MaxImageSide, p.s.env.URLs.ImageService(fileID, page))
}

func (s *Service) staffImageService(ctx context.Context, by account.User, fileID string, page int) (*imageService, error) {
	file, err := core.View(ctx, s.env, by, func(tx *core.Tx) (scan, error) {
		file, item, err := tx.File(fileID)
		if err != nil {
			return scan{}, err
		}

		return scanOf(tx, file, item)
	})
	if err != nil {
		return nil, err
	}

	return s.imageServiceOf(ctx, file, page, 0, s.env.URLs.StaffImageService(fileID, page))
}

func (s *Service) imageServiceOf(ctx context.Context, file scan, page, maxSide int, url string) (_ *imageService, err error) {
	if page < 1 || page > file.Technical.Pages {
		return nil, core.Fail(core.ErrNotFound, "%s has no page %d; it has %d", file.Name, page, file.Technical.Pages)
	}

	file.File, err = s.withPageSizes(ctx, file.File)
	if err != nil {
		return nil, err
	}

	if file.Preview.State == record.Failed {
		return nil, noPreview(file.File)
	}

	size := file.PageSize(page)

	return &imageService{Image: iiif.Present(image.Pt(size.Width, size.Height), maxSide), s: s, url: url, scan: file, page: page}, nil
}

// withPageSizes returns a file whose pages' sizes are known. A header gives those of an image, but a PDF has to be rendered.
func (s *Service) withPageSizes(ctx context.Context, file *record.File) (*record.File, error) {
	unmeasured := func(f *record.File) bool {
		return f.Technical.MIME == imaging.PDF && f.Preview.State == record.Received
	}
	if !unmeasured(file) {
		return file, nil
	}

	return s.derivatives.Render(ctx, file.ID, unmeasured)
}

func noPreview(file *record.File) error {
	return core.Fail(core.ErrNotFound, "%s has no preview: %s", file.Name, file.Preview.Reason)
}

func (i *imageService) info() iiif.Info {
	fields := record.Fields{}
	maps.Copy(fields, i.scan.settings.Defaults)
	maps.Copy(fields, i.scan.item.Fields)

	return i.Info(i.url, presentation.Rights(fields))
}

func (i *imageService) picture(request iiif.Request) (*Picture, error) {
	plan, err := i.Plan(request)
	if err != nil {
		return nil, err
	}

	// A new limit gives the same address another meaning, so the version comes from the plan.
	version := fmt.Sprintf("%s %v", core.ImageID(i.scan.ID, i.page), plan)

	return &Picture{Plan: plan, Service: i.url, Version: version, s: i.s, file: i.scan.File, page: i.page}, nil
}

// Send passes the image's file to send. Its memory counts against other images until send returns. Pyramids are a
// cache: one that is not there yet, or no longer, is made now.
func (p *Picture) Send(ctx context.Context, send func(file []byte)) error {
	encoded, done, err := p.encodeOrRender(ctx)
	if err != nil {
		return err
	}
	defer done()

	send(encoded)

	return nil
}

// encodeOrRender encodes the image, after making its pyramid if that is missing or damaged.
func (p *Picture) encodeOrRender(ctx context.Context) (encoded []byte, done func(), err error) {
	// It is tried again under the render's lock, because another request may have made the pyramid meanwhile.
	lacksPyramid := func(file *record.File) bool {
		encoded, done, err = p.encodeIfRendered(ctx, file)

		return errors.Is(err, fs.ErrNotExist) || errors.Is(err, pyramid.ErrDamaged)
	}
	if !lacksPyramid(p.file) {
		return encoded, done, err
	}

	rendered, errRendering := p.s.derivatives.Render(ctx, p.file.ID, lacksPyramid)
	if errRendering != nil {
		return nil, nil, errRendering
	}

	if err != nil {
		return p.encodeIfRendered(ctx, rendered)
	}

	return encoded, done, nil
}

func (p *Picture) encodeIfRendered(ctx context.Context, file *record.File) (encoded []byte, done func(), _ error) {
	if file.Preview.State == record.Failed {
		return nil, nil, noPreview(file)
	}

	return p.encode(ctx)
}

// bytes returns the file of an image that is no larger than an access image.
func (p *Picture) bytes(ctx context.Context) (encoded []byte, err error) {
	err = p.Send(ctx, func(file []byte) { encoded = file })

	return encoded, err
}

func (p *Picture) encode(ctx context.Context) (file []byte, done func(), _ error) {
	object, err := p.s.env.Store.Open(ctx, archive.PyramidKey(p.file.ID, p.page))
	if err != nil {
		return nil, nil, fmt.Errorf("opening the pyramid of %s: %w", p.file.Name, err)
	}
	defer func() { _ = object.Close() }()

	opened, err := pyramid.Open(object, object.Size())
	if err != nil {
		return nil, nil, fmt.Errorf("reading the pyramid of %s: %w", p.file.Name, err)
	}

	return p.Draw(ctx, opened, p.s.scaling)
}
