package workflow

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/bulk"
)

// Change is what a bulk edit or an import does to one item.
type Change = bulk.Change

// BulkResult is the counts, changes and problems of a change to many items.
type BulkResult = bulk.BulkResult

// Operation is one step of a bulk edit.
type Operation = bulk.Operation

// BulkRequest applies operations to the listed items of a collection, or to those that a search finds.
type BulkRequest = bulk.BulkRequest

// NamedCatalogue is an SRU catalogue that an administrator has configured.
type NamedCatalogue = bulk.NamedCatalogue

// FetchRequest describes an item from a catalogue's record.
type FetchRequest = bulk.FetchRequest

// ImportRequest brings descriptions from a file: a sheet, MARC 21, Dublin Core XML, or MICHAEL XML, which needs no collection.
type ImportRequest = bulk.ImportRequest

// ImportResult says what became of every row and column of a file.
type ImportResult = bulk.ImportResult

// Selection is the listed items of a collection, or those that a search finds in it.
type Selection = bulk.Selection

// EditInBulk changes many items in one transaction, which can be undone as one.
func (s *Service) EditInBulk(ctx context.Context, by account.User, edit Edit, request BulkRequest) (BulkResult, error) {
	return s.bulk.EditInBulk(ctx, by, edit, request)
}

// Catalogues returns the SRU catalogues that have been configured.
func (s *Service) Catalogues(ctx context.Context, by account.User) ([]NamedCatalogue, error) {
	return s.bulk.Catalogues(ctx, by)
}

// SaveCatalogue adds or replaces a catalogue.
func (s *Service) SaveCatalogue(ctx context.Context, by account.User, c NamedCatalogue) (NamedCatalogue, error) {
	return s.bulk.SaveCatalogue(ctx, by, c)
}

// DeleteCatalogue removes a catalogue.
func (s *Service) DeleteCatalogue(ctx context.Context, by account.User, id string) error {
	return s.bulk.DeleteCatalogue(ctx, by, id)
}

// Fetch fills an item from a catalogue, as an import of that one record would.
func (s *Service) Fetch(ctx context.Context, by account.User, edit Edit, request FetchRequest) (ImportResult, error) {
	return s.bulk.Fetch(ctx, by, edit, request)
}

// Import applies a file in one transaction.
func (s *Service) Import(ctx context.Context, by account.User, edit Edit, request ImportRequest) (ImportResult, error) {
	return s.bulk.Import(ctx, by, edit, request)
}

// BulkEdits returns one page of the imports and bulk edits of a collection.
func (s *Service) BulkEdits(ctx context.Context, by account.User, collection, after string, limit int) (Paged[record.BulkEdit], error) {
	return s.bulk.BulkEdits(ctx, by, collection, after, limit)
}

// Undo reverses an import or a bulk edit, as a new one.
func (s *Service) Undo(ctx context.Context, by account.User, edit Edit, id string, dryRun bool) (BulkResult, error) {
	return s.bulk.Undo(ctx, by, edit, id, dryRun)
}
