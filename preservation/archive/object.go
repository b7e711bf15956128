package archive

import (
	"bytes"
	"encoding/json"
	"path"

	"platen/preservation/dublincore"
	"platen/preservation/record"
)

// The logical paths in an object.
const (
	RecordPath     = "record.json"
	DublinCorePath = "dc.xml"
	mastersDir     = "masters"
	retiredDir     = "retired"
)

// Dossier is record.json: all that Platen knows of one item or record, other
// than what it inherits or can measure again.
type Dossier struct {
	Format int `json:"format"`

	Item  *record.Item   `json:"item,omitempty"`
	Files []*record.File `json:"files,omitempty"`

	Record    *record.Record    `json:"record,omitempty"`
	Relations []record.Relation `json:"relations,omitempty"`

	Revisions []record.Revision `json:"revisions"`
	Events    []record.Event    `json:"events"`
}

// Contents returns the files of the object. An item's description, if given,
// is added as a snapshot in qualified Dublin Core.
func (d Dossier) Contents(description *record.Description) ([]Content, error) {
	d.Format = FormatVersion

	var text bytes.Buffer

	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)

	if err := encoder.Encode(d); err != nil {
		return nil, err
	}

	contents := []Content{{Path: RecordPath, Data: text.Bytes()}}

	if description != nil {
		var snapshot bytes.Buffer
		if err := dublincore.Qualified(description).Write(&snapshot); err != nil {
			return nil, err
		}
		contents = append(contents, Content{Path: DublinCorePath, Data: snapshot.Bytes()})
	}

	for _, file := range d.Files {
		contents = append(contents, Content{Path: MasterPath(file), Key: file.Location, SHA256: file.SHA256})
	}

	return contents, nil
}

// MasterPath returns the logical path of a master. A replaced or removed one
// stays in the head version, so that the head alone accounts for every master.
func MasterPath(file *record.File) string {
	if file.Standing == record.Current {
		return path.Join(mastersDir, file.Name)
	}

	return path.Join(retiredDir, file.ID, file.Name)
}
