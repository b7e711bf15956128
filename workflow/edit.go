package workflow

import (
	"context"

	"platen/ingest/sheet"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/edit"
)

// Installation is the settings that hold for all collections.
type Installation = edit.Installation

// ItemPatch names what to change in an item.
type ItemPatch = edit.ItemPatch

// Limits on a table of contents.
const (
	MaxChapters     = edit.MaxChapters
	MaxChapterLevel = edit.MaxChapterLevel
)

// PagesView is an item's pages as they are arranged.
type PagesView = edit.PagesView

// Numbering labels the pages from one to another.
type Numbering = edit.Numbering

// Label is one page's label.
type Label = edit.Label

// Arrangement changes what it names of an item's pages, in the order of its fields.
type Arrangement = edit.Arrangement

// Proposal is what a collection's items say that its MICHAEL description should hold.
type Proposal = edit.Proposal

// RecordView is a record as staff see it.
type RecordView = edit.RecordView

// SettingsView is a collection's settings, with the defaults of profile, language and workflow filled in.
type SettingsView = edit.SettingsView

// LoadedVocabulary is a vocabulary, with the columns of its file that were not used.
type LoadedVocabulary = edit.LoadedVocabulary

// Start is what the first-run guide asks for to make a digital collection.
type Start = edit.Start

// Suggestion is a value to offer while someone types.
type Suggestion = edit.Suggestion

// SuggestRequest asks for values of a field that start as typed.
type SuggestRequest = edit.SuggestRequest

// History returns the events of an item, a record or a batch, oldest first.
func (s *Service) History(ctx context.Context, by account.User, subject record.Subject) ([]record.Event, error) {
	return s.edits.History(ctx, by, subject)
}

// Revisions returns every saved state of an item or a record, oldest first.
func (s *Service) Revisions(ctx context.Context, by account.User, subject record.Subject) ([]record.Revision, error) {
	return s.edits.Revisions(ctx, by, subject)
}

// Installation returns the settings of the installation.
func (s *Service) Installation(ctx context.Context, by account.User) (Installation, error) {
	return s.edits.Installation(ctx, by)
}

// SaveInstallation replaces the settings of the installation.
func (s *Service) SaveInstallation(ctx context.Context, by account.User, i Installation) (Installation, error) {
	return s.edits.SaveInstallation(ctx, by, i)
}

// SaveProfile adds or replaces a profile of the institution's own, from its file.
func (s *Service) SaveProfile(ctx context.Context, by account.User, upload Upload) (*profile.Profile, error) {
	return s.edits.SaveProfile(ctx, by, upload)
}

// Item returns an item with its description, files and problems.
func (s *Service) Item(ctx context.Context, by account.User, id string) (*ItemView, error) {
	return s.edits.Item(ctx, by, id)
}

// CreateItem adds an item to a collection.
func (s *Service) CreateItem(ctx context.Context, by account.User, edit Edit, input record.Item) (*ItemView, error) {
	return s.edits.CreateItem(ctx, by, edit, input)
}

// EditItem replaces the fields that a patch names.
func (s *Service) EditItem(ctx context.Context, by account.User, edit Edit, id string, patch ItemPatch) (*ItemView, error) {
	return s.edits.EditItem(ctx, by, edit, id, patch)
}

// CreateRecord is SaveRecord that never replaces: an id that is taken is ErrStale.
func (s *Service) CreateRecord(ctx context.Context, by account.User, reason string, input record.Record) (*RecordView, error) {
	return s.edits.CreateRecord(ctx, by, reason, input)
}

// Pages returns the pages of an item in order, with their labels and the table of contents.
func (s *Service) Pages(ctx context.Context, by account.User, id string) (*PagesView, error) {
	return s.edits.Pages(ctx, by, id)
}

// Arrange orders and labels the pages of an item, and sets its table of contents.
func (s *Service) Arrange(ctx context.Context, by account.User, edit Edit, id string, change Arrangement) (*PagesView, error) {
	return s.edits.Arrange(ctx, by, edit, id, change)
}

// Propose reads a collection's draft and published items, and proposes its description.
func (s *Service) Propose(ctx context.Context, by account.User, id string) (Proposal, error) {
	return s.edits.Propose(ctx, by, id)
}

// AcceptProposal enters the proposal for the named fields, or with none named, for those that are empty or have drifted.
func (s *Service) AcceptProposal(ctx context.Context, by account.User, edit Edit, id string, codes []string) (*RecordView, error) {
	return s.edits.AcceptProposal(ctx, by, edit, id, codes)
}

// Record returns a record with its relations and problems.
func (s *Service) Record(ctx context.Context, by account.User, id string) (*RecordView, error) {
	return s.edits.Record(ctx, by, id)
}

// Records returns one page of the records that the user may read.
func (s *Service) Records(ctx context.Context, by account.User, q RecordQuery) (Paged[*RecordView], error) {
	return s.edits.Records(ctx, by, q)
}

