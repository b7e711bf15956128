package keep

import (
	"context"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// sweep checks what belongs to no known object in a store: its root, stray files, objects that the catalogue lacks, and
// files that wait to be archived.
func (ch *checker) sweep(ctx context.Context, loc *location, repair bool) (result checkResult, _ error) {
	a := loc.archive()
	root := archive.ExpectRoot(ch.env.Identity)
	if a == nil {
		return result, errUnreachable
	}

	damage, read, err := a.Check(ctx, root, archive.Checking{})
	result.Tally = read
	if err != nil {
		return result, err
	}

	unknown, err := ch.findUnknownFiles(ctx, a)
	if err != nil {
		return result, err
	}

	damage = append(damage, unknown...)

	if loc.main {
		waiting, err := ch.checkIncoming(ctx, &result.Tally)
		if err != nil {
			return result, err
		}

		damage = append(damage, waiting...)
	}

	if _, err := ch.stores.contact(ctx, loc); err != nil {
		return result, err
	}

	for _, d := range damage {
		ch.logDamage(d)
	}

	if repair {
		result.repaired, damage = ch.repairAll(ctx, loc, copyCheck{archive: a, expected: root, damage: damage})
	}

	return result, ch.env.Catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetSwept(loc.name, damage, database.Now()) })
}

func (ch *checker) findUnknownFiles(ctx context.Context, a *archive.Archive) (damage []record.Damage, _ error) {
	report := func(d record.Damage) {
		if len(damage) < MaxReported {
			damage = append(damage, d)
		}
	}

	var some []archive.Found

	// An object is in the catalogue before it is in any store, so it is enough to read the catalogue after listing the store.
	lookUp := func() error {
		subjects := make([]record.Subject, len(some))
		for i, found := range some {
			subjects[i] = found.Subject
		}

		known, err := core.View(ctx, ch.env, core.System(), func(tx *core.Tx) (map[record.Subject]catalog.Object, error) {
			return tx.Catalog.Objects(subjects)
		})
		if err != nil {
			return err
		}

		for _, found := range some {
			if _, isKnown := known[found.Subject]; !isKnown {
				report(a.Stranger(found))
			}
		}

		some = nil

		return nil
	}

	err := a.Sweep(ctx, func(found archive.Found) error {
		some = append(some, found)
		if len(some) < copiesAtOnce {
			return nil
		}

		return lookUp()
	}, report)
	if err != nil {
		return nil, err
	}

	if err := lookUp(); err != nil {
		return nil, err
	}

	return damage, nil
}

func (ch *checker) checkIncoming(ctx context.Context, tally *archive.Tally) (damage []record.Damage, _ error) {
	waiting, err := core.View(ctx, ch.env, core.System(), func(tx *core.Tx) ([]catalog.Waiting, error) { return tx.Catalog.Waiting() })
	if err != nil {
		return nil, err
	}

	for _, file := range waiting {
		found, read, err := ch.env.Archive.CheckKey(ctx, file.Location, file.Name, file.SHA256)
		tally.Files += read.Files
		tally.Bytes += read.Bytes
		if err != nil {
			return nil, err
		}

		if found == nil {
			continue
		}

		// It may have been archived, or purged, since it was listed.
		location, err := core.View(ctx, ch.env, core.System(), func(tx *core.Tx) (string, error) { return tx.Catalog.Location(file.ID) })
		if core.UnlessNotFound(err) != nil {
			return nil, err
		}

		if location == file.Location {
			damage = append(damage, *found)
		}
	}

	return damage, nil
}
