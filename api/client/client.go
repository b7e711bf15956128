// Package client is the Go client of REST v1, as the subcommands use it.
package client

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"os"
	"strings"

	"platen/api"
)

// Client talks to one server as one user. A refusal comes back as an *api.Error.
type Client struct {
	base  string
	token string
	http  *http.Client
}

// New returns a client of the server at a base URL.
func New(base, token string) (*Client, error) {
	u, err := url.Parse(base)
	if err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https") {
		return nil, fmt.Errorf("%q is not a URL such as http://127.0.0.1:8080", base)
	}

	// A redirect would turn an upload into a GET, or take the token elsewhere.
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

	return &Client{
		base:  strings.TrimSuffix(strings.TrimRight(base, "/"), api.Prefix),
		token: strings.TrimSpace(token),
		http:  &http.Client{CheckRedirect: stay, Transport: newTransport()},
	}, nil
}

// Call sends in, if it is not nil, as JSON to a path under /api/v1, and decodes the answer into out.
func (c *Client) Call(ctx context.Context, method, path string, in, out any) error {
	var body bytes.Buffer

	if in != nil {
		if err := json.NewEncoder(&body).Encode(in); err != nil {
			return fmt.Errorf("encoding the request: %w", err)
		}
	}

	request, err := c.request(ctx, method, path, &body)
	if err != nil {
		return err
	}

	request.Header.Set("Content-Type", "application/json")

	_, err = c.do(request, decodeInto(out))

	return err
}

// Send sends a file as the body of a request, and decodes the answer into out.
func (c *Client) Send(ctx context.Context, method, path, file string, out any) error {
	body, err := os.Open(file)
	if err != nil {
		return fmt.Errorf("%s cannot be read: %w", file, errors.Unwrap(err))
	}

	defer func() { _ = body.Close() }()

	info, err := body.Stat()
	if err != nil || info.IsDir() {
		return fmt.Errorf("%s is not a file", file)
	}

	request, err := c.request(ctx, method, path, body)
	if err != nil {
		return err
	}

	request.ContentLength = info.Size()
	request.Header.Set("Content-Type", "application/octet-stream")

	if info.Size() >= askFirstFrom {
		request.Header.Set("Expect", "100-continue")
	}

	_, err = c.do(request, decodeInto(out))

	return err
}

// Download copies the answer to a GET into w.
func (c *Client) Download(ctx context.Context, path string, w io.Writer) error {
	request, err := c.request(ctx, http.MethodGet, path, nil)
	if err != nil {
		return err
	}

	_, err = c.do(request, func(body io.Reader) error {
		_, err := io.Copy(w, body)

		return err
	})

	return err
}

// Export writes a collection's export to w.
func (c *Client) Export(ctx context.Context, collection, format string, w io.Writer) error {
	return c.Download(ctx, "/collections/"+url.PathEscape(collection)+"/export/"+url.PathEscape(format), w)
}

func (c *Client) request(ctx context.Context, method, path string, body io.Reader) (*http.Request, error) {
	request, err := http.NewRequestWithContext(ctx, method, c.base+api.Prefix+path, body)
	if err != nil {
		return nil, fmt.Errorf("making the request: %w", err)
	}

	request.Header.Set("Authorization", "Bearer "+c.token)

	return request, nil
}

// exchange sends a request that is all headers, and returns those of the answer.
func (c *Client) exchange(ctx context.Context, method, path string, header http.Header) (http.Header, error) {
	request, err := c.request(ctx, method, path, nil)
	if err != nil {
		return nil, err
	}

	return c.do(withHeader(request, header), decodeInto(nil))
}

func withHeader(request *http.Request, header http.Header) *http.Request {
	maps.Copy(request.Header, header)

	return request
}

func (c *Client) do(request *http.Request, read func(io.Reader) error) (http.Header, error) {
	response, err := c.http.Do(request)
	if err != nil {
		if urlErr, ok := errors.AsType[*url.Error](err); ok {
			err = urlErr.Err
		}

		return nil, fmt.Errorf("no answer from %s: %w", c.base, err)
	}

	defer func() { _ = response.Body.Close() }()

	if response.StatusCode < http.StatusMultipleChoices {
		return response.Header, read(response.Body)
	}

	return nil, c.problemIn(response)
}

func (c *Client) problemIn(response *http.Response) *api.Error {
	problem := &api.Error{}
	bodiless := response.Request.Method == http.MethodHead && response.Header.Get("Content-Type") == problem.ContentType("")

	switch {
	case bodiless && response.StatusCode >= http.StatusInternalServerError:
		problem = api.Failure(response.StatusCode)
	case bodiless:
		problem.Detail = fmt.Sprintf("%s answered “%s”", c.base, response.Status)
	case json.NewDecoder(response.Body).Decode(problem) != nil || problem.Detail == "":
		problem.Detail = fmt.Sprintf("%s answered “%s”, and not as Platen does; check --url and any proxy", c.base, response.Status)
	}

	problem.Status = response.StatusCode

	return problem
}

func decodeInto(out any) func(io.Reader) error {
	return func(body io.Reader) error {
		if out == nil {
			return nil
		}

		if err := json.NewDecoder(body).Decode(out); err != nil {
			return fmt.Errorf("the answer is not Platen's; check --url: %w", err)
		}

		return nil
	}
}
