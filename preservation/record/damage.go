package record

import "time"

// DamageKind says what is wrong.
type DamageKind string

// The kinds of damage.
const (
	Changed    DamageKind = "changed"
	Lost       DamageKind = "missing"
	Unreadable DamageKind = "unreadable"
	Unexpected DamageKind = "unexpected"

	// Unknown is an object or a version that the catalogue lacks. The catalogue may be the one at fault, so it is never moved.
	Unknown DamageKind = "unknown"

	// BrokenChain is a history in the catalogue that is not as it was sealed.
	BrokenChain DamageKind = "history"
)

// Damage is one thing in one store that is not as it should be.
type Damage struct {
	Store  string     `json:"store"`
	Object Subject    `json:"object,omitempty" doc:"Such as item:ID; absent for what belongs to no object"`
	Key    string     `json:"key" doc:"In the store"`
	Name   string     `json:"name" doc:"Within its object, such as masters/p001.tif"`
	Kind   DamageKind `json:"kind" enum:"changed,missing,unreadable,unexpected,unknown,history"`
	Detail string     `json:"detail"`
}

// Repair is damage that has been repaired.
type Repair struct {
	Damage

	From string `json:"from,omitempty" doc:"The store that had a good copy"`
	Kept string `json:"kept,omitempty" doc:"The key under which the damaged bytes now lie"`
}

// Outage is a store that could not be checked. That does not mean that its copies are damaged.
type Outage struct {
	Store string `json:"store"`
	Cause string `json:"cause"`
}

// Audit is a check of every stored byte that someone has asked for.
type Audit struct {
	ID         string    `json:"id"`
	Agent      string    `json:"agent"`
	Repair     bool      `json:"repair"`
	StartedAt  time.Time `json:"startedAt"`
	FinishedAt time.Time `json:"finishedAt,omitzero"`

	Checked int64 `json:"checked" doc:"Files, in all stores"`
	Bytes   int64 `json:"bytes"`

	Damaged  []Damage `json:"damaged" nullable:"false" doc:"What is still damaged; the first 1,000"`
	Repaired []Repair `json:"repaired" nullable:"false" doc:"The first 1,000"`
	Outages  []Outage `json:"outages" nullable:"false"`
}
