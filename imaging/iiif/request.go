// Package iiif is the IIIF Image API 3.0 at level 2: it reads a request, works out what it means for an image, and
// renders that from a pyramid. It knows nothing of HTTP, nor of who may see what.
package iiif

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"platen/imaging"
)

// RequestError is a request that is malformed, or that cannot be met for its image.
type RequestError string

func (e RequestError) Error() string { return string(e) }

func refuse(format string, args ...any) error { return RequestError(fmt.Sprintf(format, args...)) }

// The qualities.
const (
	Default = "default"
	Color   = "color"
	Gray    = "gray"
	Bitonal = "bitonal"
)

// The formats.
const (
	JPG = "jpg"
	PNG = "png"
)

var mediaTypes = map[string]string{JPG: imaging.JPEG, PNG: imaging.PNG}

// Request is a well-formed image request, before it meets an image.
type Request struct {
	region region
	size   size

	Finish
}

// Finish is what is done to a region once it has its size.
type Finish struct {
	Mirrored bool
	Degrees  int // clockwise, after mirroring: 0, 90, 180 or 270
	Quality  string
	Format   string
}

// MediaType returns the type of the resulting file.
func (f Finish) MediaType() string { return mediaTypes[f.Format] }

type form int

const (
	whole    form = iota // the region "full", or the size "max"
	square               // a region only
	pixels               // of a size, one side may be left out
	percent              // pct:
	confined             // a size only: !w,h
)

// Numbers stay floating-point until they are known to be within an image or a limit.
type region struct {
	form                form
	x, y, width, height float64
}

type size struct {
	form          form
	upscaled      bool
	width, height float64 // 0 for a side that is left out
}

// A decimal has digits and a point only: no sign and no exponent (section 4.7).
const decimal = `(\d+(?:\.\d*)?|\.\d+)`

var (
	pixelRegion   = regexp.MustCompile(`^(\d+),(\d+),(\d+),(\d+)$`)
	percentRegion = regexp.MustCompile(`^pct:` + decimal + `,` + decimal + `,` + decimal + `,` + decimal + `$`)
	pixelSize     = regexp.MustCompile(`^(0*[1-9]\d*)?,(0*[1-9]\d*)?$`)
	confinedSize  = regexp.MustCompile(`^!(0*[1-9]\d*),(0*[1-9]\d*)$`)
	percentSize   = regexp.MustCompile(`^pct:` + decimal + `$`)
	angle         = regexp.MustCompile(`^!?` + decimal + `$`)
)

// Parse reads the four segments that follow an image's identifier, such as "full", "max", "0" and "default.jpg".
func Parse(region, size, rotation, file string) (r Request, err error) {
	r.region, err = parseRegion(region)
	if err != nil {
		return r, err
	}

	r.size, err = parseSize(size)
	if err != nil {
		return r, err
	}

	degrees := numbers(angle, rotation)
	if degrees == nil || degrees[0] > 360 || math.Mod(degrees[0], 90) != 0 {
		return r, refuse("The rotation %.40q is not supported; write 0, 90, 180 or 270, after ! to mirror the image first.", rotation)
	}
	r.Mirrored = strings.HasPrefix(rotation, "!")
	r.Degrees = int(degrees[0]) % 360

	r.Quality, r.Format, _ = strings.Cut(file, ".")

	switch {
	case !slices.Contains([]string{Default, Color, Gray, Bitonal}, r.Quality):
		return r, refuse("The quality %.40q is not supported; write default, color, gray or bitonal.", r.Quality)
	case r.MediaType() == "":
		return r, refuse("The format %.40q is not supported; write jpg or png.", r.Format)
	default:
		return r, nil
	}
}

// Fitted returns the request for a whole image as a JPEG that fits in a square.
func Fitted(side int) Request {
	return Request{size: size{form: confined, width: float64(side), height: float64(side)}, Finish: Finish{Quality: Default, Format: JPG}}
}

func parseRegion(text string) (region, error) {
	if n := numbers(pixelRegion, text); n != nil {
		return region{form: pixels, x: n[0], y: n[1], width: n[2], height: n[3]}, nil
	}

	if n := numbers(percentRegion, text); n != nil {
		return region{form: percent, x: n[0], y: n[1], width: n[2], height: n[3]}, nil
	}

	switch text {
	case "full":
		return region{form: whole}, nil
	case "square":
		return region{form: square}, nil
	default:
		return region{}, refuse("The region %.40q cannot be read; write full, square, x,y,w,h or pct:x,y,w,h.", text)
	}
}

func parseSize(text string) (size, error) {
	plain, upscaled := strings.CutPrefix(text, "^")
	if plain == "max" {
		return size{form: whole, upscaled: upscaled}, nil
	}

	if n := numbers(pixelSize, plain); n != nil && plain != "," {
		return size{form: pixels, upscaled: upscaled, width: n[0], height: n[1]}, nil
	}

	if n := numbers(confinedSize, plain); n != nil {
		return size{form: confined, upscaled: upscaled, width: n[0], height: n[1]}, nil
	}

	if n := numbers(percentSize, plain); n != nil {
		return size{form: percent, upscaled: upscaled, width: n[0], height: n[0]}, nil
	}

	return size{}, refuse(`The size %.40q cannot be read; write "max", "w,", ",h", "w,h", "!w,h" or "pct:n", with numbers above 0, `+
		`and after ^ to enlarge.`, text)
}

// numbers returns the groups of a pattern, with 0 for an empty one, or nil if the text does not match.
func numbers(pattern *regexp.Regexp, text string) (values []float64) {
	const beyondAnyImage = 1e15

	match := pattern.FindStringSubmatch(text)
	if match == nil {
		return nil
	}

	for _, group := range match[1:] {
		value, _ := strconv.ParseFloat(group, 64) // too many digits give infinity
		values = append(values, min(value, beyondAnyImage))
	}

	return values
}
