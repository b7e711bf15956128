package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"github.com/danielgtaylor/huma/v2"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

func (s *server) addAttachments() {
	for path, owner := range map[string]func(string) record.Subject{"items": record.SubjectOfItem, "batches": record.SubjectOfBatch} {
		handle(s, route{method: http.MethodGet, path: "/" + path + "/{id}/attachments", id: path + "-attachments", summary: "List the attachments"},
			func(ctx context.Context, by account.User, in *IDParam) (*reply[List[*schema.Attachment]], error) {
				attachments, err := s.service.Attachments(ctx, by, owner(in.ID))

				return listOf(attachments, schema.AttachmentOf), err
			})
	}

	handle(s, route{
		method: http.MethodPut, path: "/items/{id}/attachments/{name}", id: "attach", raw: true, status: http.StatusCreated,
		summary: "Keep any file with an item; the same name again is a new version",
	}, s.attach)
	handle(s, route{method: http.MethodGet, path: "/attachments/{id}", id: "get-attachment", summary: "Read an attachment's metadata"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[*schema.Attachment], error) {
			a, err := s.service.Attachment(ctx, by, in.ID)

			return convertedReply(a, err, schema.AttachmentOf)
		})
	handle(s, route{
		method: http.MethodGet, path: "/attachments/{id}/content", id: "get-attachment-content", summary: "Download an attachment", produces: bytesType,
	}, s.getAttachmentContent)
}

func (s *server) attach(ctx context.Context, by account.User, in *struct {
	ChangeParams
	UploadParams
	Name string `path:"name"`
},
) (*saved[*schema.Attachment], error) {
	a, err := s.service.Deliver(ctx, by, in.edit(), workflow.Destination{Item: in.ID, Path: in.Name, Attachment: true}, in.upload)
	if err != nil {
		return nil, err
	}

	return &saved[*schema.Attachment]{Status: statusOf(a.Stored()), Body: schema.AttachmentOf(a.Attachment)}, nil
}

// getAttachmentContent never gives the file's own media type, so that no browser runs an HTML or SVG file.
func (s *server) getAttachmentContent(ctx context.Context, by account.User, in *IDParam) (*huma.StreamResponse, error) {
	a, content, err := s.service.OpenAttachment(ctx, by, in.ID)
	if err != nil {
		return nil, err
	}

	return download(content, a.Path, bytesType, a.SHA256), nil
}
