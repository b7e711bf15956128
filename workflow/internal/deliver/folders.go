package deliver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"platen/ingest"
	"platen/ingest/delivery"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

// Plan is an open batch, and the files that its sender has still to send.
type Plan struct {
	Batch  string
	Wanted []delivery.File
}

// PlanFolder opens or continues the batch of a folder that is still on its
// sender's machine, and announces its files with what its lists and bags state.
func (s *Service) PlanFolder(ctx context.Context, by account.User, terms record.Batch, files []delivery.Remote) (plan Plan, _ error) {
	d, err := delivery.OpenRemote(terms.Name, files)
	if err != nil {
		return plan, core.RefuseFile("damaged", "%v", err)
	}

	terms.Declared = terms.Or(d.Declared)

	opened, err := s.batches.OpenBatch(ctx, by, terms)
	if err != nil {
		return plan, err
	}

	plan.Batch = opened.Batch.ID

	for _, announcement := range AnnouncementsOf(d) {
		if _, err := s.Announce(ctx, by, plan.Batch, announcement); err != nil {
			return plan, err
		}
	}

	lines, err := core.View(ctx, s.env, by, func(tx *core.Tx) ([]record.Arrival, error) { return tx.Catalog.Arrivals(plan.Batch, record.Expected) })
	if err != nil {
		return plan, err
	}

	expected := make(map[string]bool, len(lines))
	for _, line := range lines {
		expected[line.Path] = true
	}

	for _, file := range d.Files {
		if expected[file.Path] {
			plan.Wanted = append(plan.Wanted, file)
		}
	}

	return plan, nil
}

// Stream gives the files of a delivery one after another, and then io.EOF.
type Stream func() (path string, body io.Reader, err error)

// DeliverStream delivers a folder, some files or one ZIP as one closed batch, and returns its id. The files wait in the
// work folder until all have come, because a checksum list may come last.
func (s *Service) DeliverStream(ctx context.Context, by account.User, terms record.Batch, next Stream) (string, error) {
	err := core.Check(ctx, s.env, by, func(tx *core.Tx) error {
		if err := tx.CheckNamedCollection(account.Deliver, terms.Collection); err != nil {
			return err
		}

		return core.Refuse(batch.RefusalSummary, batch.CheckTerms(&terms))
	})
	if err != nil {
		return "", err
	}

	dir, removeDir, err := s.env.NewWorkDir("stream-" + ident.New())
	if err != nil {
		return "", err
	}
	defer removeDir()

	source, misnamed, err := spool(dir, next)
	if err != nil {
		return "", err
	}

	var options delivery.Options

	if source == dir {
		options.Name = terms.Name
	} else {
		terms.Name = cmp.Or(terms.Name, filepath.Base(source))
	}

	d, err := delivery.OpenWith(source, options)
	if err != nil {
		return "", core.RefuseFile("damaged", "%v", err)
	}
	defer func() { _ = d.Close() }()

	d.Rejected = append(d.Rejected, misnamed...)
	terms.Declared = terms.Or(d.Declared)

	opened, err := s.batches.OpenBatch(ctx, by, terms)
	if err != nil {
		return "", err
	}

	if _, err := s.deliverAll(context.WithoutCancel(ctx), by, opened.Batch, d); err != nil {
		return "", err
	}

	return opened.Batch.ID, nil
}

// spool writes a stream into a folder. It returns that folder, or the one file if it came alone.
func spool(dir string, next Stream) (source string, misnamed []ingest.Omission, _ error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return "", nil, fmt.Errorf("opening the work folder: %w", err)
	}
	defer func() { _ = root.Close() }()

	for {
		name, body, err := next()

		switch {
		case errors.Is(err, io.EOF) && source == "":
			return "", nil, core.RefuseFile("empty", "No file that can be kept was chosen.")
		case errors.Is(err, io.EOF):
			return source, misnamed, nil
		case err != nil:
			return "", nil, err
		}

		if _, _, err := ingest.Place(name); err != nil {
			misnamed = append(misnamed, ingest.Omission{Name: name, Reason: name + " " + err.Error()})

			continue
		}

		err = spoolFile(root, name, body)

		switch {
		case errors.Is(err, fs.ErrExist):
			misnamed = append(misnamed, ingest.Omission{Name: name, Reason: name + " is the name of two files; rename one"})
		case err != nil:
			return "", nil, err
		case source == "" && path.Base(name) == name:
			source = filepath.Join(dir, name)
		default:
			source = dir
		}
	}
}

func spoolFile(root *os.Root, name string, body io.Reader) error {
	if err := root.MkdirAll(path.Dir(name), 0o700); err != nil {
		return err
	}

	file, err := root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}

	size, err := io.Copy(file, io.LimitReader(body, core.MaxFileSize+1))
	if size > core.MaxFileSize {
		err = core.FileTooLarge(name)
	}

	return errors.Join(err, file.Close())
}
