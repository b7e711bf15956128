package archive

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"platen/imaging/check"
	"platen/internal/xmltree"
	"platen/preservation/dublincore"
	"platen/preservation/mets"
	"platen/preservation/premis"
	"platen/preservation/record"
)

// The logical paths of the documents in an object.
const (
	RecordPath     = "record.json"
	ReceiptPath    = "receipt.json"
	FindingsPath   = "findings.json"
	TermsPath      = "terms.json"
	DublinCorePath = "dc.xml"
)

// Dossier is record.json: all that Platen knows of one subject, other than what it inherits or can render again.
type Dossier struct {
	Format int `json:"format"`

	Item  *record.Item   `json:"item,omitempty"`
	Files []*record.File `json:"files,omitempty"`

	Record    *record.Record    `json:"record,omitempty"`
	Relations []record.Relation `json:"relations,omitempty"`

	Batch *record.Batch `json:"batch,omitempty"`

	// Unplaced are the attachments of an open batch. Their bytes wait in the incoming area.
	Unplaced []*record.Attachment `json:"unplaced,omitempty"`

	Edit *EditDossier `json:"edit,omitempty"`

	Vocabulary *VocabularyDossier `json:"vocabulary,omitempty"`

	// Settings are what an administrator has set up for the whole installation, by name.
	Settings map[string]json.RawMessage `json:"settings,omitempty"`

	// These are long and seldom change, so each is a file of its own, which versions share.
	Arrivals []record.Arrival `json:"-"`
	Findings []check.Finding  `json:"-"`
	Terms    Terms            `json:"-"`

	Attachments []*record.Attachment `json:"attachments,omitempty"`
	Listings    []record.Listing     `json:"listings,omitempty"`

	Revisions []record.Revision `json:"revisions"`
	Events    []record.Event    `json:"events"`
}

// EditDossier is an import or a bulk edit, with what it takes to undo it.
type EditDossier struct {
	record.BulkEdit

	Revisions map[string]int `json:"revisions"` // that it made, by item
}

// VocabularyDossier is a vocabulary. One that has been deleted has only its id.
type VocabularyDossier struct {
	record.Vocabulary

	Deleted bool `json:"deleted,omitempty"`
}

// Terms is terms.json.
type Terms struct {
	Offered []record.Term `json:"offered"`
	Former  []record.Term `json:"former"` // no longer offered, and kept for the values that refer to them
}

// apart returns the parts that are files of their own, by logical path.
func (d *Dossier) apart() map[string]any {
	switch {
	case d.Batch != nil:
		return map[string]any{ReceiptPath: &d.Arrivals, FindingsPath: &d.Findings}
	case d.Vocabulary != nil:
		return map[string]any{TermsPath: &d.Terms}
	default:
		return map[string]any{}
	}
}

// Contents returns the files of the object. An item's holding, if given, is added in the standard formats.
func (d *Dossier) Contents(holding *record.Holding) ([]Content, error) {
	d.Format = FormatVersion

	values, writers := d.apart(), map[string]func(io.Writer) error{}
	values[RecordPath] = d

	for name, value := range values {
		writers[name] = func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)

			return encoder.Encode(value)
		}
	}

	for name, root := range standardFormats(holding) {
		writers[name] = root.Write
	}

	var contents []Content

	for _, name := range slices.Sorted(maps.Keys(writers)) {
		document, err := NewDocument(writers[name])
		if err != nil {
			return nil, err
		}
		contents = append(contents, Content{Path: name, Document: document})
	}

	for _, file := range d.Files {
		contents = append(contents, Content{Path: file.LogicalPath(), Key: file.Location, SHA256: file.SHA256})
	}

	for _, attachment := range d.Attachments {
		contents = append(contents, Content{Path: attachment.LogicalPath(), Key: attachment.Location, SHA256: attachment.SHA256})
	}

	return contents, nil
}

func standardFormats(holding *record.Holding) map[string]*xmltree.Element {
	if holding == nil {
		return nil
	}

	return map[string]*xmltree.Element{
		DublinCorePath:    dublincore.Qualified(holding.Description),
		record.PREMISPath: premis.Encode(holding),
		record.METSPath:   mets.Preservation(holding),
	}
}
