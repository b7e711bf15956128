package workflow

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
)

const itemRefused = "The item cannot be saved"

// ItemView is an item as staff see it.
type ItemView struct {
	Item        *record.Item
	Description *record.Description
	Physical    string         // the id of its physical collection, named or inherited
	Files       []*record.File // the current ones, in page order
	Problems    record.Problems
	Suggestions record.Fields // for fields that are empty
}

// Item returns an item with its description, files and problems.
func (s *Service) Item(ctx context.Context, by account.User, id string) (*ItemView, error) {
	return view(ctx, s, by, func(s *session) (*ItemView, error) {
		item, files, err := s.item(id)
		if err != nil {
			return nil, err
		}

		v, err := s.itemView(item, files)
		if err == nil {
			err = s.addTerms(v.Description)
		}

		return v, err
	})
}

// Facets counts the items that the user may see and that a search finds.
func (s *Service) Facets(ctx context.Context, by account.User, filter catalog.Filter) (map[string][]catalog.FacetCount, error) {
	result, err := s.Search(ctx, by, catalog.ItemQuery{Filter: filter})

	return result.Facets, err
}

// Results is one page of a search, with the counts of all that it finds.
type Results struct {
	catalog.Page[*Card]

	Facets map[string][]catalog.FacetCount
}

// Search returns one page of the items that the user may see, as a list shows them, and counts them all.
func (s *Service) Search(ctx context.Context, by account.User, q catalog.ItemQuery) (Results, error) {
	defer s.readers.begin()()

	return view(ctx, s, by, func(s *session) (result Results, _ error) {
		q.Reach = s.reach()

		found, err := s.tx.Search(q)
		if err != nil {
			return result, err
		}

		if result.Page, err = pageOfCards(found, s.cards); err != nil {
			return result, err
		}

		profiles := map[string]*profile.Profile{}

		result.Facets, err = found.Facets(func(settings record.Settings) ([]string, error) {
			p, err := remembered(profiles, withDefaults(settings).Profile, s.profileNamed)
			if err != nil {
				return nil, err
			}

			return p.Fields, nil
		})

		return result, err
	})
}

// Items returns one page of the items that the user may see.
func (s *Service) Items(ctx context.Context, by account.User, q catalog.ItemQuery) (catalog.Page[*ItemView], error) {
	defer s.readers.begin()()

	return view(ctx, s, by, func(s *session) (catalog.Page[*ItemView], error) {
		q.Reach = s.reach()

		found, err := s.tx.Search(q)
		if err != nil {
			return catalog.Page[*ItemView]{}, err
		}

		return s.itemViews(found)
	})
}

func (s *session) itemViews(found *catalog.Found) (catalog.Page[*ItemView], error) {
	page, err := found.Page()
	if err != nil {
		return catalog.Page[*ItemView]{}, err
	}

	files, err := s.tx.FilesOf(page.Items)
	if err != nil {
		return catalog.Page[*ItemView]{}, err
	}

	return mapPage(page, func(item *record.Item) (*ItemView, error) {
		return s.itemView(item, slices.DeleteFunc(files[item.ID], func(f *record.File) bool { return !s.maySee(item, f) }))
	})
}

// CreateItem adds an item to a collection. A studio may create one to deliver
// to, but not describe it.
func (s *Service) CreateItem(ctx context.Context, by account.User, edit Edit, input record.Item) (*ItemView, error) {
	input.Fields, input.LocalID = input.Fields.Tidy(), strings.TrimSpace(input.LocalID)

	needed := account.Deliver
	if len(input.Fields) > 0 || input.PhysicalCollection != "" || input.Embargo != "" {
		needed = account.Describe
	}

	return update(ctx, s, by, edit, func(s *session) (*ItemView, error) {
		if err := s.checkNamedCollection(needed, input.Collection); err != nil {
			return nil, err
		}

		item := s.newItem(input.Collection, input.LocalID)
		item.PhysicalCollection, item.Fields, item.Embargo = input.PhysicalCollection, input.Fields, strings.TrimSpace(input.Embargo)

		if err := s.checkItemInput(item, &record.Item{}); err != nil {
			return nil, err
		}

		if err := s.saveItem(item, record.EventCreated, "Created"); err != nil {
			return nil, err
		}

		return s.itemView(item, nil)
	})
}

func (s *session) newItem(collection, localID string) *record.Item {
	return &record.Item{
		ID: ident.New(), Collection: collection, LocalID: localID, Status: record.Draft, Fields: record.Fields{}, CreatedBy: s.by.ID,
	}
}

// checkNamedCollection checks the collection that the body of a request names.
func (s *session) checkNamedCollection(permission account.Permission, id string) error {
	const summary = "The request needs a digital collection"

	if err := refuse(summary, profile.CheckLine("collection", id)); err != nil {
		return err
	}

	if err := s.require(permission, id); err != nil {
		return err
	}

	r, err := s.tx.Record(id)
	if errors.Is(err, ErrNotFound) {
		return refuse(summary, record.Problems{profile.Fault("collection", "unknown-record", profile.Args{"Value": id})})
	} else if err != nil {
		return err
	}

	return refuse(summary, checkType("collection", r, record.DigitalCollection))
}

