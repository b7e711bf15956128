package record

import "time"

// Listing is what harvesters are told of an item or a record in one list. It
// is archived so that datestamps and deleted headers outlast the database.
type Listing struct {
	List         string    `json:"list"`
	Digest       string    `json:"digest,omitempty" doc:"Of its output at the time"`
	Live         bool      `json:"live"`
	Known        bool      `json:"known" doc:"Whether it had been served before it last changed"`
	EmbargoUntil time.Time `json:"embargoUntil,omitzero"`
	ChangedAt    time.Time `json:"changedAt"`
}
