package bulk

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
)

// Change is what a bulk edit or an import does to one item.
type Change struct {
	Row     int                 `json:"row,omitempty"`
	Item    string              `json:"item,omitempty" doc:"Absent for an item that a dry run would create"`
	LocalID string              `json:"localId"`
	Created bool                `json:"created"`
	Fields  []record.Difference `json:"fields,omitempty" doc:"Given in a dry run"`
}

// BulkResult reports what a change to many items did.
type BulkResult struct {
	Edit      string `json:"edit,omitempty" doc:"The id by which it can be undone; absent if nothing was written"`
	Created   int    `json:"created"`
	Updated   int    `json:"updated"`
	Unchanged int    `json:"unchanged"`

	Changes  []Change        `json:"changes" nullable:"false" doc:"In a dry run, every change; otherwise the items that were created"`
	Problems record.Problems `json:"problems" nullable:"false"`
}

// changeSet gathers changes to the items of one collection, and then writes all of them or none.
type changeSet struct {
	tx *core.Tx

	describer *describe.Describer
	dryRun    bool
	summary   string

	// fillOnly, if set, confines an import to the empty fields of these items.
	fillOnly map[string]bool

	result BulkResult
	failed bool // there is an error among the problems
	saves  []catalog.ItemSave
	events map[record.Subject]record.Event
}

// savesAtOnce is how many changes are written together, so that memory does not grow with the number of items. A
// refusal rolls back what was written.
const savesAtOnce = 500

// source says where a change comes from, for its problems.
type source struct {
	row     int
	columns map[string]string
}

// apply calls plan to gather changes to a collection's items, and applies them in one transaction. A dry run returns
// errors among its problems; a real run is refused for them.
func apply(
	ctx context.Context, s *Service, by account.User, edit core.Edit, collection string, dryRun bool, plan func(*changeSet) error,
) (BulkResult, error) {
	in := s.env.Catalog.UpdateAlone
	if dryRun {
		in = s.env.Catalog.View
	}

	return core.Run(ctx, s.env, in, by, edit, func(tx *core.Tx) (BulkResult, error) {
		if err := tx.CheckNamedCollection(account.Describe, collection); err != nil {
			return BulkResult{}, err
		}

		return applyInTx(tx, collection, dryRun, plan)
	})
}

func applyInTx(tx *core.Tx, collection string, dryRun bool, plan func(*changeSet) error) (BulkResult, error) {
	d, err := describe.For(tx, collection)
	if err != nil {
		return BulkResult{}, err
	}

	b := &changeSet{tx: tx, describer: d, dryRun: dryRun, events: map[record.Subject]record.Event{}}
	b.result = BulkResult{Edit: ident.New(), Changes: []Change{}, Problems: record.Problems{}}

	if err := plan(b); err != nil {
		return BulkResult{}, err
	}

	return b.finish()
}

func (b *changeSet) report(at source, item *record.Item, problems ...record.Problem) {
	for _, problem := range problems {
		problem.Row = at.row
		problem.Column = at.columns[problem.Field]
		if item != nil && item.Revision > 0 {
			problem.Item = item.ID
		}

		b.result.Problems = append(b.result.Problems, problem)
		b.failed = b.failed || problem.Level == record.Error
	}
}

// change adds an item's change from before to after. A new item has Revision 0.
func (b *changeSet) change(at source, before, after *record.Item) error {
	was := edit.ItemAsFields(before)
	is := edit.ItemAsFields(after)

	changed := was.Changed(is)
	if len(changed) == 0 && after.Revision > 0 {
		b.result.Unchanged++

		return nil
	}

	if err := b.check(at, before, after); err != nil {
		return err
	}

	event := record.Event{Type: record.EventEdited}
	entry := Change{Row: at.row, Item: after.ID, LocalID: after.LocalID, Created: after.Revision == 0}

	switch {
	case entry.Created:
		b.result.Created++
		event.Type = record.EventCreated
		event.Detail = "Created"
	case after.Status == record.Discarded:
		b.result.Updated++
		event.Type = record.EventDiscarded
		event.Detail = "Discarded"
	default:
		b.result.Updated++
		event.Detail = core.ChangedDetail(changed)
	}

	if b.dryRun {
		entry.Fields = record.Differences(was, is)
		if entry.Created {
			entry.Item = ""
		}
	}

	if b.dryRun || entry.Created {
		entry.LocalID = strings.Clone(entry.LocalID) // or it keeps the whole sheet in memory
		b.result.Changes = append(b.result.Changes, entry)
	}

	event.Detail += ", by edit " + b.result.Edit + ": " + b.summary
	b.saves = append(b.saves, catalog.ItemSave{Item: after, Reason: b.tx.NewRevision(event.Detail).Reason})
	b.events[after.Subject()] = event

	if len(b.saves) < savesAtOnce {
		return nil
	}

	return b.flush()
}

