package edit

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

const itemRefused = "The item cannot be saved"

// Item returns an item with its description, files and problems.
func (s *Service) Item(ctx context.Context, by account.User, id string) (*describe.ItemView, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*describe.ItemView, error) {
		item, files, err := tx.Item(id)
		if err != nil {
			return nil, err
		}

		v, err := describe.ViewItem(tx, item, files)
		if err != nil {
			return nil, err
		}

		return v, describe.AddTerms(tx, v.Description)
	})
}

// CreateItem adds an item to a collection. A studio may create one to deliver
// to, but not describe it.
func (s *Service) CreateItem(ctx context.Context, by account.User, edit core.Edit, input record.Item) (*describe.ItemView, error) {
	input.Fields, input.LocalID = input.Fields.Tidy(), strings.TrimSpace(input.LocalID)

	needed := account.Deliver
	if len(input.Fields) > 0 || input.PhysicalCollection != "" || input.Embargo != "" {
		needed = account.Describe
	}

	return core.Update(ctx, s.env, by, edit, func(tx *core.Tx) (*describe.ItemView, error) {
		if err := tx.CheckNamedCollection(needed, input.Collection); err != nil {
			return nil, err
		}

		item := NewItem(tx, input.Collection, input.LocalID)
		item.PhysicalCollection = input.PhysicalCollection
		item.Fields = input.Fields
		item.Embargo = strings.TrimSpace(input.Embargo)

		if err := CheckItemInput(tx, item, &record.Item{}); err != nil {
			return nil, err
		}

		if err := tx.ReviseItem(item, record.EventCreated, "Created"); err != nil {
			return nil, err
		}

		return describe.ViewItem(tx, item, nil)
	})
}

// NewItem returns a draft that has not been saved.
func NewItem(tx *core.Tx, collection, localID string) *record.Item {
	return &record.Item{
		ID: ident.New(), Collection: collection, LocalID: localID, Status: record.Draft, Fields: record.Fields{}, CreatedBy: tx.User.ID,
	}
}

// ItemPatch names what to change in an item. A field with no values is cleared.
type ItemPatch struct {
	Fields             record.Fields
	LocalID            *string
	PhysicalCollection *string
	Embargo            *string

	structure *record.Structure
}

// EditItem replaces the fields that a patch names.
func (s *Service) EditItem(ctx context.Context, by account.User, edit core.Edit, id string, patch ItemPatch) (*describe.ItemView, error) {
	return core.Update(ctx, s.env, by, edit, func(tx *core.Tx) (*describe.ItemView, error) {
		return PatchItem(tx, id, patch)
	})
}

// PatchItem is EditItem inside a transaction.
func PatchItem(tx *core.Tx, id string, patch ItemPatch) (*describe.ItemView, error) {
	before, files, err := tx.ItemToEdit(id)
	if err != nil {
		return nil, err
	}

	return patchItem(tx, before, files, patch)
}

func patchItem(tx *core.Tx, before *record.Item, files []*record.File, patch ItemPatch) (*describe.ItemView, error) {
	d, err := describe.For(tx, before.Collection)
	if err != nil {
		return nil, err
	}

	item, changed := ApplyPatch(patch, before, d.SourcesOf(before, files))
	if len(changed) == 0 {
		return d.View(before, files)
	}

	if err := CheckItemInput(tx, item, before); err != nil {
		return nil, err
	}

	result, err := d.ValidView(item, files)
	if err != nil {
		return nil, err
	}

	return result, tx.ReviseItem(item, record.EventEdited, core.ChangedDetail(changed))
}

// ApplyPatch returns the patched item and the names of what differs in it.
func ApplyPatch(p ItemPatch, before *record.Item, sources profile.Sources) (*record.Item, []string) {
	item := *before
	item.Fields = maps.Clone(before.Fields)

	maps.Copy(item.Fields, profile.WithoutMeasured(p.Fields, sources))
	item.Fields = item.Fields.Tidy()

	changed := before.Fields.Changed(item.Fields)

	if p.LocalID != nil && strings.TrimSpace(*p.LocalID) != item.LocalID {
		item.LocalID = strings.TrimSpace(*p.LocalID)
		changed = append(changed, "localId")
	}

	if p.PhysicalCollection != nil && *p.PhysicalCollection != item.PhysicalCollection {
		item.PhysicalCollection = *p.PhysicalCollection
		changed = append(changed, "physicalCollection")
	}

	if p.Embargo != nil && strings.TrimSpace(*p.Embargo) != item.Embargo {
		item.Embargo = strings.TrimSpace(*p.Embargo)
		changed = append(changed, "embargo")
	}

	if p.structure != nil {
		item.Structure, changed = *p.structure, append(changed, structureAsFields(item.Structure).Changed(structureAsFields(*p.structure))...)
	}

	return &item, changed
}

// CheckItemInput refuses what cannot be saved even in a draft.
func CheckItemInput(tx *core.Tx, item, before *record.Item) error {
	problems := slices.Concat(profile.CheckItemInput(item.Fields),
		profile.CheckLine("localId", item.LocalID), profile.CheckLine("physicalCollection", item.PhysicalCollection))
	if item.Embargo != "" && item.EmbargoEnds().IsZero() {
		problems = append(problems, profile.Fault("embargo", "bad-day", profile.Args{"Value": item.Embargo}))
	}

	if err := core.Refuse(itemRefused, problems); err != nil {
		return err
	}

	if id := item.PhysicalCollection; id != "" && id != before.PhysicalCollection {
		physical, err := tx.Referenced("physicalCollection", id)
		if err != nil {
			return err
		}

		problems = core.CheckType("physicalCollection", physical, record.PhysicalCollection)
	}

	if item.LocalID != "" && item.LocalID != before.LocalID {
		other, err := tx.Catalog.ItemByLocalID(item.Collection, item.LocalID)
		switch {
		case errors.Is(err, core.ErrNotFound):
		case err != nil:
			return err
		case other.ID != item.ID:
			problems = append(problems, profile.Fault("localId", "local-id-taken", profile.Args{"ID": other.ID, "Value": item.LocalID}))
		}
	}

	return core.Refuse(itemRefused, problems)
}
