package schema

import (
	"time"

	"platen/imaging/check"
	"platen/preservation/record"
	"platen/workflow"
	"platen/workflow/steps"
)

// Batch is a delivery and how far the work on it has come.
type Batch struct {
	Delivery

	Step     string                   `json:"step" doc:"The name of the step that it is at, or finished"`
	Progress Progress                 `json:"progress"`
	Outcomes map[record.Outcome]int64 `json:"outcomes" doc:"The lines of its receipt, by outcome"`
	Findings map[record.Level]int64   `json:"findings" doc:"By level"`
	Verdicts Verdicts                 `json:"verdicts"`
	Failed   []File                   `json:"failed" nullable:"false" doc:"The files that have no preview"`

	Continued bool `json:"continued,omitempty" doc:"On opening: it was still open from an earlier attempt"`
}

// Delivery is the part of a Batch that is preserved.
type Delivery struct {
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

// BatchOf converts a batch.
func BatchOf(v *workflow.BatchView) Batch {
	body := Batch{
		Delivery: deliveryOf(v.Batch), Step: record.Finished, Progress: Progress(v.Progress), Outcomes: v.Outcomes, Findings: v.Findings,
		Verdicts: Verdicts(v.Verdicts), Failed: OrEmpty(each(v.Failed, FileOf)), Continued: v.Continued,
	}

	step := v.Batch.Step()
	if step != nil {
		body.Step = step.Name
	}

	return body
}

func deliveryOf(b *record.Batch) Delivery {
	return Delivery{
		ID: b.ID, Collection: b.Collection, Declared: Declared(b.Declared),
		Name: b.Name, Source: b.Source, Grouping: b.Grouping, Replace: b.Replace, Package: (*Package)(b.Package),
		Warnings: b.Warnings, Imports: each(b.Imports, importOf), Workflow: b.Workflow, Steps: each(b.Steps, stepOf),
		CaptureProfile: b.CaptureProfile, CheckResult: b.CheckResult, CheckRound: b.CheckRound,
		CreatedBy: b.CreatedBy, Deliverer: b.Deliverer,
		CreatedAt: b.CreatedAt, ClosedAt: b.ClosedAt, CheckedAt: b.CheckedAt, FinishedAt: b.FinishedAt,
	}
}

// Package is the ZIP that a batch came in.
type Package struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// Import is what came of a metadata sheet in a batch.
type Import struct {
	Path      string    `json:"path"`
	Edit      string    `json:"edit,omitempty" doc:"The id by which it can be undone"`
	Created   int       `json:"created"`
	Updated   int       `json:"updated"`
	Unchanged int       `json:"unchanged"`
	Unmapped  []string  `json:"unmapped,omitempty"`
	Problems  []Problem `json:"problems,omitempty" doc:"If one is an error, nothing was imported"`
}

func importOf(i record.Import) Import {
	return Import{
		Path: i.Path, Edit: i.Edit, Created: i.Created, Updated: i.Updated, Unchanged: i.Unchanged,
		Unmapped: i.Unmapped, Problems: ProblemsOf(i.Problems),
	}
}

// Progress counts a batch's files by the state of the work on them.
type Progress struct {
	Files    int64 `json:"files"`
	Pages    int64 `json:"pages"`
	Bytes    int64 `json:"bytes"`
	Received int64 `json:"received" doc:"Files that still wait for the archive or for a preview"`
	Ready    int64 `json:"ready"`
	Failed   int64 `json:"failed"`

	AttachmentsWaiting int64 `json:"attachmentsWaiting" doc:"Attachments that are not yet archived"`
}

// Verdicts counts a batch's files by their review.
type Verdicts struct {
	Files    int64 `json:"files"`
	Pending  int64 `json:"pending" doc:"Those that a reviewer has still to look at"`
	Accepted int64 `json:"accepted"`
	SentBack int64 `json:"sentBack" doc:"Those whose rescan has not come"`
}

// Workflow is the steps that a batch goes through.
type Workflow struct {
	Name  string     `json:"name"`
	Title string     `json:"title,omitempty"`
	Steps []StepPlan `json:"steps"`
}

// WorkflowOf converts a workflow.
func WorkflowOf(w *steps.Workflow) Workflow {
	return Workflow{Name: w.Name, Title: w.Title, Steps: each(w.Steps, func(p record.StepPlan) StepPlan { return StepPlan(p) })}
}

// StepPlan is a step as its workflow defines it.
type StepPlan struct {
	Name     string          `json:"name"`
	Kind     record.StepKind `json:"kind" enum:"deliver,check,review,describe,task,approve,publish"`
	Role     string          `json:"role"`
	Assignee string          `json:"assignee,omitempty" doc:"The name of a user; without one, anyone with the role"`
	Days     int             `json:"days,omitempty" doc:"From its start until it is due"`
	Sample   int             `json:"sample,omitempty" doc:"Of a review: the percentage of files to look at"`
}

// Step is a step of one batch.
type Step struct {
	StepPlan

	State     record.StepState `json:"state" enum:"waiting,open,done,needless"`
	StartedAt time.Time        `json:"startedAt,omitzero"`
	DueAt     time.Time        `json:"dueAt,omitzero"`
	DoneAt    time.Time        `json:"doneAt,omitzero"`
	DoneBy    string           `json:"doneBy,omitempty"`
	Seconds   float64          `json:"seconds" doc:"How long it was open, over all the times that have ended"`
}

func stepOf(s record.Step) Step {
	return Step{
		StepPlan: StepPlan(s.StepPlan), State: s.State, StartedAt: s.StartedAt, DueAt: s.DueAt, DoneAt: s.DoneAt, DoneBy: s.DoneBy, Seconds: s.Seconds,
	}
}

// Task is something that waits for a person.
type Task struct {
	Kind       string `json:"kind" doc:"That of the step, or rescan"`
	Step       string `json:"step,omitempty"`
	Batch      string `json:"batch,omitempty" doc:"Absent for rescans of pages that came in no batch"`
	Name       string `json:"name,omitempty" doc:"Of the batch"`
	Collection string `json:"collection"`
	Assigned   bool   `json:"assigned" doc:"False if it is open to anyone with the role"`

	Since   time.Time `json:"since"`
	DueAt   time.Time `json:"dueAt,omitzero"`
	Overdue bool      `json:"overdue"`

	Verdicts Verdicts `json:"verdicts"`
}

// TaskOf converts a task.
func TaskOf(t workflow.Task) Task {
	return Task{
		Kind: t.Kind, Step: t.Step, Batch: t.Batch, Name: t.Name, Collection: t.Collection, Assigned: t.Assigned,
		Since: t.Since, DueAt: t.DueAt, Overdue: t.Overdue, Verdicts: Verdicts(t.Verdicts),
	}
}

// BatchPage is a file as a reviewer or a studio sees it.
type BatchPage struct {
	Path     string          `json:"path" doc:"Under which a delivery brings it, or its rescan"`
	Item     ItemRef         `json:"item"`
	File     File            `json:"file"`
	Previous string          `json:"previous,omitempty" doc:"The id of the version that it replaces"`
	Findings []check.Finding `json:"findings,omitempty"`
}

// BatchPageOf converts a file of a batch.
func BatchPageOf(p workflow.BatchPage) BatchPage {
	body := BatchPage{Path: p.Path, Item: itemRefOf(p.Item), File: FileOf(p.File), Findings: p.Findings}
	if p.Previous != nil {
		body.Previous = p.Previous.ID
	}

	return body
}
