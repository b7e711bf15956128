package publish

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
)

// Outcome is a record or an item after a change of status, with the ids of the
// other records whose status changed with it.
type Outcome[T any] struct {
	View T
	Also []string
}

// PublishRecord publishes a record, and with it the complete drafts that it needs.
func (s *Service) PublishRecord(ctx context.Context, by account.User, terms core.Edit, id string) (Outcome[*edit.RecordView], error) {
	return core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) (Outcome[*edit.RecordView], error) {
		return RecordWithID(tx, id)
	})
}

// RecordWithID is PublishRecord inside a transaction.
func RecordWithID(tx *core.Tx, id string) (outcome Outcome[*edit.RecordView], _ error) {
	r, err := tx.RecordToEdit(id)
	if err != nil {
		return outcome, err
	}

	if r.Status != record.Published {
		published, problems, err := publishWithNeeds(tx, r)
		if err != nil {
			return outcome, err
		}

		if err := core.Refuse(id+" cannot be published yet", problems); err != nil {
			return outcome, err
		}

		outcome.Also = published[1:]
	}

	outcome.View, err = edit.ViewRecord(tx, r)

	return outcome, err
}

// publishWithNeeds publishes r and what it needs, and returns their ids, r's
// first. If the problems hold an error, nothing was published.
func publishWithNeeds(tx *core.Tx, r *record.Record) (published []string, _ record.Problems, _ error) {
	plan, problems, err := planFor(tx, r)
	if err != nil || len(problems.Errors()) > 0 {
		return nil, problems, err
	}

	for _, next := range plan {
		detail := "Published"
		if next != r {
			detail += " with " + r.ID + ", which needs it"
		}

		next.Status = record.Published
		if err := tx.ReviseRecord(next, record.EventPublished, detail); err != nil {
			return nil, nil, err
		}

		published = append(published, next.ID)
	}

	return published, nil, nil
}

// planFor returns r and the drafts that it needs, and the problems that block them.
func planFor(tx *core.Tx, r *record.Record) ([]*record.Record, record.Problems, error) {
	p := planner{tx: tx, rejected: map[string]bool{}, restoring: r.Status == record.Withdrawn}

	return p.plan(r, nil)
}

// planner finds a set of drafts that meet each other's needs.
type planner struct {
	tx *core.Tx

	rejected map[string]bool // drafts that have been tried

	// A record was withdrawn on purpose, so publishing a draft does not republish it. Publishing another withdrawn
	// record may, or else two that need each other could never be republished.
	restoring bool
}

// plan returns chosen with r and what r needs added, or the problems that block them.
func (p *planner) plan(r *record.Record, chosen []*record.Record) ([]*record.Record, record.Problems, error) {
	links, err := p.tx.Catalog.Links(r.ID)
	if err != nil {
		return nil, nil, err
	}

	problems, err := describe.CheckRecord(p.tx, r, links)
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
		chosen, unmet, err = p.meet(need, candidates, chosen)
		if err != nil {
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
		if p.rejected[candidate.ID] || (candidate.Status == record.Withdrawn && !p.restoring) || !p.tx.MayKnowOf(candidate) {
			continue
		}

		if !p.tx.User.Can(account.Describe, core.PermissionScope(candidate)) {
			unmet = append(unmet, profile.Fault("relations", "publish-forbidden", profile.Args{"ID": candidate.ID}))

			continue
		}

		extended, problems, err := p.plan(candidate, chosen)
		if err != nil {
			return nil, nil, err
		}

		problems = problems.Errors()
		if len(problems) == 0 {
			return extended, nil, nil
		}

		for i := range problems {
			if problems[i].Record == "" {
				problems[i].Record = candidate.ID
				problems[i].Message = candidate.ID + ": " + problems[i].Message
			}
		}

		p.rejected[candidate.ID] = true
		unmet = append(unmet, problems...)
	}

	return chosen, unmet, nil
}

