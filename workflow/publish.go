package workflow

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Outcome is a record or an item after a change of status, with the ids of the
// other records whose status changed with it.
type Outcome[T any] struct {
	View T
	Also []string
}

// PublishRecord publishes a record, and with it the complete drafts that it needs.
func (s *Service) PublishRecord(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*RecordView], error) {
	return updateAlone(ctx, s, by, edit, func(s *session) (outcome Outcome[*RecordView], _ error) {
		r, err := s.recordToEdit(id)
		if err != nil {
			return outcome, err
		}

		if r.Status != record.Published {
			published, problems, err := s.publishWithNeeds(r)
			if err != nil {
				return outcome, err
			}

			if err := refuse(id+" cannot be published yet", problems); err != nil {
				return outcome, err
			}
			outcome.Also = published[1:]
		}
		outcome.View, err = s.recordView(r)

		return outcome, err
	})
}

// publishWithNeeds publishes r and what it needs, and returns their ids, r's
// first. If the problems hold an error, nothing was published.
func (s *session) publishWithNeeds(r *record.Record) (published []string, _ record.Problems, _ error) {
	plan, problems, err := s.planFor(r)
	if err != nil || len(problems.Errors()) > 0 {
		return nil, problems, err
	}

	for _, next := range plan {
		detail := "Published"
		if next != r {
			detail += " with " + r.ID + ", which needs it"
		}

		next.Status = record.Published
		if err := s.saveRecord(next, record.EventPublished, detail); err != nil {
			return nil, nil, err
		}
		published = append(published, next.ID)
	}

	return published, nil, nil
}

// planFor returns r and the drafts that it needs, and the problems in their way.
func (s *session) planFor(r *record.Record) ([]*record.Record, record.Problems, error) {
	p := planner{session: s, hopeless: map[string]bool{}, restoring: r.Status == record.Withdrawn}

	return p.plan(r, nil)
}

// planner finds a set of drafts that meet each other's needs.
type planner struct {
	*session

	hopeless map[string]bool // drafts that have been tried

	// A withdrawn record was taken down on purpose, so a draft does not bring
	// it back. Another withdrawn one may, or two that need each other never could.
	restoring bool
}

// plan returns chosen with r and what r needs added, or the problems in the way.
func (p *planner) plan(r *record.Record, chosen []*record.Record) ([]*record.Record, record.Problems, error) {
	links, err := p.tx.Links(r.ID)
	if err != nil {
		return nil, nil, err
	}

	problems, err := p.checkRecord(r, links)
	if err != nil {
		return nil, nil, err
	}

	chosen = append(slices.Clone(chosen), r)

	for _, need := range profile.EntityOf(r.Type).Needs {
		candidates := profile.Meeting(need, links)

		met := slices.ContainsFunc(candidates, func(c *record.Record) bool {
			return c.Status == record.Published || slices.ContainsFunc(chosen, func(o *record.Record) bool { return o.ID == c.ID })
		})
		if met || len(candidates) == 0 {
			continue
		}

		var unmet record.Problems
		if chosen, unmet, err = p.meet(need, candidates, chosen); err != nil {
			return nil, nil, err
		}
		problems = append(problems, unmet...)
	}

	return chosen, problems, nil
}

// meet adds the first candidate that can be published. If none can, it says what each lacks.
func (p *planner) meet(need []record.Type, candidates, chosen []*record.Record) ([]*record.Record, record.Problems, error) {
	unmet := record.Problems{profile.Fault("relations", "relation-unpublished", profile.Args{"Choices": profile.Or(need)})}

	for _, candidate := range candidates {
		if p.hopeless[candidate.ID] || (candidate.Status == record.Withdrawn && !p.restoring) || !p.mayKnowOf(candidate) {
			continue
		}

		if !p.by.Can(account.Describe, home(candidate)) {
			unmet = append(unmet, profile.Fault("relations", "publish-forbidden", profile.Args{"ID": candidate.ID}))

			continue
		}

		extended, problems, err := p.plan(candidate, chosen)
		if problems = problems.Errors(); err != nil || len(problems) == 0 {
			return extended, nil, err
		}

		for i := range problems {
			if problems[i].Record == "" {
				problems[i].Record, problems[i].Message = candidate.ID, candidate.ID+": "+problems[i].Message
			}
		}
		p.hopeless[candidate.ID], unmet = true, append(unmet, problems...)
	}

	return chosen, unmet, nil
}

