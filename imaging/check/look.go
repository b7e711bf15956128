package check

import (
	"image"
	"math"

	"github.com/disintegration/imaging"

	"platen/imaging/pyramid"
)

// lookVersion changes whenever looks stop being comparable with stored ones.
const lookVersion = 1

// Look is a digest of a drawn page. The zero Look says nothing.
type Look struct {
	Version    int     `json:"version"`
	InkPercent float64 `json:"inkPercent"`          // of the paper that is marked
	Pattern    []byte  `json:"pattern,omitempty"`   // where the page is darker and lighter than its layout
	Complaint  string  `json:"complaint,omitempty"` // of a decoder that drew the page all the same
}

// LookAt digests a page from a small level of its pyramid.
func LookAt(p *pyramid.Pyramid) (Look, error) {
	img, err := p.Scaled(pyramid.Fit(p.Size(), image.Pt(256, 256)))
	if err != nil {
		return Look{}, err
	}

	grey := imaging.Grayscale(img)
	marked := 0

	for i := 4; i < len(grey.Pix); i += 4 {
		if math.Abs(float64(grey.Pix[i])-float64(grey.Pix[i-4])) > 20 {
			marked++
		}
	}

	look := Look{Version: lookVersion, InkPercent: 400 * float64(marked) / float64(len(grey.Pix))}
	small := imaging.Resize(grey, 33, 32, imaging.Box)
	look.Pattern = make([]byte, 128)

	for i := range 1024 {
		if at := small.PixOffset(i%32, i/32); small.Pix[at] > small.Pix[at+4] {
			look.Pattern[i/8] |= 1 << (i % 8)
		}
	}

	return look, nil
}
