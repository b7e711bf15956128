package workflow

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	// mostEventsPerCheck keeps the loss of a long book from burying its history.
	mostEventsPerCheck = 20

	// Sources of a repair that are no store: one that Platen did not make, and a file that was sent again.
	byHand     = "?"
	byDelivery = "+"
)

// mendAll repairs what it can, and returns what is left.
func (s *Service) mendAll(ctx context.Context, k *keeper, seen sighting) (repaired []record.Repair, left []record.Damage) {
	if len(seen.damage) > 0 {
		s.contactAll(ctx)
	}

	for _, damage := range seen.damage {
		repair, err := s.mend(ctx, k, seen, damage)
		if err == nil {
			s.log.Info("damage has been repaired", "store", k.name, "key", damage.Key, "from", repair.From, "kept", repair.Kept)
			repaired = append(repaired, repair)

			continue
		}

		if damage.Kind != record.Unknown {
			damage.Detail += "; it cannot be repaired: " + oneLine(err.Error())
			s.alarm(damage)
		}
		left = append(left, damage)
	}

	return repaired, left
}

func (s *Service) mend(ctx context.Context, k *keeper, seen sighting, damage record.Damage) (record.Repair, error) {
	if damage.Kind == record.BrokenChain {
		return s.mendHistory(ctx, k, seen, damage)
	}

	return seen.archive.Mend(ctx, seen.expected, damage, s.others(k)...)
}

func (s *Service) alarm(d record.Damage) {
	s.log.Error("the archive is damaged", "store", d.Store, "object", d.Object, "key", d.Key, "kind", d.Kind, "detail", d.Detail)
}

func brokenChain(k *keeper, seen sighting) record.Damage {
	detail := "the events in the catalogue are not those that the archived versions name"
	if whole := record.Unbroken(seen.held.Subject, seen.held.events); whole < seen.held.object.Events {
		detail = fmt.Sprintf("event %d in the catalogue is missing, or not as it was sealed", whole+1)
	}

	return record.Damage{
		Store: k.name, Object: seen.held.Subject, Key: seen.expected.Dir(), Name: "history", Kind: record.BrokenChain, Detail: detail,
	}
}

// mendHistory takes the archived events back into the catalogue. Later ones have nothing to be compared with, and are sealed anew.
func (s *Service) mendHistory(ctx context.Context, k *keeper, seen sighting, damage record.Damage) (repair record.Repair, _ error) {
	repair.Damage, repair.From = damage, k.name

	archived, err := seen.expected.Dossier(ctx, append([]*archive.Archive{seen.archive}, s.others(k)...)...)
	if err != nil {
		return repair, err
	} else if len(archived.Events) == 0 || !seen.expected.Vouches(archived.Events) {
		return repair, archive.ErrNoGoodCopy
	}

	altered, err := json.MarshalIndent(seen.held.events, "", "  ")
	if err == nil {
		repair.Kept, err = seen.archive.KeepAside(ctx, seen.expected, "events.json", altered)
	}

	if err != nil {
		return repair, err
	}

	return repair, s.catalog.UpdateAlone(ctx, func(tx *catalog.Tx) error {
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

// noteDamage enters what was found and what was mended in the object's history.
func (s *session) noteDamage(k *keeper, subject record.Subject, fresh []record.Damage, repaired []record.Repair) error {
	if len(fresh)+len(repaired) == 0 {
		return nil
	}

	files, err := s.filesByLocation(subject)
	if err != nil {
		return err
	}

	var found, mended []record.Event

	for _, d := range fresh {
		s.alarm(d)

		detail := fmt.Sprintf("%s in %s: %s", d.Name, k.title(), d.Detail)
		found = append(found, record.Event{Type: record.EventDamaged, File: files[d.Key], Detail: detail})
	}

	for _, r := range repaired {
		detail := fmt.Sprintf("%s in %s: %s", r.Name, k.title(), s.remedy(r))
		mended = append(mended, record.Event{Type: record.EventRepaired, File: files[r.Key], Detail: detail})
	}

	for _, event := range slices.Concat(abridged(found, k), abridged(mended, k)) {
		if err := s.noteUntil(subject, event, s.settle); err != nil {
			return err
		}
	}

	// The damage may have kept earlier events from being archived, and their job may be waiting long by now.
	return s.archiveIn(subject, s.settle)
}

// filesByLocation also locks an item, as every writer does first.
func (s *session) filesByLocation(subject record.Subject) (map[string]string, error) {
	ids := map[string]string{}

	kind, id := subject.Split()
	if kind != record.ItemKind {
		return ids, nil
	}

	item, err := s.tx.Item(id)
	if err != nil {
		return nil, err
	}

	files, errFiles := s.tx.Files(item)
	for _, file := range files {
		ids[file.Location] = file.ID
	}

	attachments, errAttachments := s.tx.Attachments(subject)
	for _, attachment := range attachments {
		ids[attachment.Location] = attachment.ID
	}

	return ids, errors.Join(errFiles, errAttachments)
}

func (s *Service) remedy(r record.Repair) string {
	var done string

	switch i := slices.IndexFunc(s.keepers, func(k *keeper) bool { return k.name == r.From }); {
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
		done = "restored from a verified copy in " + s.keepers[i].title()
	}

	if r.Kept != "" {
		done += "; what was there is kept as " + r.Kept
	}

	return done
}

func abridged(events []record.Event, k *keeper) []record.Event {
	if len(events) <= mostEventsPerCheck {
		return events
	}

	rest := record.Event{Type: events[0].Type, Detail: fmt.Sprintf("%d more files in %s", len(events)-mostEventsPerCheck+1, k.title())}

	return append(events[:mostEventsPerCheck-1], rest)
}
