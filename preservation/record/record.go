package record

import "time"

// Status says whether the public can see an item or a record.
type Status string

// The statuses.
const (
	Draft     Status = "draft"
	Published Status = "published"
	Withdrawn Status = "withdrawn"

	// Discarded is an item whose creation was undone. Only the archive and its history know of it.
	Discarded Status = "discarded"

	// Purged is the tombstone of an item that had to be destroyed. Its one event gives the reason.
	Purged Status = "purged"
)

// Type is one of the five MICHAEL entities.
type Type string

// The types of record.
const (
	DigitalCollection  Type = "digital-collection"
	Institution        Type = "institution"
	Service            Type = "service"
	Project            Type = "project"
	PhysicalCollection Type = "physical-collection"
)

// Roles of relations that other rules rest on.
const (
	ResponsibleFor = "responsible-for"
	SourceOf       = "source-of"
	PartOf         = "part-of"
)

// Record is a MICHAEL record. Its ID is its MICHAEL identifier.
type Record struct {
	ID        string    `json:"id"`
	Type      Type      `json:"type" enum:"digital-collection,institution,service,project,physical-collection"`
	Status    Status    `json:"status" enum:"draft,published,withdrawn"`
	Revision  int       `json:"revision"`
	Fields    Fields    `json:"fields"`
	Groups    Groups    `json:"groups"`
	Settings  Settings  `json:"settings,omitzero" doc:"Of a digital collection, as they were set"`
	CreatedAt time.Time `json:"createdAt"`
	UpdatedAt time.Time `json:"updatedAt"`
}

// Title returns the record's title or name, or else its identifier.
func (r *Record) Title() Value {
	for _, code := range []string{"title", "name"} {
		if len(r.Fields[code]) > 0 {
			return r.Fields[code][0]
		}
	}

	return Value{Value: r.ID}
}

// Subject names the record in histories and in the archive.
func (r *Record) Subject() Subject { return SubjectOfRecord(r.ID) }

// Settings says how the items of a digital collection are made and described.
// An empty setting has its default.
type Settings struct {
	Profile        string `json:"profile,omitempty"`
	Language       string `json:"language,omitempty"`
	Defaults       Fields `json:"defaults,omitempty"`
	CaptureProfile string `json:"captureProfile,omitempty"`
	Workflow       string `json:"workflow,omitempty"`
	ReviewSample   int    `json:"reviewSample,omitempty"`
	DataProvider   string `json:"dataProvider,omitempty"`
	Provider       string `json:"provider,omitempty"`

	// What the public may have of the collection's scans.
	PublicMasters bool `json:"publicMasters,omitempty"`
	MaxImageSide  int  `json:"maxImageSide,omitempty"`

	// Columns maps the headings of this collection's sheets to what they hold.
	Columns map[string]string `json:"columns,omitempty"`
}

// Relation joins two records. It is stored once and shows from both ends.
type Relation struct {
	ID          string `json:"id"`
	From        string `json:"from"`
	To          string `json:"to"`
	Role        string `json:"role"`
	Description string `json:"description,omitempty"`
}

// Link is a relation seen from one of its ends.
type Link struct {
	Relation

	Other *Record
}

// Outward reports whether the relation starts at the end that it is seen from.
func (l Link) Outward() bool { return l.To == l.Other.ID }

// Direction returns "out" or "in".
func (l Link) Direction() string {
	if l.Outward() {
		return "out"
	}

	return "in"
}
