package imaging

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
)

// Limits on what a file may claim. Each is far above real use.
const (
	MaxPixels  = 10_000_000_000 // on one page
	MaxSide    = 1_000_000      // pixels along one edge
	MaxPages   = 20_000         // in one file
	MaxNesting = 32             // TIFF directories or PDF page-tree levels inside each other
)

// The kinds of fault that a FileError wraps.
var (
	ErrEmpty       = errors.New("empty")
	ErrUnsupported = errors.New("unsupported")
	ErrTruncated   = errors.New("truncated")
	ErrMalformed   = errors.New("malformed")
	ErrTooLarge    = errors.New("too-large")
)

// FileError is a fault in the file itself, as opposed to a failure to read it.
type FileError struct {
	Name   string
	Kind   error
	Reason string
}

func (e *FileError) Error() string { return e.Name + " " + e.Reason }

func (e *FileError) Unwrap() error { return e.Kind }

func truncated(size, need int64) error {
	has, needs := humanize.Bytes(uint64(size)), humanize.Bytes(uint64(need))
	if has == needs {
		has, needs = humanize.Comma(size)+" bytes", humanize.Comma(need)+" bytes"
	}

	reason := fmt.Sprintf("is truncated: it ends at %s but its header needs %s; send it again", has, needs)

	return &FileError{Kind: ErrTruncated, Reason: reason}
}

func unfinished(size int64, missing string) error {
	reason := fmt.Sprintf("is truncated: it ends at %s without %s; send it again", humanize.Bytes(uint64(size)), missing)

	return &FileError{Kind: ErrTruncated, Reason: reason}
}

func malformed(format string, args ...any) error {
	return &FileError{Kind: ErrMalformed, Reason: "is damaged: " + fmt.Sprintf(format, args...) + "; save it again"}
}

func tooLarge(what string, limit int64) error {
	return &FileError{Kind: ErrTooLarge, Reason: fmt.Sprintf("has %s; the limit is %s", what, humanize.Comma(limit))}
}

func checkDimensions(width, height int64) error {
	switch {
	case width <= 0 || height <= 0:
		return malformed("its header gives a size of %d x %d pixels", width, height)
	case width > MaxSide || height > MaxSide:
		return tooLarge(fmt.Sprintf("a side of %s pixels", humanize.Comma(max(width, height))), MaxSide)
	case width*height > MaxPixels:
		return tooLarge(fmt.Sprintf("%d x %d pixels on a page", width, height), MaxPixels)
	default:
		return nil
	}
}

// checkPlausible refuses a header that claims more pixels than the file could
// hold at the best ratio that its compression scheme can reach.
func checkPlausible(r *Raster, size, bestRatio int64) error {
	least := r.Pixels() * int64(r.BitsPerPixel) / 8 / bestRatio
	if least <= size {
		return nil
	}

	return &FileError{Kind: ErrTruncated, Reason: fmt.Sprintf(
		"is too short: its header claims %d x %d pixels, which need at least %s, but it ends at %s; send it again",
		r.Width, r.Height, humanize.Bytes(uint64(least)), humanize.Bytes(uint64(size)))}
}
