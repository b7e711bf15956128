package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/internal/text"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// RecordView is a record as staff see it.
type RecordView struct {
	*record.Record

	Links    []record.Link
	Problems record.Problems
}

// Record returns a record with its relations and problems.
func (s *Service) Record(ctx context.Context, by account.User, id string) (*RecordView, error) {
	return view(ctx, s, by, func(s *session) (*RecordView, error) {
		r, err := s.record(id)
		if err != nil {
			return nil, err
		}

		return s.recordView(r)
	})
}

// Records returns one page of the records that the user may read.
func (s *Service) Records(ctx context.Context, by account.User, q catalog.RecordQuery) (catalog.Page[*RecordView], error) {
	q.All, q.Around = by.Scope(account.Read)

	return view(ctx, s, by, func(s *session) (catalog.Page[*RecordView], error) {
		found, err := s.tx.Records(q)
		if err != nil {
			return catalog.Page[*RecordView]{}, err
		}
		s.linksCache = map[string][]record.Link{}

		return mapPage(found, s.recordView)
	})
}

// AllRecords returns the records of a type, or of any, that the user may read. It is for menus, which need no relations or problems.
func (s *Service) AllRecords(ctx context.Context, by account.User, t record.Type) ([]*record.Record, error) {
	q := catalog.RecordQuery{Type: t}
	q.All, q.Around = by.Scope(account.Read)

	return view(ctx, s, by, func(s *session) ([]*record.Record, error) { return s.tx.AllRecords(q) })
}

func mapPage[A, B any](page catalog.Page[A], convert func(A) (B, error)) (catalog.Page[B], error) {
	mapped := catalog.Page[B]{Total: page.Total, After: page.After}

	for _, a := range page.Items {
		b, err := convert(a)
		if err != nil {
			return mapped, err
		}
		mapped.Items = append(mapped.Items, b)
	}

	return mapped, nil
}

// SaveRecord creates a record, or replaces the fields and groups of the one
// with that id. It reports whether the record is new.
func (s *Service) SaveRecord(ctx context.Context, by account.User, edit Edit, input record.Record) (_ *RecordView, created bool, _ error) {
	saved, err := updateAlone(ctx, s, by, edit, func(s *session) (v *RecordView, err error) {
		v, created, err = s.putRecord(input)

		return v, err
	})

	return saved, created, err
}

func (s *session) putRecord(input record.Record) (v *RecordView, created bool, err error) {
	input.Fields, input.Groups = input.Fields.Tidy(), input.Groups.Tidy()

	if err := s.require(account.Describe, home(&input)); err != nil {
		return nil, false, err
	}

	if err := s.checkRecordInput(&input); err != nil {
		return nil, false, err
	}
	delete(input.Fields, "identifier")

	r, err := s.tx.Record(input.ID)
	if created = errors.Is(err, ErrNotFound); created {
		v, err = s.createRecord(input)
	} else if err == nil {
		v, err = s.editRecord(r, input)
	}

	return v, created, err
}

func (s *session) checkRecordInput(input *record.Record) error {
	problems := profile.CheckRecordInput(input)

	for _, illustration := range input.Groups["illustration"] {
		for _, v := range illustration["file"] {
			if lineProblems := profile.CheckLine("file", v.Value); lineProblems != nil {
				problems = append(problems, lineProblems...)
			} else if _, err := s.tx.File(v.Value); errors.Is(err, ErrNotFound) {
				problems = append(problems, profile.Fault("file", "unknown-file", profile.Args{"Value": v.Value}))
			} else if err != nil {
				return err
			}
		}
	}

	return refuse("The record cannot be saved", problems)
}

func (s *session) createRecord(input record.Record) (*RecordView, error) {
	if len(s.edit.From) > 0 {
		return nil, fail(ErrStale, "there is no record %s for the change to start from", input.ID)
	}

	r := &record.Record{ID: input.ID, Type: input.Type, Status: record.Draft, Fields: input.Fields, Groups: input.Groups}
	if err := s.saveRecord(r, record.EventCreated, "Created"); err != nil {
		return nil, err
	}

	return s.recordView(r)
}

func (s *session) editRecord(r *record.Record, input record.Record) (*RecordView, error) {
	if err := errors.Join(s.require(account.Describe, home(r)), s.checkFresh(r.ID, r.Revision)); err != nil {
		return nil, err
	}

	if r.Type != input.Type {
		problem := profile.Fault("type", "type-fixed", profile.Args{"ID": r.ID, "Type": string(r.Type)})

		return nil, refuse("The record cannot be saved", record.Problems{problem})
	}

	if changed := append(r.Fields.Changed(input.Fields), r.Groups.Changed(input.Groups)...); len(changed) > 0 {
		err := s.keepingPublishedValid(r.ID, func() error {
			r.Fields, r.Groups = input.Fields, input.Groups

			return s.saveRecord(r, record.EventEdited, changedDetail(changed))
		})
		if err != nil {
			return nil, err
		}
	}

	return s.recordView(r)
}

func (s *session) recordView(r *record.Record) (*RecordView, error) {
	links, err := s.tx.Links(r.ID)
	if err != nil {
		return nil, err
	}

	namesakes, err := s.checkTitleIsUnique(r, links)
	if err != nil {
		return nil, err
	}

	problems, err := s.checkRecord(r, links)
	if err != nil {
		return nil, err
	}

	// A shared record's other collections are not this user's to know of until they are published.
	links = slices.DeleteFunc(links, func(l record.Link) bool { return !s.mayKnowOf(l.Other) })

	return &RecordView{Record: r, Links: links, Problems: append(problems, namesakes...)}, nil
}

func (s *session) mayKnowOf(r *record.Record) bool {
	return r.Type != record.DigitalCollection || r.Status == record.Published || s.by.Can(account.Read, r.ID)
}

// checkTitleIsUnique warns of a record of the same type, institution and title.
func (s *session) checkTitleIsUnique(r *record.Record, links []record.Link) (record.Problems, error) {
	title := text.Fold(r.Fields.First("title").Value)
	if title == "" {
		return nil, nil
	}

	for _, institution := range profile.Meeting([]record.Type{record.Institution}, links) {
		theirs, err := remembered(s.linksCache, institution.ID, s.tx.Links)
		if err != nil {
			return nil, err
		}

		for _, other := range profile.Meeting([]record.Type{r.Type}, theirs) {
			if other.ID != r.ID && s.mayKnowOf(other) && text.Fold(other.Title().Value) == title {
				return record.Problems{profile.Doubt("title", "title-not-unique", profile.Args{"ID": other.ID})}, nil
			}
		}
	}

	return nil, nil
}
