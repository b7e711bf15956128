package edit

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
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Relate joins two records. Asking again for the same relation changes at most
// its description. It reports whether the relation is new.
func (s *Service) Relate(ctx context.Context, by account.User, edit core.Edit, input record.Relation) (_ record.Relation, created bool, _ error) {
	relation, err := core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (relation record.Relation, err error) {
		relation, created, err = Relate(tx, input)

		return relation, err
	})

	return relation, created, err
}

// Relate is Service.Relate inside a transaction.
func Relate(tx *core.Tx, input record.Relation) (_ record.Relation, created bool, _ error) {
	input.Role, input.Description = profile.RoleName(input.Role), strings.TrimSpace(input.Description)

	if err := checkRelation(tx, input); err != nil {
		return input, false, err
	}

	links, err := tx.Catalog.Links(input.From)
	if err != nil {
		return input, false, err
	}

	at := slices.IndexFunc(links, func(l record.Link) bool { return l.To == input.To && l.Role == input.Role })
	created = at < 0
	if created {
		input.ID = ident.New()
	} else if input.ID = links[at].ID; input == links[at].Relation {
		return input, false, nil
	}

	return input, created, changeRelation(tx, input, record.EventRelated, func() error { return tx.Catalog.SaveRelation(input) })
}

// Unrelate removes a relation.
func (s *Service) Unrelate(ctx context.Context, by account.User, edit core.Edit, id string) error {
	_, err := core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (record.Relation, error) {
		relation, err := tx.Catalog.Relation(id)
		if err != nil {
			return relation, err
		}

		if _, _, err := ends(tx, relation); err != nil {
			return relation, err
		}

		return relation, changeRelation(tx, relation, record.EventUnrelated, func() error { return tx.Catalog.DeleteRelation(id) })
	})

	return err
}

func checkRelation(tx *core.Tx, relation record.Relation) error {
	const summary = "The relation cannot be made"

	// A description is prose, so it may run over several lines.
	prose := strings.NewReplacer("\n", " ", "\r", " ", "\t", " ").Replace(relation.Description)

	problems := slices.Concat(profile.CheckLine("from", relation.From), profile.CheckLine("to", relation.To), profile.CheckLine("description", prose))
	if err := core.Refuse(summary, problems); err != nil {
		return err
	}

	from, to, err := ends(tx, relation)
	if err != nil {
		return err
	}

	problems = profile.CheckRelation(relation.Role, from, to)

	if relation.Role == record.PartOf {
		circular, err := tx.Catalog.IsPartOf(to.ID, from.ID)
		if err != nil {
			return err
		}

		if circular {
			problems = append(problems, profile.Fault("to", "relation-cycle", profile.Args{"From": from.ID, "To": to.ID}))
		}
	}

	return core.Refuse(summary, problems)
}

// ends returns the two records of a relation that the user may change. The librarian of one collection may relate it to
// the shared records that are published or already visible to them; any other relation needs both its ends.
func ends(tx *core.Tx, relation record.Relation) (from, to *record.Record, err error) {
	if err := tx.RequireSomewhere(account.Describe); err != nil {
		return nil, nil, err
	}

	from, errFrom := tx.Referenced("from", relation.From)
	to, errTo := tx.Referenced("to", relation.To)

	if err := errors.Join(errFrom, errTo); err != nil {
		return nil, nil, err
	}

	for _, pair := range [][2]*record.Record{{from, to}, {to, from}} {
		if pair[0].Type == record.DigitalCollection || pair[1].Type != record.DigitalCollection {
			if err := tx.Require(account.Describe, core.PermissionScope(pair[0])); err != nil {
				return nil, nil, err
			}
		}
	}

	return from, to, nil
}

// changeRelation applies a change and records it in the history of both ends.
func changeRelation(tx *core.Tx, relation record.Relation, kind record.EventType, apply func() error) error {
	detail := fmt.Sprintf("%s %s %s", relation.From, relation.Role, relation.To)

	return describe.KeepPublishedValid(tx, relation.From, func() error {
		if err := apply(); err != nil {
			return err
		}

		for _, id := range []string{relation.From, relation.To} {
			if err := tx.Catalog.TouchRecord(id, tx.Now); err != nil {
				return err
			}

			if err := tx.RecordEvent(record.SubjectOfRecord(id), kind, detail); err != nil {
				return err
			}
		}

		return nil
	}, relation.To)
}