// PublishItem publishes an item, and with it its physical collection if that is
// a complete draft. Of a published item it releases the new pages that have been through their workflow.
func (s *Service) PublishItem(ctx context.Context, by account.User, edit core.Edit, id string) (Outcome[*describe.ItemView], error) {
	return core.UpdateAlone(ctx, s.env, by, edit, func(tx *core.Tx) (Outcome[*describe.ItemView], error) {
		return ItemWithID(tx, id)
	})
}

// ItemWithID is PublishItem inside a transaction.
func ItemWithID(tx *core.Tx, id string) (outcome Outcome[*describe.ItemView], _ error) {
	item, files, err := tx.ItemToEdit(id)
	if err != nil {
		return outcome, err
	}

	outcome, err = Item(tx, item, files)
	if err != nil {
		return outcome, err
	}

	return outcome, advanceFollowed(tx, files)
}

// advanceFollowed advances the batches of files that have just been published.
func advanceFollowed(tx *core.Tx, files []*record.File) error {
	for _, id := range describe.BatchesFollowed(files) {
		b, err := tx.Catalog.Batch(id)
		if err != nil {
			return err
		}

		if err := batch.Advance(tx, b); err != nil {
			return err
		}
	}

	return nil
}

// Item publishes an item that the caller has read for editing, and leaves its batches as they are.
func Item(tx *core.Tx, item *record.Item, files []*record.File) (Outcome[*describe.ItemView], error) {
	return publishItemWith(tx, item, files, func() error { return tx.ReviseItem(item, record.EventPublished, publishedDetail) })
}

const publishedDetail = "Published"

// publishItemWith calls save if the item's status has changed, and leaves the revision and its event to that.
func publishItemWith(tx *core.Tx, item *record.Item, files []*record.File, save func() error) (outcome Outcome[*describe.ItemView], err error) {
	outcome.Also, err = publishPhysical(tx, item)
	if err != nil {
		return outcome, err
	}

	blocking, err := publishingErrors(tx, item, files)
	if err != nil {
		return outcome, err
	}

	was := item.Status
	released := describe.ReleaseFiles(files)
	item.Status = record.Published

	outcome.View, err = describe.ViewItem(tx, item, files)
	if err != nil || (was == record.Published && len(released) == 0) {
		return outcome, err
	}

	if err := core.Refuse("The item cannot be published yet", append(blocking, outcome.View.Problems...)); err != nil {
		return outcome, err
	}

	if err := tx.Catalog.Release(released); err != nil {
		return outcome, err
	}

	if was == record.Published {
		return outcome, tx.RecordEvent(item.Subject(), record.EventReleased, core.Counted(len(released), "new file")+" made public")
	}

	return outcome, save()
}

// publishingErrors returns what blocks the act of publishing, and would not make a published item invalid.
func publishingErrors(tx *core.Tx, item *record.Item, files []*record.File) (record.Problems, error) {
	d, err := describe.For(tx, item.Collection)
	if err != nil {
		return nil, err
	}

	unpublished := *item
	if item.Status == record.Published {
		unpublished.Status = record.Withdrawn
	}

	gates, err := d.CheckGates(&unpublished, files)
	if err != nil {
		return nil, err
	}

	for _, id := range describe.BatchesHolding(files) {
		b, err := tx.Catalog.Batch(id)
		if err != nil {
			return nil, err
		}

		if len(gates) == 0 {
			if err := batch.RequireActor(tx, b, b.StepOfKind(record.Publish)); err != nil {
				return nil, err
			}
		}
	}

	return append(describe.CheckFiles(&unpublished, files).Errors(), gates...), nil
}

// publishPhysical publishes an item's physical collection if it can. If it
// cannot, the item's description warns of that.
func publishPhysical(tx *core.Tx, item *record.Item) ([]string, error) {
	d, err := describe.For(tx, item.Collection)
	if err != nil || d.Collection.Status != record.Published {
		return nil, err
	}

	physical, err := d.PhysicalOf(item)
	if err != nil || physical == nil || physical.Status != record.Draft || !tx.User.Can(account.Describe, core.PermissionScope(physical)) {
		return nil, err
	}

	published, _, err := publishWithNeeds(tx, physical)

	return published, err
}
