package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/workflow"
)

func (s *server) addJobs() {
	handle(s, route{method: http.MethodGet, path: "/jobs", id: "show-failed-jobs", summary: "List the jobs that have failed, oldest first"},
		func(ctx context.Context, by account.User, in *struct{ PageParams }) (*reply[List[workflow.FailedJob]], error) {
			page, err := s.service.FailedJobs(ctx, by, in.After, in.Limit)

			return pageOf(page, in.PageParams, same), err
		})
	handle(s, route{method: http.MethodPost, path: "/jobs/{id}/retry", id: "retry-job", summary: "Have a failed job run now"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[workflow.FailedJob], error) {
			return replyWith(s.service.RetryJob(ctx, by, in.ID))
		})
}
