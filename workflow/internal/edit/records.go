package edit

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// CreateRecord is SaveRecord that never replaces: an id that is taken is ErrStale.
func (s *Service) CreateRecord(ctx context.Context, by account.User, reason string, input record.Record) (*RecordView, error) {
	return core.UpdateAlone(ctx, s.env, by, core.Edit{Reason: reason}, func(tx *core.Tx) (*RecordView, error) {
		if err := tx.Require(account.Describe, core.PermissionScope(&input)); err != nil {
			return nil, err
		}

		if _, err := tx.Catalog.Record(input.ID); err == nil {
			return nil, core.Fail(core.ErrStale, "there is a record %s already", input.ID)
		}

		v, _, err := PutRecord(tx, input)

		return v, err
	})
}

// RecordView is a record as staff see it.
type RecordView struct {
	*record.Record

	Links    []record.Link
	Problems record.Problems
}

// Record returns a record with its relations and problems.
func (s *Service) Record(ctx context.Context, by account.User, id string) (*RecordView, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*RecordView, error) {
		r, err := tx.Record(id)
		if err != nil {
			return nil, err
		}

		return ViewRecord(tx, r)
	})
}

// Records returns one page of the records that the user may read.
func (s *Service) Records(ctx context.Context, by account.User, q catalog.RecordQuery) (catalog.Page[*RecordView], error) {
	q.All, q.Around = by.Scope(account.Read)

	return core.View(ctx, s.env, by, func(tx *core.Tx) (catalog.Page[*RecordView], error) {
		found, err := tx.Catalog.Records(q)
		if err != nil {
			return catalog.Page[*RecordView]{}, err
		}

		return core.MapPage(found, func(r *record.Record) (*RecordView, error) { return ViewRecord(tx, r) })
	})
}

// AllRecords returns the records of a type, or of any, that the user may read. It is for menus, which need no relations or problems.
func (s *Service) AllRecords(ctx context.Context, by account.User, t record.Type) ([]*record.Record, error) {
	q := catalog.RecordQuery{Type: t}
	q.All, q.Around = by.Scope(account.Read)

	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]*record.Record, error) { return tx.Catalog.AllRecords(q) })
}

// SaveRecord creates a record, or replaces the fields and groups of the one
// with that id. It reports whether the record is new.
func (s *Service) SaveRecord(ctx context.Context, by account.User, edit core.Edit, input record.Record) (_ *RecordView, created bool, _ error) {
	saved, err := core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (v *RecordView, err error) {
		v, created, err = PutRecord(tx, input)

		return v, err
	})

	return saved, created, err
}

// PutRecord is SaveRecord inside a transaction.
func PutRecord(tx *core.Tx, input record.Record) (v *RecordView, created bool, err error) {
	input.Fields = input.Fields.Tidy()
	input.Groups = input.Groups.Tidy()

	if err := tx.Require(account.Describe, core.PermissionScope(&input)); err != nil {
		return nil, false, err
	}

	if err := CheckRecordInput(tx, &input); err != nil {
		return nil, false, err
	}

	delete(input.Fields, "identifier")

	r, err := tx.Catalog.Record(input.ID)
	if errors.Is(err, core.ErrNotFound) {
		v, err = createRecord(tx, input)

		return v, true, err
	}

	if err != nil {
		return nil, false, err
	}

	v, err = editRecord(tx, r, input)

	return v, false, err
}

// CheckRecordInput refuses what cannot be saved even in a draft.
func CheckRecordInput(tx *core.Tx, input *record.Record) error {
	problems := profile.CheckRecordInput(input)

	for _, illustration := range input.Groups["illustration"] {
		for _, v := range illustration["file"] {
			if lineProblems := profile.CheckLine("file", v.Value); lineProblems != nil {
				problems = append(problems, lineProblems...)

				continue
			}

			_, err := tx.Catalog.File(v.Value)
			if errors.Is(err, core.ErrNotFound) {
				problems = append(problems, profile.Fault("file", "unknown-file", profile.Args{"Value": v.Value}))
			} else if err != nil {
				return err
			}
		}
	}

	return core.Refuse("The record cannot be saved", problems)
}

