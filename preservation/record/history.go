package record

import (
	"encoding/json"
	"strings"
	"time"
)

// Subject names what has a history and an archived object: a kind and an id, such as "item:ID".
type Subject string

// The kinds of subject.
const (
	ItemKind   = "item"
	RecordKind = "record"
	BatchKind  = "batch"

	EditKind       = "edit"
	VocabularyKind = "vocabulary"
	SettingsKind   = "settings"
)

// SubjectOfSettings names what holds for the whole installation.
const SubjectOfSettings Subject = SettingsKind + ":installation"

// SubjectOfEdit names an import or a bulk edit.
func SubjectOfEdit(id string) Subject { return Subject(EditKind + ":" + id) }

// SubjectOfVocabulary names a vocabulary.
func SubjectOfVocabulary(id string) Subject { return Subject(VocabularyKind + ":" + id) }

// SubjectOfItem names an item.
func SubjectOfItem(id string) Subject { return Subject(ItemKind + ":" + id) }

// SubjectOfRecord names a record.
func SubjectOfRecord(id string) Subject { return Subject(RecordKind + ":" + id) }

// SubjectOfBatch names a batch.
func SubjectOfBatch(id string) Subject { return Subject(BatchKind + ":" + id) }

// Split returns the subject's kind and id.
func (s Subject) Split() (kind, id string) {
	kind, id, _ = strings.Cut(string(s), ":")

	return kind, id
}

// EventType says what happened.
type EventType string

// The types of event.
const (
	EventCreated       EventType = "created"
	EventEdited        EventType = "edited"
	EventDiscarded     EventType = "discarded"
	EventConfigured    EventType = "configured"
	EventRelated       EventType = "related"
	EventUnrelated     EventType = "unrelated"
	EventPublished     EventType = "published"
	EventWithdrawn     EventType = "withdrawn"
	EventIngested      EventType = "ingested"
	EventReplaced      EventType = "replaced"
	EventRemoved       EventType = "removed"
	EventPreviewFailed EventType = "preview-failed"
	EventAttached      EventType = "attached"
	EventArranged      EventType = "arranged"
	EventSentBack      EventType = "sent-back" // also of a batch
	EventReviewed      EventType = "reviewed"
	EventApproved      EventType = "approved"
	EventReleased      EventType = "released"
	EventWorkDeclared  EventType = "work-declared" // has Work
	EventHistoryFound  EventType = "history-found" // in a file's XMP
	EventVirusChecked  EventType = "virus-checked"
	EventVirusSkipped  EventType = "virus-check-skipped" // the file is too large for the scanner
	EventPurged        EventType = "purged"
	EventUndone        EventType = "undone" // of a bulk edit
	EventMoved         EventType = "moved"  // of the installation, to another base URL
)

// The types of event of any archived object.
const (
	EventDamaged  EventType = "damaged"
	EventRepaired EventType = "repaired"
)

// The types of event of a batch.
const (
	EventOpened    EventType = "opened"
	EventClosed    EventType = "closed"
	EventChecked   EventType = "checked"
	EventAssigned  EventType = "assigned"
	EventAdvanced  EventType = "advanced"
	EventReopened  EventType = "reopened"
	EventRescanned EventType = "rescanned"
	EventFinished  EventType = "finished"
)

// Event is one entry of a history. Events are only ever added.
type Event struct {
	Number int       `json:"number"`
	Type   EventType `json:"type"`
	At     time.Time `json:"at"`
	Agent  string    `json:"agent"`
	Detail string    `json:"detail"`
	File   string    `json:"file,omitempty"`
	Work   *Work     `json:"work,omitempty"`
	Hash   string    `json:"hash" doc:"Covers this event and the hash of the one before it"`
}

// Work is something that was done to a scan before it was delivered, as a person declares it.
type Work struct {
	Kind string `json:"kind"`
	At   string `json:"at,omitempty" doc:"ISO 8601, as exact as it is known"`
	By   string `json:"by,omitempty"`
	Tool string `json:"tool,omitempty" doc:"The device or the software"`
	Note string `json:"note,omitempty"`
}

// Revision is an item or a record as one save left it.
type Revision struct {
	Number   int             `json:"number"`
	At       time.Time       `json:"at"`
	Agent    string          `json:"agent"`
	Reason   string          `json:"reason"`
	Snapshot json.RawMessage `json:"snapshot"`
}

// BulkEdit is one change to many items of a collection, such as an import.
type BulkEdit struct {
	ID         string    `json:"id"`
	Collection string    `json:"collection"`
	Summary    string    `json:"summary"`
	Agent      string    `json:"agent"`
	At         time.Time `json:"at"`
	Items      int       `json:"items"`
	UndoneBy   string    `json:"undoneBy,omitempty" doc:"The edit that undid it"`
}

// Difference is one field before and after a change. A group's occurrence is named as in address[0].country.
type Difference struct {
	Field  string  `json:"field"`
	Before []Value `json:"before"`
	After  []Value `json:"after"`
}

// Differences returns the fields that differ, by code.
func Differences(before, after Fields) []Difference {
	differences := []Difference{}
	for _, code := range before.Changed(after) {
		differences = append(differences, Difference{code, append([]Value{}, before[code]...), append([]Value{}, after[code]...)})
	}

	return differences
}
