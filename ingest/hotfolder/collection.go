package hotfolder

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"platen/ingest"
	"platen/ingest/bagit"
	"platen/ingest/delivery"
)

var errChanged = errors.New("changed just before it was delivered")

// collection is one sweep of one collection's folder.
type collection struct {
	*Folder

	id, path string
	root     *os.Root // all that is written or removed goes through it, so that no link leads outside
	watches  map[string]*watch
	isBag    bool // a bag's contents were copied straight into the folder
}

// submission is the entries that make one delivery, and what became of them.
type submission struct {
	entries   []*watch
	isPackage bool // the first entry is a ZIP or a bag, and any others are its sidecars

	delivery *delivery.Delivery
	result   Result
	refusal  error // of the whole
}

func (c *collection) sweep(ctx context.Context) (err error) {
	c.root, err = os.OpenRoot(c.path)
	if err != nil {
		return err
	}
	defer func() { _ = c.root.Close() }()

	started := time.Now()

	watches, err := c.observe()
	if err != nil {
		return err
	}

	var (
		loose    []*watch
		held     []*submission
		failures []error
	)

	for _, group := range c.ready(watches, started) {
		packages, rest := c.split(group)

		switch err := c.deliver(ctx, packages...); {
		case err != nil:
			failures = append(failures, c.leave(err, group))
		case len(rest) == 0:
			failures = append(failures, c.clear(packages...))
		default:
			// A list among the rest may name these, and would miss them if they were gone.
			loose = append(loose, rest...)
			held = append(held, packages...)
		}
	}

	if len(loose) > 0 {
		failures = append(failures, c.deliverLoose(ctx, &submission{entries: loose}, held))
	}

	return errors.Join(failures...)
}

func (c *collection) deliverLoose(ctx context.Context, loose *submission, held []*submission) error {
	if err := c.deliver(ctx, loose); err != nil {
		entries := slices.Clone(loose.entries)
		for _, p := range held {
			entries = append(entries, p.entries...)
		}

		return c.leave(err, entries)
	}

	return c.clear(append(held, loose)...)
}

// observe brings the watches up to date, and returns those that hold files.
func (c *collection) observe() ([]*watch, error) {
	entries, err := os.ReadDir(c.path)
	if err != nil {
		return nil, err
	}

	var watches []*watch

	earlier := c.watches
	c.watches = map[string]*watch{}

	for _, entry := range entries {
		name := entry.Name()
		if name == RefusedFolder || name == ReceiptsFolder || name == NoteFile {
			continue
		}

		now, w := takeSnapshot(c.path, name), earlier[name]
		if w == nil || !w.equal(now) {
			w = &watch{name: name, since: time.Now()}
		}

		w.snapshot = now
		if len(w.files) > 0 {
			c.watches[name] = w
			watches = append(watches, w)
		}
	}

	return watches, nil
}

// ready returns the groups of entries that have finished arriving.
func (c *collection) ready(watches []*watch, now time.Time) [][]*watch {
	changing := func(w *watch) bool { return c.Quiet > 0 && now.Sub(w.since) < c.Quiet }
	waiting := func(w *watch) bool { return changing(w) || w.arriving != "" || now.Before(w.retry) }

	var names []string

	for _, w := range watches {
		names = append(names, w.name)
		if w.isFolder() {
			names[len(names)-1] += "/"
		}

		if w.arriving != "" && !changing(w) && !w.reported {
			w.reported = true
			c.log().Warn("a delivery in the hot folder waits for a file with a temporary name", "collection", c.id, "name", w.arriving)
		}
	}

	if !slices.ContainsFunc(watches, func(w *watch) bool { return !waiting(w) }) {
		return nil
	}

	groups := [][]*watch{watches}
	c.isBag = len(bagit.Find(names)) > 0
	if !c.isBag {
		groups = tie(c.root, watches)
	}

	// A sheet goes last, so that the items which it describes are there.
	anyChanging := slices.ContainsFunc(watches, changing)

	return slices.DeleteFunc(groups, func(group []*watch) bool {
		return slices.ContainsFunc(group, waiting) || (anyChanging && len(group) == 1 && ingest.IsMetadataSheet(group[0].name))
	})
}

// split takes each ZIP and bag out of a group.
func (c *collection) split(group []*watch) (packages []*submission, rest []*watch) {
	for _, w := range group {
		if !c.isBag && delivery.IsPackage(filepath.Join(c.path, w.name)) {
			packages = append(packages, &submission{entries: []*watch{w}, isPackage: true})
		} else {
			rest = append(rest, w)
		}
	}

	for _, p := range packages {
		var sidecars []*watch

		sidecars, rest = takeSidecars(p.entries[0], rest)
		p.entries = append(p.entries, sidecars...)
	}

	return packages, rest
}

// deliver delivers each submission. After an error they must all stay.
func (c *collection) deliver(ctx context.Context, submissions ...*submission) error {
	for _, p := range submissions {
		if err := ctx.Err(); err != nil {
			return err
		}

		source, err := c.open(p)
		if err != nil {
			return err
		}

		if p.refusal != nil {
			continue
		}

		if len(p.delivery.Files) > 0 {
			p.result, err = c.Deliver(ctx, c.id, p.delivery, source)
		}
		_ = p.delivery.Close()

		if errors.Is(err, ErrRefused) {
			p.refusal = err
		} else if err != nil {
			return err
		}
	}

	return nil
}

// open gives a submission its delivery, or its refusal.
func (c *collection) open(p *submission) (source string, err error) {
	var options delivery.Options

	source = c.path
	if p.isPackage {
		source = filepath.Join(c.path, p.entries[0].name)
	} else {
		for _, w := range p.entries {
			options.Only = append(options.Only, w.name)
		}
	}

	p.delivery, p.refusal = delivery.OpenWith(source, options)

	// Hours may have passed since the snapshot, while other deliveries went.
	if i := slices.IndexFunc(p.entries, func(w *watch) bool { return !w.equal(takeSnapshot(c.path, w.name)) }); i >= 0 {
		err = fmt.Errorf("%s %w", p.entries[i].name, errChanged)
	} else if errors.Is(p.refusal, delivery.ErrUnreadable) {
		err = p.refusal
	}

	if err != nil && p.delivery != nil {
		_ = p.delivery.Close()
	}

	return source, err
}

// leave keeps entries for a later try.
func (c *collection) leave(cause error, entries []*watch) error {
	if errors.Is(cause, errChanged) {
		return nil
	}

	for _, w := range entries {
		w.postpone()
	}

	if !errors.Is(cause, ErrUnknownCollection) {
		return cause
	}

	note := fmt.Sprintf("Nothing here has been delivered, because no collection has the id %q.\r\n"+
		"Rename this folder to the id of a digital collection, or create that collection. Platen tries again by itself.\r\n", c.id)

	return errors.Join(cause, c.root.WriteFile(NoteFile, []byte(note), sharedFile))
}
