// Package api serves Platen to programs: REST v1 with its OpenAPI description,
// and the public images and exports. A handler decodes, calls one use case and
// responds; the rules and permissions are the workflow's.
package api

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"reflect"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humagin"
	"github.com/gin-gonic/gin"

	"platen/api/oai"
	"platen/internal/account"
	"platen/internal/cookie"
	"platen/workflow"
)

// Prefix is the path of REST v1.
const Prefix = "/api/v1"

// MaxJSONBody is the largest JSON request, in bytes.
const MaxJSONBody = 4 << 20

const (
	openAPIPath = "/openapi.json"
	bytesType   = "application/octet-stream"

	// idleLimit ends a request whose sender has stopped sending. An upload may take
	// any time as long as it makes progress.
	idleLimit = 2 * time.Minute
)

type server struct {
	service *workflow.Service
	router  *gin.Engine
	api     huma.API
	log     *slog.Logger
	origins *http.CrossOriginProtection
}

// New returns a router with all of this package's routes, to which pages can be added. Every request passes the observers first.
func New(service *workflow.Service, version string, log *slog.Logger, observers ...gin.HandlerFunc) *gin.Engine {
	return newServer(service, version, log, observers...).router
}

func newServer(service *workflow.Service, version string, log *slog.Logger, observers ...gin.HandlerFunc) *server {
	router := gin.New()
	router.Use(observers...)

	// By default gin trusts every proxy. An empty list cannot be refused.
	_ = router.SetTrustedProxies(nil)
	router.RemoteIPHeaders = []string{"X-Forwarded-For"}
	router.HandleMethodNotAllowed = true
	router.RedirectTrailingSlash = false

	s := &server{service: service, router: router, log: log, origins: cookie.Origins(string(service.URLs))}
	router.Use(s.recoverPanic, drainAfterRefusal, allowViewerOrigins, refuseUnreadableAddress)
	router.NoRoute(NotFound)
	router.NoMethod(func(c *gin.Context) {
		writeProblem(c, newProblem(http.StatusMethodNotAllowed, "This address does not take "+c.Request.Method+"."))
	})

	// Every route of the group needs a token, so a new one is private by default.
	s.api = humagin.NewWithGroup(router, router.Group(Prefix, s.authenticate, assumeJSON, tagReads), openAPIConfig(service.URLs, version))

	s.addRecords()
	s.addItems()
	s.addFiles()
	s.addAttachments()
	s.addPages()
	s.addBatches()
	s.addUploads(router)
	s.addSteps()
	s.addReceipts()
	s.addHistory()
	s.addWork()
	s.addExports()
	s.addReadiness()
	s.addImports()
	s.addSetup()
	s.addWebhooks()
	s.addJobs()
	s.addFixity()
	s.addDefinitions()
	s.addPublic(router)
	oai.Add(router, service, log)

	return s
}

// NotFound answers a program that asks for an address that leads nowhere.
func NotFound(c *gin.Context) {
	writeProblem(c, newProblem(http.StatusNotFound, "Nothing is at this address."))
}

func openAPIConfig(base workflow.URLs, version string) huma.Config {
	config := huma.DefaultConfig("Platen", version)
	config.Info.Description = "Scans in; MICHAEL, qualified Dublin Core and EDM out."
	config.Servers = []*huma.Server{{URL: string(base) + Prefix}}
	config.Components.Schemas = huma.NewMapRegistry("#/components/schemas/", schemaName)
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}

	// The stock documentation page loads outside assets, and the hooks add a key to every body.
	config.OpenAPIPath = ""
	config.DocsPath = ""
	config.SchemasPath = ""
	config.CreateHooks = nil

	format := huma.Format{Marshal: marshalJSON, Unmarshal: unmarshalJSON}
	config.Formats = map[string]huma.Format{"application/json": format, "json": format}

	return config
}

