package api

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"platen/workflow"
)

// MaxPageSize is the most entries that one page of a list has.
const MaxPageSize = 1000

// IDParam addresses one thing.
type IDParam struct {
	ID string `path:"id"`
}

// EditParams are the terms of a change.
type EditParams struct {
	IfMatch string `header:"If-Match" doc:"The ETag that the change starts from; a stale one gets 412"`
	Reason  string `query:"reason" doc:"Why, for the history"`
}

func (p EditParams) edit() workflow.Edit {
	edit := workflow.Edit{Reason: strings.TrimSpace(p.Reason)}
	if p.IfMatch == "" || p.IfMatch == "*" {
		return edit
	}

	// Proxies that compress weaken tags. One that is not ours reads as 0, which no revision is.
	for tag := range strings.SplitSeq(p.IfMatch, ",") {
		revision, _ := strconv.Atoi(strings.Trim(strings.TrimPrefix(strings.TrimSpace(tag), "W/"), `"`))
		edit.From = append(edit.From, revision)
	}

	return edit
}

// ChangeParams address one thing to change.
type ChangeParams struct {
	IDParam
	EditParams
}

// RestoreParams address one revision to save again.
type RestoreParams struct {
	ChangeParams
	Number int `path:"number" minimum:"1"`
}

// PageParams choose one page of a list.
type PageParams struct {
	Limit int    `query:"limit" minimum:"1" default:"50" doc:"At most 1000 are given"`
	After string `query:"after" doc:"Set by the “next” link of the page before"`

	address url.URL
}

// Resolve keeps the request's address, from which the link to the next page is made.
func (p *PageParams) Resolve(ctx huma.Context) []error {
	p.address = ctx.URL()
	p.Limit = min(p.Limit, MaxPageSize)

	return nil
}

// List is the body of every list.
type List[T any] struct {
	Items []T     `json:"items" nullable:"false"`
	Total int64   `json:"total"`
	Next  *string `json:"next" doc:"The path and query of the next page, or null"`
}

func listOf[T, Body any](all []T, convert func(T) Body) *reply[List[Body]] {
	list := List[Body]{Items: make([]Body, len(all)), Total: int64(len(all))}
	for i, entry := range all {
		list.Items[i] = convert(entry)
	}

	return &reply[List[Body]]{Body: list}
}

func pageOf[T, Body any](page workflow.Paged[T], p PageParams, convert func(T) Body) *reply[List[Body]] {
	response := listOf(page.Items, convert)

	response.Body.Total = page.Total

	if page.After != "" {
		query := p.address.Query()
		query.Set("after", page.After)
		response.Body.Next = new(p.address.EscapedPath() + "?" + query.Encode())
	}

	return response
}

func same[T any](value T) T { return value }

type reply[T any] struct {
	Body T
}

// replyWith makes a reply of what a use case returns.
func replyWith[T any](body T, err error) (*reply[T], error) { return convertedReply(body, err, same) }

// convertedReply is replyWith for a result that has a type of its own in the schema.
func convertedReply[T, Body any](result T, err error, convert func(T) Body) (*reply[Body], error) {
	if err != nil {
		return nil, err
	}

	return &reply[Body]{Body: convert(result)}, nil
}

// versioned is a reply with the revision of what it holds.
type versioned[T any] struct {
	ETag string `header:"ETag"`
	Body T
}

// saved is a reply to a request that may or may not create something.
type saved[T any] struct {
	Status int
	ETag   string `header:"ETag"`
	Body   T
}

func etag(revision int) string { return `"` + strconv.Itoa(revision) + `"` }

func statusOf(created bool) int {
	if created {
		return http.StatusCreated
	}

	return http.StatusOK
}
