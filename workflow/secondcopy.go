package workflow

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// errBytesWanted takes back the acknowledgement of a repeat, because its bytes may be the only good ones.
var errBytesWanted = errors.New("the file that these bytes repeat is damaged")

// idAndOwner names the master or the attachment that is acknowledged, and its object.
func (a Acknowledgement) idAndOwner() (id string, owner record.Subject) {
	if a.File != nil {
		return a.File.ID, record.SubjectOfItem(a.File.Item)
	}

	return a.Attachment.ID, ownerOf(a.Attachment)
}

// damageBehind returns what an audit has found wrong, in the main store, with the file that a repeat repeats.
func (s *session) damageBehind(repeat Acknowledgement) (damage *record.Damage, err error) {
	if repeat.Outcome != record.Repeated {
		return damage, err
	}

	id, owner := repeat.idAndOwner()

	key, errKey := s.tx.Location(id)
	store, errStore := s.tx.Store(s.archive.String())
	object, errObject := s.tx.Copy(s.archive.String(), owner)

	known := slices.Concat(object.Damage, store.Damage)
	if i := slices.IndexFunc(known, func(d record.Damage) bool { return d.Key == key }); i >= 0 {
		damage = &known[i]
	}

	return damage, cmp.Or(errKey, errStore, unlessNotFound(errObject))
}

// checkNotWanted fails with errBytesWanted where damageBehind finds any.
func (s *session) checkNotWanted(repeat Acknowledgement) error {
	damage, err := s.damageBehind(repeat)
	if damage != nil && err == nil {
		return errBytesWanted
	}

	return err
}

// mendFromRepeat puts staged bytes in the place of the file that they repeat, if that is still damaged.
func (s *Service) mendFromRepeat(ctx context.Context, by account.User, repeat Acknowledgement, bytes *staged) (mended bool, _ error) {
	_, owner := repeat.idAndOwner()

	ctx, release, err := s.holdAllCopies(ctx, owner)
	if err != nil {
		return false, err
	}
	defer release()

	damage, err := view(ctx, s, system(), func(s *session) (*record.Damage, error) { return s.damageBehind(repeat) })
	if damage != nil && err == nil {
		damage, _, err = s.archive.CheckKey(ctx, damage.Key, damage.Name, bytes.sha256)
	}

	if damage == nil || err != nil {
		return false, err
	}

	repair, err := s.archive.MendFrom(ctx, owner, *damage, bytes.sha256, archive.IncomingKey(bytes.id))
	if err != nil {
		return false, err
	}
	s.log.Info("damage has been repaired from a delivery", "store", s.archive.String(), "key", damage.Key, "kept", repair.Kept)
	repair.From = byDelivery

	return update(ctx, s, by, Edit{}, func(s *session) (bool, error) { return true, s.enterMended(repeat, repair) })
}

func (s *session) enterMended(repeat Acknowledgement, repair record.Repair) error {
	_, owner := repeat.idAndOwner()
	main := s.keepers[0]

	if err := s.noteDamage(main, owner, nil, []record.Repair{repair}); err != nil {
		return err
	}

	if err := s.forgetDamage(main, owner, repair.Key); err != nil {
		return err
	}

	// A replica that waits for a good copy need not wait out its hour.
	if err := s.tx.RetryDamaged(owner, s.now); err != nil || repeat.File == nil || repeat.File.Preview.State == record.Ready {
		return err
	}

	return s.redraw(repeat.File)
}

// forgetDamage clears a key from what is known of an object or, for a file that waits to be archived, of its store.
func (s *session) forgetDamage(k *keeper, owner record.Subject, key string) error {
	atKey := func(d record.Damage) bool { return d.Key == key }

	store, err := s.tx.Store(k.name)
	if err != nil {
		return err
	} else if slices.ContainsFunc(store.Damage, atKey) {
		return s.tx.SetSwept(k.name, slices.DeleteFunc(store.Damage, atKey), store.SweptAt.Time())
	}

	object, err := s.tx.Copy(k.name, owner)
	if err != nil {
		return unlessNotFound(err)
	}

	if object.Damage = slices.DeleteFunc(object.Damage, atKey); len(object.Damage) == 0 {
		object.RetryAt = 0
	}

	return s.tx.SetChecked(object)
}
