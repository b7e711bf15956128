package check

import (
	"image"

	"platen/imaging/pyramid"
)

const (
	// lookVersion changes whenever looks stop being comparable with stored ones.
	lookVersion = 1

	// lookSide is the long side at which a page is looked at. On A4 a pixel is
	// then 0.8 mm: words show, letters do not.
	lookSide = 360
)

// Look is a digest of a rendered page. The zero Look says nothing.
type Look struct {
	Version    int     `json:"version"`
	InkPercent float64 `json:"inkPercent"`          // of the paper that is marked
	Pattern    []byte  `json:"pattern,omitempty"`   // absent if the page has too little on it to be recognised
	Complaint  string  `json:"complaint,omitempty"` // of a decoder that drew the page all the same
}

// LookAt digests a page from a small level of its pyramid.
func LookAt(p *pyramid.Pyramid) (Look, error) {
	level, err := p.Luminance(lookSide)
	if err != nil {
		return Look{}, err
	}

	page := planeOf(level, pyramid.Fit(level.Rect.Size(), image.Pt(lookSide, lookSide)))
	sums := page.sums()
	sheet := findSheet(page)

	return Look{Version: lookVersion, InkPercent: inkPercent(page, sums, sheet), Pattern: tracePattern(sums, sheet.area)}, nil
}
