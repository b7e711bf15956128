package recovery

import (
	"encoding/json"
	"testing"

	"github.com/riverqueue/river"

	"platen/internal/jobs"
	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/derivative"
)

func TestAFailedJobNamesWhatItConcerns(t *testing.T) {
	concerns := func(job river.JobArgs) []string {
		args, err := json.Marshal(job)
		testbed.OK(t, err)

		return concernsOf(jobs.Failure{Kind: job.Kind(), Args: args})
	}

	testbed.Equal(t, "rendering", concerns(derivative.Job{File: "f1"}), []string{"file:f1"})
	testbed.Equal(t, "archiving", concerns(core.ArchiveJob{Subjects: []record.Subject{"item:i1", "record:maps"}}), []string{"item:i1", "record:maps"})
}
