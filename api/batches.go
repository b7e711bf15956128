package api

import (
	"context"
	"net/http"

	"platen/api/internal/schema"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// BatchInput starts a delivery.
type BatchInput struct {
	Collection    string `json:"collection"`
	Name          string `json:"name,omitempty" doc:"What the sender calls it"`
	Source        string `json:"source,omitempty" doc:"Any key; an open batch of the same user with this key and these terms is continued"`
	Producer      string `json:"producer,omitempty" doc:"Who made the files"`
	CaptureDevice string `json:"captureDevice,omitempty" doc:"For files that do not name their device"`
	Grouping      string `json:"grouping,omitempty" doc:"A pattern such as {item}_{page}, by which file names form items"`
	Replace       bool   `json:"replace,omitempty" doc:"Store different bytes under a known name as a new version"`
}

// Familiar answers an announcement.
type Familiar struct {
	Paths []string `json:"familiar" nullable:"false" doc:"The files that the server may hold already; offer them before sending"`
}

// Offer asks whether a file needs to be sent.
type Offer struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256" pattern:"^[0-9a-fA-F]{64}$"`
}

func (s *server) addBatches() {
	handle(s, route{method: http.MethodPost, path: "/batches", id: "open-batch", summary: "Start a delivery", status: http.StatusCreated}, s.openBatch)
	handle(s, route{method: http.MethodGet, path: "/batches", id: "list-batches", summary: "List deliveries, newest first"}, s.listBatches)
	handle(s, route{method: http.MethodGet, path: "/batches/{id}", id: "get-batch", summary: "Follow a delivery"}, s.getBatch)
	handle(s, route{method: http.MethodPost, path: "/batches/{id}/announcements", id: "announce", summary: "Say what is to come"}, s.announce)
	handle(s, route{method: http.MethodPost, path: "/batches/{id}/offers", id: "offer", summary: "Ask whether a file needs to be sent"}, s.offer)
	handle(s, route{
		method: http.MethodPut, path: "/batches/{id}/files", id: "add-to-batch", raw: true, status: http.StatusCreated,
		summary: "Deliver a file; its path says which item it belongs to",
	}, s.addToBatch)
	handle(s, route{
		method: http.MethodPut, path: "/batches/{id}/package", id: "add-package", raw: true, status: http.StatusAccepted,
		summary: "Deliver a ZIP or a zipped bag; the server unpacks it and closes the batch",
	}, s.addPackage)
	handle(s, route{method: http.MethodPost, path: "/batches/{id}/close", id: "close-batch", summary: "End a delivery"}, s.closeBatch)
}

func batchReply(v *workflow.BatchView, err error) (*reply[schema.Batch], error) {
	return convertedReply(v, err, schema.BatchOf)
}

func (s *server) openBatch(ctx context.Context, by account.User, in *struct{ Body BatchInput }) (*saved[schema.Batch], error) {
	v, err := s.service.OpenBatch(ctx, by, record.Batch{
		Collection: in.Body.Collection, Name: in.Body.Name, Source: in.Body.Source, Grouping: in.Body.Grouping, Replace: in.Body.Replace,
		Declared: record.Declared{Producer: in.Body.Producer, CaptureDevice: in.Body.CaptureDevice},
	})
	if err != nil {
		return nil, err
	}

	return &saved[schema.Batch]{Status: statusOf(!v.Continued), Body: schema.BatchOf(v)}, nil
}

func (s *server) listBatches(ctx context.Context, by account.User, in *struct {
	PageParams
	Collection string `query:"collection"`
	Step       string `query:"step" doc:"The name of a step, or finished"`
},
) (*reply[List[schema.Batch]], error) {
	page, err := s.service.Batches(ctx, by, workflow.BatchQuery{Collection: in.Collection, Step: in.Step, Before: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, schema.BatchOf), err
}

func (s *server) getBatch(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Batch], error) {
	return batchReply(s.service.Batch(ctx, by, in.ID))
}

func (s *server) closeBatch(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Batch], error) {
	return batchReply(s.service.CloseBatch(ctx, by, in.ID))
}

func (s *server) announce(ctx context.Context, by account.User, in *struct {
	IDParam
	Body schema.Announcement
},
) (*reply[Familiar], error) {
	paths, err := s.service.Announce(ctx, by, in.ID, in.Body.Request())

	return replyWith(Familiar{schema.OrEmpty(paths)}, err)
}

func (s *server) offer(ctx context.Context, by account.User, in *struct {
	IDParam
	Body Offer
},
) (*reply[schema.Answer], error) {
	answer, err := s.service.Offer(ctx, by, in.ID, in.Body.Path, in.Body.SHA256)

	return convertedReply(answer, err, schema.AnswerOf)
}

func (s *server) addToBatch(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Path string `query:"path" required:"true" doc:"In the delivered folder, with slashes"`
},
) (*saved[schema.Acknowledgement], error) {
	a, err := s.service.Deliver(ctx, by, workflow.Edit{}, workflow.Destination{Batch: in.ID, Path: in.Path}, in.upload)
	if err != nil {
		return nil, err
	}

	return &saved[schema.Acknowledgement]{Status: statusOf(a.Stored()), Body: schema.AcknowledgementOf(a)}, nil
}

func (s *server) addPackage(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Name string `query:"name" default:"delivery.zip" doc:"Of the ZIP"`
},
) (*reply[schema.Batch], error) {
	if _, err := s.service.Deliver(ctx, by, workflow.Edit{}, workflow.Destination{Batch: in.ID, Path: in.Name, Package: true}, in.upload); err != nil {
		return nil, err
	}

	return s.getBatch(ctx, by, &in.IDParam)
}
