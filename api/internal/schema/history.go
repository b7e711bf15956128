package schema

import (
	"encoding/json"
	"time"

	"platen/preservation/record"
)

// Event is one entry in a history.
type Event struct {
	Number int              `json:"number"`
	Type   record.EventType `json:"type"`
	At     time.Time        `json:"at"`
	Agent  string           `json:"agent"`
	Detail string           `json:"detail"`
	File   string           `json:"file,omitempty"`
	Work   *Work            `json:"work,omitempty"`
	Hash   string           `json:"hash" doc:"Covers this event and the hash of the one before it"`
}

// EventOf converts an event.
func EventOf(e record.Event) Event {
	return Event{Number: e.Number, Type: e.Type, At: e.At, Agent: e.Agent, Detail: e.Detail, File: e.File, Work: (*Work)(e.Work), Hash: e.Hash}
}

// Work is something that was done to a scan before its delivery. It converts directly to record.Work.
type Work struct {
	Kind string `json:"kind"`
	At   string `json:"at,omitempty" doc:"ISO 8601, as exact as it is known"`
	By   string `json:"by,omitempty"`
	Tool string `json:"tool,omitempty" doc:"The device or the software"`
	Note string `json:"note,omitempty"`
}

// Revision is one saved state of an item or a record. Its snapshot is the stored JSON, in the format of its day.
type Revision struct {
	Number   int             `json:"number"`
	At       time.Time       `json:"at"`
	Agent    string          `json:"agent"`
	Reason   string          `json:"reason"`
	Snapshot json.RawMessage `json:"snapshot"`
}

// RevisionOf converts a revision.
func RevisionOf(r record.Revision) Revision { return Revision(r) }

// Difference is one field before and after a change.
type Difference struct {
	Field  string  `json:"field"`
	Before []Value `json:"before"`
	After  []Value `json:"after"`
}

// DifferenceOf converts a difference.
func DifferenceOf(d record.Difference) Difference {
	return Difference{Field: d.Field, Before: valuesOf(d.Before), After: valuesOf(d.After)}
}
