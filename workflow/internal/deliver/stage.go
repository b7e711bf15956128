package deliver

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gabriel-vasile/mimetype"

	"platen/imaging"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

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

func stagedFrom(id string, body *core.DigestReader) *staged {
	return &staged{id: id, size: body.Size(), sha256: body.SHA256()}
}

// stage streams an upload into the incoming area, once. When it fails, nothing is left.
func stage(ctx context.Context, env *core.Env, a admission, upload core.Upload) (*staged, error) {
	if upload.Size > core.MaxFileSize {
		return nil, core.FileTooLarge(a.Path)
	}

	stated := slices.Concat(upload.Digests, a.stated)
	body := core.NewDigestReader(upload.Body, stated)

	// A file that is named as a scan and is not one is refused before the rest of it is read.
	buffered := bufio.NewReaderSize(body, 256<<10)
	if head, _ := buffered.Peek(imaging.HeadSize); body.Err == nil && a.isMaster(head) && !imaging.Recognises(head) {
		_, err := imaging.Inspect(bytes.NewReader(head), int64(len(head)), a.Path)

		return nil, asRefusal(err)
	}

	id := ident.New()

	err := env.Store.Put(ctx, archive.IncomingKey(id), buffered, upload.Size)

	switch {
	case body.Err != nil:
		err = body.ReadError(a.Path)
	case err != nil:
		err = fmt.Errorf("storing %s: %w", a.Path, err)
	default:
		err = body.Check(a.Path, stated)
	}

	if err != nil {
		env.DiscardIncoming(ctx, id)

		return nil, err
	}

	return stagedFrom(id, body), nil
}

// examine reads the headers of a master, or finds the media type of another file.
func examine(ctx context.Context, env *core.Env, a admission, b *staged) error {
	object, err := env.Store.Open(ctx, archive.IncomingKey(b.id))
	if err != nil {
		return fmt.Errorf("reading %s back from the store: %w", a.Path, err)
	}
	defer func() { _ = object.Close() }()

	if object.Size() != b.size {
		return fmt.Errorf("the store holds %d bytes of %s, and %d were sent to it", object.Size(), a.Path, b.size)
	}

	head := make([]byte, min(b.size, 4*imaging.HeadSize))
	if n, err := object.ReadAt(head, 0); n < len(head) {
		return fmt.Errorf("reading the start of %s from the store: %w", a.Path, err)
	}

	if !a.isMaster(head[:min(len(head), imaging.HeadSize)]) {
		b.mediaType = mimetype.Detect(head).String()

		return nil
	}

	b.technical, err = imaging.Inspect(object, b.size, a.Path)

	return asRefusal(err)
}

func asRefusal(err error) error {
	if fault, ok := errors.AsType[*imaging.FileError](err); ok {
		return core.RefuseFile(fault.Kind.Error(), "%s", fault)
	}

	return err
}

// fromLists keeps the checksums that a list stated, and leaves out the digests that only protected the transfer.
func fromLists(stated []record.Checksum) []record.Checksum {
	return slices.DeleteFunc(slices.Clone(stated), func(c record.Checksum) bool { return c.Source == "" })
}
