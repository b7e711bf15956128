package accept_test

import (
	"net/http"
	"strings"
	"testing"

	"platen/internal/accept"
)

// parse takes the Accept lines of a request, with a line end between them.
func parse(lines string) accept.Weights {
	return accept.Parse(http.Header{"Accept": strings.Split(lines, "\n")})
}

func TestTheOfferWithTheHighestWeightIsChosen(t *testing.T) {
	const html, json, xml = "text/html", "application/json", "application/xml"

	for lines, want := range map[string]string{
		"":                                       html,
		"*/*":                                    html,
		"image/png":                              html,
		"application/json, */*":                  html,
		"application/*":                          json,
		"Application/XML":                        xml,
		"text/html;q=0, */*":                     json,
		"*/*, text/*;Q=0.5":                      json,
		"application/*, application/json;q=0":    xml,
		"application/json;q=0.4, */*;q=0.3":      json,
		"text/html;q=0.1\napplication/xml;q=0.2": xml,
		"application/json;q=high, */*;q=0.9":     json,
		";;, /, application/xml":                 xml,
	} {
		if got := parse(lines).Best(html, json, xml); got != want {
			t.Errorf("%q: got %s, want %s", lines, got, want)
		}
	}
}

func TestATypeIsNamedOnlyInFullAndWithAWeight(t *testing.T) {
	for lines, want := range map[string]bool{"text/html": true, "image/png\ntext/html;q=0.1": true, "text/*, */*": false, "text/html;q=0": false} {
		if got := parse(lines).Names("text/html"); got != want {
			t.Errorf("%q: got %t", lines, got)
		}
	}
}
