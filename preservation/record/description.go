package record

// Origin says where the values of a field in a Description come from.
type Origin string

// The origins.
const (
	Entered   Origin = "entered"   // typed for this item
	Inherited Origin = "inherited" // a default of the collection
	Delivered Origin = "delivered" // declared by the delivery
	Measured  Origin = "measured"  // read from the files
	Mixed     Origin = "mixed"     // measured, with more from another origin
)

// Description is an item with all that it inherits, all that is measured, and
// its addresses: everything that an export needs, and nothing to look up.
type Description struct {
	ID       string
	URL      string
	Language string // of derived text and labels

	// From its profile: the order of the fields, and those that describe the digital edition.
	Order, DigitalEdition []string

	Fields  Fields
	Origins map[string]Origin

	Collection Reference
	Physical   *Reference

	DataProvider Value
	Provider     Value

	// Terms are the vocabulary terms that its values were chosen from. Only exports and pages have them.
	Terms []Term

	ManifestURL, PDFURL string // empty if it has no images
	MaxSide             int    // of what the public may have of a page, in pixels; 0 for no limit

	Images   []Image   // in page order
	Contents []Chapter // those whose page is among the images
}

// Reference names a record and its page.
type Reference struct {
	ID    string
	Title Value
	URL   string
}

// Image is one page, as it is served.
type Image struct {
	File         string
	Name         string // of the file, in NFC
	Label        string // as a person gave it, or ""
	Page         int    // within the file, from 1
	Size         Size   // upright, at full resolution; zero while that is not known
	URL          string // of the access image
	AccessSize   Size   // of that image
	ThumbnailURL string
	ServiceURL   string // of its IIIF image service

	// Master is the file as it was delivered, if the collection opens its masters.
	Master *Download
}

// Download is a file that the public may have.
type Download struct {
	URL    string
	MIME   string
	Size   int64
	SHA256 string
}

// Entry is a MICHAEL record with all that its export needs.
type Entry struct {
	Record *Record
	Links  []Link

	// URLs gives the address of its page and of each related record's, by id.
	URLs map[string]string

	// Illustrations gives the address of each illustrating file that may be shown.
	Illustrations map[string]string
}
