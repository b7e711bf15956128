package ingest

import (
	"fmt"
	"iter"

	"platen/preservation/record"
)

// Limits on a file of descriptions or of terms.
const (
	MaxImportBytes = 256 << 20
	MaxEntries     = 250_000
)

// Entry is the description of one item, from a row of a sheet or a catalogue's record.
type Entry struct {
	Row int // where it stands in its file, from 1

	// What the file names the item by. Any may be empty.
	ID, LocalID, File string

	// Revision is the one that the entry was exported from, or 0.
	Revision int

	// Fields replaces the item's fields. With Revision set, a field that has no values is cleared.
	Fields record.Fields

	// Languages names, for a field that the file gives language by language,
	// those that it covers. The item's values in other languages stay.
	Languages map[string][]string

	// Columns gives the heading that each field came from, for messages.
	Columns map[string]string

	PhysicalCollection *string
}

// Entries is all that was read from one file.
type Entries struct {
	Count int
	All   iter.Seq[Entry] // a sheet's are made as they are asked for, which keeps a long one small

	Unmapped []string        // columns, tags or elements that no field takes
	Problems record.Problems // doubts; what cannot be read is an error instead

	// How a sheet was read.
	Encoding string
	Mapping  []Mapped
}

// Mapped says what one column of a sheet was taken for.
type Mapped struct {
	Column string `json:"column"`
	Target string `json:"target" doc:"A field's code, perhaps with [language]; id, localId or file; or empty"`
}

// UnreadableError means that a file cannot be read with certainty.
type UnreadableError struct {
	Row    int
	Column string
	Reason string
}

func (e *UnreadableError) Error() string {
	if e.Row == 0 {
		return e.Reason
	}

	return fmt.Sprintf("row %d: %s", e.Row, e.Reason)
}

// Unreadable returns an UnreadableError about a row, or with 0 about the whole file.
func Unreadable(row int, format string, args ...any) error {
	return &UnreadableError{Row: row, Reason: fmt.Sprintf(format, args...)}
}
