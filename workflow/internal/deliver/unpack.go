package deliver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/riverqueue/river"

	"platen/ingest"
	"platen/ingest/delivery"
	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

const unpackQueue = "unpack"

// AnnouncementsOf returns the announcements to make for a delivery before its files are sent.
func AnnouncementsOf(d *delivery.Delivery) []Announcement {
	var lines []record.Arrival

	add := func(outcome record.Outcome, omissions []ingest.Omission) {
		for _, omission := range omissions {
			lines = append(lines, record.Arrival{Path: omission.Name, Outcome: outcome, Reason: omission.Reason})
		}
	}

	add(record.Rejected, d.Rejected)
	add(record.Missing, d.Missing)
	add(record.Skipped, d.Skipped)

	for _, file := range d.Files {
		lines = append(lines, record.Arrival{Path: file.Path, Outcome: record.Expected, Size: file.Size, Stated: file.Stated})
	}

	announcements := []Announcement{{Warnings: d.Warnings}}
	for some := range slices.Chunk(lines, MaxAnnounced) {
		announcements = append(announcements, Announcement{Arrivals: some})
	}

	return announcements
}

// deliverAll delivers files that are on this machine, and closes their batch. It returns
// why each refused file was refused. After a failure it can be repeated.
func (s *Service) deliverAll(ctx context.Context, by account.User, batch *record.Batch, d *delivery.Delivery) (refused map[string]string, _ error) {
	for _, announcement := range AnnouncementsOf(d) {
		if _, err := s.Announce(ctx, by, batch.ID, announcement); err != nil {
			return nil, err
		}
	}

	refused = map[string]string{}

	for _, file := range d.Files {
		if err := s.deliverLocal(ctx, by, Destination{Batch: batch.ID, Path: file.Path}, file); core.IsRefusal(err) {
			refused[file.Path] = err.Error()
		} else if err != nil {
			return nil, err
		}
	}

	_, err := s.closeBatch(ctx, by, batch)

	return refused, err
}

func (s *Service) deliverLocal(ctx context.Context, by account.User, to Destination, file delivery.File) error {
	source, err := file.Open(0)
	if err != nil {
		return s.localFault(ctx, by, to, err)
	}
	defer func() { _ = source.Close() }()

	body := &localReader{Reader: source}

	_, err = s.Deliver(ctx, by, core.Edit{}, to, core.Upload{Body: body, Size: file.Size})
	if body.err != nil {
		return s.localFault(ctx, by, to, body.err)
	}

	return err
}

// localFault refuses a file that is faulty itself, such as a damaged entry of a ZIP. A disk that fails is no fault of the file.
func (s *Service) localFault(ctx context.Context, by account.User, to Destination, err error) error {
	if _, failed := errors.AsType[*os.PathError](err); failed || errors.Is(err, delivery.ErrUnreadable) {
		return err
	}

	return s.recordRefusal(ctx, by, to, core.RefuseFile("damaged", "%v", err))
}

// localReader keeps the error of its source.
type localReader struct {
	io.Reader

	err error
}

func (r *localReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}

	return n, err
}

// UnpackJob delivers the files of a batch's package, and closes the batch.
type UnpackJob struct {
	Batch string `json:"batch"`
}

// Kind is the job's stored name.
func (UnpackJob) Kind() string { return "unpack" }

// InsertOpts names the job's queue.
func (UnpackJob) InsertOpts() river.InsertOpts { return river.InsertOpts{Queue: unpackQueue} }

func savePackage(tx *core.Tx, a admission, bytes *staged) error {
	batch, err := tx.Catalog.BatchToChange(a.Batch)
	if err != nil {
		return err
	}

	if batch.Package != nil {
		return core.Fail(core.ErrConflict, "batch %s already has the package %s; deliver %s in a new one", batch.ID, batch.Package.Name, a.Path)
	}

	batch.Package = &record.Package{ID: bytes.id, Name: a.name}
	if err := tx.Catalog.SaveBatch(batch); err != nil {
		return err
	}

	return tx.Enqueue(UnpackJob{Batch: batch.ID})
}

func (s *Service) workUnpack(ctx context.Context, job *river.Job[UnpackJob]) error {
	var by account.User

	batch, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (*record.Batch, error) {
		batch, err := tx.Catalog.Batch(job.Args.Batch)
		if err != nil {
			return nil, err
		}

		by, err = account.Named(tx.Catalog.DB(), batch.Deliverer)

		return batch, err
	})
	if err != nil {
		return fmt.Errorf("reading batch %s to unpack it: %w", job.Args.Batch, err)
	}

	if batch.ClosedAt.IsZero() {
		if err := s.unpack(ctx, by, batch); err != nil {
			return fmt.Errorf("unpacking %s: %w", batch.Package.Name, err)
		}
	}

	if err := s.env.Store.Delete(ctx, archive.IncomingKey(batch.Package.ID)); err != nil {
		return fmt.Errorf("removing the unpacked %s: %w", batch.Package.Name, err)
	}

	return nil
}

func (s *Service) unpack(ctx context.Context, by account.User, batch *record.Batch) error {
	dir, removeDir, err := s.env.NewWorkDir("package-" + batch.ID)
	if err != nil {
		return err
	}
	defer removeDir()

	path := filepath.Join(dir, "package")
	if err := s.env.Store.Fetch(ctx, archive.IncomingKey(batch.Package.ID), path); err != nil {
		return err
	}

	d, err := delivery.OpenWith(path, delivery.Options{Name: batch.Package.Name})
	if errors.Is(err, delivery.ErrUnreadable) {
		return err
	}

	if err != nil {
		d = &delivery.Delivery{Rejected: []ingest.Omission{{Name: batch.Package.Name, Reason: err.Error()}}}
	}
	defer func() { _ = d.Close() }()

	if err := s.declare(ctx, batch.ID, d.Declared); err != nil {
		return err
	}

	_, err = s.deliverAll(ctx, by, batch, d)

	return err
}

// declare gives a batch the values that its package states, where its sender stated none.
func (s *Service) declare(ctx context.Context, id string, declared record.Declared) error {
	_, err := s.batches.Change(ctx, core.System(), core.Edit{}, id, func(tx *core.Tx, b *record.Batch) error {
		if checked, err := batch.CheckDeclared(declared); err == nil {
			b.Declared = b.Or(checked)
		}

		return tx.Catalog.SaveBatch(b)
	})

	return err
}
