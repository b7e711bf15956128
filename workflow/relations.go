package workflow

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Relate joins two records. Asking again for the same relation changes at most
// its description. It reports whether the relation is new.
func (s *Service) Relate(ctx context.Context, by account.User, edit Edit, input record.Relation) (_ record.Relation, created bool, _ error) {
	relation, err := updateAlone(ctx, s, by, edit, func(s *session) (relation record.Relation, err error) {
		relation, created, err = s.relate(input)

		return relation, err
	})

	return relation, created, err
}

func (s *session) relate(input record.Relation) (_ record.Relation, created bool, _ error) {
	input.Role, input.Description = profile.RoleName(input.Role), strings.TrimSpace(input.Description)

	if err := s.checkRelation(input); err != nil {
		return input, false, err
	}

	links, err := s.tx.Links(input.From)
	if err != nil {
		return input, false, err
	}

	at := slices.IndexFunc(links, func(l record.Link) bool { return l.To == input.To && l.Role == input.Role })
	if created = at < 0; created {
		input.ID = ident.New()
	} else if input.ID = links[at].ID; input == links[at].Relation {
		return input, false, nil
	}

	return input, created, s.changeRelation(input, record.EventRelated, func() error { return s.tx.SaveRelation(input) })
}

// Unrelate removes a relation.
func (s *Service) Unrelate(ctx context.Context, by account.User, edit Edit, id string) error {
	_, err := updateAlone(ctx, s, by, edit, func(s *session) (record.Relation, error) {
		relation, err := s.tx.Relation(id)
		if err != nil {
			return relation, err
		}

		if _, _, err := s.ends(relation); err != nil {
			return relation, err
		}

		return relation, s.changeRelation(relation, record.EventUnrelated, func() error { return s.tx.DeleteRelation(id) })
	})

	return err
}

func (s *session) checkRelation(relation record.Relation) error {
	const summary = "The relation cannot be made"

	// A description is prose, so it may run over several lines.
	prose := strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(relation.Description)

	problems := slices.Concat(profile.CheckLine("from", relation.From), profile.CheckLine("to", relation.To), profile.CheckLine("description", prose))
	if err := refuse(summary, problems); err != nil {
		return err
	}

	from, to, err := s.ends(relation)
	if err != nil {
		return err
	}

	problems = profile.CheckRelation(relation.Role, from, to)

	if relation.Role == record.PartOf {
		circular, err := s.tx.IsPartOf(to.ID, from.ID)
		if err != nil {
			return err
		}

		if circular {
			problems = append(problems, profile.Fault("to", "relation-cycle", profile.Args{"From": from.ID, "To": to.ID}))
		}
	}

	return refuse(summary, problems)
}

// ends returns the two records of a relation that the user may change. The
// librarian of one collection may relate it to the shared records that are
// published or already in sight; any other relation needs both its ends.
func (s *session) ends(relation record.Relation) (from, to *record.Record, err error) {
	if err := s.requireSomewhere(account.Describe); err != nil {
		return nil, nil, err
	}

	from, errFrom := s.referenced("from", relation.From)
	to, errTo := s.referenced("to", relation.To)

	if err := errors.Join(errFrom, errTo); err != nil {
		return nil, nil, err
	}

	for _, pair := range [][2]*record.Record{{from, to}, {to, from}} {
		if pair[0].Type == record.DigitalCollection || pair[1].Type != record.DigitalCollection {
			if err := s.require(account.Describe, home(pair[0])); err != nil {
				return nil, nil, err
			}
		}
	}

	return from, to, nil
}

// referenced returns the record that a field of a request names.
func (s *session) referenced(field, id string) (*record.Record, error) {
	r, err := s.tx.Record(id)
	if err == nil && r.Status != record.Published {
		r, err = s.record(id)
	}

	if errors.Is(err, ErrNotFound) {
		return nil, refuse("The request names a record that is not there", record.Problems{
			profile.Fault(field, "unknown-record", profile.Args{"Value": id}),
		})
	}

	return r, err
}

// changeRelation applies a change and enters it in the history of both ends.
func (s *session) changeRelation(relation record.Relation, kind record.EventType, apply func() error) error {
	detail := fmt.Sprintf("%s %s %s", relation.From, relation.Role, relation.To)

	return s.keepingPublishedValid(relation.From, func() error {
		if err := apply(); err != nil {
			return err
		}

		for _, id := range []string{relation.From, relation.To} {
			if err := errors.Join(s.tx.TouchRecord(id, s.now), s.note(record.SubjectOfRecord(id), kind, detail)); err != nil {
				return err
			}
		}

		return nil
	}, relation.To)
}
