package record

import (
	"cmp"
	"time"

	"platen/imaging"
	"platen/imaging/check"
)

// Item is one digitised object. It holds only its own values: those that it
// inherits or that are measured are added in a Description.
type Item struct {
	ID                 string    `json:"id"`
	Collection         string    `json:"collection"`
	LocalID            string    `json:"localId"`
	PhysicalCollection string    `json:"physicalCollection"`
	Status             Status    `json:"status"`
	Embargo            string    `json:"embargo,omitempty" doc:"The day, in UTC, before which the public does not see it even if it is published"`
	Revision           int       `json:"revision"`
	Fields             Fields    `json:"fields"`
	Structure          Structure `json:"structure,omitzero"`
	CreatedBy          string    `json:"createdBy"`
	CreatedAt          time.Time `json:"createdAt"`
	UpdatedAt          time.Time `json:"updatedAt"`
}

// Subject names the item in histories and in the archive.
func (i *Item) Subject() Subject { return SubjectOfItem(i.ID) }

// EmbargoEnds returns when the item's embargo is over, or the zero time.
func (i *Item) EmbargoEnds() time.Time {
	ends, _ := time.Parse(time.DateOnly, i.Embargo)

	return ends
}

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

	Follows string  `json:"follows,omitempty" doc:"The batch whose workflow it goes through: its own, or that of the page that it rescans"`
	Held    bool    `json:"held,omitempty" doc:"The public may not see it until that workflow publishes it"`
	Verdict Verdict `json:"verdict,omitzero"`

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

// Or takes from other what d leaves unsaid.
func (d Declared) Or(other Declared) Declared {
	return Declared{Producer: cmp.Or(d.Producer, other.Producer), CaptureDevice: cmp.Or(d.CaptureDevice, other.CaptureDevice)}
}

// State sums up the work on a file.
type State string

// The states of a file, and of its preview.
const (
	Received State = "received"
	Ready    State = "ready"
	Failed   State = "failed"
)

// State is Ready or Failed once the file is archived and its rendering has ended.
func (f *File) State() State {
	if !f.Archived {
		return Received
	}

	return f.Preview.State
}

// PageSize returns the upright size of a page, from 1: as rendered, or before that as its header gives it.
func (f *File) PageSize(page int) Size {
	if page <= len(f.Preview.Pages) {
		return f.Preview.Pages[page-1]
	}

	const firstTurned = 5 // orientations from here on swap the sides

	raster := f.Technical.Rasters()[page-1]
	if raster.Orientation >= firstTurned {
		return Size{Width: int(raster.Height), Height: int(raster.Width)}
	}

	return Size{Width: int(raster.Width), Height: int(raster.Height)}
}

// Preview is the outcome of rendering a file.
type Preview struct {
	State  State  `json:"state"`
	Engine string `json:"engine,omitempty"`
	Pages  []Size `json:"pages,omitempty"` // upright
	Reason string `json:"reason,omitempty"`

	Looks []check.Look `json:"looks,omitempty"` // of each page, for the automatic checks

	// NeedsLibvips marks a failure that is not a fault of the file.
	NeedsLibvips bool `json:"needsLibvips,omitempty"`
}

// Size is in pixels.
type Size struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// VerdictState is a reviewer's verdict on a file.
type VerdictState string

// The states of a verdict. A file that nobody is to look at has none.
const (
	Pending  VerdictState = "pending"
	Passed   VerdictState = "accepted"
	SentBack VerdictState = "sent-back"
)

// Verdict is the outcome of looking at a file.
type Verdict struct {
	State  VerdictState `json:"state" enum:"pending,accepted,sent-back"`
	Reason string       `json:"reason,omitempty"`
	By     string       `json:"by,omitempty"`
	At     time.Time    `json:"at,omitzero"`
}
