package schema

import (
	"time"

	"platen/imaging"
	"platen/preservation/record"
	"platen/workflow"
)

// File is a master and the state of the work on it.
type File struct {
	Master

	State    record.State `json:"state" enum:"received,ready,failed" doc:"ready or failed once it is archived and its preview is made or has failed"`
	Archived bool         `json:"archived"`
	Reason   string       `json:"reason,omitempty" doc:"Why it has no preview"`
}

// Master is the part of a File that is preserved.
type Master struct {
	ID        string            `json:"id"`
	Item      string            `json:"item"`
	Batch     string            `json:"batch,omitempty"`
	Name      string            `json:"name"`
	Version   int               `json:"version"`
	Standing  record.Standing   `json:"standing" enum:"current,replaced,removed"`
	Size      int64             `json:"size"`
	SHA256    string            `json:"sha256"`
	Technical imaging.Technical `json:"technical"`
	Declared

	DeliveredBy string    `json:"deliveredBy" doc:"The id of the user"`
	DeliveredAt time.Time `json:"deliveredAt"`
	RetiredAt   time.Time `json:"retiredAt,omitzero" doc:"When it was replaced or removed"`

	Follows string  `json:"follows,omitempty" doc:"The batch whose workflow it goes through: its own, or that of the page that it rescans"`
	Held    bool    `json:"held,omitempty" doc:"The public may not see it until that workflow publishes it"`
	Verdict Verdict `json:"verdict,omitzero"`
}

// Declared is what a delivery says of its files.
type Declared struct {
	Producer      string `json:"producer,omitempty" doc:"As declared in the delivery"`
	CaptureDevice string `json:"captureDevice,omitempty" doc:"As declared in the delivery"`
}

// Verdict is a reviewer's decision on a file.
type Verdict struct {
	State  record.VerdictState `json:"state" enum:"pending,accepted,sent-back"`
	Reason string              `json:"reason,omitempty"`
	By     string              `json:"by,omitempty"`
	At     time.Time           `json:"at,omitzero"`
}

// FileOf converts a file.
func FileOf(f *record.File) File {
	master := Master{
		ID: f.ID, Item: f.Item, Batch: f.Batch, Name: f.Name, Version: f.Version, Standing: f.Standing,
		Size: f.Size, SHA256: f.SHA256, Technical: f.Technical, Declared: Declared(f.Declared),
		DeliveredBy: f.DeliveredBy, DeliveredAt: f.DeliveredAt, RetiredAt: f.RetiredAt,
		Follows: f.Follows, Held: f.Held, Verdict: Verdict(f.Verdict),
	}

	return File{Master: master, State: f.State(), Archived: f.Archived, Reason: f.Preview.Reason}
}

// Attachment is a file that is kept with an item or a batch, and is not a page.
type Attachment struct {
	ID         string          `json:"id"`
	Collection string          `json:"collection"`
	Batch      string          `json:"batch,omitempty"`
	Item       string          `json:"item,omitempty" doc:"Absent when it belongs to the batch"`
	Path       string          `json:"path" doc:"As it was delivered"`
	Name       string          `json:"name,omitempty" doc:"In its item or batch; given when the batch is closed"`
	Page       string          `json:"page,omitempty" doc:"The name of the master that it accompanies"`
	Standing   record.Standing `json:"standing" enum:"current,replaced,removed"`
	MIME       string          `json:"mime"`
	Size       int64           `json:"size"`
	SHA256     string          `json:"sha256"`

	DeliveredBy string    `json:"deliveredBy" doc:"The id of the user"`
	DeliveredAt time.Time `json:"deliveredAt"`
}

// AttachmentOf converts an attachment, or nil.
func AttachmentOf(a *record.Attachment) *Attachment {
	if a == nil {
		return nil
	}

	return &Attachment{
		ID: a.ID, Collection: a.Collection, Batch: a.Batch, Item: a.Item, Path: a.Path, Name: a.Name, Page: a.Page,
		Standing: a.Standing, MIME: a.MIME, Size: a.Size, SHA256: a.SHA256, DeliveredBy: a.DeliveredBy, DeliveredAt: a.DeliveredAt,
	}
}

// Acknowledgement says what became of one file.
type Acknowledgement struct {
	Outcome    record.Outcome `json:"outcome" enum:"accepted,attached,repeated,skipped"`
	Reason     string         `json:"reason,omitempty" doc:"Why nothing was stored"`
	File       *File          `json:"file,omitempty"`
	Item       *ItemRef       `json:"item,omitempty"`
	Attachment *Attachment    `json:"attachment,omitempty"`
}

// AcknowledgementOf converts an acknowledgement.
func AcknowledgementOf(a workflow.Acknowledgement) Acknowledgement {
	body := Acknowledgement{Outcome: a.Outcome, Reason: a.Reason(), Attachment: AttachmentOf(a.Attachment)}

	if a.File != nil {
		body.File = new(FileOf(a.File))
		body.Item = new(itemRefOf(a.Item))
	}

	return body
}

// Upload is a resumable upload, and what became of its file.
type Upload struct {
	ID       string           `json:"id"`
	Batch    string           `json:"batch,omitempty"`
	Path     string           `json:"path"`
	Size     int64            `json:"size"`
	Offset   int64            `json:"offset" doc:"How many bytes are stored"`
	Result   *Acknowledgement `json:"result,omitempty" doc:"Once the file has been taken"`
	Problems []Problem        `json:"problems,omitempty" doc:"Once it has been refused"`
}

// UploadOf converts an upload.
func UploadOf(v workflow.UploadView) Upload {
	return Upload{
		ID: v.ID, Batch: v.To.Batch, Path: v.To.Path, Size: v.Draft.Size, Offset: v.Draft.Stored,
		Result: optional(v.Result, AcknowledgementOf), Problems: ProblemsOf(v.Problems),
	}
}

// Answer says what is still needed of an offered file. With neither key, all of it is.
type Answer struct {
	Held   *Acknowledgement `json:"held,omitempty" doc:"The server has it"`
	Upload *Upload          `json:"upload,omitempty" doc:"A part has come; resume this upload"`
}

// AnswerOf converts the answer to an offer.
func AnswerOf(a workflow.Answer) Answer {
	body := Answer{Held: optional(a.Held, AcknowledgementOf)}
	if a.Upload != nil {
		body.Upload = new(UploadOf(workflow.UploadView{Upload: a.Upload}))
	}

	return body
}
