package edit

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Diff returns what differs between two revisions of an item or a record. A
// to of 0 is the present revision, and a from of 0 the one before to.
func (s *Service) Diff(ctx context.Context, by account.User, subject record.Subject, from, to int) ([]record.Difference, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]record.Difference, error) {
		present, err := readableRevision(tx, subject)
		if err != nil {
			return nil, err
		}

		if to == 0 {
			to = present
		}

		if from == 0 {
			from = to - 1
		}

		before, err := revisionAsFields(tx, subject, from)
		if err != nil {
			return nil, err
		}

		after, err := revisionAsFields(tx, subject, to)

		return record.Differences(before, after), err
	})
}

// readableRevision returns the present revision of a subject that the user may read whole.
func readableRevision(tx *core.Tx, subject record.Subject) (int, error) {
	kind, id := subject.Split()
	if kind == record.ItemKind {
		item, _, err := tx.ItemToRead(id)
		if err != nil {
			return 0, err
		}

		return item.Revision, nil
	}

	r, err := tx.Record(id)
	if err != nil {
		return 0, err
	}

	return r.Revision, nil
}

func revisionAsFields(tx *core.Tx, subject record.Subject, number int) (record.Fields, error) {
	if number == 0 {
		return record.Fields{}, nil
	}

	if kind, _ := subject.Split(); kind == record.ItemKind {
		var item record.Item

		err := tx.Catalog.Snapshot(subject, number, &item)

		return ItemAsFields(&item), err
	}

	var r record.Record

	err := tx.Catalog.Snapshot(subject, number, &r)

	return RecordAsFields(&r), err
}

// RecordAsFields lets all that a revision holds of a record be compared as fields are.
func RecordAsFields(r *record.Record) record.Fields {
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

func restoring(edit core.Edit, number int) core.Edit {
	edit.Reason = strings.TrimSuffix(fmt.Sprintf("Restored revision %d: %s", number, edit.Reason), ": ")

	return edit
}

// RestoreItem saves an earlier revision's values and page arrangement as a new one. The status, the embargo and the local id stay.
func (s *Service) RestoreItem(ctx context.Context, by account.User, edit core.Edit, id string, number int) (*describe.ItemView, error) {
	return core.Update(ctx, s.env, by, restoring(edit, number), func(tx *core.Tx) (*describe.ItemView, error) {
		item, files, err := tx.ItemToEdit(id)
		if err != nil {
			return nil, err
		}

		var earlier record.Item
		if err := tx.Catalog.Snapshot(item.Subject(), number, &earlier); err != nil {
			return nil, err
		}

		patch := ItemPatch{Fields: record.Fields{}, PhysicalCollection: &earlier.PhysicalCollection, structure: &earlier.Structure}
		for _, code := range item.Fields.Changed(earlier.Fields) {
			patch.Fields[code] = earlier.Fields[code]
		}

		return patchItem(tx, item, files, patch)
	})
}

// RestoreRecord saves an earlier revision's fields and groups as a new one.
// The status, the relations and the settings stay.
func (s *Service) RestoreRecord(ctx context.Context, by account.User, edit core.Edit, id string, number int) (*RecordView, error) {
	return core.UpdateAlone(ctx, s.env, by, restoring(edit, number), func(tx *core.Tx) (*RecordView, error) {
		r, err := tx.RecordToEdit(id)
		if err != nil {
			return nil, err
		}

		var earlier record.Record
		if err := tx.Catalog.Snapshot(r.Subject(), number, &earlier); err != nil {
			return nil, err
		}

		return editRecord(tx, r, earlier)
	})
}

// ItemAsFields lets all that a revision holds of an item be compared as fields are.
func ItemAsFields(item *record.Item) record.Fields {
	fields := maps.Clone(item.Fields)
	if fields == nil {
		fields = record.Fields{}
	}

	maps.Copy(fields, structureAsFields(item.Structure))

	for name, value := range map[string]string{
		"localId": item.LocalID, "physicalCollection": item.PhysicalCollection, "status": string(item.Status), "embargo": item.Embargo,
	} {
		if value != "" {
			fields[name] = []record.Value{{Value: value}}
		}
	}

	return fields
}
