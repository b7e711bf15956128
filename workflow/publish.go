package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/edm"
	"platen/preservation/record"
	"platen/workflow/internal/publish"
)

// Publication is the counts and problems of publishing many items.
type Publication = publish.Publication

// Prospect is a preview of publishing a record: what blocks it, and what would be published with it.
type Prospect = publish.RecordPreview

// Outcome is a record or an item after a change of status, with the ids of the other records whose status changed with it.
type Outcome[T any] = publish.Outcome[T]

// CollectionReadiness adds up the readiness of a collection's drafts and published items.
type CollectionReadiness = publish.CollectionReadiness

// SharedAdvice is one kind of advice, worded for the first item that it concerns.
type SharedAdvice = publish.SharedAdvice

// LeftOut is a published item that makes no valid EDM.
type LeftOut = publish.LeftOut

// Rehearsal is an item as it would be after a patch that has not been saved.
type Rehearsal = publish.EditPreview

// PublishInBulk publishes each selected item that can be, and says what the others lack.
func (s *Service) PublishInBulk(ctx context.Context, by account.User, edit Edit, selection Selection) (Publication, error) {
	return s.publishing.PublishInBulk(ctx, by, edit, selection)
}

// RehearseRecord previews saving a record's fields and groups and then publishing it. It changes nothing.
func (s *Service) RehearseRecord(ctx context.Context, by account.User, input record.Record) (Prospect, error) {
	return s.publishing.PreviewRecord(ctx, by, input)
}

// UnpublishedCollection previews publishing a collection. It returns nothing if it is published or not the user's to read.
func (s *Service) UnpublishedCollection(ctx context.Context, by account.User, id string) ([]Prospect, error) {
	return s.publishing.UnpublishedCollection(ctx, by, id)
}

// DraftCollections previews publishing the first collections that the user may publish and that never have been.
func (s *Service) DraftCollections(ctx context.Context, by account.User, limit int) ([]Prospect, error) {
	return s.publishing.DraftCollections(ctx, by, limit)
}

// PublishRecord publishes a record, and with it the complete drafts that it needs.
func (s *Service) PublishRecord(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*RecordView], error) {
	return s.publishing.PublishRecord(ctx, by, edit, id)
}

// PublishItem publishes an item, and with it its physical collection if that is a complete draft.
func (s *Service) PublishItem(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*ItemView], error) {
	return s.publishing.PublishItem(ctx, by, edit, id)
}

// Readiness says how Europeana would take an item, whether or not it is published yet.
func (s *Service) Readiness(ctx context.Context, by account.User, id string) (edm.Readiness, error) {
	return s.publishing.Readiness(ctx, by, id)
}

// HarvestWarnings returns what would keep a harvester from this installation, whatever it publishes.
func (s *Service) HarvestWarnings() record.Problems {
	return s.publishing.HarvestWarnings()
}

// CollectionReadiness assesses every item of a collection, or those with one status.
func (s *Service) CollectionReadiness(ctx context.Context, by account.User, id string, status record.Status) (*CollectionReadiness, error) {
	return s.publishing.CollectionReadiness(ctx, by, id, status)
}

// Rehearse previews saving a patch and then publishing the item. It changes nothing.
func (s *Service) Rehearse(ctx context.Context, by account.User, id string, patch ItemPatch) (*Rehearsal, error) {
	return s.publishing.PreviewEdit(ctx, by, id, patch)
}

// WithdrawItem takes a published item out of public view.
func (s *Service) WithdrawItem(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*ItemView], error) {
	return s.publishing.WithdrawItem(ctx, by, edit, id)
}

// WithdrawRecord takes a published record out of public view.
func (s *Service) WithdrawRecord(ctx context.Context, by account.User, edit Edit, id string, cascade bool) (Outcome[*RecordView], error) {
	return s.publishing.WithdrawRecord(ctx, by, edit, id, cascade)
}
