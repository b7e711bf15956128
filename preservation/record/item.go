package record

import (
	"time"

	"platen/imaging"
)

// Item is one digitised object. It holds only its own values: those that it
// inherits or that are measured are added in a Description.
type Item struct {
	ID                 string    `json:"id"`
	Collection         string    `json:"collection"`
	LocalID            string    `json:"localId"`
	PhysicalCollection string    `json:"physicalCollection"`
	Status             Status    `json:"status"`
	Revision           int       `json:"revision"`
	Fields             Fields    `json:"fields"`
	CreatedBy          string    `json:"createdBy"`
	CreatedAt          time.Time `json:"createdAt"`
	UpdatedAt          time.Time `json:"updatedAt"`
}

// Subject names the item in histories and in the archive.
func (i *Item) Subject() Subject { return SubjectOfItem(i.ID) }

// Standing says whether a file is one of its item's pages today.
type Standing string

// The standings. A master is kept whatever its standing.
const (
	Current  Standing = "current"
	Replaced Standing = "replaced"
	Removed  Standing = "removed"
)

// File is one master. A rescan is another File with the same name and the next version.
type File struct {
	ID        string            `json:"id"`
	Item      string            `json:"item"`
	Batch     string            `json:"batch,omitempty"`
	Name      string            `json:"name"`
	Version   int               `json:"version"`
	Standing  Standing          `json:"standing" enum:"current,replaced,removed"`
	Size      int64             `json:"size"`
	SHA256    string            `json:"sha256"`
	Technical imaging.Technical `json:"technical"`

	Declared

	DeliveredBy string    `json:"deliveredBy" doc:"The id of the user"`
	DeliveredAt time.Time `json:"deliveredAt"`
	RetiredAt   time.Time `json:"retiredAt,omitzero" doc:"When it was replaced or removed"`

	// These follow the work on the file, and are no part of what is preserved.
	Location string  `json:"-"` // the key of the bytes in the store
	Archived bool    `json:"-"`
	Preview  Preview `json:"-"`
}

// Declared is what a delivery says about its files, as opposed to what they say themselves.
type Declared struct {
	Producer      string `json:"producer,omitempty" doc:"As declared in the delivery"`
	CaptureDevice string `json:"captureDevice,omitempty" doc:"As declared in the delivery"`
}

// State sums up the work on a file.
type State string

// The states of a file, and of its preview.
const (
	Received State = "received"
	Ready    State = "ready"
	Failed   State = "failed"
)

// State is Ready or Failed once the file is archived and its drawing has ended.
func (f *File) State() State {
	if !f.Archived {
		return Received
	}

	return f.Preview.State
}

// Preview is the outcome of drawing a file.
type Preview struct {
	State  State  `json:"state"`
	Engine string `json:"engine,omitempty"`
	Pages  []Size `json:"pages,omitempty"` // upright
	Reason string `json:"reason,omitempty"`

	// NeedsLibvips marks a failure that says nothing against the file.
	NeedsLibvips bool `json:"needsLibvips,omitempty"`
}

// Size is in pixels.
type Size struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// Batch is one delivery.
type Batch struct {
	ID         string `json:"id"`
	Collection string `json:"collection"`

	Declared

	Replace   bool      `json:"replace" doc:"Whether different bytes under a known name become a new version"`
	CreatedBy string    `json:"createdBy"`
	CreatedAt time.Time `json:"createdAt"`
	ClosedAt  time.Time `json:"closedAt,omitzero"`
}
