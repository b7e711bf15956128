package workflow

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/gabriel-vasile/mimetype"

	"platen/imaging"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// MaxFileSize is the largest master, in bytes.
const MaxFileSize = 256 << 30

// Upload is a file on its way in.
type Upload struct {
	Body io.Reader
	Size int64 // -1 when it is not known

	// Digests are what the sender says the bytes hash to.
	Digests []record.Checksum
}

// whole returns a file that is read in memory, such as a sheet.
func (u Upload) whole(limit int64) ([]byte, error) {
	const shown = "the file"

	tooLarge := fail(ErrTooLarge, "a file of this kind may have %s; split this one", humanize.IBytes(uint64(limit)))
	if u.Size > limit {
		return nil, tooLarge
	}

	body := newMeter(u.Body, u.Digests)

	switch data, err := io.ReadAll(io.LimitReader(body, limit+1)); {
	case err != nil:
		return nil, body.explain(shown)
	case int64(len(data)) > limit:
		return nil, tooLarge
	default:
		return data, body.check(shown, u.Digests)
	}
}

// staged is bytes that wait in the incoming area.
type staged struct {
	id     string
	size   int64
	sha256 string

	// Examining sets one of these.
	technical *imaging.Technical
	mediaType string

	virusCheck *record.Event // if there was one
}

// stage streams an upload into the incoming area, once. When it fails, nothing is left.
func (s *Service) stage(ctx context.Context, a admission, upload Upload) (*staged, error) {
	if upload.Size > MaxFileSize {
		return nil, fileTooLarge(a.Path)
	}

	stated := slices.Concat(upload.Digests, a.stated)
	body := newMeter(upload.Body, stated)

	// What should be a scan and is none is refused before the rest of it is taken.
	buffered := bufio.NewReaderSize(body, 256<<10)
	if head, _ := buffered.Peek(imaging.HeadSize); body.err == nil && a.isMaster(head) && !imaging.Recognises(head) {
		_, err := imaging.Inspect(bytes.NewReader(head), int64(len(head)), a.Path)

		return nil, asRefusal(err)
	}

	id := ident.New()

	err := s.store.Put(ctx, archive.IncomingKey(id), buffered, upload.Size)
	if body.err != nil {
		err = body.explain(a.Path)
	}

	if err == nil {
		err = body.check(a.Path, stated)
	}

	if err != nil {
		s.discard(ctx, id)

		return nil, err
	}

	return body.staged(id), nil
}

// examine reads the headers of a master, or finds the media type of another file.
func (s *Service) examine(ctx context.Context, a admission, b *staged) error {
	object, err := s.store.Open(ctx, archive.IncomingKey(b.id))
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }()

	if object.Size() != b.size {
		return fmt.Errorf("the store holds %d bytes of %s, and %d were sent to it", object.Size(), a.Path, b.size)
	}

	head := make([]byte, min(b.size, 4*imaging.HeadSize))
	if n, err := object.ReadAt(head, 0); n < len(head) {
		return err
	}

	if !a.isMaster(head[:min(len(head), imaging.HeadSize)]) {
		b.mediaType = mimetype.Detect(head).String()

		return nil
	}

	b.technical, err = imaging.Inspect(object, b.size, a.Path)

	return asRefusal(err)
}

// discard removes staged bytes that nothing refers to.
func (s *Service) discard(ctx context.Context, id string) {
	if err := s.store.Delete(context.WithoutCancel(ctx), archive.IncomingKey(id)); err != nil {
		s.log.Warn("an unused upload could not be removed", "key", archive.IncomingKey(id), "error", err)
	}
}

func asRefusal(err error) error {
	if fault, ok := errors.AsType[*imaging.FileError](err); ok {
		return refuseFile(fault.Kind.Error(), "%s", fault)
	}

	return err
}

func fileTooLarge(shown string) error {
	return WithCode("too-large", nil,
		fail(ErrTooLarge, "%s is larger than the limit of %s for one file", shown, humanize.IBytes(MaxFileSize)))
}
