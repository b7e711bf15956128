package archive

import (
	"bytes"
	"encoding/json"

	"platen/imaging/check"
	"platen/preservation/dublincore"
	"platen/preservation/record"
)

// The logical paths in an object.
const (
	RecordPath     = "record.json"
	ReceiptPath    = "receipt.json"
	FindingsPath   = "findings.json"
	DublinCorePath = "dc.xml"
)

// Dossier is record.json: all that Platen knows of one item, record or batch,
// other than what it inherits or can measure again.
type Dossier struct {
	Format int `json:"format"`

	Item  *record.Item   `json:"item,omitempty"`
	Files []*record.File `json:"files,omitempty"`

	Record    *record.Record    `json:"record,omitempty"`
	Relations []record.Relation `json:"relations,omitempty"`

	Batch *record.Batch `json:"batch,omitempty"`

	// These are long and seldom change, so each is a file of its own, which versions share.
	Arrivals []record.Arrival `json:"-"`
	Findings []check.Finding  `json:"-"`

	Attachments []*record.Attachment `json:"attachments,omitempty"`

	Revisions []record.Revision `json:"revisions"`
	Events    []record.Event    `json:"events"`
}

// Contents returns the files of the object. An item's description, if given,
// is added as a snapshot in qualified Dublin Core.
func (d Dossier) Contents(description *record.Description) ([]Content, error) {
	d.Format = FormatVersion

	documents := map[string]any{RecordPath: d}
	if d.Batch != nil {
		documents[ReceiptPath], documents[FindingsPath] = d.Arrivals, d.Findings
	}

	var contents []Content

	for name, document := range documents {
		var text bytes.Buffer

		encoder := json.NewEncoder(&text)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)

		if err := encoder.Encode(document); err != nil {
			return nil, err
		}
		contents = append(contents, Content{Path: name, Data: text.Bytes()})
	}

	if description != nil {
		var snapshot bytes.Buffer
		if err := dublincore.Qualified(description).Write(&snapshot); err != nil {
			return nil, err
		}
		contents = append(contents, Content{Path: DublinCorePath, Data: snapshot.Bytes()})
	}

	for _, file := range d.Files {
		contents = append(contents, Content{Path: file.LogicalPath(), Key: file.Location, SHA256: file.SHA256})
	}

	for _, attachment := range d.Attachments {
		contents = append(contents, Content{Path: attachment.LogicalPath(), Key: attachment.Location, SHA256: attachment.SHA256})
	}

	return contents, nil
}
