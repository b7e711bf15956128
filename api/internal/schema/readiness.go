package schema

import (
	"platen/preservation/edm"
	"platen/workflow"
)

// Readiness says how Europeana would take an item.
type Readiness struct {
	Ready        bool             `json:"ready" doc:"Whether it makes valid EDM"`
	ContentTier  int              `json:"contentTier" minimum:"0" maximum:"4"`
	MetadataTier edm.MetadataTier `json:"metadataTier" enum:"0,A,B,C"`

	Advice []Problem `json:"advice" nullable:"false" doc:"What keeps it out, then what would raise a tier, then what Metis warns of"`

	Content  edm.Content  `json:"content"`
	Metadata edm.Metadata `json:"metadata"`
}

// ReadinessOf converts an item's readiness.
func ReadinessOf(r edm.Readiness) Readiness {
	return Readiness{
		Ready: r.Ready, ContentTier: r.ContentTier, MetadataTier: r.MetadataTier, Advice: ProblemsOf(r.Advice), Content: r.Content, Metadata: r.Metadata,
	}
}

// CollectionReadiness adds up the readiness of a collection's items.
type CollectionReadiness struct {
	Items int `json:"items"`
	Ready int `json:"ready" doc:"Those that make valid EDM"`

	ContentTiers  map[string]int `json:"contentTiers" doc:"How many of the ready ones have each tier"`
	MetadataTiers map[string]int `json:"metadataTiers"`

	Advice  []SharedAdvice `json:"advice" nullable:"false" doc:"Errors first, then what concerns the most items"`
	LeftOut []LeftOut      `json:"leftOut" nullable:"false" doc:"The first 200 published items that edm and ese lack"`
}

// CollectionReadinessOf converts a collection's readiness.
func CollectionReadinessOf(r *workflow.CollectionReadiness) CollectionReadiness {
	return CollectionReadiness{
		Items: r.Items, Ready: r.Ready, ContentTiers: r.ContentTiers, MetadataTiers: r.MetadataTiers,
		Advice: each(r.Advice, sharedAdviceOf), LeftOut: each(r.LeftOut, leftOutOf),
	}
}

// SharedAdvice is one kind of advice, worded for the first item that it concerns.
type SharedAdvice struct {
	Problem

	Items    int      `json:"items" doc:"0 for advice on the installation"`
	Examples []string `json:"examples,omitempty"`
}

func sharedAdviceOf(a workflow.SharedAdvice) SharedAdvice {
	return SharedAdvice{Problem: problemOf(a.Problem), Items: a.Items, Examples: a.Examples}
}

// LeftOut is a published item that makes no valid EDM.
type LeftOut struct {
	Item     string    `json:"item"`
	LocalID  string    `json:"localId"`
	Problems []Problem `json:"problems"`
}

func leftOutOf(l workflow.LeftOut) LeftOut {
	return LeftOut{Item: l.Item, LocalID: l.LocalID, Problems: ProblemsOf(l.Problems)}
}
