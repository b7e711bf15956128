package api

import (
	"time"

	"platen/api/internal/schema"
	"platen/imaging/check"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// The bodies that contain a stored type, as a Go program sends and reads them. They stay as they were released.
// The server does not use them: its own, with their documentation for openapi.json, are in internal/schema.

// Error is the body of every response that is not a success (RFC 9457).
type Error struct {
	Title    string          `json:"title"`
	Status   int             `json:"status"`
	Detail   string          `json:"detail"`
	Problems record.Problems `json:"problems,omitempty"` // with status 422, all that stands in the way
}

func (e *Error) Error() string { return e.Detail }

// GetStatus returns the response's status.
func (e *Error) GetStatus() int { return e.Status }

// ContentType returns the response's media type.
func (e *Error) ContentType(string) string { return schema.ErrorType }

// Item is an item with all that it inherits and all that is measured.
type Item struct {
	ID                 string        `json:"id"`
	URL                string        `json:"url"`
	Collection         string        `json:"collection"`
	LocalID            string        `json:"localId"`
	PhysicalCollection string        `json:"physicalCollection"` // the one that it names, or else its collection's only source
	Status             record.Status `json:"status"`
	Embargo            string        `json:"embargo,omitempty"` // the day, in UTC, from which the public sees it once it is published
	Revision           int           `json:"revision"`
	CreatedAt          time.Time     `json:"createdAt"`
	UpdatedAt          time.Time     `json:"updatedAt"`

	Fields  record.Fields            `json:"fields"`
	Entered record.Fields            `json:"entered"` // only the values that were typed for this item
	Origins map[string]record.Origin `json:"origins"` // for each field: entered, inherited, delivered, measured or mixed

	Dates       map[string][]*profile.Years `json:"dates,omitempty"`       // the years that each value of a date field stands for, or null
	Terms       []record.Term               `json:"terms,omitempty"`       // the vocabulary terms of its values; given when one item is read
	Suggestions record.Fields               `json:"suggestions,omitempty"` // values to offer for fields that are empty

	Files    []File          `json:"files"` // in page order
	Problems record.Problems `json:"problems"`

	AlsoPublished []string `json:"alsoPublished,omitempty"` // after publishing: the records that were published with it
}

// File is a master and the state of the work on it.
type File struct {
	record.File

	State    record.State `json:"state"` // ready or failed once it is archived and its preview is made or has failed
	Archived bool         `json:"archived"`
	Reason   string       `json:"reason,omitempty"` // why it has no preview
}

// Record is a MICHAEL record with its relations and problems.
type Record struct {
	record.Record

	URL       string          `json:"url"`
	Relations []Link          `json:"relations"`
	Problems  record.Problems `json:"problems"`

	AlsoPublished []string `json:"alsoPublished,omitempty"` // after publishing: the records that were published with it
	AlsoWithdrawn []string `json:"alsoWithdrawn,omitempty"` // after a cascade: the records that were withdrawn with it
}

// Link is a relation as it reads from one end.
type Link struct {
	record.Relation

	Direction string      `json:"direction"`
	Wording   string      `json:"wording"` // the role in words, inverted for a relation that comes in
	Ref       string      `json:"ref"`     // the id of the other record
	Type      record.Type `json:"type"`    // the type of the other record
	Title     string      `json:"title"`   // the title or name of the other record
}

// CollectionSettings is the settings of a digital collection, and what is wrong with its defaults.
type CollectionSettings struct {
	record.Settings

	Problems record.Problems `json:"problems"`
}

// Batch is a delivery and how far the work on it has come.
type Batch struct {
	record.Batch

	Step     string                   `json:"step"` // the name of the step that it is at, or finished
	Progress workflow.BatchProgress   `json:"progress"`
	Outcomes map[record.Outcome]int64 `json:"outcomes"` // the lines of its receipt, by outcome
	Findings map[record.Level]int64   `json:"findings"` // by level
	Verdicts workflow.BatchVerdicts   `json:"verdicts"`
	Failed   []File                   `json:"failed"` // the files that have no preview

	Continued bool `json:"continued,omitempty"` // on opening: it was still open from an earlier attempt
}

// Announced is a file that is about to be sent, or one that will not be.
type Announced struct {
	Path    string            `json:"path"`
	Outcome record.Outcome    `json:"outcome,omitempty"`
	Reason  string            `json:"reason,omitempty"`
	Code    string            `json:"code,omitempty"` // of the reason, such as checksum-mismatch, for pages in other languages
	Size    int64             `json:"size,omitempty"`
	Stated  []record.Checksum `json:"stated,omitempty"` // the file is refused unless it matches them all
}

// Announcement is a part of a delivery's packing list.
type Announcement struct {
	Files    []Announced `json:"files,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
}

// Answer says what is still needed of an offered file. With neither key, all of it is.
type Answer struct {
	Held   *Acknowledgement `json:"held,omitempty"`   // the server has it
	Upload *Upload          `json:"upload,omitempty"` // a part has come; resume this upload
}

// Acknowledgement says what became of one file.
type Acknowledgement struct {
	Outcome    record.Outcome     `json:"outcome"`
	Reason     string             `json:"reason,omitempty"` // why nothing was stored
	File       *File              `json:"file,omitempty"`
	Item       *ItemRef           `json:"item,omitempty"`
	Attachment *record.Attachment `json:"attachment,omitempty"`
}

// ItemRef names an item.
type ItemRef struct {
	ID      string `json:"id"`
	LocalID string `json:"localId"`
}

// Upload is a resumable upload, and what became of its file.
type Upload struct {
	ID       string           `json:"id"`
	Batch    string           `json:"batch,omitempty"`
	Path     string           `json:"path"`
	Size     int64            `json:"size"`
	Offset   int64            `json:"offset"`             // how many bytes are stored
	Result   *Acknowledgement `json:"result,omitempty"`   // once the file has been taken
	Problems record.Problems  `json:"problems,omitempty"` // once it has been refused
}

// BatchPage is a file as a reviewer or a studio sees it.
type BatchPage struct {
	Path     string          `json:"path"` // under which a delivery brings it, or its rescan
	Item     ItemRef         `json:"item"`
	File     File            `json:"file"`
	Previous string          `json:"previous,omitempty"` // the id of the version that it replaces
	Findings []check.Finding `json:"findings,omitempty"`
}

// Receipt says what arrived in a delivery, what was found in it, and what was accepted.
type Receipt struct {
	Batch    Batch                  `json:"batch"`
	Files    []workflow.ReceiptLine `json:"files"`
	Findings []check.Finding        `json:"findings"`
	Page     string                 `json:"page"` // the address of the printable page, for staff
}

// EditInput changes the listed items of a collection, or those that a search finds in it.
type EditInput struct {
	workflow.Selection

	Operations []OperationInput `json:"operations"`
}