// AllRecords returns the records of a type, or of any, that the user may read.
func (s *Service) AllRecords(ctx context.Context, by account.User, t record.Type) ([]*record.Record, error) {
	return s.edits.AllRecords(ctx, by, t)
}

// SaveRecord creates a record, or replaces the fields and groups of the one with that id.
func (s *Service) SaveRecord(ctx context.Context, by account.User, edit Edit, input record.Record) (_ *RecordView, created bool, _ error) {
	return s.edits.SaveRecord(ctx, by, edit, input)
}

// Relate joins two records.
func (s *Service) Relate(ctx context.Context, by account.User, edit Edit, input record.Relation) (_ record.Relation, created bool, _ error) {
	return s.edits.Relate(ctx, by, edit, input)
}

// Unrelate removes a relation.
func (s *Service) Unrelate(ctx context.Context, by account.User, edit Edit, id string) error {
	return s.edits.Unrelate(ctx, by, edit, id)
}

// Diff returns what differs between two revisions of an item or a record.
func (s *Service) Diff(ctx context.Context, by account.User, subject record.Subject, from, to int) ([]record.Difference, error) {
	return s.edits.Diff(ctx, by, subject, from, to)
}

// RestoreItem saves an earlier revision's values and page arrangement as a new one.
func (s *Service) RestoreItem(ctx context.Context, by account.User, edit Edit, id string, number int) (*ItemView, error) {
	return s.edits.RestoreItem(ctx, by, edit, id, number)
}

// RestoreRecord saves an earlier revision's fields and groups as a new one.
func (s *Service) RestoreRecord(ctx context.Context, by account.User, edit Edit, id string, number int) (*RecordView, error) {
	return s.edits.RestoreRecord(ctx, by, edit, id, number)
}

// Settings returns the settings of a digital collection.
func (s *Service) Settings(ctx context.Context, by account.User, id string) (*SettingsView, error) {
	return s.edits.Settings(ctx, by, id)
}

// SaveSettings replaces the settings of a digital collection.
func (s *Service) SaveSettings(ctx context.Context, by account.User, edit Edit, id string, settings record.Settings) (*SettingsView, error) {
	return s.edits.SaveSettings(ctx, by, edit, id, settings)
}

// SaveMapping replaces the corrections to how a collection's sheets are read.
func (s *Service) SaveMapping(ctx context.Context, by account.User, edit Edit, id string, mapping sheet.Mapping) (*SettingsView, error) {
	return s.edits.SaveMapping(ctx, by, edit, id, mapping)
}

// LoadVocabulary adds or replaces a vocabulary from a SKOS file or a sheet.
func (s *Service) LoadVocabulary(
	ctx context.Context, by account.User, v record.Vocabulary, file Upload, encoding string,
) (LoadedVocabulary, error) {
	return s.edits.LoadVocabulary(ctx, by, v, file, encoding)
}

// Vocabularies returns the vocabularies that have been loaded, without their terms.
func (s *Service) Vocabularies(ctx context.Context, by account.User) ([]record.Vocabulary, error) {
	return s.edits.Vocabularies(ctx, by)
}

// DeleteVocabulary stops a vocabulary from being offered.
func (s *Service) DeleteVocabulary(ctx context.Context, by account.User, id string) error {
	return s.edits.DeleteVocabulary(ctx, by, id)
}

// StartInstitution makes an institution that has all that publishing needs of its own fields, and gives it an id.
func (s *Service) StartInstitution(ctx context.Context, by account.User, fields, address record.Fields) (*record.Record, error) {
	return s.edits.StartInstitution(ctx, by, fields, address)
}

// StartCollection makes a digital collection with its relations and settings, all or nothing.
func (s *Service) StartCollection(ctx context.Context, by account.User, start Start) (*record.Record, error) {
	return s.edits.StartCollection(ctx, by, start)
}

// Facets counts the items that the user may see and that a search finds.
func (s *Service) Facets(ctx context.Context, by account.User, filter Filter) (map[string][]FacetCount, error) {
	return s.edits.Facets(ctx, by, filter)
}

// Search returns one page of the items that the user may see, as a list shows them, and counts them all.
func (s *Service) Search(ctx context.Context, by account.User, q ItemQuery) (Results, error) {
	return s.edits.Search(ctx, by, q)
}

// Items returns one page of the items that the user may see.
func (s *Service) Items(ctx context.Context, by account.User, q ItemQuery) (Paged[*ItemView], error) {
	return s.edits.Items(ctx, by, q)
}

// CollectionsInReach returns the digital collections that the user may read or deliver to.
func (s *Service) CollectionsInReach(ctx context.Context, by account.User) ([]*record.Record, error) {
	return s.edits.CollectionsInReach(ctx, by)
}

// Suggest returns terms from the field's vocabularies, and then values that are already in use.
func (s *Service) Suggest(ctx context.Context, by account.User, request SuggestRequest) ([]Suggestion, error) {
	return s.edits.Suggest(ctx, by, request)
}
