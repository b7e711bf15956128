package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
)

type diffParams struct {
	IDParam
	From int `query:"from" minimum:"1" doc:"By default the revision before “to”"`
	To   int `query:"to" minimum:"1" doc:"By default the present revision"`
}

func (s *server) addHistory() {
	for kind, subject := range map[string]func(string) record.Subject{"item": record.SubjectOfItem, "record": record.SubjectOfRecord} {
		path := "/" + kind + "s/{id}"

		handle(s, route{method: http.MethodGet, path: path + "/history", id: kind + "-history", summary: "List the events, oldest first"},
			func(ctx context.Context, by account.User, in *IDParam) (*reply[List[schema.Event]], error) {
				events, err := s.service.History(ctx, by, subject(in.ID))

				return listOf(events, schema.EventOf), err
			})

		handle(s, route{method: http.MethodGet, path: path + "/revisions", id: kind + "-revisions", summary: "List the revisions, oldest first"},
			func(ctx context.Context, by account.User, in *IDParam) (*reply[List[schema.Revision]], error) {
				revisions, err := s.service.Revisions(ctx, by, subject(in.ID))

				return listOf(revisions, schema.RevisionOf), err
			})

		handle(s, route{method: http.MethodGet, path: path + "/diff", id: kind + "-diff", summary: "List what differs between two revisions"},
			func(ctx context.Context, by account.User, in *diffParams) (*reply[List[schema.Difference]], error) {
				differences, err := s.service.Diff(ctx, by, subject(in.ID), in.From, in.To)

				return listOf(differences, schema.DifferenceOf), err
			})
	}
}
