package describe

import (
	"slices"

	"platen/preservation/profile"
	"platen/preservation/record"
)

// WorkflowField is the field of the problems that only the workflow's steps can resolve.
const WorkflowField = "workflow"

// CheckGates reports the workflow steps that an item's current files have yet to pass. For a published item these are
// warnings, because it keeps showing the pages that were released.
func (d *Describer) CheckGates(item *record.Item, files []*record.File) (problems record.Problems, _ error) {
	raise := profile.Fault
	if item.Status == record.Published {
		raise = profile.Doubt
	}

	files = CurrentFiles(files)
	if len(files) == 0 && item.Status == record.Draft && d.gated {
		return record.Problems{raise(WorkflowField, "no-pages-reviewed", profile.Args{"Value": d.Settings.Workflow})}, nil
	}

	for _, file := range files {
		if file.Verdict.State == record.SentBack {
			problems = append(problems, raise(WorkflowField, "page-sent-back", profile.Args{"Name": file.Name, "Reason": file.Verdict.Reason}))
		}
	}

	for _, id := range BatchesHolding(files) {
		batch, err := d.tx.Catalog.Batch(id)
		if err != nil {
			return nil, err
		}

		if step := batch.Step(); step != nil && step.Kind != record.Publish {
			problems = append(problems, raise(WorkflowField, "step-not-done", profile.Args{"ID": id, "Value": step.Name}))
		} else if editedSinceApproval(item, batch) {
			problems = append(problems, raise(WorkflowField, "approval-outdated", profile.Args{"ID": id}))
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
