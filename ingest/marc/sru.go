package marc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"platen/ingest/textfile"
)

const (
	sruTime  = 30 * time.Second
	sruBytes = 8 << 20
)

// ErrNoRecord means that a catalogue answered, and has no record of that number.
var ErrNoRecord = errors.New("no such record")

// Catalogue is a library catalogue that speaks SRU.
type Catalogue struct {
	Title     string `json:"title,omitempty"`
	URL       string `json:"url" doc:"Its SRU endpoint"`
	Index     string `json:"index,omitempty" pattern:"^[\\w.@=-]*$" doc:"The CQL index of record numbers; rec.id by default"`
	Version   string `json:"version,omitempty" doc:"1.2 by default"`
	Schema    string `json:"schema,omitempty" doc:"Its name for MARCXML; marcxml by default"`
	RecordURL string `json:"recordUrl,omitempty" doc:"A record's public page, with {number}; it becomes the item's relation"`
}

// Page returns the address of a record's public page, or "".
func (c Catalogue) Page(number string) string {
	return strings.ReplaceAll(c.RecordURL, "{number}", url.PathEscape(number))
}

// Fetch returns the one record that has a number.
func (c Catalogue) Fetch(ctx context.Context, number string) (Record, error) {
	root, err := c.search(ctx, number)
	if err != nil {
		return Record{}, err
	}

	var diagnostic []string

	root.Walk(func(n *textfile.Node) bool {
		for _, child := range n.Children {
			if n.XMLName.Local == "diagnostic" {
				diagnostic = append(diagnostic, strings.TrimSpace(child.Text))
			}
		}

		return true
	})

	switch records := FromXML(root); {
	case len(records) == 1:
		return records[0], nil
	case len(records) > 1:
		return Record{}, errors.New("several records match; its index must be one of record numbers")
	case diagnostic != nil:
		return Record{}, fmt.Errorf("it answered: %.300s", strings.Join(diagnostic, "; "))
	case root.XMLName.Local != "searchRetrieveResponse":
		return Record{}, errors.New("its answer is not SRU")
	default:
		return Record{}, ErrNoRecord
	}
}

func (c Catalogue) search(ctx context.Context, number string) (*textfile.Node, error) {
	address, err := url.Parse(c.URL)
	if err != nil {
		return nil, err
	}

	// In a quoted CQL term these characters mask or end it.
	literal := strings.NewReplacer(`\`, `\\`, `"`, `\"`, `*`, `\*`, `?`, `\?`, `^`, `\^`).Replace(number)

	query := address.Query()
	for name, value := range map[string]string{
		"operation": "searchRetrieve", "version": cmp.Or(c.Version, "1.2"), "recordSchema": cmp.Or(c.Schema, "marcxml"),
		"maximumRecords": "2", "query": cmp.Or(c.Index, "rec.id") + `="` + literal + `"`,
	} {
		query.Set(name, value)
	}
	address.RawQuery = query.Encode()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, err
	}

	// Only the address that an administrator has configured is ever asked.
	client := http.Client{Timeout: sruTime, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

	response, err := client.Do(request)
	if err != nil {
		return nil, fmt.Errorf("it does not answer: %w", errors.Unwrap(err)) // without the address, which may hold a key
	}
	defer func() { _ = response.Body.Close() }()

	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("it answered %s", response.Status)
	}

	body, err := io.ReadAll(io.LimitReader(response.Body, sruBytes))
	if err != nil {
		return nil, err
	}

	return textfile.ParseXML(body)
}
