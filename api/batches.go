package api

import (
	"context"
	"net/http"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow"
)

// Batch is a delivery and how far the work on it has come.
type Batch struct {
	record.Batch

	Step     string                   `json:"step" doc:"The name of the step that it is at, or finished"`
	Progress workflow.BatchProgress   `json:"progress"`
	Outcomes map[record.Outcome]int64 `json:"outcomes" doc:"The lines of its receipt, by outcome"`
	Findings map[record.Level]int64   `json:"findings" doc:"By level"`
	Verdicts workflow.BatchVerdicts   `json:"verdicts"`
	Failed   []File                   `json:"failed" nullable:"false" doc:"The files that have no preview"`

	Continued bool `json:"continued,omitempty" doc:"On opening: it was still open from an earlier attempt"`
}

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

// Announced is a file that is about to be sent, or one that will not be.
type Announced struct {
	Path    string            `json:"path"`
	Outcome record.Outcome    `json:"outcome,omitempty" enum:"expected,skipped,rejected,missing" default:"expected"`
	Reason  string            `json:"reason,omitempty"`
	Code    string            `json:"code,omitempty" doc:"Of the reason, such as checksum-mismatch, for pages in other languages"`
	Size    int64             `json:"size,omitempty" minimum:"0"`
	Stated  []record.Checksum `json:"stated,omitempty" doc:"The file is refused unless it matches them all"`
}

// Announcement is a part of a delivery's packing list.
type Announcement struct {
	Files    []Announced `json:"files,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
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

// Answer says what is still needed of an offered file. With neither key, all of it is.
type Answer struct {
	Held   *Acknowledgement `json:"held,omitempty" doc:"The server has it"`
	Upload *Upload          `json:"upload,omitempty" doc:"A part has come; resume this upload"`
}

// Acknowledgement says what became of one file.
type Acknowledgement struct {
	Outcome    record.Outcome     `json:"outcome" enum:"accepted,attached,repeated,skipped"`
	Reason     string             `json:"reason,omitempty" doc:"Why nothing was stored"`
	File       *File              `json:"file,omitempty"`
	Item       *ItemRef           `json:"item,omitempty"`
	Attachment *record.Attachment `json:"attachment,omitempty"`
}

// ItemRef names an item.
type ItemRef struct {
	ID      string `json:"id"`
	LocalID string `json:"localId"`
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

func batchBody(v *workflow.BatchView) Batch {
	body := Batch{
		Batch: *v.Batch, Step: record.Finished, Progress: v.Progress, Outcomes: v.Outcomes, Findings: v.Findings, Verdicts: v.Verdicts,
		Failed: listOf(v.Failed, fileBody).Body.Items, Continued: v.Continued,
	}
	if step := v.Batch.Step(); step != nil {
		body.Step = step.Name
	}

	return body
}

func batchReply(v *workflow.BatchView, err error) (*reply[Batch], error) {
	if err != nil {
		return nil, err
	}

	return &reply[Batch]{Body: batchBody(v)}, nil
}

func acknowledgementBody(a *workflow.Acknowledgement) (body *Acknowledgement) {
	if a != nil {
		body = &Acknowledgement{Outcome: a.Outcome, Reason: a.Reason(), Attachment: a.Attachment}
	}

	if a != nil && a.File != nil {
		body.File, body.Item = new(fileBody(a.File)), &ItemRef{ID: a.Item.ID, LocalID: a.Item.LocalID}
	}

	return body
}

func (s *server) openBatch(ctx context.Context, by account.User, in *struct{ Body BatchInput }) (*saved[Batch], error) {
	v, err := s.service.OpenBatch(ctx, by, record.Batch{
		Collection: in.Body.Collection, Name: in.Body.Name, Source: in.Body.Source, Grouping: in.Body.Grouping, Replace: in.Body.Replace,
		Declared: record.Declared{Producer: in.Body.Producer, CaptureDevice: in.Body.CaptureDevice},
	})
	if err != nil {
		return nil, err
	}

	return &saved[Batch]{Status: statusOf(!v.Continued), Body: batchBody(v)}, nil
}

func (s *server) listBatches(ctx context.Context, by account.User, in *struct {
	PageParams
	Collection string `query:"collection"`
	Step       string `query:"step" doc:"The name of a step, or finished"`
},
) (*reply[List[Batch]], error) {
	page, err := s.service.Batches(ctx, by, workflow.BatchQuery{Collection: in.Collection, Step: in.Step, Before: in.After, Limit: in.Limit})

	return pageOf(page, in.PageParams, batchBody), err
}

func (s *server) getBatch(ctx context.Context, by account.User, in *IDParam) (*reply[Batch], error) {
	return batchReply(s.service.Batch(ctx, by, in.ID))
}

func (s *server) closeBatch(ctx context.Context, by account.User, in *IDParam) (*reply[Batch], error) {
	return batchReply(s.service.CloseBatch(ctx, by, in.ID))
}

func (s *server) announce(ctx context.Context, by account.User, in *struct {
	IDParam
	Body Announcement
},
) (*reply[Familiar], error) {
	announcement := workflow.Announcement{Warnings: in.Body.Warnings}
	for _, f := range in.Body.Files {
		line := record.Arrival{Path: f.Path, Outcome: f.Outcome, Reason: f.Reason, Code: f.Code, Size: f.Size, Stated: f.Stated}
		announcement.Arrivals = append(announcement.Arrivals, line)
	}

	paths, err := s.service.Announce(ctx, by, in.ID, announcement)

	return replying(Familiar{orEmpty(paths)}, err)
}

func (s *server) offer(ctx context.Context, by account.User, in *struct {
	IDParam
	Body Offer
},
) (*reply[Answer], error) {
	answer, err := s.service.Offer(ctx, by, in.ID, in.Body.Path, in.Body.SHA256)

	body := Answer{Held: acknowledgementBody(answer.Held)}
	if answer.Upload != nil {
		body.Upload = new(uploadBody(workflow.UploadView{Upload: answer.Upload}))
	}

	return replying(body, err)
}

func (s *server) addToBatch(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Path string `query:"path" required:"true" doc:"In the delivered folder, with slashes"`
},
) (*saved[*Acknowledgement], error) {
	a, err := s.service.Deliver(ctx, by, workflow.Edit{}, workflow.Destination{Batch: in.ID, Path: in.Path}, in.upload)

	return &saved[*Acknowledgement]{Status: statusOf(a.Stored()), Body: acknowledgementBody(&a)}, err
}

func (s *server) addPackage(ctx context.Context, by account.User, in *struct {
	IDParam
	UploadParams
	Name string `query:"name" default:"delivery.zip" doc:"Of the ZIP"`
},
) (*reply[Batch], error) {
	if _, err := s.service.Deliver(ctx, by, workflow.Edit{}, workflow.Destination{Batch: in.ID, Path: in.Name, Package: true}, in.upload); err != nil {
		return nil, err
	}

	return s.getBatch(ctx, by, &in.IDParam)
}
