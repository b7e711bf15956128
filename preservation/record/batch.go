package record

import (
	"slices"
	"time"
)

// Batch is one delivery, and its way through a workflow.
type Batch struct {
	ID         string `json:"id"`
	Collection string `json:"collection"`

	Declared

	Name     string   `json:"name,omitempty" doc:"What the sender calls it, such as the folder's name"`
	Source   string   `json:"source,omitempty" doc:"A key by which its sender finds it again while it is open"`
	Grouping string   `json:"grouping,omitempty" doc:"The pattern by which file names form items"`
	Replace  bool     `json:"replace" doc:"Whether different bytes under a known name become a new version"`
	Package  *Package `json:"package,omitempty" doc:"The ZIP that it came in, if the server unpacks it"`
	Warnings []string `json:"warnings,omitempty" doc:"About the delivery as a whole"`
	Imports  []Import `json:"imports,omitempty" doc:"What came of its metadata sheets"`

	Workflow string `json:"workflow"`
	Steps    []Step `json:"steps" doc:"As the workflow stood when the batch was opened"`

	CaptureProfile string `json:"captureProfile,omitempty"`
	CheckResult    string `json:"checkResult,omitempty"`
	CheckRound     int    `json:"checkRound" doc:"How often the automatic checks have been asked for"`

	CreatedBy  string    `json:"createdBy" doc:"The id of the user"`
	Deliverer  string    `json:"deliverer" doc:"The name of that user"`
	CreatedAt  time.Time `json:"createdAt"`
	ClosedAt   time.Time `json:"closedAt,omitzero"`
	CheckedAt  time.Time `json:"checkedAt,omitzero" doc:"Absent while the automatic checks are due"`
	FinishedAt time.Time `json:"finishedAt,omitzero"`
}

// Subject names the batch in histories and in the archive.
func (b *Batch) Subject() Subject { return SubjectOfBatch(b.ID) }

// Step returns the step that the batch is at, or nil once it is finished.
func (b *Batch) Step() *Step { return b.stepWhere(func(s Step) bool { return s.State == StepOpen }) }

// StepNamed returns a step, or nil.
func (b *Batch) StepNamed(name string) *Step {
	return b.stepWhere(func(s Step) bool { return s.Name == name })
}

// StepOfKind returns the first step of a kind, or nil.
func (b *Batch) StepOfKind(kind StepKind) *Step {
	return b.stepWhere(func(s Step) bool { return s.Kind == kind })
}

// At reports whether the batch is at a step of a kind.
func (b *Batch) At(kind StepKind) bool { return b.Step() != nil && b.Step().Kind == kind }

func (b *Batch) stepWhere(matches func(Step) bool) *Step {
	if i := slices.IndexFunc(b.Steps, matches); i >= 0 {
		return &b.Steps[i]
	}

	return nil
}

// Finished stands in lists for the step of a batch that has passed them all.
const Finished = "finished"

// Package is a ZIP that was sent for the server to unpack.
type Package struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// Import is what came of one metadata sheet in a delivery.
type Import struct {
	Path      string   `json:"path"`
	Edit      string   `json:"edit,omitempty" doc:"The id by which it can be undone"`
	Created   int      `json:"created"`
	Updated   int      `json:"updated"`
	Unchanged int      `json:"unchanged"`
	Unmapped  []string `json:"unmapped,omitempty"`
	Problems  Problems `json:"problems,omitempty" doc:"If one is an error, nothing was imported"`
}

// StepKind says what is done in a step.
type StepKind string

// The kinds of step.
const (
	Deliver  StepKind = "deliver"
	Check    StepKind = "check"
	Review   StepKind = "review"
	Describe StepKind = "describe"
	Task     StepKind = "task" // work outside Platen, such as text recognition
	Approve  StepKind = "approve"
	Publish  StepKind = "publish"
)

// StepPlan is a step as a workflow defines it.
type StepPlan struct {
	Name     string   `json:"name"`
	Kind     StepKind `json:"kind" enum:"deliver,check,review,describe,task,approve,publish"`
	Role     string   `json:"role"`
	Assignee string   `json:"assignee,omitempty" doc:"The name of a user; without one, anyone with the role"`
	Days     int      `json:"days,omitempty" doc:"From its start until it is due"`
	Sample   int      `json:"sample,omitempty" doc:"Of a review: the percentage of files to look at"`
}

// StepState says how far a step has come.
type StepState string

// The states of a step.
const (
	StepWaiting  StepState = "waiting"
	StepOpen     StepState = "open"
	StepDone     StepState = "done"
	StepNeedless StepState = "needless" // the batch has no pages of its own for it
)

// Step is one step of one batch.
type Step struct {
	StepPlan

	State     StepState `json:"state" enum:"waiting,open,done,needless"`
	StartedAt time.Time `json:"startedAt,omitzero"`
	DueAt     time.Time `json:"dueAt,omitzero"`
	DoneAt    time.Time `json:"doneAt,omitzero"`
	DoneBy    string    `json:"doneBy,omitempty"`
	Seconds   float64   `json:"seconds" doc:"How long it was open, over all the times that have ended"`
}

// Outcome says what became of one path of a delivery.
type Outcome string

// The outcomes.
const (
	Expected Outcome = "expected" // announced, and not yet here
	Accepted Outcome = "accepted" // kept as a master
	Attached Outcome = "attached" // kept as an attachment
	Repeated Outcome = "repeated" // already held
	Skipped  Outcome = "skipped"  // not meant to be kept
	Rejected Outcome = "rejected"
	Missing  Outcome = "missing" // listed or announced, and absent
)

// Kept reports whether Platen holds the file's bytes.
func (o Outcome) Kept() bool { return o == Accepted || o == Attached || o == Repeated }

// Arrival is one line of a delivery's receipt.
type Arrival struct {
	Path    string     `json:"path"`
	Outcome Outcome    `json:"outcome" enum:"expected,accepted,attached,repeated,skipped,rejected,missing"`
	Reason  string     `json:"reason,omitempty"`
	Code    string     `json:"code,omitempty" doc:"Of the reason for a rejection, if it has one"`
	Size    int64      `json:"size"`
	SHA256  string     `json:"sha256,omitempty" doc:"Of the bytes that were kept"`
	Stated  []Checksum `json:"stated,omitempty" doc:"By the sender; a kept file matched them all"`
	Item    string     `json:"item,omitempty" doc:"While the file is expected: the id that a new item would get"`
	File    string     `json:"file,omitempty" doc:"The id of the master"`

	Attachment string    `json:"attachment,omitempty"`
	At         time.Time `json:"at"`
}

// Attachment is a file that is kept with an item or a batch, and is no page.
type Attachment struct {
	ID         string   `json:"id"`
	Collection string   `json:"collection"`
	Batch      string   `json:"batch,omitempty"`
	Item       string   `json:"item,omitempty" doc:"Absent when it belongs to the batch"`
	Path       string   `json:"path" doc:"As it was delivered"`
	Name       string   `json:"name,omitempty" doc:"In its item or batch; given when the batch is closed"`
	Page       string   `json:"page,omitempty" doc:"The name of the master that it accompanies"`
	Standing   Standing `json:"standing" enum:"current,replaced,removed"`
	MIME       string   `json:"mime"`
	Size       int64    `json:"size"`
	SHA256     string   `json:"sha256"`

	DeliveredBy string    `json:"deliveredBy" doc:"The id of the user"`
	DeliveredAt time.Time `json:"deliveredAt"`

	Location string `json:"-"`
	Archived bool   `json:"-"`
}
