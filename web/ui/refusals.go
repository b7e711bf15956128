package ui

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"strings"

	"platen/ingest"
	"platen/internal/httpstatus"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// Refused returns what a person can correct about a failed change, with the status to show their form again with.
// If the failure is not of that kind, it returns no problems.
func Refused(err error) (record.Problems, int) {
	status, forUser := statusOf(err)
	if !forUser || status == http.StatusNotFound || status == http.StatusGone {
		return nil, 0
	}

	if refusal, ok := errors.AsType[*workflow.Refusal](err); ok {
		return refusal.Problems, status
	}

	return record.Problems{workflow.ProblemOf(err)}, status
}

// statusOf is httpstatus.Of for a page. 412 answers a header such as If-Match, which a form does not send.
func statusOf(err error) (status int, forUser bool) {
	status, forUser = httpstatus.Of(err)
	if status == http.StatusPreconditionFailed {
		status = http.StatusConflict
	}

	return status, forUser
}

// Say returns a problem's message in the page's language, or in English if it has no other.
func Say(ctx context.Context, problem record.Problem) string {
	return cmp.Or(codedMessage(ctx, problem.Code, problem.Args), profile.Message(withNames(ctx, problem), Lang(ctx)))
}

// withNames puts the names that the pages use in place of the codes that a problem quotes.
func withNames(ctx context.Context, p record.Problem) record.Problem {
	if p.Args == nil || p.Message != profile.Fault(p.Field, p.Code, p.Args).Message {
		return p
	}

	args := maps.Clone(p.Args)

	switch p.Code {
	case "collection-unpublished":
		args["Status"] = strings.ToLower(StatusName(ctx, record.Status(args["Status"])))
	case "step-not-done":
		args["Value"] = BatchStepName(ctx, args["Value"])
	case "bad-assignee":
		args["Role"] = RoleName(ctx, args["Role"])
	case "relation-required", "relation-unpublished", "relation-recommended", "role-types", "wrong-type":
		var names []string
		for _, entity := range profile.Entities() {
			names = append(names, string(entity.Type), strings.ToLower(TypeName(ctx, entity.Type)))
		}

		for _, key := range []string{"Choices", "From", "To", "Type", "Want"} {
			args[key] = strings.NewReplacer(names...).Replace(args[key])
		}
	}

	return profile.Fault(p.Field, p.Code, args)
}

// codedMessage words the codes of workflow.WithCode, and returns "" for any other.
func codedMessage(ctx context.Context, code string, args map[string]string) string {
	switch code {
	case "no-permission":
		return T(ctx, "Your roles do not allow this. An administrator can give you another.")
	case "other-site":
		return T(ctx, "The form was sent from another site.")
	case "stale":
		return T(ctx, "Someone else has changed this meanwhile. Load the page again, and repeat the change.")
	case "step-assigned":
		return T(ctx, "This step is assigned to {name}. Have it assigned to you first.", "name", args["Name"])
	case "step-role":
		return T(ctx, "This step is for the role {role}, which you do not have in this collection.", "role", RoleName(ctx, args["Role"]))
	case "other-step":
		return T(ctx, "That is not possible where the batch now stands: {step}.", "step", BatchStepName(ctx, args["Step"]))
	case "all-published":
		return T(ctx, "All of this batch has been published, so there is nothing to go back for.")
	case "work-note":
		return T(ctx, "Say in the note what was done.")
	case "work-future":
		return T(ctx, "That date is in the future.")
	case "batch-closed":
		return T(ctx, "This batch is closed. Deliver the files in a new one.")
	case "not-drawn":
		return T(ctx, "{name} has no preview yet, so nobody has seen it. Try again in a moment.", "name", args["Name"])
	case "not-current":
		return T(ctx, "This version of the page has been replaced or removed.")
	case "already-undone":
		return T(ctx, "This edit has already been undone.")
	case "workflow-locked":
		return T(ctx, "Only an administrator may change this collection's workflow, capture profile or percentage to review.")
	case "in-use":
		return T(ctx, "The collection {name} uses it. Give that collection another first.", "name", args["ID"])
	default:
		return ""
	}
}

// FileRefusals says, by code, why a file is not taken. In English most are left out, because the reason itself is more exact.
func FileRefusals(ctx context.Context) map[string]string {
	all := map[string]string{
		"name-differs": T(ctx, "Its item has another file of this name. To store it as a new version, deliver it with “{option}” ticked.",
			"option", T(ctx, "Store changed files as new versions")),
		"name-of-another": T(ctx, "Someone else delivered a file of this name. Ask a librarian to replace it."),
	}

	if Lang(ctx) != profile.English {
		maps.Copy(all, map[string]string{
			"empty":             T(ctx, "The file is empty."),
			"unsupported":       T(ctx, "It is not in a format that Platen reads."),
			"truncated":         T(ctx, "The file is cut short. Send it again."),
			"malformed":         T(ctx, "The file is damaged. Save it again."),
			"too-large":         T(ctx, "The file is too large."),
			"bad-name":          T(ctx, "Its name cannot be used. Rename it."),
			"interrupted":       T(ctx, "It did not arrive whole. Send it again."),
			"digest-mismatch":   T(ctx, "It did not arrive whole. Send it again."),
			"checksum-mismatch": T(ctx, "It does not match its checksum. Send the file that was listed."),

			string(record.Missing): T(ctx, "It was listed, and did not arrive."),
		})
	}

	return all
}

// SayArrival returns why a file was not taken, after its path.
func SayArrival(ctx context.Context, line record.Arrival) string {
	if line.Reason == "" {
		return ""
	}

	said := FileRefusals(ctx)[cmp.Or(line.Code, string(line.Outcome))]
	if said != "" {
		return line.Path + ": " + said
	}

	if line.Outcome == record.Skipped && ingest.IsClutter(line.Path) {
		return T(ctx, "a system file")
	}

	return line.Reason
}

// RefusedFile is Refused for the delivery of one file, with its problems worded.
func RefusedFile(ctx context.Context, name string, err error) (record.Problems, int) {
	problems, status := Refused(err)
	for i, p := range problems {
		problems[i] = Fault(p.Field, SayArrival(ctx, record.Arrival{Path: name, Code: p.Code, Reason: Say(ctx, p)}))[0]
	}

	return problems, status
}
