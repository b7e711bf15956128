package workflow

import (
	"slices"

	"platen/preservation/record"
)

// describers describes many items at once, for output, with a few queries for them all.
type describers struct {
	*session

	urls         URLs
	byCollection map[string]*describer
}

func (s *session) describers() *describers { return &describers{session: s, urls: s.URLs} }

// describe returns the items with some ids, in that order, and the description of each that is published.
func (all *describers) describe(ids []string) ([]*record.Item, []*record.Description, error) {
	items, err := all.tx.ItemsByID(ids)
	if err != nil {
		return nil, nil, err
	}

	published := slices.DeleteFunc(slices.Clone(items), func(item *record.Item) bool { return item.Status != record.Published })

	described, err := all.descriptionsOf(published)
	if err != nil {
		return nil, nil, err
	}

	descriptions := make([]*record.Description, len(items))

	for i, item := range items {
		if item.Status == record.Published {
			descriptions[i], described = described[0], described[1:]
		}
	}

	return items, descriptions, nil
}

func (all *describers) descriptionsOf(items []*record.Item) ([]*record.Description, error) {
	files, err := all.tx.FilesOf(items)
	if err != nil {
		return nil, err
	}

	descriptions := make([]*record.Description, len(items))

	for i, item := range items {
		d, err := all.of(item.Collection)
		if err != nil {
			return nil, err
		}

		result, err := d.resolve(item, files[item.ID])
		if err != nil {
			return nil, err
		}
		descriptions[i] = &result.Description
	}

	return descriptions, all.addTerms(descriptions...)
}

func (all *describers) of(collection string) (*describer, error) {
	if d := all.byCollection[collection]; d != nil {
		return d, nil
	}

	shared, err := all.describer(collection)
	if err != nil {
		return nil, err
	}

	d := new(*shared)
	if d.urls = all.urls; all.byCollection == nil {
		all.byCollection = map[string]*describer{}
	}
	all.byCollection[collection] = d

	return d, nil
}