// check reports the errors that keep a change from being saved, and the warnings about its new values.
func (b *changeSet) check(at source, before, after *record.Item) error {
	err := b.checkSavable(before, after)
	if refusal, ok := errors.AsType[*core.Refusal](err); ok {
		b.report(at, after, refusal.Problems.Errors()...)

		return nil
	}

	if err != nil {
		return err
	}

	changed := maps.Clone(after.Fields)
	maps.DeleteFunc(changed, func(code string, values []record.Value) bool { return slices.Equal(values, before.Fields[code]) })

	// A draft may hold a wrong value. A type that is not one of the listed words needs no warning.
	for _, problem := range profile.CheckItemValues(changed) {
		problem.Level = record.Warning
		if problem.Code != "unknown-type" {
			b.report(at, after, problem)
		}
	}

	return nil
}

// checkSavable refuses input that cannot be stored, and a change that leaves a published item invalid.
func (b *changeSet) checkSavable(before, after *record.Item) error {
	// The caller has looked the local id up already.
	known := record.Item{LocalID: after.LocalID, PhysicalCollection: before.PhysicalCollection}

	if err := edit.CheckItemInput(b.tx, after, &known); err != nil {
		return err
	}

	if after.Status != record.Published {
		return nil
	}

	files, err := b.tx.Catalog.Files(after)
	if err != nil {
		return err
	}

	_, err = b.describer.ValidView(after, files)

	return err
}

func (b *changeSet) finish() (BulkResult, error) {
	if b.dryRun || b.changed() == 0 {
		b.result.Edit = ""
	}

	if b.dryRun {
		return b.result, nil
	}

	if err := core.Refuse("Nothing was changed", b.result.Problems); err != nil {
		return BulkResult{}, err
	}

	if err := b.flush(); err != nil || b.result.Edit == "" {
		return b.result, err
	}

	return b.result, b.tx.RecordEvent(record.SubjectOfEdit(b.result.Edit), record.EventCreated, b.summary+": "+core.Counted(b.changed(), "item"))
}

func (b *changeSet) changed() int { return b.result.Created + b.result.Updated }

// flush writes the changes that have been gathered, unless they are not going to be kept.
func (b *changeSet) flush() error {
	saves, events := b.saves, b.events
	b.saves = nil
	b.events = map[record.Subject]record.Event{}

	if b.dryRun || b.failed || len(saves) == 0 {
		return nil
	}

	if err := b.tx.Catalog.SaveItems(saves, b.tx.Now, b.tx.User.Name); err != nil {
		return err
	}

	items := make([]*record.Item, len(saves))
	for i, save := range saves {
		items[i] = save.Item
	}

	edit := record.BulkEdit{
		ID: b.result.Edit, Collection: b.describer.Collection.ID, Summary: b.summary, Agent: b.tx.User.Name, At: b.tx.Now, Items: b.changed(),
	}
	if err := b.tx.Catalog.AddToBulkEdit(edit, items); err != nil {
		return err
	}

	return b.tx.AddEvents(events, b.tx.Settle)
}

// copyOf returns an item whose fields can be replaced without touching the original's.
func copyOf(item *record.Item) *record.Item {
	other := *item
	other.Fields = maps.Clone(item.Fields)

	return &other
}