// PublishItem publishes an item, and with it its physical collection if that is
// a complete draft. Of a published item it releases the new pages that have been through their workflow.
func (s *Service) PublishItem(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*ItemView], error) {
	return updateAlone(ctx, s, by, edit, func(s *session) (outcome Outcome[*ItemView], _ error) {
		item, files, err := s.itemToEdit(id)
		if err != nil {
			return outcome, err
		}

		if outcome, err = s.publishItem(item, files); err != nil {
			return outcome, err
		}

		return outcome, s.advanceFollowed(files)
	})
}

// advanceFollowed moves on the batches of files that have just been published.
func (s *session) advanceFollowed(files []*record.File) error {
	for _, id := range batchesFollowed(files) {
		batch, err := s.tx.Batch(id)
		if err == nil {
			err = s.advance(batch)
		}

		if err != nil {
			return err
		}
	}

	return nil
}

func (s *session) publishItem(item *record.Item, files []*record.File) (Outcome[*ItemView], error) {
	return s.publishItemWith(item, files, func() error { return s.saveItem(item, record.EventPublished, publishedDetail) })
}

const publishedDetail = "Published"

// publishItemWith calls save if the item's status has changed, and leaves the revision and its event to that.
func (s *session) publishItemWith(item *record.Item, files []*record.File, save func() error) (outcome Outcome[*ItemView], err error) {
	if outcome.Also, err = s.publishPhysical(item); err != nil {
		return outcome, err
	}

	blocking, err := s.obstacles(item, files)
	if err != nil {
		return outcome, err
	}

	was, released := item.Status, release(files)
	item.Status = record.Published

	if outcome.View, err = s.itemView(item, files); err != nil || (was == record.Published && len(released) == 0) {
		return outcome, err
	}

	if err := refuse("The item cannot be published yet", append(blocking, outcome.View.Problems...)); err != nil {
		return outcome, err
	}

	if err := s.tx.Release(released); err != nil {
		return outcome, err
	}

	if was == record.Published {
		return outcome, s.note(item.Subject(), record.EventReleased, counted(len(released), "new file")+" made public")
	}

	return outcome, save()
}

// obstacles returns what blocks the act of publishing, and would not make a published item invalid.
func (s *session) obstacles(item *record.Item, files []*record.File) (record.Problems, error) {
	d, err := s.describer(item.Collection)
	if err != nil {
		return nil, err
	}

	unpublished := *item
	if item.Status == record.Published {
		unpublished.Status = record.Withdrawn
	}

	gates, err := d.checkGates(&unpublished, files)
	if err != nil {
		return nil, err
	}

	for _, id := range batchesHolding(files) {
		batch, err := s.tx.Batch(id)
		if err == nil && len(gates) == 0 {
			err = s.requireActor(batch, batch.StepOfKind(record.Publish))
		}

		if err != nil {
			return nil, err
		}
	}

	return append(checkFiles(&unpublished, files).Errors(), gates...), nil
}

// publishPhysical publishes an item's physical collection if it can. If it
// cannot, the item's description warns of that.
func (s *session) publishPhysical(item *record.Item) ([]string, error) {
	d, err := s.describer(item.Collection)
	if err != nil || d.collection.Status != record.Published {
		return nil, err
	}

	physical, err := d.physicalOf(item)
	if err != nil || physical == nil || physical.Status != record.Draft || !s.by.Can(account.Describe, home(physical)) {
		return nil, err
	}

	published, _, err := s.publishWithNeeds(physical)

	return published, err
}
