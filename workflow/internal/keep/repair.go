package keep

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	// maxEventsPerCheck keeps damage to a long book from filling its history.
	maxEventsPerCheck = 20

	// Sources of a repair that are not stores: a repair that Platen did not make, and a file that was sent again.
	byHand     = "?"
	byDelivery = "+"
)

// repairAll repairs what it can, and returns what is left.
func (ch *checker) repairAll(ctx context.Context, loc *location, checked copyCheck) (repaired []record.Repair, left []record.Damage) {
	if len(checked.damage) > 0 {
		ch.stores.contactAll(ctx)
	}

	for _, damage := range checked.damage {
		repair, err := ch.repair(ctx, loc, checked, damage)
		if err == nil {
			ch.env.Log.Info("damage has been repaired", "store", loc.name, "key", damage.Key, "from", repair.From, "kept", repair.Kept)
			repaired = append(repaired, repair)

			continue
		}

		if damage.Kind != record.Unknown {
			damage.Detail += "; it cannot be repaired: " + core.OneLine(err.Error())
			ch.logDamage(damage)
		}

		left = append(left, damage)
	}

	return repaired, left
}

func (ch *checker) repair(ctx context.Context, loc *location, checked copyCheck, damage record.Damage) (record.Repair, error) {
	if damage.Kind == record.BrokenChain {
		return ch.repairHistory(ctx, loc, checked, damage)
	}

	return checked.archive.Mend(ctx, checked.expected, damage, ch.stores.others(loc)...)
}

func (ch *checker) logDamage(d record.Damage) {
	ch.env.Log.Error("the archive is damaged", "store", d.Store, "object", d.Object, "key", d.Key, "kind", d.Kind, "detail", d.Detail)
}

func brokenChain(loc *location, checked copyCheck) record.Damage {
	detail := "the events in the catalogue are not those that the archived versions name"
	if whole := record.Unbroken(checked.stored.Subject, checked.stored.events); whole < checked.stored.object.Events {
		detail = fmt.Sprintf("event %d in the catalogue is missing, or not as it was sealed", whole+1)
	}

	return record.Damage{
		Store: loc.name, Object: checked.stored.Subject, Key: checked.expected.Dir(), Name: "history", Kind: record.BrokenChain, Detail: detail,
	}
}

// repairHistory restores the catalogue's events from the archive. Later events have nothing to be compared with, and
// are sealed again.
func (ch *checker) repairHistory(ctx context.Context, loc *location, checked copyCheck, damage record.Damage) (repair record.Repair, _ error) {
	repair.Damage = damage
	repair.From = loc.name

	archived, err := checked.expected.Dossier(ctx, append([]*archive.Archive{checked.archive}, ch.stores.others(loc)...)...)
	if err != nil {
		return repair, err
	}

	if len(archived.Events) == 0 || !checked.expected.Vouches(archived.Events) {
		return repair, archive.ErrNoGoodCopy
	}

	altered, err := json.MarshalIndent(checked.stored.events, "", "  ")
	if err != nil {
		return repair, fmt.Errorf("encoding the altered events: %w", err)
	}

	repair.Kept, err = checked.archive.KeepAside(ctx, checked.expected, "events.json", altered)
	if err != nil {
		return repair, err
	}

	return repair, ch.env.Catalog.UpdateAlone(ctx, func(tx *catalog.Tx) error {
		present, err := tx.Events(damage.Object)
		if err != nil {
			return err
		}

		events := slices.Clone(archived.Events)

		for _, event := range present {
			if event.Number > len(archived.Events) {
				event.Number = len(events) + 1
				event.Hash = event.Seal(damage.Object, events[len(events)-1].Hash)
				events = append(events, event)
			}
		}

		return tx.PutEvents(damage.Object, events)
	})
}

// recordDamage adds what was found and what was repaired to the object's history.
func (ch *checker) recordDamage(tx *core.Tx, loc *location, subject record.Subject, fresh []record.Damage, repaired []record.Repair) error {
	if len(fresh)+len(repaired) == 0 {
		return nil
	}

	files, err := filesByLocation(tx, subject)
	if err != nil {
		return err
	}

	var found, repairs []record.Event

	for _, d := range fresh {
		ch.logDamage(d)

		detail := fmt.Sprintf("%s in %s: %s", d.Name, loc.title(), d.Detail)
		found = append(found, record.Event{Type: record.EventDamaged, File: files[d.Key], Detail: detail})
	}

	for _, r := range repaired {
		detail := fmt.Sprintf("%s in %s: %s", r.Name, loc.title(), ch.stores.describeRepair(r))
		repairs = append(repairs, record.Event{Type: record.EventRepaired, File: files[r.Key], Detail: detail})
	}

	for _, event := range slices.Concat(abridged(found, loc), abridged(repairs, loc)) {
		if err := tx.AddEvent(subject, event, tx.Settle); err != nil {
			return err
		}
	}

	// The damage may have kept earlier events from being archived, and their job's next retry may be far off.
	return tx.ArchiveIn(subject, tx.Settle)
}

// filesByLocation also locks an item, as every writer does first.
func filesByLocation(tx *core.Tx, subject record.Subject) (map[string]string, error) {
	ids := map[string]string{}

	kind, id := subject.Split()
	if kind != record.ItemKind {
		return ids, nil
	}

	item, err := tx.Catalog.Item(id)
	if err != nil {
		return nil, err
	}

	files, err := tx.Catalog.Files(item)
	if err != nil {
		return nil, err
	}

	for _, file := range files {
		ids[file.Location] = file.ID
	}

	attachments, err := tx.Catalog.Attachments(subject)
	if err != nil {
		return nil, err
	}

	for _, attachment := range attachments {
		ids[attachment.Location] = attachment.ID
	}

	return ids, nil
}

func (s *storeSet) describeRepair(r record.Repair) string {
	var done string

	i := slices.IndexFunc(s.locations, func(loc *location) bool { return loc.name == r.From })

	switch {
	case r.From == byHand:
		return "found to be as it should again"
	case r.Kind == record.Unexpected:
		return "moved to " + r.Kept
	case r.Kind == record.BrokenChain:
		done = "restored from the archived events; any that came after those are sealed as they were found"
	case r.From == byDelivery:
		done = "restored from the same file, delivered again"
	case i < 0:
		done = "written anew"
	default:
		done = "restored from a verified copy in " + s.locations[i].title()
	}

	if r.Kept != "" {
		done += "; what was there is kept as " + r.Kept
	}

	return done
}

func abridged(events []record.Event, loc *location) []record.Event {
	if len(events) <= maxEventsPerCheck {
		return events
	}

	rest := record.Event{Type: events[0].Type, Detail: fmt.Sprintf("%d more files in %s", len(events)-maxEventsPerCheck+1, loc.title())}

	return append(events[:maxEventsPerCheck-1], rest)
}
