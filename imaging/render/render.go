// Package render turns the pages of a master into pyramids.
//
// libvips does the work in a child process with a time and a memory limit, so
// a file that makes it hang or crash costs one preview and nothing else.
package render

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"platen/imaging"
	"platen/imaging/check"
	"platen/imaging/pyramid"
)

// Default limits of the programs that render one page.
const (
	DefaultTimeout = 10 * time.Minute
	DefaultMemory  = 4 << 30
)

// Engines, as a Page names them.
const (
	Libvips = "libvips"
	Builtin = "builtin"
)

// ErrNeedsLibvips is the cause of a Failure that installing libvips would remove.
var ErrNeedsLibvips = errors.New("preview needs libvips")

// Failure means that a page cannot be rendered. Any other error from this package is about the machine, and a later
// attempt may succeed.
type Failure struct {
	Page  int
	Cause error
}

func (f *Failure) Error() string { return fmt.Sprintf("page %d cannot be drawn: %v", f.Page, f.Cause) }

func (f *Failure) Unwrap() error { return f.Cause }

// Renderer holds the paths of the programs to use, "" for one that is absent,
// and their limits.
type Renderer struct {
	Vips, TIFF2RGBA, OpjDecompress string

	Residents *Residents // nil to start the vips command for each operation

	Timeout time.Duration // for one page
	Memory  uint64        // bytes for one process; enforced on Linux
}

// Find returns a Renderer with the programs that are on the PATH.
func Find() Renderer {
	find := func(name string) string {
		path, _ := exec.LookPath(name)

		return path
	}

	return Renderer{
		Vips: find("vips"), TIFF2RGBA: find("tiff2rgba"), OpjDecompress: find("opj_decompress"),
		Residents: residentsFor(find("vips")), Timeout: DefaultTimeout, Memory: DefaultMemory,
	}
}

// Page is a finished pyramid. Its file lasts until the callback of Render returns.
type Page struct {
	Number int // from 1
	Path   string
	Size   image.Point
	Engine string
	Look   check.Look
}

// job is the rendering of one master.
type job struct {
	Renderer

	master    string
	dir       string
	technical *imaging.Technical
	complaint string            // the first of a program that drew the present page all the same
	converted string            // the master as a fallback program has rewritten it
	excerpt   imaging.Excerpter // nil when pages are drawn from the master itself
	uncapped  bool              // libtiff has met its cap on memory, which is now lifted
}

// Render renders each page of the master in turn and passes it to done. It keeps its working files in the master's
// folder, and may rename the master there.
func (r Renderer) Render(ctx context.Context, master string, done func(Page) error) error {
	j := &job{Renderer: r, dir: filepath.Dir(master)}
	if err := j.open(master); err != nil {
		return err
	}
	defer j.useExcerpts()()

	for i, raster := range j.technical.Rasters() {
		page := Page{Number: i + 1, Path: filepath.Join(j.dir, "pyramid.tif")}
		if err := j.render(ctx, &page, &raster); err != nil {
			return err
		}

		if err := done(page); err != nil {
			return err
		}
	}

	return nil
}

// open inspects the master and gives it the extension of its content, by
// which some programs choose their reader.
func inspectFile(path string) (*imaging.Technical, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}

	defer func() { _ = file.Close() }()

	info, err := file.Stat()
	if err != nil {
		return nil, err
	}

	return imaging.Inspect(file, info.Size(), "the master")
}

func (j *job) open(master string) (err error) {
	j.technical, err = inspectFile(master)
	if fault, ok := errors.AsType[*imaging.FileError](err); ok {
		return &Failure{Page: 1, Cause: fault}
	}
	if err != nil {
		return err
	}

	extension := map[string]string{
		imaging.TIFF: ".tif", imaging.JPEG: ".jpg", imaging.JP2: ".jp2", imaging.PNG: ".png", imaging.PDF: ".pdf",
	}[j.technical.MIME]
	if j.technical.FormatVersion == "codestream" {
		extension = ".j2k"
	}

	j.master = filepath.Join(j.dir, "input"+extension)

	return os.Rename(master, j.master)
}

func (j *job) render(ctx context.Context, page *Page, raster *imaging.Raster) error {
	limited, cancel := context.WithTimeout(ctx, j.Timeout)
	defer cancel()

	err := j.renderAndExamine(limited, page, raster)

	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case limited.Err() != nil:
		return &Failure{Page: page.Number, Cause: fmt.Errorf("the renderer took more than %s", j.Timeout)}
	case isMachineFault(err):
		return err
	default:
		return &Failure{Page: page.Number, Cause: err}
	}
}

func (j *job) renderAndExamine(ctx context.Context, page *Page, raster *imaging.Raster) (err error) {
	j.complaint, err = j.verify(ctx, raster)
	if err != nil {
		return err
	}

	if j.Vips != "" {
		page.Engine = Libvips
		err = j.renderWithVips(ctx, page, raster)
	} else {
		page.Engine = Builtin
		err = j.renderBuiltin(page, raster)
	}
	if err != nil {
		return err
	}

	err = page.examine()
	page.Look.Complaint = j.complaint

	return err
}

// verify looks for the damage that decoders render without an error.
func (j *job) verify(ctx context.Context, raster *imaging.Raster) (doubt string, err error) {
	master, err := os.Open(j.master)
	if err != nil {
		return "", err
	}
	defer func() { _ = master.Close() }()

	info, err := master.Stat()
	if err != nil {
		return "", err
	}

	return imaging.VerifyPage(ctx, io.NewSectionReader(master, 0, info.Size()), j.technical.MIME, raster)
}

func isMachineFault(err error) bool {
	_, isFileSystem := errors.AsType[*os.PathError](err)

	return isFileSystem || errors.Is(err, errDiskFull)
}

// examine reads the pyramid back, for its size and its look.
func (page *Page) examine() error {
	file, err := os.Open(page.Path)
	if err != nil {
		return errors.New("the renderer wrote no image")
	}
	defer func() { _ = file.Close() }()

	info, err := file.Stat()
	if err != nil {
		return err
	}

	// libvips reports success when the disk fills while it gathers the levels.
	p, err := pyramid.Open(file, info.Size())
	if err != nil {
		return fmt.Errorf("%w (%w)", errDiskFull, err)
	}

	if err := p.CheckWhole(); err != nil {
		return fmt.Errorf("%w (%w)", errDiskFull, err)
	}

	page.Size = p.Size()
	page.Look, err = check.LookAt(p)

	return err
}
