package describe

import (
	"maps"
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// KeepPublishedValid applies a change to the record id, and to the others
// if any, and refuses it if a published record or item is then invalid.
func KeepPublishedValid(tx *core.Tx, id string, change func() error, others ...string) error {
	touched, err := Dependants(tx, append(others, id))
	if err != nil {
		return err
	}

	before, err := describersOf(tx, touched)
	if err != nil {
		return err
	}

	if err := change(); err != nil {
		return err
	}

	var problems record.Problems

	for _, other := range slices.Sorted(maps.Keys(touched)) {
		found, err := checkPublished(tx, other, before[other])
		if err != nil {
			return err
		}

		for i := range found {
			if other != id && found[i].Item == "" {
				found[i].Record = other
			}
		}

		problems = append(problems, found...)
	}

	return core.Refuse("The change would leave something that is published invalid", problems)
}

// Dependants returns the types of the records whose validity can depend on
// the given ones: those, their relations, and the collections whose settings name them.
func Dependants(tx *core.Tx, ids []string) (map[string]record.Type, error) {
	touched := map[string]record.Type{}

	for _, id := range ids {
		r, err := tx.Catalog.Record(id)
		if err != nil {
			return nil, err
		}

		touched[id] = r.Type

		links, err := tx.Catalog.Links(id)
		if err != nil {
			return nil, err
		}

		for _, link := range links {
			touched[link.Other.ID] = link.Other.Type
		}

		served, err := tx.Catalog.CollectionsWithProvider(id)
		if err != nil {
			return nil, err
		}

		for _, collection := range served {
			touched[collection] = record.DigitalCollection
		}
	}

	return touched, nil
}

func describersOf(tx *core.Tx, touched map[string]record.Type) (map[string]*Describer, error) {
	gates := map[string]*Describer{}

	for id, recordType := range touched {
		if recordType != record.DigitalCollection {
			continue
		}

		var err error
		gates[id], err = For(tx, id)
		if err != nil {
			return nil, err
		}
	}

	return gates, nil
}

// checkPublished returns the errors of a record if it is published, and those of its published items. before is the
// collection before the change.
func checkPublished(tx *core.Tx, id string, before *Describer) (record.Problems, error) {
	problems, err := PublishedRecordErrors(tx, id)
	if err != nil || before == nil {
		return problems, err
	}

	after, err := For(tx, id)
	if err != nil || after.validatesLike(before) {
		return problems, err
	}

	reported := 0

	for item, err := range tx.Catalog.PublishedItems(id, "") {
		if err != nil {
			return nil, err
		}

		found, err := itemErrors(tx, after, item)
		if err != nil {
			return nil, err
		}

		problems = append(problems, found...)
		if len(found) > 0 {
			reported++
		}

		if reported == core.MaxItemsReported {
			break
		}
	}

	return problems, nil
}

// PublishedRecordErrors returns the errors of a record if it is published.
func PublishedRecordErrors(tx *core.Tx, id string) (record.Problems, error) {
	r, err := tx.Catalog.Record(id)
	if err != nil || r.Status != record.Published {
		return nil, err
	}

	links, err := tx.Catalog.Links(id)
	if err != nil {
		return nil, err
	}

	problems, err := CheckRecord(tx, r, links)

	return problems.Errors(), err
}

// CheckRecord applies the installation's edition of MICHAEL.
func CheckRecord(tx *core.Tx, r *record.Record, links []record.Link) (record.Problems, error) {
	name, err := tx.Catalog.Fact(core.NationalProfileKey)
	if err != nil {
		return nil, err
	}

	edition, _ := profile.EditionNamed(name)

	return append(edition.CheckRecord(r), profile.CheckNeeds(r, links)...), nil
}

func itemErrors(tx *core.Tx, d *Describer, item *record.Item) (record.Problems, error) {
	result, err := WithFiles(tx, d, item)
	if err != nil {
		return nil, err
	}

	problems := result.problems.Errors()
	for i := range problems {
		problems[i].Item = item.ID
	}

	return problems, nil
}

// validatesLike reports whether the two would find the same errors in any published
// item, which spares reading a whole collection for a change of its title.
func (d *Describer) validatesLike(other *Describer) bool {
	return d.Profile.Europeana == other.Profile.Europeana && slices.Equal(d.Profile.Required, other.Profile.Required) &&
		d.Collection.Status == other.Collection.Status &&
		MayName(record.Published, d.DataProvider) == MayName(record.Published, other.DataProvider) &&
		len(d.Settings.Defaults.Changed(other.Settings.Defaults)) == 0
}
