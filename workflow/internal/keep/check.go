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
func (ch *checker) checkCopy(ctx context.Context, k *location, c catalog.Copy, how archive.Checking, repair bool) (result checkResult, _ error) {
	if c.Behind && !k.main {
		if err := ch.stores.fill(ctx, k, c.Subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
			return result, err
		}
	}

	first, err := ch.readCopy(ctx, k, c.Subject, func(held storedCopy, e *archive.Expectation) archive.Checking {
		if how.Skip == nil && how.Passed != nil {
			how.Skip = e.After(held.Passed)
		}

		return how
	})
	result.Tally = first.read
	if err != nil {
		return result, core.UnlessNotFound(err)
	}

	result.sound = len(first.damage) == 0 && first.stored.RetryAt == 0
	if result.sound {
		ch.stores.routine.add(archive.Audited, k.name, first.stored.ledger)

		return result, nil
	}

	result.repaired, err = ch.confirm(ctx, k, c.Subject, slices.Concat(first.damage, first.stored.Damage), repair)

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
	ctx context.Context, k *location, subject record.Subject, how func(storedCopy, *archive.Expectation) archive.Checking,
) (seen copyCheck, err error) {
	seen.stored, err = core.View(ctx, ch.env, core.System(), func(tx *core.Tx) (storedCopy, error) { return storedCopyOf(tx, k, subject) })
	if err != nil {
		return seen, err
	}

	seen.archive = k.archive()
	if seen.archive == nil {
		return seen, errUnreachable
	}

	seen.expected, err = archive.Expect(ctx, seen.stored.ledger, append([]*archive.Archive{seen.archive}, ch.stores.others(k)...)...)
	if err != nil {
		return seen, err
	}

	// A replica that could not be filled has nothing to be compared with. The main store's check tells why.
	if seen.stored.Behind && !k.main && !seen.expected.Whole() {
		return seen, nil
	}

	checking := how(seen.stored, seen.expected)
	checking.Growing = k.main && seen.stored.object.Outdated()

	seen.damage, seen.read, err = seen.archive.Check(ctx, seen.expected, checking)

	if k.main && (len(seen.stored.events) != seen.stored.object.Events || !seen.expected.Vouches(seen.stored.events)) {
		seen.damage = append(seen.damage, brokenChain(k, seen))
	}

	return seen, err
}

// confirm checks the suspected damage again, repairs it if asked to, and records the outcome.
func (ch *checker) confirm(ctx context.Context, k *location, subject record.Subject, doubted []record.Damage, repair bool) ([]record.Repair, error) {
	ctx, release, err := ch.stores.lockAllCopies(ctx, subject)
	if err != nil {
		return nil, err
	}
	defer release()

	if err := ch.stores.fillLocked(ctx, k, subject); err != nil && !errors.Is(err, archive.ErrNoGoodCopy) {
		return nil, err
	}

	seen, err := ch.readCopy(ctx, k, subject, func(storedCopy, *archive.Expectation) archive.Checking {
		return archive.Checking{Skip: skipAllBut(doubted)}
	})
	if err != nil {
		return nil, err
	}

	// If the store has gone down meanwhile, every file seems missing, and none of that is damage.
	if _, err := ch.stores.contact(ctx, k); err != nil {
		return nil, err
	}

	var repaired []record.Repair

	left := seen.damage
	if repair {
		repaired, left = ch.repairAll(ctx, k, seen)
	}

	_, err = core.Update(ctx, ch.env, core.System(), core.Edit{}, func(tx *core.Tx) (checkResult, error) {
		return checkResult{}, ch.saveCheck(tx, k, seen, repaired, left)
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

func (ch *checker) saveCheck(tx *core.Tx, k *location, seen copyCheck, repaired []record.Repair, left []record.Damage) error {
	c := seen.stored.Copy

	fresh := without(seen.damage, c.Damage)
	for _, gone := range without(c.Damage, seen.damage) {
		repaired = append(repaired, record.Repair{Damage: gone, From: byHand})
	}

	c.CheckedAt = database.StampOf(tx.Now)
	c.Passed = ""
	c.RetryAt = 0
	c.Damage = left
	if len(left) > 0 {
		c.RetryAt = database.StampOf(tx.Now.Add(damageRetry))
	}

	if err := ch.recordDamage(tx, k, c.Subject, fresh, repaired); err != nil {
		return err
	}

	return tx.Catalog.SetChecked(c)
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
