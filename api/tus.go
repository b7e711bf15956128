package api

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"path"
	"strings"

	"platen/api/internal/schema"

	"github.com/gin-gonic/gin"
	tusd "github.com/tus/tusd/v2/pkg/handler"
	"github.com/tus/tusd/v2/pkg/memorylocker"
	tuslog "golang.org/x/exp/slog"

	"platen/internal/account"
	"platen/workflow"
)

const uploadsPath = "/uploads"

// addUploads serves tus 1.0 with its creation and termination extensions.
func (s *server) addUploads(router *gin.Engine) {
	store := &tusStore{server: s, local: memorylocker.New()}

	parts := tusd.NewStoreComposer()
	parts.UseCore(store)
	parts.UseTerminater(store)
	parts.UseLocker(store)

	// The store logs what is the server's fault, and the rest is routine.
	tus, err := tusd.NewUnroutedHandler(tusd.Config{
		StoreComposer: parts, BasePath: uploadsPath, MaxSize: workflow.MaxFileSize, NetworkTimeout: idleLimit, DisableConcatenation: true,
		Cors: &tusd.CorsConfig{Disable: true}, Logger: tuslog.New(tuslog.NewTextHandler(io.Discard, nil)),
	})
	if err != nil {
		panic(err)
	}

	base, _ := url.Parse(string(s.service.URLs) + Prefix + uploadsPath)

	serve := func(c *gin.Context) {
		request := c.Request.Clone(c.Request.Context())
		request.URL.Path = c.Param("id")

		tus.Middleware(dispatch(tus)).ServeHTTP(&tusWriter{ResponseWriter: c.Writer, uploads: base.EscapedPath()}, request)
	}

	for _, at := range []string{"", "/", "/:id"} {
		router.OPTIONS(Prefix+uploadsPath+at, serve)
		router.POST(Prefix+uploadsPath+at, s.authenticate, serve)
	}

	router.Match([]string{http.MethodHead, http.MethodPatch, http.MethodDelete}, Prefix+uploadsPath+"/:id", s.authenticate, serve)

	handle(s, route{method: http.MethodGet, path: uploadsPath + "/{id}", id: "get-upload", summary: "Read what became of a tus upload"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Upload], error) {
			v, err := s.service.Upload(ctx, by, in.ID)

			return convertedReply(v, err, schema.UploadOf)
		})
}

// dispatch goes by the method as tusd's middleware leaves it, which a header may have overridden.
func dispatch(tus *tusd.UnroutedHandler) http.HandlerFunc {
	ofOne := map[string]http.HandlerFunc{http.MethodHead: tus.HeadFile, http.MethodPatch: tus.PatchFile, http.MethodDelete: tus.DelFile}

	return func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "" && r.Method == http.MethodPost:
			tus.PostFile(w, r)
		case r.URL.Path != "" && ofOne[r.Method] != nil:
			ofOne[r.Method](w, r)
		default:
			http.Error(w, "This address does not take "+r.Method+".", http.StatusMethodNotAllowed)
		}
	}
}

// tusWriter makes tusd answer as the rest of the API does: errors as problems, and no address built from the Host header.
type tusWriter struct {
	http.ResponseWriter

	uploads string // the path under which they are
	failed  int    // the status of an error in plain text
}

// Unwrap lets tusd set the connection's deadlines.
func (w *tusWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w *tusWriter) WriteHeader(status int) {
	header := w.Header()
	location := header.Get("Location")
	if location != "" {
		header.Set("Location", w.uploads+"/"+path.Base(location))
	}

	if status >= http.StatusBadRequest && header.Get("Content-Type") != schema.ErrorType {
		w.failed = status
		header.Set("Content-Type", schema.ErrorType)
		header.Del("Content-Length")
	}

	w.ResponseWriter.WriteHeader(status)
}

func (w *tusWriter) Write(body []byte) (int, error) {
	if w.failed == 0 {
		return w.ResponseWriter.Write(body)
	}

	return len(body), json.NewEncoder(w.ResponseWriter).Encode(newProblem(w.failed, strings.TrimSpace(string(body))))
}
