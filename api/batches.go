package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

// Batch is a delivery and how far the work on it has come.
type Batch struct {
	record.Batch

	Progress catalog.Progress `json:"progress"`
	Failed   []File           `json:"failed" nullable:"false" doc:"The files that have no preview"`
}

// BatchInput starts a delivery.
type BatchInput struct {
	Collection    string `json:"collection"`
	Producer      string `json:"producer,omitempty" doc:"Who made the files"`
	CaptureDevice string `json:"captureDevice,omitempty" doc:"For files that do not name their device"`
	Replace       bool   `json:"replace,omitempty" doc:"Store different bytes under a known name as a new version"`
}

// Receipt acknowledges one file of a batch.
type Receipt struct {
	File   File    `json:"file"`
	Item   ItemRef `json:"item"`
	Repeat bool    `json:"repeat" doc:"The item already had these bytes under this name, and nothing was stored"`
}

// ItemRef names an item.
type ItemRef struct {
	ID      string `json:"id"`
	LocalID string `json:"localId"`
}

func (s *server) addBatches() {
	handle(s, route{method: http.MethodPost, path: "/batches", id: "open-batch", summary: "Start a delivery", status: http.StatusCreated}, s.openBatch)
	handle(s, route{method: http.MethodGet, path: "/batches/{id}", id: "get-batch", summary: "Follow a delivery"}, s.getBatch)
	handle(s, route{
		method: http.MethodPut, path: "/batches/{id}/files", id: "add-to-batch", raw: true, status: http.StatusCreated,
		summary: "Deliver a master; its path says which item it belongs to",
	}, s.addToBatch)
	handle(s, route{method: http.MethodPost, path: "/batches/{id}/close", id: "close-batch", summary: "End a delivery"}, s.closeBatch)
}

func batchReply(v *workflow.BatchView, err error) (*reply[Batch], error) {
	if err != nil {
		return nil, err
	}

	return &reply[Batch]{Body: Batch{Batch: *v.Batch, Progress: v.Progress, Failed: listOf(v.Failed, fileBody).Body.Items}}, nil
}

func (s *server) openBatch(ctx context.Context, by account.User, in *struct{ Body BatchInput }) (*reply[Batch], error) {
	return batchReply(s.service.OpenBatch(ctx, by, record.Batch{
		Collection: in.Body.Collection, Replace: in.Body.Replace,
		Declared: record.Declared{Producer: in.Body.Producer, CaptureDevice: in.Body.CaptureDevice},
	}))
}

func (s *server) getBatch(ctx context.Context, by account.User, in *IDParam) (*reply[Batch], error) {
	return batchReply(s.service.Batch(ctx, by, in.ID))
}

func (s *server) closeBatch(ctx context.Context, by account.User, in *IDParam) (*reply[Batch], error) {
	return batchReply(s.service.CloseBatch(ctx, by, in.ID))
}

func (s *server) addToBatch(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Path string `query:"path" required:"true" doc:"In the delivered folder, with slashes"`
},
) (*saved[Receipt], error) {
	r, err := s.service.AddToBatch(ctx, by, in.ID, in.Path, in.upload)
	if err != nil {
		return nil, err
	}

	return &saved[Receipt]{
		Status: statusOf(!r.Repeat),
		Body:   Receipt{File: fileBody(r.File), Item: ItemRef{ID: r.Item.ID, LocalID: r.Item.LocalID}, Repeat: r.Repeat},
	}, nil
}
