package schema

import (
	"time"

	"platen/preservation/record"
	"platen/workflow"
)

// Fixity is what the audits have found so far.
type Fixity struct {
	Waiting      int64     `json:"waiting" doc:"Objects with changes that the archive still lacks"`
	WaitingSince time.Time `json:"waitingSince,omitzero" doc:"The oldest of those changes"`

	Stores    []workflow.StoreState `json:"stores" nullable:"false"`
	Damaged   []Damage              `json:"damaged" nullable:"false" doc:"What was found and is not yet repaired; the first 1,000"`
	LastAudit *Audit                `json:"lastAudit,omitempty" doc:"The last that someone asked for"`
}

// FixityOf converts the state of the archive.
func FixityOf(f *workflow.Fixity) Fixity {
	body := Fixity{Waiting: f.Waiting, WaitingSince: f.WaitingSince, Stores: f.Stores, Damaged: each(f.Damaged, damageOf)}
	if f.LastAudit != nil {
		body.LastAudit = new(AuditOf(f.LastAudit))
	}

	return body
}

// Audit is a check of every stored byte, as far as it has come.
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

// AuditOf converts an audit.
func AuditOf(a *record.Audit) Audit {
	return Audit{
		ID: a.ID, Agent: a.Agent, Repair: a.Repair, StartedAt: a.StartedAt, FinishedAt: a.FinishedAt, Checked: a.Checked, Bytes: a.Bytes,
		Damaged: each(a.Damaged, damageOf), Repaired: each(a.Repaired, repairOf), Outages: each(a.Outages, outageOf),
	}
}

// Damage is one file that is not as it should be in one store.
type Damage struct {
	Store  string            `json:"store"`
	Object record.Subject    `json:"object,omitempty" doc:"Such as item:ID; absent for what belongs to no object"`
	Key    string            `json:"key" doc:"In the store"`
	Name   string            `json:"name" doc:"Within its object, such as masters/p001.tif"`
	Kind   record.DamageKind `json:"kind" enum:"changed,missing,unreadable,unexpected,unknown,history"`
	Detail string            `json:"detail"`
}

func damageOf(d record.Damage) Damage { return Damage(d) }

// Repair is damage that has been repaired.
type Repair struct {
	Damage

	From string `json:"from,omitempty" doc:"The store that had a good copy"`
	Kept string `json:"kept,omitempty" doc:"The key under which the damaged bytes now lie"`
}

func repairOf(r record.Repair) Repair {
	return Repair{Damage: damageOf(r.Damage), From: r.From, Kept: r.Kept}
}

// Outage is a store that could not be reached.
type Outage struct {
	Store string `json:"store"`
	Cause string `json:"cause"`
}

func outageOf(o record.Outage) Outage { return Outage(o) }