// schemaName keeps a capture profile apart from a description profile.
func schemaName(t reflect.Type, hint string) string {
	name := huma.DefaultSchemaNamer(t, hint)
	if strings.Contains(t.String(), "check.Profile") {
		return strings.Replace(name, "Profile", "CaptureProfile", 1)
	}

	return name
}

func marshalJSON(w io.Writer, v any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)

	return encoder.Encode(v)
}

// unmarshalJSON takes the byte-order mark that Windows writes, and refuses
// other encodings, whose letters would silently be lost.
func unmarshalJSON(data []byte, v any) error {
	if !utf8.Valid(data) {
		return errors.New("the body is not UTF-8; save it in that encoding")
	}

	return json.Unmarshal(bytes.TrimPrefix(data, []byte("\xef\xbb\xbf")), v)
}

// assumeJSON corrects the Content-Type that `curl -d` sends by default.
func assumeJSON(c *gin.Context) {
	if c.ContentType() == "application/x-www-form-urlencoded" {
		c.Request.Header.Set("Content-Type", "application/json")
	}
}

type userKey struct{}

func userOf(ctx context.Context) account.User {
	user, _ := ctx.Value(userKey{}).(account.User)

	return user
}

func (s *server) authenticate(c *gin.Context) {
	user, err := s.identify(c)

	switch {
	case errors.Is(err, account.ErrBadToken):
		c.Header("WWW-Authenticate", "Bearer")
		writeProblem(c, newProblem(http.StatusUnauthorized, "Send a valid token as “Authorization: Bearer TOKEN”; `platen token create` makes one."))
	case err != nil:
		writeProblem(c, s.problemFor(c.Request.Context(), fmt.Errorf("checking the token: %w", err)))
	default:
		c.Header("Cache-Control", "private, no-cache")
		c.Request = c.Request.WithContext(context.WithValue(c.Request.Context(), userKey{}, user))
	}
}

// identify returns the user of a request's token, or else of its session.
func (s *server) identify(c *gin.Context) (account.User, error) {
	scheme, token, _ := strings.Cut(c.GetHeader("Authorization"), " ")
	if strings.EqualFold(scheme, "Bearer") {
		return s.service.Authenticate(c.Request.Context(), strings.TrimSpace(token))
	}

	// The pages use the API for their pictures, downloads and resumable uploads.
	secret, _ := c.Cookie(cookie.Session)
	if secret == "" || s.origins.Check(c.Request) != nil {
		return account.User{}, account.ErrBadToken
	}

	return s.service.Accounts.Authenticate(c.Request.Context(), account.Session, secret)
}

// route is what differs between operations.
type route struct {
	method, path, id, summary string

	status   int    // of success, when not 200
	produces string // the media type of a response that is not JSON
	raw      bool   // the request's body is a file
}

// handle registers an operation that is carried out as the signed-in user.
func handle[In, Out any](s *server, r route, handler func(context.Context, account.User, *In) (*Out, error)) {
	tag, _, _ := strings.Cut(strings.TrimPrefix(r.path, "/"), "/")
	binary := func(mediaType string) map[string]*huma.MediaType {
		return map[string]*huma.MediaType{mediaType: {Schema: &huma.Schema{Type: "string", Format: "binary"}}}
	}

	operation := huma.Operation{
		Method: r.method, Path: r.path, OperationID: r.id, Summary: r.summary, Tags: []string{tag},
		DefaultStatus: r.status, MaxBodyBytes: MaxJSONBody, BodyReadTimeout: idleLimit,
	}

	if r.produces != "" {
		operation.Responses = map[string]*huma.Response{"200": {Description: "OK", Content: binary(r.produces)}}
	}

	huma.Register(s.api, operation, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handler(ctx, userOf(ctx), in)
		if err != nil {
			return nil, s.problemFor(ctx, err)
		}

		return out, nil
	})

	// The body is declared after registering, or huma would read the whole file in order to check it.
	if r.raw {
		path := s.api.OpenAPI().Paths[r.path]
		cmp.Or(path.Put, path.Post).RequestBody = &huma.RequestBody{Required: true, Content: binary(bytesType)}
	}
}
