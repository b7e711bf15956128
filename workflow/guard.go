package workflow

import (
	"maps"
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// mostItemsReported bounds a refusal that concerns a whole collection.
const mostItemsReported = 20

// keepingPublishedValid applies a change to the record id, and to the others
// if any, and refuses it if a published record or item is then invalid.
func (s *session) keepingPublishedValid(id string, change func() error, others ...string) error {
	touched, err := s.neighbourhood(append(others, id))
	if err != nil {
		return err
	}

	before, err := s.gates(touched)
	if err != nil {
		return err
	}

	if err := change(); err != nil {
		return err
	}

	var problems record.Problems

	for _, other := range slices.Sorted(maps.Keys(touched)) {
		found, err := s.checkPublished(other, before[other])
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

	return refuse("The change would leave something that is published invalid", problems)
}

// neighbourhood returns the types of the records whose validity can depend on
// the given ones: those, their relations, and the collections whose settings name them.
func (s *session) neighbourhood(ids []string) (map[string]record.Type, error) {
	touched := map[string]record.Type{}

	for _, id := range ids {
		r, err := s.tx.Record(id)
		if err != nil {
			return nil, err
		}
		touched[id] = r.Type

		links, err := s.tx.Links(id)
		if err != nil {
			return nil, err
		}

		for _, link := range links {
			touched[link.Other.ID] = link.Other.Type
		}

		served, err := s.tx.CollectionsWithProvider(id)
		if err != nil {
			return nil, err
		}

		for _, collection := range served {
			touched[collection] = record.DigitalCollection
		}
	}

	return touched, nil
}

func (s *session) gates(touched map[string]record.Type) (map[string]*describer, error) {
	gates := map[string]*describer{}

	for id, recordType := range touched {
		if recordType != record.DigitalCollection {
			continue
		}

		var err error
		if gates[id], err = s.describer(id); err != nil {
			return nil, err
		}
	}

	return gates, nil
}

// checkPublished returns the errors of a record if it is published, and those
// of its published items. before is a collection as it was ahead of the change.
func (s *session) checkPublished(id string, before *describer) (record.Problems, error) {
	problems, err := s.publishedRecordErrors(id)
	if err != nil || before == nil {
		return problems, err
	}

	after, err := s.describer(id)
	if err != nil || after.judgesAs(before) {
		return problems, err
	}

	reported := 0

	for item, err := range s.tx.PublishedItems(id, "") {
		if err != nil {
			return nil, err
		}

		found, err := s.itemErrors(after, item)
		if err != nil {
			return nil, err
		}

		if problems = append(problems, found...); len(found) > 0 {
			reported++
		}

		if reported == mostItemsReported {
			break
		}
	}

	return problems, nil
}

func (s *session) publishedRecordErrors(id string) (record.Problems, error) {
	r, err := s.tx.Record(id)
	if err != nil || r.Status != record.Published {
		return nil, err
	}

	links, err := s.tx.Links(id)
	if err != nil {
		return nil, err
	}

	problems, err := s.checkRecord(r, links)

	return problems.Errors(), err
}

// checkRecord applies the installation's edition of MICHAEL.
func (s *session) checkRecord(r *record.Record, links []record.Link) (record.Problems, error) {
	name, err := s.tx.Fact(nationalProfileFact)
	edition, _ := profile.EditionNamed(name)

	return append(edition.CheckRecord(r), profile.CheckNeeds(r, links)...), err
}

func (s *session) itemErrors(d *describer, item *record.Item) (record.Problems, error) {
	result, err := s.describeWithFiles(d, item)
	if err != nil {
		return nil, err
	}

	problems := result.problems.Errors()
	for i := range problems {
		problems[i].Item = item.ID
	}

	return problems, nil
}

// judgesAs reports whether the two would find the same errors in any published
// item, which spares reading a whole collection for a change of its title.
func (d *describer) judgesAs(other *describer) bool {
	return d.profile.Europeana == other.profile.Europeana && slices.Equal(d.profile.Required, other.profile.Required) &&
		d.collection.Status == other.collection.Status &&
		mayName(record.Published, d.dataProvider) == mayName(record.Published, other.dataProvider) &&
		len(d.settings.Defaults.Changed(other.settings.Defaults)) == 0
}
