package schema

import (
	"time"

	"platen/imaging/check"
	"platen/preservation/record"
	"platen/workflow"
)

// Checksum is a digest that a sender states.
type Checksum struct {
	Algorithm string `json:"algorithm" enum:"md5,sha-1,sha-224,sha-256,sha-384,sha-512"`
	Value     string `json:"value" doc:"In hexadecimal"`
	Source    string `json:"source,omitempty" doc:"The list that states it"`
}

// Announcement is a part of a delivery's packing list.
type Announcement struct {
	Files    []Announced `json:"files,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
}

// Announced is a file that is about to be sent, or one that will not be.
type Announced struct {
	Path    string         `json:"path"`
	Outcome record.Outcome `json:"outcome,omitempty" enum:"expected,skipped,rejected,missing" default:"expected"`
	Reason  string         `json:"reason,omitempty"`
	Code    string         `json:"code,omitempty" doc:"Of the reason, such as checksum-mismatch, for pages in other languages"`
	Size    int64          `json:"size,omitempty" minimum:"0"`
	Stated  []Checksum     `json:"stated,omitempty" doc:"The file is refused unless it matches them all"`
}

// Request returns the announcement as its use case takes it.
func (a Announcement) Request() workflow.Announcement {
	return workflow.Announcement{Arrivals: each(a.Files, Announced.arrival), Warnings: a.Warnings}
}

func (a Announced) arrival() record.Arrival {
	stated := each(a.Stated, func(c Checksum) record.Checksum { return record.Checksum(c) })

	return record.Arrival{Path: a.Path, Outcome: a.Outcome, Reason: a.Reason, Code: a.Code, Size: a.Size, Stated: stated}
}

// Receipt says what arrived in a delivery, what was found in it, and what was accepted.
type Receipt struct {
	Batch    Batch           `json:"batch"`
	Files    []ReceiptLine   `json:"files" nullable:"false"`
	Findings []check.Finding `json:"findings" nullable:"false"`
	Page     string          `json:"page" doc:"The address of the printable page, for staff"`
}

// ReceiptOf converts a receipt.
func ReceiptOf(r *workflow.Receipt, urls workflow.URLs) Receipt {
	return Receipt{
		Batch: BatchOf(r.BatchView), Files: OrEmpty(each(r.Lines, receiptLineOf)), Findings: OrEmpty(r.Findings), Page: urls.Receipt(r.Batch.ID),
	}
}

// ReceiptLine is one path of a delivery.
type ReceiptLine struct {
	Arrival

	Standing record.Standing `json:"standing,omitempty" enum:"current,replaced,removed" doc:"Of an accepted master, today"`
	Verdict  Verdict         `json:"verdict,omitzero"`
}

// Arrival is the part of a ReceiptLine that is preserved.
type Arrival struct {
	Path    string         `json:"path"`
	Outcome record.Outcome `json:"outcome" enum:"expected,accepted,attached,repeated,skipped,rejected,missing"`
	Reason  string         `json:"reason,omitempty"`
	Code    string         `json:"code,omitempty" doc:"Of the reason for a rejection, if it has one"`
	Size    int64          `json:"size"`
	SHA256  string         `json:"sha256,omitempty" doc:"Of the bytes that were kept"`
	Stated  []Checksum     `json:"stated,omitempty" doc:"By the sender; a kept file matched them all"`
	Item    string         `json:"item,omitempty" doc:"While the file is expected: the id that a new item would get"`
	File    string         `json:"file,omitempty" doc:"The id of the master"`

	Attachment string    `json:"attachment,omitempty"`
	At         time.Time `json:"at"`
}

func receiptLineOf(l workflow.ReceiptLine) ReceiptLine {
	arrival := Arrival{
		Path: l.Path, Outcome: l.Outcome, Reason: l.Reason, Code: l.Code, Size: l.Size, SHA256: l.SHA256,
		Stated: each(l.Stated, func(c record.Checksum) Checksum { return Checksum(c) }),
		Item:   l.Item, File: l.File, Attachment: l.Attachment, At: l.At,
	}

	return ReceiptLine{Arrival: arrival, Standing: l.Standing, Verdict: Verdict(l.Verdict)}
}
