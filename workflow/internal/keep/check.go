package keep

import (
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// damageRetry is how long damage waits for the next attempt to repair it.
const damageRetry = time.Hour

// checker reads copies, and records and repairs the damage that it finds. Both kinds of audit use it.
type checker struct {
	env    *core.Env
	stores *storeSet
}

// checkResult is the outcome of checking one copy.
type checkResult struct {
	archive.Tally

	// sound means that no damage was found, now or earlier. The caller records that.
	sound    bool
	repaired []record.Repair
}

// checkCopy reads one object in one store. It holds no lock for that, because it may take hours. Whatever seems damaged
// is then checked again under the lock.
func (ch *checker) checkCopy(ctx context.Context, loc *location, c catalog.Copy, how archive.Checking, repair bool) (result checkResult, _ error) {
	if c.Behind && !loc.main {
		if err := ch.stores.fill(ctx, loc, c.Subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
			return result, err
		}
	}

	first, err := ch.readCopy(ctx, loc, c.Subject, func(stored storedCopy, e *archive.Expectation) archive.Checking {
		if how.Skip == nil && how.Passed != nil {
			how.Skip = e.After(stored.Passed)
		}

		return how
	})
	result.Tally = first.read
	if err != nil {
		return result, core.UnlessNotFound(err)
	}

	result.sound = len(first.damage) == 0 && first.stored.RetryAt == 0
	if result.sound {
		ch.stores.routine.add(archive.Audited, loc.name, first.stored.ledger)

		return result, nil
	}

	result.repaired, err = ch.confirm(ctx, loc, c.Subject, slices.Concat(first.damage, first.stored.Damage), repair)

	return result, core.UnlessNotFound(err)
}

// copyCheck is one check of a copy.
type copyCheck struct {
	stored   storedCopy
	archive  *archive.Archive
	expected *archive.Expectation
	damage   []record.Damage
	read     archive.Tally
}

func (ch *checker) readCopy(
	ctx context.Context, loc *location, subject record.Subject, how func(storedCopy, *archive.Expectation) archive.Checking,
) (checked copyCheck, err error) {
	checked.stored, err = core.View(ctx, ch.env, core.System(), func(tx *core.Tx) (storedCopy, error) { return storedCopyOf(tx, loc, subject) })
	if err != nil {
		return checked, err
	}

	checked.archive = loc.archive()
	if checked.archive == nil {
		return checked, errUnreachable
	}

	checked.expected, err = archive.Expect(ctx, checked.stored.ledger, append([]*archive.Archive{checked.archive}, ch.stores.others(loc)...)...)
	if err != nil {
		return checked, err
	}

	// A replica that could not be filled has nothing to be compared with. The main store's check tells why.
	if checked.stored.Behind && !loc.main && !checked.expected.Whole() {
		return checked, nil
	}

	checking := how(checked.stored, checked.expected)
	checking.Growing = loc.main && checked.stored.object.Outdated()

	checked.damage, checked.read, err = checked.archive.Check(ctx, checked.expected, checking)

	if loc.main && (len(checked.stored.events) != checked.stored.object.Events || !checked.expected.Vouches(checked.stored.events)) {
		checked.damage = append(checked.damage, brokenChain(loc, checked))
	}

	return checked, err
}

// confirm checks the suspected damage again, repairs it if asked to, and records the outcome.
func (ch *checker) confirm(
	ctx context.Context, loc *location, subject record.Subject, suspected []record.Damage, repair bool,
) ([]record.Repair, error) {
	ctx, release, err := ch.stores.lockAllCopies(ctx, subject)
	if err != nil {
		return nil, err
	}
	defer release()

	if err := ch.stores.fillLocked(ctx, loc, subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
		return nil, err
	}

	checked, err := ch.readCopy(ctx, loc, subject, func(storedCopy, *archive.Expectation) archive.Checking {
		return archive.Checking{Skip: skipAllBut(suspected)}
	})
	if err != nil {
		return nil, err
	}

	// If the store has gone down meanwhile, every file seems missing, and none of that is damage.
	if _, err := ch.stores.contact(ctx, loc); err != nil {
		return nil, err
	}

	var repaired []record.Repair

	left := checked.damage
	if repair {
		repaired, left = ch.repairAll(ctx, loc, checked)
	}

	_, err = core.Update(ctx, ch.env, core.System(), core.Edit{}, func(tx *core.Tx) (checkResult, error) {
		return checkResult{}, ch.saveCheck(tx, loc, checked, repaired, left)
	})

	return repaired, err
}

// skipAllBut limits a check to some files.
func skipAllBut(damage []record.Damage) func(string) bool {
	keys := map[string]bool{}
	for _, d := range damage {
		keys[d.Key] = true
	}

	return func(key string) bool { return !keys[key] }
}

func (ch *checker) saveCheck(tx *core.Tx, loc *location, checked copyCheck, repaired []record.Repair, left []record.Damage) error {
	c := checked.stored.Copy

	fresh := without(checked.damage, c.Damage)
	for _, gone := range without(c.Damage, checked.damage) {
		repaired = append(repaired, record.Repair{Damage: gone, From: byHand})
	}

	c.CheckedAt = database.StampOf(tx.Now)
	c.Passed = ""
	c.RetryAt = 0
	c.Damage = left
	if len(left) > 0 {
		c.RetryAt = database.StampOf(tx.Now.Add(damageRetry))
	}

	if err := ch.recordDamage(tx, loc, c.Subject, fresh, repaired); err != nil {
		return err
	}

	return tx.Catalog.SetChecked(c)
}

func without(damage, known []record.Damage) []record.Damage {
	type damageKey struct {
		key  string
		kind record.DamageKind
	}

	isKnown := make(map[damageKey]bool, len(known))
	for _, d := range known {
		isKnown[damageKey{d.Key, d.Kind}] = true
	}

	return slices.DeleteFunc(slices.Clone(damage), func(d record.Damage) bool { return isKnown[damageKey{d.Key, d.Kind}] })
}
