// Package accept chooses a media type by a request's Accept header (RFC 9110, 12.5.1).
//
// It ignores all parameters but q, and knows nothing of what the types hold.
package accept

import (
	"mime"
	"net/http"
	"strconv"
	"strings"
)

// Weights maps each media range of a request, such as text/* or text/html, to its weight.
type Weights map[string]float64

// Parse reads every Accept line of a header. It skips a range that it cannot read, or that is repeated.
func Parse(header http.Header) Weights {
	weights := Weights{}

	for part := range strings.SplitSeq(strings.Join(header.Values("Accept"), ","), ",") {
		mediaRange, params, err := mime.ParseMediaType(part)
		if _, repeated := weights[mediaRange]; err != nil || repeated {
			continue
		}

		weight, err := strconv.ParseFloat(params["q"], 64)
		if err != nil {
			weight = 1
		}

		weights[mediaRange] = weight
	}

	return weights
}

// Names reports whether a media type is asked for by its full name, and not only through a wildcard.
func (w Weights) Names(mediaType string) bool { return w[mediaType] > 0 }

// Best returns the offer with the highest weight. The earlier offer wins a tie, and the first is the answer if none is wanted.
func (w Weights) Best(offers ...string) string {
	best := offers[0]

	for _, offer := range offers[1:] {
		if w.of(offer) > max(0, w.of(best)) {
			best = offer
		}
	}

	return best
}

// of returns the weight of the most specific range that covers a media type.
func (w Weights) of(mediaType string) float64 {
	family, _, _ := strings.Cut(mediaType, "/")

	for _, mediaRange := range []string{mediaType, family + "/*", "*/*"} {
		if weight, ok := w[mediaRange]; ok {
			return weight
		}
	}

	return 0
}
