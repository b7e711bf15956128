package describe

import (
	"maps"
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// ItemView is an item as staff see it.
type ItemView struct {
	Item        *record.Item
	Description *record.Description
	Physical    string         // the id of its physical collection, named or inherited
	Files       []*record.File // the current ones, in page order
	Problems    record.Problems
	Suggestions record.Fields // for fields that are empty
}

// ViewItem returns an item as staff see it.
func ViewItem(tx *core.Tx, item *record.Item, files []*record.File) (*ItemView, error) {
	d, err := For(tx, item.Collection)
	if err != nil {
		return nil, err
	}

	return d.View(item, files)
}

// View is ViewItem for an item of the describer's collection.
func (d *Describer) View(item *record.Item, files []*record.File) (*ItemView, error) {
	result, err := d.describe(item, files)
	if err != nil {
		return nil, err
	}

	v := &ItemView{
		Item: item, Description: &result.Description, Problems: result.problems,
		Files: CurrentFiles(files),
	}

	v.Suggestions = d.Profile.Suggest(v.Description, v.Files)
	if result.physical != nil {
		v.Physical = result.physical.ID
	}

	return v, nil
}

// ValidView is ViewItem, but refuses a change that leaves a published item invalid.
func (d *Describer) ValidView(item *record.Item, files []*record.File) (*ItemView, error) {
	v, err := d.View(item, files)
	if err != nil || item.Status != record.Published {
		return v, err
	}

	return v, core.Refuse("The item is published, and the change would leave it invalid", v.Problems)
}

// AddTerms gives descriptions the terms that their values were chosen from.
func AddTerms(tx *core.Tx, descriptions ...*record.Description) error {
	own := make([][]string, len(descriptions))
	all := map[string]bool{}

	for i, d := range descriptions {
		for _, code := range d.Fields.Codes() {
			for _, v := range d.Fields[code] {
				if v.URI != "" && profile.CheckLine("uri", v.URI) == nil && !slices.Contains(own[i], v.URI) {
					own[i] = append(own[i], v.URI)
					all[v.URI] = true
				}
			}
		}
	}

	terms, err := tx.Catalog.Terms(slices.Collect(maps.Keys(all)))
	if err != nil {
		return err
	}

	byURI := make(map[string]record.Term, len(terms))
	for _, term := range terms {
		byURI[term.URI] = term
	}

	for i, d := range descriptions {
		for _, uri := range own[i] {
			if term, found := byURI[uri]; found {
				d.Terms = append(d.Terms, term)
			}
		}
	}

	return nil
}
