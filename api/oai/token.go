package oai

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"platen/internal/xmltree"
)

// position is all that is needed to go on with a list. It names the last id that
// was given and not a position, so no edit can shift what is still to come.
type position struct {
	Prefix string `json:"p,omitempty"`
	Set    string `json:"s,omitempty"`
	From   int64  `json:"f,omitempty"` // in seconds since 1970
	Before int64  `json:"b,omitempty"`

	After  string `json:"a"`
	Cursor int64  `json:"c"`
	Total  int64  `json:"t"`
}

func seconds(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}

	return t.Unix()
}

func timeOf(seconds int64) time.Time {
	if seconds == 0 {
		return time.Time{}
	}

	return time.Unix(seconds, 0)
}

// sign ties a token to this installation, endpoint and verb. A token needs no escaping in a URL.
func (e *endpoint) sign(verb, body string) string {
	mac := hmac.New(sha256.New, e.repository.Key)
	mac.Write([]byte(e.path + " " + verb + " " + body))

	return body + "." + base64.RawURLEncoding.EncodeToString(mac.Sum(nil)[:12])
}

// positionOf returns where a request starts: where its token says, or else at the beginning.
func (e *endpoint) positionOf(r *request) (at position, _ error) {
	token := r.args[tokenArg]
	if token == "" {
		return position{Prefix: r.args[prefixArg], Set: r.args[setArg], From: seconds(r.from), Before: seconds(r.before)}, nil
	}

	body, _, _ := strings.Cut(token, ".")

	decoded, err := base64.RawURLEncoding.DecodeString(body)
	if err != nil || !hmac.Equal([]byte(e.sign(r.verb, body)), []byte(token)) || json.Unmarshal(decoded, &at) != nil {
		return at, refuse(badResumptionToken, "The token is not one that this endpoint gave for %s.", r.verb)
	}

	return at, nil
}

// resumption returns the element that ends a page of n entries, or nil if that page is the whole list.
// next is the id to go on after, or "" at the end; total counts only on the first page.
func (e *endpoint) resumption(verb string, at position, n int, next string, total int64) *xmltree.Element {
	if at.After == "" && next == "" {
		return nil
	}

	if at.After == "" {
		at.Total = total
	}

	// The list may grow or shrink while it is read.
	given := at.Cursor + int64(n)
	at.Total = max(at.Total, given+1)

	if next == "" {
		at.Total = given
	}

	element := xmltree.New(tokenArg).Set("completeListSize", strconv.FormatInt(at.Total, 10)).Set("cursor", strconv.FormatInt(at.Cursor, 10))

	if next != "" {
		at.After = next
		at.Cursor = given

		encoded, _ := json.Marshal(at)
		element.Text = e.sign(verb, base64.RawURLEncoding.EncodeToString(encoded))
	}

	return element
}
