package deliver

import (
	"context"
	"encoding/hex"
	"errors"
	"slices"

	"platen/ingest/checksums"
	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

// Limits on what a sender says about a delivery.
const (
	MaxAnnounced = 2000 // lines at a time
	maxWarnings  = 100
	maxStated    = 12
)

// Announcement tells a batch what is about to be sent, and what will not be and why.
type Announcement struct {
	Arrivals []record.Arrival // expected, skipped, rejected or missing
	Warnings []string
}

// Announce adds lines to a batch's receipt ahead of the files. A file that then differs from its stated checksums is
// refused, and one that never comes is reported. It returns the paths that Platen may hold already, for which an offer
// can avoid sending the file.
func (s *Service) Announce(ctx context.Context, by account.User, batchID string, a Announcement) (known []string, err error) {
	if len(a.Arrivals) > MaxAnnounced {
		return nil, core.Fail(core.ErrTooLarge, "at most %d files are announced at a time; split the list", MaxAnnounced)
	}

	batch, err := core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (*record.Batch, error) {
		batch, err := batch.ToFill(tx, batchID, "more files")
		if err != nil {
			return nil, err
		}

		if err := expect(tx, batch, a.Arrivals); err != nil {
			return nil, err
		}

		return batch, addWarnings(tx, batchID, a.Warnings)
	})
	if err != nil {
		return nil, err
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]string, error) { return knownPaths(tx, batch, a.Arrivals) })
}

func expect(tx *core.Tx, batch *record.Batch, announced []record.Arrival) error {
	paths := make([]string, len(announced))
	for i, a := range announced {
		paths[i] = legiblePath(a.Path)
	}

	settled, err := tx.Catalog.KeptAmong(batch.ID, paths)
	if err != nil {
		return err
	}

	var lines []record.Arrival

	for i, a := range announced {
		stated, err := checkStated(a)
		if err != nil {
			return err
		}

		if !settled[paths[i]] {
			line := record.Arrival{
				Path: paths[i], Outcome: a.Outcome, Reason: core.OneLine(a.Reason), Code: core.OneLine(a.Code), Size: a.Size, Stated: stated, At: tx.Now,
			}

			// Items are listed by id. Giving each its id now keeps them in the order of the list, in whatever order the files come.
			if line.Outcome == record.Expected {
				line.Item = ident.New()
			}

			lines = append(lines, line)
			settled[line.Path] = true
		}
	}

	return tx.Catalog.SaveArrivals(batch.ID, lines...)
}

func checkStated(a record.Arrival) ([]record.Checksum, error) {
	if a.Outcome.Kept() || a.Outcome == "" || len(a.Stated) > maxStated {
		return nil, core.RefuseFile("bad-announcement", "%q must be announced as expected, skipped, rejected or missing, with at most %d checksums",
			a.Path, maxStated)
	}

	stated := slices.Clone(a.Stated)

	for i, sum := range stated {
		value, err := hex.DecodeString(sum.Value)
		if h := checksums.New(sum.Algorithm); err != nil || h == nil || h.Size() != len(value) {
			return nil, core.RefuseFile("bad-checksum", "%q is no %s checksum in hexadecimal, for %q", sum.Value, sum.Algorithm, a.Path)
		}

		stated[i].Value, stated[i].Source = hex.EncodeToString(value), core.OneLine(sum.Source)
	}

	return stated, nil
}

func addWarnings(tx *core.Tx, batchID string, warnings []string) error {
	if len(warnings) == 0 {
		return nil
	}

	batch, err := tx.Catalog.BatchToChange(batchID)
	if err != nil {
		return err
	}

	for _, warning := range warnings {
		warning = core.OneLine(warning)
		if len(batch.Warnings) < maxWarnings && !slices.Contains(batch.Warnings, warning) {
			batch.Warnings = append(batch.Warnings, warning)
		}
	}

	return tx.Catalog.SaveBatch(batch)
}

// knownPaths returns the expected paths whose item exists, or under which something has been attached.
func knownPaths(tx *core.Tx, b *record.Batch, announced []record.Arrival) (paths []string, _ error) {
	grouping := batch.GroupingOf(b)
	exists := map[string]bool{}

	for _, a := range announced {
		localID, _, err := grouping.Place(a.Path)
		if err != nil || a.Outcome != record.Expected {
			continue
		}

		if _, looked := exists[localID]; !looked {
			_, err := tx.Catalog.ItemByLocalID(b.Collection, localID)
			if core.UnlessNotFound(err) != nil {
				return nil, err
			}

			exists[localID] = !errors.Is(err, core.ErrNotFound)
		}

		var attached []*record.Attachment

		if !exists[localID] && !namedAsScan(a.Path) {
			attached, err = tx.Catalog.AttachmentsAt(b.Collection, a.Path)
			if err != nil {
				return nil, err
			}
		}

		if exists[localID] || len(attached) > 0 {
			paths = append(paths, a.Path)
		}
	}

	return paths, nil
}