func createRecord(tx *core.Tx, input record.Record) (*RecordView, error) {
	if len(tx.Edit.From) > 0 {
		return nil, core.Fail(core.ErrStale, "there is no record %s for the change to start from", input.ID)
	}

	r := &record.Record{ID: input.ID, Type: input.Type, Status: record.Draft, Fields: input.Fields, Groups: input.Groups}
	if err := tx.ReviseRecord(r, record.EventCreated, "Created"); err != nil {
		return nil, err
	}

	return ViewRecord(tx, r)
}

func editRecord(tx *core.Tx, r *record.Record, input record.Record) (*RecordView, error) {
	if err := tx.Require(account.Describe, core.PermissionScope(r)); err != nil {
		return nil, err
	}

	if err := tx.CheckFresh(r.ID, r.Revision); err != nil {
		return nil, err
	}

	if r.Type != input.Type {
		problem := profile.Fault("type", "type-fixed", profile.Args{"ID": r.ID, "Type": string(r.Type)})

		return nil, core.Refuse("The record cannot be saved", record.Problems{problem})
	}

	if changed := append(r.Fields.Changed(input.Fields), r.Groups.Changed(input.Groups)...); len(changed) > 0 {
		err := describe.KeepPublishedValid(tx, r.ID, func() error {
			r.Fields = input.Fields
			r.Groups = input.Groups

			return tx.ReviseRecord(r, record.EventEdited, core.ChangedDetail(changed))
		})
		if err != nil {
			return nil, err
		}
	}

	return ViewRecord(tx, r)
}

// ViewRecord returns a record with its relations and problems.
func ViewRecord(tx *core.Tx, r *record.Record) (*RecordView, error) {
	links, err := tx.Catalog.Links(r.ID)
	if err != nil {
		return nil, err
	}

	duplicates, err := checkTitleIsUnique(tx, r, links)
	if err != nil {
		return nil, err
	}

	problems, err := describe.CheckRecord(tx, r, links)
	if err != nil {
		return nil, err
	}

	// Hide a shared record's other collections from this user until they are published.
	links = slices.DeleteFunc(links, func(l record.Link) bool { return !tx.MayKnowOf(l.Other) })

	return &RecordView{Record: r, Links: links, Problems: append(problems, duplicates...)}, nil
}

// checkTitleIsUnique warns of a record of the same type, institution and title.
func checkTitleIsUnique(tx *core.Tx, r *record.Record, links []record.Link) (record.Problems, error) {
	title := text.Fold(r.Fields.First("title").Value)
	if title == "" {
		return nil, nil
	}

	for _, institution := range profile.Meeting([]record.Type{record.Institution}, links) {
		institutionLinks, err := core.Cached(tx, "links", institution.ID, tx.Catalog.Links)
		if err != nil {
			return nil, err
		}

		for _, other := range profile.Meeting([]record.Type{r.Type}, institutionLinks) {
			if other.ID != r.ID && tx.MayKnowOf(other) && text.Fold(other.Title().Value) == title {
				return record.Problems{profile.Doubt("title", "title-not-unique", profile.Args{"ID": other.ID})}, nil
			}
		}
	}

	return nil, nil
}

// CollectionsInReach returns the digital collections that the user may read or deliver to. Each has only its id and
// title, which is all that a studio may see.
func (s *Service) CollectionsInReach(ctx context.Context, by account.User) ([]*record.Record, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (named []*record.Record, _ error) {
		found, err := tx.AllRecords(catalog.RecordQuery{Type: record.DigitalCollection})
		if err != nil {
			return nil, err
		}

		for _, r := range found {
			if by.Can(account.Read, r.ID) || by.Can(account.Deliver, r.ID) {
				named = append(named, &record.Record{ID: r.ID, Type: r.Type, Fields: record.Fields{"title": r.Fields["title"]}})
			}
		}

		return named, nil
	})
}
