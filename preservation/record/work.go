package record

// The kinds of Work that PREMIS tells apart from a modification.
const (
	WorkCapture    = "capture"
	WorkConversion = "conversion"
	WorkOther      = "other"
)

// WorkKinds returns what the Kind of a Work can be.
func WorkKinds() []string {
	return []string{
		WorkCapture, "crop", "rotation", "deskew", "colour-correction", "sharpening", "retouching", "stitching", "resizing",
		WorkConversion, WorkOther,
	}
}
