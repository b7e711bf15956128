package workflow

import (
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// damageRetry is how long damage waits for the next attempt to repair it.
const damageRetry = time.Hour

// checked is what came of checking one copy.
type checked struct {
	archive.Tally

	// sound says that nothing was amiss, now or before, and that the caller is to note so.
	sound    bool
	repaired []record.Repair
}

// checkCopy reads one object in one store. It holds no lock for that, because it
// may take hours; whatever looks wrong is then looked at again while nothing can change.
func (s *Service) checkCopy(ctx context.Context, k *keeper, c catalog.Copy, how archive.Checking, repair bool) (result checked, _ error) {
	if c.Behind && !k.main {
		if err := s.fill(ctx, k, c.Subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
			return result, err
		}
	}

	first, err := s.look(ctx, k, c.Subject, func(held heldCopy, e *archive.Expectation) archive.Checking {
		if how.Skip == nil && how.Passed != nil {
			how.Skip = e.After(held.Passed)
		}

		return how
	})
	if result.Tally = first.read; err != nil {
		return result, unlessNotFound(err)
	}

	if result.sound = len(first.damage) == 0 && first.held.RetryAt == 0; result.sound {
		s.routine.add(archive.Audited, k.name, first.held.ledger)

		return result, nil
	}

	result.repaired, err = s.confirm(ctx, k, c.Subject, slices.Concat(first.damage, first.held.Damage), repair)

	return result, unlessNotFound(err)
}

// sighting is one look at a copy.
type sighting struct {
	held     heldCopy
	archive  *archive.Archive
	expected *archive.Expectation
	damage   []record.Damage
	read     archive.Tally
}

func (s *Service) look(
	ctx context.Context, k *keeper, subject record.Subject, how func(heldCopy, *archive.Expectation) archive.Checking,
) (seen sighting, err error) {
	if seen.held, err = view(ctx, s, system(), func(s *session) (heldCopy, error) { return s.heldCopy(k, subject) }); err != nil {
		return seen, err
	}

	if seen.archive = k.archive(); seen.archive == nil {
		return seen, errAway
	}

	if seen.expected, err = archive.Expect(ctx, seen.held.ledger, append([]*archive.Archive{seen.archive}, s.others(k)...)...); err != nil {
		return seen, err
	}

	// A replica that could not be filled has nothing to be compared with. The main store's check tells why.
	if seen.held.Behind && !k.main && !seen.expected.Whole() {
		return seen, nil
	}

	checking := how(seen.held, seen.expected)
	checking.Growing = k.main && seen.held.object.Outdated()

	seen.damage, seen.read, err = seen.archive.Check(ctx, seen.expected, checking)

	if k.main && (len(seen.held.events) != seen.held.object.Events || !seen.expected.Vouches(seen.held.events)) {
		seen.damage = append(seen.damage, brokenChain(k, seen))
	}

	return seen, err
}

// confirm looks again at what was doubted, repairs it if asked to, and records the outcome.
func (s *Service) confirm(ctx context.Context, k *keeper, subject record.Subject, doubted []record.Damage, repair bool) ([]record.Repair, error) {
	ctx, release, err := s.holdAllCopies(ctx, subject)
	if err != nil {
		return nil, err
	}
	defer release()

	if err := s.fillLocked(ctx, k, subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
		return nil, err
	}

	seen, err := s.look(ctx, k, subject, func(heldCopy, *archive.Expectation) archive.Checking { return archive.Checking{Skip: besides(doubted)} })
	if err != nil {
		return nil, err
	}

	// All is missing from a store that has gone away meanwhile, and none of that is damage.
	if _, err := s.contact(ctx, k); err != nil {
		return nil, err
	}

	var repaired []record.Repair

	left := seen.damage
	if repair {
		repaired, left = s.mendAll(ctx, k, seen)
	}

	_, err = update(ctx, s, system(), Edit{}, func(s *session) (checked, error) { return checked{}, s.enterCheck(k, seen, repaired, left) })

	return repaired, err
}

// besides spares the reading of all but some files.
func besides(damage []record.Damage) func(string) bool {
	keys := map[string]bool{}
	for _, d := range damage {
		keys[d.Key] = true
	}

	return func(key string) bool { return !keys[key] }
}

func (s *session) enterCheck(k *keeper, seen sighting, repaired []record.Repair, left []record.Damage) error {
	c := seen.held.Copy

	fresh := without(seen.damage, c.Damage)
	for _, gone := range without(c.Damage, seen.damage) {
		repaired = append(repaired, record.Repair{Damage: gone, From: byHand})
	}

	if c.CheckedAt, c.Passed, c.RetryAt, c.Damage = database.StampOf(s.now), "", 0, left; len(left) > 0 {
		c.RetryAt = database.StampOf(s.now.Add(damageRetry))
	}

	if err := s.noteDamage(k, c.Subject, fresh, repaired); err != nil {
		return err
	}

	return s.tx.SetChecked(c)
}

func without(damage, known []record.Damage) []record.Damage {
	type sameness struct {
		key  string
		kind record.DamageKind
	}

	isKnown := make(map[sameness]bool, len(known))
	for _, d := range known {
		isKnown[sameness{d.Key, d.Kind}] = true
	}

	return slices.DeleteFunc(slices.Clone(damage), func(d record.Damage) bool { return isKnown[sameness{d.Key, d.Kind}] })
}

// sweep checks what no object accounts for in a store: its root, files that
// have strayed into it, objects that the catalogue lacks, and files that wait to be archived.
func (s *Service) sweep(ctx context.Context, k *keeper, repair bool) (result checked, _ error) {
	a, root := k.archive(), archive.ExpectRoot(s.identity)
	if a == nil {
		return result, errAway
	}

	damage, read, err := a.Check(ctx, root, archive.Checking{})
	if result.Tally = read; err != nil {
		return result, err
	}

	strays, err := s.strays(ctx, a)
	if damage = append(damage, strays...); err != nil {
		return result, err
	}

	if k.main {
		waiting, err := s.checkWaiting(ctx, &result.Tally)
		if damage = append(damage, waiting...); err != nil {
			return result, err
		}
	}

	if _, err := s.contact(ctx, k); err != nil {
		return result, err
	}

	for _, d := range damage {
		s.alarm(d)
	}

	if repair {
		result.repaired, damage = s.mendAll(ctx, k, sighting{archive: a, expected: root, damage: damage})
	}

	return result, s.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetSwept(k.name, damage, database.Now()) })
}

