// Package steps defines workflows as data, and moves a batch along one. It
// knows nothing of storage, or of when a step's work is done.
package steps

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Simple is the default workflow: deliver, describe, publish.
const Simple = "simple"

// Limits on a workflow.
const (
	MaxSteps = 20
	MaxDays  = 3650
)

// Workflow is the steps that each batch of a collection goes through, in order.
type Workflow struct {
	Name  string            `json:"name"`
	Title string            `json:"title,omitempty"`
	Steps []record.StepPlan `json:"steps"`
}

// roles lists who can do each kind of step. The first is the default.
var roles = map[record.StepKind][]account.Role{
	record.Deliver:  {account.Studio},
	record.Check:    {account.Reviewer, account.Librarian, account.Admin},
	record.Review:   {account.Reviewer, account.Librarian, account.Admin},
	record.Describe: {account.Librarian, account.Admin},
	record.Task:     {account.Librarian, account.Reviewer, account.Studio, account.Admin},
	record.Approve:  {account.Librarian, account.Reviewer, account.Admin},
	record.Publish:  {account.Librarian, account.Admin},
}

//go:embed workflows.yaml
var builtInText []byte

var builtIn = func() (all []*Workflow) {
	if err := yaml.UnmarshalWithOptions(builtInText, &all, yaml.Strict()); err != nil {
		panic(err)
	}

	for _, w := range all {
		if err := w.complete(); err != nil {
			panic(err)
		}
	}

	return all
}()

// BuiltIn returns the workflows that Platen comes with. They must not be changed.
func BuiltIn() []*Workflow { return builtIn }

// Named returns a built-in workflow, or nil.
func Named(name string) *Workflow {
	if i := slices.IndexFunc(builtIn, func(w *Workflow) bool { return w.Name == name }); i >= 0 {
		return builtIn[i]
	}

	return nil
}

var validName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]{0,62}$`)

// Parse reads an institution's own workflow, in YAML or JSON. A step's name is
// its kind unless it has one, and its role the usual one for that kind.
func Parse(text string) (*Workflow, error) {
	w := &Workflow{}
	if err := profile.ReadDefinition(text, w); err != nil {
		return nil, err
	}

	w.Name = strings.TrimSpace(w.Name)
	if !validName.MatchString(w.Name) || Named(w.Name) != nil {
		return nil, fmt.Errorf("%q cannot be its name; use lower-case letters, digits and hyphens, and not a built-in name", w.Name)
	}

	if problems := profile.CheckLine("title", w.Title); len(problems) > 0 {
		return nil, errors.New("its title must be one short line of text")
	}

	return w, w.complete()
}

// complete fills in the defaults, and says what is wrong with the whole.
func (w *Workflow) complete() error {
	for i := range w.Steps {
		if err := completeStep(&w.Steps[i]); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}

	if n := len(w.Steps); n < 2 || n > MaxSteps || w.Steps[0].Kind != record.Deliver || w.Steps[n-1].Kind != record.Publish {
		return fmt.Errorf("it needs 2 to %d steps, the first of kind deliver and the last of kind publish", MaxSteps)
	}

	names := map[string]bool{}
	kinds := map[record.StepKind]bool{}

	for i, step := range w.Steps {
		var err error

		switch {
		case names[step.Name]:
			err = fmt.Errorf("an earlier step is named %s too; give it a name of its own", step.Name)
		case kinds[step.Kind] && step.Kind != record.Task && step.Kind != record.Approve:
			err = fmt.Errorf("a workflow has only one step of kind %s", step.Kind)
		case step.Kind == record.Review && !kinds[record.Check]:
			err = errors.New("a review needs a step of kind check before it")
		}

		if err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}

		names[step.Name] = true
		kinds[step.Kind] = true
	}

	return nil
}

func completeStep(step *record.StepPlan) error {
	step.Kind, step.Role = record.StepKind(keyword(string(step.Kind))), keyword(step.Role)

	allowed := roles[step.Kind]
	if allowed == nil {
		return fmt.Errorf("%q is no kind of step; choose deliver, check, review, describe, task, approve or publish", step.Kind)
	}

	step.Name, step.Role = cmp.Or(step.Name, string(step.Kind)), cmp.Or(step.Role, string(allowed[0]))
	if step.Kind == record.Review {
		step.Sample = cmp.Or(step.Sample, 100)
	}

	switch {
	case !validName.MatchString(step.Name) || step.Name == record.Finished:
		return fmt.Errorf("%q cannot be its name; use lower-case letters, digits and hyphens", step.Name)
	case !slices.Contains(allowed, account.Role(step.Role)):
		return fmt.Errorf("the role of a step of kind %s is %s, not %q", step.Kind, profile.Or(allowed), step.Role)
	case step.Days < 0 || step.Days > MaxDays:
		return fmt.Errorf("days must be from 0 to %d", MaxDays)
	case step.Sample < 0 || step.Sample > 100 || (step.Sample != 0 && step.Kind != record.Review):
		return errors.New("sample is a percentage from 1 to 100, and only a review has one")
	case len(profile.CheckLine("assignee", step.Assignee)) > 0:
		return errors.New("the assignee must be the name of a user")
	default:
		return nil
	}
}

func keyword(typed string) string { return strings.ToLower(strings.TrimSpace(typed)) }

// Gated reports whether the workflow keeps pages from the public until its last step.
func (w *Workflow) Gated() bool { return slices.ContainsFunc(w.Steps, isGate) }

// Gates reports the same of the workflow that a batch goes through.
func Gates(b *record.Batch) bool {
	return slices.ContainsFunc(b.Steps, func(s record.Step) bool { return isGate(s.StepPlan) })
}

// isGate is false of the steps that any librarian can do at any time.
func isGate(step record.StepPlan) bool {
	return step.Kind != record.Deliver && ((step.Kind != record.Describe && step.Kind != record.Publish) || step.Role != string(account.Librarian))
}
