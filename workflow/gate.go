package workflow

import (
	"cmp"
	"slices"
	"strings"

	"platen/internal/text"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// workflowField is the field of the problems that only the workflow's steps can mend.
const workflowField = "workflow"

// checkGates reports what a workflow has against showing an item's current
// files. For a published item these are warnings, because it goes on showing what it had.
func (d *describer) checkGates(item *record.Item, files []*record.File) (problems record.Problems, _ error) {
	raise := profile.Fault
	if item.Status == record.Published {
		raise = profile.Doubt
	}

	files = current(files)
	if len(files) == 0 && item.Status == record.Draft && d.gated {
		return record.Problems{raise(workflowField, "no-pages-reviewed", profile.Args{"Value": d.settings.Workflow})}, nil
	}

	for _, file := range files {
		if file.Verdict.State == record.SentBack {
			problems = append(problems, raise(workflowField, "page-sent-back", profile.Args{"Name": file.Name, "Reason": file.Verdict.Reason}))
		}
	}

	for _, id := range batchesHolding(files) {
		batch, err := d.findBatch(id)
		if err != nil {
			return nil, err
		}

		if step := batch.Step(); step != nil && step.Kind != record.Publish {
			problems = append(problems, raise(workflowField, "step-not-done", profile.Args{"ID": id, "Value": step.Name}))
		} else if editedSinceApproval(item, batch) {
			problems = append(problems, raise(workflowField, "approval-outdated", profile.Args{"ID": id}))
		}
	}

	return problems, nil
}

func editedSinceApproval(item *record.Item, batch *record.Batch) bool {
	for _, step := range slices.Backward(batch.Steps) {
		if step.Kind == record.Approve {
			return item.Status == record.Draft && item.UpdatedAt.After(step.DoneAt)
		}
	}

	return false
}

// batchesHolding returns the batches that keep some of the files from the public.
func batchesHolding(files []*record.File) []string {
	return batchesFollowed(slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return !f.Held }))
}

func batchesFollowed(files []*record.File) (ids []string) {
	for _, file := range files {
		if file.Standing == record.Current && file.Follows != "" && !slices.Contains(ids, file.Follows) {
			ids = append(ids, file.Follows)
		}
	}

	return ids
}

// release marks the current files as public, and returns those that were held.
// A version that was replaced while it was held stays so.
func release(files []*record.File) (released []string) {
	for _, file := range files {
		if file.Held && file.Standing == record.Current {
			file.Held, released = false, append(released, file.ID)
		}
	}

	return released
}

// withoutHeld leaves out the versions that the public knows nothing of yet.
func withoutHeld(files []*record.File) []*record.File {
	public := map[string]int{}

	for _, file := range files {
		if !file.Held {
			public[text.Key(file.Name)] = file.Version
		}
	}

	return slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Held && f.Version > public[text.Key(f.Name)] })
}

func current(files []*record.File) []*record.File {
	return slices.DeleteFunc(slices.Clone(files), func(f *record.File) bool { return f.Standing != record.Current })
}

// nameOf is what people call an item.
func nameOf(item *record.Item) string { return cmp.Or(item.LocalID, item.ID) }

func compareItems(a, b *record.Item) int {
	if a == b {
		return 0
	}

	return cmp.Or(text.Natural(nameOf(a), nameOf(b)), strings.Compare(a.ID, b.ID))
}
