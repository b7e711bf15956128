package workflow

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"sync"

	"github.com/dustin/go-humanize"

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

	// Digests are what the sender says the bytes hash to, by algorithm:
	// "sha-256" or "sha-512".
	Digests map[string][]byte
}

func (u Upload) metered() *meter {
	m := &meter{r: u.Body, hashes: map[string]hash.Hash{"sha-256": sha256.New()}}
	if u.Digests["sha-512"] != nil {
		m.hashes["sha-512"] = sha512.New()
	}

	return m
}

// whole returns a file that is read in memory, such as a sheet.
func (u Upload) whole(limit int64) ([]byte, error) {
	const shown = "the file"

	tooLarge := fail(ErrTooLarge, "a file of this kind may have %s; split this one", humanize.IBytes(uint64(limit)))
	if u.Size > limit {
		return nil, tooLarge
	}

	body := u.metered()

	switch data, err := io.ReadAll(io.LimitReader(body, limit+1)); {
	case err != nil:
		return nil, body.explain(shown)
	case int64(len(data)) > limit:
		return nil, tooLarge
	default:
		return data, body.check(shown, u.Digests)
	}
}

// stage streams an upload into the incoming area, once, and reads its headers.
// When it fails, nothing is left. shown is the name to use in messages.
func (s *Service) stage(ctx context.Context, shown string, upload Upload) (*record.File, error) {
	if upload.Size > MaxFileSize {
		return nil, fileTooLarge(shown)
	}

	body := upload.metered()

	// What is not a scan is refused before the rest of it is taken.
	buffered := bufio.NewReaderSize(body, 256<<10)
	if head, _ := buffered.Peek(imaging.HeadSize); body.err == nil && !imaging.Recognises(head) {
		_, err := imaging.Inspect(bytes.NewReader(head), int64(len(head)), shown)

		return nil, asRefusal(err)
	}

	file := &record.File{ID: ident.New(), Standing: record.Current, Preview: record.Preview{State: record.Received}}
	file.Location = archive.IncomingKey(file.ID)

	err := s.store.Put(ctx, file.Location, buffered, upload.Size)
	if body.err != nil {
		err = body.explain(shown)
	}

	if err == nil {
		file.Size, file.SHA256 = body.size, hex.EncodeToString(body.hashes["sha-256"].Sum(nil))
		err = body.check(shown, upload.Digests)
	}

	if err == nil {
		err = s.characterise(ctx, shown, file)
	}

	if err != nil {
		s.discard(ctx, file)

		return nil, err
	}

	return file, nil
}

func (s *Service) characterise(ctx context.Context, shown string, file *record.File) error {
	object, err := s.store.Open(ctx, file.Location)
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }()

	if object.Size() != file.Size {
		return fmt.Errorf("the store holds %d bytes of %s, and %d were sent to it", object.Size(), shown, file.Size)
	}

	technical, err := imaging.Inspect(object, file.Size, shown)
	if err != nil {
		return asRefusal(err)
	}
	file.Technical = *technical

	return nil
}

// discard removes staged bytes that no file refers to.
func (s *Service) discard(ctx context.Context, file *record.File) {
	if err := s.store.Delete(context.WithoutCancel(ctx), archive.IncomingKey(file.ID)); err != nil {
		s.log.Warn("an unused upload could not be removed", "key", archive.IncomingKey(file.ID), "error", err)
	}
}

func asRefusal(err error) error {
	if fault, ok := errors.AsType[*imaging.FileError](err); ok {
		return refuseFile(fault.Kind.Error(), "%s", fault)
	}

	return err
}

func fileTooLarge(shown string) error {
	return fail(ErrTooLarge, "%s is larger than the limit of %s for one file", shown, humanize.IBytes(MaxFileSize))
}

// meter hashes and counts what passes, and remembers why its source failed.
type meter struct {
	r      io.Reader
	hashes map[string]hash.Hash
	size   int64
	err    error
}

func (m *meter) Read(p []byte) (int, error) {
	if m.err != nil {
		return 0, m.err
	}

	n, err := m.r.Read(p)
	for _, h := range m.hashes {
		h.Write(p[:n])
	}

	if m.size += int64(n); m.size > MaxFileSize {
		err = ErrTooLarge
	}

	if err != nil && !errors.Is(err, io.EOF) {
		m.err = err
	}

	return n, err
}

func (m *meter) explain(shown string) error {
	if errors.Is(m.err, ErrTooLarge) {
		return fileTooLarge(shown)
	}

	return refuseFile("interrupted", "%s broke off after %s; send it again", shown, humanize.Bytes(uint64(m.size)))
}

func (m *meter) check(shown string, stated map[string][]byte) error {
	for algorithm, h := range m.hashes {
		if want := stated[algorithm]; want != nil && !bytes.Equal(want, h.Sum(nil)) {
			return refuseFile("digest-mismatch", "%s changed on the way: its %s digest is %x, and the sender stated %x; send it again",
				shown, algorithm, h.Sum(nil), want)
		}
	}

	return nil
}

// receiving counts the uploads that this process is taking for each item. An
// item is not archived between two of them, however long one takes.
type receiving struct {
	mu    sync.Mutex
	items map[string]int
}

func (r *receiving) begin(itemID string) (end func()) {
	r.add(itemID, 1)

	return func() { r.add(itemID, -1) }
}

// add changes an item's count and returns it.
func (r *receiving) add(itemID string, n int) int {
	r.mu.Lock()
	defer r.mu.Unlock()

	if r.items == nil {
		r.items = map[string]int{}
	}

	if r.items[itemID] += n; r.items[itemID] == 0 {
		delete(r.items, itemID)
	}

	return r.items[itemID]
}

func (r *receiving) busy(itemID string) bool { return r.add(itemID, 0) > 0 }
