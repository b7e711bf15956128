package schema

import (
	"time"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// Record is a MICHAEL record with its relations and problems.
type Record struct {
	RecordContent

	URL       string    `json:"url"`
	Relations []Link    `json:"relations" nullable:"false"`
	Problems  []Problem `json:"problems" nullable:"false"`

	AlsoPublished []string `json:"alsoPublished,omitempty" doc:"After publishing: the records that were published with it"`
	AlsoWithdrawn []string `json:"alsoWithdrawn,omitempty" doc:"After a cascade: the records that were withdrawn with it"`
}

// RecordContent is the part of a Record that has revisions.
type RecordContent struct {
	ID        string              `json:"id"`
	Type      record.Type         `json:"type" enum:"digital-collection,institution,service,project,physical-collection"`
	Status    record.Status       `json:"status" enum:"draft,published,withdrawn"`
	Revision  int                 `json:"revision"`
	Fields    Fields              `json:"fields"`
	Groups    map[string][]Fields `json:"groups"`
	Settings  Settings            `json:"settings,omitzero" doc:"Of a digital collection, as they were set"`
	CreatedAt time.Time           `json:"createdAt"`
	UpdatedAt time.Time           `json:"updatedAt"`
}

// RecordOf converts a record.
func RecordOf(v *workflow.RecordView, urls workflow.URLs) Record {
	groups := eachValue(v.Groups, func(occurrences []record.Fields) []Fields { return each(occurrences, fieldsOf) })

	content := RecordContent{
		ID: v.ID, Type: v.Type, Status: v.Status, Revision: v.Revision, Fields: fieldsOf(v.Fields), Groups: groups,
		Settings: settingsOf(v.Settings), CreatedAt: v.CreatedAt, UpdatedAt: v.UpdatedAt,
	}

	return Record{RecordContent: content, URL: urls.Record(v.ID), Relations: OrEmpty(each(v.Links, linkOf)), Problems: OrEmpty(ProblemsOf(v.Problems))}
}

// Relation joins two records. It converts directly from record.Relation.
type Relation struct {
	ID          string `json:"id"`
	From        string `json:"from"`
	To          string `json:"to"`
	Role        string `json:"role"`
	Description string `json:"description,omitempty"`
}

// Link is a relation as it reads from one end.
type Link struct {
	Relation

	Direction string      `json:"direction" enum:"out,in"`
	Wording   string      `json:"wording" doc:"The role in words, inverted for a relation that comes in"`
	Ref       string      `json:"ref" doc:"The id of the other record"`
	Type      record.Type `json:"type" doc:"The type of the other record"`
	Title     string      `json:"title" doc:"The title or name of the other record"`
}

func linkOf(link record.Link) Link {
	return Link{
		Relation: Relation(link.Relation), Direction: link.Direction(), Wording: profile.Wording(link),
		Ref: link.Other.ID, Type: link.Other.Type, Title: link.Other.Title().Text(),
	}
}

// Settings is the settings of a digital collection.
type Settings struct {
	Profile        string `json:"profile,omitempty"`
	Language       string `json:"language,omitempty"`
	Defaults       Fields `json:"defaults,omitempty"`
	CaptureProfile string `json:"captureProfile,omitempty"`
	Workflow       string `json:"workflow,omitempty"`
	ReviewSample   int    `json:"reviewSample,omitempty"`
	DataProvider   string `json:"dataProvider,omitempty"`
	Provider       string `json:"provider,omitempty"`
	PublicMasters  bool   `json:"publicMasters,omitempty"`
	MaxImageSide   int    `json:"maxImageSide,omitempty"`

	Columns map[string]string `json:"columns,omitempty"`
}

func settingsOf(s record.Settings) Settings {
	return Settings{
		Profile: s.Profile, Language: s.Language, Defaults: fieldsOf(s.Defaults), CaptureProfile: s.CaptureProfile,
		Workflow: s.Workflow, ReviewSample: s.ReviewSample, DataProvider: s.DataProvider, Provider: s.Provider,
		PublicMasters: s.PublicMasters, MaxImageSide: s.MaxImageSide, Columns: s.Columns,
	}
}

// CollectionSettings is the settings of a digital collection, and what is wrong with its defaults.
type CollectionSettings struct {
	Settings

	Problems []Problem `json:"problems" nullable:"false"`
}

// CollectionSettingsOf converts a collection's settings.
func CollectionSettingsOf(v *workflow.SettingsView) CollectionSettings {
	return CollectionSettings{Settings: settingsOf(v.Settings), Problems: OrEmpty(ProblemsOf(v.Problems))}
}

// Proposal is what a collection's items say that its MICHAEL description should hold.
type Proposal struct {
	Fields   Fields    `json:"fields"`
	Problems []Problem `json:"problems" nullable:"false" doc:"The stated fields that have drifted from the items"`
}

// ProposalOf converts a proposal.
func ProposalOf(p workflow.Proposal) Proposal {
	return Proposal{Fields: fieldsOf(p.Fields), Problems: ProblemsOf(p.Problems)}
}
