package keep

import (
	"context"
	"fmt"
	"slices"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/derivative"
)

// StoredFile names a master or an attachment, and the object that contains it.
type StoredFile struct {
	ID     string
	Owner  record.Subject
	Master *record.File // nil for an attachment
}

// KnownDamage returns what an audit has found wrong with a file in the main store, if anything.
func KnownDamage(tx *core.Tx, file StoredFile) (_ record.Damage, damaged bool, _ error) {
	key, err := tx.Catalog.Location(file.ID)
	if err != nil {
		return record.Damage{}, false, err
	}

	store, err := tx.Catalog.Store(tx.MainStore)
	if err != nil {
		return record.Damage{}, false, err
	}

	object, err := tx.Catalog.Copy(tx.MainStore, file.Owner)
	if core.UnlessNotFound(err) != nil {
		return record.Damage{}, false, err
	}

	for _, damage := range slices.Concat(object.Damage, store.Damage) {
		if damage.Key == key {
			return damage, true, nil
		}
	}

	return record.Damage{}, false, nil
}

// RepairFromDelivery puts bytes from the incoming area in the place of a file with the same digest, if that is still damaged.
func (s *Service) RepairFromDelivery(ctx context.Context, by account.User, file StoredFile, incomingID, sha256 string) (repaired bool, _ error) {
	ctx, release, err := s.stores.lockAllCopies(ctx, file.Owner)
	if err != nil {
		return false, err
	}
	defer release()

	var (
		known   record.Damage
		damaged bool
	)

	err = core.Check(ctx, s.env, core.System(), func(tx *core.Tx) (err error) {
		known, damaged, err = KnownDamage(tx, file)

		return err
	})
	if err != nil || !damaged {
		return false, err
	}

	damage, _, err := s.env.Archive.CheckKey(ctx, known.Key, known.Name, sha256)
	if err != nil || damage == nil {
		return false, err
	}

	repair, err := s.env.Archive.MendFrom(ctx, file.Owner, *damage, sha256, archive.IncomingKey(incomingID))
	if err != nil {
		return false, fmt.Errorf("repairing %s from a delivery: %w", damage.Name, err)
	}

	s.env.Log.Info("damage has been repaired from a delivery", "store", s.env.Archive.String(), "key", damage.Key, "kept", repair.Kept)
	repair.From = byDelivery

	return core.Update(ctx, s.env, by, core.Edit{}, func(tx *core.Tx) (bool, error) { return true, s.saveRedelivery(tx, file, repair) })
}

func (s *Service) saveRedelivery(tx *core.Tx, file StoredFile, repair record.Repair) error {
	main := s.stores.main()

	if err := s.checker.recordDamage(tx, main, file.Owner, nil, []record.Repair{repair}); err != nil {
		return err
	}

	if err := forgetDamage(tx, main, file.Owner, repair.Key); err != nil {
		return err
	}

	// A replica that waits for a good copy can be repaired now.
	if err := tx.Catalog.RetryDamaged(file.Owner, tx.Now); err != nil {
		return err
	}

	if file.Master == nil || file.Master.Preview.State == record.Ready {
		return nil
	}

	return derivative.Requeue(tx, file.Master)
}

// forgetDamage clears a key from what is known of an object or, for a file that waits to be archived, of its store.
func forgetDamage(tx *core.Tx, loc *location, owner record.Subject, key string) error {
	atKey := func(d record.Damage) bool { return d.Key == key }

	store, err := tx.Catalog.Store(loc.name)
	if err != nil {
		return err
	}

	if slices.ContainsFunc(store.Damage, atKey) {
		return tx.Catalog.SetSwept(loc.name, slices.DeleteFunc(store.Damage, atKey), store.SweptAt.Time())
	}

	object, err := tx.Catalog.Copy(loc.name, owner)
	if err != nil {
		return core.UnlessNotFound(err)
	}

	object.Damage = slices.DeleteFunc(object.Damage, atKey)
	if len(object.Damage) == 0 {
		object.RetryAt = 0
	}

	return tx.Catalog.SetChecked(object)
}