func checkType(field string, r *record.Record, want record.Type) record.Problems {
	if r.Type == want {
		return nil
	}

	return record.Problems{profile.Fault(field, "wrong-type", profile.Args{"ID": r.ID, "Type": string(r.Type), "Want": string(want)})}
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
func (s *Service) EditItem(ctx context.Context, by account.User, edit Edit, id string, patch ItemPatch) (*ItemView, error) {
	return update(ctx, s, by, edit, func(s *session) (*ItemView, error) {
		before, files, err := s.itemToEdit(id)
		if err != nil {
			return nil, err
		}

		return s.patchItem(before, files, patch)
	})
}

func (s *session) patchItem(before *record.Item, files []*record.File, patch ItemPatch) (*ItemView, error) {
	d, err := s.describer(before.Collection)
	if err != nil {
		return nil, err
	}

	item, changed := patch.apply(before, d.sourcesOf(before, files))
	if len(changed) == 0 {
		return d.view(before, files)
	}

	if err := s.checkItemInput(item, before); err != nil {
		return nil, err
	}

	result, err := d.validView(item, files)
	if err != nil {
		return nil, err
	}

	return result, s.saveItem(item, record.EventEdited, changedDetail(changed))
}

// apply returns the patched item and the names of what differs in it.
func (p ItemPatch) apply(before *record.Item, sources profile.Sources) (*record.Item, []string) {
	item := *before
	item.Fields = maps.Clone(before.Fields)

	maps.Copy(item.Fields, profile.WithoutMeasured(p.Fields, sources))
	item.Fields = item.Fields.Tidy()

	changed := before.Fields.Changed(item.Fields)

	if p.LocalID != nil && strings.TrimSpace(*p.LocalID) != item.LocalID {
		item.LocalID, changed = strings.TrimSpace(*p.LocalID), append(changed, "localId")
	}

	if p.PhysicalCollection != nil && *p.PhysicalCollection != item.PhysicalCollection {
		item.PhysicalCollection, changed = *p.PhysicalCollection, append(changed, "physicalCollection")
	}

	if p.Embargo != nil && strings.TrimSpace(*p.Embargo) != item.Embargo {
		item.Embargo, changed = strings.TrimSpace(*p.Embargo), append(changed, "embargo")
	}

	if p.structure != nil {
		item.Structure, changed = *p.structure, append(changed, structureAsFields(item.Structure).Changed(structureAsFields(*p.structure))...)
	}

	return &item, changed
}

// checkItemInput refuses what cannot be saved even in a draft.
func (s *session) checkItemInput(item, before *record.Item) error {
	problems := slices.Concat(profile.CheckItemInput(item.Fields),
		profile.CheckLine("localId", item.LocalID), profile.CheckLine("physicalCollection", item.PhysicalCollection))
	if item.Embargo != "" && item.EmbargoEnds().IsZero() {
		problems = append(problems, profile.Fault("embargo", "bad-day", profile.Args{"Value": item.Embargo}))
	}

	if err := refuse(itemRefused, problems); err != nil {
		return err
	}

	if id := item.PhysicalCollection; id != "" && id != before.PhysicalCollection {
		physical, err := s.referenced("physicalCollection", id)
		if err != nil {
			return err
		}
		problems = checkType("physicalCollection", physical, record.PhysicalCollection)
	}

	if item.LocalID != "" && item.LocalID != before.LocalID {
		other, err := s.tx.ItemByLocalID(item.Collection, item.LocalID)
		if err == nil && other.ID != item.ID {
			problems = append(problems, profile.Fault("localId", "local-id-taken", profile.Args{"ID": other.ID, "Value": item.LocalID}))
		} else if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
	}

	return refuse(itemRefused, problems)
}

func (s *session) itemView(item *record.Item, files []*record.File) (*ItemView, error) {
	d, err := s.describer(item.Collection)
	if err != nil {
		return nil, err
	}

	return d.view(item, files)
}

func (d *describer) view(item *record.Item, files []*record.File) (*ItemView, error) {
	result, err := d.describe(item, files)
	if err != nil {
		return nil, err
	}

	v := &ItemView{
		Item: item, Description: &result.Description, Problems: result.problems,
		Files: current(files),
	}

	if v.Suggestions = d.profile.Suggest(v.Description, v.Files); result.physical != nil {
		v.Physical = result.physical.ID
	}

	return v, nil
}

// validView is view that refuses a change which leaves a published item invalid.
func (d *describer) validView(item *record.Item, files []*record.File) (*ItemView, error) {
	v, err := d.view(item, files)
	if err != nil || item.Status != record.Published {
		return v, err
	}

	return v, refuse("The item is published, and the change would leave it invalid", v.Problems)
}
