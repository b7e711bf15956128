package schema

import (
	"time"

	"platen/ingest"
	"platen/preservation/record"
	"platen/workflow"
)

// Selection is the listed items of a collection, or those that a search finds in it.
type Selection struct {
	Collection string   `json:"collection"`
	Items      []string `json:"items,omitzero"`
	Search     *Filter  `json:"search,omitempty" doc:"An empty object is the whole collection"`
}

// Request returns the selection as the use cases take it.
func (s Selection) Request() workflow.Selection {
	return workflow.Selection{Collection: s.Collection, Items: s.Items, Search: (*workflow.Filter)(s.Search)}
}

// Change is what a bulk edit or an import does to one item.
type Change struct {
	Row     int          `json:"row,omitempty"`
	Item    string       `json:"item,omitempty" doc:"Absent for an item that a dry run would create"`
	LocalID string       `json:"localId"`
	Created bool         `json:"created"`
	Fields  []Difference `json:"fields,omitempty" doc:"Given in a dry run"`
}

func changeOf(c workflow.Change) Change {
	return Change{Row: c.Row, Item: c.Item, LocalID: c.LocalID, Created: c.Created, Fields: each(c.Fields, DifferenceOf)}
}

// BulkResult is what came of a change to many items.
type BulkResult struct {
	Edit      string `json:"edit,omitempty" doc:"The id by which it can be undone; absent if nothing was written"`
	Created   int    `json:"created"`
	Updated   int    `json:"updated"`
	Unchanged int    `json:"unchanged"`

	Changes  []Change  `json:"changes" nullable:"false" doc:"In a dry run, every change; otherwise the items that were created"`
	Problems []Problem `json:"problems" nullable:"false"`
}

// BulkResultOf converts the result of a bulk edit or an undo.
func BulkResultOf(r workflow.BulkResult) BulkResult {
	return BulkResult{
		Edit: r.Edit, Created: r.Created, Updated: r.Updated, Unchanged: r.Unchanged,
		Changes: each(r.Changes, changeOf), Problems: ProblemsOf(r.Problems),
	}
}

// ImportResult is what came of every row and column of a file.
type ImportResult struct {
	BulkResult

	Unmapped []string        `json:"unmapped" nullable:"false" doc:"Columns, MARC tags or elements that no field takes"`
	Mapping  []ingest.Mapped `json:"mapping,omitempty" doc:"What each column of a sheet was taken for"`
	Encoding string          `json:"encoding,omitempty" doc:"Of a CSV or TSV file"`
}

// ImportResultOf converts the result of an import.
func ImportResultOf(r workflow.ImportResult) ImportResult {
	return ImportResult{BulkResult: BulkResultOf(r.BulkResult), Unmapped: r.Unmapped, Mapping: r.Mapping, Encoding: r.Encoding}
}

// BulkEdit is an import or a bulk edit that has been made.
type BulkEdit struct {
	ID         string    `json:"id"`
	Collection string    `json:"collection"`
	Summary    string    `json:"summary"`
	Agent      string    `json:"agent"`
	At         time.Time `json:"at"`
	Items      int       `json:"items"`
	UndoneBy   string    `json:"undoneBy,omitempty" doc:"The edit that undid it"`
}

// BulkEditOf converts a bulk edit.
func BulkEditOf(e record.BulkEdit) BulkEdit { return BulkEdit(e) }

// Publication is what came of publishing many items.
type Publication struct {
	Published int `json:"published"`
	Unchanged int `json:"unchanged" doc:"Those that were published already, or had been withdrawn and were not named"`
	Refused   int `json:"refused"`

	Problems []Problem `json:"problems" nullable:"false" doc:"Of the first 200 that were refused"`
}

// PublicationOf converts the result of publishing many items.
func PublicationOf(p workflow.Publication) Publication {
	return Publication{Published: p.Published, Unchanged: p.Unchanged, Refused: p.Refused, Problems: ProblemsOf(p.Problems)}
}