func (s *Service) strays(ctx context.Context, a *archive.Archive) (damage []record.Damage, _ error) {
	report := func(d record.Damage) {
		if len(damage) < mostReported {
			damage = append(damage, d)
		}
	}

	var some []archive.Found

	// An object is in the catalogue before it is in any store, so it is enough to look after the listing.
	lookUp := func() error {
		subjects := make([]record.Subject, len(some))
		for i, found := range some {
			subjects[i] = found.Subject
		}

		known, err := view(ctx, s, system(), func(s *session) (map[record.Subject]catalog.Object, error) { return s.tx.Objects(subjects) })

		for _, found := range some {
			if _, isKnown := known[found.Subject]; err == nil && !isKnown {
				report(a.Stranger(found))
			}
		}
		some = nil

		return err
	}

	err := a.Sweep(ctx, func(found archive.Found) error {
		if some = append(some, found); len(some) < copiesAtOnce {
			return nil
		}

		return lookUp()
	}, report)
	if err == nil {
		err = lookUp()
	}

	return damage, err
}

func (s *Service) checkWaiting(ctx context.Context, tally *archive.Tally) (damage []record.Damage, _ error) {
	waiting, err := view(ctx, s, system(), func(s *session) ([]catalog.Waiting, error) { return s.tx.Waiting() })
	if err != nil {
		return nil, err
	}

	for _, file := range waiting {
		found, read, err := s.archive.CheckKey(ctx, file.Location, file.Name, file.SHA256)
		if tally.Files, tally.Bytes = tally.Files+read.Files, tally.Bytes+read.Bytes; err != nil {
			return nil, err
		} else if found == nil {
			continue
		}

		// It may have been archived, or purged, since it was listed.
		location, err := view(ctx, s, system(), func(s *session) (string, error) { return s.tx.Location(file.ID) })
		if unlessNotFound(err) != nil {
			return nil, err
		} else if location == file.Location {
			damage = append(damage, *found)
		}
	}

	return damage, nil
}
