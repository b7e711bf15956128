package steps_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/workflow/steps"
)

const clean = "name: ours\nsteps:\n  - kind: deliver\n  - kind: task\n    role: reviewer\n  - kind: publish\n"

func TestAWorkflowAsPeopleTypeItGivesTheSameAsTheCleanOne(t *testing.T) {
	want, err := steps.Parse(clean)
	testbed.OK(t, err)

	for from, to := range map[string]string{"deliver": "Deliver", "reviewer": `" REVIEWER"`, " ": "\u00a0", "\n": "\r\n"} {
		got, err := steps.Parse(strings.ReplaceAll(clean, from, to))
		testbed.OK(t, err)
		testbed.Equal(t, fmt.Sprintf("with %q", to), got, want)
	}
}

func TestAFaultyWorkflowIsRefusedWithTheCause(t *testing.T) {
	for _, fault := range [][3]string{
		{"deliver", "delivery", `step 1: "delivery" is no kind of step`},
		{"  - kind: task", "\t- kind: task", "indent with spaces"},
		{"task", "review", "a step of kind check before it"},
		{"publish", "approve", "the last of kind publish"},
		{"reviewer", "read-only", `not "read-only"`},
		{"role", "rôle", "unknown field"},
		{"ours", "simple", "not a built-in name"},
	} {
		if _, err := steps.Parse(strings.Replace(clean, fault[0], fault[1], 1)); !strings.Contains(fmt.Sprint(err), fault[2]) {
			t.Errorf("%q gives %v; want %q", fault[1], err, fault[2])
		}
	}
}
