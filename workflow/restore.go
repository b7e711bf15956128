package workflow

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"platen/internal/account"
	"platen/preservation/record"
)

// Diff returns what differs between two revisions of an item or a record. A
// to of 0 is the present revision, and a from of 0 the one before to.
func (s *Service) Diff(ctx context.Context, by account.User, subject record.Subject, from, to int) ([]record.Difference, error) {
	return view(ctx, s, by, func(s *session) ([]record.Difference, error) {
		present, err := s.readableRevision(subject)
		if err != nil {
			return nil, err
		}

		if to == 0 {
			to = present
		}

		if from == 0 {
			from = to - 1
		}

		before, err := s.revisionAsFields(subject, from)
		if err != nil {
			return nil, err
		}

		after, err := s.revisionAsFields(subject, to)

		return record.Differences(before, after), err
	})
}

// readableRevision returns the present revision of a subject that the user may read whole.
func (s *session) readableRevision(subject record.Subject) (int, error) {
	kind, id := subject.Split()
	if kind == record.ItemKind {
		item, _, err := s.itemToRead(id)
		if err != nil {
			return 0, err
		}

		return item.Revision, nil
	}

	r, err := s.record(id)
	if err != nil {
		return 0, err
	}

	return r.Revision, nil
}

func (s *session) revisionAsFields(subject record.Subject, number int) (record.Fields, error) {
	if number == 0 {
		return record.Fields{}, nil
	}

	if kind, _ := subject.Split(); kind == record.ItemKind {
		var item record.Item

		err := s.tx.Snapshot(subject, number, &item)

		return itemAsFields(&item), err
	}

	var r record.Record

	err := s.tx.Snapshot(subject, number, &r)

	return recordAsFields(&r), err
}

// recordAsFields lets all that a revision holds of a record be compared as fields are.
func recordAsFields(r *record.Record) record.Fields {
	fields := record.Fields{"status": {{Value: string(r.Status)}}}.Tidy()
	maps.Copy(fields, r.Fields)

	for name, values := range settingsAsFields(r.Settings) {
		fields["settings."+name] = values
	}

	for name, occurrences := range r.Groups {
		for i, occurrence := range occurrences {
			for code, values := range occurrence {
				fields[fmt.Sprintf("%s[%d].%s", name, i, code)] = values
			}
		}
	}

	return fields
}

func restoring(edit Edit, number int) Edit {
	edit.Reason = strings.TrimSuffix(fmt.Sprintf("Restored revision %d: %s", number, edit.Reason), ": ")

	return edit
}

// RestoreItem saves an earlier revision's values and page arrangement as a new one. The status, the embargo and the local id stay.
func (s *Service) RestoreItem(ctx context.Context, by account.User, edit Edit, id string, number int) (*ItemView, error) {
	return update(ctx, s, by, restoring(edit, number), func(s *session) (*ItemView, error) {
		item, files, err := s.itemToEdit(id)
		if err != nil {
			return nil, err
		}

		var earlier record.Item
		if err := s.tx.Snapshot(item.Subject(), number, &earlier); err != nil {
			return nil, err
		}

		patch := ItemPatch{Fields: record.Fields{}, PhysicalCollection: &earlier.PhysicalCollection, structure: &earlier.Structure}
		for _, code := range item.Fields.Changed(earlier.Fields) {
			patch.Fields[code] = earlier.Fields[code]
		}

		return s.patchItem(item, files, patch)
	})
}

// RestoreRecord saves an earlier revision's fields and groups as a new one.
// The status, the relations and the settings stay.
func (s *Service) RestoreRecord(ctx context.Context, by account.User, edit Edit, id string, number int) (*RecordView, error) {
	return updateAlone(ctx, s, by, restoring(edit, number), func(s *session) (*RecordView, error) {
		r, err := s.recordToEdit(id)
		if err != nil {
			return nil, err
		}

		var earlier record.Record
		if err := s.tx.Snapshot(r.Subject(), number, &earlier); err != nil {
			return nil, err
		}

		return s.editRecord(r, earlier)
	})
}
