package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/preservation/record"
)

func (s *server) addHistory() {
	for kind, subject := range map[string]func(string) record.Subject{"item": record.SubjectOfItem, "record": record.SubjectOfRecord} {
		path := "/" + kind + "s/{id}"

		handle(s, route{method: http.MethodGet, path: path + "/history", id: kind + "-history", summary: "List the events, oldest first"},
			func(ctx context.Context, by account.User, in *IDParam) (*reply[List[record.Event]], error) {
				events, err := s.service.History(ctx, by, subject(in.ID))

				return listOf(events, same), err
			})

		handle(s, route{method: http.MethodGet, path: path + "/revisions", id: kind + "-revisions", summary: "List the revisions, oldest first"},
			func(ctx context.Context, by account.User, in *IDParam) (*reply[List[record.Revision]], error) {
				revisions, err := s.service.Revisions(ctx, by, subject(in.ID))

				return listOf(revisions, same), err
			})
	}
}
