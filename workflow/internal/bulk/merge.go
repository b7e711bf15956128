package bulk

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/sheet"
	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
)

func (b *changeSet) importEntries(entries iter.Seq[ingest.Entry]) error {
	keys, err := b.tx.Catalog.ItemKeys(b.describer.Collection.ID)
	if err != nil {
		return err
	}

	m := matcher{ItemKeys: keys, claimed: map[string]int{}}

	for entry := range entries {
		if err := b.importEntry(entry, m.find(entry)); err != nil {
			return err
		}
	}

	return nil
}

func (b *changeSet) importEntry(entry ingest.Entry, found match) error {
	at := source{row: entry.Row, columns: entry.Columns}

	b.report(at, nil, found.problems...)
	if len(found.problems.Errors()) > 0 {
		return nil
	}

	if b.fillOnly != nil {
		return b.fillEntry(at, entry, found)
	}

	if found.id == "" {
		item := edit.NewItem(b.tx, b.describer.Collection.ID, found.localID)

		return b.change(at, &record.Item{Status: record.Draft}, merged(item, entry))
	}

	item, err := b.tx.Catalog.Item(found.id)
	if err != nil {
		return err
	}

	if entry.ID == item.ID && entry.LocalID != "" && text.Key(entry.LocalID) != text.Key(item.LocalID) {
		b.report(at, item, profile.Doubt("localId", "local-id-kept", profile.Args{"Value": item.LocalID}))
	}

	after := merged(item, entry)

	if entry.ID == item.ID && entry.Revision != 0 && entry.Revision != item.Revision {
		after, err = b.reconcile(at, entry, item, after)
		if err != nil {
			return err
		}
	}

	return b.change(at, item, after)
}

// reconcile merges a row that was exported from an earlier revision than the item's. It never overwrites what was
// edited in between.
func (b *changeSet) reconcile(at source, entry ingest.Entry, item, after *record.Item) (*record.Item, error) {
	var exported record.Item
	if err := b.tx.Catalog.Snapshot(item.Subject(), entry.Revision, &exported); err != nil && !errors.Is(err, core.ErrNotFound) {
		return nil, err
	}

	editedSince := edit.ItemAsFields(&exported).Changed(edit.ItemAsFields(item))
	rowWouldChange := edit.ItemAsFields(item).Changed(edit.ItemAsFields(after))
	lost := slices.DeleteFunc(rowWouldChange, func(code string) bool { return !slices.Contains(editedSince, code) })

	switch {
	case len(lost) == 0:
		return after, nil
	case exported.ID != "" && len(edit.ItemAsFields(&exported).Changed(edit.ItemAsFields(merged(&exported, entry)))) == 0:
		b.report(at, item, profile.Doubt(lost[0], "edited-since", nil))
	default:
		b.report(at, item, profile.Fault(lost[0], "edit-conflict", profile.Args{"Value": strings.Join(lost, ", ")}))
	}

	return item, nil
}

// merged returns the item with an entry's values. An empty cell clears a field
// only in a sheet that was exported, where it was emptied on purpose.
func merged(item *record.Item, entry ingest.Entry) *record.Item {
	after := copyOf(item)
	exported := entry.Revision != 0

	if named := entry.PhysicalCollection; named != nil && (*named != "" || exported) {
		after.PhysicalCollection = *named
	}

	for code, values := range entry.Fields {
		if len(values) == 0 && !exported {
			continue
		}

		languages, byLanguage := entry.Languages[code]
		covered := func(v record.Value) bool {
			same := func(lang string) bool { return profile.LanguageTag(lang) == profile.LanguageTag(v.Lang) }

			return !byLanguage || (exported && slices.ContainsFunc(languages, same)) ||
				slices.ContainsFunc(values, func(given record.Value) bool { return same(given.Lang) })
		}

		old := item.Fields[code]
		next := append(slices.DeleteFunc(slices.Clone(old), covered), carriedOver(values, old, byLanguage, exported)...)

		// A sheet has a column for each language, and so no order between them.
		if !slices.Equal(inSheetOrder(next), inSheetOrder(old)) {
			after.Fields[code] = next
		}
	}

	after.Fields = after.Fields.Tidy()

	return after
}

// carriedOver copies onto each value what a file cannot express, from the same value that the item already has.
func carriedOver(values, old []record.Value, byLanguage, exported bool) []record.Value {
	values = slices.Clone(values)
	old = slices.Clone(old)

	for i, v := range values {
		at := slices.IndexFunc(old, func(o record.Value) bool {
			sameLanguage := o.Lang == v.Lang || (!exported && profile.LanguageTag(o.Lang) == profile.LanguageTag(v.Lang)) || (v.Lang == "" && !byLanguage)
			sameURI := sheet.Comparable(o.URI) == sheet.Comparable(v.URI) || (v.URI == "" && !exported)

			return sameLanguage && sameURI && sheet.Comparable(o.Value) == sheet.Comparable(v.Value)
		})
		if at < 0 {
			continue
		}

		values[i] = old[at]
		if !exported {
			values[i].Date = cmp.Or(old[at].Date, v.Date)
		}

		old = slices.Delete(old, at, at+1)
	}

	return values
}

func inSheetOrder(values []record.Value) []record.Value {
	values = slices.DeleteFunc(slices.Clone(values), func(v record.Value) bool { return sheet.Comparable(v.Text()) == "" })
	slices.SortStableFunc(values, func(a, b record.Value) int { return strings.Compare(a.Lang, b.Lang) })

	return values
}
