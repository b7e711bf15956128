package render

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"

	"platen/imaging"
)

// A master of several pages is rendered from excerpts if it has more pages or bytes than this.
const (
	fewPages = 16
	fewBytes = 32 << 20
)

// useExcerpts keeps the master open for them until the result is called.
func (j *job) useExcerpts() (end func()) {
	master, err := os.Open(j.master)
	if err != nil {
		return func() {}
	}

	if info, err := master.Stat(); err == nil {
		pages, isLarge := len(j.technical.Rasters()), j.technical.MIME == imaging.PDF && info.Size() > fewBytes
		if pages > fewPages || pages > 1 && isLarge {
			j.excerpt, _ = imaging.NewExcerpter(io.NewSectionReader(master, 0, info.Size()), j.technical.MIME)
		}
	}

	return func() { _ = master.Close() }
}

// fromExcerpt is direct for a page that has been made a file of its own.
func (j *job) fromExcerpt(_ context.Context, _ int, r *imaging.Raster) (input, error) {
	name := "page" + filepath.Ext(j.master)

	file, err := os.Create(filepath.Join(j.dir, name))
	if err != nil {
		return input{}, err
	}

	defer func() { _ = file.Close() }()

	buffered := bufio.NewWriterSize(file, 64<<10)
	if err := j.excerpt(buffered, r); err != nil {
		return input{}, err
	}

	if err := buffered.Flush(); err != nil {
		return input{}, err
	}

	if err := file.Close(); err != nil {
		return input{}, err
	}

	return j.inputOf(name, 0, r)
}
