package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// AuditRequest asks for every stored byte to be checked.
type AuditRequest struct {
	Repair bool `json:"repair,omitempty" doc:"Whether to mend what is found, where a good copy exists"`
}

// ReplicaReset names a replica, as the list of stores does.
type ReplicaReset struct {
	Store string `json:"store"`
}

// PurgeRequest says why an item has to be destroyed.
type PurgeRequest struct {
	Reason string `json:"reason,omitempty" doc:"Required. It is kept for good, so it must not repeat what has to go"`
}

type purgeInput struct {
	IDParam

	Body PurgeRequest
}

func fixityReply(f *workflow.Fixity, err error) (*reply[schema.Fixity], error) {
	return convertedReply(f, err, schema.FixityOf)
}

func auditReply(a *record.Audit, err error) (*reply[schema.Audit], error) {
	return convertedReply(a, err, schema.AuditOf)
}

func (s *server) addFixity() {
	handle(s, route{method: http.MethodGet, path: "/fixity", id: "show-fixity", summary: "Show the lag of the archive, its stores, and any damage"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[schema.Fixity], error) {
			return fixityReply(s.service.Fixity(ctx, by))
		})
	handle(s, route{method: http.MethodPost, path: "/fixity/reset", id: "reset-replica", summary: "Forget what a replica holds, and fill it anew"},
		func(ctx context.Context, by account.User, in *struct{ Body ReplicaReset }) (*reply[schema.Fixity], error) {
			if err := s.service.ResetReplica(ctx, by, in.Body.Store); err != nil {
				return nil, err
			}

			return fixityReply(s.service.Fixity(ctx, by))
		})
	handle(s, route{method: http.MethodPost, path: "/audits", id: "start-audit", summary: "Check every stored byte now", status: http.StatusAccepted},
		func(ctx context.Context, by account.User, in *struct{ Body *AuditRequest }) (*reply[schema.Audit], error) {
			return auditReply(s.service.StartAudit(ctx, by, in.Body != nil && in.Body.Repair))
		})
	handle(s, route{method: http.MethodGet, path: "/audits/{id}", id: "show-audit", summary: "Show an audit; it is over once it has finishedAt"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Audit], error) {
			return auditReply(s.service.Audit(ctx, by, in.ID))
		})
	handle(s, route{method: http.MethodPost, path: "/items/{id}/purge", id: "purge-item", summary: "Destroy an item, leaving a tombstone"},
		func(ctx context.Context, by account.User, in *purgeInput) (*reply[workflow.Purge], error) {
			return replyWith(s.service.PurgeItem(ctx, by, in.ID, in.Body.Reason))
		})
}
