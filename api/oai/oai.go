// Package oai serves OAI-PMH 2.0: one endpoint for items, and one for each type
// of MICHAEL record. It speaks the protocol; what is public is the workflow's to say.
package oai

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/klauspost/compress/gzhttp"

	"platen/internal/xmltree"
	"platen/preservation/record"
	"platen/workflow"
)

// Path is that of the endpoint for items. The others are under it.
const Path = "/oai"

const (
	namespace = "http://www.openarchives.org/OAI/2.0/"
	schema    = namespace + "OAI-PMH.xsd"

	maxRequestBytes = 16 << 10

	// retryAfter is how long a harvester is asked to wait after a failure, in seconds.
	retryAfter = "60"
)

// Endpoint is one base URL that an aggregator can be given.
type Endpoint struct {
	Path string
	Type record.Type // empty for items
}

// Endpoints returns them all, that of the items first.
func Endpoints() []Endpoint {
	const under = Path + "/michael/"

	return []Endpoint{
		{Path: Path},
		{under + "dcollection", record.DigitalCollection}, {under + "institution", record.Institution}, {under + "service", record.Service},
		{under + "pcollection", record.PhysicalCollection}, {under + "project", record.Project},
	}
}

type endpoint struct {
	path       string
	recordType record.Type
	formats    []format

	public     workflow.Public
	repository workflow.Repository
	base       workflow.URLs
	log        *slog.Logger
}

// Add adds the endpoints to a router.
func Add(router *gin.Engine, service *workflow.Service, log *slog.Logger) {
	compress, err := gzhttp.NewWrapper(gzhttp.MinSize(1), gzhttp.CompressionLevel(1), gzhttp.EnableZstd(false))
	if err != nil {
		panic(err)
	}

	for _, at := range Endpoints() {
		e := &endpoint{
			path: at.Path, recordType: at.Type, formats: itemFormats(),
			public: service.Public(), repository: service.Public().Repository(), base: service.URLs, log: log,
		}

		if at.Type != "" {
			e.formats = recordFormats(at.Type, service.URLs)
		}

		// People give aggregators the address with a closing slash as often as without.
		for _, path := range []string{at.Path, at.Path + "/"} {
			router.Match([]string{http.MethodGet, http.MethodHead, http.MethodPost}, path, gin.WrapF(compress(e)))
		}
	}
}

func (e *endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Access-Control-Allow-Origin", "*")
	w.Header().Set("Cache-Control", "no-cache")

	document, err := e.respond(r.Context(), argumentsOf(r))
	if err != nil {
		if r.Context().Err() == nil {
			e.log.ErrorContext(r.Context(), "a harvest failed", "endpoint", e.path, "error", err)
		}

		// Harvesters take this as a pause, and go on with the same request.
		w.Header().Set("Retry-After", retryAfter)
		http.Error(w, "The server could not do this; its log has the cause. Try again later.", http.StatusServiceUnavailable)

		return
	}

	w.Header().Set("Content-Type", "text/xml; charset=UTF-8")
	_ = document.Write(w) // it fails only if the harvester has gone
}

// argumentsOf returns the query and a POST's body as one. What is too long is made unreadable, and so refused.
func argumentsOf(r *http.Request) string {
	arguments := r.URL.RawQuery

	if r.Method == http.MethodPost {
		body, _ := io.ReadAll(io.LimitReader(r.Body, maxRequestBytes+1))
		arguments += "&" + strings.TrimSpace(string(body))
	}

	if len(arguments) > maxRequestBytes {
		return arguments[:maxRequestBytes] + "&%"
	}

	return arguments
}

// answer is the element of a verb, and the time at which it was true.
type answer struct {
	children []*xmltree.Element
	at       time.Time
}

func (e *endpoint) respond(ctx context.Context, arguments string) (*xmltree.Element, error) {
	echo := xmltree.Text("request", string(e.base)+e.path)
	result := answer{at: time.Now()}

	var content *xmltree.Element

	r, refusal := parseRequest(arguments)
	if refusal == nil {
		err := e.dispatch(ctx, r, &result)
		if err != nil && !errors.As(err, &refusal) {
			return nil, fmt.Errorf("answering %s: %w", r.verb, err)
		}

		content = xmltree.New(r.verb, result.children...)
		r.echoIn(echo)
	}

	if refusal != nil {
		content = xmltree.Text("error", refusal.message).Set("code", refusal.code)
	}

	root := xmltree.New("OAI-PMH", xmltree.Text("responseDate", result.at.UTC().Format(secondsLayout)), echo, content)

	return located(root.Set("xmlns", namespace), namespace, schema), nil
}

var plainURI = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*(:[A-Za-z0-9\-_.!~*'();/?:@&=+$,]*)?$`)

// echoIn leaves out an identifier that the response's schema might not take as a URI.
func (r *request) echoIn(echo *xmltree.Element) {
	echo.Set("verb", r.verb)

	for _, name := range slices.Sorted(maps.Keys(r.args)) {
		if name != identifierArg || (plainURI.MatchString(r.args[name]) && !strings.Contains(r.args[name], "://")) {
			echo.Set(name, r.args[name])
		}
	}
}
